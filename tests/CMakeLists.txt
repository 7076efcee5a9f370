find_package(GTest REQUIRED)
include(GoogleTest)

# One test program for each library, from the folder of the same name.
foreach(layer constraints semantics analyzer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  target_link_libraries(${layer}_tests PRIVATE pqm_${layer} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${layer}_tests PRIVATE PQM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test bodies do little work of their own, and optimising them doubles the build time.
  target_compile_options(${layer}_tests PRIVATE -O0)
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST)
endforeach()
target_link_libraries(analyzer_tests PRIVATE nlohmann_json::nlohmann_json)
