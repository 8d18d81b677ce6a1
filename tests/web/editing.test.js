// The editor, drafts, links and files.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { WARNED, writing } from "./candidates.js";
import { PAGE_ADDRESS, closeBrowser, downloaded, draftsOf, fillStorage, finished, follow, native, openFile, openPage,
    press, query, ready, reload, sourceOf, type } from "./support.js";

after(closeBrowser);

const MINE = writing("update(0, {v})  # naïve ✓ 𝄞");
const chosen = (page) => page.$eval("#chooser", (chooser) => chooser.selectedOptions[0].text);

test("errors and warnings are marked at their places as one types", async (t) => {
    const page = await openPage(t);
    await type(page, writing("x = ['𝄞𝄞', missing]"));
    assert.equal(await page.innerText(".cm-lintRange-error"), "missing");
    await page.click(".problems button");
    await page.keyboard.type("1 or ");
    assert.match(await sourceOf(page), /'𝄞𝄞', 1 or missing/);
    assert.match(await press(page, "attack"), /^error: Line 3: .*missing/);

    await type(page, WARNED);
    await page.waitForSelector(".cm-lintRange-warning");
    assert.match(await page.innerText(".problems"), /^warning, line 4/);
    await type(page, MINE);
    await page.waitForSelector(".problems li", { state: "detached" });
});

test("a parameter has a field for as long as the source declares it", async (t) => {
    const page = await openPage(t);
    await type(page, `k = param(3)\n${MINE}`);
    await page.fill("[name='D.k']", "5");
    await press(page, "attack");
    assert.deepEqual(JSON.parse((await downloaded(page, "#download")).text).algorithm.params, { k: 5 });
    await type(page, MINE);
    assert.match(await press(page, "attack"), /^lost-write: /);
    assert.equal(await page.locator("[name='D.k']").count(), 0);
});

test("the program judges the settings", async (t) => {
    const page = await openPage(t);
    await page.fill("[name=n]", "many");
    assert.match(await press(page, "attack"), /^error: “Processes n” .*whole number, not 'many'/);
    await page.fill("[name=n]", "2");
    await page.selectOption("#conditions", "other");
    await page.fill("#condition", "1,2");
    assert.match(await press(page, "check"), /^holds: .*lock-free/);
});

test("a draft and its settings survive a reload, a link, a file and the catalogue", async (t) => {
    const page = await openPage(t);
    await type(page, MINE);
    await page.fill("[name=n]", "5");
    const intact = async () => assert.deepEqual(
        [await chosen(page), await sourceOf(page), await page.inputValue("[name=n]")],
        ["my-lock-free", MINE, "5"]);
    await reload(page);
    await intact();

    await reload(page, `${PAGE_ADDRESS}#playground?${query("my-lock-free", WARNED, { n: 2 })}`);
    assert.equal(await sourceOf(page), WARNED);
    await reload(page, PAGE_ADDRESS);
    await intact();

    await follow(page, query("my-lock-free", WARNED));
    await type(page, "# edited");
    await reload(page);
    assert.equal(await sourceOf(page), "# edited");
    await openFile(page, "my-lock-free.alg", "# a file");
    await page.getByText("# a file").waitFor();
    await page.selectOption("#chooser", { label: "lock-free" });
    assert.equal(await sourceOf(page), native(["show", "lock-free"]).stdout);
    assert.deepEqual(await draftsOf(page), ["my-lock-free", "my-lock-free-2", "my-lock-free-3"]);
    await page.selectOption("#chooser", { label: "my-lock-free" });
    await intact();
});

test("a draft can be renamed, deleted and brought back", async (t) => {
    const page = await openPage(t);
    await page.click("#new");
    await page.fill("#name", "--second/try");
    assert.match(await press(page, "attack"), /^lost-write: /);
    assert.equal((await downloaded(page, "#save")).name, "second-try.alg");
    await page.click("#delete");
    assert.deepEqual(await draftsOf(page), []);
    await page.getByRole("button", { name: "Undo" }).click();
    assert.deepEqual(await draftsOf(page), ["second-try"]);
});

test("two tabs on one draft keep each other's edits", async (t) => {
    const page = await openPage(t);
    await type(page, "# first");
    const other = await page.context().newPage();
    await reload(other, PAGE_ADDRESS);
    await type(other, "# second");
    await page.getByText("# second").waitFor();
    assert.deepEqual(await draftsOf(page), ["my-lock-free"]);
});

test("without storage the page says so, and still works", async (t) => {
    const page = await openPage(t);
    await page.addInitScript(() => Object.defineProperty(window, "localStorage",
        { get() { throw new Error("refused"); } }));
    await reload(page);
    await type(page, MINE);
    assert.match(await page.innerText("#notice"), /will not store the draft/);
    assert.match(await press(page, "attack"), /^lost-write: /);
});

test("a link carries the source and the settings to another browser", async (t) => {
    const page = await openPage(t);
    await type(page, `k = param(1)\n${MINE}`);
    await page.fill("[name='D.k']", "2");
    await page.selectOption("#conditions", "wait-free");
    await page.click("#show-more");
    await page.fill("[name=ops]", "1");
    await page.check("[name=atomic]");
    await page.click("#share");
    const other = await openPage(t, new URL(await page.inputValue("#notice input")).hash);
    assert.equal(await other.innerText("#more-count"), "2 set");
    assert.equal(await sourceOf(other), `k = param(1)\n${MINE}`);
    await press(other, "check");
    assert.equal(await other.innerText(".command"),
        "$ coverup check my-lock-free.alg -D k=2 --progress wait-free --ops 1 --atomic");
});

test("a file opens in any encoding that the program reads", async (t) => {
    const page = await openPage(t);
    await openFile(page, "windows.alg", Buffer.from(`\ufeff${MINE.replaceAll("\n", "\r\n")}`, "utf16le"));
    await page.getByText("naïve").waitFor();
    assert.deepEqual([await chosen(page), await sourceOf(page)], ["windows", MINE]);
});

test("every deletion can be undone, also after a reload", async (t) => {
    const page = await openPage(t);
    for (const text of ["# one", "# two", "# three"]) {
        await page.click("#new");
        await type(page, text);
    }
    await page.dblclick("#delete");
    await page.click("#delete");
    assert.deepEqual(await draftsOf(page), []);
    for (const text of ["# one", "# two"]) {
        await page.getByRole("button", { name: "Undo" }).click();
        assert.equal(await sourceOf(page), text);
    }
    await reload(page);
    await page.selectOption("#chooser", { label: "mine-3" });
    assert.equal(await sourceOf(page), "# three");
    assert.deepEqual(await draftsOf(page), ["mine", "mine-2", "mine-3"]);
});

test("no two drafts share a name", async (t) => {
    const page = await openPage(t);
    const long = "x".repeat(60);
    for (const name of ["same", "same", long, long]) {
        await page.click("#new");
        await page.fill("#name", name);
    }
    await reload(page);
    assert.deepEqual(await draftsOf(page), ["same", "same-2", long, `${long.slice(2)}-2`]);
});

test("a draft that full storage refuses outlasts a reload, and is stored once there is room", async (t) => {
    const page = await openPage(t);
    await fillStorage(page);
    await type(page, MINE);
    assert.match(await page.innerText("#notice"), /will not store the draft/);
    await reload(page);
    assert.equal(await sourceOf(page), MINE);
    await page.evaluate(() => localStorage.clear());
    await page.selectOption("#chooser", { label: "hasty" });
    const other = await page.context().newPage();
    await reload(other, PAGE_ADDRESS);
    assert.deepEqual(await draftsOf(other), ["my-lock-free"]);
});

test("a change to the settings of a link outlasts a reload", async (t) => {
    const page = await openPage(t);
    for (const link of ["example=k-lock-free&n=4&D.k=2", query("linked", MINE, { n: 4, seed: 3 })]) {
        await follow(page, link);
        const source = await sourceOf(page);
        await page.fill("[name=n]", "5");
        await page.getByRole("link", { name: "Levels" }).first().click();
        await page.getByRole("link", { name: "Playground" }).first().click();
        await page.waitForURL(/n=5/);
        await page.reload();
        await ready(page);
        assert.deepEqual([await page.inputValue("[name=n]"), await sourceOf(page)], ["5", source]);
    }
    assert.equal(await page.inputValue("[name=seed]"), "3");
});

test("the settings of a link that have no field are named", async (t) => {
    const page = await openPage(t, "#playground?example=k-lock-free&n=3&D.k=2&proceses=4&D.j=1&values=3");
    await page.waitForSelector("#notice p");
    assert.match(await page.innerText("#notice"), /sets “proceses”, “D.j” and “values”, which/);
});

test("Enter in a setting runs the command that uses it, and the other says that it does not", async (t) => {
    const page = await openPage(t, "#playground?example=lock-free&n=2");
    await page.click("#show-more");
    for (const [name, command] of [["ops", "check"], ["n", "check"], ["seed", "attack"], ["n", "attack"]]) {
        await page.fill(`[name=${name}]`, "2");
        await page.keyboard.press("Enter");
        await finished(page);
        await page.getByRole("tab", { name: "Summary" }).click();
        assert.match(await page.innerText(".command"), new RegExp(`^\\$ coverup ${command} `));
    }
    assert.match(await page.innerText("#headline"), /Attack makes no use of “Operations each”/);
});

test("files may be dropped anywhere, in any view", async (t) => {
    const page = await openPage(t, "#levels/1");
    for (const [target, names] of [["#top h1", ["a", "b"]], ["#source .cm-content", ["c"]]]) {
        await page.$eval(target, (element, dropped) => {
            const dataTransfer = new DataTransfer();
            for (const name of dropped) dataTransfer.items.add(new File([`# file ${name}`], `${name}.alg`));
            element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        }, names);
        await page.getByText(`# file ${names.at(-1)}`).waitFor();
    }
    assert.deepEqual(await draftsOf(page), ["a", "b", "c"]);
    assert.equal(await sourceOf(page), "# file c");
});
