- id: pqm-analyze
  name: pqm-analyze
  description: Proves the resource budgets of Proto-Quipper-M programs, and that no run faults.
  entry: integrations/pre-commit/hook
  language: script
  # A program can include a file of any name, and a `files` pattern never sees a deletion.
  always_run: true
  # A change to one file can break the budget of another that imports it, so the hook chooses the files.
  pass_filenames: false
