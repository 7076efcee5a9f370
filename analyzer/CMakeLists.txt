add_library(pqm_analyzer STATIC)
pqm_add_folder(pqm_analyzer ${CMAKE_CURRENT_SOURCE_DIR} EXCEPT "/(cli/main|api/[^/]*)\\.cpp$")
target_link_libraries(pqm_analyzer PUBLIC pqm_semantics pqm_constraints
                      PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(pqm_analyzer PRIVATE PQM_VERSION="${PROJECT_VERSION}")

add_executable(pqm-analyze cli/main.cpp)
target_link_libraries(pqm-analyze PRIVATE pqm_analyzer)
set_target_properties(pqm-analyze PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The installed library: one archive, so that how the project divides its code is no promise to anyone.
add_library(pqm_api STATIC $<TARGET_OBJECTS:pqm_analyzer> $<TARGET_OBJECTS:pqm_semantics>
                           $<TARGET_OBJECTS:pqm_constraints>)
pqm_add_folder(pqm_api api)
set_target_properties(pqm_api PROPERTIES OUTPUT_NAME pqm-analyze EXPORT_NAME api)
target_compile_features(pqm_api PUBLIC cxx_std_17)
target_include_directories(pqm_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(pqm_api PRIVATE fmt::fmt Threads::Threads $<BUILD_INTERFACE:pqm_options>
                      $<BUILD_INTERFACE:PkgConfig::Z3>
                      $<INSTALL_INTERFACE:PkgConfig::PQM_GMP_AND_Z3>)
# Whoever has built the tool can then install everything.
add_dependencies(pqm-analyze pqm_api)
