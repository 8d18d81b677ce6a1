// The questions on Lemma 9, and on Theorem 3.
import { roleNames, whySameFirstRegister } from "../prose/proof.js";
import { operationNames } from "../words.js";
import { askWhyLeave, beforeFork, beforeStepOf, registerOptions, wordOptions } from "./forms.js";

/** @import { Asker, Chapter, Data, Question } from "../types.js" */

/** @type {(data: Data, chapter: Chapter, at: number) => Question} */
function askFirstRegister(data, chapter, at) {
    const { hidden, hider, leaf } = roleNames(chapter);
    return {
        topic: "first-register",
        at,
        prompt: `${hidden} has run alone, covers ${leaf}, and has written nothing yet. Now ${hider}
            starts the same code, also alone. Which register will it cover first?`,
        options: registerOptions(data, (register) => (register === chapter.roles.leaf
            ? undefined
            : `${hider} finds the memory just as ${hidden} did, and the adversary needs the two to collide.`)),
        reason: [`${hider} stops at ${leaf} too. ${whySameFirstRegister(data)}`],
    };
}

/** @type {(chapter: Chapter, at: number) => Question} */
function askHowToHide(chapter, at) {
    const { hidden, hider, leaf, movedLeaf } = roleNames(chapter);
    return {
        topic: "how-to-hide",
        at,
        prompt: `In run B ${hidden} has written to ${leaf}, and in run A it has not. Which step, taken
            in both runs, leaves the same memory in both?`,
        options: wordOptions(2, `${hider} writes`,
            [`${hidden} writes`, `That goes to ${leaf} in A and to ${movedLeaf} in B, where anyone can read it.`],
            ["None: a write cannot be taken back", `It can be overwritten, and ${hider} covers ${leaf}.`]),
        reason: [`${hider} chose what to write before the runs parted, so it stores the same in both.
            ${hidden}’s write is *hidden*: overwritten before anyone else reads it.`,
        `Two configurations are *indistinguishable* to a process if the memory and its own state are
            the same in both. After this step, that holds for everyone but ${hidden}.`],
    };
}

/** @type {(data: Data, chapter: Chapter, at: number) => Question} */
function askWhatIsSafe(data, chapter, at) {
    const { hidden, hider, leaf, movedLeaf } = roleNames(chapter);
    const { write } = operationNames(data);
    /** @type {(register: string, run: string) => [string, string]} */
    const only = (register, run) => [`Only ${register}`, `If this is run ${run}, ${hidden} covers ${register}
        and erases that ${write}. ${hider} acts alike in both runs, so the adversary picks ${run}.`];
    return {
        topic: "what-is-safe",
        at,
        prompt: `${hidden} covers ${leaf} in A and ${movedLeaf} in B. Suppose that ${hider} now runs a new
            ${write} alone, on those two registers. Which must it write to?`,
        options: wordOptions(1, `Both ${leaf} and ${movedLeaf}`, only(leaf, "A"), only(movedLeaf, "B")),
        reason: [`${hider} cannot tell the runs apart, so it has to be safe in both: it is *confused*. One
            stopped process now threatens two registers.`,
        `We draw ${hidden} as an *edge* between the two registers that it may cover. Edges and their
            registers form the *tree*. A choice of one end for each edge is a *corner*: a real
            configuration, which to the confused looks like every other corner.`],
    };
}

/** @type {Asker} */
export function askBase(data, chapter, { rows }) {
    const { hidden, hider, leaf, movedLeaf } = roleNames(chapter);
    return [
        askFirstRegister(data, chapter, beforeStepOf(rows, chapter.roles.hider)),
        askWhyLeave(data, beforeFork(rows), { runner: hidden, waiter: hider, shared: leaf, next: movedLeaf }),
        askHowToHide(chapter, rows.length - 1),
        askWhatIsSafe(data, chapter, rows.length),
    ];
}

/** @type {Asker} */
export function askEnd(data, chapter) {
    const { hidden, hider } = roleNames(chapter);
    const { write } = operationNames(data);
    return [{
        topic: "end",
        at: 0,
        prompt: `${hider} can be brought to any register, to erase each write of ${hidden} unread. What
            can a correct algorithm do about it?`,
        options: wordOptions(1, "Nothing",
            [`Send ${hidden} to a register outside the tree`, "The tree now has every register."],
            [`Let ${hider} skip a register`, `In one corner the edges cover all but that register, and
                ${hider}’s ${write} is lost.`]),
        reason: [`If ${hidden} ends a ${write} that it began while hidden, that ${write} is lost. If it
            never does, it starves with only two processes running. Either way the candidate fails.`],
    }];
}
