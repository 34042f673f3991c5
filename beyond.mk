# The leaderboard. RECORDINGS lists files and folders, quoted as in a shell. ROWS=FROM:TO takes a part of each,
# and REPEATS overrides the number of draws.

BEYOND     := results/beyond
RECORDINGS ?= $(if $(FLOWTOPO_DATA),$(shell test -d "$(FLOWTOPO_DATA)/recordings" && echo '"$(FLOWTOPO_DATA)/recordings"'))

.PHONY: beyond
beyond: build
	@mkdir -p results/.beyond
	ROWS="$(ROWS)" sh configs/beyond/recordings.sh $(RECORDINGS) > results/.beyond/recordings.yaml
	$(FLOWTOPO) run $(filter-out %/recordings.yaml,$(sort $(wildcard configs/beyond/*.yaml))) \
		results/.beyond/recordings.yaml --out "$(BEYOND)"$(if $(REPEATS), --set repeats=$(REPEATS))
