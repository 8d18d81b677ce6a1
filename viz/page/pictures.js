// Decides which trees a chapter shows at a position, and who covers what in them.
import { coversIn } from "./runs.js";
import { bareTree } from "./trees.js";
import { RUN_NAMES } from "./words.js";

/** @import { Chapter, Cover, Data, Frame, Picture, Tree } from "./types.js" */

/**
 * Where two runs disagree, each cover says which run it is from.
 * @type {(data: Data, frames: (Frame | null)[]) => Cover[]}
 */
function coversInRuns(data, frames) {
    const runs = frames.map((frame) => coversIn(data, frame));
    return runs.flatMap((covers, run) => covers.flatMap((cover) => {
        const everywhere = runs.every((others) => others.some(
            ({ process, register }) => process === cover.process && register === cover.register));
        if (everywhere) return run === 0 ? [cover] : [];
        return [{ ...cover, run: RUN_NAMES[run] }];
    }));
}

/** @type {(data: Data, tree: Tree | undefined, frames: (Frame | null)[]) => Picture} */
export function onePicture(data, tree, frames) {
    const plain = data.initial ? "Who covers what" : "Registers";
    return {
        title: tree ? "Confusion tree" : plain,
        tree: tree ?? bareTree([]),
        covers: coversInRuns(data, frames),
    };
}

/**
 * The runs of γ and δ start in the old tree. In the moved one, the leaf's cover has moved with it.
 * @type {(data: Data, chapter: Chapter, trees: Tree[], frames: (Frame | null)[]) => Picture[]}
 */
function bothPictures(data, { cast }, trees, frames) {
    const covers = coversInRuns(data, frames);
    const moved = covers.map((cover) => cover.process === cast.hidden && cover.register === cast.leaf
        ? { ...cover, register: cast.movedLeaf }
        : cover);
    return [
        { title: "Old tree", tree: trees[0], covers },
        { title: "Moved tree", tree: trees[1], covers: moved },
    ];
}

/**
 * @param {Data} data
 * @param {Chapter} chapter
 * @param {Tree[]} before the trees in play when it begins
 * @param {boolean} done whether this is its last position
 * @param {(Frame | null)[]} frames
 * @returns {Picture[]}
 */
export function chapterPictures(data, chapter, before, done, frames) {
    const { kind, cast, fork, trees: after = [] } = chapter;
    const trees = done ? after : before;
    if (kind === "beta" && fork)
        return [
            { title: "Old tree · run A", tree: trees[0], covers: coversIn(data, frames[0]) },
            {
                title: "Moved tree · run B",
                tree: after[1],
                ghost: done ? undefined : [cast.hidden, cast.anchor, cast.movedLeaf],
                covers: coversIn(data, frames[1]),
            },
        ];
    if (kind === "delta" && fork) {
        const pictures = bothPictures(data, chapter, before, frames);
        const [grown, other] = chapter.how?.endsWith("-a") ? [...pictures].reverse() : pictures;
        if (done) {
            Object.assign(grown, { title: `${grown.title}, grown`, tree: after[0] });
            Object.assign(other, { title: `${other.title}, dropped`, dropped: true, covers: [] });
        } else {
            grown.ghost = fork;
        }
        return pictures;
    }
    if (trees.length === 2) return bothPictures(data, chapter, trees, frames);
    return [{ ...onePicture(data, trees[0], frames), ghost: done ? undefined : fork }];
}
