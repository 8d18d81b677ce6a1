// The questions on α, β and γ of Lemma 10. Each can be answered from the trees alone, without
// reading the candidate's code, so what the reader learns carries over to any candidate.
import { roleNames } from "../prose/proof.js";
import { coversIn, framesAt } from "../runs.js";
import { confusedProcesses, treeRegisters } from "../trees.js";
import { listed, operationNames, processName, registerName } from "../words.js";
import { beforeFork, beforeStepOf, registerOptions, wordOptions } from "./forms.js";

/** @import { Asker, Chapter, Cover, Data, Question, Runs, Tree } from "../types.js" */

/** @type {(data: Data, runs: Runs, position: number) => Cover[]} */
function coversAt(data, runs, position) {
    return coversIn(data, framesAt(runs, position)[0]);
}

/** @param {Tree} tree */
function listedRegisters(tree) {
    return listed(treeRegisters(tree).map(registerName));
}

/** @type {(data: Data, runs: Runs, process: number) => Question} */
function askWhereToStop(data, runs, process) {
    const at = beforeStepOf(runs.rows, process);
    const others = coversAt(data, runs, at).filter((cover) => cover.process !== process);
    const reached = coversAt(data, runs, runs.rows.length).find((cover) => cover.process === process);
    const name = processName(process);
    const { write } = operationNames(data);
    return {
        topic: "where-to-stop",
        at,
        prompt: `${name} is confused, and runs alone next. Pick a register at which the adversary would stop it.`,
        options: registerOptions(data, (register) => {
            const cover = others.find((other) => other.register === register);
            return cover && `${processName(cover.process)} covers ${registerName(register)} already, and
                there is no process to spare.`;
        }),
        reason: [`Any register that nobody covers will do, and ${name} comes to
            ${registerName(reached?.register ?? 0)} first. It has to come to one: if it began and ended a ${write}
            on covered registers only, their processes would all write, and that ${write} would be
            lost. If it ended no new one, it would starve.`],
    };
}

/** @type {(data: Data, chapter: Chapter, tree: Tree, at: number) => Question} */
function askWhatIsForced(data, chapter, tree, at) {
    const { hider, uncovered } = roleNames(chapter);
    const { write } = operationNames(data);
    const other = treeRegisters(tree).find((register) => register !== chapter.roles.uncovered) ?? 0;
    return {
        topic: "what-is-forced",
        at,
        prompt: `Every register is covered, and ${hider} is the confused process inside the tree. If it
            runs alone from here, to which registers must each new ${write} of its go?`,
        options: wordOptions(chapter.round, `All of the tree: ${listedRegisters(tree)}`,
            [`Only ${uncovered}, which no other process covers`, `That is so in this corner, but ${hider} cannot tell
                it from the one in which an edge covers ${uncovered}, and ${registerName(other)} is free.`],
            ["One outside the tree", "Those are covered in every corner, so writing there saves nothing."]),
        reason: [`For each register of the tree there is a corner in which the others cover all but
            that one. A new ${write} of ${hider} that skipped it would be lost there.`,
        `So ${hider}, running alone, comes to every register of the tree again and again, and the
            adversary can bring it to whichever it likes.`],
        spares: { picture: 0, register: other },
    };
}

/** @type {Asker} */
export function askAlpha(data, chapter, runs, [tree]) {
    const movers = new Set(runs.rows.flatMap(({ items }) => items[0]?.step?.[0] ?? []));
    return [
        ...[...movers].map((process) => askWhereToStop(data, runs, process)),
        askWhatIsForced(data, chapter, tree, runs.rows.length),
    ];
}

/** @type {(data: Data, chapter: Chapter, tree: Tree) => Question} */
function askForLeaf(data, chapter, tree) {
    const { hidden, leaf, anchor } = roleNames(chapter);
    return {
        topic: "leaf",
        at: 0,
        prompt: `The adversary will wake an edge at one of its ends, and send it somewhere new. The register at
            its other end drops out. Which register can drop out and leave the rest in one piece?`,
        options: registerOptions(data, (register) => {
            const edges = tree.edges.filter(([, ...ends]) => ends.includes(register)).length;
            if (edges === 0) return `${registerName(register)} is not in the tree.`;
            return edges > 1 ? `${registerName(register)} joins ${edges} edges: without it the tree falls apart.` : undefined;
        }),
        reason: [`Any *leaf* will do: a register on just one edge. The adversary takes ${leaf}, and wakes
            its edge ${hidden} at the other end, ${anchor}. The rest of the tree stays as it is (Lemma 7).`],
    };
}

/** @type {(data: Data, chapter: Chapter, tree: Tree) => Question} */
function askForHider(data, chapter, tree) {
    const { hidden, hider, anchor } = roleNames(chapter);
    const confused = confusedProcesses(data, tree);
    /** @param {number} process */
    const objection = (process) => (confused.includes(process)
        ? `${processName(process)} must keep covering its register outside the tree. Nothing forces it
            to visit every register inside.`
        : `${processName(process)} is an edge. It knows at which end it is, and its steps could give that away.`);
    return {
        topic: "hider",
        at: 0,
        prompt: `${hidden} is about to write to ${anchor}, and may write anywhere in the tree after that.
            Nobody must see it. Who can be made to erase each of those writes?`,
        options: [...Array(data.candidate.processes).keys()]
            .filter((process) => process !== chapter.roles.hidden)
            .map((process) => ({
                label: processName(process),
                objection: process === chapter.roles.hider ? undefined : objection(process),
            })),
        reason: [`${hider} has to keep visiting every register of the tree: in some corner, a new
            ${operationNames(data).write} that skipped one is lost. So before each write of ${hidden} the adversary
            brings ${hider} to that register. ${hidden} writes, and ${hider} overwrites it unread.`],
    };
}

/** @type {(data: Data, chapter: Chapter, at: number) => Question} */
function askForEscape(data, chapter, at) {
    const { hidden, hider, movedLeaf, mover } = roleNames(chapter);
    const { write } = operationNames(data);
    return {
        topic: "escape",
        at,
        prompt: `In run B, ${hider} erases all that ${hidden} writes inside the tree, for as long as it
            takes. What does any correct algorithm make ${hidden} do?`,
        options: wordOptions(chapter.round, "Come to cover a register outside the tree",
            [`Begin a new ${write}, and end it inside the tree`, `Nobody would ever have seen its value, so it would be lost.`],
            ["Keep trying inside the tree", `Then ${hidden} would starve while only two processes run,
                which 2-obstruction-freedom forbids.`]),
        reason: [`${hidden} comes to cover ${movedLeaf}, which ${mover} covers too. It may end the ${write} that
            it has begun, whose value may be known already. But inside the tree it could only lose the next, or starve. This is where the proof needs *two* running processes to
            make progress.`],
    };
}

/** @type {(chapter: Chapter, at: number) => Question} */
function askWhichTrees(chapter, at) {
    const { hidden, leaf, anchor, movedLeaf } = roleNames(chapter);
    return {
        topic: "which-trees",
        at,
        prompt: `${hidden} was the edge ${anchor}–${leaf}. Now it may also have gone from ${anchor} to
            ${movedLeaf}, unseen. What can the adversary count on?`,
        options: wordOptions(chapter.round + 1, `Either edge: ${anchor}–${leaf} or ${anchor}–${movedLeaf}`,
            [`Only the edge ${anchor}–${movedLeaf}`, `In run A, ${hidden} took no step, and that run works in every
                corner of the old tree, also with ${hidden} on ${leaf}.`],
            [`One larger tree, with both ${leaf} and ${movedLeaf}`, `${hidden} cannot cover two registers at once. A
                larger tree takes one more edge.`]),
        reason: [`The confused cannot tell whether ${hidden} ran. So there are two trees, and they must be
            safe in both: the *old* one, and a *moved* one with ${movedLeaf} in place of ${leaf}.`],
    };
}

/** @type {Asker} */
export function askBeta(data, chapter, { rows }, [tree]) {
    return [
        askForLeaf(data, chapter, tree),
        askForHider(data, chapter, tree),
        askForEscape(data, chapter, beforeFork(rows)),
        askWhichTrees(chapter, rows.length),
    ];
}

/**
 * While a confused process stands inside the moved tree, the other one has to reach the leaf.
 * @param {Data} data
 * @param {Chapter} chapter
 * @param {{at: number, runner: string, stander: string, stand: number, moved: Tree}} situation
 * @returns {Question}
 */
export function askForcedRegister(data, chapter, { at, runner, stander, stand, moved }) {
    const { leaf } = roleNames(chapter);
    const { write } = operationNames(data);
    /** @param {number} register */
    const coverer = (register) => {
        if (register === stand) return stander;
        return treeRegisters(moved).includes(register) ? "an edge of the moved tree" : "a process stopped in α";
    };
    return {
        topic: "forced-register",
        at,
        prompt: `${stander} stays on ${registerName(stand)}, and ${runner} runs alone. For all that it knows,
            the moved tree is the real one. Which register is it forced to reach?`,
        options: registerOptions(data, (register) => (register === chapter.roles.leaf
            ? undefined
            : `A write to ${registerName(register)} saves nothing: ${coverer(register)} may erase it.`)),
        reason: [`The edges of the moved tree can cover all of it but ${registerName(stand)}, where
            ${stander} stands. Then only ${leaf} is free. A new ${write} of ${runner} that avoided ${leaf} would
            be lost, and if ${runner} ended none it would starve.`],
        spares: { picture: 1, register: stand },
    };
}

/** @type {(data: Data, chapter: Chapter, old: Tree, stand: number) => Question} */
function askWhereToStand(data, chapter, old, stand) {
    const { hider, mover, leaf } = roleNames(chapter);
    return {
        topic: "where-to-stand",
        at: 0,
        prompt: `The adversary wants all of the moved tree to be unsafe for ${mover}. Its edges can cover all of
            it but one register. Where can ${hider} be stopped, to make up for that?`,
        options: registerOptions(data, (register) => {
            if (register === chapter.roles.leaf) return `${leaf} is not in the moved tree.`;
            return treeRegisters(old).includes(register)
                ? undefined
                : `${registerName(register)} is outside the old tree, so nothing forces ${hider} to go there.`;
        }),
        reason: [`Any register that is in both trees will do; here it is ${registerName(stand)}. ${hider} cannot
            avoid it: in one corner of the old tree the others cover all the rest, and
            a new ${operationNames(data).write} of ${hider} would be lost.`],
    };
}

/** @type {(chapter: Chapter, at: number) => Question} */
function askWhenToStop(chapter, at) {
    const { mover, leaf, lastStop } = roleNames(chapter);
    return {
        topic: "when-to-stop",
        at,
        prompt: `The adversary wants two runs: ${mover} covers ${leaf} after one, and another register after the
            other. Where does it stop ${mover}, so that both are still possible?`,
        options: wordOptions(chapter.round, `At its last update before ${leaf}`,
            [`When it covers ${leaf}`, `To get away from there it would have to write to ${leaf}, and nobody
                covers ${leaf} to erase that.`],
            [`Once it has written to ${leaf}`, "Everyone could read that write, and so tell the runs apart."]),
        reason: [`${mover} is held on ${lastStop}. Left alone it would write there and cover ${leaf} next, but it
            has not yet committed itself.`],
    };
}

/** @type {Asker} */
export function askGamma(data, chapter, runs, [old, moved]) {
    const { hider, mover } = roleNames(chapter);
    const at = beforeStepOf(runs.rows, chapter.roles.mover);
    const stand = coversAt(data, runs, at).find(({ process }) => process === chapter.roles.hider)?.register ?? 0;
    return [
        askWhereToStand(data, chapter, old, stand),
        askForcedRegister(data, chapter, { at, runner: mover, stander: hider, stand, moved }),
        askWhenToStop(chapter, at),
    ];
}
