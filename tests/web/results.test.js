// What stands beside the source after a run, what can be downloaded, and opening a report.
import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import { after, test } from "node:test";
import { FAILING, ONE_EACH } from "./candidates.js";
import { PAGE_FILE, closeBrowser, downloaded, finished, native, openPage, openReport, pictureShown, press, query, ready,
    showTab, sourceOf, type } from "./support.js";

after(closeBrowser);

const FOUR = "#playground?example=lock-free&n=4";
const button = (format) => `[aria-label="Download as ${format}"]:visible`;
const report = (...words) => native([...words, "--json"]).stdout;
const tabs = (page) => page.getByRole("tab").allInnerTexts();

async function walkToWitness(page) {
    await showTab(page, "Walkthrough");
    const frame = page.frameLocator("iframe");
    await frame.locator("#chapters a", { hasText: "Witness" }).click();
    await frame.locator("#chapters a[aria-current]", { hasText: "Witness" }).waitFor();
}

test("the page is one file of at most 2.5 MiB", () => {
    assert.ok(fs.statSync(PAGE_FILE).size <= 2.5 * 2 ** 20);
});

test("the summary and the figures are those of the command line", async (t) => {
    const page = await openPage(t, FOUR);
    const files = { "four.json": report("attack", "lock-free", "-n", "4") };
    const graph = (...options) => native(["graph", "four.json", ...options], files).stdout;
    await press(page, "attack");
    assert.deepEqual(await tabs(page), ["Summary", "Timeline", "Confusions", "Walkthrough"]);

    await pictureShown(page);
    assert.equal((await downloaded(page, button("SVG"))).text, graph("--timeline", "--no-caption", "-T", "svg"));
    await page.getByRole("checkbox", { name: "Caption" }).check();
    assert.equal((await downloaded(page, button("SVG"))).text, graph("--timeline", "-T", "svg"));
    assert.equal((await downloaded(page, button("TikZ"))).text, graph("--timeline", "-T", "tikz"));
    assert.equal((await downloaded(page, button("PNG"))).bytes.toString("latin1", 1, 4), "PNG");

    await showTab(page, "Confusions");
    await pictureShown(page);
    assert.equal((await downloaded(page, button("SVG"))).text, graph("-T", "svg"));
    await page.getByLabel("Previous stage").click();
    await page.getByLabel("Register left uncovered").selectOption("r1");
    await page.getByRole("checkbox", { name: "Caption" }).uncheck();
    const corner = await downloaded(page, button("TikZ"));
    assert.equal(corner.name, "lock-free-stage-2-r1.tex");
    assert.equal(corner.text, graph("--stage", "2", "--uncovered", "r1", "--no-caption", "-T", "tikz"));

    await showTab(page, "Summary");
    const [command, ...lines] = await page.locator(".transcript > div").allTextContents();
    assert.equal(command, "$ coverup attack lock-free.alg -n 4");
    assert.equal(lines.join("\n"), native(["attack", "lock-free", "-n", "4"]).stdout);
});

test("the walkthrough works in its frame, follows the theme, and can be downloaded", async (t) => {
    const page = await openPage(t, FOUR, { colorScheme: null });
    await press(page, "attack");
    await walkToWitness(page);
    const frame = page.frames()[1];
    const paper = () => getComputedStyle(document.body).backgroundColor;
    await page.click("#theme");
    await frame.waitForFunction((wanted) => getComputedStyle(document.body).backgroundColor === wanted,
        await page.evaluate(paper));
    assert.equal(await frame.evaluate(() => origin), "null");
    assert.match((await downloaded(page, button("HTML"))).text, /^<!DOCTYPE html>.*lock-free/s);
});

test("it works from a static host", async (t) => {
    const server = http.createServer((_, response) =>
        response.writeHead(200, { "content-type": "text/html" }).end(fs.readFileSync(PAGE_FILE)));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    t.after(() => server.close().closeAllConnections());
    const address = `http://127.0.0.1:${server.address().port}/course/coverup/`;
    const page = await openPage(t, FOUR, { address });
    assert.match(await press(page, "attack"), /^starvation: /);
    await walkToWitness(page);
});

test("verify replays the report on screen, and a changed source marks it stale", async (t) => {
    const page = await openPage(t);
    await page.click("#verify");
    assert.match(await page.innerText("#notice"), /Press Attack or Check first/);
    await press(page, "attack");
    assert.ok(await page.isHidden("#stale"));
    await type(page, "nonsense");
    assert.ok(await page.isVisible("#stale"));
    assert.match(await press(page, "verify"), /^starvation: .*Verified/s);
    assert.match(await page.innerText(".transcript"), /The report is valid/);
});

test("a candidate that holds has nothing to draw or to replay", async (t) => {
    const page = await openPage(t, "#playground?example=k-lock-free");
    assert.match(await press(page, "check"), /^holds: /);
    assert.deepEqual(await tabs(page), ["Summary"]);
    assert.doesNotMatch(await press(page, "verify"), /Verified/);
});

test("a failed assert is marked at its line, and has a timeline", async (t) => {
    const page = await openPage(t, `#playground?${query("claim", FAILING)}`);
    assert.match(await press(page, "check"), /^error: .*overwritten/s);
    assert.match(await page.innerText(".problems"), /error, line 4/);
    await showTab(page, "Timeline");
    await pictureShown(page);
});

test("an opened report brings its source and settings, which give it again", async (t) => {
    const page = await openPage(t);
    native(["list"], { "one-each.alg": ONE_EACH });
    for (const question of ["attack restless -n 5 -D c=2", "attack lock-free -n 4 -m 2",
        "attack by-id --ids 4,7,9007199254740993", "attack lock-free --ids 4,7,9223372036854775807",
        "attack lock-free -n 3 --progress wf",
        "attack first-come --values 3", "check hyman", "check stable-set --values 3",
        "check one-each.alg -n 3 --ops 1 --atomic --progress none"]) {
        const words = question.split(" "), stored = report(...words);
        const standing = JSON.parse(stored).verdict === "holds" ? /Not checked/ : /Verified/;
        assert.match(await openReport(page, stored), standing, question);
        assert.ok(await page.isHidden("#stale"), question);
        assert.equal(await sourceOf(page), JSON.parse(stored).algorithm.source);
        await press(page, words[0]);
        assert.equal((await downloaded(page, "#download")).text, stored, question);
    }
});

test("reports of the first release open", async (t) => {
    const page = await openPage(t);
    assert.match(await openReport(page, fs.readFileSync("tests/samples/report-format-1.json")), /Verified/);
    await walkToWitness(page);
});

test("a report is not believed", async (t) => {
    const page = await openPage(t);
    const honest = JSON.parse(report("attack", "lock-free"));
    const forged = { ...honest, witness: { ...honest.witness, loop: honest.witness.loop.slice(0, -1) } };
    assert.match(await openReport(page, JSON.stringify(forged)), /^rejected: /);
    assert.deepEqual(await tabs(page), ["Summary"]);
    assert.match(await openReport(page, report("check", "k-lock-free")), /^holds \(not checked\)/);
    assert.match(await openReport(page, JSON.stringify(honest).slice(0, 500)), /^error: /);
    assert.match(await openReport(page, ""), /^error: /);
});

test("a key that this release does not know is ignored, and kept, whatever it holds", async (t) => {
    const page = await openPage(t);
    const stored = report("attack", "by-id", "--ids", "4,7,9007199254740993")
        .replace("{", `{"later": [${"9".repeat(400)}, -1e999], `);
    assert.match(await openReport(page, stored), /Verified/);
    assert.equal((await downloaded(page, "#download")).text, stored);
    await showTab(page, "Timeline");
    await pictureShown(page);
    await page.reload();
    await ready(page);
    assert.equal(await page.inputValue("[name=ids]"), "4,7,9007199254740993");
});

test("what verifying showed is in sight on every tab, and a refused file has its own name", async (t) => {
    const page = await openPage(t);
    const honest = report("attack", "lock-free");
    const badge = () => page.$eval(".standing b", (element) => {
        const { x, y } = element.getBoundingClientRect();
        return { text: element.textContent, colour: getComputedStyle(element).backgroundColor,
            inSight: document.elementFromPoint(x + 10, y + 5) === element };
    });
    await openReport(page, honest);
    await walkToWitness(page);
    await openReport(page, honest);
    const verified = await badge();
    assert.deepEqual([verified.text, verified.inSight], ["✓ Verified", true]);
    for (const tab of await tabs(page)) {
        await showTab(page, tab);
        if (tab === "Walkthrough") await page.waitForSelector("iframe");
        assert.deepEqual(await badge(), verified, tab);
    }
    assert.match(await openReport(page, honest.replace('"victim": "p1"', '"victim": "p3"'), "ada.json"), /^rejected: ada\.json /);
    const rejected = await badge();
    assert.deepEqual([rejected.text, rejected.inSight], ["✗ Rejected", true]);
    assert.notEqual(rejected.colour, verified.colour);
    assert.match(await openReport(page, "{", "bob.json"), /^error: bob\.json/);
});

test("a run that is stopped or replaced says so, and the last result stays", async (t) => {
    const page = await openPage(t, "#playground?example=lock-free&n=5");
    await press(page, "attack");
    await press(page, "verify");
    const before = (await downloaded(page, "#download")).text;
    await page.click("#check");
    await page.click("#verify");
    assert.match(await page.innerText("#notice"), /Nothing was verified: Check is still running/);
    assert.ok(await page.isVisible("#running"));
    assert.match(await press(page, "stop"), /^stopped: Check was ended .*result of the run before.*starvation: /s);
    assert.equal((await downloaded(page, "#download")).text, before);

    await page.click("#check");
    await page.click("#attack");
    assert.match(await page.innerText("#notice"), /Check was ended before it had a verdict/);
    assert.match(await finished(page), /^starvation: /);
});
