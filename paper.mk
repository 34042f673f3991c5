# The paper's results, and the committed copy that they are checked against.

PAPER             := results/paper
REFERENCE         := results/reference
REFERENCE_FIGURES := denoising/figures/rmse.png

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
