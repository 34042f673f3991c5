# Needs root, and Debian's slurmctld, slurmd, slurm-client and iproute2.
.PHONY: test-slurm
test-slurm: build
	.ci/with-slurm .ci/test-slurm $(FLOWTOPO)

# Run this after changing a plug-in's parameters; a test checks that both files are current.
.PHONY: schema
schema: build
	$(FLOWTOPO) schema > configs/schema.json
	$(FLOWTOPO) schema --markdown > docs/parameters.md

.PHONY: bench-runner
bench-runner:
	go test ./runner -run '^$$' -bench . -benchtime 3x
