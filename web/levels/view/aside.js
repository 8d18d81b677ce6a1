// What stands beside the board: the trees, the source and the steps so far.
import { classes, html } from "../../../viz/page/dom.js";
import { coversInRuns } from "../../../viz/page/pictures.js";
import { Kind, endsOperation, isHidden } from "../../../viz/page/runs.js";
import { bareTree } from "../../../viz/page/trees.js";
import { drawTree } from "../../../viz/page/view/graph.js";
import { RUN_NAMES, actionText, counted, hasStamps, operationsOf, processName } from "../../../viz/page/words.js";
import { columnsOf } from "../moves.js";
import { statesOf, stepsOf } from "../position.js";

/** @import { Attempt } from "../attempt.js" */

/** What the candidates use beyond plain Python, by a piece of text that gives it away. */
const NOTATION = [
    { sign: /update\(/, code: "update(0, x)", meaning: "stores x in r0" },
    { sign: /read\(\w/, code: "read(0)", meaning: "gives what r0 holds" },
    { sign: /snapshot\(/, code: "snapshot()", meaning: "lists what all registers hold" },
    { sign: / \| /, code: "a | b", meaning: "joins two sets" },
    { sign: /union\(/, code: "union(list)", meaning: "joins all its sets" },
    { sign: /newest\(/, code: "newest(set)", meaning: "keeps each process’s latest value" },
    { sign: /fresh\(/, code: "fresh()", meaning: "makes a mark that is unlike any other" },
    { sign: /\bme\b/, code: "me", meaning: "is this process’s id" },
    { sign: /view =/, code: "view", meaning: "is what this process has seen" },
];

/** @param {Attempt} attempt */
export function drawNotation({ position }) {
    return NOTATION.filter(({ sign }) => sign.test(position.candidate.source ?? ""))
        .map(({ code, meaning }) => html("li", {}, html("code", {}, code), ` ${meaning}`));
}

/** @param {Attempt} attempt */
function currentTrees({ level, position, won }) {
    if (won && position.edges.length > 0) return [{ title: "Your tree", edges: position.edges }];
    return (won && level.treesWon) || level.trees || [];
}

/** @param {Attempt} attempt */
export function drawTrees(attempt) {
    const { level, position, won } = attempt;
    const columns = columnsOf(level);
    const frames = columns.map(([run]) => position.runs[run].frame);
    return currentTrees(attempt).map(({ title, edges }) => {
        // An edge stands for its covers, unless the student is moving it.
        const covers = coversInRuns(position, frames).filter(({ process, run }) =>
            !level.columns || edges.every((edge) => edge[0] !== process) || (!won && run === "B"));
        const placed = covers.filter(({ process, run }) => run || columns.every((runs) => statesOf(position, runs, process).length === 1));
        return html("figure", { class: "level-panel" }, html("figcaption", {}, title),
            drawTree(level.registers, { title, tree: bareTree(edges), covers: placed }));
    });
}

/**
 * Each process stands beside the line of its next step.
 * @param {Attempt} attempt
 */
export function drawSource({ level, position }) {
    const columns = columnsOf(level);
    const places = [...Array(level.processes).keys()].flatMap((process) => {
        const lines = columns.map(([run]) => position.locals[position.runs[run].frame.locals[process]][5]);
        return new Set(lines).size === 1
            ? [{ line: lines[0], name: processName(process) }]
            : lines.map((line, column) => ({ line, name: `${processName(process)}(${RUN_NAMES[column]})` }));
    });
    const lines = (position.candidate.source ?? "").trimEnd().split("\n");
    return lines.flatMap((text, i) => {
        if (text.startsWith('"""') || (!text && !lines[i - 1])) return [];
        const names = places.filter(({ line }) => line === i + 1).map(({ name }) => name);
        const code = html("code", {}, text || " ");
        code.style.setProperty("--indent", String(text.search(/\S|$/)));
        return [html("div", { class: classes({ "level-line": true, "level-occupied": names.length }) },
            code, html("b", {}, names.length > 0 && `◂ ${names.join(" ")}`))];
    });
}

/** @type {(attempt: Attempt, run: number) => HTMLElement} */
export function drawSteps({ position }, run) {
    const given = position.given[run];
    const { finding } = position.runs[run];
    const items = stepsOf(position, run).map((step, i) => {
        const [process, kind, operand] = step;
        const looping = finding && i >= finding.loopStart && i < finding.end;
        const action = kind >= Kind.write && hasStamps(position)
            ? `begin ${operationsOf(position)[kind - Kind.write].name}` : actionText(position, kind, operand);
        return html("li", { class: classes({ "level-loop": looping }), "data-process": processName(process) },
            html("b", {}, processName(process)), " ", html(isHidden(step) ? "s" : "span", {}, action),
            endsOperation(step) && " ✓", looping && " ↻");
    });
    return html("ol", { class: "level-steps" },
        given > 0 && html("li", { class: "level-given" }, `${counted(given, "step")} to set this up`), ...items.slice(given));
}
