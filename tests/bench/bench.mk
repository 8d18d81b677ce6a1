# make bench [QUICK=1] [ONLY=WORDS] [WRITE=1]   coverup beside SPIN and its last release
# See docs/performance.md.
.PHONY: bench

# The release is built from git's history, so an archive or a shallow clone leaves it out.
RELEASED = c9ea6e0
RELEASED_PROGRAM = $(if $(shell git rev-parse -q --verify '$(RELEASED)^{commit}' 2>/dev/null),\
	$(BUILD)/released-$(RELEASED)/build/coverup)

$(BUILD)/released-%/build/coverup:
	@mkdir -p $(BUILD)/released-$*
	@git archive $* | tar -x -C $(BUILD)/released-$*
	@$(MAKE) -s $(JOBS) -C $(BUILD)/released-$* BUILD=build all >/dev/null

bench:
	@sh scripts/setup test spin=spin time=time gcc=gcc
	@$(MAKE) --no-print-directory $(JOBS) all $(RELEASED_PROGRAM)
	@python3 tests/bench/bench.py $(if $(QUICK),--quick) $(if $(WRITE),--write) \
		$(if $(ONLY),--only '$(ONLY)') $(addprefix --released ,$(RELEASED_PROGRAM)) $(BUILD)/coverup
