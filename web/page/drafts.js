// The user's own candidates. Each has a key to itself, so that two tabs do not undo each other.
import { MAX_NAME_CHARACTERS } from "./limits.js";
import { notify } from "./notice.js";
import { FOR_THIS_TAB, forget, isOnlyInTab, keep, keysStartingWith, recall } from "./storage.js";

/** @import { Candidate, Settings } from "./types.js" */

const KEY_START = "draft.";
const DELETED = `${FOR_THIS_TAB}deleted`;

/**
 * A name that can be a file's, and that the program cannot take for an option.
 * @param {string} name
 */
export function fileSafeName(name) {
    const safe = name.replace(/[^\p{L}\p{N}\p{M} _.,+()'-]+/gu, "-").replace(/^[-. ]+/, "");
    return [...safe].slice(0, MAX_NAME_CHARACTERS).join("").trimEnd() || "candidate";
}

/** @type {(value: unknown) => Settings} */
export function asSettings(value) {
    return Object.fromEntries(
        Object.entries(Object(value)).filter(([, setting]) => typeof setting === "string"));
}

/** @type {(value: unknown) => Candidate | undefined} */
function asCandidate(value) {
    const { name, source, settings } = Object(value);
    if (typeof name !== "string" || typeof source !== "string") return undefined;
    return { name: fileSafeName(name), source, settings: asSettings(settings) };
}

/** @type {(wanted: string, taken: Set<string>) => string} */
function nameApart(wanted, taken) {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) {
        const suffix = `-${copy}`;
        name = [...wanted].slice(0, MAX_NAME_CHARACTERS - suffix.length).join("") + suffix;
    }
    return name;
}

export class Drafts {
    /** @param {string} key */
    owns(key) {
        return key.startsWith(KEY_START);
    }

    /** @type {(key: string) => Candidate | undefined} */
    get(key) {
        return asCandidate(this.all().find((draft) => draft.key === key));
    }

    /** Oldest first. Storage may hold a name twice, and then the later draft gets a number. */
    all() {
        const drafts = keysStartingWith(KEY_START).flatMap((key) => {
            const draft = asCandidate(recall(key));
            return draft ? [{ key, ...draft }] : [];
        });
        const taken = new Set(drafts.map(({ name }) => name)), seen = new Set();
        for (const draft of drafts) {
            if (seen.has(draft.name)) taken.add(draft.name = nameApart(draft.name, taken));
            seen.add(draft.name);
        }
        return drafts;
    }

    newKey() {
        return `${KEY_START}${Date.now()}.${Math.random().toString(36).slice(2)}`;
    }

    /**
     * A name like the one that is wanted, which no other draft has.
     * @type {(wanted: string, key?: string) => string}
     */
    unusedName(wanted, key) {
        const others = this.all().filter((draft) => draft.key !== key);
        return nameApart(fileSafeName(wanted), new Set(others.map(({ name }) => name)));
    }

    /** @type {(key: string, draft: Candidate) => void} */
    put(key, draft) {
        const told = isOnlyInTab(key);
        if (!keep(key, draft) && !told)
            notify("This browser will not store the draft. Save it as a file before you leave.");
    }

    /** Those that this tab has deleted, the latest last. */
    deleted() {
        return [recall(DELETED)].flat().flatMap((value) => asCandidate(value) ?? []);
    }

    /** @type {(key: string, draft: Candidate) => void} */
    remove(key, draft) {
        forget(key);
        keep(DELETED, [...this.deleted(), draft]);
    }

    /**
     * Takes a draft out of the deleted ones, and returns it.
     * @param {number} index
     */
    undelete(index) {
        const deleted = this.deleted();
        const [draft] = deleted.splice(index, 1);
        keep(DELETED, deleted);
        return draft;
    }
}
