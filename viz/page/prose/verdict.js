// The sentences of the last chapter: the witness, or a verdict that has none.
import { confusedProcesses } from "../trees.js";
import { capitalized, counted, hasStamps, listed, operationNames, operationsOf, processName } from "../words.js";
import { tellOmissions, tellWarnings } from "./outcome.js";

/** @import { Coverage, Data, Paragraph, Row, Tree, Witness } from "../types.js" */

/**
 * The verdict's rates hold in the long run, so the first lap may not show them.
 * @type {(data: Data, witness: Witness) => string}
 */
function tellGrowth(data, { settled }) {
    if (!data.initial) return "";
    if (!settled) return "The rates above hold in the long run. The lap shown is the first, which grows in another way.";
    const laps = settled.last > settled.first ? `laps ${settled.first} to ${settled.last}` : `lap ${settled.first}`;
    return `${settled.first > 1 ? "The rates above hold in the long run, and the first lap grows in another way. " : ""}“Why
        it repeats” marks what grows in ${laps}.`;
}

/** @type {(data: Data, witness: Witness, rows: Row[]) => Paragraph[]} */
function tellLoop(data, witness, rows) {
    const loop = rows.flatMap(({ items: [item] }) =>
        (item?.step && (item.number ?? 0) > witness.prefix ? [item.step[0]] : []));
    const names = [...new Set(loop)].sort((a, b) => a - b).map(processName);
    const whole = loop.length === witness.loop;
    const shape = `After ${counted(witness.prefix, "step")} comes a *loop* of
        ${counted(witness.loop, "step")}${whole ? ` by ${listed(names)}` : ""}. In it
        ${data.outcome.verdict === "deadlock" ? "no operation ends" : `${processName(witness.victim)} steps and ends no operation`}.${
    data.candidate.problem?.fair ? " It is *fair*: every process that is not idle takes part." : ""}`;
    if (witness.grows)
        return [`${shape} One pass through it is a *lap*. No configuration comes back, since something
            keeps growing. ${tellGrowth(data, witness)}`];
    const renumbered = !hasStamps(data)
        ? ""
        : ", but for the numbers in values such as p1.v2, of which a process sees only the order";
    return [`${shape} The configuration after the loop is the one before it${renumbered}. So the
        adversary can repeat it for ever.`];
}

/** @type {(data: Data, witness: Witness) => Paragraph[]} */
function tellRun(data, { prefix, victim, cycle }) {
    const { write, collect } = operationNames(data);
    const length = `The run has ${counted(prefix, "step")}.`;
    switch (data.outcome.verdict) {
        case "lost-write":
            return [`${length} The last ends a ${collect} that misses a ${write} that
                ${processName(victim)} had ended before it began.`];
        case "not-exclusive":
            return [`${length} With the last, a second process enters the ${data.candidate.problem?.held}.`];
        case "bad-output":
            return [`${length} With the last, ${processName(victim)} returns an output that the task does not allow.`];
        case "not-atomic":
            if (cycle.length === 0)
                return [`${length} With the last, ${processName(victim)} returns a result that no order of the
                    operations explains.`];
            return [`${length} In an *atomic* snapshot each operation seems to happen at one instant, so
                they can all be put in one order. These cannot:`, ...cycle.map(({ reason }) => ({ quote: reason }))];
        case "error":
            return [`${length} After the last, ${processName(victim)} runs into the error. No configuration
                follows, so the panels stay at the one before that step.`];
        default:
            return [`${length} The last ends a ${collect} that returns what the specification forbids.`];
    }
}

/** @param {Data} data */
function tellOrigin({ outcome, chapters, proof }) {
    if (proof && !outcome.searched) return `The proof of ${proof.authors} found this run`;
    if (outcome.failure && !outcome.searched && chapters.length > 0) return "The construction found this run";
    return outcome.stored ? "This run is the report’s, and has been replayed" : "A search found this run, not the construction";
}

/**
 * The verdict in one sentence, and then the rest.
 * @type {(data: Data) => Paragraph[]}
 */
function tellVerdict({ outcome: { sentence, details } }) {
    return [{ quote: sentence, headline: true }, ...(details ? [{ quote: details }] : [])];
}

/**
 * How a proof ended, if it was not with an erasure.
 * @type {(data: Data) => Paragraph[]}
 */
function tellEndOfProof({ proof }) {
    const last = proof?.scenes.at(-1);
    return last?.kind === "end" ? ["How the proof ended:", { quote: capitalized(last.narration) }] : [];
}

/** @type {(data: Data, witness: Witness, rows: Row[]) => Paragraph[]} */
export function tellWitness(data, witness, rows) {
    return [
        ...tellVerdict(data),
        ...tellWarnings(data),
        ...(witness.loop > 0 ? tellLoop(data, witness, rows) : tellRun(data, witness)),
        `${tellOrigin(data)}${data.outcome.shrunk ? ", and it was then cut down" : ""}. It starts from the initial
        configuration, and writes that nobody else reads before they are overwritten are struck out.`,
        ...tellEndOfProof(data),
        ...tellOmissions(data),
    ];
}

/** @type {(data: Data, tree: Tree) => Paragraph[]} */
export function tellDilemma(data, tree) {
    const { write, collect } = operationNames(data);
    const hider = processName(confusedProcesses(data, tree)[0]);
    return [
        `A *dilemma*: the candidate has one of two faults, and we do not know which.`,
        `Pick any register. In one corner of the tree the others are about to overwrite all the rest, and
        ${hider} cannot tell the corners apart. So ${hider} must keep writing to every register, and the adversary can
        use it to erase each write of a second process before anyone reads it.`,
        `If that process *ever ends* a new ${write}, the next ${collect} misses it: it is lost. If it *never does*,
        it starves while only two processes run. Running it for longer may never tell which, since it
        could give up after any number of steps.`,
        ...tellVerdict(data),
        ...tellWarnings(data),
        ...tellOmissions(data),
    ];
}

/** @type {(data: Data, coverage: Coverage) => string[]} */
function tellCoverage(data, { states, complete, values, answers, ended }) {
    const endless = operationsOf(data).map(({ name }) => name).filter((_, i) => complete && !ended[i]);
    const domain = values > 0 ? `, with the values 1 to ${values}` : "";
    return [
        `The check explored ${counted(states, "configuration")}${domain}:
        ${complete ? "all that it needed" : "not all that can be reached"}.`,
        ...endless.map((operation) => `*No ${operation} ever ends*, so safety means little.`),
        answers.map(([property, answer]) => `${property}: *${answer}*`).join("; "),
    ];
}

/** @type {(data: Data) => Paragraph[]} */
export function tellNoWitness(data) {
    const { verdict, stored, coverage } = data.outcome;
    const holds = verdict === "holds";
    return [
        ...(stored ? ["*This is what the report says.* It has no witness, and its search was not repeated."] : []),
        ...(holds ? [] : ["The candidate is neither refuted nor shown to be right."]),
        ...tellVerdict(data),
        ...tellEndOfProof(data),
        ...(holds ? ["That says nothing about other numbers of processes or registers."] : []),
        ...tellWarnings(data),
        ...(coverage ? tellCoverage(data, coverage) : []),
    ];
}
