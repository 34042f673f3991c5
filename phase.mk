# Every figure of docs/phase.md. The recordings are found through FLOWTOPO_DATA.

PHASE_DRAWS ?= 20

.PHONY: phase-figures
phase-figures:
	go test ./methods/phase -run '^TestFigure' -count 1 -timeout 0 -v -draws $(PHASE_DRAWS)
