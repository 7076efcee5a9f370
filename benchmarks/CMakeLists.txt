find_package(benchmark REQUIRED)

add_executable(pqm-benchmarks)
pqm_add_folder(pqm-benchmarks ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pqm-benchmarks PRIVATE pqm_semantics pqm_constraints benchmark::benchmark_main)
set_target_properties(pqm-benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each benchmark checks its own result. This makes one pass over them, and times nothing.
add_test(NAME Benchmarks.GiveTheRightResults COMMAND pqm-benchmarks --benchmark_min_time=0)
set_tests_properties(Benchmarks.GiveTheRightResults PROPERTIES FAIL_REGULAR_EXPRESSION "ERROR OCCURRED")
