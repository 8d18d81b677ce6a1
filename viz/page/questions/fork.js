// The questions on δ, the fork that ends a round of Lemma 10.
import { roleNames } from "../prose/proof.js";
import { grewMovedTree } from "../trees.js";
import { operationNames } from "../words.js";
import { askWhyLeave, beforeFork, wordOptions } from "./forms.js";
import { askForcedRegister } from "./round.js";

/** @import { Asker, Chapter, Data, Question } from "../types.js" */

/** @type {(chapter: Chapter) => Question} */
function askForCoverer(chapter) {
    const { hider, mover, coverer, lastStop } = roleNames(chapter);
    const outside = chapter.how === "1";
    const yes = `Yes: ${lastStop} is outside both trees`, no = `No: ${lastStop} is in a tree`;
    return {
        topic: "coverer",
        at: 0,
        prompt: `${mover} is about to write to ${lastStop}. Has a third confused process covered ${lastStop} since α,
            ready to erase that write?`,
        options: outside
            ? wordOptions(0, yes, [no, `Look again: no edge of either tree ends at ${lastStop}.`])
            : wordOptions(1, no, [yes, `Look again: an edge of the moved tree ends at ${lastStop}.`]),
        reason: [outside
            ? `α put a confused process on each register outside the tree, and ${coverer} is still on
                ${lastStop}. That is the easy case.`
            : `The other confused processes all stand outside both trees, and an edge must not move. So
                the adversary needs ${hider}’s help.`],
    };
}

/** @type {(data: Data, chapter: Chapter) => Question} */
function askForEasyFork(data, chapter) {
    const { mover, coverer, leaf, lastStop } = roleNames(chapter);
    return {
        topic: "easy-fork",
        at: 0,
        prompt: `In run A, ${mover} writes to ${lastStop} and goes on to cover ${leaf}. In run B it stays. When does
            ${coverer} write, if only ${mover} is to know the difference?`,
        options: wordOptions(chapter.round, "Last, in both runs",
            ["Only in run A", `Then the memory differs, and so does ${coverer}’s own state.`],
            ["First, in both runs", `In run A ${mover} would write after it, and that write would stay in sight.`]),
        reason: [`${coverer} overwrites ${lastStop} with what it chose long ago, so the memory ends up the same.
            ${mover} has no say in this. It has to come to ${leaf}, or it would starve or its ${operationNames(data).write}
            would be lost, and γ stopped it one update short.`],
    };
}

/** @type {(chapter: Chapter, at: number) => Question} */
function askAboutCriticalWrite(chapter, at) {
    const { hider, mover, leaf, lastStop, otherEnd, critical } = roleNames(chapter);
    return {
        topic: "critical-write",
        at,
        prompt: `On its way, ${hider} is about to make a *critical* write to ${critical}: if ${mover} sees it, it goes
            to ${otherEnd} instead of ${leaf}. Which two runs can only ${mover} tell apart?`,
        options: wordOptions(chapter.round, `${mover} moves just before that write, or just after it`,
            [`${hider} makes that write, or does not`, `Then ${critical} differs, and anyone can read it.`],
            [`${mover} moves, or stays on ${lastStop}`, `Its write to ${lastStop} would show, since nobody erases it.`]),
        reason: [`Both runs have the same two writes, to ${critical} and to ${lastStop}, and the memory does not show
            their order. ${hider} reads nothing in between. The candidate has no way out: had no write of
            ${hider} been critical, both would have come to cover ${leaf}, as in Lemma 9.`],
    };
}

/** @type {(chapter: Chapter, at: number) => Question} */
function askWhichTreeGrows(chapter, at) {
    const { mover, leaf, otherEnd } = roleNames(chapter);
    const moved = grewMovedTree(chapter);
    return {
        topic: "which-tree-grows",
        at,
        prompt: `${mover} is now an edge between ${leaf} and ${otherEnd}. To add a register, an edge needs one end in the tree
            and one outside (Lemma 8). Which tree can take it?`,
        options: [
            { label: "The old tree", objection: moved ? `It has both ${leaf} and ${otherEnd}: the edge would close a cycle.` : undefined },
            { label: "The moved tree", objection: moved ? undefined : movedTreeObjection(chapter) },
        ],
        reason: [whyTreeGrows(chapter), `Wherever the candidate sends ${mover}, one of the two trees fits. That is why β made two.`],
    };
}

/** @param {Chapter} chapter */
function whyTreeGrows(chapter) {
    const { leaf, otherEnd } = roleNames(chapter);
    if (grewMovedTree(chapter)) return `The moved tree has ${otherEnd} and lacks ${leaf}, so it grows.`;
    return movedTreeObjection(chapter)
        ? `The old tree has ${leaf} and lacks ${otherEnd}, so it grows.`
        : `Here both fit. The old tree has ${leaf} and lacks ${otherEnd}. The moved tree has ${otherEnd} and lacks ${leaf}.
            The adversary takes the old one.`;
}

/**
 * The moved tree fits too if the new edge ends at its own new leaf.
 * @param {Chapter} chapter
 */
function movedTreeObjection(chapter) {
    const { leaf, otherEnd } = roleNames(chapter);
    return chapter.roles.otherEnd === chapter.roles.movedLeaf ? undefined : `It has neither ${leaf} nor ${otherEnd}.`;
}

/** @type {(data: Data, chapter: Chapter, at: number) => Question} */
function askAboutQuietFork(data, chapter, at) {
    const { hider, mover, leaf, otherEnd } = roleNames(chapter);
    const question = askWhyLeave(data, at, { runner: mover, waiter: hider, shared: leaf, next: otherEnd });
    return {
        ...question,
        prompt: `No write of ${hider} turned ${mover} away, so ${mover} went on to ${leaf} as well. ${question.prompt}`,
        reason: [...question.reason, `Then ${hider} writes to ${leaf} in both runs, and hides the difference, as in Lemma 9.`],
    };
}

/** @type {Asker} */
export function askDelta(data, chapter, { rows }, [, moved]) {
    const { hider, mover } = roleNames(chapter);
    const fork = beforeFork(rows);
    const middle = chapter.how === "1"
        ? [askForEasyFork(data, chapter)]
        : [
            askForcedRegister(data, chapter, { at: 0, runner: hider, stander: mover, stand: chapter.roles.lastStop, moved }),
            "critical" in chapter.roles ? askAboutCriticalWrite(chapter, fork) : askAboutQuietFork(data, chapter, fork),
        ];
    return [askForCoverer(chapter), ...middle, askWhichTreeGrows(chapter, rows.length)];
}
