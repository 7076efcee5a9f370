#!/bin/bash
# install_test.sh CMAKE BUILD_FOLDER [CMAKE_OPTION...]: installs, moves the installation, and uses it from there.
# The program that uses the library is the example in docs/api.md.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

cmake=$1 build=$2
shift 2

first_block_of() {
  awk -v fence='```'"$1" 'inside && /^```/ { exit } inside { print } $0 == fence { inside = 1 }' \
    "$PQM_SOURCE_DIR/docs/api.md"
}

# By component, so that the manifest of a real installation is left alone.
for component in tool library; do
  expect_exit 0 "$cmake" --install "$build" --prefix "$PWD/staged" --component "$component"
done
prefix="$PWD/moved prefix"
mv staged "$prefix"
[[ -s $prefix/share/man/man1/pqm-analyze.1 ]] || fail "there is no man page"
[[ $(find "$prefix/include" -type f) == "$prefix/include/pqm/api.hpp" ]] || fail "other headers are installed"
! grep -rF "$PQM_SOURCE_DIR/" "$prefix" --include '*.cmake' || fail "the CMake package names the source folder"

cat >uses_library.pqm <<'PQM'
import "std/fourier"
def main(qs: Qubit[n]) = qft(qs)
budget main { gates == n*(n+1)/2 + n/2 }
PQM
expect_exit 0 "$prefix/bin/pqm-analyze" uses_library.pqm
expect_in "1 budget proved" "$output"

mkdir consumer
first_block_of cmake >consumer/CMakeLists.txt
first_block_of cpp >consumer/main.cpp
expect_exit 0 "$cmake" -S consumer -B consumer/build "-DCMAKE_PREFIX_PATH=$prefix" "$@"
expect_exit 0 "$cmake" --build consumer/build
expect_exit 0 consumer/build/costs
diff <(first_block_of text) - <<<"$output" || fail "the example prints (>) other than docs/api.md shows (<)"
