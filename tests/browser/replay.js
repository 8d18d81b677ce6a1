// Three candidates written again in JavaScript, and a machine that runs schedules on them. It shares
// nothing with the program, so it can tell whether the values on screen are the right ones.
import assert from "node:assert/strict";

/** @typedef {number[]} View a set of stamps: for each process its newest Write, or 0 */
/** @typedef {{action: string, register?: number, content?: View}} Pending */
/** @typedef {Generator<Pending, View | void, View[]>} Operation */

/**
 * @typedef {object} Process
 * @property {number} me
 * @property {number} writes
 * @property {View} view
 * @property {number} pos
 * @property {View[]} snap
 * @property {boolean} done
 * @property {string} title of its operation
 * @property {Operation} [operation]
 * @property {Pending} [pending]
 */

/** @typedef {(own: Process) => Operation} Write */

/** @type {(views: View[]) => View} */
const newest = (views) => views[0].map((_, owner) => Math.max(...views.map((view) => view[owner])));

/** @type {(view: View) => number} */
const size = (view) => view.filter(Boolean).length;

/** @type {(own: Process, cell: View) => boolean} */
const holdsMine = (own, cell) => cell[own.me] === own.writes;

/** @type {(own: Process, register: number) => Pending} */
const update = (own, register) => ({ action: `update r${register}`, register, content: own.view });

/** @type {Write} */
function* look(own) {
    own.snap = yield { action: "snapshot" };
    own.view = newest([own.view, ...own.snap]);
    own.done = own.snap.every((cell) => holdsMine(own, cell));
}

/** @type {Write} */
export function* lockFree(own) {
    do {
        yield* look(own);
        yield update(own, own.pos);
        own.pos = (own.pos + 1) % own.snap.length;
    } while (!own.done);
}

/** @type {(a: number, b: number, c: number) => Write} */
export const restless = (a, b, c) => function* write(own) {
    for (yield* look(own); !own.done; yield* look(own)) {
        const missing = [...own.snap.keys()].filter((i) => !holdsMine(own, own.snap[i]));
        const total = own.snap.reduce((sum, cell) => sum + size(cell), 0);
        own.pos = missing[(a * own.pos + b * size(own.snap[own.pos]) + c * total) % missing.length];
        yield update(own, own.pos);
    }
};

/** @type {Write} */
export function* byRank(own) {
    for (;;) {
        yield* look(own);
        if (size(own.view) === own.view.length) return void (yield update(own, own.me));
        if (own.done) return;
        yield update(own, own.pos);
        own.pos = (own.pos + 1) % own.view.length;
    }
}

/** @returns {Operation} */
function* collect() {
    return newest(yield { action: "snapshot" });
}

/** @param {View} view */
function printed(view) {
    const stamps = view.flatMap((write, owner) => (write ? [`p${owner + 1}.v${write}`] : []));
    return stamps.length > 0 ? `{${stamps.join(", ")}}` : "set()";
}

export class Machine {
    /**
     * @param {Write} write
     * @param {number} processes
     * @param {number} registers
     */
    constructor(write, processes, registers) {
        const view = Array(processes).fill(0);
        this.write = write;
        /** @type {View[]} */
        this.memory = Array(registers).fill(view);
        /** @type {Process[]} */
        this.processes = view.map((_, me) =>
            ({ me, view, writes: 0, pos: 0, snap: [], done: false, title: "idle" }));
        this.collected = "";
    }

    /** @type {(own: Process, action: string) => void} */
    invoke(own, action) {
        if (action === "collect") {
            Object.assign(own, { title: "Collect()", operation: collect() });
            return;
        }
        assert.equal(action, "write");
        own.view = own.view.with(own.me, ++own.writes);
        own.pos = 0;
        own.title = `Write(p${own.me + 1}.v${own.writes})`;
        own.operation = this.write(own);
    }

    /**
     * Returns whether the step ended an operation.
     * @param {string} step as in a report: "p1 update r0"
     */
    take(step) {
        const [name, ...words] = step.split(" ");
        const own = this.processes[Number(name.slice(1)) - 1];
        const { action, register, content } = own.pending ?? {};
        if (action) assert.equal(words.join(" "), action, `the next step of ${name}`);
        else this.invoke(own, words.join(" "));
        if (register !== undefined && content) this.memory = this.memory.with(register, content);

        const next = /** @type {Operation} */ (own.operation).next(this.memory);
        own.pending = next.done ? undefined : next.value;
        if (next.done) own.title = "idle";
        if (next.done && next.value) this.collected = printed(next.value);
        return next.done;
    }

    /** In the terms of screen.js, with dead variables too. */
    shown() {
        return {
            memory: this.memory.map(printed),
            processes: this.processes.map((own) => ({
                operation: own.title,
                action: own.pending?.action ?? "",
                content: own.pending?.content ? printed(own.pending.content) : "",
                /** @type {Record<string, string>} */
                variables: {
                    view: printed(own.view),
                    v: `p${own.me + 1}.v${own.writes}`,
                    pos: String(own.pos),
                    snap: `[${own.snap.map(printed).join(", ")}]`,
                    done: String(Number(own.done)),
                },
            })),
        };
    }
}
