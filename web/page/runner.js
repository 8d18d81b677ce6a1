// Attack, check, verify and the opening of a report: one at a time, with progress and Stop.
import { byId } from "../../viz/page/dom.js";
import { counted, listed } from "../../viz/page/words.js";
import { fileSafeName } from "./drafts.js";
import { EXIT_NO_VERDICT, EXIT_OPPOSITE, Engine, Refusal, Stopped } from "./engine.js";
import { writeQuery } from "./link.js";
import { messageOf, notify } from "./notice.js";
import { parseProblems } from "./problems.js";
import { ResultPane } from "./result/pane.js";
import { commandsOf, settingsOfQuestion } from "./settings.js";

/** @import { Inspector } from "./inspector.js" */
/** @import { Exchange, Finding, Job, Question, Standing } from "./types.js" */
/** @import { Workspace } from "./workspace.js" */

const TITLES = { attack: "Attack", check: "Check", verify: "Verify" };

/** @typedef {keyof TITLES} Command */

/** @type {Standing} */
const VERIFIED = { kind: "verified", reason: "Its evidence was replayed from the report alone." };
/** @type {Standing} */
const UNCHECKED = { kind: "unchecked",
    reason: "This is only the file’s word: it has no evidence to replay. Run it again to be sure." };

const MEMORY_ADVICE = "A browser gives a run at most 1024 MiB. The installed program can use more.";

export class Runner {
    #engine = new Engine((progress) => {
        this.#progress = `It was at: ${progress}.`;
        byId("progress").textContent = progress;
    });
    #progress = "";
    /** @type {"attack" | "check"} */
    #lastCommand = "attack";
    #pane = new ResultPane();
    /** @type {{command: Command, controller: AbortController} | undefined} */
    #current;
    /** The candidate and the settings that the result on screen is about. */
    #subject = "";
    #workspace;
    #inspector;

    /**
     * @param {Workspace} workspace
     * @param {Inspector} inspector
     */
    constructor(workspace, inspector) {
        this.#workspace = workspace;
        this.#inspector = inspector;
        this.#showRunning(false);
    }

    /**
     * Runs the last command again, unless only the other one takes this setting.
     * @param {HTMLInputElement} field
     */
    runWith(field) {
        const other = this.#lastCommand === "attack" ? "check" : "attack";
        return this.run(commandsOf(field).includes(this.#lastCommand) ? this.#lastCommand : other);
    }

    /** @param {"attack" | "check"} command */
    run(command) {
        this.#lastCommand = command;
        return this.#perform(command, async (run, signal) => {
            await this.#inspector.settle();
            signal.throwIfAborted();
            const { candidate: { name, source }, editor, form } = this.#workspace;
            const subject = this.#describeSubject();
            const file = `${name}.alg`;
            const ignored = form.ignoredBy(command);
            const notes = ignored.length > 0 ? [`${TITLES[command]} makes no use of ${listed(ignored)}.`] : [];
            const { files, ...exchange } =
                await run([command, file, ...form.options(command)], { [file]: source });
            if (editor.text === source) editor.mark(parseProblems(exchange.errors));
            await this.#show({ name, files, transcript: [exchange], notes }, subject);
        });
    }

    verify() {
        const { finding } = this.#pane;
        if (this.#current) {
            notify(`Nothing was verified: ${TITLES[this.#current.command]} is still running. Wait for it, or press Stop.`);
            return undefined;
        }
        if (!finding?.outcome) {
            notify("Verify replays a report. Press Attack or Check first, or open a report.");
            return undefined;
        }
        return this.#perform("verify", async (run) => {
            const exchange = await this.#verify(run, `${finding.name}-report.json`, finding.files["report.json"]);
            const reason = this.#complaintOf(exchange);
            const failure = exchange.status === EXIT_OPPOSITE ? "rejected" : "unverified";
            if (exchange.status === 0) this.#pane.amend(exchange, VERIFIED);
            else if (finding.standing === UNCHECKED) this.#pane.amend(exchange, UNCHECKED);
            else this.#pane.amend(exchange, { kind: failure, reason });
        });
    }

    /**
     * A stranger's report is shown only after `verify` has accepted it, or found nothing to replay.
     * @param {File} report
     */
    openReport(report) {
        return this.#perform("verify", async (run, signal) => {
            const path = fileSafeName(report.name);
            const exchange = await this.#verify(run, path, report);
            const refused = { name: path, files: {}, transcript: [exchange] };
            if (exchange.status !== 0 && exchange.status !== EXIT_NO_VERDICT) return this.#show(refused);

            const written = await this.#engine.callForFiles(
                "open_report", { path: "report.json", verified: exchange.status === 0 }, { "report.json": report });
            /** @type {Question | null} */
            const question = JSON.parse(await written["reply.json"].text());
            if (!question) return this.#show(refused);
            const candidate = { name: question.name, source: question.source, settings: settingsOfQuestion(question) };
            const link = await writeQuery(candidate).catch(() => "");
            signal.throwIfAborted();
            this.#workspace.showGuest(candidate, link);
            return this.#show({
                name: this.#workspace.candidate.name,
                files: { ...written, "report.json": report },
                transcript: [exchange],
                standing: exchange.status === 0 ? VERIFIED : UNCHECKED,
            }, this.#describeSubject());
        });
    }

    stop() {
        if (!this.#current) return;
        this.#pane.showInterruption("stopped",
            `${TITLES[this.#current.command]} was ended before it had a verdict. ${this.#progress}`.trim(),
            "With a --timeout, under More, a run ends by itself and reports what it has found.");
        this.#abandon();
    }

    markIfStale() {
        byId("stale").hidden = !this.#subject || this.#subject === this.#describeSubject();
    }

    #describeSubject() {
        const { source, settings } = this.#workspace.candidate;
        return JSON.stringify([source, Object.entries(settings).sort()]);
    }

    /** @type {(run: Run, path: string, report: Blob) => Promise<Exchange>} */
    #verify(run, path, report) {
        return run(["verify", path, ...this.#workspace.form.options("verify")], { [path]: report });
    }

    /** @type {(finding: Finding, subject?: string) => Promise<void>} */
    async #show(finding, subject = "") {
        const text = await finding.files["outcome.json"]?.text();
        const outcome = text && JSON.parse(text);
        const words = outcome ? `${outcome.headline} ${outcome.details}` : this.#complaintOf(finding.transcript[0]);
        const advice = words.includes("--max-memory") ? MEMORY_ADVICE : this.#workspace.form.directions(words);
        const notes = [warningsOf(finding.transcript[0]), ...finding.notes ?? [], advice].filter(Boolean);
        if (outcome) this.#pane.show({ ...finding, outcome, notes });
        else this.#pane.showRefusal({ ...finding, notes }, words);
        this.#subject = subject;
        this.markIfStale();
    }

    /**
     * The last thing that the program complained of, without the lines of source that it quotes.
     * @param {Exchange} exchange
     */
    #complaintOf({ errors }) {
        const problem = parseProblems(errors).find(({ severity }) => severity === "error");
        if (problem) return `Line ${problem.line}: ${problem.message}`;
        const start = errors.lastIndexOf("coverup: ");
        return this.#workspace.form.rephrase(start < 0 ? errors : errors.slice(start + "coverup: ".length));
    }

    #abandon() {
        this.#progress = "";
        this.#current?.controller.abort(new Stopped());
        this.#current = undefined;
        this.#engine.stop();
        this.#showRunning(false);
    }

    /**
     * @typedef {(words: string[], files: Job["files"]) =>
     *     Promise<Exchange & {files: Record<string, Blob>}>} Run
     */

    /** @type {(command: Command, task: (run: Run, signal: AbortSignal) => Promise<void>) => Promise<void>} */
    async #perform(command, task) {
        if (this.#current && this.#current.command !== command)
            notify(`${TITLES[this.#current.command]} was ended before it had a verdict, to make way for ${TITLES[command]}.`);
        this.#abandon();
        const controller = new AbortController();
        const current = this.#current = { command, controller };
        const started = performance.now();
        const clock = setInterval(() => {
            byId("elapsed").textContent = `${Math.round((performance.now() - started) / 1000)} s`;
        }, 1000);
        controller.signal.addEventListener("abort", () => clearInterval(clock));
        byId("progress").textContent = `Running ${command}…`;
        byId("elapsed").textContent = "";
        this.#showRunning(true);
        this.#pane.reveal("nearest");
        try {
            await task(async (words, files) => ({ words, ...await this.#engine.run(words, files) }),
                controller.signal);
        } catch (error) {
            if (error instanceof Stopped) return;
            this.#pane.showInterruption(error instanceof Refusal ? "refused" : "no verdict", messageOf(error));
        }
        performance.measure(command, { start: started });
        if (this.#current === current) this.#abandon();
        this.#pane.reveal("start");
    }

    /** @param {boolean} running */
    #showRunning(running) {
        byId("running").hidden = !running;
        byId("result").ariaBusy = String(running);
        byId("stop").ariaDisabled = String(!running);
    }
}

/**
 * A warning narrows the verdict, and some arise only in a run.
 * @param {Exchange} exchange
 */
function warningsOf({ errors }) {
    const [first, ...others] = parseProblems(errors).filter(({ severity }) => severity === "warning");
    if (!first) return "";
    const rest = others.length > 0 ? ` The Summary has ${counted(others.length, "more warning")}.` : "";
    return `Warning, line ${first.line}: ${first.message}.${rest}`;
}
