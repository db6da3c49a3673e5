name: Newest frameworks

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: pip install ".[dev]"
      - run: pytest -n auto
      - name: List the functions that have not been read
        if: ${{ !cancelled() }}
        run: |
          status=0
          for framework in pymoo deap jmetal platypus pygad; do
              python .ci/guard.py "$framework" || status=1
          done
          exit $status
