// Runs the program in a scratch folder, and opens the pages it writes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

export const IN_FIREFOX = process.env.BROWSER_UNDER_TEST === "firefox";
export const PROJECTOR = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

const COVERUP = path.resolve(process.env.COVERUP ?? "build/coverup");
const OFFLINE_FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update"];
/** A released Firefox takes another server for its settings only with MOZ_REMOTE_SETTINGS_DEVTOOLS. */
const OFFLINE_PREFERENCES = { "services.settings.server": "data:,#remote-settings-dummy/v1" };

/** @type {(program: string, variable: string) => string} */
function findBrowser(program, variable) {
    const found = process.env[variable] ?? (process.env.PATH ?? "").split(path.delimiter)
        .map((folder) => path.join(folder, program))
        .find((file) => fs.existsSync(file));
    assert.ok(found, `no ${program} on the PATH: install it, or name a browser in ${variable}`);
    return found;
}

/** The channel drives a stock Firefox, over WebDriver BiDi. */
function launchBrowser() {
    return IN_FIREFOX
        ? firefox.launch({ channel: "moz-firefox", executablePath: findBrowser("firefox-esr", "FIREFOX"),
            firefoxUserPrefs: OFFLINE_PREFERENCES, env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" } })
        : chromium.launch({ executablePath: findBrowser("chromium", "CHROMIUM"), args: OFFLINE_FLAGS });
}

export class Workbench {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "coverup-browser-"));
    /** @type {Promise<Browser> | undefined} */
    #browser;

    /** It starts when it is first needed. */
    get browser() {
        return this.#browser ??= launchBrowser();
    }

    async close() {
        fs.rmSync(this.folder, { recursive: true });
        await (await this.#browser)?.close();
    }

    /**
     * Returns the report.
     * @param {string} command the arguments, between spaces
     */
    coverup(command, status = 0) {
        const result = spawnSync(COVERUP, [...command.split(" "), "--json"],
            { cwd: this.folder, encoding: "utf8", maxBuffer: 1 << 28 });
        assert.equal(result.status, status, `${command}\n${result.error ?? result.stderr}`);
        return JSON.parse(result.stdout);
    }

    /**
     * Opens a page for the length of a visit, during which it may neither complain nor fetch.
     * @param {string} file
     * @param {(page: Page) => Promise<void>} visitor
     * @param {BrowserContextOptions} device
     */
    async visit(file, visitor, device = PROJECTOR) {
        const address = pathToFileURL(path.join(this.folder, file)).href;
        const page = await (await this.browser).newPage({ ...device, offline: true });
        /** @type {string[]} */
        const incidents = [];
        page.on("console", (message) => incidents.push(`console: ${message.text()}`));
        page.on("pageerror", (error) => incidents.push(`error: ${error.stack}`));
        page.on("request", (request) => {
            if (request.url().split("#")[0] !== address) incidents.push(`request: ${request.url()}`);
        });
        try {
            page.setDefaultTimeout(60000);
            await page.goto(address);
            await visitor(page);
        } finally {
            await page.close();
            assert.deepEqual(incidents, []);
        }
    }
}

/**
 * The ids of the chapters, in order.
 * @param {Page} page
 */
export function chapterIds(page) {
    return page.$$eval("nav a", (links) =>
        links.map((link) => (link.getAttribute("href") ?? "").replace(/^#|\/.*/g, "")));
}

/**
 * Follows a link to a position, and waits until it is drawn.
 * @type {(page: Page, link: string) => Promise<void>}
 */
export function follow(page, link) {
    return page.evaluate((hash) => new Promise((resolve) => {
        history.replaceState(null, "", "#");
        window.addEventListener("hashchange", () => resolve(), { once: true });
        location.hash = hash;
    }), link);
}

/**
 * The words of every chapter, at its first, second and last positions.
 * @param {Page} page
 */
export async function readThrough(page) {
    let words = "";
    for (const id of await chapterIds(page))
        for (const position of [0, 1, "end"]) {
            await follow(page, `#${id}/${position}`);
            words += await page.evaluate(() => `${document.body.innerText}\n`);
        }
    assert.doesNotMatch(words, /undefined|NaN|\bnull\b|\[object/);
    return words;
}
