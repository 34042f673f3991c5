# Needs only Go and make, except where a target says otherwise.

FLOWTOPO := bin/flowtopo

.PHONY: build
build:
	CGO_ENABLED=0 go build -o $(FLOWTOPO) ./cmd/flowtopo

### The paper

PAPER             := results/paper
REFERENCE         := results/reference
REFERENCE_FIGURES := figures/answer.png controls/figures/controls.png

# RECORDING=FILE puts a real recording in place of the simulated pedalling. The shell reads the name from the
# environment, where none of its characters is special.
.PHONY: reproduce
reproduce: export FLOWTOPO_RECORDING := $(value RECORDING)
reproduce: build
	$(FLOWTOPO) reproduce --out $(PAPER)$(if $(value RECORDING), --recording "$$FLOWTOPO_RECORDING")

.PHONY: sensitivity
sensitivity: reproduce
	$(FLOWTOPO) run configs/sensitivity/*.yaml --out $(PAPER)

# The reference is of the paper's own configs, so these two ignore RECORDING.
.PHONY: verify
verify: build
	$(FLOWTOPO) reproduce --out $(PAPER)
	$(FLOWTOPO) verify $(PAPER) $(REFERENCE)

# A fresh folder keeps other configs out. Its .contents lists the summary tables.
.PHONY: reference
reference: build
	rm -rf results/.reference
	$(FLOWTOPO) reproduce --out results/.reference/all
	set -e; cd results/.reference; \
	for file in $$(sed -n 's/^summary //p' all/.contents) $(REFERENCE_FIGURES); do \
		mkdir -p "kept/$$(dirname "$$file")"; cp "all/$$file" "kept/$$file"; \
	done
	@test "$$(du -sk results/.reference/kept | cut -f1)" -lt 2900 || { echo "the reference would exceed 3 MB" >&2; exit 1; }
	rm -rf $(REFERENCE)
	mv results/.reference/kept $(REFERENCE)
	rm -rf results/.reference

### Beyond the paper

# The leaderboard. RECORDINGS lists files, folders and patterns, quoted as in a shell. ROWS=FROM:TO takes a part of
# each recording, and REPEATS overrides the number of draws.
BEYOND     := results/beyond
RECORDINGS ?= $(if $(FLOWTOPO_DATA),$(shell test -d "$(FLOWTOPO_DATA)/recordings" && echo '"$(FLOWTOPO_DATA)/recordings"'))
RUN_BEYOND  = $(FLOWTOPO) run --out "$(BEYOND)"$(if $(REPEATS), --set repeats=$(REPEATS))

.PHONY: beyond beyond-recordings
beyond: build
	$(RUN_BEYOND) $(filter-out %/recordings.yaml,$(sort $(wildcard configs/beyond/*.yaml)))
	@$(MAKE) --no-print-directory -o build beyond-recordings

beyond-recordings: build
	@set -- $(RECORDINGS); sets=; notes=; \
	for given; do \
		path=$$(printf %s "$$given" | sed "s/'/''/g"); label=$$path; \
		[ $$# -gt 1 ] || [ -f "$$given" ] || label=file; \
		if [ -d "$$given" ]; then \
			notes="$$notes'$$path/{*.beats.*,*.strides.*,README*,LICEN?E*}', "; path="$$path/*.{csv,tsv,txt,wav,npy,xlsx,gz}"; \
		fi; \
		sets="$$sets{name: file, label: '$$label', path: '$$path'}, "; \
	done; \
	$(RUN_BEYOND) configs/beyond/recordings.yaml \
		$${sets:+--set "dataset=[$$sets]" --set "exclude=[$$notes]"$(if $(ROWS), --set dataset.rows=$(ROWS))}

# Cycles against labels, and filters against recorded noise, on the recordings in FLOWTOPO_DATA/signals.
.PHONY: signals
signals: build
	rm -rf results/.signals
	mkdir -p results/.signals
	cp configs/signals/*.yaml results/.signals
	ln -s "$$(cd "$(FLOWTOPO_DATA)/signals" && pwd)" results/.signals/signals
	$(FLOWTOPO) run results/.signals/*.yaml --out results/signals

# The gains of phase on white noise, against their targets. The recordings are found through FLOWTOPO_DATA.
PHASE_DRAWS ?= 20

.PHONY: phase-figures
phase-figures:
	go test ./methods/phase -run '^TestFigure' -count 1 -timeout 0 -v -draws $(PHASE_DRAWS)

# Fits the networks that rank rhythms, and prints their scores on each kind of recording after leaving it out.
# It needs the labelled recordings, some 5 GB and half an hour of CPU time.
.PHONY: weights
weights:
	go run ./methods/internal/rhythm/fit -recordings "$(FLOWTOPO_DATA)/signals" -masked bearing,ppgrun -check \
		-o methods/internal/rhythm/weights.go
	go test ./methods/internal/rhythm -run TestFeatures -refitted

### Checks

.PHONY: test
test:
	go test -timeout 30m ./...
	go test -tags purego ./methods/persistence ./methods/internal/geometry ./methods/internal/nearest

# The packages that start goroutines, and the tests that run methods and jobs side by side. Needs a C compiler.
.PHONY: race
race:
	go test -race -timeout 30m ./runner/... ./methods/persistence ./methods/external ./methods/rqa
	go test -race -timeout 30m ./methods/builtin -run 'Deterministic|Reference|Intersecting'
	go test -race -timeout 30m ./cli -run 'TestHelpExamples/(run|persistence|rqa)'

LINT_VERSION  := v2.15.0
GOLANGCI_LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: lint
lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	$(GOLANGCI_LINT) run

# Installed by version, so that its dependencies stay out of go.mod.
$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

FUZZTIME ?= 10m

# Every fuzz target in turn. They are read from the source, since go test passes when a named one does not exist.
.PHONY: fuzz
fuzz:
	set -e; for file in $$(grep -rl --include='*_test.go' '^func Fuzz' .); do \
		for target in $$(sed -n 's/^func \(Fuzz[A-Za-z0-9]*\).*/\1/p' $$file); do \
			echo $$target; go test $$(dirname $$file) -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME); \
		done; \
	done

# Checks the report that make reproduce has written. Needs chromium on the PATH, or its path in CHROMIUM.
.PHONY: test-browser
test-browser:
	go test ./runner/internal/report -run TestInABrowser -count 1 -reproduced "$(abspath $(PAPER))"

# Needs root, and Debian's slurmctld, slurmd, slurm-client and iproute2.
.PHONY: test-slurm
test-slurm: build
	.ci/with-slurm .ci/test-slurm $(FLOWTOPO)

### Benchmarks

# Needs Debian's ripser, and a PYTHON with conda-forge's gudhi and scikit-learn. With CASES=REGEXP it runs some cases and
# leaves the docs alone. CAP is the CPU time that a peer first gets for a case; it doubles until one finishes.
# BENCH_RECORDING is a real recording of 1,000 samples or more.
CAP             ?= 10s
PYTHON          ?= python3
BENCH_RECORDING ?= $(if $(FLOWTOPO_DATA),$(FLOWTOPO_DATA)/recordings/running_ankle_80hz.csv)

.PHONY: bench
bench: build
	CGO_ENABLED=0 go build -o bin/bench ./internal/cmd/bench
	bin/bench -flowtopo $(FLOWTOPO) -python '$(PYTHON)' -cap $(CAP) -recording '$(BENCH_RECORDING)' \
		-out results/bench $(if $(value CASES),-cases '$(value CASES)',-docs docs/performance.md)

.PHONY: bench-runner
bench-runner:
	go test ./runner -run '^$$' -bench . -benchtime 3x

### Releases

# Run this after changing a plug-in's parameters; a test checks that both files are current.
.PHONY: schema
schema: build
	$(FLOWTOPO) schema > configs/schema.json
	$(FLOWTOPO) schema --markdown > docs/parameters.md

# Run this before a release: it adds new exported names, flags, config keys and columns to those that must stay.
.PHONY: promises
promises:
	go test ./cli -run TestPromises -promise

VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

.PHONY: dist
dist:
	rm -rf dist
	go run ./internal/cmd/dist -out dist -version '$(VERSION)' $(PLATFORMS)
