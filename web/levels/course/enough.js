// The levels with one register more, which is enough.
import draft from "../candidates/mine.alg";
import { hide } from "../moves.js";

/** @import { BoardLevel, RepairLevel } from "../types.js" */

/** @type {BoardLevel} */
const oneMore = {
    id: "one-more",
    title: "One register more",
    intro: [
        `Two processes, and now three registers. This is the algorithm of Imbs, Kuznetsov and Rieutord, and you
        cannot break it. Find out why.`,
        `A writer begins with n registers. ‹active› holds the processes that it has seen at work during this Write,
        and each of them widens its round by one. Its parameter ‹k› is 2 here.`,
    ],
    question: {
        prompt: "A writer that sees nobody skips r2. In level 10 that would lose its Write. Why not here?",
        options: [
            { label: "It would notice a process that covers", objection: "Covering leaves no sign in memory." },
            { label: "It makes two copies, and only one other can cover" },
            { label: "The other never covers r0 or r1", objection: "It covers both in turn. Try it." },
        ],
        reason: "So it may safely stay away from r2, and a hidden process can escape to there.",
        required: true,
    },
    goal: "Keep p1 hidden from p2, until p1 covers a register that p2, running alone, never covers.",
    example: "k-lock-free",
    processes: 2,
    registers: 3,
    verbs: ["step", "solo", "collect", "cover"],
    conditions: [
        { kind: "alone", process: "p2", erased: true, label: "p1 is hidden: p2 has seen no update of it, and all are erased" },
        { kind: "escaped", process: "p1", follower: "p2", label: "p1 covers a register that p2, running alone, never covers" },
    ],
    refused: `Each Write begins with a round of r0 and r1. It adds r2 only after a snapshot has shown it a new value
        of the other process.`,
    hints: [
        "p1 widens its round when it sees a new value of p2. But p2 must never see one of p1. Watch ‹limit› in each.",
        "Hide each update of p1 behind p2, as in level 10. In between, let p1 take its snapshot after p2 has written.",
    ],
    solution: ["cover p2 r1", "cover p1 r0", ...hide("p1", "p2", 0, 1), ...hide("p1", "p2", 1, 2)],
    closing: [
        `This is the way out of level 5. There you punished the hider for skipping a register. Here it still
        writes to n of them, and the n − 1 others can never cover them all.`,
        `Nor can confusion help. Each edge uses up a process, so a tree never has more than n registers.
        *One register always stays out of reach.*`,
    ],
};

/** @type {RepairLevel} */
const repair = {
    id: "repair",
    title: "Repair it",
    intro: [
        `Change sides. This algorithm has n + 1 registers, and still a process can starve. It has the register, but
        makes poor use of it.`,
        `Edit the code, and press *Check*. That tries every possible run of two processes, however long, and shows
        you one that fails.`,
    ],
    goal: "Make it safe and 2-obstruction-free for two processes.",
    draft,
    hints: [
        "Press Check, and look at the loop. Why does the hider come to all three registers?",
        `A writer that runs alone should end before it reaches the last register. How many copies make a value
        safe, if n − 1 others may each erase one?`,
        "n copies. In place of the test ‹all(…)›, write ‹sum(v in cell for cell in snap) >= n›.",
    ],
    closing: [
        `No adversary can beat it, with two processes. You have shown both halves: *n registers are too few, and
        n + 1 are enough.*`,
        "The playground runs the same proof against any algorithm that you type.",
    ],
    further: { label: "Open the playground", href: "#playground" },
};

export const ENOUGH_LEVELS = [oneMore, repair];
