// The witness as rows, with a heading where each of its parts begins.
import { Kind, endsOperation, runItems, singleRows } from "./runs.js";
import { heldBy, operationNames, operationsOf, processName } from "./words.js";

/** @import { Data, Row, Step, Witness } from "./types.js" */

/** @type {(rows: Row[], number: number) => number} */
function rowOfStep(rows, number) {
    return rows.findIndex(({ items }) => items[0]?.number === number);
}

/** @type {(rows: Row[], witness: Witness) => void} */
function markLoop(rows, witness) {
    const first = rowOfStep(rows, witness.prefix + 1);
    rows[first].heading = "The loop";
    rows.push({
        items: [{ remark: "↻ and again" }],
        heading: "Why it repeats",
        repeats: rows.length + 1 - first,
    });
}

/** @type {(rows: Row[], witness: Witness) => void} */
function markCycle(rows, { cycle }) {
    for (const { name, first } of cycle) {
        const row = rows[rowOfStep(rows, first)];
        if (row) row.heading = name;
    }
}

/**
 * The wrong Collect, and the Write that it misses. Neither is looked for across a fold.
 * @type {(data: Data, rows: Row[], witness: Witness) => void}
 */
function markLostWrite(data, rows, { victim }) {
    const { write, collect } = operationNames(data);
    const steps = rows.map(({ items }) => items[0]?.step);
    /** @type {(before: number, process: number, test: (step: Step) => boolean) => number} */
    const last = (before, process, test) => {
        const found = steps.findLastIndex((step, i) => i < before && (!step || (step[0] === process && test(step))));
        return steps[found] ? found : -1;
    };
    const collector = steps.at(-1)?.[0] ?? 0;
    const begun = last(steps.length, collector, ([, kind]) => kind === Kind.collect);
    if (begun < 0) return;
    rows[begun].heading = `${processName(collector)}’s ${collect}`;

    const ended = last(begun, victim, endsOperation);
    const invoked = last(ended + 1, victim, ([, kind]) => kind >= Kind.write);
    if (steps[invoked]?.[1] !== Kind.write) return;
    rows[invoked].heading = `${processName(victim)}’s ${write}`;
    rows[ended + 1].heading ??= `After that ${write}`;
}

/**
 * The last operation, and where those who end up in the critical section enter it.
 * @type {(data: Data, rows: Row[]) => void}
 */
function markLastOperation(data, rows) {
    const passed = new Set();
    const last = rows.at(-1)?.items[0]?.step?.[0];
    let called = false;
    for (const row of rows.toReversed()) {
        const step = row.items[0]?.step;
        if (!step) return;
        const [process, kind, , , local] = step;
        if (!passed.has(process) && heldBy(data, local)) row.heading = `${processName(process)} enters`;
        passed.add(process);
        if (called || process !== last || kind < Kind.write) continue;
        row.heading ??= `${processName(process)}’s ${operationsOf(data)[kind - Kind.write].name}`;
        called = true;
    }
}

/** @type {(data: Data, witness: Witness) => Row[]} */
export function witnessRows(data, witness) {
    const rows = singleRows(runItems(witness.run, 0));
    if (witness.loop > 0) markLoop(rows, witness);
    else if (witness.cycle.length > 0) markCycle(rows, witness);
    else if (data.outcome.verdict === "error") rows[rows.length - 1].heading = "The error";
    else if (data.outcome.verdict === "lost-write") markLostWrite(data, rows, witness);
    else markLastOperation(data, rows);
    rows[0].heading ??= "Setting the stage";
    return rows;
}

/**
 * The steps of the chapter in which the candidate fails: the witness, from where that begins.
 * @type {(data: Data, start: number) => Row[]}
 */
export function failureRows(data, start) {
    if (!data.witness?.continuesStory) return [];
    const rows = witnessRows(data, data.witness);
    const first = rowOfStep(rows, start + 1);
    return first < 0 ? [] : rows.slice(first);
}
