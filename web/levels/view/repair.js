// A level that is won by changing the code. `coverup check` is the judge.
import { html } from "../../../viz/page/dom.js";
import { button, picture, withCode } from "../../page/controls.js";
import { Editor } from "../../page/editor.js";
import { EXIT_NO_VERDICT, Engine, Refusal, Stopped } from "../../page/engine.js";
import { messageOf } from "../../page/notice.js";
import { parseProblems } from "../../page/problems.js";
import { keepProgress, progressOf } from "../progress.js";

/** @import { Outcome } from "../../page/types.js" */
/** @import { RepairLevel } from "../types.js" */
/** @import { Check } from "./lesson.js" */

const PROCESSES = 2;
const COMMAND = ["check", "mine.alg", "-n", String(PROCESSES), "--timeout", "60", "--max-memory", "512M"];
const TIMELINE_COMMAND = ["graph", "report.json", "--timeline", "--no-caption", "--width", "480", "-o", "steps.svg"];

/** The program's own advice is about options, which a level does not have. */
const UNDECIDED = "Check could not try every run: the code has too many states, or something in it grows for ever, "
    + "such as a counter. Find a repair that keeps no count.";

const engine = new Engine();

/**
 * Of a report, as docs/report.md describes it.
 * @typedef {{verdict: string, registers: number, algorithm: Record<string, unknown>}} Report
 */

/** @type {(report?: Report, outcome?: Outcome) => Check[]} */
function judge(report, outcome) {
    const { uses_id_values: computes, numbered_ids: numbered } = report?.algorithm ?? {};
    const isMemory = outcome?.problem === "memory";
    return [
        { label: `At most ${PROCESSES + 1} registers`, met: !!report && report.registers <= PROCESSES + 1 },
        { label: "Both processes have Write and Collect, and only compare ids", met: isMemory && !computes && !numbered },
        { label: "No Write is lost, and nobody starves", met: isMemory && report?.verdict === "holds" },
    ];
}

export class RepairView {
    checks = judge();
    #level;
    #onChange;
    #editor;
    #running = false;
    #check = button("Check", () => this.#toggle(), { class: "primary", "data-key": "check" });
    #earlier = button("Earlier code", () => this.#bringBack(),
        { "data-key": "earlier", title: "Bring back what Restart set aside. The present code is kept too" });
    #news = html("div", { class: "level-news", role: "status" });
    #witness = html("div", { class: "level-witness" });

    /**
     * @param {RepairLevel} level
     * @param {() => void} onChange
     */
    constructor(level, onChange) {
        const frame = html("div", { class: "level-editor" });
        this.#level = level;
        this.#onChange = onChange;
        this.#editor = new Editor(frame, progressOf(level).draft ?? level.draft, (draft) => this.#edit(draft));
        const restart = button("Restart", () => this.#replace(level.draft, progressOf(level).earlier), { "data-key": "restart" });
        this.#earlier.hidden = progressOf(level).earlier.length === 0;
        this.board = html("section", { class: "level-board", "aria-label": "Your algorithm" },
            html("div", { class: "level-toolbar" }, this.#check, html("span", { class: "level-group level-back" }, this.#earlier, restart)),
            frame, this.#news);
        this.aside = html("aside", { class: "level-aside" }, this.#witness);
        this.board.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && this.#toggle());
        this.#tell("plain", "Press Check, or Ctrl-Enter. Ctrl-Z undoes an edit, and Escape then Tab leaves the editor.");
    }

    /** @type {(tone: string, ...lines: string[]) => void} */
    #tell(tone, ...lines) {
        this.#news.dataset.tone = tone;
        this.#news.replaceChildren(...lines.map((line) => html("p", {}, ...withCode(line))));
    }

    /** Otherwise the next edit here would undo what was typed there. */
    followOtherTab() {
        const { draft = this.#level.draft, earlier } = progressOf(this.#level);
        this.#earlier.hidden = earlier.length === 0;
        if (draft === this.#editor.text) return;
        this.#editor.load(draft);
        this.#forgetVerdict("The code was changed in another tab.");
    }

    /** Repeated, it goes through all that was set aside, and comes back to the present code. */
    #bringBack() {
        const { earlier } = progressOf(this.#level);
        const draft = earlier.pop();
        if (draft !== undefined) this.#replace(draft, earlier, 0);
    }

    /**
     * Sets the present code aside among the earlier drafts, at this place.
     * @type {(draft: string, earlier: string[], place?: number) => void}
     */
    #replace(draft, earlier, place = Infinity) {
        const present = this.#editor.text;
        const kept = present === this.#level.draft ? earlier : earlier.filter((text) => text !== present).toSpliced(place, 0, present);
        keepProgress(this.#level, { draft, earlier: kept });
        this.#editor.load(draft);
        this.#earlier.hidden = kept.length === 0;
        this.#forgetVerdict(kept.length > 0 ? "The code is replaced. “Earlier code” brings back what you had." : "The code is replaced.");
    }

    /** @param {string} draft */
    #edit(draft) {
        keepProgress(this.#level, { draft });
        this.#forgetVerdict("The code has changed.");
    }

    /** @param {string} why */
    #forgetVerdict(why) {
        engine.stop();
        this.checks = judge();
        this.#tell("plain", `${why} Press Check, or Ctrl-Enter.`);
        this.#onChange();
    }

    async #toggle() {
        engine.stop();
        if (this.#running) return this.#tell("plain", "Stopped.");
        this.#showRunning(true);
        try {
            await this.#judge();
        } catch (error) {
            if (!(error instanceof Stopped)) this.#tell("refused", messageOf(error));
        }
        this.#showRunning(false);
        return this.#onChange();
    }

    /** @param {boolean} running */
    #showRunning(running) {
        this.#running = running;
        this.#check.textContent = running ? "Stop" : "Check";
        this.board.ariaBusy = String(running);
    }

    async #judge() {
        this.#tell("plain", "Trying every run…");
        this.#witness.replaceChildren();
        const result = await engine.run(COMMAND, { "mine.alg": this.#editor.text });
        const { errors, files } = result;
        const problems = parseProblems(errors);
        this.#editor.mark(problems);
        const error = problems.some(({ severity }) => severity === "error");
        if (!files["outcome.json"]) {
            if (error) throw new Error("The code has an error: see its mark.");
            throw result.status === EXIT_NO_VERDICT ? new Error(UNDECIDED) : new Refusal(result);
        }

        const report = JSON.parse(await files["report.json"].text());
        /** @type {Outcome} */
        const outcome = JSON.parse(await files["outcome.json"].text());
        this.checks = judge(report, outcome);
        const won = this.checks.every(({ met }) => met);
        const unfair = report.verdict === "holds" && !won ? ["But that breaks a rule of this level: see the goal."] : [];
        if (won) keepProgress(this.#level, { solved: true });
        this.#tell(won ? "won" : "refused", report.verdict === "inconclusive" ? UNDECIDED : outcome.headline, ...unfair);
        if (!outcome.hasWitness) return;
        const drawn = await engine.run(TIMELINE_COMMAND, { "report.json": files["report.json"] });
        if (drawn.files["steps.svg"]) this.#witness.append(picture(drawn.files["steps.svg"], "A run that fails"));
    }
}
