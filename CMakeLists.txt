cmake_minimum_required(VERSION 3.22)
project(pqm-analyze VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(PQM_BUILD_TESTS "Build the tests" ON)
option(PQM_BUILD_BENCHMARKS "Build pqm-benchmarks (needs Google Benchmark)" OFF)
option(PQM_BUILD_FUZZERS "Build a libFuzzer target for each reader (needs Clang)" OFF)
option(PQM_SANITIZE "Stop at the first finding of AddressSanitizer or UBSan" OFF)
option(PQM_WARNINGS_ARE_ERRORS "Fail the build on a compiler warning" OFF)
option(CMAKE_UNITY_BUILD "Compile the files of a folder together" ON)

include(cmake/Sources.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)

add_library(pqm_options INTERFACE)
target_include_directories(pqm_options INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(pqm_options INTERFACE fmt::fmt PkgConfig::GMP)
target_compile_options(pqm_options INTERFACE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                       $<$<BOOL:${PQM_WARNINGS_ARE_ERRORS}>:-Werror>)

if(PQM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(pqm_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_link_options(pqm_options INTERFACE ${sanitizers})
  # An index past a container's size but within its capacity, or an empty optional, is valid memory to ASan.
  target_compile_definitions(pqm_options INTERFACE _GLIBCXX_ASSERTIONS)
  # Not in the ordinary build, where it would hide a missing include, and clang-tidy cannot read GCC's.
  target_precompile_headers(pqm_options INTERFACE <algorithm> <deque> <functional> <map> <memory> <optional>
                            <set> <span> <string> <unordered_map> <variant> <vector> <gmpxx.h> <fmt/format.h>)
  # Instrumented frames are many times larger, so tests get the stack that the tool gives itself. Before 3.29,
  # CMake has no test launcher, and starts tests through the emulator even in a native build.
  set(CMAKE_TEST_LAUNCHER prlimit --stack=268435456)
  set(CMAKE_CROSSCOMPILING_EMULATOR ${CMAKE_TEST_LAUNCHER})
endif()
if(PQM_BUILD_FUZZERS)
  target_compile_options(pqm_options INTERFACE -fsanitize=fuzzer-no-link)
endif()

add_subdirectory(constraints)
add_subdirectory(semantics)
add_subdirectory(analyzer)
add_subdirectory(packaging)

if(PQM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PQM_BUILD_TESTS OR PQM_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(PQM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
