// What happens in each scene of a proof that builds no confusion, and why it has to.
import { Kind } from "../runs.js";
import { capitalized, counted, listed, processName, registerName, unmarked } from "../words.js";

/** @import { Cover, Data, Paragraph, Stage } from "../types.js" */

/**
 * The process that a stage is about, and the others who cover a register for the proof.
 * @param {Stage} stage
 */
export function stageNames({ process, covers }) {
    const others = covers.filter((cover) => cover.process !== process);
    return {
        runner: processName(process ?? 0),
        own: registerName(covers.find((cover) => cover.process === process)?.register ?? 0),
        others,
        coverers: listed(others.map((cover) => processName(cover.process))),
        covered: coveredNames(others),
    };
}

/** @param {Cover[]} covers */
export function coveredNames(covers) {
    return listed(covers.map(({ register }) => register).sort((a, b) => a - b).map(registerName));
}

/**
 * What a process achieves when it gets through, and what goes wrong if nobody can tell that it has.
 * @param {Data} data
 */
export function stakes({ candidate }) {
    const held = candidate.problem?.held;
    return held
        ? { goal: `enter the ${held}`, reached: `is in the ${held}`, harm: "another process would enter as well" }
        : { goal: "end an operation that changes the object", reached: "has ended an operation", harm: "a later operation would miss the change" };
}

/** @param {Stage} stage */
export function decisionsOf({ decisions = [] }) {
    return decisions.map((decision) => `‹${unmarked(decision).replaceAll("›", "⟩")}›`);
}

/**
 * What a chapter is for, in words that give no answer away.
 * @param {Stage} stage
 */
export function aimOfScene(stage) {
    const { runner, others } = stageNames(stage);
    if (stage.kind === "bivalent")
        return `A configuration is *bivalent* if p1, run alone from it, would decide one value, and p2 the other.
            ${stage.index === 0 ? "The adversary needs one to start from." : "This one is, and the adversary wants the next to be."}`;
    if (stage.kind === "erase")
        return `The adversary wants ${runner} to cover ${others.length > 0 ? "one more" : "a"} register. Run B has
            the steps of ${runner}, and run A leaves them out.`;
    return `The adversary wants ${counted(stage.index + 1, "register")} covered at once, each by a process of its own.${
        stage.starts.length === 2 ? " Run B does that, and run A is its *twin*, which ends with every process idle." : ""}`;
}

/** @param {Stage} stage */
export function closingOfScene(stage) {
    if (stage.starts.length < 2) return undefined;
    return stage.kind === "erase"
        ? `No process but ${stageNames(stage).runner} can tell the runs apart.`
        : "Both runs end with the same memory.";
}

/** @type {(data: Data, stage: Stage) => string[]} */
function tellCovering(data, stage) {
    const { runner, own, others, coverers, covered } = stageNames(stage);
    const { goal, harm } = stakes(data);
    const why = others.length === 0
        ? `${runner} has to write somewhere. If it could ${goal} without a trace, ${harm}.`
        : `${runner} has to leave ${covered}. A *block write*, in which ${coverers} ${others.length === 1 ? "takes its" : "take their"}
            next step, erases whatever is there. If ${runner} could ${goal} without a trace, ${harm}.`;
    const again = `Where ${runner} wrote on its way, a block write erases that. The others then finish, and cover registers
        anew. There are only so many sets of registers, so the adversary can choose a time at which the same set comes back.`;
    const twin = `Run A is the *twin*: it ends with the same memory, and with every process idle. So a newcomer has to act
        as if nobody were there.`;
    const wrote = stage.rows.some(({ items }) => items.at(-1)?.step?.[0] === stage.process && items.at(-1)?.step?.[1] === Kind.update);
    return [why, `The adversary stops it just before it writes to ${own}.`, ...(stage.starts.length === 2 ? [...(wrote ? [again] : []), twin] : [])];
}

/** @type {(data: Data, stage: Stage) => string[]} */
function tellErasure(data, stage) {
    const { runner, others, coverers, covered } = stageNames(stage);
    const { reached, harm } = stakes(data);
    return [
        others.length === 0
            ? `*Here the candidate fails.* In run B, ${runner} ${reached}, and has written nothing.`
            : `*Here the candidate fails.* In run B, ${runner} ${reached}, and has written to no register but ${covered}.
                Then comes the *block write*: ${coverers} ${others.length === 1 ? "takes its" : "take their"} next step.`,
        `The memory is as in run A, in which ${runner} did nothing, and so is every other process. They go on
        as in run A, where ${harm}.`,
    ];
}

/** @param {Stage} stage */
function tellBivalence(stage) {
    const [first, second] = decisionsOf(stage);
    return [
        `A configuration is *bivalent* if p1, run alone from it, would decide one value, and p2 the other. After
        these steps p1 would decide ${first}, and p2 would decide ${second}.`,
        stage.index === 0
            ? "Neither has seen the other yet, so each has to decide what it proposed."
            : `One of three moves always leads on to such a configuration: a step of p1, a step of p2, or one of each.
                A read changes nothing for the other process. An update of the register that the other covers is erased.
                And two updates of different registers give the same memory in either order.`,
        "While it is bivalent, whoever decides can be contradicted. So the two either starve or disagree.",
    ];
}

/** @type {(data: Data, stage: Stage) => Paragraph[]} */
export function tellScene(data, stage) {
    if (stage.kind === "bivalent") return tellBivalence(stage);
    return [{ quote: capitalized(stage.narration) }, ...(stage.kind === "erase" ? tellErasure : tellCovering)(data, stage)];
}
