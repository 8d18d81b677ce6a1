$(BUILD)/objects/tests/library/test_library.o: SOURCE_FLAGS += -DPLUGINS='"$(BUILD)/plugins/"'
$(BUILD)/tests/library/test_library: | $(BUILD)/plugins/algorithms/catalog/round-robin.so

# For tests/cli/test_library.py and test_help_aids.py.
run-tests: $(INSTALLED)
