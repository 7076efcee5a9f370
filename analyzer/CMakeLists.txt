add_library(pqm_analyzer STATIC)
pqm_add_folder(pqm_analyzer ${CMAKE_CURRENT_SOURCE_DIR} EXCEPT "/cli/main\\.cpp$")
target_link_libraries(pqm_analyzer PUBLIC pqm_semantics pqm_constraints
                      PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(pqm_analyzer PRIVATE PQM_VERSION="${PROJECT_VERSION}")

add_executable(pqm-analyze cli/main.cpp)
target_link_libraries(pqm-analyze PRIVATE pqm_analyzer)
set_target_properties(pqm-analyze PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
