// The levels with two runs side by side, from indistinguishability to Theorem 3.
import trusting from "../candidates/trusting.alg";
import { hide, movesIn } from "../moves.js";
import { LOSE_A_WRITE } from "./covering.js";

/** @import { BoardLevel, Drawing, Move } from "../types.js" */

/**
 * Lemma 9. Afterwards p1 covers r1 in the runs `moved`, and r0 in the rest.
 * @type {(runs: number[], moved: number[]) => Move[]}
 */
function firstEdge(runs, moved) {
    return [...movesIn(runs, "cover p1 r0", "cover p2 r0"), ...movesIn(moved, "cover p1 r1"), ...movesIn(runs, "step p2")];
}

/**
 * α and β of Lemma 10. Afterwards p1 covers r2 in the runs `moved`, where it covered r0.
 * @type {(runs: number[], moved: number[]) => Move[]}
 */
function movedLeaf(runs, moved) {
    return [
        ...movesIn(runs, "cover p2 r2", "cover p3 r0"), ...movesIn(moved, "cover p1 r1"),
        ...movesIn(runs, "cover p3 r1"), ...movesIn(moved, "cover p1 r2"), ...movesIn(runs, "step p3"),
    ];
}

/** @type {Drawing[]} */
const BOTH_TREES = [{ title: "Old tree", edges: [[0, 0, 1]] }, { title: "Moved tree", edges: [[0, 0, 2]] }];

/** @type {BoardLevel} */
const twoRuns = {
    id: "two-runs",
    title: "Two runs that look alike",
    intro: [
        `Here are two runs of one algorithm. In A, p1 covers r0. In B it made one hidden update, and covers r1.
        The mark ≠ shows where they differ.`,
        `The registers are the same in both, and so is all that p2 remembers. The runs are *indistinguishable*
        to p2: whatever it does alone in one, it does in the other.`,
        "This writer saves work once it believes that it is alone. You can move in both runs, or in just one.",
    ],
    goal: "Lose a Write in either run.",
    source: trusting,
    processes: 2,
    registers: 2,
    columns: [[0], [1]],
    setup: firstEdge([0, 1], [1]),
    verbs: ["step", "solo", "collect", "cover"],
    only: { collect: ["p2"] },
    conditions: LOSE_A_WRITE,
    hints: [
        "Leave p1 where it is, and let p2 finish two Writes in both runs. Where does the second one go?",
        "p2.v2 is only in r1. That is safe in one of the runs. Wake p1 in the other.",
    ],
    solution: ["solo p2", "solo p2", "B: step p1", "B: collect p2"],
    closing: [
        `p2 bet on r1, and you picked the run in which p1 covers r1. Had it bet on r0, you would have picked
        the other.`,
        `A process must be safe in every run that it cannot rule out. So *one stopped process threatens two
        registers*, and p2 has to write to both. We say that p2 is *confused* about them.`,
    ],
};

/** @type {BoardLevel} */
const firstConfusion = {
    id: "lemma-9",
    title: "Lemma 9: a fork",
    intro: [
        `Now make such a pair of runs yourself. The algorithm is the one from level 3, with three registers for
        three processes. It never loses a Write, so it is a worthy opponent.`,
        `A and B start out the same. A move in just one of them makes them part: that is a *fork*. The lemmas are numbered as
        in the paper of Imbs, Kuznetsov and Rieutord.`,
    ],
    goal: "Make one process cover different registers in A and B, while no other can tell the runs apart.",
    example: "lock-free",
    processes: 3,
    registers: 3,
    columns: [[0], [1]],
    verbs: ["step", "solo", "cover"],
    conditions: [
        { kind: "fork", runs: [0, 1], from: "p1", label: "Two processes cover one register when the runs part" },
        { kind: "split", runs: [0, 1], label: "A process covers different registers" },
        { kind: "alike", processes: [], label: "The registers are the same in both" },
        { kind: "confusion", edges: 1, label: "Only that process can tell" },
    ],
    hints: [
        "To get from one register to the next, p1 has to update the first. That update must be hidden.",
        `Put p1 and p2 on r0 in both runs. Move p1 on in B only. Then p2 must overwrite r0, and in both runs, or
        it would know the difference itself.`,
    ],
    solution: ["cover p1 r0", "cover p2 r0", "B: cover p1 r1", "step p2"],
    closing: [
        `Any algorithm allows this. Two processes that have seen nobody begin at the same register, since they
        can only compare ids. And by the rule, the one that runs on must leave that covered register.`,
        `We draw the process as an *edge* between the two registers that it may cover. Edges and their registers
        form a *tree*. All other processes are confused.`,
    ],
};

/** @type {BoardLevel} */
const moveALeaf = {
    id: "lemma-10-leaf",
    title: "Lemma 10: a second tree",
    intro: [
        `The tree of level 7 has one edge, p1, which covers r0 or r1. p2 and p3 are confused: they cannot tell which. Each way
        to put every edge on one of its ends is a *corner*, so here there are two.`,
        `Column A stands for both corners at once, and marks both ends “p1?”. B is only the corner with p1 on r0.`,
        `The paper’s Lemma 10 adds a register to any tree, in four parts with Greek names. Part *α* (alpha): put a confused
        process on the register outside the tree. Part *β* (beta): let p1 run there in B, with each of its updates hidden.`,
    ],
    question: {
        prompt: "Say p2 waits on r2, and p3 runs alone. Where must each Write of p3 go?",
        options: [
            { label: "To r0", objection: "In one corner p1 covers r0, and erases it." },
            { label: "To r1", objection: "In one corner p1 covers r1, and erases it." },
            { label: "To both" },
        ],
        reason: "p3 cannot tell which is safe, so it keeps visiting both. It can hide p1 anywhere in the tree.",
    },
    goal: "In run B, bring p1 to r2, where p2 or p3 waits. Neither of those may be able to tell A from B.",
    example: "lock-free",
    processes: 3,
    registers: 3,
    columns: [[0, 1], [2]],
    setup: firstEdge([0, 1, 2], [1]),
    verbs: ["step", "solo", "cover"],
    conditions: [
        { kind: "covers", run: 0, processes: ["p2", "p3"], register: "r2", label: "α: p2 or p3 covers r2" },
        { kind: "covers", run: 2, processes: ["p1"], register: "r2", label: "β: p1 covers r2 in B" },
        { kind: "alike", processes: ["p2", "p3"], label: "p2 and p3 cannot tell A from B" },
    ],
    trees: [{ title: "The tree", edges: [[0, 0, 1]] }],
    treesWon: BOTH_TREES,
    hints: [
        "Move p2 and p3 always in both runs, and p1 only in B. Begin with p2, all the way to r2.",
        `p1 passes r0 and r1 on its way. Before each of its updates, p3 must cover that register, and afterwards
        overwrite it.`,
    ],
    solution: ["cover p2 r2", "cover p3 r0", "B: cover p1 r1", "cover p3 r1", "B: cover p1 r2", "step p3"],
    closing: [
        `Any algorithm must send p1 out of the tree. Inside it, all that p1 writes is erased, so p1 would
        starve or end a Write that is lost.`,
        `The confused must now reckon with two trees: the *old* one, and a *moved* one with r2 in place of r1. A tree
        can give up r1 because it is a *leaf*, a register on just one edge. Neither is larger yet, since p1 covers only
        one register at a time. That takes a second edge.`,
    ],
};

const SIX_RUNS = [0, 1, 2, 3, 4, 5];

/** @type {BoardLevel} */
const growTheTree = {
    id: "lemma-10-fork",
    title: "Lemma 10: the tree grows",
    intro: [
        `As after level 8, p1 is an edge from r0 to r1 (the *old* tree) or from r0 to r2 (the *moved* one). p2 and p3 cannot
        tell which. p2 covers r2.`,
        `A second edge needs a fork, with both on one register. A proof cannot count on this code to go there. So first,
        in part *γ* (gamma), force one of them. Then, in part *δ* (delta), fork.`,
    ],
    question: {
        prompt: "Say p3 waits on r0, and p2 runs alone. If the moved tree is the real one, which register must its Write reach?",
        options: [
            { label: "r0", objection: "p3 would erase it." },
            { label: "r1" },
            { label: "r2", objection: "In the moved tree p1 may cover r2, and erase it." },
        ],
        reason: "p3 covers r0 and p1 may cover r2, so only r1 is safe. The same holds with p2 and p3 exchanged.",
        required: true,
    },
    goal: "Make p2 or p3 a second edge, by a fork on that register.",
    example: "lock-free",
    processes: 3,
    registers: 3,
    columns: [[0, 1, 2], [3, 4, 5]],
    setup: [...firstEdge(SIX_RUNS, [1, 4]), ...movedLeaf(SIX_RUNS, [2, 5])],
    verbs: ["step", "solo", "cover"],
    conditions: [
        { kind: "arrival", runs: [0, 3], from: "p2", register: "r1", beside: "r0",
            label: "γ: one covers r0 while the other comes to that register" },
        { kind: "fork", runs: [0, 3], from: "p2", register: "r1", label: "Both cover it when the runs part" },
        { kind: "confusion", edges: 2, label: "δ: one covers different registers in A and B, and the other cannot tell" },
    ],
    trees: BOTH_TREES,
    hints: [
        "With p3 on r0, and p1 perhaps on r2, any algorithm must send p2 to r1. Do that in both runs, and then bring p3 there too.",
        "Now it is level 7 again: p2 moves on in B only, and p3 overwrites r1 in both runs.",
    ],
    solution: ["cover p3 r0", "cover p2 r1", "cover p3 r1", "B: cover p2 r2", "step p3"],
    closing: [
        `A new edge needs one end in the tree and one outside. From r1 to r2 it fits the old tree, and from r1 to
        r0 the moved one. That is why β made two.`,
        `Here p3 simply followed to r1. In another algorithm, an update of p3 on its way might change where p2 goes next. That
        gives a fork too: let p2 move just before that update in one run, and just after it in the other.`,
    ],
    further: { label: "Attack such an algorithm, and predict its Walkthrough", href: "#playground?example=restless&n=4&D.c=2" },
};

/** @type {BoardLevel} */
const theorem = {
    id: "theorem-3",
    title: "Theorem 3: no way out",
    intro: [
        `The tree spans all registers, and p3 is the last confused process. Any one register may be the only one
        that the edges leave free, and p3 cannot tell which. This run is one of the four corners.`,
        `To show that a process starves, close a *loop*: come back to the same registers and states, apart from the
        numbers in the values, while it ends no Write. You could then repeat those steps for ever.`,
    ],
    question: {
        prompt: "Say an algorithm let p3 end a Write without r0. With which corner would you lose that Write?",
        options: [
            { label: "p1 on r0, p2 on r1", objection: "The copy in r2 would survive." },
            { label: "p1 on r0, p2 on r2", objection: "The copy in r1 would survive." },
            { label: "p1 on r1, p2 on r2" },
        ],
        reason: "There is such a corner for each register. So p3 must visit them all, again and again, whatever its code.",
        required: true,
    },
    goal: "Hide a process behind p3 until it starves.",
    example: "lock-free",
    processes: 3,
    registers: 3,
    setup: [...firstEdge([0], []), ...movedLeaf([0], []), ...movesIn([0], "cover p3 r0", "cover p2 r1", "cover p3 r1", "step p3")],
    verbs: ["step", "solo", "cover"],
    conditions: [
        { kind: "alone", process: "p3", label: "p3 has seen no new update of another process" },
        { kind: "finding", verdict: "starvation", runner: "p3", label: "A loop closes, in which p3 runs and one other starves" },
    ],
    trees: [{ title: "The tree", edges: [[0, 0, 1], [1, 1, 2]] }],
    hints: [
        "p3 must visit every register, so you can bring it to whichever one p1 covers. Then do as in level 4.",
        `Bring p3 to the register that p1 covers. Let p1 go on to its next one, and Step p3 to erase that update. Repeat
        until the registers and both processes are as they were a round before.`,
    ],
    solution: [0, 1, 2, 0].flatMap((register) => hide("p1", "p3", register, (register + 1) % 3)),
    closing: [
        `The victim has no register to escape to. If it ended its Write, that would be lost. It never does, so it
        starves.`,
        `Nothing here depended on the code: every move was forced, since a Write must reach a register that nobody covers. That is Theorem 3 of Imbs, Kuznetsov
        and Rieutord: *n processes that only compare ids cannot build a 2-obstruction-free memory from n registers.*`,
    ],
};

export const CONFUSION_LEVELS = [twoRuns, firstConfusion, moveALeaf, growTheTree, theorem];
