// Moves as the levels write them, as the judge reads them, and in words.
import { RUN_NAMES, processName, registerName } from "../../viz/page/words.js";

/** @import { Move, Puzzle, Request, Verb } from "./types.js" */

/** @param {Puzzle} level */
export function columnsOf({ columns }) {
    return columns ?? [[0]];
}

/** @param {string} text */
function splitMove(text) {
    const [, column, rest] = /^(?:([AB]): )?(.*)/s.exec(text) ?? [];
    const [verb, process, target] = rest.split(" ");
    return { column, verb, process, target };
}

/**
 * The same moves in each of these runs.
 * @type {(runs: number[], ...texts: string[]) => Move[]}
 */
export function movesIn(runs, ...texts) {
    if (runs.length === 0) return [];
    return texts.map(splitMove).map(({ verb, process, target }) => ({ verb, process, target, runs }));
}

/**
 * The moves that hide one update, on the way from one register to the next.
 * @type {(hidden: string, hider: string, from: number, to: number) => string[]}
 */
export function hide(hidden, hider, from, to) {
    return [`cover ${hider} r${from}`, `cover ${hidden} r${to}`, `step ${hider}`];
}

/** @type {(level: Puzzle, text: string) => Move} */
export function parseMove(level, text) {
    const columns = columnsOf(level);
    return movesIn(columns[RUN_NAMES.indexOf(splitMove(text).column)] ?? columns.flat(), text)[0];
}

/**
 * By the buttons that make it.
 * @type {(level: Puzzle, text: string) => string}
 */
export function describeMove(level, text) {
    const { column, verb, process, target } = splitMove(text);
    const pressed = {
        step: `${process}: Step`,
        solo: `${process}: Finish`,
        cover: `${process}: Cover ${target}`,
        collect: `${process}: Collect`,
        begin: `${process}: Begin ${target}`,
        run: `${process}: Run ${target}`,
    }[verb] ?? "Block write";
    return level.columns ? `${pressed}, in ${column ? `${column} only` : "both runs"}` : pressed;
}

/**
 * The buttons of one process, in their groups. A move without a target has the target "".
 * @type {(level: Puzzle, process: number) => {verb: Verb, targets: string[]}[]}
 */
export function offeredMoves({ verbs, registers, begins = [], runs = [], only = {} }, process) {
    /** @type {Partial<Record<Verb, string[]>>} */
    const targets = { cover: [...Array(registers).keys()].map(registerName), begin: begins, run: runs, block: [] };
    return verbs.filter((verb) => only[verb]?.includes(processName(process)) ?? true)
        .map((verb) => ({ verb, targets: targets[verb] ?? [""] })).filter((group) => group.targets.length > 0);
}

/** @type {(level: Puzzle, moves: string[]) => {request: Request, files: Record<string, string>}} */
export function requestFor(level, moves) {
    const { example, source = "", processes, registers, progress, outlook, setup = [], conditions } = level;
    const path = example ?? "this algorithm.alg";
    return {
        request: { path, processes, registers, progress, outlook, setup, conditions,
            runs: columnsOf(level).flat().length, moves: moves.map((move) => parseMove(level, move)) },
        files: example ? {} : { [path]: source },
    };
}
