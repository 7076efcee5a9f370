find_package(GTest REQUIRED)
include(GoogleTest)

# One test program for each library, from the folder of the same name.
foreach(layer constraints semantics analyzer)
  add_executable(${layer}_tests)
  pqm_add_folder(${layer}_tests ${layer})
  target_link_libraries(${layer}_tests PRIVATE pqm_${layer} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${layer}_tests PRIVATE PQM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test bodies do little work of their own, and optimising them doubles the build time.
  target_compile_options(${layer}_tests PRIVATE -O0)
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST)
endforeach()
target_link_libraries(analyzer_tests PRIVATE nlohmann_json::nlohmann_json)

# Random programs, held against the machine: a seeded batch as a test, and pqm-generate for long runs.
add_library(pqm_generated STATIC)
pqm_add_folder(pqm_generated generated EXCEPT "(/main|_test)\\.cpp$")
target_link_libraries(pqm_generated PUBLIC pqm_analyzer)
target_compile_options(pqm_generated PUBLIC -O0)

add_executable(pqm-generate generated/main.cpp)
target_link_libraries(pqm-generate PRIVATE pqm_generated)

add_executable(generated_tests generated/generated_test.cpp)
target_link_libraries(generated_tests PRIVATE pqm_generated GTest::gtest_main)
gtest_discover_tests(generated_tests DISCOVERY_MODE PRE_TEST)

add_subdirectory(integration)
