// What a level is made of, and what passes between the page and judge/play.c.

/** @import { Data, Edge, Frame, Option, Run } from "../../viz/page/types.js" */

/**
 * The words of a level. Its paragraphs have the markup of viz/page/view/paragraph.js.
 * @typedef {object} Lesson
 * @property {string} id under which progress is kept
 * @property {string} title
 * @property {string[]} intro
 * @property {string} goal one sentence
 * @property {string[]} hints each gives more away than the last
 * @property {string[]} closing
 * @property {{prompt: string, options: Option[], reason: string, required?: boolean}} [question] a required
 *     one is part of the goal, where the right moves can be made without their reason
 * @property {{label: string, href: string}} [further] where to go from the closing word
 */

/**
 * Moves are written as in `coverup play`: "cover p1 r0". After "A: " or "B: " one is made in that
 * column only. "begin p1 write_max(2)" invokes an operation, and "run p3 read()" runs a whole one.
 * @typedef {object} Puzzle
 * @property {string} [example] the candidate, by its name in the catalogue
 * @property {string} [source] or as text
 * @property {number} processes
 * @property {number} registers
 * @property {number[][]} [columns] A and B, each as the runs that it stands for: one for each
 *     corner. Without it there is a single run
 * @property {Move[]} [setup]
 * @property {Verb[]} verbs the moves that are offered
 * @property {Partial<Record<Verb, string[]>>} [only] the processes that have a verb, if not all do
 * @property {string[]} [begins] the calls that "begin" offers
 * @property {string[]} [runs] and those of "run"
 * @property {string} [progress] the condition that a loop must break, if not the problem's default
 * @property {boolean} [outlook] whether to show what each process would return if it ran alone
 * @property {Condition[]} conditions the goal is met when all are
 * @property {string[]} solution one of them, for the last hint
 * @property {string} [refused] is added when a process declines a move
 * @property {Drawing[]} [trees]
 * @property {Drawing[]} [treesWon] unless the judge finds a tree
 */

/** @typedef {Lesson & Puzzle} BoardLevel */
/** @typedef {Lesson & {draft: string}} RepairLevel */
/** @typedef {BoardLevel | RepairLevel} Level */

/** @typedef {{title: string, edges: Edge[]}} Drawing */
/** @typedef {"step" | "solo" | "cover" | "collect" | "block" | "begin" | "run"} Verb */
/** @typedef {{verb: string, process?: string, target?: string, runs: number[]}} Move */

/**
 * judge/goal.c says what each kind means.
 * @typedef {{label: string} & (
 *     {kind: "finding", verdict?: string, runner?: string} |
 *     {kind: "covers", run: number, processes: string[], register: string} |
 *     {kind: "alike", processes: string[]} |
 *     {kind: "split", runs: number[]} |
 *     {kind: "confusion", edges: number} |
 *     {kind: "alone", process: string, erased?: boolean} |
 *     {kind: "fork", runs: number[], from: string, register?: string} |
 *     {kind: "arrival", runs: number[], from: string, register: string, beside: string} |
 *     {kind: "escaped", process: string, follower: string})} Condition
 */

/**
 * What the judge is asked. Its runs all begin in the initial configuration.
 * @typedef {Pick<Puzzle, "processes" | "registers" | "progress" | "outlook" | "conditions">
 *     & {path: string, runs: number, setup: Move[], moves: Move[]}} Request
 */

/**
 * The judge's reply. Of Data it has the values, the locals, and the candidate's source and sizes.
 * @typedef {Data & Judgement} Position
 */

/**
 * @typedef {object} Judgement
 * @property {{steps: Run, frame: Frame, finding?: Finding, outlook?: (number | null)[]}[]} runs
 * @property {number[]} given for each run, how many of its steps are the level's setup
 * @property {boolean[]} met for each condition
 * @property {Edge[]} edges of the confusion that a condition found
 */

/** @typedef {{verdict: string, sentence: string, loopStart: number, end: number}} Finding */

/** @typedef {{tone: "plain" | "refused" | "won", lines: string[]}} News what the last move did */

export {};
