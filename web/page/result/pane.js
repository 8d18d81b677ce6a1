// The result beside the source: the verdict, and a tab for each way of looking at it.
import { byId, html } from "../../../viz/page/dom.js";
import { button, download, withCode } from "../controls.js";
import { EXIT_NO_VERDICT, EXIT_OPPOSITE, Engine } from "../engine.js";
import { confusionsPanel, coveringPanel, timelinePanel } from "./figures.js";
import { transcriptPanel } from "./transcript.js";
import { walkthroughPanel } from "./walkthrough.js";

/** @import { Exchange, Finding, Panel, Standing } from "../types.js" */

/**
 * A panel is made when it is first looked at, and has a worker of its own for that.
 * @type {{title: string, offered: (finding: Finding) => unknown,
 *     make: (finding: Finding, engine: Engine) => Panel}[]}
 */
const TABS = [
    { title: "Summary", offered: () => true, make: transcriptPanel },
    { title: "Timeline", offered: ({ outcome }) => outcome?.hasWitness, make: timelinePanel },
    { title: "Covering", offered: ({ outcome }) => outcome?.hasCovering, make: coveringPanel },
    { title: "Confusions", offered: ({ outcome }) => outcome?.stages.length, make: confusionsPanel },
    { title: "Walkthrough", offered: ({ outcome }) => outcome?.hasWalkthrough, make: walkthroughPanel },
];
const SUMMARY = 0, TIMELINE = 1, COVERING = 2;

const STANDINGS = { verified: "✓ Verified", rejected: "✗ Rejected", unchecked: "? Not checked", unverified: "? Not verified" };

/** @type {Record<number, string>} */
const REFUSALS = { [EXIT_OPPOSITE]: "rejected", [EXIT_NO_VERDICT]: "no verdict" };

export class ResultPane {
    /** @type {Finding | undefined} */
    finding;
    #tabs = TABS.map(({ title }, index) => ({
        engine: new Engine(),
        tools: /** @type {Node[]} */ ([]),
        handle: button(title, () => this.#pick(index),
            { role: "tab", id: `tab-${index}`, "aria-controls": `panel-${index}` }),
        panel: html("div",
            { role: "tabpanel", id: `panel-${index}`, "aria-labelledby": `tab-${index}`, hidden: true }),
    }));
    /** @type {number | undefined} the tab that the user last picked */
    #picked;

    constructor() {
        byId("tabs").append(...this.#tabs.map(({ handle }) => handle));
        byId("tabs").addEventListener("keydown", (event) => this.#moveBetweenTabs(event));
        byId("panels").append(...this.#tabs.map(({ panel }) => panel));
        byId("download").addEventListener("click", () => {
            if (this.finding) download(`${this.finding.name}-report.json`, this.finding.files["report.json"]);
        });
        byId("widen").addEventListener("click", () =>
            widen(!byId("playground").classList.contains("wide")));
    }

    /** @param {Finding} finding has an outcome */
    show(finding) {
        const isAttack = finding.transcript[0].words[0] === "attack";
        const figure = finding.outcome?.hasWitness ? TIMELINE : COVERING;
        this.#replace(finding, this.#picked ?? (isAttack ? figure : SUMMARY));
        this.#showVerdict();
    }

    /** @type {(finding: Finding, complaint: string) => void} */
    showRefusal(finding, complaint) {
        const [{ status }] = finding.transcript;
        this.#replace(finding, SUMMARY);
        /** @type {Standing | undefined} */
        const standing = status === EXIT_OPPOSITE ? { kind: "rejected", reason: "Nothing in this report is believed." } : undefined;
        const tone = status === EXIT_NO_VERDICT ? "open" : "bad";
        showHeadline(drawVerdict(tone, REFUSALS[status] ?? "error", ...splitSentence(complaint), finding.notes), standing);
    }

    /**
     * Says why a run has no result. An earlier result stays.
     * @type {(word: string, reason: string, ...notes: string[]) => void}
     */
    showInterruption(word, reason, ...notes) {
        if (this.finding) {
            byId("headline").querySelector(".interruption")?.remove();
            const said = drawVerdict("open interruption", word, reason, "", ["Below is the result of the run before."]);
            byId("headline").prepend(said);
            return;
        }
        this.#replace(undefined, SUMMARY);
        showHeadline(drawVerdict("open", word, ...splitSentence(reason), notes));
    }

    /** @type {(exchange: Exchange, standing: Standing) => void} adds a later command on the same report */
    amend(exchange, standing) {
        if (!this.finding) return;
        this.finding = { ...this.finding, standing, transcript: [this.finding.transcript[0], exchange] };
        this.#tabs[SUMMARY].panel.replaceChildren();
        this.#select(SUMMARY);
        this.#showVerdict();
        const transcript = this.#tabs[SUMMARY].panel.firstElementChild;
        transcript?.scrollTo(0, transcript.scrollHeight);
    }

    /**
     * On a phone the result is below the source, and out of sight.
     * @param {"start" | "nearest"} block all of it, or only the progress
     */
    reveal(block) {
        const below = byId("result").offsetTop > byId("candidate").offsetTop;
        if (below && !byId("source").contains(document.activeElement))
            byId(block === "start" ? "result" : "running").scrollIntoView({ block });
    }

    #showVerdict() {
        if (!this.finding?.outcome) return;
        const { outcome: { verdict, headline, details }, notes, standing } = this.finding;
        const unchecked = standing?.kind === "unchecked";
        const tone = unchecked || verdict === "inconclusive" ? "open" : verdict === "holds" ? "good" : "bad";
        showHeadline(drawVerdict(tone, unchecked ? `${verdict} (not checked)` : verdict, headline, details, notes), standing);
    }

    /** @type {(finding: Finding | undefined, wanted: number) => void} */
    #replace(finding, wanted) {
        this.finding = finding;
        byId("welcome").hidden = true;
        byId("tab-bar").hidden = byId("panels").hidden = !finding;
        byId("download").hidden = !finding?.outcome;
        this.#tabs.forEach(({ engine, handle, panel }, index) => {
            engine.stop();
            panel.replaceChildren();
            handle.hidden = !finding || !TABS[index].offered(finding);
        });
        if (!finding?.outcome) widen(false);
        this.#select(this.#tabs[wanted].handle.hidden ? SUMMARY : wanted);
    }

    /** @param {number} index */
    #pick(index) {
        this.#picked = index;
        this.#select(index);
    }

    /** @param {number} chosen */
    #select(chosen) {
        this.#tabs.forEach(({ handle, panel }, index) => {
            handle.ariaSelected = String(index === chosen);
            handle.tabIndex = index === chosen ? 0 : -1;
            panel.hidden = index !== chosen;
        });
        const tab = this.#tabs[chosen];
        if (this.finding && !tab.panel.hasChildNodes()) {
            const { content, tools = [] } = TABS[chosen].make(this.finding, tab.engine);
            tab.panel.append(...content);
            tab.tools = tools;
        }
        byId("tools").replaceChildren(...tab.tools);
    }

    /** @param {KeyboardEvent} event */
    #moveBetweenTabs(event) {
        const handles = this.#tabs.map(({ handle }) => handle).filter(({ hidden }) => !hidden);
        const at = handles.findIndex((handle) => handle === event.target);
        const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % handles.length, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        handles.at(next)?.focus();
        handles.at(next)?.click();
    }
}

/** @param {boolean} wide */
export function widen(wide) {
    byId("playground").classList.toggle("wide", wide);
    byId("widen").ariaPressed = String(wide);
}

/** @type {(text: string) => [first: string, rest: string]} */
function splitSentence(text) {
    const end = /(?<=\.) (?=[A-Z])|$/.exec(text)?.index;
    return [text.slice(0, end), text.slice(end).trimStart()];
}

/** @type {(tone: string, word: string, headline: string, details: string, notes?: string[]) => HTMLElement} */
function drawVerdict(tone, word, headline, details, notes = []) {
    return html("div", { class: tone }, html("strong", {}, word), ": ", ...withCode(headline),
        details && html("p", {}, ...withCode(details)), ...notes.map((note) => html("small", {}, ...withCode(note))));
}

/** @type {(verdict: HTMLElement, standing?: Standing) => void} */
function showHeadline(verdict, standing) {
    verdict.classList.add("verdict");
    byId("headline").replaceChildren(verdict);
    if (standing) {
        byId("headline").append(html("p", { class: `standing ${standing.kind}` },
            html("b", {}, STANDINGS[standing.kind]), " ", standing.reason));
    }
}
