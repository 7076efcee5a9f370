# What `cmake --install` copies, and the Debian packages that `cpack` makes of it: one for each component.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The tool. Its standard library is compiled in.
set(data_folder ${CMAKE_INSTALL_DATADIR}/pqm-analyze)
configure_file(pqm-analyze.1.in pqm-analyze.1 @ONLY)
install(TARGETS pqm-analyze COMPONENT tool)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pqm-analyze.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT tool)
install(DIRECTORY ../schema ../integrations/editors DESTINATION ${data_folder} COMPONENT tool)

# The manual and the files that it links to, laid out as in the source tree, so that the same links work in both.
install(FILES ../README.md TYPE DOC COMPONENT tool OPTIONAL)
install(DIRECTORY ../docs ../examples ../include ../schema TYPE DOC COMPONENT tool)
install(FILES ../benchmarks/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/benchmarks COMPONENT tool)
install(DIRECTORY ../semantics/std DESTINATION ${CMAKE_INSTALL_DOCDIR}/semantics COMPONENT tool)

# The library.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pqm-analyze)
write_basic_package_version_file(pqm-analyze-config-version.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS pqm_api EXPORT pqm-analyze-targets COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../include/ TYPE INCLUDE COMPONENT library)
install(EXPORT pqm-analyze-targets NAMESPACE pqm:: DESTINATION ${package_folder} COMPONENT library)
install(FILES pqm-analyze-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/pqm-analyze-config-version.cmake
        DESTINATION ${package_folder} COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "pqm-analyze developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "static resource analyzer for Proto-Quipper-M circuit programs")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_TOOL_PACKAGE_NAME pqm-analyze)
set(CPACK_DEBIAN_TOOL_PACKAGE_SECTION science)
set(CPACK_DEBIAN_TOOL_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_TOOL_DESCRIPTION
    "Infers the qubits, gates and depth of a quantum program as formulas in its
sizes, and proves budgets for every size or names a size that breaks them.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libpqm-analyze-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libfmt-dev, libgmp-dev, libz3-dev, pkgconf | pkg-config")
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The header, the static library and the CMake package of the C++ API.")

include(CPack)
