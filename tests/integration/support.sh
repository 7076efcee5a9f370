# shellcheck shell=bash
# What the script tests share. ctest gives them PQM_ANALYZE and PQM_SOURCE_DIR. Each works in an empty folder.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  printf 'FAILED: %s\n' "$1" >&2
  exit 1
}

# expect_exit CODE COMMAND...: leaves what the command printed in $output.
expect_exit() {
  local expected=$1 code=0
  shift
  output=$("$@" 2>&1) || code=$?
  ((code == expected)) || fail "\`$*\` gave exit code $code, not $expected:"$'\n'"$output"
}

expect_in() { [[ $2 == *"$1"* ]] || fail "\`$1\` is not in:"$'\n'"$2"; }
expect_not_in() { [[ $2 != *"$1"* ]] || fail "\`$1\` is in:"$'\n'"$2"; }

# program_with GATES: an entry that applies that many gates to each qubit, and may apply two.
program_with() {
  echo "def main(qs: Qubit[n]) = { for q in qs { for _ in 0..$1 { H(q); } } qs }"
  echo "budget main { gates <= 2*n }"
}

# Runs each function whose name starts with `test_`, in a folder of its own.
run_tests() {
  local name
  for name in $(compgen -A function test_); do
    echo "$name"
    mkdir "$name"
    (
      cd "$name"
      "$name"
    )
  done
}
