#!/bin/bash
# benchmarks/compare, with mocks for the tool and its peer. No figure is looked at.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

command -v python3 >/dev/null || exit 77

# mock NAME EXIT_CODE: a program that records its calls.
mock() {
  printf '#!/bin/sh\necho %s >>"%s"\nexit %s\n' "$1" "$PWD/calls" "$2" >"$1"
  chmod +x "$1"
}

compare() { PATH=$PWD:$PATH "$PQM_SOURCE_DIR/benchmarks/compare" --tool ours "$@"; }

test_the_sides_take_turns() {
  mock ours 0 && mock theirs 0 && mock cvc5 0 && touch shor.pq
  expect_exit 0 compare qura-shor --qura theirs --shor-pq shor.pq --repetitions 3
  [[ $(xargs <calls) == "ours theirs theirs ours ours theirs" ]] || fail "the calls were: $(<calls)"
  expect_in "| 30 times faster |" "$output"
}

test_a_row_without_its_peer_is_skipped() {
  mock ours 0
  expect_exit 0 compare qura-shor huge-size --repetitions 1
  expect_in "Skipped qura-shor" "$output"
  expect_in "| n = 16 |" "$output"
}

test_a_command_that_fails_gives_no_figure() {
  mock ours 2
  expect_exit 1 compare huge-size
  expect_in "exit code 2" "$output"
  expect_not_in "| n = 16 |" "$output"
}

run_tests
