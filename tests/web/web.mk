# make test-web [ONLY=word]  lint and type-check the playground, then use it in Chromium and Firefox
# make bench-web             time the playground beside the native program
# make playground-picture    regenerate docs/pictures/playground.png
# They use the browsers that tests/browser/browser.mk describes.
WEB_TESTS = $(sort $(wildcard tests/web/*$(ONLY)*.test.js))
WEB_TESTS_IN_FIREFOX = $(filter-out %/blind.test.js,$(WEB_TESTS))
WEB_TEST_SETTINGS = COVERUP=$(BUILD)/coverup PLAYGROUND=$(WEB_PAGE) BLIND=$(BUILD)/tests/web/blind
BROWSER_BIN = tests/browser/node_modules/.bin

.PHONY: test-web lint-web bench-web playground-picture web-workbench

# tests/browser/browser.mk, which is read before this file, installs the tools.
web-workbench: $(BROWSER_TOOLS) web
	@$(MAKE) --no-print-directory $(JOBS) all $(BUILD)/tests/web/blind

lint-web: $(BROWSER_TOOLS) $(WEB_MODULES)
	$(BROWSER_BIN)/eslint -c tests/web/eslint.config.js web tests/web
	$(BROWSER_BIN)/tsc -p tests/web

test-web: $(if $(ONLY),,lint-web) web-workbench
	$(if $(WEB_TESTS),,$(error no file in tests/web matches ONLY=$(ONLY)))
	$(WEB_TEST_SETTINGS) node --test --test-concurrency=2 $(WEB_TESTS)
	$(if $(WEB_TESTS_IN_FIREFOX),$(WEB_TEST_SETTINGS) BROWSER_UNDER_TEST=firefox \
		node --test --test-concurrency=2 $(WEB_TESTS_IN_FIREFOX))

bench-web: web-workbench
	@$(WEB_TEST_SETTINGS) node tests/web/bench.js

playground-picture: web-workbench
	$(WEB_TEST_SETTINGS) node tests/web/picture.js docs/pictures/playground.png
