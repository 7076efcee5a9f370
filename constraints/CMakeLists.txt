file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pqm_constraints STATIC ${sources})
target_link_libraries(pqm_constraints PUBLIC pqm_options PRIVATE PkgConfig::Z3)
