// The levels with a single run: covering, block writes and hiding.
import careful from "../candidates/careful.alg";
import careless from "../candidates/careless.alg";
import onePass from "../candidates/one-pass.alg";
import { movesIn } from "../moves.js";

/** @import { BoardLevel, Condition } from "../types.js" */

/** @type {Condition[]} */
export const LOSE_A_WRITE = [{ kind: "finding", verdict: "lost-write", label: "A Collect misses a Write that has ended" }];

/** @type {BoardLevel} */
const lostWrite = {
    id: "lost-write",
    title: "A lost Write",
    intro: [
        `Two *processes*, or threads, share a *register*: a variable that anyone can read, or overwrite with
        an *update*. A process whose next step is an update *covers* that register.`,
        `From it they try to build two operations. *Write* publishes a value: p1.v1 is p1’s first.
        *Collect* must return the latest value of every process. If a Write has ended and a later Collect
        misses it, that Write is *lost*.`,
        `You are the *adversary*: you choose who takes the next step, and you want the algorithm to fail.
        A process with nothing to do begins a new Write.`,
    ],
    goal: "Lose a Write.",
    source: careless,
    processes: 2,
    registers: 1,
    verbs: ["step", "collect"],
    conditions: LOSE_A_WRITE,
    hints: [
        "Press Step for p1 until its Write ends, and watch r0.",
        "Now let p2 write too. What is left of p1’s value? Ask a Collect.",
    ],
    solution: ["step p1", "step p1", "step p2", "step p2", "collect p2"],
    closing: [
        `An update destroys what was there. With a register for each process that would do no harm. But
        these processes may only *compare* their ids, so “p2 takes register 2” is not allowed, and they have to share.`,
        "How many registers do n processes need, then? These levels lead to the answer: n + 1.",
    ],
};

/** @type {BoardLevel} */
const covering = {
    id: "covering",
    title: "Covering",
    intro: [
        `This writer is more careful. It reads r0, adds its value to what it found, and checks that the
        value has arrived.`,
        `But reading and updating are two steps. Between them a process *covers* the register: it has
        decided what to store, and you can keep it waiting for as long as you like.`,
        "New button: *Finish* runs one process alone to the end of its Write, or through a whole new one.",
    ],
    goal: "Lose a Write, although the writer checks.",
    source: careful,
    processes: 2,
    registers: 1,
    verbs: ["step", "solo", "collect"],
    conditions: LOSE_A_WRITE,
    hints: [
        "If they write one after the other, the second keeps the value of the first. Make one of them act on old news.",
        "Step p1 until it covers r0, and leave it there. Let p2 do a whole Write. Then wake p1.",
    ],
    solution: ["step p1", "step p1", "solo p2", "step p1", "collect p2"],
    closing: [
        `No check could have saved that Write. A covering process leaves no sign in memory, and can strike
        after the last check.`,
        `So every correct algorithm obeys one rule: *a Write may end only after it has reached a register
        that nobody else covers.* The whole proof is this rule, used again and again.`,
    ],
};

/** @type {BoardLevel} */
const blockWrite = {
    id: "block-write",
    title: "A block write",
    intro: [
        `Two registers now, and three processes. A *snapshot* reads all registers in one step. This writer
        goes round and round, until a snapshot shows its value in all of them.`,
        `New buttons: *Cover* runs a process alone until it covers the register that you pick.
        *Block write* lets every covering process make its update.`,
    ],
    goal: "Lose a Write that has reached every register.",
    example: "lock-free",
    processes: 3,
    registers: 2,
    verbs: ["step", "solo", "collect", "cover", "block"],
    conditions: LOSE_A_WRITE,
    hints: [
        "One covering process erases one register. How many processes can you spare?",
        "Place them before the victim begins. A process that has seen its value would write it back.",
    ],
    solution: ["cover p1 r0", "cover p2 r1", "solo p3", "block", "collect p3"],
    closing: [
        `This works against any algorithm. A process that runs alone must finish, so by the rule it comes to
        an uncovered register, and you stop it there. With fewer registers than processes you cover them all,
        and still have a victim.`,
        `That is the argument of Burns and Lynch: *n processes need n registers.* With exactly n, you are one
        covering process short. The next levels make up for it.`,
    ],
};

/** @type {BoardLevel} */
const hiding = {
    id: "hiding",
    title: "Hiding",
    intro: [
        `Two processes and two registers. This writer visits each register once. You have only one other
        process to cover with, so a block write leaves one copy standing.`,
        `An update is *hidden* if it is overwritten before anyone else has read it. To the others, it never
        happened. The list of steps strikes such updates out.`,
    ],
    goal: "Lose a Write, with one process to erase two registers.",
    source: onePass,
    processes: 2,
    registers: 2,
    verbs: ["step", "solo", "collect", "cover", "block"],
    conditions: LOSE_A_WRITE,
    hints: [
        "Do not wait for the Write to end. Erase each update as soon as it is made.",
        `Bring p2 to the register that p1 covers. Let p1 update, then p2. Do the same at the next register,
        and never let p2 take a snapshot while p1’s value is in sight.`,
    ],
    solution: ["cover p1 r0", "cover p2 r0", "block", "cover p1 r1", "cover p2 r1", "block", "collect p1"],
    closing: [
        `One process can erase any number of registers, if it goes wherever its victim goes. p1 and p2 did
        the same here, so that was easy.`,
        `A hidden process that ends its Write has lost it. One that keeps trying never ends: it *starves*. We
        forbid that while at most two processes run, a promise called *2-obstruction-freedom*.`,
    ],
};

/** @type {BoardLevel} */
const wayOut = {
    id: "way-out",
    title: "A way out",
    intro: [
        `Three processes and three registers. A writer keeps to r0 and r1, and ends when two registers hold its
        value. But once it sees another process at work, it also uses r2.`,
        "p1 and p2 both cover r0. First try what worked before: hide p1 behind p2, and see how far you get.",
    ],
    goal: "Lose a Write, or make a process starve.",
    example: "spare",
    processes: 3,
    registers: 3,
    setup: movesIn([0], "cover p1 r0", "cover p2 r0"),
    verbs: ["step", "solo", "collect", "cover", "block"],
    conditions: [{ kind: "finding", label: "A Write is lost, or a process starves" }],
    refused: `A writer that sees no other at work keeps to r0 and r1, so a victim on r2 has a way out. But is it
        wise to trust two registers? Restart, and think about that process’s own Write.`,
    hints: [
        "Hiding p1 works so well that p2 believes it is alone, and so it never follows p1 to r2.",
        "Change victims. p2 is content with r0 and r1, and there are two other processes to cover them.",
    ],
    solution: ["cover p3 r1", "solo p2", "block", "collect p2"],
    closing: [
        `You cannot order a process to a register: it goes where its code says. But *if it skips one, you cover
        the rest and its Write is lost.*`,
        `Here you knew which one it would skip. A cleverer algorithm looks first, and skips a register only when
        it is sure that another is safe. To beat them all, you need a process that can never be sure. That is
        *confusion*, and it comes next.`,
    ],
};

export const COVERING_LEVELS = [lostWrite, covering, blockWrite, hiding, wayOut];
