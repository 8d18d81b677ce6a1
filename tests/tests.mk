# Each tests/FOLDER/test_NAME.c is one Check program; tests/cli holds the command-line tests.
UNIT_SOURCES = $(sort $(wildcard tests/*/test_*.c))
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(UNIT_SOURCES))
TEST_SUPPORT = $(call objects,$(wildcard tests/support/*.c))

.PHONY: run-tests

$(BUILD)/objects/tests/%.o: SOURCE_FLAGS += $(call package_flags,check)

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/objects/%.o $(TEST_SUPPORT) $(BUILD)/engine.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(call package_libs,check) $(ENGINE_LIBS)

run-tests: $(BUILD)/coverup $(UNIT_TESTS)
	@COVERUP=$(BUILD)/coverup python3 tests/run.py $(UNIT_TESTS)
