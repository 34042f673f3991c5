# Needs Debian's ripser and python3-gudhi. With CASES=REGEXP it runs some cases and leaves the docs alone.
# CAP is the time that a peer gets for one case, and BENCH_RECORDING a real recording of 3,500 samples or more.
CAP             ?= 10s
PYTHON          ?= /usr/bin/python3
BENCH_RECORDING ?= $(if $(FLOWTOPO_DATA),$(FLOWTOPO_DATA)/recordings/running_ankle_80hz.csv)

.PHONY: bench
bench: build
	CGO_ENABLED=0 go build -o bin/bench ./internal/cmd/bench
	bin/bench -flowtopo $(FLOWTOPO) -python '$(PYTHON)' -cap $(CAP) -recording '$(BENCH_RECORDING)' \
		-out results/bench $(if $(value CASES),-cases '$(value CASES)',-docs docs/performance.md)
