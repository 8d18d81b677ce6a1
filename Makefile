# make          build build/coverup
# make demo     install what is missing, build, and refute Algorithm 1 as the paper prints it
# make test     install what is missing, build, and run the tests
VERSION = 0.3.0
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

ENGINE_PACKAGES = jansson libcgraph libgvc libxdot libxxhash libmd
CLI_PACKAGES = libedit
package_flags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
SOURCE_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE \
	-DCOVERUP_VERSION='"$(VERSION)"' -I. -I$(BUILD)/generated \
	$(call package_flags,$(ENGINE_PACKAGES) $(CLI_PACKAGES))
COMPILE = $(CC) $(SOURCE_FLAGS) $(WARNINGS) -pthread -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS)
ENGINE_LIBS := $(call package_libs,$(ENGINE_PACKAGES)) -pthread -lm -ldl
CLI_LIBS := $(call package_libs,$(CLI_PACKAGES))

sources = $(sort $(shell find $(1) -name "*.c"))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
ENGINE_SOURCES = $(filter-out algorithms/catalog/%,$(call sources,support algorithms confusion adversary viz library))
ENGINE_OBJECTS = $(call objects,$(ENGINE_SOURCES)) $(BUILD)/generated/catalog.o $(BUILD)/generated/page.o
CLI_OBJECTS = $(call objects,$(call sources,cli)) $(BUILD)/generated/python.o
COMMANDS = $(sort $(wildcard cli/commands/*.c))

.PHONY: all demo test packages clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/coverup

$(BUILD)/coverup: $(CLI_OBJECTS) $(BUILD)/engine.a
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CLI_LIBS) $(ENGINE_LIBS)

$(BUILD)/engine.a: $(ENGINE_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/objects/%.o: %.c | packages
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	@$(COMPILE) -c -o $@ $<

# A folder is a prerequisite so that removing a file from it is noticed.
$(BUILD)/generated/catalog.c: scripts/embed $(sort $(wildcard algorithms/catalog/*.alg)) algorithms/catalog
	@mkdir -p $(@D)
	@sh scripts/embed catalog_files $(filter %.alg,$^) >$@

$(BUILD)/generated/page.c: scripts/embed $(sort $(shell find viz/page ! -name '*.[ch]'))
	@mkdir -p $(@D)
	@sh scripts/embed page_files $(filter %.html %.css %.js,$^) >$@

$(BUILD)/generated/python.c: scripts/embed $(sort $(wildcard cli/python/*.py))
	@mkdir -p $(@D)
	@sh scripts/embed python_files $(filter %.py,$^) >$@

$(BUILD)/generated/commands.inc: cli/commands
	@mkdir -p $(@D)
	@printf 'COMMAND(%s)\n' $(basename $(notdir $(COMMANDS))) >$@

$(BUILD)/objects/cli/main.o: $(BUILD)/generated/commands.inc

packages:
	@$(PKG_CONFIG) --exists $(ENGINE_PACKAGES) $(CLI_PACKAGES) 2>/dev/null || \
		{ NO_INSTALL=1 sh scripts/setup build; exit 1; }

# A second make, because the flags above were read before the packages were there.
JOBS = $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

demo:
	@sh scripts/setup build
	@$(MAKE) --no-print-directory $(JOBS) all
	$(BUILD)/coverup attack as-printed -n 4 -o $(BUILD)/demo

test:
	@sh scripts/setup test
	@$(MAKE) --no-print-directory $(JOBS) run-tests

clean:
	rm -rf $(BUILD)

-include $(wildcard scripts/*.mk web/*.mk tests/*.mk tests/*/*.mk tests/*/*/*.mk docs/*.mk)
-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
