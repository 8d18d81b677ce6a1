// What the page keeps between visits. A browser may refuse, and anything may be found there.
//
// What lasting storage refuses goes to the tab's own storage, which outlasts a reload and has a
// quota of its own, or else stays in memory. It is tried again with every later change.

const PREFIX = "coverup.";

/** @typedef {"localStorage" | "sessionStorage"} Area */

/** @type {Map<string, string>} The texts, by key, that are only for this tab. */
const inTab = new Map(keysIn("sessionStorage").map((key) => [key, read("sessionStorage", key) ?? "null"]));

/** @type {(area: Area, key: string) => string | null} */
function read(area, key) {
    try {
        return window[area].getItem(PREFIX + key);
    } catch {
        return null;
    }
}

/** @type {(area: Area, key: string, text: string | null) => boolean} */
function write(area, key, text) {
    try {
        if (text === null) window[area].removeItem(PREFIX + key);
        else window[area].setItem(PREFIX + key, text);
        return true;
    } catch {
        return false;
    }
}

/** @param {Area} area */
function keysIn(area) {
    try {
        return Object.keys(window[area]).filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    } catch {
        return [];
    }
}

/** @param {string} key */
function dropFromTab(key) {
    inTab.delete(key);
    write("sessionStorage", key, null);
}

/** @type {(key: string) => unknown} */
export function recall(key) {
    try {
        return JSON.parse(inTab.get(key) ?? read("localStorage", key) ?? "null");
    } catch {
        return null;
    }
}

/** Keys with this start are never moved to lasting storage. */
export const FOR_THIS_TAB = "tab.";

/**
 * Returns whether it will outlast the tab.
 * @type {(key: string, value: unknown) => boolean}
 */
export function keep(key, value) {
    const text = JSON.stringify(value);
    inTab.set(key, text);
    for (const [waiting, waitingText] of inTab)
        if (!waiting.startsWith(FOR_THIS_TAB) && write("localStorage", waiting, waitingText)) dropFromTab(waiting);
    if (inTab.has(key)) write("sessionStorage", key, text);
    return !inTab.has(key);
}

/** @param {string} key */
export function forget(key) {
    dropFromTab(key);
    write("localStorage", key, null);
}

/** @param {string} key */
export function isOnlyInTab(key) {
    return inTab.has(key);
}

/** @param {string} start */
export function keysStartingWith(start) {
    return [...new Set([...keysIn("localStorage"), ...inTab.keys()])].filter((key) => key.startsWith(start)).sort();
}
