// Shows one configuration, or the two of a fork side by side with their differences marked.
import { byId, classes, html, pressable, reveal } from "../dom.js";
import { Kind, coversIn } from "../runs.js";
import { actionText, counted, heldBy, operationsOf, processName, registerName, valueText } from "../words.js";

/** @import { Data, Frame, Local, Step } from "../types.js" */

/**
 * @typedef {object} Machine
 * @property {Frame[]} frames
 * @property {(Step | undefined)[]} steps the step that each run has just taken
 * @property {boolean} renumbered the frames differ only in the numbers on their stamps
 * @property {number} focus the process that is shown in full
 * @property {(process: number) => void} follow
 */

/**
 * Whether only the followed process has room to be shown in full.
 * @param {Data} data
 */
export function isCrowded({ candidate }) {
    return candidate.processes > 4 || candidate.registers > 6;
}

/**
 * A value, with those of its words marked that set it apart from its twins in the other run.
 * @type {(data: Data, value: number, twins: (number | undefined)[]) => HTMLElement}
 */
function drawValue(data, value, twins) {
    const twin = twins.find((other) => other !== value) ?? -1;
    if (twin < 0) return html("code", {}, valueText(data, value));
    const [own, other] = [value, twin].map((index) => valueText(data, index).split(/([^\s,:(){}[\]]+)/));
    /** @type {(word: string, i: number) => boolean} */
    const differs = (word, i) => (own.length === other.length ? word !== other[i] : !other.includes(word));
    return html("code", {}, ...own.map((word, i) => (i % 2 === 1 && differs(word, i) ? html("mark", {}, word) : word)));
}

function differenceMark() {
    return html("span", { class: "difference", title: "The two runs differ here" }, "≠");
}

/** @type {(data: Data, machine: Machine, run: number) => HTMLElement} */
function drawMemory(data, { frames, steps, renumbered }, run) {
    const covers = coversIn(data, frames[run]);
    const step = steps[run];
    return html("div", { class: "memory", "data-run": run }, ...frames[run].memory.map((value, register) => {
        const coverers = covers.filter((cover) => cover.register === register);
        const twins = frames.map((frame) => frame.memory[register]);
        const differs = !renumbered && twins.some((twin) => twin !== value);
        const written = step?.[1] === Kind.update && step[2] === register;
        const covered = coverers.length > 0;
        const names = coverers.map(({ process }) => processName(process)).join(", ");
        return html("div", { class: classes({ register: true, covered, differs, written }),
            title: covered && `Covered by ${names}` },
        html("b", {}, registerName(register)),
        drawValue(data, value, twins),
        written && html("span", { class: "news" }, "new"),
        differs && differenceMark());
    }));
}

/** @type {(data: Data, local: number) => string} */
function operationText(data, local) {
    const [operation, argument, , next] = data.locals[local];
    if (operation === Kind.idle) return next === 0 ? "finished" : heldBy(data, local) ?? "idle";
    const { name, arity } = operationsOf(data)[operation - Kind.write];
    const text = arity > 0 ? valueText(data, argument) : "";
    // Several arguments are recorded as one list.
    return `${name}(${arity > 1 ? text.replace(/^[[(]|[\])]$/g, "") : text})`;
}

/** @type {(data: Data, local: Local, twins: Local[]) => HTMLElement | false} */
function drawPending(data, [, , kind, operand, content], twins) {
    if (kind === Kind.idle) return false;
    const action = kind === Kind.choose ? `choose 1 of ${operand}` : actionText(data, kind, operand);
    return html("span", { class: "pending" }, "next ",
        html("code", { class: classes({ action: true, covering: kind === Kind.update }) }, action),
        content >= 0 && html("span", { class: "content" }, kind === Kind.update ? " ← " : " in ",
            drawValue(data, content, twins.map((twin) => twin[4]))));
}

/** @type {(local: Local) => Map<number, number>} */
function variablesOf([, , , , , , flat]) {
    return new Map(flat.flatMap((name, i) => (i % 2 === 0 ? [[name, flat[i + 1]]] : [])));
}

/** @type {(data: Data, local: Local, twins: Local[]) => HTMLElement} */
function drawVariables(data, local, twins) {
    const others = twins.map(variablesOf);
    const variables = [...variablesOf(local)].map(([name, value]) => html("span", { class: "variable" },
        html("var", {}, valueText(data, name)), " = ",
        drawValue(data, value, others.map((twin) => twin.get(name)))));
    return html("div", { class: "variables" }, ...variables,
        local[7] > 0 && `and ${counted(local[7], "more variable")}`);
}

/** @type {(data: Data, machine: Machine, run: number, process: number) => HTMLElement} */
function drawProcess(data, { frames, focus, follow, renumbered }, run, process) {
    const twins = frames.map((frame) => data.locals[frame.locals[process]]);
    const local = twins[run];
    const differs = !renumbered && twins.some((twin) => twin !== local);
    const followed = process === focus;
    const open = followed || (!isCrowded(data) && (frames.length === 1 || frames[0].locals.length <= 3));
    const name = processName(process);
    return html("div",
        { class: classes({ process: true, followed, open, differs }), "data-run": run, "data-process": name },
        html("div", { class: "summary" },
            pressable(html("b", {}, name), `process-${run}-${name}`, `Follow ${name}`, () => follow(process)),
            differs && differenceMark(), " ",
            html("span", { class: classes({ operation: true, held: heldBy(data, frames[run].locals[process]) }) },
                operationText(data, frames[run].locals[process])), " ",
            drawPending(data, local, twins)),
        drawVariables(data, local, twins));
}

/** @type {(data: Data, machine: Machine) => void} */
export function showMachine(data, machine) {
    const runs = [...machine.frames.keys()];
    const processes = [...Array(data.candidate.processes).keys()];
    const box = byId("configuration");
    const list = html("div", { class: "processes" }, ...processes.flatMap((process) =>
        runs.map((run) => drawProcess(data, machine, run, process))));
    const scrolled = [...box.children].map((child) => child.scrollTop);
    box.replaceChildren(
        html("div",
            { class: "memories", tabindex: 0, "data-key": "memories", role: "group", "aria-label": "Registers" },
            ...runs.map((run) => drawMemory(data, machine, run))), list);
    [...box.children].forEach((child, i) => { child.scrollTop = scrolled[i] ?? 0; });
    reveal(box.children[0], box.querySelector(".written"), 4);
    reveal(list, list.querySelector(".followed"), 4);
}
