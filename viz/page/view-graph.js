// Draws the confusion graphs: registers as nodes, processes as edges.
import { byId, classes, html, pressable, svg } from "./dom.js";
import { edgeShape, layOut } from "./layout.js";
import { confusedProcesses, sidesUncovering, treeRegisters } from "./trees.js";
import { listed, processName, registerName } from "./words.js";

/** @import { Layout } from "./layout.js" */
/** @import { Corner, Cover, Data, Edge, Picture } from "./types.js" */

/**
 * @typedef {object} Canvas
 * @property {Picture} picture
 * @property {number} index of the picture
 * @property {Layout} layout
 * @property {Map<number, number>} pointed for each edge's process, the end that it covers
 * @property {(corner: Corner) => void} choose
 */

/** @type {(picture: Picture) => Map<number, number>} */
function coveredEnds({ tree, ghost, covers }) {
    const edges = new Map(tree.edges.map((edge) => [edge[0], edge.slice(1)]));
    return new Map(covers
        .filter(({ process, register, run }) =>
            !run && process !== ghost?.[0] && edges.get(process)?.includes(register))
        .map(({ process, register }) => [process, register]));
}

/** @type {(canvas: Canvas, edge: Edge, ghost: boolean) => SVGElement} */
function drawEdge({ layout, pointed }, [process, ...ends], ghost) {
    const covered = pointed.get(process);
    const [from, to] = covered === ends[0] ? [ends[1], ends[0]] : ends;
    const { path, label, tip } = edgeShape(layout, from, to);
    const name = processName(process);
    const half = 5 + 4 * name.length;
    return svg("g", { class: classes({ edge: true, ghost }), "data-covers": covered },
        svg("path", { class: "reach", d: path }),
        svg("path", { class: "line", d: path }),
        covered !== undefined && svg("path", { class: "tip", d: "M1 0l-11 5.5v-11z", transform: tip }),
        svg("rect", { x: label.x - half, y: label.y - 9, width: 2 * half, height: 18, rx: 9 }),
        svg("text", label, name));
}

/** @type {(canvas: Canvas) => SVGElement[]} */
function drawEdges(canvas) {
    const { picture: { tree, ghost }, index, pointed, choose } = canvas;
    const sides = tree.edges.map((edge) => (pointed.get(edge[0]) === edge[2] ? 1 : 0));
    const drawn = tree.edges.map((edge, i) => {
        const [process, ...ends] = edge;
        const flip = () =>
            choose({ picture: index, sides: sides.map((side, j) => (j === i ? 1 - side : side)) });
        return pressable(drawEdge(canvas, edge, process === ghost?.[0]),
            `edge-${index}-${processName(process)}`,
            `Flip ${processName(process)} between ${listed(ends.map(registerName))}`, flip);
    });
    const coming = ghost && tree.edges.every(([process]) => process !== ghost[0]);
    return coming ? [...drawn, drawEdge(canvas, ghost, true)] : drawn;
}

/** @type {(canvas: Canvas, register: number, inside: boolean, covers: Cover[]) => SVGElement} */
function drawRegister({ picture, index, layout, pointed, choose }, register, inside, covers) {
    const { x, y } = layout.spot(register);
    const name = registerName(register);
    const half = Math.max(18, 4 + 4.5 * name.length);
    const covered = covers.length > 0;
    const outside = !inside && picture.tree.edges.length > 0;
    const node = svg("g", { class: classes({ node: true, covered, outside }), "data-register": name },
        svg("rect", { x: x - half, y: y - 13, width: 2 * half, height: 26, rx: 4 }),
        svg("text", { x, y }, name));
    if (inside)
        pressable(node, `node-${index}-${name}`,
            `${name}, ${covered ? "covered" : "not covered"}. Show the corner that leaves it uncovered`,
            () => choose({ picture: index, sides: sidesUncovering(picture.tree, register) }));

    const tags = covers
        .filter(({ process }) => !pointed.has(process))
        .map(({ process, run }) => `${processName(process)}${run ? ` (${run})` : ""}`);
    const tag = tags.length > 3 ? `${tags.slice(0, 2).join(" ")} +${tags.length - 2}` : tags.join(" ");
    return svg("g", {}, node, tag && svg("text", { class: "tag", ...layout.tagSpot(register) }, tag));
}

/** @type {(data: Data, picture: Picture, index: number, choose: Canvas["choose"]) => HTMLElement} */
function drawPicture(data, picture, index, choose) {
    const { registers } = data.candidate;
    const layout = layOut(registers);
    const canvas = { picture, index, layout, pointed: coveredEnds(picture), choose };
    const inside = new Set(treeRegisters(picture.tree));
    /** @type {Cover[][]} */
    const covers = Array.from({ length: registers }, () => []);
    for (const cover of picture.covers) covers[cover.register].push(cover);
    return html("figure", { class: classes({ panel: true, dropped: picture.dropped }) },
        html("figcaption", {}, picture.title),
        svg("svg", { viewBox: `0 0 ${layout.width} ${layout.height}`, role: "group",
            "aria-label": picture.title },
        ...drawEdges(canvas),
        ...covers.map((own, register) => drawRegister(canvas, register, inside.has(register), own))));
}

/**
 * Fills the second tree's place while there is only one.
 * @type {(data: Data, picture: Picture) => HTMLElement}
 */
function drawKey(data, { tree }) {
    /** @type {(term: string, text: string) => HTMLElement} */
    const entry = (term, text) => html("p", {}, html("b", {}, term), text);
    const entries = tree.edges.length === 0
        ? [entry("Bold: covered", "The process named beside the register is about to write there.")]
        : [
            entry("In the tree", listed(treeRegisters(tree).map(registerName))),
            entry("Confused", listed(confusedProcesses(data, tree).map(processName))),
            entry("Try it", "Click a register to leave it uncovered, or an edge to flip it. Covered registers are bold."),
        ];
    return html("aside", { class: "panel" }, ...entries);
}

/** @type {(data: Data, pictures: Picture[], choose: Canvas["choose"]) => void} */
export function showGraphs(data, pictures, choose) {
    const figures = pictures.map((picture, index) => drawPicture(data, picture, index, choose));
    if (pictures.length === 1) figures.push(drawKey(data, pictures[0]));
    byId("graphs").replaceChildren(...figures);
}
