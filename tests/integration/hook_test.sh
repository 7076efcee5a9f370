#!/bin/bash
# The pre-commit hook, in repositories of its own.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

command -v git >/dev/null || exit 77
# If the tests are themselves run from a hook, these name the project's repository.
# shellcheck disable=SC2046 # One word for each variable.
unset $(git rev-parse --local-env-vars)

hook=$PQM_SOURCE_DIR/$(sed -n 's/^ *entry: //p' "$PQM_SOURCE_DIR/.pre-commit-hooks.yaml")

track() { git init --quiet && git add --force -- "$@"; }

test_the_verdict_is_the_exit_code() {
  program_with 2 >'-é b.PQM'
  program_with 3 >untracked.pqm
  echo text >notes.txt
  track '-é b.PQM' notes.txt
  expect_exit 0 "$hook"
  track untracked.pqm
  expect_exit 1 "$hook"
  expect_in "gates <= 2*n" "$output"
}

test_a_change_to_an_import_is_caught() {
  echo 'def layer(q: Qubit) = H(q)' >layer.pqm
  echo 'import "layer.pqm" def main(q: Qubit) = layer(q) budget main { gates <= 1 }' >main.pqm
  track .
  expect_exit 0 "$hook"
  echo 'def layer(q: Qubit) = T(H(q))' >layer.pqm
  expect_exit 1 "$hook"
}

# pre-commit starts a hook for the added and changed files that match, and for a deletion only with `always_run`.
test_every_commit_starts_the_hook() {
  grep -qx '  always_run: true' "$PQM_SOURCE_DIR/.pre-commit-hooks.yaml" || fail "some commits skip the hook"
}

test_an_included_file_that_changes_or_goes_is_caught() {
  echo 'gate layer a { U(0, 0, 1) a; }' >layer.inc
  echo 'OPENQASM 3; include "layer.inc"; qubit q; layer q;' >main.qasm
  track .
  expect_exit 0 "$hook" --budget 'gates <= 1'
  echo 'gate layer a { U(0, 0, 1) a; U(1, 0, 0) a; }' >layer.inc
  expect_exit 1 "$hook" --budget 'gates <= 1'
  git rm --quiet --force layer.inc
  expect_exit 2 "$hook"
}

test_arguments_are_flags_and_then_pathspecs() {
  mkdir drafts
  program_with 2 >a.pqm
  program_with 3 >drafts/b.pqm
  track .
  expect_exit 0 "$hook" -- ':!drafts'
  expect_exit 1 "$hook" --budget 'gates <= n' -- ':!drafts'
  expect_exit 0 "$hook" --param n=0
}

test_a_repository_with_no_program_yet_can_commit() {
  echo text >notes.txt
  track .
  expect_exit 0 "$hook"
  expect_exit 2 "$hook" --baseline baseline.json
}

test_it_does_not_pass_on_nothing() {
  program_with 1 >a.pqm
  track .
  expect_exit 2 "$hook" -- circuits
  expect_in "matches circuits" "$output"
  PQM_ANALYZE=./absent expect_exit 2 "$hook"
  expect_in "install it" "$output"
}

run_tests
