// Opens the playground in a browser, with the native program at hand to compare it with.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { IN_FIREFOX, PHONE, PROJECTOR, Workbench } from "../browser/support.js";

export { PROJECTOR, PHONE };

/** The options of a long test that tries the program, or a level's goal, more than the browser. */
export const IN_ONE_BROWSER = { skip: IN_FIREFOX && "Chromium runs it" };

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const SMALL_PHONE = { ...PHONE, viewport: { width: 320, height: 568 } };

export const PAGE_FILE = path.resolve(process.env.PLAYGROUND ?? "build/web/index.html");
export const PAGE_ADDRESS = pathToFileURL(PAGE_FILE).href;
const COVERUP = path.resolve(process.env.COVERUP ?? "build/coverup");

let workbench;

function bench() {
    workbench ??= new Workbench();
    return workbench;
}

/** A test file passes this to `after`. */
export async function closeBrowser() {
    await workbench?.close();
}

/** Runs the native program in a scratch folder that holds these files. */
export function native(words, files = {}) {
    for (const [name, content] of Object.entries(files))
        fs.writeFileSync(path.join(bench().folder, name), content);
    return spawnSync(COVERUP, words, { cwd: bench().folder, encoding: "utf8", maxBuffer: 1 << 28 });
}

/**
 * A page in a browser profile of its own, until the test ends. It may neither complain on the
 * console nor ask for anything but itself.
 */
export async function openPage(test, hash = "", { address = PAGE_ADDRESS, ...device } = PROJECTOR) {
    const context = await (await bench().browser)
        .newContext({ ...PROJECTOR, ...device, offline: address.startsWith("file:") });
    const incidents = [];
    context.setDefaultTimeout(Number(process.env.PATIENCE_SECONDS ?? 60) * 1000);
    context.on("console", (message) => incidents.push(`console: ${message.text()}`));
    context.on("weberror", (error) => incidents.push(`error: ${error.error().stack}`));
    context.on("dialog", (dialog) => incidents.push(`dialog: ${dialog.message()}`));
    context.on("request", (request) => {
        const wanted = request.url().split("#")[0];
        if (wanted !== address && !wanted.startsWith("blob:")) incidents.push(`request: ${wanted}`);
    });
    test.after(async () => {
        await context.close();
        assert.deepEqual(incidents, []);
    });
    const page = await context.newPage();
    await page.goto(address + hash);
    if (!hash.startsWith("#levels")) await ready(page);
    return page;
}

export function ready(page) {
    return page.waitForSelector("#playground:not([inert])");
}

/** Replaces the source, as pasting does. */
export async function type(page, source, within = "#source") {
    await page.focus(`${within} .cm-content`);
    await page.keyboard.press("ControlOrMeta+a");
    await page.$eval(`${within} .cm-content`, (content, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        // Firefox does not let a script put data into a ClipboardEvent.
        content.dispatchEvent(Object.assign(new Event("paste", { bubbles: true }), { clipboardData }));
    }, source);
}

/** Presses a button that starts a run, and returns the headline of its result. */
export async function press(page, id) {
    await page.click(`#${id}`);
    return finished(page);
}

export async function finished(page) {
    await page.waitForSelector("#running", { state: "hidden" });
    return page.innerText("#headline");
}

/** Firefox gives no id to the download of a Blob, so Playwright misses it. This takes it from the link. */
async function offeredFile(page, start) {
    const offer = await page.evaluateHandle(() => ({ file: new Promise((resolve) => {
        const { createObjectURL } = URL, blobs = new Map();
        URL.createObjectURL = (blob) => {
            const address = createObjectURL(blob);
            blobs.set(address, blob);
            return address;
        };
        HTMLAnchorElement.prototype.click = function () {
            URL.createObjectURL = createObjectURL;
            resolve([this.download, blobs.get(this.href)]);
        };
    }) }));
    await start();
    const [name, content] = await offer.evaluate(async ({ file }) => {
        const [title, blob] = await file;
        return [title, Array.from(new Uint8Array(await blob.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("")];
    });
    return { name, bytes: Buffer.from(content, "latin1") };
}

async function savedFile(page, start) {
    const [download] = await Promise.all([page.waitForEvent("download"), start()]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
}

/** The download that a click on the selector starts, or else the given action. */
export async function downloaded(page, selector, start = () => page.click(selector)) {
    const file = await (IN_FIREFOX ? offeredFile : savedFile)(page, start);
    return { ...file, text: file.bytes.toString() };
}

export async function sourceOf(page) {
    return (await downloaded(page, "#save")).text;
}

export function openFile(page, name, content) {
    return page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

export function showTab(page, name) {
    return page.getByRole("tab", { name }).click();
}

/** The query of a link, as docs/playground.md describes it. */
export function query(name, source, settings = {}) {
    return new URLSearchParams({ name, ...settings, source: deflateSync(source).toString("base64url") });
}

/** Follows a link in the page that is open, and waits until it has been read. */
export async function follow(page, link) {
    await page.$eval("#chooser", (chooser) => chooser.replaceChildren());
    await page.evaluate((hash) => {
        history.replaceState(null, "", "#");
        location.hash = hash;
    }, `#playground?${link}`);
    await page.waitForSelector("#chooser option", { state: "attached" });
}

export async function reload(page, address = page.url()) {
    await page.goto("about:blank");
    await page.goto(address);
    await ready(page);
}

export function draftsOf(page) {
    return page.locator("optgroup[label='Your drafts'] option").allTextContents();
}

/** Leaves no room in the browser's lasting storage. */
export function fillStorage(page) {
    return page.evaluate(() => {
        for (let size = 1 << 22, count = 0; size >= 1;) {
            try {
                localStorage.setItem(`filler${count++}`, "x".repeat(size));
            } catch {
                size >>= 1;
            }
        }
    });
}

/** Opens a report, and returns the headline. */
export async function openReport(page, text, name = "stored.json") {
    await page.$eval("#headline", (headline) => headline.replaceChildren());
    await openFile(page, name, text);
    await page.waitForSelector("#headline > div");
    return finished(page);
}

export function pictureShown(page) {
    return page.waitForFunction(() =>
        document.querySelector("[role=tabpanel]:not([hidden]) img")?.naturalWidth > 0);
}

export function levelSettled(page) {
    return page.waitForSelector("#levels:not(:has([aria-busy=true])) .level-board");
}

export async function goToLevel(page, number) {
    await page.evaluate((hash) => { location.hash = hash; }, `#levels/${number}`);
    await page.waitForSelector(`.level-lesson h2:has-text("Level ${number} ")`);
    await levelSettled(page);
}
