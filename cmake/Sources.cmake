# Adds every .cpp file under `folder` to `target`, but for those that match EXCEPT.
#
# Most of a file's compile time goes on the headers that it shares with its neighbours, so the files of one folder are
# compiled together, a few at a time. -DCMAKE_UNITY_BUILD=OFF compiles each alone, which shows a missing include.
function(pqm_add_folder target folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" EXCEPT "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${arg_EXCEPT})
  endif()
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)

  set(files_per_unit 12)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(GET parent FILENAME group)
    math(EXPR seen_in_${group} "${seen_in_${group}} + 1")
    math(EXPR unit "(${seen_in_${group}} - 1) / ${files_per_unit}")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group}${unit})
  endforeach()
endfunction()
