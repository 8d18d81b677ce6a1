// Plays each level by its buttons: the solution of its last hint, another one, and attempts that fail.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import { LEVELS } from "./course.js";
import { IN_ONE_BROWSER, PAGE_ADDRESS, PROJECTOR, SMALL_PHONE, closeBrowser, fillStorage, goToLevel, levelSettled as settled, native, openPage,
    type } from "./support.js";

after(closeBrowser);

const key = (name) => `#levels [data-key="${name}"]`;
const isWon = (page) => page.isVisible(".level-closing");
const news = (page) => page.innerText(".level-news");

async function openLevel(t, number, device) {
    const page = await openPage(t, `#levels/${number}`, device);
    await settled(page);
    return page;
}

/** From the start of the level. The clicks do not wait for one another. */
async function play(page, script) {
    const keys = script.split("; ").flatMap((text) => {
        const [, column = "both", move] = /^(?:([AB]): )?(.*)/.exec(text);
        return [`in ${column}`, move];
    });
    for (const name of ["restart", ...keys]) {
        if (name === "in both" && await page.locator(key(name)).count() === 0) continue;
        await page.dispatchEvent(key(name), "click");
        // A button is drawn for the position that it belongs to.
        if (name === "restart") await settled(page);
    }
    await settled(page);
}

async function hintedSolution(page) {
    for (let hints = 0; hints < 3; hints++) {
        assert.equal(await page.locator(".level-hints > li").count(), hints);
        await page.keyboard.press("h");
    }
    return page.$$eval("[data-move]", (items) => items.map((item) => item.dataset.move).join("; "));
}

const times = (count, script) => Array(count).fill(script).join("; ");

const steps = (order) => [...order.replaceAll(" ", "")].map((digit) => `step p${digit}`).join("; ");
const hiding = (hidden, hider, registers) => registers.slice(1)
    .map((next, i) => `cover ${hider} r${registers[i]}; cover ${hidden} r${next}; step ${hider}`).join("; ");

/** For each level: other ways to win, and attempts that fail, some with what the page then says. */
const PLAYS = [
    {
        wins: ["step p2; step p1; step p2; step p1; collect p1"],
        fails: [["step p1; step p1; collect p2", /misses no Write/], ["step p1; step p2; step p1; collect p1"]],
    },
    {
        wins: ["step p2; step p2; solo p1; solo p2; collect p1"],
        fails: [["solo p1; solo p2; collect p1"], ["step p1; solo p2; step p1; step p1; collect p2"]],
    },
    {
        wins: ["cover p3 r1; cover p2 r0; solo p1; step p3; step p2; collect p1"],
        fails: [["solo p3; cover p1 r0; cover p2 r1; block; collect p3"], ["cover p1 r0; solo p3; block; collect p3"],
            ["block", /nobody covers/]],
    },
    {
        wins: ["cover p1 r0; cover p2 r1; step p1; cover p1 r1; step p2; step p1; collect p2"],
        fails: [["cover p2 r0; solo p1; block; collect p1"], ["cover p1 r0; cover p2 r0; block; solo p1; solo p2; collect p1"]],
    },
    {
        wins: ["cover p2 r1; solo p3; block; collect p3"],
        fails: [["block; cover p1 r1; cover p2 r1; block; cover p1 r2; cover p2 r2", /never covers[^]*way out/]],
    },
    {
        wins: ["B: solo p2; B: solo p2; B: step p1; B: collect p2"],
        fails: [["solo p2; solo p2; A: step p1; A: collect p2"], ["solo p2; step p1; collect p2"]],
    },
    {
        wins: ["cover p3 r1; cover p2 r1; A: cover p2 r2; step p3"],
        fails: [["cover p1 r0; B: cover p1 r1"], ["cover p1 r0; cover p2 r0; B: cover p1 r1; B: step p2", /p2 has moved in one run only/],
            ["cover p1 r0; B: cover p1 r1; cover p2 r0", /p2 has read a register that differs/],
            ["cover p1 r0; cover p2 r0; B: step p2; B: cover p1 r1; A: step p1"], ["cover p1 r0"]],
    },
    {
        wins: ["cover p3 r2; cover p2 r0; B: cover p1 r1; cover p2 r1; B: cover p1 r2; step p2"],
        fails: [["cover p2 r2; B: cover p1 r2"], ["step p1", /is an edge/],
            ["cover p2 r2; cover p3 r0; B: cover p1 r2; cover p3 r1; step p3"]],
    },
    {
        wins: ["cover p2 r0; cover p3 r1; cover p2 r1; A: cover p3 r2; step p2"],
        fails: [["B: cover p2 r0"], ["cover p3 r0; cover p2 r1; cover p3 r1; B: cover p2 r2; B: step p3"],
            // Both make a tree, on a register that the algorithm came to by its own choice.
            ["cover p3 r2; A: cover p3 r0; step p2"], ["cover p2 r1; cover p3 r1; B: cover p2 r2; step p3"]],
    },
    {
        wins: [hiding("p2", "p3", [1, 2, 0, 1, 2, 0, 1, 2])],
        fails: [[times(4, "solo p3")], [`step p1; ${times(3, "solo p3")}`],
            [`cover p2 r0; ${hiding("p1", "p2", [0, 1, 2, 0, 1, 2, 0, 1])}`]],
    },
    {
        wins: [`cover p1 r0; ${hiding("p1", "p2", [0, 1, 0, 1, 2])}`],
        fails: [["cover p1 r1; cover p1 r2", /never covers[^]*only after a snapshot has shown/],
            ["cover p1 r1; solo p2; cover p1 r2"], ["cover p1 r0; solo p2; cover p1 r2"]],
    },
    undefined,
    {
        wins: ["cover p3 r0; cover p2 r1; solo p1; block; cover p3 r0; step p3; solo p2"],
        fails: [["solo p3; solo p1", /never finishes/], ["cover p1 r0; solo p3; block; solo p1", /never finishes/]],
    },
    {
        wins: ["cover p2 r0; cover p3 r1; solo p2; solo p2; cover p2 r0; solo p1; block; cover p3 r1; step p3; solo p2"],
        fails: [["cover p1 r0; cover p2 r1; solo p3", /never finishes/]],
    },
    {
        wins: [steps("21 21 21 221 21 2221 21 22221")],
        fails: [[steps("11 22222"), /returns 1/], [steps("111"), /cannot be done/]],
    },
    {
        wins: [steps("21 22 11 22 11 22 11 22 11 2")],
        fails: [[steps("12 12 12 12 12 12 12 12")]],
    },
    {
        wins: ["begin p2 write_max(2); step p2; begin p1 write_max(3); solo p1; solo p2; run p3 read_max()"],
        fails: [["begin p1 write_max(3); step p1; begin p2 write_max(2); solo p2; step p1; run p3 read_max()", /returns 3/],
            ["begin p1 write_max(2); begin p1 write_max(3)", /still in an operation/]],
    },
    {
        wins: ["cover p3 r0; cover p1 r1; solo p2; block; solo p3; solo p1; run p4 read()"],
        fails: [["cover p1 r0; cover p2 r1; solo p3; solo p3; block; run p4 read()", /returns 2/]],
    },
];

/** Between them these levels have every kind of board. */
const IN_EVERY_BROWSER = [3, 8, 15, 17];

LEVELS.forEach((level, index) => level.solution && test(`level ${index + 1} is won by correct solutions only`,
    IN_EVERY_BROWSER.includes(index + 1) ? {} : IN_ONE_BROWSER, (t) => playLevel(t, index)));

async function playLevel(t, index) {
    const { wins, fails } = PLAYS[index];
    const page = await openLevel(t, index + 1);
    assert.ok(!await isWon(page), "at the start");
    const hinted = await hintedSolution(page);
    const { question } = LEVELS[index];
    if (question?.required) {
        const answer = (right) => page.getByRole("button",
            { name: question.options.find(({ objection }) => right === !objection).label, exact: true }).click();
        await play(page, hinted);
        await answer(false);
        assert.ok(!await isWon(page), "without the reason");
        await page.dispatchEvent(key("restart"), "click");
        await settled(page);
        await answer(true);
    }
    for (const [script, reply] of [...fails, [hinted.replace(/; [^;]*$/, "")]]) {
        await play(page, script);
        assert.ok(!await isWon(page), script);
        assert.match(await news(page), reply ?? /./);
    }
    assert.equal(await page.locator(".level-solved").count(), 0);
    for (const script of [...wins, hinted]) {
        await play(page, script);
        assert.ok(await isWon(page), script);
        assert.doesNotMatch(await page.innerText("#levels"), /undefined|NaN|\*|‹/);
    }
    assert.equal(await page.locator(".level-solved").count(), 1);
}

const DRAFT = fs.readFileSync("web/levels/candidates/mine.alg", "utf8");
const REPAIRED = DRAFT.replace("all(v in cell for cell in snap)", "sum(v in cell for cell in snap) >= n");

const code = async (page) => (await page.locator("#levels .cm-line").allTextContents()).join("\n");

const edit = (page, source) => type(page, source, "#levels");

async function checkCode(page, source) {
    await edit(page, source);
    await page.keyboard.press("Control+Enter");
    await settled(page);
    return isWon(page);
}

test("the repair is won by any correct algorithm within its rules", IN_ONE_BROWSER, async (t) => {
    const page = await openLevel(t, 12);
    const check = (source) => checkCode(page, source);
    const ownRegisters = "def write(v):\n    update(me, v)\ndef collect():\n    return snapshot()\n";
    for (const [source, reply] of [[DRAFT, /starves/], [REPAIRED.replace("% registers", "% n"), /starves/],
        [REPAIRED.replace(">= n:", ">= 1:"), /is lost/],
        [REPAIRED.replace("registers = n + 1", "registers = n + 2"), /breaks a rule/],
        [ownRegisters.replace("(me", "(int(me) % 2").replace("snapshot()", "[v for v in snapshot() if v != None]"), /breaks a rule/],
        ["registers = 1\ndef propose(v):\n    return v\ndef allowed(inputs, outputs):\n    return True\n", /breaks a rule/],
        [REPAIRED.replace("view = set()", "view = set()\nc = 0").replace("global view", "global view, c\n    c += 1\n    assert c"),
            /^Check could not try every run[^-]*$/],
        ["def write(v)", /has an error/]]) {
        assert.ok(!await check(source), source);
        assert.match(await news(page), reply);
        assert.equal(await page.locator(".level-witness img").count(), Number(/starves|lost/.test(reply.source)));
    }
    for (const source of [REPAIRED, native(["show", "k-lock-free"]).stdout]) assert.ok(await check(source), source);
});

test("a restart of the repair loses no code", async (t) => {
    const page = await openLevel(t, 12);
    for (const source of ["# first", "# second"]) {
        await edit(page, source);
        await page.click(key("restart"));
    }
    await page.reload();
    await settled(page);
    assert.equal(await code(page), DRAFT);
    await edit(page, "# third");
    for (const source of ["# second", "# first", "# third"]) {
        await page.click(key("earlier"));
        assert.equal(await code(page), source);
    }
});

test("a second tab loses neither the code nor the mark", async (t) => {
    const page = await openLevel(t, 12);
    await page.keyboard.press("h");
    const other = await page.context().newPage();
    await other.goto(`${PAGE_ADDRESS}#levels/12`);
    await settled(other);
    assert.ok(await checkCode(other, REPAIRED));
    await page.waitForSelector(".level-solved");
    assert.equal(await code(page), REPAIRED);
    await page.keyboard.press("h");
    await page.reload();
    await settled(page);
    assert.deepEqual([await code(page), await page.locator(".level-solved").count()], [REPAIRED, 1]);
});

test("with full storage the page says so, and the tab keeps the code and the mark", async (t) => {
    const page = await openLevel(t, 12);
    await fillStorage(page);
    assert.ok(await checkCode(page, REPAIRED));
    assert.match(await page.innerText("#notice"), /will not store your progress/);
    await page.reload();
    await settled(page);
    assert.deepEqual([await code(page), await page.locator(".level-solved").count()], [REPAIRED, 1]);
});

test("undo takes a restart back", async (t) => {
    const page = await openLevel(t, 1);
    await play(page, "step p1; step p1; step p2");
    const board = await page.innerText(".level-table");
    for (const name of ["restart", "undo"]) await page.dispatchEvent(key(name), "click");
    await settled(page);
    assert.equal(await page.innerText(".level-table"), board);
});

test("undo takes a move back, and progress survives a reload", async (t) => {
    const page = await openLevel(t, 1);
    await play(page, "step p1; step p1; step p2; step p2; collect p2");
    await page.keyboard.press("u");
    await settled(page);
    assert.ok(!await isWon(page));
    const board = await page.innerText(".level-table");
    await page.keyboard.press("h");
    await page.reload();
    await settled(page);
    assert.equal(await page.innerText(".level-table"), board);
    assert.equal(await page.locator(".level-hints > li").count(), 1);

    await page.evaluate(() => { location.hash = "#levels"; });
    await page.reload();
    await settled(page);
    assert.match(await page.innerText(".level-lesson h2"), /Level 2/);
});

test("damaged progress gives a fresh level", async (t) => {
    const page = await openLevel(t, 1);
    for (const kept of ['{"moves": ["step p9"], "hints": 99}', '{"moves": [{}], "hints": "x"}', "7", "{"]) {
        await page.evaluate((text) => localStorage.setItem("coverup.level.lost-write", text), kept);
        await page.reload();
        await settled(page);
        assert.equal(await news(page), "Your move.");
    }
});

test("the keyboard alone wins a level with two runs, and goes on to the next", async (t) => {
    const page = await openLevel(t, 7);
    const press = async (selector) => {
        for (let tabs = 0; await page.locator(`${selector}:focus`).count() === 0; tabs++) {
            assert.ok(tabs < 60, `Tab never reaches ${selector}`);
            // Past the end of the page, Firefox tabs into its own toolbar and not back to the start.
            const behind = await page.$eval(selector, (target) =>
                Boolean((document.activeElement ?? target).compareDocumentPosition(target) & Node.DOCUMENT_POSITION_PRECEDING));
            await page.keyboard.press(behind ? "Shift+Tab" : "Tab");
        }
        await page.keyboard.press("Enter");
        await settled(page);
    };
    await press(key("cover p1 r0"));
    await press(key("cover p2 r0"));
    await page.keyboard.press("b");
    await press(key("cover p1 r1"));
    await page.keyboard.press("=");
    await press(key("step p2"));
    assert.equal(await page.locator(".level-closing:focus").count(), 1);
    await press(".level-next");
    await page.waitForSelector(".level-lesson h2:focus");
    assert.match(await page.innerText(".level-lesson h2"), /Level 8/);
});

for (const [name, device] of Object.entries({ projector: PROJECTOR, phone: SMALL_PHONE }))
    test(`every level fits a ${name}`, async (t) => {
        const page = await openLevel(t, 1, device);
        for (let number = 1; number <= LEVELS.length; number++) {
            await goToLevel(page, number);
            const needed = `.level-board button, .level-news${name === "phone" ? "" : ", .level-goal"}`;
            const outside = await page.$$eval(needed, (elements, scrolls) => elements.filter((element) => {
                const { right, bottom } = element.getBoundingClientRect();
                return right > innerWidth || element.scrollWidth > element.clientWidth || (!scrolls && bottom > innerHeight);
            }).map((element) => element.textContent), name === "phone");
            assert.deepEqual(outside, [], `level ${number}`);
        }
    });
