// Loads the candidate when the typing pauses, to mark its problems and to find its parameters.
import { byId } from "../../viz/page/dom.js";
import { Engine, Stopped } from "./engine.js";
import { messageOf, notify } from "./notice.js";
import { parseProblems } from "./problems.js";

/** @import { Workspace } from "./workspace.js" */

const PAUSE_MILLISECONDS = 300;

/** A top level that needs more than this is left to a real run. */
const LIMITS = ["--timeout", "5", "--max-memory", "256M"];

export class Inspector {
    #engine = new Engine();
    #timer = 0;
    /** @type {Promise<void> | undefined} */
    #inspection;
    #workspace;

    /** @param {Workspace} workspace */
    constructor(workspace) {
        this.#workspace = workspace;
    }

    schedule() {
        this.#engine.stop();
        this.#inspection = undefined;
        clearTimeout(this.#timer);
        this.#timer = window.setTimeout(() => this.settle(), PAUSE_MILLISECONDS);
    }

    /** Resolves when the marks and the fields belong to the source on screen, or that has changed. */
    settle() {
        this.#inspection ??= this.#inspect().catch((error) => {
            if (!(error instanceof Stopped)) notify(messageOf(error));
        });
        return this.#inspection;
    }

    async #inspect() {
        const { candidate: { source }, editor, form } = this.#workspace;
        /** @param {string[]} options */
        const load = (options) => this.#engine.run(
            ["inspect", "candidate.alg", ...options, ...LIMITS], { "candidate.alg": source });
        const options = form.options("inspect");
        const given = await load(options);
        let { errors, files } = given;

        // A setting may be the cause, such as a parameter that the source has just lost.
        if (given.status !== 0 && options.length > 0) {
            const plain = await load([]);
            files = plain.files;
            if (parseProblems(errors).length === 0) errors = plain.errors;
        }
        const reply = await files["reply.json"]?.text();
        if (editor.text !== source) return;
        editor.mark(parseProblems(errors));
        byId("problem").classList.toggle("outdated", !reply);
        if (reply) form.offer(JSON.parse(reply));
    }
}
