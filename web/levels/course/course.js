// All levels, by the proof that they teach. A level's number is in its address, so new ones go last.
import { CONFUSION_LEVELS } from "./confusion.js";
import { CONSENSUS_LEVELS } from "./consensus.js";
import { COUNTER_LEVELS } from "./counters.js";
import { COVERING_LEVELS } from "./covering.js";
import { ENOUGH_LEVELS } from "./enough.js";
import { LOCK_LEVELS } from "./locks.js";

/** @import { Level } from "../types.js" */

/** @type {{title: string, levels: Level[]}[]} */
export const PARTS = [
    { title: "Memory", levels: [...COVERING_LEVELS, ...CONFUSION_LEVELS, ...ENOUGH_LEVELS] },
    { title: "Locks", levels: LOCK_LEVELS },
    { title: "Consensus", levels: CONSENSUS_LEVELS },
    { title: "Counters", levels: COUNTER_LEVELS },
];

export const LEVELS = PARTS.flatMap(({ levels }) => levels);
