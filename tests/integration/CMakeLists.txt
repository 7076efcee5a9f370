# The product as its users meet it: installed, called from CI, and as its pages show it.

add_executable(integration_tests)
pqm_add_folder(integration_tests ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(integration_tests PRIVATE pqm_api pqm_options nlohmann_json::nlohmann_json GTest::gmock
                                                GTest::gtest_main)
target_compile_definitions(integration_tests PRIVATE PQM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(integration_tests PRIVATE -O0)
gtest_discover_tests(integration_tests DISCOVERY_MODE PRE_TEST)

function(pqm_add_script_test name script)
  add_test(NAME Integration.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.sh ${ARGN})
  set_tests_properties(Integration.${name} PROPERTIES SKIP_RETURN_CODE 77
                       ENVIRONMENT "PQM_ANALYZE=$<TARGET_FILE:pqm-analyze>;PQM_SOURCE_DIR=${PROJECT_SOURCE_DIR}")
endfunction()

pqm_add_script_test(Readme transcripts README.md)
pqm_add_script_test(Tutorial transcripts docs/tutorial.md)
foreach(page language cost-model explain openqasm report)
  pqm_add_script_test(Manual.${page} transcripts docs/${page}.md)
endforeach()
pqm_add_script_test(Links links ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR})
pqm_add_script_test(ManPage man_page ${PROJECT_BINARY_DIR}/packaging/pqm-analyze.1)
pqm_add_script_test(GitHubAction action)
pqm_add_script_test(PreCommitHook hook)
pqm_add_script_test(Comparisons compare)
pqm_add_script_test(Install install ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} -G ${CMAKE_GENERATOR}
                    -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
                    "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS} $<JOIN:$<TARGET_PROPERTY:pqm_options,INTERFACE_LINK_OPTIONS>, >")
