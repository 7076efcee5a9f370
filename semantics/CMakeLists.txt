include(load/embed.cmake)
file(GLOB standard_library CONFIGURE_DEPENDS std/*.pqm)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
pqm_embed(${embedded} ${standard_library} ${CMAKE_CURRENT_SOURCE_DIR}/languages/pq/prelude.pq)

add_library(pqm_semantics STATIC ${embedded})
pqm_add_folder(pqm_semantics ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pqm_semantics PUBLIC pqm_options)
