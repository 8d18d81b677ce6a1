// A level that is played by moves: the board, its buttons, and what stands beside it.
import { classes, html } from "../../../viz/page/dom.js";
import { drawParagraph } from "../../../viz/page/view/paragraph.js";
import { RUN_NAMES, processName } from "../../../viz/page/words.js";
import { button } from "../../page/controls.js";
import { messageOf, notify } from "../../page/notice.js";
import { columnsOf, describeMove, offeredMoves } from "../moves.js";
import { statesOf } from "../position.js";
import { drawNotation, drawSource, drawSteps, drawTrees } from "./aside.js";
import { drawEndedChanges, drawEndedWrites, drawMemory, drawProcess, drawValency } from "./state.js";

/** @import { Attempt } from "../attempt.js" */
/** @import { Position, Verb } from "../types.js" */

const EXPLANATIONS = {
    step: "Take one step",
    solo: "Run alone to the end of its operation, or through a whole new one",
    cover: "Run alone until it is about to update this register",
    collect: "End its operation, then run a whole Collect alone",
    block: "Every covering process makes its update, p1 first",
    begin: "Invoke this operation, and take no step of it yet",
    run: "Run this whole operation alone",
};

const LABELS = { step: "Step", solo: "Finish", cover: "Cover", collect: "Collect", block: "Block write", begin: "Begin", run: "Run" };

export class BoardView {
    #attempt;
    #onChange;
    /** The column in which moves are made, or "" for all. */
    #column = "";
    /** Moves wait for one another, so that no quick click is lost. */
    #queue = Promise.resolve();
    #waiting = 0;
    #toolbar = html("div", { class: "level-toolbar" });
    #table = html("div", { class: "level-table" });
    #news = html("div", { class: "level-news", role: "status" });
    #steps = html("div", { class: "level-history level-panel", tabindex: 0, role: "group", "aria-label": "Steps so far" });
    #trees = html("div", { class: "level-trees" });
    #source = html("div", { class: "level-source level-panel", tabindex: 0, role: "group", "aria-label": "The algorithm" });

    /**
     * @param {Attempt} attempt
     * @param {() => void} onChange
     */
    constructor(attempt, onChange) {
        this.#attempt = attempt;
        this.#onChange = onChange;
        this.board = html("section", { class: classes({ "level-board": true, "level-paired": attempt.level.columns }), "aria-label": "Board" },
            this.#toolbar, this.#table, this.#news, this.#steps,
            html("p", { class: "level-key" }, "✓ ends an operation. ", html("s", {}, "Struck out"), ": overwritten before others read it.",
                attempt.level.conditions.some((goal) => "verdict" in goal && goal.verdict === "starvation") && " ↻ is the loop."));
        this.aside = html("aside", { class: "level-aside" }, this.#trees, this.#source,
            html("ul", { class: "level-key", "aria-label": "Notation" }, ...drawNotation(attempt)));
        this.#draw();
    }

    /** @param {string} key in lower case */
    press(key) {
        if (key === "u") this.#undo();
        if (this.#attempt.level.columns && ["a", "b", "="].includes(key)) this.#choose(key === "=" ? "" : key.toUpperCase());
    }

    /** @param {() => Promise<void>} change */
    #enqueue(change) {
        this.#waiting++;
        this.board.ariaBusy = "true";
        this.#queue = this.#queue.then(async () => {
            const earlier = this.#attempt.position;
            await change();
            this.#draw(earlier);
            this.#onChange();
        }).catch((error) => notify(messageOf(error))).finally(() => {
            this.board.ariaBusy = String(--this.#waiting > 0);
        });
    }

    #undo() {
        this.#enqueue(() => this.#attempt.undo());
    }

    /** @param {string} column */
    #choose(column) {
        this.#column = column;
        this.#draw();
    }

    /** @type {(label: string, move: string, obstacle?: string) => HTMLElement} */
    #moveButton(label, move, obstacle) {
        const made = this.#column ? `${this.#column}: ${move}` : move;
        const act = () => this.#enqueue(async () => {
            if (obstacle) this.#attempt.news = { tone: "refused", lines: [obstacle] };
            else await this.#attempt.make(made);
        });
        return button(label, act, {
            "data-key": move,
            title: EXPLANATIONS[/** @type {Verb} */ (move.split(" ")[0])],
            "aria-label": describeMove(this.#attempt.level, made),
            "aria-disabled": obstacle !== undefined,
        });
    }

    /**
     * An edge cannot move in a column that stands for both of its ends.
     * @param {number} process
     */
    #obstacle(process) {
        const { level, position } = this.#attempt;
        const edge = columnsOf(level).map((runs) => statesOf(position, runs, process).length > 1);
        if (!(edge[RUN_NAMES.indexOf(this.#column)] ?? edge.includes(true))) return undefined;
        const name = processName(process);
        return edge.every(Boolean)
            ? `${name} is an edge, and stays stopped: its next update would show where it is.`
            : `In A, ${name} is an edge, and stays stopped. Choose “B only” to move it.`;
    }

    /** @param {number} process */
    #drawMoves(process) {
        const name = processName(process);
        const obstacle = this.#obstacle(process);
        return html("div", { class: "level-buttons" }, ...offeredMoves(this.#attempt.level, process).map(({ verb, targets }) =>
            (targets[0] ? html("span", { class: "level-group" }, LABELS[verb],
                ...targets.map((target) => this.#moveButton(target, `${verb} ${name} ${target}`, obstacle)))
                : this.#moveButton(LABELS[verb], `${verb} ${name}`, obstacle))));
    }

    #drawToolbar() {
        const { level, moves, canUndo } = this.#attempt;
        /** @type {(label: string, column: string, key: string) => HTMLElement} */
        const choice = (label, column, key) => button(label, () => this.#choose(column), {
            "data-key": `in ${column || "both"}`, "aria-pressed": String(column === this.#column), title: `Key: ${key}`,
        });
        return [
            level.columns && html("span", { class: "level-group", role: "group", "aria-label": "Move in" }, "Move in",
                choice("both", "", "="), choice("A only", "A", "A"), choice("B only", "B", "B")),
            level.verbs.includes("block") && this.#moveButton(LABELS.block, "block"),
            html("span", { class: "level-group level-back" },
                button("Undo", () => this.#undo(), { "data-key": "undo", title: "Key: U", "aria-disabled": !canUndo }),
                button("Restart", () => this.#enqueue(() => this.#attempt.restart()),
                    { "data-key": "restart", "aria-disabled": moves.length === 0 })),
        ].flatMap((element) => element || []);
    }

    /** @param {Position} [earlier] to mark what has changed since */
    #drawTable(earlier) {
        const { level, position } = this.#attempt;
        const columns = columnsOf(level);
        const heads = columns.map(([run], column) => html("div",
            { class: classes({ "level-run": true, "level-resting": this.#column && this.#column !== RUN_NAMES[column] }) },
            level.columns && html("h3", {}, `Run ${RUN_NAMES[column]}`), drawMemory(position, columns, column, earlier),
            level.verbs.includes("collect") && drawEndedWrites(position, run),
            level.runs && drawEndedChanges(position, run), level.outlook && drawValency(position, run)));
        const processes = [...Array(level.processes).keys()].map((process) =>
            html("div", { class: "level-process level-panel", role: "group", "aria-label": processName(process) },
                html("h3", {}, processName(process)), this.#drawMoves(process),
                html("div", { class: "level-columns" }, ...columns.map((_, column) => drawProcess(position, columns, column, process)))));
        return [html("div", { class: "level-columns" }, ...heads), ...processes];
    }

    /** @param {Position} [earlier] */
    #draw(earlier) {
        const attempt = this.#attempt;
        const focused = document.activeElement?.getAttribute("data-key");
        this.#toolbar.replaceChildren(...this.#drawToolbar());
        this.#table.replaceChildren(...this.#drawTable(earlier));
        this.#news.dataset.tone = attempt.news.tone;
        this.#news.replaceChildren(...attempt.news.lines.map(drawParagraph));
        this.#steps.replaceChildren(...columnsOf(attempt.level).map(([run]) => drawSteps(attempt, run)));
        this.#steps.scrollTop = this.#steps.scrollHeight;
        this.#trees.replaceChildren(...drawTrees(attempt));
        this.#source.replaceChildren(...drawSource(attempt));
        /** @type {HTMLElement | null} */ (this.board.querySelector(`[data-key="${focused}"]`))?.focus({ preventScroll: true });
    }
}
