// What is kept between visits. Whatever is found there is checked before it is used.
import { notify } from "../page/notice.js";
import { isOnlyInTab, keep, recall } from "../page/storage.js";

/** @import { Level } from "./types.js" */

/**
 * @typedef {object} Progress
 * @property {boolean} solved
 * @property {boolean} answered the level's question
 * @property {number} hints how many have been asked for
 * @property {string[]} moves
 * @property {string} [draft]
 * @property {string[]} earlier the drafts that Restart has set aside, the latest last
 */

/** @param {Level} level */
const keyOf = ({ id }) => `level.${id}`;

/** @param {unknown} value */
const asStrings = (value) => (Array.isArray(value) ? value.map(String) : []);

/**
 * It is read each time, since another tab may have changed it.
 * @type {(level: Level) => Progress}
 */
export function progressOf(level) {
    const { solved, answered, hints, moves, draft, earlier } = Object(recall(keyOf(level)));
    return {
        solved: solved === true,
        answered: answered === true || solved === true,
        hints: Number.isInteger(hints) && hints > 0 ? hints : 0,
        moves: asStrings(moves),
        draft: typeof draft === "string" ? draft : undefined,
        earlier: asStrings(earlier),
    };
}

/** @type {(level: Level, change: Partial<Progress>) => void} */
export function keepProgress(level, change) {
    const told = isOnlyInTab(keyOf(level)) && !change.solved;
    if (keep(keyOf(level), { ...progressOf(level), ...change }) || told) return;
    notify("This browser will not store your progress: its storage is full or turned off. "
        + "It stays in this tab. Deleting a draft in the playground may make room.");
}
