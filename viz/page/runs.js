// Recorded runs: lays two side by side, and adds up their changes into configurations.

/** @import { Cover, Data, Frame, Item, Row, Run, Runs, Step } from "./types.js" */

/** StepKind of algorithms/automaton.h. */
export const Kind = { read: 0, update: 1, snapshot: 2, choose: 3, idle: 4, write: 5, collect: 6 };

/** @param {Step} step */
export function endsOperation(step) {
    return (step[3] & 1) !== 0;
}

/** @param {Step} step */
export function isHidden(step) {
    return (step[3] & 2) !== 0;
}

/**
 * Whether the candidate fails in it, so that no configuration follows.
 * @param {Step} step
 */
export function fails(step) {
    return (step[3] & 4) !== 0;
}

/**
 * @param {Run} run
 * @param {number} before how many steps came before it
 */
export function runItems(run, before) {
    /** @type {Item[]} */
    const items = [];
    let taken = 0;
    for (const { at, frame, steps } of run) {
        if (at > taken) items.push({ folded: at - taken, frame });
        steps.forEach((step, i) => items.push({ step, number: before + at + i + 1 }));
        taken = at + steps.length;
    }
    return items;
}

/** @param {Run} run */
export function runLength(run) {
    const last = run[run.length - 1];
    return last.at + last.steps.length;
}

/** @type {(items: Item[]) => Row[]} */
export function singleRows(items) {
    return items.map((item) => ({ items: [item] }));
}

/** @type {(a: Item | undefined, b: Item | undefined) => boolean} */
function sameStep(a, b) {
    return [0, 1, 2].every((field) => a?.step && a.step[field] === b?.step?.[field]);
}

/**
 * The two runs of a fork differ only in the steps of one process, so all others share a row.
 * @type {(a: Item[], b: Item[], forked: number) => Row[]}
 */
export function pairedRows(a, b, forked) {
    const rows = [];
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
        const own = [a[i], b[j]].map((item) => item?.step?.[0] === forked);
        if (sameStep(a[i], b[j])) rows.push({ items: [a[i++], b[j++]] });
        else if (own[0] || !b[j] || (a[i]?.step && b[j].folded)) rows.push({ items: [a[i++], null] });
        else if (own[1] || !a[i] || (b[j].step && a[i].folded)) rows.push({ items: [null, b[j++]] });
        else rows.push({ items: [a[i++], b[j++]] });
    }
    return rows;
}

/**
 * Two runs of which the second has steps that the first lacks.
 * @type {(a: Item[], b: Item[]) => Row[]}
 */
export function alignedRows(a, b) {
    // From the end, so that a step that both take last is not matched with an earlier one.
    const rows = [];
    for (let i = a.length - 1, j = b.length - 1; i >= 0 || j >= 0;) {
        if (sameStep(a[i], b[j])) rows.push({ items: [a[i--], b[j--]] });
        else rows.push({ items: j >= i ? [null, b[j--]] : [a[i--], null] });
    }
    return rows.reverse();
}

/** @type {(frame: Frame | null | undefined) => Frame | null} */
function copyFrame(frame) {
    return frame ? { memory: [...frame.memory], locals: [...frame.locals] } : null;
}

/**
 * The configuration of each run at a position.
 * @type {(scene: Runs, position: number) => (Frame | null)[]}
 */
export function framesAt(scene, position) {
    return scene.starts.map((first, run) => {
        let frame = copyFrame(first);
        for (const row of scene.rows.slice(0, position)) {
            const item = row.items[run];
            if (item?.folded) frame = copyFrame(item.frame);
            if (!frame || !item?.step || fails(item.step)) continue;
            const [process, kind, operand, , local = -1, stored = -1] = item.step;
            frame.locals[process] = local;
            if (kind === Kind.update) frame.memory[operand] = stored;
        }
        return frame;
    });
}

/** @type {(data: Data, frame: Frame | null) => Cover[]} */
export function coversIn(data, frame) {
    return (frame?.locals ?? []).flatMap((local, process) => {
        const [, , pending, register] = data.locals[local];
        return pending === Kind.update ? [{ process, register }] : [];
    });
}
