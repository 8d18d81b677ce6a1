// The levels on Burns and Lynch's proof that a lock for n processes needs n registers.
import ownStart from "../candidates/own-start.alg";

/** @import { BoardLevel, Puzzle } from "../types.js" */

/** @type {Pick<Puzzle, "processes" | "registers" | "progress" | "verbs" | "conditions">} */
const THREE_ON_TWO = {
    processes: 3,
    registers: 2,
    progress: "none",
    verbs: ["step", "solo", "cover", "block"],
    conditions: [{ kind: "finding", verdict: "not-exclusive", label: "Two processes are in the critical section at once" }],
};

/** From the block write on: p2 sees the smaller id and withdraws, and p1 enters. */
const SECOND_ENTERS = ["block", "cover p2 r1", "step p2", "solo p1"];

/** @type {BoardLevel} */
const erasedOwner = {
    id: "lock-erase",
    title: "A lock forgets its owner",
    intro: [
        `A *lock* has two operations. From the end of its ‹lock()› to the start of its ‹unlock()› a process is in the
        *critical section*, and no two may be there at once. Levels 1 to 3 explain the buttons.`,
        `This lock has two registers. A process signs each with its id, ‹me›, and enters once it sees its id in both.
        If it sees a smaller id, it withdraws its own and waits. From here on, code may compute with ids: those of p1, p2 and p3
        are 0, 1 and 2.`,
        "No two processes can break it. You have three.",
    ],
    goal: "Get two processes into the critical section.",
    source: ownStart,
    ...THREE_ON_TWO,
    hints: [
        "All that keeps others out is the owner’s id in the registers. Who could erase it from both, without looking first?",
        `Stop p1 and p2 before their first updates, and let p3 enter. After a block write p2 has to withdraw its id, and then
        p1 finds nobody in its way.`,
    ],
    solution: ["cover p1 r0", "cover p2 r1", "solo p3", ...SECOND_ENTERS],
    closing: [
        `After the block write the registers are as if the owner had never come. In that run some process must get in, or the lock
        would *deadlock*. So one gets in here too.`,
        `Every lock obeys this rule: *before it enters, a process must update a register that nobody else covers.* But the
        owner had to enter only because it saw no sign of the others, and that was luck. The next lock is not so kind.`,
    ],
};

/** @type {BoardLevel} */
const hiddenCover = {
    id: "lock-hide",
    title: "Cover, and leave no trace",
    intro: [
        `In this lock everyone begins at r0. So a process that covers r1 has left its id in r0, and a newcomer who sees
        that need not enter: it may wait.`,
        `A process that neither holds the lock nor wants it is in the *remainder*. A newcomer has to enter only if the memory
        looks as if all others were there. So you need both registers covered, and no sign of it. Here the ids are shown as
        p1, p2 and p3, from small to large.`,
    ],
    question: {
        prompt: "Say p2 has signed r0 and covers r1. What can remove that sign, while p2 stays where it is?",
        options: [
            { label: "A newcomer", objection: "It would read the sign first, and may wait for p2." },
            { label: "One who covered r0 before" },
        ],
        reason: "It overwrites the sign unread. Then it believes that it is alone, so it must enter, and can leave again.",
    },
    goal: "Get two processes into the critical section.",
    example: "claim-all",
    ...THREE_ON_TWO,
    hints: [
        "Put p1 on r0 before p2 starts. Bring p2 to r1. Now p1 erases the trace of p2, and knows nothing of it.",
        `Let p1 enter and leave, so that both registers are empty, and stop it on r0 again. p2 still covers r1. The rest
        is level 13.`,
    ],
    solution: ["cover p1 r0", "cover p2 r1", "solo p1", "solo p1", "cover p1 r0", "solo p3", ...SECOND_ENTERS],
    closing: [
        `You used one covering process twice: first to hide the next one, and then to cover again. In the same way two
        covering processes hide a third, and so on, until n − 1 registers are covered and one process is left to erase.`,
        "That is the theorem of Burns and Lynch: *a deadlock-free lock for n processes needs n registers.*",
    ],
    further: { label: "Attack this lock with four processes", href: "#playground?example=claim-all&n=4" },
};

export const LOCK_LEVELS = [erasedOwner, hiddenCover];
