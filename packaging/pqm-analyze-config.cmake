# Defines the target pqm::api. It is a static library, so a program that uses it links to what it needs.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt)
find_dependency(PkgConfig)

pkg_check_modules(PQM_GMP_AND_Z3 QUIET IMPORTED_TARGET gmpxx z3)
if(NOT PQM_GMP_AND_Z3_FOUND)
  set(${CMAKE_FIND_PACKAGE_NAME}_FOUND FALSE)
  set(${CMAKE_FIND_PACKAGE_NAME}_NOT_FOUND_MESSAGE "pkg-config does not find both gmpxx and z3")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/pqm-analyze-targets.cmake")
