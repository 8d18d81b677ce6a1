// What release 0.1.0 left in a browser, and the links that it made, open whole.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, draftsOf, follow, goToLevel, openPage, reload, sourceOf } from "./support.js";

after(closeBrowser);

const { storage, links } = JSON.parse(fs.readFileSync("tests/web/stored-by-0.1.0.json", "utf8"));
const DRAFTS = Object.entries(storage).filter(([key]) => key.includes(".draft.")).map(([, text]) => JSON.parse(text));

async function openWithStorage(t) {
    const page = await openPage(t);
    await page.evaluate((entries) => Object.assign(localStorage, entries), storage);
    await reload(page);
    return page;
}

async function expectShown(page, { source, settings }) {
    await page.waitForSelector("#problem:not(:empty), .problems .error", { state: "attached" });
    const shown = await page.$$eval("#settings input", (fields) => fields
        .map((field) => [field.name, field.type === "checkbox" ? field.checked && "1" : field.value]).filter(([, value]) => value));
    assert.deepEqual({ source: await sourceOf(page), settings: Object.fromEntries(shown) }, { source, settings });
}

test("drafts, with their settings", async (t) => {
    const page = await openWithStorage(t);
    await expectShown(page, DRAFTS.at(-1));
    assert.equal(await page.getAttribute("html", "data-theme"), "dark");
    const names = await draftsOf(page);
    assert.deepEqual(names, ["my-lock-free", "my-stable-set", "twice", "twice-2", "Übung 3 (1)"]);
    for (const [index, label] of names.entries()) {
        await page.selectOption("#chooser", { label });
        await expectShown(page, DRAFTS[index]);
    }
});

test("links", async (t) => {
    const page = await openPage(t);
    for (const [index, link] of links.entries()) {
        await follow(page, link.split("?")[1]);
        await expectShown(page, DRAFTS[index]);
    }
});

test("solved levels, moves, hints and code", async (t) => {
    const page = await openWithStorage(t);
    for (const [number, won] of [[1, true], [7, false], [9, false], [10, true], [11, false]]) {
        await goToLevel(page, number);
        assert.equal(await page.innerText(".level-news"), "This is where you left off.", `level ${number}`);
        assert.equal(await page.isVisible(".level-closing"), won, `level ${number}`);
        assert.equal(await page.locator(".level-hints > li").count(), Number(number === 7));
    }
    await goToLevel(page, 12);
    assert.match(await page.innerText("#levels .cm-content"), /sum\(v in cell for cell in snap\) >= n/);
    assert.deepEqual(await page.locator(".level-solved").allInnerTexts(), ["1 ✓", "9 ✓", "10 ✓", "12 ✓"]);
});
