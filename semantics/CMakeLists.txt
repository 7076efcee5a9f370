include(load/embed.cmake)
file(GLOB standard_library CONFIGURE_DEPENDS std/*.pqm)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
pqm_embed(${embedded} ${standard_library} ${CMAKE_CURRENT_SOURCE_DIR}/pq/prelude.pq)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pqm_semantics STATIC ${sources} ${embedded})
target_link_libraries(pqm_semantics PUBLIC pqm_options)
