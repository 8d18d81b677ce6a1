// The levels on Loui and Abu-Amara's proof that registers give no wait-free consensus.
import impatient from "../candidates/impatient.alg";
import twoEnds from "../candidates/two-ends.alg";
import { movesIn } from "../moves.js";

/** @import { BoardLevel, Puzzle } from "../types.js" */

/** @type {Pick<Puzzle, "processes" | "progress" | "outlook" | "setup" | "verbs">} */
const TWO_PROPOSALS = {
    processes: 2,
    progress: "wait-free",
    outlook: true,
    setup: movesIn([0], "begin p1 propose(1)", "begin p2 propose(2)"),
    verbs: ["step"],
};

/** @param {string} order a digit for each step, which names its process */
const steps = (order) => [...order.replaceAll(" ", "")].map((digit) => `step p${digit}`);

/** @type {BoardLevel} */
const bivalence = {
    id: "consensus-bivalent",
    title: "Keep both outcomes open",
    intro: [
        `In *consensus* each process proposes a value, and all must decide the same one. Here p1 proposes 1, and p2
        proposes 2. Each shows its value in a register of its own. If it sees another value it adopts that, and tries
        again. After four turns it decides, come what may.`,
        `A state is *bivalent* if both values can still be decided. That is certain if each process, run alone from it, would
        decide another value. The board tells whether they would. If one decides in such a state, the other can disagree.`,
    ],
    question: {
        prompt: "Both are about to update, each its own register. After just one update, each alone would decide the same. And after both?",
        options: [
            { label: "Still the same", objection: "Which value? Nobody can tell which of the updates came first." },
            { label: "Different again" },
        ],
        reason: "Each finds the update of the other, as if that had come first. So each would decide the other’s value.",
    },
    goal: "Make p1 and p2 decide different values.",
    source: impatient,
    registers: 2,
    ...TWO_PROPOSALS,
    conditions: [{ kind: "finding", verdict: "bad-output", label: "Both have decided, and they disagree" }],
    hints: [
        "A read changes nothing for the other process, so it is never a risk. Let each read until it covers its register.",
        "When both cover, let both update, before either reads. Then let both do all their reading, and repeat.",
    ],
    solution: steps("12 12 12 122 12 1222 12 12222"),
    closing: [
        `You used two kinds of move. *A read* changes nothing for the other process. *Updates of two registers* give
        the same state in either order, so they cannot settle who was first.`,
        "With a third kind, that beats any algorithm on registers that promises to end. The next one makes no such promise.",
    ],
};

/** @type {BoardLevel} */
const forEver = {
    id: "consensus-for-ever",
    title: "Undecided for ever",
    intro: [
        `This consensus is safe: the two never disagree. They share three registers. Each adopts a value that fills two
        of them, and decides once its value fills all three. A process that runs alone always decides.`,
        `So keep the state bivalent, and neither can decide. To show that you can do that for ever, close a *loop*: come back
        to registers and states that you have had before.`,
    ],
    question: {
        prompt: "The state is bivalent, and both cover the same register. p1 updates it. What would p2 now decide alone?",
        options: [
            { label: "The same as before" },
            { label: "The value of p1", objection: "p2 overwrites that update before it reads anything." },
        ],
        reason: "Its own update erases that of p1, so the state stays bivalent. That is the third move.",
    },
    goal: "Close a loop in which both run, and neither decides.",
    source: twoEnds,
    registers: 3,
    ...TWO_PROPOSALS,
    conditions: [{ kind: "finding", verdict: "starvation", label: "A loop closes, in which nobody decides" }],
    hints: [
        "Never let a process update while the other is about to take a snapshot: that is how it wins the other over.",
        "Let both take their snapshots first, so that both cover. Then let one update and look again. Take turns.",
    ],
    solution: steps("12 11 22 11 22 11 22 11 22 1"),
    closing: [
        `In a bivalent state one of them is about to read, or both cover one register, or they cover two. You have a move for
        each case, whatever the algorithm, so you never run out.`,
        `That is the theorem of Loui and Abu-Amara, after Fischer, Lynch and Paterson: *with registers, no consensus can
        promise that two running processes decide.* More registers do not help.`,
    ],
    further: { label: "Attack a consensus whose rounds grow", href: "#playground?example=rounds&n=2&progress=2-obstruction-free" },
};

export const CONSENSUS_LEVELS = [bivalence, forEver];
