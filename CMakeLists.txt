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
option(PQM_WARNINGS_ARE_ERRORS "Fail the build on a compiler warning" OFF)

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

add_subdirectory(constraints)
add_subdirectory(semantics)
add_subdirectory(analyzer)

if(PQM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
