name: reproduce

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        target: [lint, test, race]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - name: Say which tests are skipped
        if: ${{ matrix.target == 'test' }}
        run: |
          if [ -z "${FLOWTOPO_DATA:-}" ]; then
            skipped="The tests on real recordings, device exports and formats are skipped: FLOWTOPO_DATA is not set."
            echo "::notice title=No real data::$skipped"
            echo "$skipped" >> "$GITHUB_STEP_SUMMARY"
          fi
      - run: make ${{ matrix.target }}

  reproduce:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - name: Reproduce the paper and compare with results/reference
        run: make verify
      # A failed comparison is when the report is needed most.
      - name: Upload the report, figures and tables
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: results/paper
          if-no-files-found: error
