// The questions on coverings, erasures and bivalent configurations. Each can be answered from the
// configuration on screen, without reading the candidate's code.
import { coveredNames, decisionsOf, stageNames, stakes } from "../prose/classic.js";
import { Kind, framesAt } from "../runs.js";
import { actionText, listed, processName, registerName } from "../words.js";
import { registerOptions, wordOptions } from "./forms.js";

/** @import { Data, Question, Stage } from "../types.js" */

/** @type {(data: Data, stage: Stage) => Question} */
function askWhyWrite(data, stage) {
    const { runner, own } = stageNames(stage);
    const { goal, harm } = stakes(data);
    return {
        topic: "why-write",
        at: 0,
        prompt: `${runner} runs alone, and is to ${goal}. What does any correct algorithm make it do first?`,
        options: wordOptions(1, "Write to some register",
            ["Nothing but read", `Then nobody could tell that ${runner} had run, and ${harm}.`],
            ["Wait for another process", `No other process need ever take a step, so ${runner} would wait for ever.`]),
        reason: [`${runner} comes to an update of ${own}. The adversary stops it just before: it *covers* ${own}.`],
    };
}

/** @type {(data: Data, stage: Stage) => Question} */
function askForFreeRegister(data, stage) {
    const { runner, own, others, coverers, covered } = stageNames(stage);
    const { goal, harm } = stakes(data);
    return {
        topic: "free-register",
        at: 0,
        prompt: `In this chapter ${coverers} ${others.length === 1 ? "covers" : "cover"} ${covered}. ${runner} runs alone, and
            is to ${goal}. Pick a register at which the adversary would stop it.`,
        options: registerOptions(data, (register) => {
            const cover = others.find((other) => other.register === register);
            return cover && `${processName(cover.process)} can erase a write to ${registerName(register)}, so the
                adversary lets ${runner} go on.`;
        }),
        reason: [`Any register that is not covered will do, and ${runner} comes to ${own}. It has to come to one:
            otherwise one step of each coverer, a *block write*, would erase all that it wrote, and ${harm}.`],
    };
}

/** @type {(data: Data, stage: Stage) => Question} */
function askAboutTwin(data, stage) {
    const newcomer = processName(stage.newcomer ?? 0);
    return {
        topic: "twin",
        at: stage.rows.length,
        prompt: `${newcomer} has taken no step. If it runs alone from here, what does it do in run B?`,
        options: wordOptions(stage.index, "Just what it does in run A",
            [`It waits for ${processName(stage.process ?? 0)}`, "It cannot see a pending update: only what is in the memory."],
            ["That depends on the code", "Any code does the same from the same state, if it reads the same values."]),
        reason: [`The memory is the same in both runs. In run A everyone is idle, so ${newcomer} has to
            ${stakes(data).goal} without help. So it tries that in run B too.`],
    };
}

/** @param {Stage} stage */
function askWhatIsErased(stage) {
    const covered = coveredNames(stage.covers);
    return {
        topic: "what-is-erased",
        at: stage.rows.length,
        prompt: "Suppose that another process now runs, and then each coverer takes one step. What does that erase?",
        options: wordOptions(stage.index, `Whatever it wrote to ${covered}`,
            ["Only what belongs to an operation that has not ended", "A register does not know whether an operation has ended."],
            ["Nothing, since the coverers will notice", "Their next step is the update, and they chose its value before."]),
        reason: [`This is a *block write*. An operation that writes only to ${covered} can be made to leave no trace.`],
    };
}

/** @type {(data: Data, stage: Stage) => Question[]} */
function askErasure(data, stage) {
    const { runner, others, coverers, covered } = stageNames(stage);
    const { reached, harm } = stakes(data);
    const end = stage.rows.length;
    const trace = {
        topic: "trace",
        at: end - others.length,
        prompt: `In run B, ${runner} ${reached}, and has written to no register but ${covered}. Next, in both runs,
            ${coverers} ${others.length === 1 ? "takes its" : "take their"} pending step. How does the memory then differ?`,
        options: wordOptions(2, "Not at all",
            [`Run B keeps the last write of ${runner}`, "That write went to a covered register too."],
            ["The coverers store other values in run B", "They chose their values before the runs parted, and read nothing since."]),
        reason: [`The block write stores the same in both runs, over all that ${runner} wrote.`],
    };
    const whoKnows = {
        topic: "who-knows",
        at: end,
        prompt: `Which process, apart from ${runner}, can tell the two runs apart?`,
        options: wordOptions(1, "None",
            ["One that reads a register later", "It would read the same in both runs."],
            ["One that took a step before", "It took the same steps in both runs, and saw the same."]),
        reason: [`No other process can find out that ${runner} ${reached}. They go on as in run A, where ${harm}.`],
    };
    return others.length > 0 ? [trace, whoKnows] : [whoKnows];
}

/** @param {Stage} stage */
function askFirstDecision(stage) {
    const [first, second] = decisionsOf(stage);
    return {
        topic: "first-decision",
        at: stage.rows.length,
        prompt: `The two have proposed different values. Run alone from here, p1 would decide ${first}. What would p2 decide, alone?`,
        options: wordOptions(1, "Its own value",
            ["The same as p1, so that they agree", "p2 cannot tell this run from one in which p1 never proposed anything."],
            ["Nothing, until p1 has moved", "p1 may have stopped for good, and then p2 would starve alone."]),
        reason: [`p2 would decide ${second}. So the configuration is *bivalent*: the schedule can still pick either value.`],
    };
}

/**
 * The case of the proof that applies, from the two pending steps.
 * @type {(pending: {kind: number, operand: number}[], turn: number) => Pick<Question, "topic" | "prompt" | "options" | "reason">}
 */
function askAboutPendingSteps(pending, turn) {
    const updates = pending.map(({ kind }) => kind === Kind.update);
    const [one, other] = pending.map(({ operand }) => registerName(operand));
    if (!updates[0] || !updates[1]) {
        const [reader, bystander] = updates[0] ? ["p2", "p1"] : ["p1", "p2"];
        return {
            topic: "quiet-step",
            prompt: `Suppose that ${reader} takes its step. Is the configuration still bivalent?`,
            options: wordOptions(turn, "Yes, whatever the code",
                [`No: ${reader} may change its mind`, `That step is the first of ${reader}’s run alone, so it ends in the same decision.`],
                [`No: ${bystander} may change its mind`, `The step leaves the memory as it is, so ${bystander} cannot notice it.`]),
            reason: ["A step that writes nothing changes neither decision."],
        };
    }
    if (pending[0].operand === pending[1].operand)
        return {
            topic: "same-register",
            prompt: "Suppose that p1 writes. What would p2 then decide, alone?",
            options: wordOptions(turn, "The same as before",
                ["The value of p1, which it sees", `Its first step overwrites ${one}, so it never sees that write.`]),
            reason: [`p2 covers ${one}, and erases the write of p1. So the configuration stays bivalent.`],
        };
    return {
        topic: "two-registers",
        prompt: "Suppose that each write by itself would win the other process over. Then what if both write?",
        options: wordOptions(turn, "Still bivalent: each would decide the other’s value",
            ["The first to write wins", `${one} and ${other} end up the same in either order, so nobody knows who was first.`],
            ["The last to write wins", "Neither write erases the other, and the memory does not show their order."]),
        reason: [`To p2 it looks as if p1 wrote first and it then ran alone; to p1, the reverse. So if neither single step
            keeps it bivalent, the two together do.`],
    };
}

/** @type {(data: Data, stage: Stage) => Question} */
function askForMove(data, stage) {
    const locals = framesAt(stage, 0)[0]?.locals.slice(0, 2) ?? [];
    const pending = locals.map((local) => ({ kind: data.locals[local][2], operand: data.locals[local][3] }));
    const next = pending.map(({ kind, operand }) => (kind === Kind.choose ? "a choice" : `‹${actionText(data, kind, operand)}›`));
    const { prompt, reason, ...rest } = askAboutPendingSteps(pending, stage.index);
    const movers = stage.rows.map(({ items }) => processName(items[0]?.step?.[0] ?? 0));
    const [first, second] = decisionsOf(stage);
    return {
        ...rest,
        at: 0,
        prompt: `The next step of p1 is ${next[0]}, and that of p2 is ${next[1]}. ${prompt}`,
        reason: [...reason, `The adversary takes the first move that works: here a step of ${listed(movers)}. Then p1 alone
            would decide ${first}, and p2 would decide ${second}.`],
    };
}

/** @type {(data: Data, stage: Stage) => Question[]} */
export function askScene(data, stage) {
    if (stage.kind === "bivalent") return [stage.index === 0 ? askFirstDecision(stage) : askForMove(data, stage)];
    if (stage.kind === "erase") return askErasure(data, stage);
    const first = (stage.covers.length === 1 ? askWhyWrite : askForFreeRegister)(data, stage);
    if (stage.starts.length === 1) return [first, askWhatIsErased(stage)];
    const comes = stage.newcomer !== null && stage.covers.every(({ process }) => process !== stage.newcomer);
    return comes ? [first, askAboutTwin(data, stage)] : [first];
}
