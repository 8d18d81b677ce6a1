// What a move did, in words.
import { Kind, isHidden } from "../../viz/page/runs.js";
import { RUN_NAMES, hasStamps, listed, processName, registerName, stepSentence } from "../../viz/page/words.js";
import { columnsOf } from "./moves.js";
import { canTellApart, stepsOf } from "./position.js";

/** @import { Step } from "../../viz/page/types.js" */
/** @import { BoardLevel, Move, News, Position } from "./types.js" */

const MOST_STEPS_TOLD = 2;

/** @type {(position: Position, steps: Step[]) => string} */
function tellSteps(position, steps) {
    // The mark for a hidden update is left out, since tellHidden speaks of that.
    /** @param {Step} step */
    const tell = (step) => stepSentence(position, /** @type {Step} */ (step.with(3, step[3] & 1)));
    if (steps.length <= MOST_STEPS_TOLD) return steps.map(tell).join(" ");
    return `${steps.length} steps. In the last, ${tell(steps[steps.length - 1])}`;
}

/** @type {(before: Step[], after: Step[]) => string} */
function tellHidden(before, after) {
    const hidden = after.filter((step, i) => isHidden(step) && !(before[i] && isHidden(before[i])));
    const updates = new Set(hidden.map(([process, , register]) => `${processName(process)}’s update of ${registerName(register)}`));
    return updates.size > 0 ? ` Overwritten before others read it: ${listed([...updates])}.` : "";
}

/** @type {(before: Position, after: Position, run: number) => string} */
function tellRun(before, after, run) {
    const taken = stepsOf(before, run).length;
    const steps = stepsOf(after, run).slice(taken);
    const { finding } = after.runs[run];
    if (finding && finding.end > taken) {
        // What follows names the candidate, its ids and a condition, which the lessons do not.
        const sentence = finding.sentence.replace(/(, so |; ).*/s, ".").replace(/^this/, "This");
        return after.met.every(Boolean) ? sentence : `${sentence} Well found, but this level asks for something else.`;
    }
    const collected = hasStamps(after) && steps.some(([, kind]) => kind === Kind.collect);
    return tellSteps(after, steps) +
        (collected ? " It misses no Write that had ended." : tellHidden(stepsOf(before, run), stepsOf(after, run)));
}

/**
 * The usual mistake in a fork is to let a second process find out, and nothing else says when it did.
 * @type {(level: BoardLevel, before: Position, after: Position, everywhere: boolean) => string[]}
 */
function tellWhoFoundOut(level, before, after, everywhere) {
    const columns = columnsOf(level);
    const how = everywhere ? "has read a register that differs" : "has moved in one run only";
    return [...Array(level.processes).keys()]
        .filter((process) => canTellApart(after, columns, process) && !canTellApart(before, columns, process))
        .map((process) => `${processName(process)} ${how}, so it can now *tell A from B*.`);
}

/** @type {(level: BoardLevel, before: Position, after: Position) => News} */
export function tellMove(level, before, after) {
    const told = columnsOf(level).map(([run]) => tellRun(before, after, run));
    const tone = after.met.every(Boolean) ? "won" : "plain";
    if (!told.some(Boolean)) return { tone, lines: ["It is there already. Step lets it make that update."] };
    if (told.length === 1) return { tone, lines: told };
    const lines = told[0] === told[1]
        ? [`In both runs: ${told[0]}`]
        : told.flatMap((text, column) => (text ? [`In ${RUN_NAMES[column]}: ${text}`] : []));
    return { tone, lines: tone === "won" ? lines : [...lines, ...tellWhoFoundOut(level, before, after, told.every(Boolean))] };
}

/** @type {(level: BoardLevel, move: Move, complaint: string) => News} */
export function tellRefusal({ refused }, { verb }, complaint) {
    const remark = refused && /never covers/.test(complaint) && verb === "cover" ? [refused] : [];
    if (/never finishes/.test(complaint) && verb === "solo")
        remark.push("No step was taken. With Step you can watch what it does before it begins to wait.");
    return { tone: "refused", lines: [`That cannot be done: ${complaint.trim()}.`, ...remark] };
}
