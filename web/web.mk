# make web   install what is missing, and build the playground: build/web/index.html
WEB_PAGE = $(BUILD)/web/index.html
WEB_PARTS = $(BUILD)/web-parts
WEB_LIBRARIES ?= $(WEB_PARTS)/libraries
WEB_MODULES = web/node_modules/.package-lock.json
WEB_CFLAGS ?= -O2
WEB_LDFLAGS ?= -O2

# Debian's emcc finds its own modules only through NODE_PATH. It uses ccache if CC does.
EMCC = NODE_PATH=$(NODE_PATH):/usr/share/nodejs TERM=dumb \
	$(addprefix EM_COMPILER_WRAPPER=,$(filter %ccache,$(CC))) emcc

# The page runs these commands of the program itself. web/engine/ stands in for what is left out.
WEB_COMMANDS = attack check explain graph verify
WEB_LEFT_OUT = algorithms/catalog/% algorithms/plugin/% adversary/sweep/% viz/graphviz/% \
	viz/figure/dot/% cli/commands/% cli/play/% cli/sweep/% cli/results.c cli/folder.c cli/grade/% \
	adversary/grade/% cli/python/% cli/checkpoint.c adversary/check/checkpoint/%
WEB_SOURCES = $(WEB_COMMANDS:%=cli/commands/%.c) $(filter-out $(WEB_LEFT_OUT),\
	$(call sources,support algorithms confusion adversary viz cli web/engine $(wildcard web/levels)))
WEB_LIBRARY_SOURCES = libmd/src/sha2 libmd/src/sha256hl $(addprefix jansson/src/,dump error \
	hashtable hashtable_seed load memory pack_unpack strbuffer strconv utf value)
WEB_OBJECTS = $(WEB_SOURCES:%.c=$(WEB_PARTS)/objects/%.o) $(WEB_PARTS)/generated/catalog.o \
	$(WEB_PARTS)/generated/page.o $(WEB_LIBRARY_SOURCES:%=$(WEB_PARTS)/library-objects/%.o)
WEB_HEADERS = $(WEB_PARTS)/include/jansson_config.h
WEB_INCLUDES = $(addprefix -isystem ,$(WEB_PARTS)/include $(WEB_LIBRARIES)/jansson/src \
	$(WEB_LIBRARIES)/libmd/include)
WEB_COMPILE = $(EMCC) -I$(WEB_PARTS)/generated $(filter -std=% -D%,$(SOURCE_FLAGS)) -I. \
	$(WEB_INCLUDES) -DXXH_INLINE_ALL -Wall $(WEB_CFLAGS)

# The stack is as deep as a native one, since the limits on nesting count on that.
WEB_LINK_SETTINGS = MODULARIZE=1 EXPORT_ES6=1 USE_ES6_IMPORT_META=0 ENVIRONMENT=worker \
	INVOKE_RUN=0 EXIT_RUNTIME=1 DYNAMIC_EXECUTION=0 FORCE_FILESYSTEM=1 TOTAL_STACK=8MB \
	ALLOW_MEMORY_GROWTH=1 MAXIMUM_MEMORY=2GB WASM_BIGINT=1 EXPORTED_RUNTIME_METHODS=callMain,FS,TTY

.PHONY: web web-packages

web: web-packages $(WEB_MODULES)
	@$(MAKE) --no-print-directory $(JOBS) $(WEB_PAGE)
	@echo "Open $(WEB_PAGE) in a browser."

web-packages:
	@sh scripts/setup build emscripten=emcc nodejs=node npm=npm xz-utils=xz

$(WEB_MODULES): web/package-lock.json | web-packages
	cd web && npm ci --ignore-scripts --no-audit --no-fund

$(WEB_LIBRARIES)/jansson/LICENSE: | web-packages
	sh web/fetch-source $(WEB_LIBRARIES) libmd jansson

# What the libraries' configure scripts would write. xxHash is all in its header.
$(WEB_HEADERS): | $(WEB_LIBRARIES)/jansson/LICENSE web-packages
	@mkdir -p $(@D)
	@cp "$$($(PKG_CONFIG) --variable=includedir libxxhash)/xxhash.h" $(@D)
	@printf "#define HAVE_%s_H 1\n" STDINT UNISTD | tee $(@D)/config.h >$(@D)/jansson_private_config.h
	@sed 's/@json_inline@/inline/; s/@json_have_long_long@/1/; s/@json_have_[a-z_]*@/0/' \
		$(WEB_LIBRARIES)/jansson/src/jansson_config.h.in >$@

$(WEB_PARTS)/library-objects/%.o: $(WEB_HEADERS)
	@mkdir -p $(@D)
	@echo "  CC  $*.c (web)"
	@$(EMCC) $(WEB_INCLUDES) -DHAVE_CONFIG_H -w $(WEB_CFLAGS) -c -o $@ $(WEB_LIBRARIES)/$*.c

$(WEB_PARTS)/objects/%.o: %.c | $(WEB_HEADERS)
	@mkdir -p $(@D)
	@echo "  CC  $< (web)"
	@$(WEB_COMPILE) -MMD -MP -c -o $@ $<

$(WEB_PARTS)/generated/%.o: $(BUILD)/generated/%.c | $(WEB_HEADERS)
	@mkdir -p $(@D)
	@$(WEB_COMPILE) -c -o $@ $<

$(WEB_PARTS)/generated/commands.inc: web/web.mk
	@mkdir -p $(@D)
	@printf 'COMMAND(%s)\n' $(WEB_COMMANDS) inspect >$@

$(WEB_PARTS)/objects/cli/main.o: $(WEB_PARTS)/generated/commands.inc

$(WEB_PARTS)/coverup.js: $(WEB_OBJECTS) web/web.mk
	@echo "  LD  $(@:.js=.wasm)"
	@$(EMCC) $(WEB_LDFLAGS) $(WEB_LINK_SETTINGS:%=-s%) -o $@ $(WEB_OBJECTS)

# Folders are prerequisites too, so that removing a file from one is noticed.
$(WEB_PAGE): $(WEB_PARTS)/coverup.js $(WEB_MODULES) web/bundle.js \
		$(shell find web/page web/worker viz/page $(wildcard web/levels) 2>/dev/null)
	@mkdir -p $(@D)
	@node web/bundle.js $(WEB_PARTS) $(WEB_LIBRARIES) "$$(em-config EMSCRIPTEN_ROOT)" $@

-include $(shell find $(WEB_PARTS)/objects -name '*.d' 2>/dev/null)
