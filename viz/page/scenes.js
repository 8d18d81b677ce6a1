// Turns the recorded data into the chapters of the page.
import { classicScenes } from "./classic.js";
import { chapterPictures, onePicture } from "./pictures.js";
import { tellChapter, tellModel, tellOmissions } from "./prose/outcome.js";
import { TELLERS, paperLetters } from "./prose/proof.js";
import { tellDilemma, tellNoWitness, tellWitness } from "./prose/verdict.js";
import { chapterAim, chapterQuestions } from "./questions/quiz.js";
import { Kind, pairedRows, runItems, singleRows } from "./runs.js";
import { bareTree, grewMovedTree, stageTree } from "./trees.js";
import { failureRows, witnessRows } from "./witness.js";
import { counted, processName, registerName } from "./words.js";

/** @import { Chapter, Data, Item, Scene, Tree, Witness } from "./types.js" */

/** @type {Record<string, {label: string, source: string, title: string}>} */
const HEADINGS = {
    cover: { label: "Cover", source: "Burns and Lynch", title: "Cover every register" },
    erase: { label: "Erase", source: "Burns and Lynch", title: "One process too many" },
    base: { label: "Base", source: "Lemma 9", title: "The first doubt" },
    alpha: { label: "α", source: "Lemma 10", title: "α: Cover every register" },
    beta: { label: "β", source: "Lemma 10", title: "β: Move a leaf unseen" },
    gamma: { label: "γ", source: "Lemma 10", title: "γ: Stop one update short" },
    delta: { label: "δ", source: "Lemma 10", title: "δ: Fork, and grow the tree" },
    end: { label: "End", source: "Theorem 3", title: "Nowhere left to be seen" },
};

/** @type {Record<string, string>} */
export const VERDICT_TITLES = {
    starvation: "Starvation",
    "lost-write": "Lost write",
    "bad-collect": "Bad Collect",
    "not-atomic": "Not atomic",
    "not-exclusive": "Not exclusive",
    deadlock: "Deadlock",
    "bad-output": "Bad output",
    error: "Error in the candidate",
    dilemma: "Dilemma",
    holds: "Holds",
    inconclusive: "Inconclusive",
};

/** @param {Data} data */
function firstRun({ chapters: [first], proof, witness }) {
    return (first?.start === 0 && first.finished && first.runs?.[0]) || witness?.run || proof?.scenes[0].runs?.at(-1);
}

/**
 * The steps of the first process to move, up to its first update: a cover to point at.
 * @param {Data} data
 */
function openingItems(data) {
    const run = firstRun(data);
    /** @type {Item[]} */
    const items = [];
    for (const item of run && data.initial ? runItems(run, 0) : []) {
        const mover = (items[0] ?? item).step?.[0];
        if (!item.step || item.step[0] !== mover || item.step[1] === Kind.update) break;
        items.push(item);
    }
    return items;
}

/** @type {(data: Data) => Scene} */
function modelScene(data) {
    return {
        id: "model",
        label: "Model",
        round: 0,
        kicker: "The model",
        title: "Covering a register",
        opening: "A configuration is what all registers and processes hold. This is the first. Step, or →, moves on.",
        starts: [data.initial],
        rows: singleRows(openingItems(data)),
        prose: () => tellModel(data),
        pictures: (_, frames) => [onePicture(data, undefined, frames)],
    };
}

/** @param {Chapter} chapter */
function chapterHeadings({ kind, round, how }) {
    const { label, source, title } = HEADINGS[kind];
    const id = round > 0 ? `${kind}-${round}` : kind;
    return { id, label, round, title, how, kicker: round > 0 ? `Round ${round} · ${source}` : source };
}

/** @param {Chapter} chapter */
function startingTree(chapter) {
    if (chapter.round === 0 || chapter.kind === "alpha") return "the tree";
    return grewMovedTree(chapter) ? "the moved tree" : "the old tree";
}

/** @type {(data: Data, chapter: Chapter, before: Tree[]) => Scene} */
function chapterScene(data, chapter, before) {
    const { runs = [], start: taken = 0, fork, roles } = chapter;
    const items = runs.map((run) => runItems(run, taken));
    const own = fork ? pairedRows(items[0], items[1], fork[0]) : singleRows(items[0]);
    const rows = chapter.finished ? own : failureRows(data, taken);
    const starts = runs.map((run) => run[0].frame);
    const from = taken === 0
        ? "from the initial configuration"
        : `after ${counted(taken, "step")}${before.length > 0 ? `, in one corner of ${startingTree(chapter)}` : ""}`;
    return {
        ...chapterHeadings(chapter),
        opening: `${fork ? "Both runs start" : "This chapter starts"} ${from}.`,
        starts,
        rows,
        fork,
        closing: fork && `Only ${processName(fork[0])} can tell the runs apart: it covers ${registerName(fork[1])} in A and ${registerName(fork[2])} in B.`,
        focus: fork?.[0] ?? (chapter.finished ? undefined : data.outcome.culprit) ?? roles.hider,
        letters: paperLetters(chapter),
        prose: () => tellChapter(data, chapter, before[0] ?? bareTree([])),
        aim: chapterAim(data, chapter),
        questions: chapterQuestions(data, chapter, { starts, rows }, before),
        pictures: (position, frames, concealed = false) =>
            chapterPictures(data, chapter, before, { done: position === rows.length, concealed }, frames),
    };
}

/**
 * Without the detail: one position for each stage.
 * @type {(data: Data, builders: Chapter[]) => Scene}
 */
function stagesScene(data, builders) {
    /** @type {(changes: import("./types.js").Edge[], stage: number) => Item} */
    const remark = (changes, stage) => ({
        number: stage + 1,
        remark: changes.map(([process, ...ends]) =>
            `${processName(process)} joins ${ends.map(registerName).join("–")}`).join(", "),
    });
    return {
        id: "stages",
        label: "Stages",
        round: 0,
        kicker: "Lemmas 9 and 10",
        title: "The tree, stage by stage",
        opening: "Nobody is confused yet.",
        starts: [null],
        rows: singleRows(data.stages.map(remark)),
        prose(position) {
            const chapter = builders[position - 1];
            if (!chapter)
                return [`Each stage makes one more process an *edge*: it covers one of two registers,
                    and the processes that are still *confused* cannot tell which. The edges form
                    a tree, which gains one register at each stage.`, ...tellOmissions(data)];
            const told = TELLERS[chapter.kind](data, chapter, stageTree(data, position - 1));
            return [`*Stage ${position}${chapter.how ? `, case ${chapter.how}` : ""}.*`, ...told];
        },
        pictures: (position) => [{
            ...onePicture(data, stageTree(data, position), []),
            newest: data.stages[position - 1]?.at(-1)?.[0],
        }],
    };
}

/** @type {(data: Data) => Scene[]} */
function briefScenes(data) {
    /** @param {Chapter} chapter */
    const builds = ({ kind, finished }) => finished && (kind === "base" || kind === "delta");
    const scenes = data.stages.length > 0 ? [stagesScene(data, data.chapters.filter(builds))] : [];
    const last = data.chapters.at(-1);
    if (!last || builds(last)) return scenes;
    const tree = lastTree(data);
    return [...scenes, {
        ...chapterHeadings(last),
        opening: "The steps of this chapter are not kept.",
        starts: [null],
        rows: [],
        prose: () => tellChapter(data, last, tree ?? bareTree([])),
        pictures: () => [onePicture(data, tree, [])],
    }];
}

/** @type {(data: Data) => Tree | undefined} */
function lastTree(data) {
    if (data.detailed) return data.chapters.at(-1)?.trees?.[0];
    return data.stages.length > 0 ? stageTree(data, data.stages.length) : undefined;
}

/** @type {(data: Data, witness: Witness) => Scene} */
function witnessScene(data, witness) {
    const rows = witnessRows(data, witness);
    // Beside a configuration, the tree means something only once one of its corners is reached.
    const after = failureRows(data, data.chapters.at(-1)?.start ?? 0).length;
    /** @param {number} position */
    const showsTree = (position) =>
        (data.initial ? after > 0 && position >= rows.length - after : !data.outcome.searched);
    return {
        id: "witness",
        label: "Witness",
        round: 0,
        kicker: "The witness",
        title: VERDICT_TITLES[data.outcome.verdict],
        opening: "The witness starts from the initial configuration.",
        starts: [witness.run[0].frame],
        rows,
        focus: witness.victim,
        prose: () => tellWitness(data, witness, rows),
        pictures: (position, frames) => [onePicture(data, showsTree(position) ? lastTree(data) : undefined, frames)],
    };
}

/** @type {(data: Data) => Scene} */
function verdictScene(data) {
    const dilemma = data.outcome.verdict === "dilemma";
    const tree = lastTree(data);
    const corner = dilemma ? tree?.corners[0] : null;
    return {
        id: "verdict",
        label: "Verdict",
        round: 0,
        kicker: "The verdict",
        title: VERDICT_TITLES[data.outcome.verdict],
        opening: dilemma
            ? "The tree is the evidence. Click a register: the others can all be covered."
            : "There is no witness to step through.",
        starts: [corner ?? data.initial],
        rows: [],
        prose: () => (dilemma ? tellDilemma(data, tree ?? bareTree([])) : tellNoWitness(data)),
        pictures: () => [onePicture(data, tree, corner ? [corner] : [])],
    };
}

/** @type {(data: Data) => Scene[]} */
export function buildScenes(data) {
    const proof = data.detailed
        ? data.chapters.map((chapter, i) =>
            chapterScene(data, chapter, data.chapters[i - 1]?.trees ?? []))
        : briefScenes(data);
    const last = data.witness ? witnessScene(data, data.witness) : verdictScene(data);
    return [modelScene(data), ...proof, ...classicScenes(data), last];
}
