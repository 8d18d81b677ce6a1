// The questions before each move, and playing.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { readScreen } from "./screen.js";
import { IN_FIREFOX, Workbench, chapterIds, follow } from "./support.js";

/** @import { Page } from "playwright-core" */

const bench = new Workbench();
after(() => bench.close());
bench.coverup("explain lock-free -n 3 -o 3.html");

/**
 * Runs in the page. Goes through the chapter on screen, and answers each question with one option.
 * @param {number} option counted round, if a question has fewer
 */
function answerChapter(option) {
    /** @param {string} selector */
    const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
    const answers = [];
    while (all("#again").length === 0 && all("#question")[0].checkVisibility()) {
        const options = all(".options button");
        if (options.length > 0) {
            const [prompt, chosen] = [all("#question p")[0].innerText, options[option % options.length]];
            const label = chosen.innerText;
            chosen.click();
            answers.push({ prompt, label, right: all(".wrong").length === 0, reply: all("#question")[0].innerText });
        }
        // The first click begins to play the move, and the second skips the rest of it.
        all("#proceed")[0].click();
    }
    return answers;
}

/**
 * For each question of a chapter, what the page replies to each option.
 * @type {(page: Page, id: string) => Promise<ReturnType<typeof answerChapter>[]>}
 */
async function allReplies(page, id) {
    await follow(page, `#${id}/0`);
    /** @type {ReturnType<typeof answerChapter>[]} */
    const passes = [];
    for (let option = 0; option < 5; option++) {
        if (option > 0) await page.dispatchEvent("#again", "click");
        passes.push(await page.evaluate(answerChapter, option));
    }
    return passes[0].map((_, question) => passes.map((pass) => pass[question]));
}

// The questions are the same in every browser, so Firefox, which is slow to drive, gets one round.
for (const candidate of IN_FIREFOX ? ["lock-free -n 3"] : ["restless -n 5 -D c=2", "restless -n 4 -D c=2", "lock-free -n 4"])
    test(`${candidate}: each move is asked for, and each answer has its reason`, async () => {
        bench.coverup(`explain ${candidate} -o asking.html`);
        await bench.visit("asking.html", async (page) => {
            for (const id of (await chapterIds(page)).slice(1, -1)) {
                const questions = await allReplies(page, id);
                assert.match(questions.flat().map(({ reply }) => reply).join(), /lost|starve|erase/, id);
                for (const replies of questions) {
                    const { prompt } = replies[0];
                    assert.ok(replies.some(({ right }) => right), prompt);
                    if (!prompt.includes("Which tree")) assert.ok(replies.some(({ right }) => !right), prompt);
                    for (const { reply } of replies) assert.doesNotMatch(prompt + reply, /undefined|NaN|\*/);
                }
                if (!id.startsWith("delta")) continue;
                const grown = (await readScreen(page)).graphs.find(({ title }) => title.endsWith("grown"));
                const label = grown?.title.startsWith("Old") ? "The old tree" : "The moved tree";
                assert.ok(questions.at(-1)?.some((reply) => reply.label === label && reply.right));
            }
        });
    });

test("an open question gives nothing away, and a digit answers it", () => bench.visit("3.html", async (page) => {
    await follow(page, "#base/4");
    assert.match(await page.innerText("#question"), /What does any correct algorithm make p1 do/);
    assert.doesNotMatch(await page.innerText("#story") + await page.innerText("#columns"), /r1/);
    assert.equal(await page.locator("#steps .row:visible").count(), 4);
    assert.equal(await page.locator(".ghost").count(), 0);
    await page.keyboard.press("1");
    assert.match(await page.innerText("#question"), /p1 comes to cover r1[^]*erases[^]*starve/);
    await page.keyboard.press("Enter");
    await page.waitForSelector(".options");
    assert.match(await page.innerText("#question"), /leaves the same memory/);
}));

test("no chapter lists its steps or their headings before it has asked", () => bench.visit("3.html", async (page) => {
    for (const id of (await chapterIds(page)).slice(1, -1)) {
        await follow(page, `#${id}/0`);
        assert.match(await page.innerText("#steps"), /^(Run A\s+Run B)?\s*$/, id);
    }
}));

test("playing stops at a question, and at a second press", () => bench.visit("3.html", async (page) => {
    await page.clock.install();
    await page.keyboard.press("p");
    await page.clock.runFor(20000);
    assert.equal(await page.evaluate(() => location.hash), "#base/2");
    assert.match(await page.innerText("#play"), /Play/);

    await page.keyboard.press("q");
    await page.keyboard.press("p");
    assert.match(await page.innerText("#play"), /Pause/);
    await page.clock.runFor(7000);
    await page.keyboard.press("p");
    await page.clock.runFor(1000);
    const paused = await page.evaluate(() => location.hash);
    assert.match(paused, /^#(alpha|beta)-1/);
    await page.clock.runFor(7000);
    assert.equal(await page.evaluate(() => location.hash), paused);
}));
