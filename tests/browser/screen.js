// Reads what a page shows, from its elements and never from its data.

/** @import { Page } from "playwright-core" */

/**
 * @typedef {object} ShownProcess
 * @property {string} operation
 * @property {string} action
 * @property {string} content
 * @property {Record<string, string>} variables
 */

/**
 * @typedef {object} Screen
 * @property {{memory: string[], processes: ShownProcess[]}[]} runs
 * @property {string[]} different the registers and processes that are marked so
 * @property {[string, string][]} lines a process, and the source line that it stands beside
 * @property {{title: string, covered: string[], edges: string[]}[]} graphs
 * @property {string} caption
 */

/** @returns {Screen} */
function readInBrowser() {
    /** @type {(root: ParentNode, selector: string) => Element[]} */
    const all = (root, selector) => [...root.querySelectorAll(selector)];
    /** @type {(root: ParentNode, selector: string) => string} */
    const text = (root, selector) => root.querySelector(selector)?.textContent ?? "";
    /** @param {Element} box */
    const process = (box) => ({
        operation: text(box, ".operation"),
        action: text(box, ".action"),
        content: text(box, ".content code"),
        variables: Object.fromEntries(all(box, ".variable").map((v) => [text(v, "var"), text(v, "code")])),
    });
    return {
        runs: all(document, ".memory").map((memory, run) => ({
            memory: all(memory, "code").map((code) => code.textContent),
            processes: all(document, `.process[data-run="${run}"]`).map(process),
        })),
        different: [...new Set(all(document, ".differs").map((box) => text(box, "b")))],
        lines: all(document, ".here > *").map((name) =>
            [name.textContent, text(name.closest(".line") ?? name, "code")]),
        graphs: all(document, "#graphs figure").map((figure) => ({
            title: text(figure, "figcaption"),
            covered: all(figure, ".node.covered").map((node) => node.textContent),
            edges: all(figure, ".edge[role]").map((edge) => edge.getAttribute("aria-label") ?? ""),
        })),
        caption: text(document, "#caption"),
    };
}

/** @param {Page} page */
export function readScreen(page) {
    return page.evaluate(readInBrowser);
}

/**
 * The listed schedule: in each row the step of each run, or "" where it takes none.
 * @param {Page} page
 */
export function readSchedule(page) {
    return page.$$eval("#steps .row", (rows) => rows.map((row) =>
        [...row.querySelectorAll(":scope > :not(.number)")].map((cell) => cell.textContent)));
}

/**
 * The screen at each position of the chapter, from the present one to the last.
 * @param {Page} page
 * @returns {Promise<Screen[]>}
 */
export function readChapter(page) {
    return page.evaluate(`(() => {
        const read = ${readInBrowser};
        const [screens, slider] = [[read()], document.getElementById("slider")];
        for (let left = slider.max - slider.value; left > 0; left--) {
            document.getElementById("forward").click();
            screens.push(read());
        }
        return screens;
    })()`);
}
