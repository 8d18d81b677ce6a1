// Names, numbers and steps in words.
import { Kind, endsOperation, fails, isHidden } from "./runs.js";

/** @import { Data, Operation, Step } from "./types.js" */

export const RUN_NAMES = ["A", "B"];

/** @param {number} process */
export function processName(process) {
    return `p${process + 1}`;
}

/** @type {string[]} */
let declaredNames = [];

/** @param {string[]} names as the candidate declares them */
export function nameRegisters(names) {
    declaredNames = names.map(unmarked);
}

/**
 * In the prose a star marks a term and angles mark code, so a user's text gets signs that only look the same.
 * @param {string} text
 */
export function unmarked(text) {
    return text.replaceAll("*", "∗").replaceAll("‹", "⟨");
}

/** @param {number} register */
export function registerName(register) {
    return declaredNames[register] ?? `r${register}`;
}

/**
 * A process keeps its small p.
 * @param {string} sentence
 */
export function capitalized(sentence) {
    return sentence.replace(/^[a-z](?!\d)/, (letter) => letter.toUpperCase());
}

/** @type {(count: number, one: string, many?: string) => string} */
export function counted(count, one, many = `${one}s`) {
    return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

/**
 * "a, b and c", cut short if there are many.
 * @param {string[]} names
 */
export function listed(names) {
    if (names.length > 12) return `${names.slice(0, 6).join(", ")} and ${names.length - 6} more`;
    return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** @type {Operation[]} */
const OF_MEMORY = [
    { name: "Write", arity: 1, stamped: true, hasResult: false },
    { name: "Collect", arity: 0, stamped: false, hasResult: true },
];

/** @param {Data} data */
export function operationsOf({ candidate }) {
    return candidate.operations ?? OF_MEMORY;
}

/**
 * For the paper's proof, which is about two operations.
 * @param {Data} data
 */
export function operationNames(data) {
    const [write, collect] = operationsOf(data).map(({ name }) => name);
    return { write, collect };
}

/**
 * Whether values such as p2.v1 occur.
 * @param {Data} data
 */
export function hasStamps(data) {
    return operationsOf(data).some(({ stamped }) => stamped);
}

/**
 * Where an idle process is, if the problem has a name for that: only one operation may follow.
 * @type {(data: Data, local: number | undefined) => string | undefined}
 */
export function heldBy(data, local = -1) {
    const [, , pending, next] = data.locals[local] ?? [];
    return (pending === Kind.idle && next === 2 && data.candidate.problem?.held) || undefined;
}

/** @type {(data: Data, index: number) => string} */
export function valueText(data, index) {
    const value = data.values[index];
    if (typeof value === "string") return value;
    return `[${value.map((item) => valueText(data, item)).join(", ")}]`;
}

/**
 * As in a report's schedule, without the process.
 * @type {(data: Data, kind: number, operand: number) => string}
 */
export function actionText(data, kind, operand) {
    if (kind >= Kind.write)
        return data.calls?.[`${kind} ${operand}`] ?? operationsOf(data)[kind - Kind.write].name.toLowerCase();
    switch (kind) {
        case Kind.read: return `read ${registerName(operand)}`;
        case Kind.update: return `update ${registerName(operand)}`;
        case Kind.snapshot: return "snapshot";
        default: return `choose ${operand}`;
    }
}

/** @type {(data: Data, step: Step) => string} */
function deed(data, [, kind, operand, , , stored]) {
    if (kind >= Kind.write)
        return data.candidate.problem?.promise
            ? `calls ${actionText(data, kind, operand)}`
            : `begins a ${operationsOf(data)[kind - Kind.write].name}`;
    switch (kind) {
        case Kind.read: return `reads ${registerName(operand)}`;
        case Kind.snapshot: return "takes a snapshot";
        case Kind.choose: return `takes option ${operand}`;
        default: {
            const content = stored === undefined ? "" : ` ${valueText(data, stored)}`;
            return `writes${content.length > 40 ? "" : content} to ${registerName(operand)}`;
        }
    }
}

/**
 * A step does not say which operation it ends, unless only one has a result.
 * @param {Data} data
 */
function resultName(data) {
    const [first, ...others] = operationsOf(data).filter(({ hasResult }) => hasResult);
    return others.length > 0 ? "operation" : first.name;
}

/** @type {(data: Data, step: Step) => string} */
export function stepSentence(data, step) {
    const [, , , , local = -1, , result] = step;
    const [, , pending, register] = data.locals[local] ?? [];
    let sentence = `${processName(step[0])} ${deed(data, step)}`;
    if (fails(step)) sentence += ", and the code that follows fails";
    else if (result !== undefined) sentence += `, and its ${resultName(data)} returns ${valueText(data, result)}`;
    else if (heldBy(data, local)) sentence += `, and enters the ${heldBy(data, local)}`;
    else if (endsOperation(step)) sentence += ", which ends its operation";
    else if (pending === Kind.update) sentence += `, and now covers ${registerName(register)}`;
    return `${sentence}.${isHidden(step) ? " That write will be erased unread." : ""}`;
}
