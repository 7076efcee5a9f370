add_library(pqm_constraints STATIC)
pqm_add_folder(pqm_constraints ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pqm_constraints PUBLIC pqm_options PRIVATE PkgConfig::Z3)
