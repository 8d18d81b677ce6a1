// The words on the page: its header, the list of chapters, a chapter's text and the caption.
import { byId, html, reveal } from "../dom.js";
import { VERDICT_TITLES } from "../scenes.js";
import { cornerCovers, treeRegisters } from "../trees.js";
import { RUN_NAMES, counted, hasStamps, listed, registerName, stepSentence } from "../words.js";
import { drawParagraph } from "./paragraph.js";

/** @import { Data, Item, Scene, Tree } from "../types.js" */

/** @param {Data} data */
export function showHeader({ candidate, outcome, proof, witness }) {
    const { name, processes, registers, params, ids } = candidate;
    byId("name").textContent = name;
    if (candidate.problem?.promise) byId("credit").textContent = proof ? `The proof is after ${proof.authors}.` : "";
    byId("setup").textContent = [
        ...(candidate.problem?.promise ? [candidate.problem.title] : []),
        counted(processes, "process", "processes"),
        counted(registers, "register"),
        ...params.map((param) => param.join(" = ")),
        ...(ids.length > 0 ? [`ids ${listed(ids)}`] : []),
        ...(candidate.numberedIds ? [`ids 0 to ${processes - 1}`] : []),
        ...(candidate.warnings.length > 0 ? [`⚠ ${counted(candidate.warnings.length, "warning")}`] : []),
    ].join(" · ");
    const refuted = witness !== null || outcome.verdict === "dilemma";
    const claim = listed(["Safe", ...(outcome.atomic ? ["atomic"] : []), ...(outcome.progress ? [outcome.progress] : [])]);
    /** @type {Record<string, string>} */
    const badges = {
        starvation: `✗ Not ${outcome.progress}`,
        holds: outcome.stored ? `Reported: ${claim}` : `✓ ${claim}`,
    };
    byId("verdict").textContent =
        badges[outcome.verdict] ?? `${refuted ? "✗ " : ""}${VERDICT_TITLES[outcome.verdict]}`;
    byId("verdict").classList.toggle("refuted", refuted);
}

/** @type {(scenes: Scene[]) => void} */
export function listChapters(scenes) {
    const nav = byId("chapters");
    scenes.forEach(({ id, label, round, kicker, title }, i) => {
        if (round === 0 || round !== scenes[i - 1].round)
            nav.append(html("span", {}, round > 0 && html("small", {}, `Round ${round}`)));
        const link = html("a", { href: `#${id}/0`, title, "aria-label": `${kicker}: ${title}` }, label);
        nav.lastElementChild?.append(link);
    });
}

/** @param {Scene} scene */
function listLetters({ letters = [] }) {
    const entries = letters.map(([letter, name]) => {
        const [base, index] = letter.split("_");
        return html("span", {}, html("var", {}, base, index && html("sub", {}, index)), ` = ${name}`);
    });
    byId("letters").replaceChildren(...(entries.length > 0 ? ["In the paper:", ...entries] : []));
}

/** @param {Scene} scene */
function listLandmarks({ id, rows }) {
    const links = rows.flatMap(({ heading }, i) =>
        (heading && i > 0 ? [html("a", { href: `#${id}/${i + 1}` }, heading)] : []));
    byId("landmarks").replaceChildren(...(links.length > 0 ? ["Skip to ", ...links] : []));
}

/**
 * While the reader is being asked, the chapter's aim stands in for its text.
 * @type {(scenes: Scene[], index: number, position: number, asking: boolean) => void}
 */
export function showStory(scenes, index, position, asking) {
    const scene = scenes[index];
    const nav = byId("chapters");
    const link = nav.querySelectorAll("a")[index];
    if (!link.hasAttribute("aria-current")) {
        nav.querySelector("[aria-current]")?.removeAttribute("aria-current");
        link.setAttribute("aria-current", "page");
        reveal(nav, link, 60);
        byId("story").scrollTop = 0;
        window.scrollTo(0, 0);
        listLetters(scene);
        listLandmarks(scene);
    }
    byId("letters").hidden = byId("landmarks").hidden = asking;
    byId("export").hidden = asking || scene.starts.length < 2;
    byId("export").replaceChildren("For a slide: ", html("code", {}, `coverup graph report.json --runs ${scene.id} -o runs.tex`));
    byId("kicker").textContent = scene.how && !asking ? `${scene.kicker} · case ${scene.how}` : scene.kicker;
    byId("title").textContent = scene.title;
    byId("prose").replaceChildren(...(asking ? [scene.aim ?? ""] : scene.prose(position)).map(drawParagraph));
}

/** @type {(data: Data, item: Item) => string} */
function itemSentence(data, { step, folded, remark }) {
    if (step) return stepSentence(data, step);
    return folded ? `${counted(folded, "step")} go by.` : `${remark}.`;
}

/** @param {Data} data */
function loopCaption(data) {
    if (data.witness?.grows) return "The marked parts have moved on, but the next lap takes the same steps, and so does every later one.";
    const but = hasStamps(data) ? " Values may have new numbers, but only their order counts." : "";
    return `The same configuration as before the loop, so it can repeat for ever.${but}`;
}

/** @type {(data: Data, scene: Scene, position: number) => string} */
export function positionCaption(data, { rows, starts, opening, closing }, position) {
    if (closing && position === rows.length) return closing;
    if (position === 0) return opening;
    const { items, repeats } = rows[position - 1];
    if (repeats) return loopCaption(data);
    const sentences = items.map((item) => item && itemSentence(data, item));
    if (new Set(sentences).size === 1) return `${starts.length === 2 ? "Both runs: " : ""}${sentences[0]}`;
    const only = items.includes(null) ? " only" : "";
    return sentences
        .flatMap((sentence, run) => (sentence ? [`Run ${RUN_NAMES[run]}${only}: ${sentence}`] : []))
        .join(" ");
}

/** @type {(tree: Tree, sides: number[]) => string} */
export function cornerCaption(tree, sides) {
    const covered = new Set(cornerCovers(tree, sides).map(({ register }) => register));
    const free = treeRegisters(tree).filter((register) => !covered.has(register));
    return `In this corner the edges leave ${listed(free.map(registerName))} uncovered.`;
}
