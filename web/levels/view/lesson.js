// The words of a level: what is new, the goal, a question, hints, and the closing word.
import { classes, html } from "../../../viz/page/dom.js";
import { drawParagraph } from "../../../viz/page/view/paragraph.js";
import { button } from "../../page/controls.js";
import { describeMove } from "../moves.js";
import { keepProgress, progressOf } from "../progress.js";

/** @import { Level } from "../types.js" */
/** @typedef {{label: string, met: boolean}} Check */

/** @type {(question: NonNullable<Level["question"]>, onRight: () => void) => HTMLElement} */
function drawQuestion({ prompt, options, reason }, onRight) {
    const reply = html("div", { "aria-live": "polite" });
    const buttons = options.map(({ label, objection }) => button(label, () => {
        reply.replaceChildren(Object.assign(drawParagraph(objection ? `✗ ${objection}` : `✓ ${reason}`),
            { className: objection ? "level-wrong" : "level-right" }));
        if (!objection) onRight();
    }));
    return html("section", { class: "level-question", "aria-label": "Predict" },
        drawParagraph(`*Predict.* ${prompt}`), html("div", { class: "level-buttons" }, ...buttons), reply);
}

/** @param {Level} level */
function drawHints(level) {
    const hints = level.hints.map((hint) => html("li", {}, drawParagraph(hint)));
    if (!("solution" in level)) return hints;
    const moves = level.solution.map((move) => html("li", { "data-move": move }, describeMove(level, move)));
    return [...hints, html("li", {}, "One solution, from the start:", html("ul", {}, ...moves))];
}

export class LessonView {
    onAnswer = () => {};
    #level;
    #hints;
    #intro;
    #checks = html("ul", { class: "level-checks" });
    #hintList = html("ol", { class: "level-hints", "aria-live": "polite" });
    #hintButton = button("", () => this.hint(), { "aria-keyshortcuts": "H" });
    #help;
    #closing;

    /**
     * @param {Level} level
     * @param {number} number from 1
     * @param {boolean} last
     */
    constructor(level, number, last) {
        const { title, intro, question, goal, closing, further } = level;
        this.#level = level;
        this.#hints = drawHints(level);
        this.#intro = html("div", { class: "level-prose" }, ...intro.map(drawParagraph), question && drawQuestion(question, () => {
            keepProgress(level, { answered: true });
            this.onAnswer();
        }));
        this.#help = html("div", {}, this.#hintList, this.#hintButton);
        this.#closing = html("section", { class: "level-closing level-prose", tabindex: -1, "aria-label": "Solved", hidden: "" },
            html("h3", {}, "✓ Solved"), ...closing.map(drawParagraph),
            html("p", { class: "level-onward" },
                !last && html("a", { href: `#levels/${number + 1}`, class: "level-next" }, "Next level »"),
                further && html("a", { href: further.href }, further.label)));
        this.element = html("article", { class: "level-lesson" },
            html("h2", { tabindex: -1 }, html("small", {}, `Level ${number}`), " ", title), this.#intro,
            html("section", { class: "level-goal", "aria-label": "Goal" }, drawParagraph(`*Goal.* ${goal}`), this.#checks),
            this.#help, this.#closing);
        this.#showHints();
    }

    hint() {
        keepProgress(this.#level, { hints: Math.min(progressOf(this.#level).hints + 1, this.#hints.length) });
        this.#showHints();
        this.#hintButton.scrollIntoView({ block: "nearest" });
    }

    #showHints() {
        const shown = Math.min(progressOf(this.#level).hints, this.#hints.length);
        const left = this.#hints.length - shown;
        this.#hintList.append(...this.#hints.slice(this.#hintList.childElementCount, shown));
        this.#hintButton.textContent = ["No more hints", "Show a solution"][left] ?? (shown > 0 ? "Another hint" : "Hint");
        this.#hintButton.ariaDisabled = String(left === 0);
    }

    /**
     * @param {Check[]} checks the level is won when all are met
     * @param {boolean} announce whether a win takes the focus
     */
    show(checks, announce) {
        const won = checks.every(({ met }) => met);
        const fresh = won && this.#closing.hidden;
        this.#checks.replaceChildren(...checks.map(({ label, met }) => html("li", { class: classes({ "level-met": met }) },
            html("span", { role: "img", "aria-label": met ? "Done:" : "To do:" }, met ? "✓" : "○"), label)));
        this.#closing.hidden = !won;
        this.#intro.hidden = this.#help.hidden = won;
        if (fresh && announce) this.#closing.focus();
    }
}
