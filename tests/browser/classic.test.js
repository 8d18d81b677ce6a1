// Locks, tasks and objects: the three classic proofs, and the witnesses of a check.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { readChapter, readSchedule, readScreen } from "./screen.js";
import { Workbench, chapterIds, follow, readThrough } from "./support.js";

const bench = new Workbench();
after(() => bench.close());

/** @type {[candidate: string, status: number, chapters: string[], ...phrases: RegExp[]][]} */
const PROOFS = [
    ["claim-all -n 3", 0, ["cover-1", "cover-2", "erase", "witness"], /Burns and Lynch proved/, /twin/, /Not exclusive/],
    ["one-bit -n 2 --max-steps 20000", 3, ["cover-1", "cover-2", "verdict"], /neither refuted nor/],
    ["one-bit -n 16 -D short=1", 0, ["stages", "witness"], /up to 12 processes/, /lock\(\)/],
    ["sum-counter -n 4 -D short=2", 0, ["cover-1", "cover-2", "erase", "witness"], /Jayanti/, /no order of the operations/],
    ["first-come -n 2", 0, ["bivalent", "move-1"], /Loui and Abu-Amara/, /Bad output/],
    ["rounds -n 2 --progress of:2", 0, ["bivalent", "move-1"], /either starve or disagree/, /Before lap \d/],
];

for (const [candidate, status, chapters, ...phrases] of PROOFS)
    test(`the proof on ${candidate}`, async () => {
        bench.coverup(`explain ${candidate} -o proof.html`, status);
        await bench.visit("proof.html", async (page) => {
            assert.deepEqual((await chapterIds(page)).slice(1, chapters.length + 1), chapters);
            const words = await readThrough(page);
            for (const phrase of phrases) assert.match(words, phrase);
            assert.doesNotMatch(words, /\bCollect\b|\ba Write\b/);
        });
    });

test("a stored report has the chapters of its proof, with their questions", async () => {
    bench.coverup("attack claim-all -n 3 -o stored");
    bench.coverup("explain stored/report.json -o stored.html");
    await bench.visit("stored.html", async (page) => {
        await follow(page, "#cover-2/0");
        assert.match(await page.innerText("#question"), /p1 covers r\d\. p2 runs alone/);
        await follow(page, "#erase/end");
        const { different, runs } = await readScreen(page);
        assert.deepEqual(different, ["p3"]);
        assert.deepEqual(runs.map(({ processes }) => processes[2].operation), ["idle", "critical section"]);
    });
});

/** @type {[candidate: string, operations: string[] | null, caption: RegExp][]} */
const WITNESSES = [
    ["hyman -n 2 --progress none", ["critical section", "critical section"], /enters the critical section/],
    ["flags-only -n 2", ["lock()", "lock()"], /can repeat for ever/],
    ["splitter -n 2 --progress none -D bug=1", ["finished", "finished"], /its decide returns/],
    ["max-tree -n 2 --progress none -D bug=1", null, /its read_max returns \d/],
];

for (const [candidate, operations, caption] of WITNESSES)
    test(`the witness against ${candidate} plays`, async () => {
        const { witness } = bench.coverup(`check ${candidate} -o out`, 1);
        await bench.visit("out/index.html", async (page) => {
            await follow(page, "#witness/0");
            /** @param {string} step */
            const unnamed = (step) => step.replace(" ✓", "").replace(/ (read|update) .*/, " $1");
            const steps = [...witness.prefix, ...witness.loop];
            assert.deepEqual((await readSchedule(page)).flat().slice(0, steps.length).map(unnamed), steps.map(unnamed));
            const last = (await readChapter(page)).at(-1);
            if (operations) assert.deepEqual(last?.runs[0].processes.map(({ operation }) => operation), operations);
            assert.match(last?.caption ?? "", caption);
            assert.ok((await page.innerText("#prose > :first-child.headline")).length <= 160);
        });
    });
