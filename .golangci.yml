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
          allow: [flowtopo/methods, flowtopo/param, flowtopo/signal, flowtopo/internal/crash, flowtopo/internal/secret]
          deny:
            - {pkg: flowtopo, desc: "methods share only signal, param, crash and secret with the rest"}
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
  exclusions:
    rules:
      - path: example.*_test\.go
        linters: [forbidigo]
