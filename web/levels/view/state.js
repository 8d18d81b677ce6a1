// The registers and processes of a column. A column may stand for several corners of a tree, which
// differ only in their edges.
import { classes, html } from "../../../viz/page/dom.js";
import { Kind, coversIn, endsOperation } from "../../../viz/page/runs.js";
import { actionText, hasStamps, heldBy, operationsOf, processName, registerName, valueText } from "../../../viz/page/words.js";
import { canTellApart, statesOf, stepsOf } from "../position.js";

/** @import { Child } from "../../../viz/page/dom.js" */
/** @import { Step } from "../../../viz/page/types.js" */
/** @import { Position } from "../types.js" */

/** @type {(position: Position, value: number) => string} */
function shown(position, value) {
    return valueText(position, value).replaceAll("set()", "{}");
}

/** @param {boolean} differs */
function differenceMark(differs) {
    return differs && html("span", { class: "level-difference", role: "img", "aria-label": "differs between the runs" }, "≠");
}

/** @type {(position: Position, columns: number[][], column: number, earlier?: Position) => HTMLElement} */
export function drawMemory(position, columns, column, earlier) {
    const runs = columns[column];
    const { frame } = position.runs[runs[0]];
    const covers = runs.map((run) => coversIn(position, position.runs[run].frame));
    return html("div", { class: "level-memory" }, ...frame.memory.map((value, register) => {
        const coverers = covers.flat().filter((cover) => cover.register === register).map(({ process }) => process);
        const names = [...new Set(coverers)].sort().map((process) =>
            `${processName(process)}${coverers.filter((other) => other === process).length < runs.length ? "?" : ""}`);
        const differs = columns.some(([run]) => position.runs[run].frame.memory[register] !== value);
        const changed = earlier && shown(earlier, earlier.runs[runs[0]].frame.memory[register]) !== shown(position, value);
        return html("div",
            { class: classes({ "level-register": true, "level-covered": names.length, "level-differs": differs, "level-changed": changed }) },
            html("b", {}, registerName(register)), html("code", {}, shown(position, value)), differenceMark(differs),
            html("small", {}, names.length > 0 && `${columns.length === 1 ? "covered by " : "◂ "}${names.join(", ")}`));
    }));
}

/**
 * For each process, the invocations of the operations that it has ended.
 * @type {(position: Position, run: number) => Step[][]}
 */
function endedCalls(position, run) {
    const steps = stepsOf(position, run);
    return position.runs[run].frame.locals.map((_, process) => {
        const own = steps.filter((step) => step[0] === process);
        return own.filter(([, kind]) => kind >= Kind.write).slice(0, own.filter(endsOperation).length);
    });
}

/** @type {(title: string, items: string[]) => HTMLElement} */
function drawEnded(title, items) {
    return html("p", { class: "level-ended" }, title, items.length > 0 ? html("code", {}, items.join(", ")) : "none");
}

/**
 * What a Collect has to return: the last Write that each process has ended.
 * @type {(position: Position, run: number) => HTMLElement}
 */
export function drawEndedWrites(position, run) {
    return drawEnded("Writes that have ended: ", endedCalls(position, run).flatMap((calls, process) => {
        const writes = calls.filter(([, kind]) => kind === Kind.write).length;
        return writes > 0 ? [`${processName(process)}.v${writes}`] : [];
    }));
}

/**
 * What a reader has to account for.
 * @type {(position: Position, run: number) => HTMLElement}
 */
export function drawEndedChanges(position, run) {
    const calls = endedCalls(position, run).flat().filter(([, kind]) => !operationsOf(position)[kind - Kind.write].hasResult)
        .map(([, kind, operand]) => actionText(position, kind, operand));
    return drawEnded("Have ended: ", [...new Set(calls)].sort().map((call) => {
        const count = calls.filter((other) => other === call).length;
        return count > 1 ? `${count} × ${call}` : call;
    }));
}

/** @type {(position: Position, state: number, own: Step[]) => Child[]} */
function tellIdle(position, state, own) {
    const held = heldBy(position, state), result = own.at(-1)?.[6];
    const [, , , calls] = position.locals[state];
    if (hasStamps(position)) return ["Idle. Next: begin a Write"];
    if (held) return [html("b", { class: "level-inside" }, `In the ${held}`)];
    if (result === undefined) return ["Idle"];
    return [calls === 0 ? "Has decided " : "Idle. It last returned ", html("b", { class: "level-inside" }, shown(position, result))];
}

/** @type {(position: Position, state: number, own: Step[]) => Child[]} */
function tellBusy(position, state, own) {
    const [operation, argument, pending, operand, content] = position.locals[state];
    const [, , called = 0] = own.findLast(([, kind]) => kind >= Kind.write) ?? [];
    const ofMemory = () => (operation === Kind.write ? `Writing ${shown(position, argument)}. ` : "Collecting. ");
    return [hasStamps(position) ? ofMemory() : `In ${actionText(position, operation, called)}. `,
        ...pending === Kind.update
            ? [html("b", { class: "level-covers" }, `Covers ${registerName(operand)}`), " with ", html("code", {}, shown(position, content))]
            : [`Next: ${actionText(position, pending, operand)}`]];
}

/** @type {(position: Position, run: number, process: number) => Child[]} */
function drawState(position, run, process) {
    const { frame, outlook } = position.runs[run];
    const state = frame.locals[process], alone = outlook?.[process] ?? null;
    const [operation, , , , content, , flat] = position.locals[state];
    const own = stepsOf(position, run).filter((step) => step[0] === process);
    const variables = flat.flatMap((name, i) => (i % 2 === 0 ? [[shown(position, name), shown(position, flat[i + 1])]] : []))
        .filter(([name, value]) => (name !== "v" || !hasStamps(position))
            && (name !== "view" || content < 0 || value !== shown(position, content)));
    return [
        html("p", {}, ...(operation === Kind.idle ? tellIdle : tellBusy)(position, state, own)),
        html("p", { class: "level-variables" }, ...variables.map(([name, value]) => html("code", {}, `${name}=${value}`))),
        alone !== null && html("p", {}, "Alone from here, it would decide ", html("b", { class: "level-inside" }, shown(position, alone))),
    ];
}

/**
 * Whether the processes, each run alone, would decide different values.
 * @type {(position: Position, run: number) => HTMLElement}
 */
export function drawValency(position, run) {
    const steps = stepsOf(position, run);
    const { outlook = [] } = position.runs[run];
    const decisions = outlook.map((alone, process) => alone ?? steps.findLast((step) => step[0] === process)?.[6]);
    const differ = new Set(decisions).size > 1;
    /** @type {(tone: string, word: string, rest: string) => HTMLElement} */
    const line = (tone, word, rest) => html("p", { class: "level-ended" }, html("b", { class: tone }, word), `: ${rest}`);
    if (outlook.includes(null)) {
        return differ ? line("level-right", "Disagreement", "one has decided, and the other’s value differs.")
            : line("level-wrong", "Settled", "one has decided, and the other follows. Undo, or restart.");
    }
    return differ ? line("level-right", "Bivalent", "run alone, they would decide different values.")
        : line("level-covers", "At risk", "run alone, both would decide the same value.");
}

/** @type {(position: Position, columns: number[][], column: number, process: number) => HTMLElement} */
export function drawProcess(position, columns, column, process) {
    const states = statesOf(position, columns[column], process);
    const differs = canTellApart(position, columns, process);
    const ends = states.map((state) => registerName(position.locals[state][3])).sort();
    return html("div", { class: classes({ "level-state": true, "level-differs": differs }) }, differenceMark(differs),
        ...(states.length > 1
            ? [html("p", {}, states.length > 2 ? "An edge, in either tree. " : "An edge. ", html("b", { class: "level-covers" }, `Covers ${ends.join(" or ")}`))]
            : drawState(position, columns[column][0], process)));
}
