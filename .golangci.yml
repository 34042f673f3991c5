version: "2"

run:
  allow-parallel-runners: true

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [flowtopo]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - intrange
    - lll
    - nolintlint
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*os.File).Close
        - (io.Closer).Close
        - (io.ReadCloser).Close
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print(|f|ln)|print|println)$
          msg: return the text, or write to the command's own streams
    gocognit:
      min-complexity: 30
    lll:
      line-length: 125
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # The layers of docs/architecture.md. Tests may reach across them.
      rules:
        leaves:
          list-mode: strict
          files: ["${base-path}/signal/**", "${base-path}/param/**", "!$test"]
          allow: [$gostd]
        methods:
          list-mode: lax
          files: ["${base-path}/methods/**", "!${base-path}/methods/internal/rhythm/fit/**", "!$test"]
          allow: [flowtopo/methods, flowtopo/param, flowtopo/signal, flowtopo/internal/crash, flowtopo/internal/median,
            flowtopo/internal/secret]
          deny:
            - {pkg: flowtopo, desc: "methods share only signal, param, crash, median and secret with the rest"}
        numeric:
          list-mode: lax
          files: ["${base-path}/methods/**", "!${base-path}/methods/external/**", "!${base-path}/methods/internal/rhythm/fit/**", "!$test"]
          deny:
            - {pkg: os, desc: numeric packages do no I/O}
            - {pkg: io, desc: numeric packages do no I/O}
            - {pkg: net, desc: numeric packages do no I/O}
            - {pkg: log, desc: numeric packages print nothing}
        datasets:
          list-mode: lax
          files: ["${base-path}/datasets/**", "!$test"]
          allow: [flowtopo/datasets, flowtopo/param, flowtopo/signal, flowtopo/internal/once, flowtopo/internal/secret]
          deny:
            - {pkg: flowtopo, desc: "datasets share only signal, param, once and secret with the rest"}
        runner:
          list-mode: lax
          files: ["${base-path}/runner/**", "!$test"]
          deny:
            - {pkg: flowtopo/methods, desc: the runner knows nothing of topology}
            - {pkg: flowtopo/datasets, desc: the runner knows data sets only by their parameters}
            - {pkg: flowtopo/experiments, desc: experiments are handed to the runner}
        # Inside methods, from the bottom: arithmetic, the algorithms on it, what sets up a method, the methods, their list.
        arithmetic:
          list-mode: lax
          files: ["${base-path}/methods/internal/{dsp,nearest,option,parallel,progress}/**", "!$test"]
          deny:
            - {pkg: flowtopo/methods, desc: these stand alone}
        algorithms:
          list-mode: lax
          files: ["${base-path}/methods/{persistence,internal/geometry,internal/rhythm}/*.go", "!$test"]
          allow:
            - flowtopo/methods/internal/dsp
            - flowtopo/methods/internal/nearest
            - flowtopo/methods/internal/parallel
            - flowtopo/methods/internal/progress
            - flowtopo/methods/persistence
          deny:
            - {pkg: flowtopo/methods, desc: an algorithm knows no method and none of its options}
        method:
          list-mode: lax
          files: ["${base-path}/methods/**", "!${base-path}/methods/builtin/**", "!$test"]
          allow:
            - flowtopo/methods/internal/
            - flowtopo/methods/phase/internal/
            - flowtopo/methods/embedding
            - flowtopo/methods/persistence
          deny:
            - {pkg: flowtopo/methods/, desc: "only builtin imports a method; what two share goes in methods/internal"}
        # Inside datasets, from the bottom: limit, cell, table, what works on tables, the formats, recording.
        cells:
          list-mode: lax
          files:
            - "${base-path}/datasets/internal/{limit,cell,table}/**"
            - "!$test"
          allow:
            - flowtopo/datasets/internal/limit
            - flowtopo/datasets/internal/cell
            - flowtopo/internal/once
          deny:
            - {pkg: flowtopo, desc: "cells and tables know no format, layout or column"}
        tables:
          list-mode: lax
          files:
            - "${base-path}/datasets/internal/{arrays,column,layout,packed,timing}/**"
            - "!$test"
          allow:
            - flowtopo/datasets/internal/limit
            - flowtopo/datasets/internal/cell
            - flowtopo/datasets/internal/table
            - flowtopo/datasets/internal/packed
            - flowtopo/internal/once
          deny:
            - {pkg: flowtopo, desc: "what works on tables knows no format"}
        formats:
          list-mode: lax
          files:
            - "${base-path}/datasets/internal/**"
            - "!$test"
          allow:
            - flowtopo/datasets/internal/
          deny:
            - {pkg: flowtopo/datasets, desc: "recording and datasets stand above the formats"}
            - {pkg: flowtopo/datasets/internal/column, desc: only recording chooses columns}
            - {pkg: flowtopo/datasets/internal/timing, desc: only recording finds the rate}
        recording:
          list-mode: lax
          files:
            - "${base-path}/datasets/recording/**"
            - "!$test"
          allow:
            - flowtopo/datasets/internal/
          deny:
            - {pkg: flowtopo/datasets, desc: "data sets stand above the reader"}
        # Inside runner, from the bottom: table and glob, the other parts, plan and schema, runner itself.
        runner-leaves:
          list-mode: lax
          files:
            - "${base-path}/runner/table/**"
            - "${base-path}/runner/internal/glob/**"
            - "!$test"
          deny:
            - {pkg: flowtopo, desc: "table and glob stand alone"}
        runner-parts:
          list-mode: lax
          files:
            - "${base-path}/runner/internal/**"
            - "!${base-path}/runner/internal/{plan,schema}/**"
            - "!$test"
          allow:
            - flowtopo/runner/table
            - flowtopo/runner/internal/glob
          deny:
            - {pkg: flowtopo/runner, desc: "only plan, schema and runner join the parts"}
        runner-plans:
          list-mode: lax
          files:
            - "${base-path}/runner/internal/{plan,schema}/**"
            - "!$test"
          allow:
            - flowtopo/runner/table
            - flowtopo/runner/internal/glob
            - flowtopo/runner/internal/config
            - flowtopo/runner/internal/store
          deny:
            - {pkg: flowtopo/runner, desc: "a plan neither runs nor reports"}
        # Inside experiments, from the bottom: trial and view, summary, sweepplot, the experiments, what compares them.
        trial:
          list-mode: lax
          files: ["${base-path}/experiments/internal/{trial,view}/**", "!$test"]
          deny:
            - {pkg: flowtopo/experiments, desc: "a job knows nothing of other jobs"}
        summary:
          list-mode: lax
          files: ["${base-path}/experiments/internal/summary/**", "!$test"]
          allow:
            - flowtopo/experiments/internal/trial
          deny:
            - {pkg: flowtopo/experiments, desc: "a summary knows no figure and no experiment"}
        sweepplot:
          list-mode: lax
          files: ["${base-path}/experiments/internal/sweepplot/**", "!$test"]
          allow:
            - flowtopo/experiments/internal/trial
            - flowtopo/experiments/internal/summary
          deny:
            - {pkg: flowtopo/experiments, desc: "sweepplot knows no experiment"}
        experiment:
          list-mode: lax
          files: ["${base-path}/experiments/internal/{accelerometer,cycles,denoising,filtrations,recurrence}/**", "!$test"]
          allow:
            - flowtopo/experiments/internal/trial
            - flowtopo/experiments/internal/view
            - flowtopo/experiments/internal/summary
            - flowtopo/experiments/internal/sweepplot
          deny:
            - {pkg: flowtopo/experiments, desc: "only controls, claims and leaderboard join experiments"}
        # The top-level internal holds what several layers use, and so knows none of them.
        shared:
          list-mode: lax
          files:
            - "${base-path}/internal/**"
            - "!$test"
          allow:
            - flowtopo/internal/
            - flowtopo/signal
          deny:
            - {pkg: flowtopo, desc: "a package that needs a layer belongs in or above that layer"}
        one-user:
          list-mode: lax
          files: [$all]
          allow:
            - flowtopo/internal/atomicfile
            - flowtopo/internal/crash
            - flowtopo/internal/cyclescore
            - flowtopo/internal/figure
            - flowtopo/internal/fixture
            - flowtopo/internal/median
            - flowtopo/internal/once
            - flowtopo/internal/secret
            - flowtopo/internal/version
          deny:
            - {pkg: flowtopo/internal, desc: "a package with one user goes under that user; list it here once it has two"}
        cli-parts:
          list-mode: lax
          files:
            - "${base-path}/cli/internal/**"
            - "!$test"
          deny:
            - {pkg: github.com/spf13, desc: "flags and commands stay in cli"}
  exclusions:
    rules:
      - path: example.*_test\.go
        linters: [forbidigo]
