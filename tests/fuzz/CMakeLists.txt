function(pqm_fuzz_as target language)
  target_link_libraries(${target} PRIVATE pqm_semantics nlohmann_json::nlohmann_json)
  target_compile_definitions(${target} PRIVATE PQM_FUZZED_LANGUAGE=${language}
                             PQM_SEED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/seeds")
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

if(NOT PQM_BUILD_FUZZERS)
  # The ordinary build compiles the targets too, without linking them, so that they are kept working.
  add_library(pqm_fuzz_targets OBJECT program_target.cpp baseline_target.cpp mutator.cpp)
  pqm_fuzz_as(pqm_fuzz_targets Pqm)
  target_compile_options(pqm_fuzz_targets PRIVATE -O0)
  return()
endif()

# Without the sanitizers, which would spend most of a run on it.
add_library(pqm_mutator OBJECT mutator.cpp)

function(pqm_add_fuzzer target language)
  add_executable(${target} ${ARGN})
  pqm_fuzz_as(${target} ${language})
  target_link_libraries(${target} PRIVATE pqm_mutator)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
endfunction()

pqm_add_fuzzer(fuzz-pqm Pqm program_target.cpp)
pqm_add_fuzzer(fuzz-pq Pq program_target.cpp)
pqm_add_fuzzer(fuzz-qasm Qasm program_target.cpp)
# It takes the two files that it needs, so that the whole analyzer is not instrumented for it.
pqm_add_fuzzer(fuzz-json Pqm baseline_target.cpp ${PROJECT_SOURCE_DIR}/analyzer/baseline/stored_report.cpp
               ${PROJECT_SOURCE_DIR}/analyzer/report/report.cpp)
target_compile_definitions(fuzz-json PRIVATE PQM_VERSION="${PROJECT_VERSION}")
