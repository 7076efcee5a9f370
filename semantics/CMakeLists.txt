file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pqm_semantics STATIC ${sources})
target_link_libraries(pqm_semantics PUBLIC pqm_options)
