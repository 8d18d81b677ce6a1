# make test-browser         lint and type-check the page's scripts, then walk it in Chromium and Firefox
# make walkthrough-picture  regenerate docs/pictures/walkthrough.png
# They use the chromium and firefox-esr on the PATH, or the browsers that CHROMIUM and FIREFOX name.
BROWSER_MODULES = tests/browser/node_modules
BROWSER_TOOLS = $(BROWSER_MODULES)/.package-lock.json
BROWSER_PACKAGES = nodejs=node npm=npm $(if $(CHROMIUM),,chromium=chromium) \
	$(if $(FIREFOX),,firefox-esr=firefox-esr)
# Firefox takes the tests of what a browser can get wrong. The others are about the data.
PAGE_TESTS_IN_FIREFOX = $(addprefix tests/browser/,classic.test.js controls.test.js questions.test.js)

.PHONY: test-browser lint-page walkthrough-picture browser-packages

browser-packages:
	@sh scripts/setup build $(BROWSER_PACKAGES)

$(BROWSER_TOOLS): tests/browser/package-lock.json | browser-packages
	cd tests/browser && npm ci --ignore-scripts --no-audit --no-fund

lint-page: $(BROWSER_TOOLS)
	$(BROWSER_MODULES)/.bin/eslint -c tests/browser/eslint.config.js viz/page tests/browser
	$(BROWSER_MODULES)/.bin/tsc -p tests/browser

test-browser: lint-page $(BUILD)/coverup $(BUILD)/plugins/algorithms/catalog/round-robin.so
	COVERUP=$(BUILD)/coverup node --test $(sort $(wildcard tests/browser/*.test.js))
	COVERUP=$(BUILD)/coverup BROWSER_UNDER_TEST=firefox node --test $(PAGE_TESTS_IN_FIREFOX)

walkthrough-picture: $(BROWSER_TOOLS) $(BUILD)/coverup
	COVERUP=$(BUILD)/coverup node tests/browser/picture.js docs/pictures/walkthrough.png
