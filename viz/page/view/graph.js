// Draws the confusion graphs: registers as nodes, processes as edges.
import { byId, classes, html, pressable, reveal, svg } from "../dom.js";
import { edgeShapes, layOut } from "../layout.js";
import { confusedProcesses, sidesUncovering, treeRegisters } from "../trees.js";
import { hasStamps, listed, processName, registerName } from "../words.js";

/** @import { Layout, Shape } from "../layout.js" */
/** @import { Corner, Cover, Data, Picture } from "../types.js" */

/**
 * @typedef {object} Canvas
 * @property {Picture} picture
 * @property {number} index of the picture
 * @property {Layout} layout
 * @property {Map<number, number>} pointed for each edge's process, the end that it covers
 * @property {(corner: Corner) => void} [choose] without it nothing can be pressed
 */

/** A drawing of more registers than this scrolls, since it could not be read if it shrank to fit. */
const MOST_FITTED = 64;

const LONGEST_LABEL = 14;

/**
 * A long name keeps its end, where its index is.
 * @param {number} register
 */
function registerLabel(register) {
    const name = [...registerName(register)];
    return (name.length > LONGEST_LABEL ? [...name.slice(0, 7), "…", ...name.slice(-6)] : name).join("");
}

/** @type {(picture: Picture) => Map<number, number>} */
function coveredEnds({ tree, ghost, covers }) {
    const edges = new Map(tree.edges.map((edge) => [edge[0], edge.slice(1)]));
    return new Map(covers
        .filter(({ process, register, run }) =>
            !run && process !== ghost?.[0] && edges.get(process)?.includes(register))
        .map(({ process, register }) => [process, register]));
}

/** @type {(canvas: Canvas, process: number, shape: Shape) => SVGElement} */
function drawEdge({ picture, pointed }, process, { path, label, tip }) {
    const ghost = process === picture.ghost?.[0];
    const name = processName(process);
    const half = 4 + 4 * name.length;
    return svg("g", { class: classes({ edge: true, ghost, newest: process === picture.newest }) },
        svg("path", { class: "reach", d: path }),
        svg("path", { class: "line", d: path }),
        pointed.has(process) && svg("path", { class: "tip", d: "M1 0l-10 5.5v-11z", transform: tip }),
        svg("rect", { x: label.x - half, y: label.y - 9, width: 2 * half, height: 18, rx: 9 }),
        svg("text", label, name));
}

/** @type {(canvas: Canvas) => SVGElement[]} */
function drawEdges(canvas) {
    const { picture: { tree, ghost }, index, layout, pointed, choose } = canvas;
    const coming = ghost && tree.edges.every(([process]) => process !== ghost[0]);
    const edges = coming ? [...tree.edges, ghost] : tree.edges;
    const sides = tree.edges.map((edge) => (pointed.get(edge[0]) === edge[2] ? 1 : 0));
    const shapes = edgeShapes(layout,
        edges.map(([process, a, b]) => (pointed.get(process) === a ? [b, a] : [a, b])));
    return edges.map(([process, ...ends], i) => {
        const drawn = drawEdge(canvas, process, shapes[i]);
        if (i === tree.edges.length || !choose) return drawn;
        const flip = () =>
            choose({ picture: index, sides: sides.map((side, j) => (j === i ? 1 - side : side)) });
        return pressable(drawn, `edge-${index}-${processName(process)}`,
            `Flip ${processName(process)} between ${listed(ends.map(registerName))}`, flip);
    });
}

/** @type {(canvas: Canvas, register: number, inside: boolean, covers: Cover[]) => SVGElement} */
function drawRegister({ picture, index, layout, pointed, choose }, register, inside, covers) {
    const { x, y } = layout.spot(register);
    const name = registerName(register);
    const { half } = layout;
    const covered = covers.length > 0;
    const outside = !inside && picture.tree.edges.length > 0;
    const node = svg("g", { class: classes({ node: true, covered, outside }), "data-register": name },
        svg("rect", { x: x - half, y: y - 13, width: 2 * half, height: 26, rx: 4 }),
        svg("text", { x, y }, registerLabel(register)));
    if (inside && choose)
        pressable(node, `node-${index}-r${register}`,
            `${name}, ${covered ? "covered" : "not covered"}. Show the corner that leaves it uncovered`,
            () => choose({ picture: index, sides: sidesUncovering(picture.tree, register) }));

    const tags = covers
        .filter(({ process }) => !pointed.has(process))
        .map(({ process, run }) => `${processName(process)}${run ? `(${run})` : ""}`);
    const tag = tags.length > 3 ? `${tags.slice(0, 2).join(", ")} +${tags.length - 2}` : tags.join(", ");
    return svg("g", {}, node, tag && svg("text", { class: "tag", ...layout.tagSpot(register) }, tag));
}

/** @type {(registers: number, picture: Picture, index?: number, choose?: Canvas["choose"]) => SVGElement} */
export function drawTree(registers, picture, index = 0, choose = undefined) {
    const layout = layOut(Array.from({ length: registers }, (_, register) => registerLabel(register)));
    const canvas = { picture, index, layout, pointed: coveredEnds(picture), choose };
    const inside = new Set(treeRegisters(picture.tree));
    /** @type {Cover[][]} */
    const covers = Array.from({ length: registers }, () => []);
    for (const cover of picture.covers) covers[cover.register].push(cover);
    const viewBox = `0 0 ${layout.width} ${layout.height}`;
    const drawing = svg("svg", { viewBox, role: "group", "aria-label": picture.title },
        ...drawEdges(canvas),
        ...covers.map((own, register) => drawRegister(canvas, register, inside.has(register), own)));
    if (registers > MOST_FITTED)
        Object.assign(drawing.style, { minWidth: `${layout.width * 0.8}px`, minHeight: `${layout.height * 0.8}px` });
    return drawing;
}

/** @type {(data: Data, picture: Picture, index: number, choose: Canvas["choose"]) => HTMLElement} */
function drawPicture(data, picture, index, choose) {
    const drawing = drawTree(data.candidate.registers, picture, index, choose);
    return html("figure", { class: classes({ panel: true, dropped: picture.dropped }) },
        html("figcaption", {}, picture.title), html("div", { class: "scroll" }, drawing));
}

/**
 * One line under the pictures, on how to read them.
 * @type {(data: Data, picture: Picture) => HTMLElement}
 */
function drawKey(data, { tree }) {
    /** @type {(term: string, text: string) => HTMLElement} */
    const entry = (term, text) => html("span", {}, html("b", {}, term), ` ${text} `);
    const entries = tree.edges.length === 0
        ? [
            entry("Bold register:", "covered by the process named beside it."),
            hasStamps(data) && entry("p2.v1:", "the value of p2’s first Write."),
        ]
        : [
            entry("Confused:", `${listed(confusedProcesses(data, tree).map(processName))}.`),
            entry("Arrow:", "what an edge covers now."),
            entry("Click", "a register to uncover it, or an edge to flip it."),
        ];
    return html("aside", {}, ...entries);
}

/** @type {(data: Data, pictures: Picture[], choose: Canvas["choose"]) => void} */
export function showGraphs(data, pictures, choose) {
    const figures = pictures.map((picture, index) => drawPicture(data, picture, index, choose));
    const box = byId("graphs");
    const { scrollLeft = 0, scrollTop = 0 } = box.querySelector(".scroll") ?? {};
    box.replaceChildren(...figures, drawKey(data, pictures.find(({ dropped }) => !dropped) ?? pictures[0]));
    const scroller = figures[0].lastElementChild ?? box;
    scroller.scrollTo(scrollLeft, scrollTop);
    reveal(scroller, box.querySelector(".newest"), 60);
}
