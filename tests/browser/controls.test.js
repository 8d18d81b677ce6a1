// Keys, buttons, the slider and links; and how the page fits a projector and a phone.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { readScreen } from "./screen.js";
import { IN_FIREFOX, PHONE, PROJECTOR, Workbench, chapterIds, follow } from "./support.js";

/** @import { Page } from "playwright-core" */

const TABLET = { viewport: { width: 768, height: 1024 } };

const bench = new Workbench();
after(() => bench.close());
bench.coverup("explain lock-free -n 3 -o 3.html");
bench.coverup("explain restless -n 8 -D c=2 -o 8.html");

/**
 * Waits until the address bar names the position.
 * @type {(page: Page, link: string) => Promise<void>}
 */
async function arrivesAt(page, link) {
    await page.waitForFunction((hash) => location.hash === hash, link);
}

test("keys, buttons and the slider move by step and by chapter", () => bench.visit("3.html", async (page) => {
    const keys = [["q", "#model/0"], ["ArrowLeft", "#model/0"], ["ArrowRight", "#model/1"], ["End", "#model/2"],
        ["ArrowRight", "#base/0"], ["ArrowLeft", "#model/2"], ["PageDown", "#base/0"],
        ["]", "#alpha-1/0"], ["ArrowRight", "#alpha-1/1"], ["Home", "#alpha-1/0"], ["PageUp", "#base/0"]];
    for (const [key, link] of keys) {
        await page.keyboard.press(key);
        await arrivesAt(page, link);
    }
    const clicks = [["#forward", "#base/1"], ["#back", "#base/0"], ["#next-chapter", "#alpha-1/0"],
        ["#previous-chapter", "#base/0"], ["#steps .row >> nth=2", "#base/3"], ["#verdict", "#witness/0"],
        ["nav >> text=γ", "#gamma-1/0"]];
    for (const [selector, link] of clicks) {
        await page.click(selector);
        await arrivesAt(page, link);
    }
    await page.fill("#slider", "4");
    await arrivesAt(page, "#gamma-1/4");
    await page.press("#slider", "ArrowRight");
    await arrivesAt(page, "#gamma-1/5");
}));

test("a link brings back a position, and a corner", () => bench.visit("8.html", async (page) => {
    await follow(page, "#gamma-3/1");
    const run = await readScreen(page);
    await page.locator("#graphs figure").last().locator(".edge rect").first().click();
    await page.waitForFunction(() => /^#gamma-3\/1\/1\/[01]{3}$/.test(location.hash));
    const corner = await readScreen(page);
    assert.notDeepEqual(corner, run);
    await page.reload();
    assert.deepEqual(await readScreen(page), corner);
    await page.keyboard.press("Escape");
    assert.deepEqual(await readScreen(page), run);
}));

test("a damaged link leads to the nearest position", () => bench.visit("3.html", async (page) => {
    for (const [link, nearest] of [["#nowhere/3", "#model/0"], ["#base/-4", "#base/0"], ["#model/999", "#model/2"],
        ["#base/x", "#base/0"], ["#end/0/5/01", "#end/0"], ["#end/1/0/0101", "#end/1"], ["#%", "#model/0"]]) {
        await follow(page, link);
        await arrivesAt(page, nearest);
    }
}));

test("the keyboard alone reaches a corner, and keeps its place", () => bench.visit("3.html", async (page) => {
    await follow(page, "#end/0");
    const focused = () => page.evaluate(() => document.activeElement?.getAttribute("aria-label") ?? "");
    for (let tabs = 0; !(await focused()).startsWith("r1,"); tabs++) {
        assert.ok(tabs < 40, "Tab never reaches r1");
        await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    assert.match((await readScreen(page)).caption, /leave r1 uncovered/);
    assert.match(await focused(), /^r1, not covered/);
    await page.keyboard.press("?");
    assert.ok(await page.isVisible("#guide"));
    await page.keyboard.press("Escape");
    assert.ok(await page.isHidden("#guide"));
}));

// Firefox cannot be told to pretend that the system is dark.
for (const colorScheme of /** @type {("light" | "dark")[]} */ (IN_FIREFOX ? ["light"] : ["light", "dark"]))
    test(`it follows a ${colorScheme} system until told otherwise`, () => bench.visit("3.html", async (page) => {
        const dark = () => page.evaluate(() =>
            Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)?.[0]) < 128);
        assert.equal(await dark(), colorScheme === "dark");
        await page.keyboard.press("t");
        assert.equal(await dark(), colorScheme !== "dark");
    }, { ...PROJECTOR, colorScheme }));

/** What sticks out of the window, or has scrolled out of its box although the reader needs it. */
function outOfSight() {
    const { clientWidth, scrollWidth } = document.documentElement;
    const lost = scrollWidth > clientWidth ? ["the right edge"] : [];
    for (const selector of ["#forward", "nav [aria-current]", "#steps [aria-current]", "#lines .followed"]) {
        const element = document.querySelector(selector);
        if (!element) continue;
        const { top, bottom, left, right } = element.getBoundingClientRect();
        const box = element.closest(".scroll")?.getBoundingClientRect() ?? new DOMRect(0, 0, innerWidth, innerHeight);
        if (Math.min(top - box.top, box.bottom - bottom, left - box.left, box.right - right) < -1) lost.push(selector);
    }
    return lost;
}

for (const [name, device] of Object.entries({ projector: PROJECTOR, tablet: TABLET, phone: PHONE }))
    for (const file of ["3.html", "8.html"])
        test(`every chapter of ${file} fits a ${name}`, () => bench.visit(file, async (page) => {
            for (const id of await chapterIds(page)) {
                await follow(page, `#${id}/end`);
                assert.deepEqual(await page.evaluate(outOfSight), [], id);
            }
        }, device));

test("on a small phone, Watch it brings the move into sight, and then the next question", () => bench.visit("3.html", async (page) => {
    /** @param {string} id */
    const inSight = (id) => {
        const { top, bottom } = document.getElementById(id)?.getBoundingClientRect() ?? new DOMRect();
        const floor = document.querySelector("footer")?.getBoundingClientRect().top ?? 0;
        return top >= 0 && Math.min(bottom, top + 80) <= floor;
    };
    await follow(page, "#beta-1/0");
    while (!(await page.innerText("#question")).includes("Watch it")) await page.click("#question :is(#tell, #proceed)");
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 1000);
    await page.click("#proceed");
    assert.ok(await page.evaluate(inSight, "graphs"));
    assert.ok(await page.evaluate(inSight, "machine"));
    await page.clock.runFor(10000);
    assert.ok(await page.evaluate(inSight, "question"));
}, { ...PHONE, viewport: { width: 320, height: 600 } }));
