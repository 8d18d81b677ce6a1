// The sentences around the proof: the model, and the chapter that does not finish.
import { TELLERS, roleNames, whySameFirstRegister } from "./proof.js";
import { counted, hasStamps, listed, operationNames, operationsOf, processName, unmarked } from "../words.js";

/** @import { Chapter, Data, Paragraph, Problem, Tree } from "../types.js" */

const MOST_WARNINGS = 3;

/** @param {Data} data */
function whatFollows({ candidate, chapters, outcome, proof, stages, witness }) {
    if (proof) return `${proof.authors} proved that ${unmarked(proof.claim)}. The adversary follows their proof.`;
    if (chapters.length === 0 && stages.length === 0)
        return witness
            ? `${outcome.stored ? "The report holds" : "A search found"} a run that breaks this candidate. It comes next.`
            : "There is no run to show; the next chapter says why.";
    return candidate.registers < candidate.processes
        ? "Here there are enough processes to cover every register."
        : `The adversary’s plan is to make one process unsure which register is safe. That process
            must then keep writing to them all, and can be timed to erase every write of another.`;
}

/**
 * What the page leaves out, if anything.
 * @param {Data} data
 * @returns {Paragraph[]}
 */
export function tellOmissions(data) {
    if (data.candidate.processes > data.mostDetailed)
        return [{ quote: `Every step is shown for up to ${data.mostDetailed} processes. With more,
            the page keeps only the stages and the witness, without values.`.replace(/\s+/g, " ") }];
    return data.whyNoValues ? [{ quote: `No values are shown: ${data.whyNoValues}` }] : [];
}

/** @type {(data: Data) => Paragraph[]} */
export function tellWarnings({ candidate: { warnings, borrowedName } }) {
    const notes = warnings.slice(0, MOST_WARNINGS).map(({ line, message, hint }) =>
        `Warning, line ${line}: ${message}${hint ? `\nHint: ${hint}` : ""}`);
    if (warnings.length > MOST_WARNINGS) notes.push(`The source marks ${warnings.length - MOST_WARNINGS} more.`);
    return [...(borrowedName ? [borrowedName] : []), ...notes].map((quote) => ({ quote, warning: true }));
}

/** @type {(data: Data, problem: Problem) => string[]} */
function tellProblem(data, { promise, fair }) {
    const operations = listed(operationsOf(data).map(({ name }) => `‹${name}›`));
    return [
        `From these the *candidate*, the algorithm below, builds ${operations}. ${promise}`,
        fair
            ? `Nobody crashes, but a process may stay idle for ever. If all who are not idle keep stepping and no
                operation ends, that is a *deadlock*.`
            : "A process may stop for good at any point. One that steps for ever and ends nothing *starves*.",
        `An *adversary* decides who steps next. A process that it stops just before an update *covers* that
        register: woken later, it erases whatever is there.`,
    ];
}

/** @param {Data} data */
function tellMemory(data) {
    const { write, collect } = operationNames(data);
    return [
        `From these the *candidate*, the algorithm below, builds *${write}*, which publishes a value, and
        *${collect}*, which gathers them.`,
        `Once a ${write} has ended, every later ${collect} must return its
        value${hasStamps(data) ? ", or a newer one of the same process" : ""}; otherwise it is *lost*. And while at most
        two processes run, neither may *starve*, that is, step for ever and end nothing. That is
        *2-obstruction-freedom*.`,
        `An *adversary* decides who steps next. A process that it stops just before an update
        *covers* that register: woken later, it erases whatever is there. So a ${write} may end
        only after reaching a register that no other process covers.`,
    ];
}

/** @type {(data: Data) => Paragraph[]} */
export function tellModel(data) {
    const { processes, registers, problem } = data.candidate;
    const [builds, ...rest] = problem?.promise ? tellProblem(data, problem) : tellMemory(data);
    return [
        ...tellWarnings(data),
        `${processes} processes share ${counted(registers, "register")}: cells that anyone may read or overwrite.
        An *update*, or write, stores into one, and a *snapshot* reads all at once. ${builds}`,
        ...rest,
        whatFollows(data),
        ...tellOmissions(data),
    ];
}

/** @type {(data: Data, chapter: Chapter, tree: Tree) => string[]} */
function tellPlan(data, chapter, tree) {
    const { hider, hidden, mover, leaf, anchor, uncovered } = roleNames(chapter);
    const { write } = operationNames(data);
    switch (chapter.kind) {
        case "base":
            return [`The plan is to stop two processes before their first update, at the same
                register. ${whySameFirstRegister(data)}`,
            `One of them then runs alone, and should move on to another register: the other could
                erase a ${write} that stayed there.`];
        case "alpha":
            return [`The adversary takes the corner that covers the whole tree but ${uncovered}.
                Running alone, each confused process should come to a register that is still free:
                a ${write} that touched only covered ones could be erased.`];
        case "beta":
            return [`The plan is to move the leaf ${leaf}. Its edge, ${hidden}, starts from ${anchor}
                and runs *hidden*: before each of its writes inside the tree, ${hider} should go to
                the same register, and overwrite it at once.`,
            `Sooner or later ${hidden} should write outside the tree, the only place where it can be seen.`];
        case "gamma":
            return [`Running alone, ${hider} should come to cover a register of the old tree other
                than ${leaf}, and then ${mover} should come to cover ${leaf}. In some corner of one
                of the trees, all they can write elsewhere would be erased.`];
        case "delta":
            return [`The plan is to find two runs that only ${mover} can tell apart, one of which
                leaves it covering ${leaf}. For that, ${hider} and ${mover} should each, running
                alone, reach a register where its ${write} is safe.`];
        default:
            return TELLERS[chapter.kind](data, chapter, tree);
    }
}

/** @type {(data: Data) => string | undefined} */
function tellFailure(data) {
    const { write, collect } = operationNames(data);
    const culprit = processName(data.outcome.culprit ?? 0);
    const repeats = data.witness?.grows ? "Its steps repeat, although numbers or sets grow" : "The configuration repeats";
    return {
        "solo-lost": `Running alone, ${culprit} ends a ${write} although other processes may cover
            every register it wrote to. Once they write, its value is gone.`,
        "solo-starves": `Running alone, ${culprit} goes round in a circle: it never gets to a safe
            register, and never ends its operation.`,
        "hidden-lost": `${culprit} ends a ${write} while it is hidden. All it wrote has been
            overwritten unread, so a ${collect} cannot find its value.`,
        "hidden-starves": `${culprit} stays hidden and never ends its ${write}. ${repeats},
            so this can go on for ever with just two processes running.`,
        "collect-starves": `A ${write} ends and is erased. ${culprit} is sent to look for the value,
            and even running alone it never finishes.`,
    }[data.outcome.failure ?? ""];
}

/** @param {Data} data */
function tellStop(data) {
    if (data.outcome.verdict === "dilemma")
        return `*Here the candidate fails*, in one of two ways: a ${operationNames(data).write} is lost, or a process
            starves. The adversary ran it for a while and could not tell which. The verdict says why that is enough.`;
    return data.witness
        ? "*The construction stops here.* The witness was found in another way."
        : "*The construction stops here*, without an answer.";
}

/** @type {(data: Data, chapter: Chapter, tree: Tree) => Paragraph[]} */
export function tellChapter(data, chapter, tree) {
    if (chapter.finished && chapter !== data.chapters.at(-1))
        return TELLERS[chapter.kind](data, chapter, tree);
    const failure = tellFailure(data);
    const told = (chapter.finished ? TELLERS[chapter.kind] : tellPlan)(data, chapter, tree);
    if (!failure) return [...told, tellStop(data)];
    const elsewhere = data.witness && !data.witness.continuesStory && !data.outcome.searched;
    const shown = elsewhere ? " The witness shows it." : "";
    const beside = data.outcome.searched
        ? ["That does not break the condition that was asked about, so a search took over."]
        : [];
    return [...told, `*Here the candidate fails.* ${failure}${shown}`, ...beside];
}
