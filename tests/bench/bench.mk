# make bench [QUICK=1]   coverup beside SPIN on the same questions; see docs/performance.md
.PHONY: bench

bench:
	@sh scripts/setup test spin=spin time=time gcc=gcc
	@$(MAKE) --no-print-directory $(JOBS) all
	@python3 tests/bench/bench.py $(if $(QUICK),--quick) $(BUILD)/coverup
