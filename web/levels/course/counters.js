// The levels on Jayanti, Tan and Toueg's proof that a counter or a max register needs n - 1 registers.
import highWater from "../candidates/high-water.alg";
import tally from "../candidates/tally.alg";
import { movesIn } from "../moves.js";

/** @import { BoardLevel } from "../types.js" */

const TWO = ["p1", "p2"], THREE = [...TWO, "p3"];

/** @type {BoardLevel} */
const perturbation = {
    id: "max-perturb",
    title: "An operation that must show",
    intro: [
        `A *max register* remembers the greatest value that it was given. ‹read_max()› must return at least the value of
        each ‹write_max› that has ended. One that is still running may count or not. In general an object is
        *linearizable* if each operation seems to take effect at one instant, between its start and its end.`,
        `p1 and p2 write, and p3 reads. p2 has written 1 already. New buttons: *Begin* starts the call that you pick, and
        *Run* takes a whole one.`,
    ],
    goal: "Make p3 read a value that is too small.",
    source: highWater,
    processes: 3,
    registers: 1,
    progress: "none",
    setup: movesIn([0], "run p2 write_max(1)"),
    verbs: ["step", "solo", "begin", "run"],
    only: { step: TWO, solo: TWO, begin: TWO, run: ["p3"] },
    begins: ["write_max(1)", "write_max(2)", "write_max(3)"],
    runs: ["read_max()"],
    conditions: [{ kind: "finding", verdict: "not-atomic", label: "A read returns what no order of the operations allows" }],
    hints: [
        "A covering process can erase a whole operation. But the reader can tell only if that operation should have changed its answer.",
        "p1 covers r0 only for a value above 1. Then p2 must write a still greater one, before p1 wakes.",
    ],
    solution: ["begin p1 write_max(2)", "step p1", "begin p2 write_max(3)", "solo p2", "step p1", "run p3 read_max()"],
    closing: [
        `You chose an operation that had to change what the reader returns. Such an operation *perturbs* the object.`,
        `If it updates only covered registers, you can erase it, and the reader returns what it would have returned without it.
        So in a right algorithm *a perturbing operation must reach a register that is not covered.* There you stop it, and
        have one more register covered.`,
    ],
};

/** @type {BoardLevel} */
const counter = {
    id: "counter-cover",
    title: "A counter loses count",
    intro: [
        `A *counter* has ‹increment()› and ‹read()›. A read must count every increment that has ended. It may also count
        those that are still running, and so those can make up for one that you erase.`,
        "Here each increment makes a new mark, and copies it to both registers. p1, p2 and p3 increment, and p4 counts the marks.",
    ],
    question: {
        prompt: "Two stopped increments will each show their mark. How many whole ones must you erase, for a read to be too small?",
        options: [
            { label: "1", objection: "The read returns 2: as if it counted that one, and one of the stopped." },
            { label: "2", objection: "The read returns 2: as if it counted those two, and neither of the stopped." },
            { label: "3" },
        ],
        reason: "The read returns 2, although 3 have ended.",
    },
    goal: "Make p4 read a count that is too small.",
    source: tally,
    processes: 4,
    registers: 2,
    progress: "none",
    verbs: ["step", "solo", "cover", "block", "run"],
    only: { step: THREE, solo: THREE, cover: THREE, run: ["p4"] },
    runs: ["read()"],
    conditions: [{ kind: "finding", verdict: "not-atomic", label: "A read returns what no order of the operations allows" }],
    hints: [
        "Cover both registers first, each with a process that has seen as little as possible.",
        "p1 waits on r0, and p2 on r1. Let p3 finish more increments than those two can make up for. Then erase them, and read.",
    ],
    solution: ["cover p1 r0", "cover p2 r1", "solo p3", "solo p3", "solo p3", "block", "run p4 read()"],
    closing: [
        `Enough increments always perturb a counter. So each new process must come to a register that is not yet covered, and
        you stop it there. That works for all but the reader: n − 1 times.`,
        `That is the theorem of Jayanti, Tan and Toueg: *a counter or a max register for n processes needs n − 1 registers*, even
        if it promises an answer only to a process that runs alone.`,
    ],
    further: { label: "Attack a counter on too few registers", href: "#playground?example=sum-counter&n=5&D.short=2" },
};

export const COUNTER_LEVELS = [perturbation, counter];
