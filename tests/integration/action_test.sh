#!/bin/bash
# The scripts of the GitHub Action, with the variables and files that a runner gives them.
# shellcheck source=tests/integration/support.sh
source "${BASH_SOURCE[0]%/*}/support.sh"

# step SCRIPT EXIT_CODE [ARGUMENT]
step() {
  local script=$PQM_SOURCE_DIR/integrations/github/$1 code=$2
  shift 2
  mkdir -p runner
  : >runner/outputs
  : >runner/summary
  RUNNER_TEMP=$PWD/runner GITHUB_OUTPUT=$PWD/runner/outputs GITHUB_STEP_SUMMARY=$PWD/runner/summary \
    expect_exit "$code" "$script" "$@"
}

output_named() { sed -n "s/^$1=//p" runner/outputs; }
expect_status() { [[ $(output_named status) == "$1" ]] || fail "the status is not $1: $(<runner/outputs)"; }

test_a_proved_budget_passes() {
  program_with 2 >a.pqm
  PQM_FILES=a.pqm step analyze 0
  expect_status ok
  expect_in proved "$(<runner/summary)"
  expect_in '"2.1.0"' "$(<"$(output_named sarif-file)")"
}

test_a_refuted_budget_fails_and_still_reports() {
  program_with 3 >a.pqm
  PQM_FILES=a.pqm PQM_REPORT_FILE=report.json step analyze 1
  expect_status failed
  expect_in refuted "$(<runner/summary)"
  expect_in '"ruleId": "budget"' "$(<"$(output_named sarif-file)")"
  expect_in '"status": "failed"' "$(<report.json)"
}

test_one_analysis_gives_every_report() {
  program_with 2 >a.pqm
  printf '#!/bin/sh\necho call >>calls\nexec "%s" "$@"\n' "$PQM_ANALYZE" >tool
  chmod +x tool
  PQM_FILES=a.pqm PQM_REPORT_FILE=report.json PQM_ANALYZE=./tool step analyze 0
  [[ $(<calls) == call ]] || fail "the calls were: $(<calls)"
  [[ -s report.json && -s $(output_named sarif-file) ]] || fail "a report is missing"
  expect_in proved "$(<runner/summary)"
}

test_a_tool_that_dies_is_an_internal_error() {
  touch a.pqm
  printf '#!/bin/sh\nexit 137\n' >tool
  chmod +x tool
  PQM_FILES=a.pqm PQM_ANALYZE=./tool step analyze 137
  expect_status internal
}

test_each_upload_of_a_job_has_its_own_category() {
  program_with 2 >a.pqm
  export PQM_FILES=a.pqm
  PQM_UPLOAD_SARIF=false step analyze 0
  PQM_UPLOAD_SARIF=true PQM_CATEGORY=adders step analyze 0
  for expected in pqm-analyze pqm-analyze-2; do
    PQM_UPLOAD_SARIF=true step analyze 0
    [[ $(output_named category) == "$expected" ]] || fail "the category is not $expected: $(<runner/outputs)"
  done
  expect_in 'inputs.category || steps.analyze.outputs.category' "$(<"$PQM_SOURCE_DIR/action.yml")"
}

test_a_rise_above_the_baseline_fails() {
  program_with 1 >a.pqm
  PQM_FILES=a.pqm PQM_REPORT_FILE=baseline.json step analyze 0
  PQM_FILES=a.pqm PQM_BASELINE=baseline.json step analyze 0
  program_with 2 >a.pqm
  PQM_FILES=a.pqm step analyze 0
  PQM_FILES=a.pqm PQM_BASELINE=baseline.json step analyze 1
  PQM_FILES=a.pqm PQM_BASELINE=missing.json step analyze 2
}

test_each_line_of_an_input_is_a_flag() {
  program_with 2 >a.pqm
  export PQM_FILES=a.pqm PQM_BUDGETS=$'qubits <= n\r\n\n  gates <= 20\n'
  step analyze 1
  PQM_ASSUMPTIONS='n <= 10' step analyze 0
  PQM_PARAMETERS='n=10' PQM_ENTRIES=main PQM_METRICS=depth step analyze 0
  expect_not_in t_depth "$(<runner/summary)"
  PQM_ENTRIES=mian step analyze 2
}

test_patterns_reach_any_depth_and_any_name() {
  mkdir -p 'my circuits/deep'
  program_with 1 | tee 'my circuits/a.pqm' 'my circuits/deep/b c.pqm' ./-o.pqm >'[x].pqm'
  PQM_FILES=$'my circuits/**/*.pqm\nmy circuits/a.pqm\n-o.pqm\n[x].pqm' step analyze 0
  expect_in "4 entries" "$output"
}

test_a_gate_does_not_pass_on_nothing() {
  program_with 1 >a.pqm
  for files in '' $'a.pqm\n*.qasm' $'a.pqm\nb.pqm'; do
    PQM_FILES=$files step analyze 2
    expect_status error
  done
  PQM_FILES=a.pqm PQM_ANALYZE=./absent step analyze 2
  PQM_FILES=a.pqm PQM_REPORT_FILE=absent/report.json step analyze 2
}

# shellcheck disable=SC2016 # The inputs are meant to look like shell code.
test_inputs_stay_text() {
  program_with 1 >a.pqm
  PQM_FILES='$(touch made)' step analyze 2
  PQM_FILES=a.pqm PQM_BUDGETS='`touch made`; touch made' step analyze 2
  [[ ! -e made ]] || fail "an input was run"
  [[ $output =~ ^::stop-commands::([0-9a-f]+).*::([0-9a-f]+)::$ && ${BASH_REMATCH[1]} == "${BASH_REMATCH[2]}" ]] ||
    fail "the log can give commands to the runner: $output"
  ! grep -E '^ *run:.*(\$\{\{|[|>]-?$)' "$PQM_SOURCE_DIR/action.yml" || fail "a step is more than a call of a script"
}

test_the_action_gives_the_script_every_variable() {
  diff <(grep -oE 'PQM_[A-Z_]+' "$PQM_SOURCE_DIR/action.yml" | sort -u) \
    <(grep -oE 'PQM_[A-Z_]+' "$PQM_SOURCE_DIR/integrations/github/analyze" | sort -u) ||
    fail "action.yml (<) and its script (>) have different variables"
}

# A checkout whose build and installer only record that they were called.
mock_checkout() {
  mkdir -p checkout/{analyzer,cmake,constraints,semantics,scripts,build}
  touch checkout/CMakeLists.txt checkout/semantics/a.cpp
  printf '#!/bin/sh\necho build >>../calls; touch build/pqm-analyze\n' >checkout/pqm
  printf '#!/bin/sh\necho packages >>../calls\n' >checkout/scripts/install-packages
  chmod +x checkout/pqm checkout/scripts/install-packages
  export GITHUB_ACTION_PATH=$PWD/checkout
}

test_the_tool_is_built_unless_it_is_cached() {
  mock_checkout
  step provide-tool 0 install
  step provide-tool 0 install
  [[ -x $(output_named tool) && $(<calls) == $'build\npackages' ]] || fail "the calls were: $(<calls)"
}

test_the_cache_key_follows_the_sources() {
  mock_checkout
  step provide-tool 0 key
  local before
  before=$(output_named key)
  step provide-tool 0 key
  [[ $(output_named key) == "$before" ]] || fail "the key changes by itself"
  echo changed >checkout/semantics/a.cpp
  step provide-tool 0 key
  [[ $(output_named key) != "$before" ]] || fail "the key ignores a change"
}

run_tests
