// The keyboard alone is enough, and so is a phone's screen.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { LAPTOP, PHONE, PROJECTOR, SMALL_PHONE, closeBrowser, downloaded, finished, follow, openPage, pictureShown, press, showTab,
    sourceOf, type } from "./support.js";

after(closeBrowser);

async function tabTo(page, selector) {
    for (let presses = 0; presses < 60; presses++) {
        if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
        if (await page.evaluate(() => document.activeElement.matches(".cm-content")))
            await page.keyboard.press("Escape");
        await page.keyboard.press("Tab");
    }
    assert.fail(`Tab does not reach ${selector}`);
}

test("by keyboard: edit, set, run, look at each view, download and ask for help", async (t) => {
    const page = await openPage(t);
    await tabTo(page, ".cm-content");
    await page.keyboard.type("# typed\n");
    await page.keyboard.press("Control+Enter");
    assert.match(await finished(page), /^starvation: .*my-lock-free/);

    await tabTo(page, "[name=n]");
    await page.keyboard.type("4\n");
    await finished(page);
    await tabTo(page, "[role=tab]");
    await page.keyboard.press("ArrowRight");
    await tabTo(page, "[aria-label='Previous stage']");
    await page.keyboard.press("Enter");
    assert.equal(await page.getByLabel("Stage", { exact: true }).inputValue(), "Stage 2 of 3");
    await tabTo(page, "[aria-label='Download as SVG']");
    assert.match((await downloaded(page, "", () => page.keyboard.press("Space"))).name, /stage-2\.svg$/);

    await page.focus("#help");
    await page.keyboard.press("Enter");
    assert.ok(await page.isVisible("#guide"));
    await page.keyboard.press("Escape");
    assert.ok(await page.isHidden("#guide"));
    assert.match(await sourceOf(page), /^# typed\n"""/);

    await tabTo(page, "[role=tab]");
    await page.keyboard.press("End");
    await page.waitForSelector("iframe");
    await tabTo(page, "iframe");
});

/** The controls that are cut off at the side, or, if the page must not scroll, at the bottom. */
function outOfSight(page, scrolls) {
    return page.$$eval("button, select, input, a", (controls, mayScroll) => controls.filter((control) => {
        const { left, right, bottom } = control.getBoundingClientRect();
        const { clientWidth, clientHeight } = document.documentElement;
        return left < 0 || right > clientWidth || (!mayScroll && bottom > clientHeight);
    }).map((control) => control.outerHTML), scrolls);
}

test("on a laptop the timeline is wrapped, and its labels keep their size", async (t) => {
    const page = await openPage(t, "#playground?example=as-printed&n=4", LAPTOP);
    await press(page, "attack");
    await pictureShown(page);
    assert.equal(await page.$eval(".picture", (box) => box.scrollWidth - box.clientWidth), 0);
    assert.ok(await page.$eval(".picture img", (image) => image.width >= 0.95 * image.naturalWidth));
});

test("on a phone a notice covers no button", async (t) => {
    const page = await openPage(t, "", SMALL_PHONE);
    await page.click("#new");
    await follow(page, "example=lock-free");
    await page.waitForSelector("#notice p");
    assert.deepEqual(await page.$$eval("#actions button", (buttons) => buttons.filter((button) => {
        const { x, y, width, height } = button.getBoundingClientRect();
        return !button.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }).map(({ id }) => id)), []);
});

test("a wrapped line stays inside its block", async (t) => {
    const page = await openPage(t, "", PHONE);
    await type(page, `if n:\n    x = ${"1, ".repeat(40)}1`);
    await page.waitForSelector(".cm-line:nth-child(2) .code-constant");
    const [first, ...others] = await page.$$eval(".cm-line:nth-child(2) .code-constant",
        (ones) => ones.map((one) => one.getBoundingClientRect().toJSON()));
    const wrapped = others.find(({ top }) => top > first.top);
    assert.equal(Math.round((first.left - wrapped.left) / first.width), "x = ".length - 2);
});

/** The tabs and links whose text is wider than they are, or that lie on their neighbour. */
function overlapping(page) {
    return page.$$eval("#tabs button:not([hidden]), #top :is(h1, a, button)", (controls) => controls.filter((control, i) => {
        const own = control.getBoundingClientRect(), next = controls[i + 1]?.getBoundingClientRect();
        const onNext = next && next.top < own.bottom - 1 && next.left < own.right - 1;
        return control.scrollWidth > control.clientWidth || onNext;
    }).map((control) => control.textContent));
}

for (const [name, device] of Object.entries({ "a projector": PROJECTOR, "a phone": SMALL_PHONE })) {
    test(`every control fits on ${name}`, async (t) => {
        const page = await openPage(t, "#playground?example=restless&n=5", device);
        await page.click("#show-more");
        await press(page, "attack");
        const { y, height } = await page.locator("#headline").boundingBox();
        assert.ok(y >= 0 && y + height <= device.viewport.height, "the verdict is in sight");
        for (const tab of ["Summary", "Timeline", "Confusions", "Walkthrough"]) {
            await showTab(page, tab);
            assert.deepEqual(await outOfSight(page, device.isMobile), [], tab);
            assert.deepEqual(await overlapping(page), [], tab);
        }
    });
}
