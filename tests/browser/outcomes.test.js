// Pages of other commands, other verdicts and other kinds of candidate.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { Workbench, readThrough } from "./support.js";

const bench = new Workbench();
after(() => bench.close());

const PLUGIN = path.resolve(path.dirname(process.env.COVERUP ?? "build/coverup"),
    "plugins/algorithms/catalog/round-robin.so");

const LOCK_FREE = fs.readFileSync("algorithms/catalog/lock-free.alg", "utf8");
const SOURCES = {
    endless: "def write(v):\n    while True:\n        read(0)\ndef collect():\n    return []\n",
    claim: LOCK_FREE.replace("if done:", "assert v in read(0), 'overwritten'\n        if done:"),
    "gives-up": LOCK_FREE.replace("pos = 0", "pos = tries = 0")
        .replace("if done:", "tries += 1\n        if done or tries > 1000000000:"),
    warned: LOCK_FREE.replace("registers = n", "regsiters = 2"),
    named: LOCK_FREE.replace("registers = n\ninitial = set()", "copies = [register(set()) for _ in range(n)]")
        .replaceAll("snapshot()", "snapshot(copies)").replace("update(pos, view)", "copies[pos].write(view)")
        .replace("% registers", "% n"),
};
for (const [name, source] of Object.entries(SOURCES)) fs.writeFileSync(path.join(bench.folder, `${name}.alg`), source);

/** @type {[command: string, status: number, ...phrases: RegExp[]][]} */
const CASES = [
    ["attack lock-free -n 2", 0, /first doubt/, /Nowhere left/],
    ["attack greedy", 0, /Here the candidate fails\. p1 stays hidden/],
    ["attack polite", 0, /goes round in a circle/],
    ["attack by-id", 0, /ids that collide/, /Lost write/],
    ["attack plain-reads", 0, /read r\d/],
    ["attack any-missing", 0, /choose 0/],
    ["attack lock-free -n 2 -m 1", 0, /1 register\b/, /One process too many/],
    ["attack full-history --max-steps 20000", 0, /gains? 1 element/, /Before lap \d/],
    ["attack lock-free -n 8 --max-steps 100", 3, /construction stops here/, /--max-steps/, /neither refuted nor/],
    ["attack by-id --ids 1,2,3", 3, /no two processes share/],
    ["attack lock-free -n 8 --shrink", 0, /cut down/],
    ["attack stable-set -n 3 -m 2", 0, /Once a put has ended/, /get returns/],
    ["attack stable-set -n 3 --max-steps 5000", 0, /They have no names/],
    ["attack k-lock-free -n 4 --progress of:3", 0, /A search found/, /Not 3-obstruction-free/],
    ["attack lock-free --progress lf:1 --max-steps 5000", 3, /a search took over/, /Inconclusive/],
    ["attack lock-free -n 12", 0, /Round 10 · Lemma 10/],
    ["attack lock-free -n 13", 0, /up to 12 processes/, /Stage 12, case/],
    ["attack lock-free -n 64", 0, /steps folded/, /by p1 and p3/],
    ["attack lock-free -n 20 -m 19", 0, /One process too many/, /Lost write/],
    [`attack ${PLUGIN}`, 0, /no source/, /rests on the plug-in's promises/],
    ["attack as-printed", 0, /opCounter of p3 grows by 1/, /Before lap \d/, /numbers or sets grow/],
    ["attack gives-up.alg", 0, /✗ Dilemma/, /one of two faults/, /could not tell which/],
    ["attack warned.alg", 0, /⚠ 1 warning/, /Warning, line 2: /],
    ["attack named.alg", 0, /p2 stops at copies\[0\]|both stop at copies\[0\]/, /update copies\[2\]/, /r = copies\[/],
    ["check plain-reads -n 3 --atomic --ops 2", 1, /✗ Not atomic/, /comes before p\d's Collect at step/],
    ["check claim.alg --progress none", 2, /Error in the candidate/, /overwritten/, /code that follows fails/],
    ["check lock-free", 1, /A search found/, /Starvation/],
    ["check hasty --progress none", 1, /Lost write/],
    ["check wait-free", 0, /Safe and 2-obstruction-free/, /explored [\d,]+ configurations/],
    ["check endless.alg --progress none", 0, /No Write ever ends/],
];

for (const [command, status, ...phrases] of CASES)
    test(command.replace(PLUGIN, "a plug-in"), async () => {
        bench.coverup(`${command} -o out`, status);
        await bench.visit("out/index.html", async (page) => {
            const words = await readThrough(page);
            for (const phrase of phrases) assert.match(words, phrase);
        });
    });

test("a candidate's text stays text", async () => {
    const markup = "</script><b id=injected>*x*</b><!--<script>&amp;@DATA@@SCRIPT@";
    const name = "<i>&amp;\"'@STYLE@";
    const source = fs.readFileSync("algorithms/catalog/hasty.alg", "utf8")
        .replace("view = set()", `view = set()\nlabel = '${markup}'  # ${markup}`)
        .replace("def collect():", "def collect():\n    assert label\n    label = 'read'");
    fs.writeFileSync(path.join(bench.folder, `${name}.alg`), source);
    bench.coverup(`explain ${name}.alg -o text.html`);
    await bench.visit("text.html", async (page) => {
        await readThrough(page);
        assert.equal(await page.title(), `${name} · coverup`);
        assert.equal(await page.textContent("h1"), name);
        assert.equal((await page.locator("#lines code").allTextContents()).join("\n"), source.trimEnd());
        assert.ok((await page.innerText("#configuration")).includes(`label = '${markup}'`));
        assert.equal(await page.locator("#injected, i").count(), 0);
    });
});
