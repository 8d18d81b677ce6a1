# make fuzz-NAME [FUZZ_SECONDS=600]   runs libFuzzer on tests/fuzz/fuzz_NAME.c; needs clang
# make fuzz-quick [FUZZ_RUNS=20000]   a short seeded pass of every target
#
# A target starts from tests/fuzz/corpus/NAME, with tests/fuzz/NAME.dict if there is one. What it
# finds goes to build/fuzz/NAME. Copy an input that found a fault into the corpus: `make test`
# replays that folder.
FUZZ_SECONDS ?= 600
FUZZ_RUNS ?= 20000
FUZZ_CC ?= clang
FUZZ_BUILD = $(BUILD)/fuzz
FUZZ_PROGRAMS = $(FUZZERS:%=$(BUILD)/tests/fuzz/fuzz_%)
MAKE_FUZZER = $(MAKE) --no-print-directory $(JOBS) BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) \
	CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link'

# $(call fuzz,NAME,FOLDER FOR NEW INPUTS,OPTIONS)
fuzz = mkdir -p $(2) && $(SANITIZER_OPTIONS) $(FUZZ_BUILD)/tests/fuzz/fuzz_$(1) -timeout=60 \
	-artifact_prefix=$(FUZZ_BUILD)/$(1)/ $(addprefix -dict=,$(wildcard tests/fuzz/$(1).dict)) \
	$(3) $(2) tests/fuzz/corpus/$(1)

.PHONY: fuzzers fuzz-quick $(FUZZERS:%=fuzz-%) $(FUZZERS:%=fuzz-quick-%)

# For targets that fuzz a part of cli/.
$(BUILD)/cli.a: $(filter-out %/main.o,$(CLI_OBJECTS))
	@rm -f $@
	@$(AR) rcs $@ $^

$(FUZZ_PROGRAMS): $(BUILD)/%: $(BUILD)/objects/%.o $(BUILD)/cli.a $(BUILD)/engine.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(CLI_LIBS) $(ENGINE_LIBS)

$(REPLAYS): $(BUILD)/tests/fuzz/replay_%: $(BUILD)/objects/tests/fuzz/fuzz_%.o \
		$(BUILD)/objects/tests/fuzz/replay.o $(TEST_SUPPORT) $(BUILD)/cli.a $(BUILD)/engine.a
	@mkdir -p $(@D)
	@$(LINK_TEST) $(CLI_LIBS) $(ENGINE_LIBS)

fuzzers:
	+@$(MAKE_FUZZER) $(FUZZERS:%=$(FUZZ_BUILD)/tests/fuzz/fuzz_%)

$(FUZZERS:%=fuzz-%): fuzz-%:
	+@$(MAKE_FUZZER) $(FUZZ_BUILD)/tests/fuzz/fuzz_$*
	@$(call fuzz,$*,$(FUZZ_BUILD)/$*/corpus,-max_total_time=$(FUZZ_SECONDS) $(FUZZ_OPTIONS))

fuzz-quick: $(FUZZERS:%=fuzz-quick-%)

$(FUZZERS:%=fuzz-quick-%): fuzz-quick-%: fuzzers
	@rm -rf $(FUZZ_BUILD)/$*/quick
	@{ $(call fuzz,$*,$(FUZZ_BUILD)/$*/quick,-seed=1 -runs=$(FUZZ_RUNS) -max_total_time=30); } \
		>$(FUZZ_BUILD)/$*.log 2>&1 || { tail -n 80 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "fuzz_$*: $$(grep -a '^Done ' $(FUZZ_BUILD)/$*.log)"
