# make pictures   redraws the manual's figures and timelines from real runs
# make sweep-picture   redraws its chart, which takes minutes
PICTURE_RUNS = $(BUILD)/picture-runs
DRAW = $(BUILD)/coverup graph
PAGE_WIDE = --width 900

.PHONY: pictures sweep-picture

pictures: $(BUILD)/coverup
	$(BUILD)/coverup attack lock-free -n 3 -m 2 -o $(PICTURE_RUNS)/few >/dev/null
	$(BUILD)/coverup attack lock-free -n 4 -o $(PICTURE_RUNS)/four >/dev/null
	$(BUILD)/coverup attack restless -n 5 -D a=1 -D b=1 -D c=2 -o $(PICTURE_RUNS)/restless >/dev/null
	$(BUILD)/coverup check plain-reads -n 3 --atomic --ops 2 -o $(PICTURE_RUNS)/atomic >/dev/null; test $$? = 1
	$(BUILD)/coverup attack claim-all -n 2 -o $(PICTURE_RUNS)/lock >/dev/null
	$(BUILD)/coverup attack claim-all -n 4 -o $(PICTURE_RUNS)/covering >/dev/null
	$(BUILD)/coverup attack majority -n 2 --progress of:2 -o $(PICTURE_RUNS)/bivalent >/dev/null
	$(DRAW) $(PICTURE_RUNS)/lock/report.json --timeline $(PAGE_WIDE) -o docs/pictures/lock.svg
	$(DRAW) $(PICTURE_RUNS)/covering/report.json --covering $(PAGE_WIDE) -o docs/pictures/covering.svg
	$(DRAW) $(PICTURE_RUNS)/bivalent/report.json --covering $(PAGE_WIDE) -o docs/pictures/bivalent.svg
	$(DRAW) $(PICTURE_RUNS)/atomic/report.json --timeline $(PAGE_WIDE) --no-caption -o docs/pictures/not-atomic.svg
	$(DRAW) $(PICTURE_RUNS)/few/report.json --timeline $(PAGE_WIDE) -o docs/pictures/lost-write.svg
	$(DRAW) $(PICTURE_RUNS)/four/report.json --timeline $(PAGE_WIDE) -o docs/pictures/timeline.svg
	$(DRAW) $(PICTURE_RUNS)/four/report.json --stage 1 -o docs/pictures/stage-1.svg
	$(DRAW) $(PICTURE_RUNS)/four/report.json --stage 2 -o docs/pictures/stage-2.svg
	$(DRAW) $(PICTURE_RUNS)/four/report.json -o docs/pictures/confusion.svg
	$(DRAW) $(PICTURE_RUNS)/restless/report.json -o docs/pictures/tree.svg
	$(DRAW) $(PICTURE_RUNS)/restless/report.json --uncovered r1 -o docs/pictures/corner.svg
	$(DRAW) tests/samples/figure1.dot -o docs/pictures/figure1.svg
	$(DRAW) tests/samples/figure1.dot --uncovered r4 -o docs/pictures/figure1-corner.svg

sweep-picture: $(BUILD)/coverup
	$(BUILD)/coverup sweep k-lock-free -n 2..6 -D k=1..6 -o $(PICTURE_RUNS)/sweep >/dev/null
	cp $(PICTURE_RUNS)/sweep/sweep.svg docs/pictures/sweep.svg
