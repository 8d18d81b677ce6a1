// The chapters of a proof that builds no confusion: coverings, an erasure, or bivalent configurations.
import { onePicture } from "./pictures.js";
import { aimOfScene, closingOfScene, tellScene } from "./prose/classic.js";
import { tellOmissions } from "./prose/outcome.js";
import { askScene } from "./questions/classic.js";
import { alignedRows, runItems, singleRows } from "./runs.js";
import { capitalized, counted } from "./words.js";

/** @import { Cover, Data, Proof, ProofScene, Scene, Stage } from "./types.js" */

/**
 * Who covers what for the proof, after so many scenes.
 * @type {(scenes: ProofScene[], count: number) => Cover[]}
 */
function coversAfter(scenes, count) {
    const covered = new Map(scenes.slice(0, count).flatMap(({ changes }) => changes));
    return [...covered].flatMap(([process, register]) => (register === null ? [] : [{ process, register }]));
}

/** @type {(kind: string, index: number) => Pick<Scene, "id" | "label" | "title">} */
function sceneHeadings(kind, index) {
    if (kind === "erase") return { id: "erase", label: "Erase", title: "The block write" };
    if (kind === "cover")
        return { id: `cover-${index + 1}`, label: `Cover ${index + 1}`, title: `Cover ${counted(index + 1, "register")}` };
    return index === 0
        ? { id: "bivalent", label: "Bivalent", title: "Either value may win" }
        : { id: `move-${index}`, label: `Move ${index}`, title: "Keep it undecided" };
}

/** @type {(data: Data, proof: Proof, index: number) => Scene} */
function playedScene(data, { authors, scenes }, index) {
    const { kind, process, runs = [], start = 0 } = scenes[index];
    const items = runs.map((run) => runItems(run, start));
    const rows = items.length === 2 ? alignedRows(items[0], items[1]) : singleRows(items[0]);
    const starts = runs.map((run) => run[0].frame);
    /** @type {Stage} */
    const stage = { ...scenes[index], index, newcomer: scenes[index + 1]?.process ?? null, covers: coversAfter(scenes, index + 1), starts, rows };
    const from = start === 0 ? "from the initial configuration" : `after ${counted(start, "step")}`;
    return {
        ...sceneHeadings(kind, index),
        round: 0,
        kicker: authors,
        opening: `${runs.length === 2 ? "Both runs start" : "This chapter starts"} ${from}.`,
        closing: closingOfScene(stage),
        starts,
        rows,
        focus: process ?? 0,
        aim: aimOfScene(stage),
        questions: data.initial ? askScene(data, stage) : [],
        prose: () => tellScene(data, stage),
        pictures: (_, frames) => [onePicture(data, undefined, frames)],
    };
}

/**
 * Without the runs: one position for each scene.
 * @type {(data: Data, proof: Proof, first: number, end: number) => Scene}
 */
function listedScenes(data, { authors, scenes }, first, end) {
    const opening = first > 0
        ? "The adversary goes on in the same way. Each line below is one more move."
        : "Each line below is one stage of the proof.";
    return {
        id: "stages",
        label: first > 0 ? "And so on" : "Stages",
        round: 0,
        kicker: authors,
        title: "The proof, stage by stage",
        opening,
        starts: [null],
        rows: singleRows(scenes.slice(first, end).map(({ narration }, i) =>
            ({ number: first + i + 1, remark: narration.replace(/\.$/, "") }))),
        prose: (position) => [opening, ...(position > 0 ? [{ quote: capitalized(scenes[first + position - 1].narration) }] : []),
            ...tellOmissions(data)],
        pictures: (position) => [{ ...onePicture(data, undefined, []), covers: coversAfter(scenes, first + position) }],
    };
}

/**
 * The stages of a proof are much alike, and a question teaches little the third time.
 * @param {Scene[]} scenes
 */
function withoutRepeats(scenes) {
    const times = new Map();
    /** @param {string} topic */
    const isFresh = (topic) => times.set(topic, (times.get(topic) ?? 0) + 1).get(topic) <= 2;
    return scenes.map((scene) => ({ ...scene, questions: scene.questions?.filter(({ topic }) => isFresh(topic)) }));
}

/** @type {(data: Data) => Scene[]} */
export function classicScenes(data) {
    const { proof } = data;
    if (!proof) return [];
    const played = proof.scenes.filter(({ runs }) => runs).length;
    const end = proof.scenes.filter(({ kind }) => kind !== "end").length;
    return [
        ...withoutRepeats(proof.scenes.slice(0, played).map((_, index) => playedScene(data, proof, index))),
        ...(played < end ? [listedScenes(data, proof, played, end)] : []),
    ];
}
