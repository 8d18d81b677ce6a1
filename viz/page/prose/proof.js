// What happens in each chapter that the candidate survives, and why it has to. *Stars* mark a term.
import { confusedProcesses, grewMovedTree, treeRegisters } from "../trees.js";
import { RUN_NAMES, counted, hasStamps, listed, operationNames, processName, registerName } from "../words.js";

/** @import { Chapter, Data, Tree } from "../types.js" */
/** @typedef {(data: Data, chapter: Chapter, tree: Tree) => string[]} Teller tree: the old one */

/**
 * The roles by name. A role that is not settled reads as its description.
 * @param {Chapter} chapter
 */
export function roleNames({ roles }) {
    /** @type {(role: string, unsettled: string) => string} */
    const who = (role, unsettled) => (role in roles ? processName(roles[role]) : unsettled);
    /** @type {(role: string, unsettled: string) => string} */
    const where = (role, unsettled) => (role in roles ? registerName(roles[role]) : unsettled);
    return {
        hider: who("hider", "a second process"),
        hidden: who("hidden", "one process"),
        mover: who("mover", "a confused process"),
        coverer: who("coverer", "a third process"),
        uncovered: where("uncovered", "one register"),
        leaf: where("leaf", "one register"),
        anchor: where("anchor", "its other end"),
        movedLeaf: where("movedLeaf", "another register"),
        lastStop: where("lastStop", "its last stop"),
        otherEnd: where("otherEnd", "another register"),
        critical: where("critical", "one register"),
    };
}

/**
 * For a reader with Lemma 10 open.
 * @type {(chapter: Chapter) => [string, string][]}
 */
export function paperLetters(chapter) {
    const names = roleNames(chapter);
    /** @type {[string, keyof typeof names][]} */
    const letters = [["p", "hider"], ["p_c", "hidden"], ["p′", "mover"],
        ["r", "leaf"], ["r′", "movedLeaf"], ["r″", "lastStop"]];
    return letters.flatMap(([letter, role]) => (chapter.round > 0 && role in chapter.roles ? [[letter, names[role]]] : []));
}

/**
 * The run after which the forking process covers the leaf, and the other one.
 * @param {Chapter} chapter
 */
function runsByLeaf({ fork, roles }) {
    const names = fork ? RUN_NAMES.map((name) => `run ${name}`) : ["one run", "the other"];
    return fork?.[2] === roles.leaf ? names.reverse() : names;
}

/** @param {Data} data */
export function whySameFirstRegister(data) {
    const { candidate } = data;
    if (candidate.numberedIds)
        return "This candidate knows its ids as 0 to n − 1, so nothing forces that, but these two collide.";
    if (candidate.ids.length > 0)
        return "This candidate computes with its id, so that takes two ids that collide.";
    return !hasStamps(data)
        ? "They have no names, and neither has seen the other."
        : `Each has an id, but may only compare it with other ids, and neither has seen another. So both
            do the same.`;
}

/** @type {Teller} */
function tellBase(data, chapter) {
    const { hidden, hider, leaf, movedLeaf } = roleNames(chapter);
    const [stays, goes] = runsByLeaf(chapter);
    return [
        `${hidden} and ${hider} each run alone up to their first update, and both stop at ${leaf}.
        ${whySameFirstRegister(data)}`,
        `In ${stays}, ${hider} writes at once. In ${goes}, ${hidden} first goes on until it covers
        ${movedLeaf}. It has to leave ${leaf}: a new ${operationNames(data).write} that stayed there
        would be erased by ${hider}. Then ${hider} writes, and no trace of ${hidden} is left.`,
        `Only ${hidden} knows which run took place. Everyone else is *confused*: ${hidden} may cover
        ${leaf} or ${movedLeaf}. That doubt is the first *edge* of a tree.`,
    ];
}

/** @type {Teller} */
function tellAlpha(data, chapter, tree) {
    const { uncovered, hider } = roleNames(chapter);
    const confused = confusedProcesses(data, tree).map(processName);
    return [
        `A *round* adds one register to the tree. It starts from a *corner*: a choice of one end for
        each edge. All corners look alike to the confused, so the adversary takes the one that covers
        the whole tree but ${uncovered}.`,
        `${listed(confused)} now take turns. Each runs alone until it covers a register that is
        still free, unless it does already. It has to get there: a new ${operationNames(data).write}
        that touched only covered registers could be erased.`,
        `There are as many free registers as confused processes, so all ${data.candidate.registers}
        end up covered, and ${hider} is the one on ${uncovered}.`,
    ];
}

/** @type {Teller} */
function tellBeta(data, chapter) {
    const { hidden, hider, leaf, anchor, movedLeaf, mover } = roleNames(chapter);
    return [
        `Next the adversary casts doubt on ${leaf}, a *leaf*: a register on just one edge. It switches to
        the corner in which that edge, ${hidden}, covers ${anchor}.`,
        `In run B, ${hidden} runs *hidden*: before each of its writes inside the tree, ${hider} goes
        to the same register, and overwrites it at once. ${hider} has to go: for all it knows, that
        is the only register uncovered.`,
        `${hidden} has to leave the tree, or it would starve or end a whole ${operationNames(data).write}
        that nobody saw. It comes to cover ${movedLeaf}, where ${mover} waits.`,
        `Run A leaves ${hidden} out, and nobody else can tell. So two trees are possible: the *old*
        one, and a *moved* one with ${movedLeaf} in place of ${leaf}.`,
    ];
}

/** @type {Teller} */
function tellGamma(data, chapter) {
    const { hidden, hider, leaf, mover, lastStop } = roleNames(chapter);
    const { write } = operationNames(data);
    return [
        `The confused must be ready for either tree, and that steers them. In the old tree ${hidden}
        may cover ${leaf}, and everything outside is covered. So ${hider}, running alone, has to
        cover one of that tree’s other registers, or its ${write} could be erased.`,
        `Now ${mover} has to head for ${leaf}. In one corner of the moved tree the others cover
        every register but ${leaf}, so a ${write} that avoided it could be lost.`,
        `The adversary holds ${mover} one update short: it covers ${lastStop}, and left alone it
        would cover ${leaf} next.`,
    ];
}

/** @type {(data: Data, chapter: Chapter) => string[]} */
function tellCase(data, chapter) {
    const { hider, mover, coverer, leaf, lastStop, otherEnd, critical } = roleNames(chapter);
    const [reaches, misses] = runsByLeaf(chapter);
    if (chapter.how === "1")
        return [
            `${mover} is about to write to ${lastStop}, which is in neither tree. ${coverer} has
            covered it since α, and so can erase that write.`,
            `In ${reaches}, ${mover} writes and goes on to cover ${leaf}; then ${coverer} overwrites
            ${lastStop}. In ${misses}, only ${coverer} writes, and ${mover} stays where it is.`,
        ];
    if (chapter.how?.startsWith("2-critical"))
        return [
            `While ${mover} waits on ${lastStop}, ${hider} has to head for ${leaf} too. On the way it
            makes a *critical* write to ${critical}: one that changes where ${mover} goes next.`,
            `In ${reaches}, ${mover} moves just before that write and covers ${leaf}. In ${misses}, it
            moves just after and covers ${otherEnd}. The two writes go to different registers, so
            memory does not show their order.`,
        ];
    return [
        `While ${mover} waits on ${lastStop}, ${hider} has to head for ${leaf} too. None of its writes
        diverts ${mover}, so both come to cover ${leaf}, as in the base.`,
        `In ${reaches}, ${hider} writes at once. In ${misses}, ${mover} first goes on to cover
        ${otherEnd}. It has to leave ${leaf}, where ${hider} would erase a new
        ${operationNames(data).write}. Then ${hider} writes.`,
    ];
}

/** @type {Teller} */
function tellDelta(data, chapter, tree) {
    const { mover, leaf, otherEnd } = roleNames(chapter);
    const growth = grewMovedTree(chapter)
        ? `The moved tree has ${otherEnd} and lacks ${leaf}`
        : `The old tree has ${leaf} and lacks ${otherEnd}`;
    return [
        `The aim is two runs that only ${mover} can tell apart: one leaves it on ${leaf}, the other
        does not.`,
        ...tellCase(data, chapter),
        `So ${mover} becomes an *edge* between ${leaf} and ${otherEnd}. A new edge needs just one end
        in the tree, and β made two trees so that one always fits. ${growth}: it grows to
        ${counted(treeRegisters(tree).length + 1, "register")}.`,
    ];
}

/** @type {Teller} */
function tellCover(data) {
    const { processes, registers } = data.candidate;
    return [
        `With ${processes} processes on ${counted(registers, "register")}, covering is enough. Each
        process in turn runs alone until it covers a register that is still free.`,
        `It has to get there: a ${operationNames(data).write} that touched only covered registers
        could be erased. But the free registers run out before the processes do.`,
    ];
}

/** @type {Teller} */
function tellErase(data) {
    const { registers } = data.candidate;
    const { write } = operationNames(data);
    return [
        `Every register is covered, and ${processName(registers)} has not taken a step. Now it runs
        alone. If it is to end its ${write} safely it has to reach a free register, and there is none.`,
    ];
}

/** @type {Teller} */
function tellEnd(data, chapter) {
    const { hider, hidden } = roleNames(chapter);
    return [
        `The tree spans all ${data.candidate.registers} registers, and ${hider} alone is confused.
        Any one of them may be the only one uncovered, so ${hider} has to keep writing to them all.`,
        `Whenever ${hidden} is about to write, the adversary brings
        ${hider} to the same register to overwrite it. In β a hidden process could escape from the
        tree; now there is no register outside.`,
    ];
}

/** @type {Record<string, Teller>} */
export const TELLERS = {
    cover: tellCover,
    erase: tellErase,
    base: tellBase,
    alpha: tellAlpha,
    beta: tellBeta,
    gamma: tellGamma,
    delta: tellDelta,
    end: tellEnd,
};
