// Locks, tasks and objects, which the page takes without knowing them.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, downloaded, follow, native, openPage, openReport, pictureShown, press, query, showTab }
    from "./support.js";

after(closeBrowser);

const conditions = (page) => page.locator("#conditions option").allTextContents();
const described = (page, text) => page.locator("#problem", { hasText: text }).waitFor();

test("the settings are those that fit the problem", async (t) => {
    const page = await openPage(t, "#playground?example=lock-free&n=4&progress=wait-free");
    await page.click("#show-more");
    const offered = async () => [(await conditions(page))[0], await page.isVisible("#values"), await page.isVisible("#atomic")];
    await described(page, "a memory, with write and collect");
    assert.deepEqual(await offered(), ["2-obstruction-free", false, true]);

    await page.selectOption("#chooser", { label: "peterson" });
    await described(page, "a lock, with lock and unlock");
    assert.deepEqual(await conditions(page), ["deadlock-free", "starvation-free", "none: safety only", "another…"]);
    assert.deepEqual(await offered(), ["deadlock-free", false, false]);
    assert.equal(await page.inputValue("[name=n]"), "2");
    assert.match(await press(page, "check"), /^holds: .*deadlock-free/);

    await page.selectOption("#chooser", { label: "majority" });
    await described(page, "propose");
    assert.deepEqual(await offered(), ["obstruction-free", true, false]);

    await follow(page, "example=peterson&progress=wait-free");
    assert.match(await press(page, "check"), /^error: 'wait-free' does not fit a lock/);
    assert.equal(await page.inputValue("#condition"), "wait-free");
});

test("each classic proof has its figure and its walkthrough, also from a stored report", async (t) => {
    const page = await openPage(t);
    for (const [link, words] of [["example=claim-all&n=4", "claim-all -n 4"],
        ["example=majority&n=2&progress=2-obstruction-free", "majority -n 2 --progress of:2"],
        ["example=sum-counter&n=5&D.short=2", "sum-counter -n 5 -D short=2"]]) {
        const stored = native(["attack", ...words.split(" "), "--json"]).stdout;
        const figure = native(["graph", "r.json", "--covering", "-T", "svg"], { "r.json": stored }).stdout;
        await follow(page, link);
        for (const obtain of [() => press(page, "attack"), () => openReport(page, stored)]) {
            const [first] = (await obtain()).split("\n");
            assert.ok(first.length <= 160 && native(["attack", ...words.split(" ")]).stdout.includes(`\n${first}\n`), first);
            assert.deepEqual(await page.getByRole("tab").allInnerTexts(), ["Summary", "Timeline", "Covering", "Walkthrough"]);
            await showTab(page, "Covering");
            await pictureShown(page);
            assert.equal((await downloaded(page, '[aria-label="Download as SVG"]:visible')).text, figure);
        }
        await showTab(page, "Walkthrough");
        await page.frameLocator("iframe").locator("#chapters a", { hasText: "Witness" }).waitFor();
    }
});

test("a warning that needs a run is marked at its line, and stands beside the verdict", async (t) => {
    const source = `X = register(0)
def propose(v):
    X.write(v)
    for x in {v, X.read()}:
        return x
`;
    const page = await openPage(t, `#playground?${query("first", source)}`);
    await described(page, "propose");
    assert.equal(await page.locator(".problems li").count(), 0);
    assert.match(await press(page, "check"), /Warning, line [45]: .*order/s);
    assert.match(await page.innerText(".problems"), /^warning, line [45]/);
    assert.equal((await downloaded(page, "#download")).text, native(["check", "first.alg", "--json"], { "first.alg": source }).stdout);
});
