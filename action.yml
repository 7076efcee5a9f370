name: pqm-analyze
description: Proves the resource budgets of Proto-Quipper-M programs at every size, and that no bound has risen.
branding:
  icon: check-circle
  color: purple

inputs:
  files:
    description: Paths or patterns such as circuits/**/*.pqm, one on each line. Each must match a file.
    required: true
  entries:
    description: Definitions to analyse, one on each line.
  parameters:
    description: Parameters to fix, such as n=2048, one on each line.
  budgets:
    description: Budgets for every entry, such as qubits <= 2*n + 3, one on each line.
  assumptions:
    description: Conditions under which to decide, such as n <= 1024, one on each line.
  metrics:
    description: The metrics to report, with commas between them. Default is all; circuit is all but steps, and suits a baseline.
  baseline:
    description: An earlier JSON report. The step fails unless it is proved that no bound is above it.
  report-file:
    description: Where to write the JSON report, which can be a later run's baseline.
  upload-sarif:
    description: Whether to send the findings to code scanning. The job needs the permission security-events write.
    default: "false"
  category:
    description: The category of the upload. By default a job's uploads are pqm-analyze, pqm-analyze-2, and so on.
  tool:
    description: The path of a pqm-analyze that is already installed. By default the action builds one, and caches it.

outputs:
  status:
    description: ok, failed, error, undecided or internal.
    value: ${{ steps.analyze.outputs.status }}
  sarif-file:
    description: The path of the SARIF report.
    value: ${{ steps.analyze.outputs.sarif-file }}

# Inputs reach the scripts through the environment, so that none is ever read as shell code.
runs:
  using: composite
  steps:
    - id: cache-key
      if: inputs.tool == ''
      shell: bash
      run: '"$GITHUB_ACTION_PATH/integrations/github/provide-tool" key'
    - id: cache
      if: inputs.tool == ''
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/pqm-analyze-tool
        key: ${{ steps.cache-key.outputs.key }}
    - id: install
      if: inputs.tool == ''
      shell: bash
      run: '"$GITHUB_ACTION_PATH/integrations/github/provide-tool" install'
    # Saved now, since a job that fails its gate saves no cache at its end.
    - if: inputs.tool == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/pqm-analyze-tool
        key: ${{ steps.cache-key.outputs.key }}
    - id: analyze
      shell: bash
      run: '"$GITHUB_ACTION_PATH/integrations/github/analyze"'
      env:
        PQM_ANALYZE: ${{ inputs.tool || steps.install.outputs.tool }}
        PQM_FILES: ${{ inputs.files }}
        PQM_ENTRIES: ${{ inputs.entries }}
        PQM_PARAMETERS: ${{ inputs.parameters }}
        PQM_BUDGETS: ${{ inputs.budgets }}
        PQM_ASSUMPTIONS: ${{ inputs.assumptions }}
        PQM_METRICS: ${{ inputs.metrics }}
        PQM_BASELINE: ${{ inputs.baseline }}
        PQM_REPORT_FILE: ${{ inputs.report-file }}
        PQM_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
        PQM_CATEGORY: ${{ inputs.category }}
    - if: "!cancelled() && inputs.upload-sarif == 'true' && steps.analyze.outputs.sarif-file != ''"
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.analyze.outputs.sarif-file }}
        category: ${{ inputs.category || steps.analyze.outputs.category }}
