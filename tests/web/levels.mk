# make levels-picture  regenerate docs/pictures/levels.png
.PHONY: levels-picture

# The levels' judge, natively, for tests/web/blind.test.js.
$(BUILD)/tests/web/blind: $(call objects,tests/web/blind.c $(addprefix web/levels/judge/,board.c corners.c goal.c)) \
		$(BUILD)/engine.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(ENGINE_LIBS)

levels-picture: web-workbench
	$(WEB_TEST_SETTINGS) node tests/web/levels-picture.js docs/pictures/levels.png
