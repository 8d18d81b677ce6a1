// The forms that a question takes, and the questions that more than one chapter asks.
import { operationNames, registerName } from "../words.js";

/** @import { Data, Option, Question, Row } from "../types.js" */

/**
 * The position just before the first row that passes the test, or the last position.
 * @type {(rows: Row[], test: (row: Row) => boolean) => number}
 */
export function positionBefore(rows, test) {
    const found = rows.findIndex(test);
    return found < 0 ? rows.length : found;
}

/** @type {(rows: Row[], process: number) => number} */
export function beforeStepOf(rows, process) {
    return positionBefore(rows, ({ items }) => items.some((item) => item?.step?.[0] === process));
}

/**
 * Where the two runs of a fork part.
 * @param {Row[]} rows
 */
export function beforeFork(rows) {
    return positionBefore(rows, ({ items }) => items.includes(null));
}

/**
 * One option for each register.
 * @param {Data} data
 * @param {(register: number) => string | undefined} objection why it is wrong, if it is
 * @returns {Option[]}
 */
export function registerOptions(data, objection) {
    return Array.from({ length: data.candidate.registers },
        (_, register) => ({ label: registerName(register), objection: objection(register) }));
}

/**
 * Options in words. They are rotated, so that the right one has no fixed place.
 * @param {number} turn
 * @param {string} right
 * @param {...[label: string, objection: string]} wrong
 * @returns {Option[]}
 */
export function wordOptions(turn, right, ...wrong) {
    const options = [{ label: right }, ...wrong.map(([label, objection]) => ({ label, objection }))];
    return options.map((_, i) => options[(i + turn) % options.length]);
}

/**
 * Two processes cover one register, and one of them runs on: in Lemma 9, and in a quiet δ.
 * @type {(data: Data, at: number, names: Record<"runner" | "waiter" | "shared" | "next", string>) => Question}
 */
export function askWhyLeave(data, at, { runner, waiter, shared, next }) {
    const { write } = operationNames(data);
    return {
        topic: "why-leave",
        at,
        prompt: `Both cover ${shared}. In run B, ${waiter} stays stopped and ${runner} goes on alone.
            What does any correct algorithm make ${runner} do?`,
        options: wordOptions(at, `Come to cover a register other than ${shared}`,
            [`Begin a new ${write}, and end it on ${shared} alone`, `Then ${waiter} would wake and overwrite ${shared}.
                ${runner}’s ${write} would have ended and left no trace: it would be lost.`],
            [`Wait until ${waiter} has written`, `The adversary need never wake ${waiter}, so
                ${runner} would starve while running alone.`]),
        reason: [`${runner} comes to cover ${next}. If it stayed on ${shared}, it would either end a new
            ${write} that ${waiter} then erases, or end none and starve.`],
    };
}
