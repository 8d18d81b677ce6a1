// The program, in a worker, so that no candidate can freeze the page.
import packedProgram from "coverup:wasm";
import workerScript from "coverup:worker";

/** @import { Job, Message, Result } from "./types.js" */

export const EXIT_OPPOSITE = 1, EXIT_NO_VERDICT = 3;

/** An instance's memory is given back for certain only when its worker ends. */
const MEMORY_WORTH_A_NEW_WORKER = 128 << 20;

// A page that is opened from file:// can start a worker from a Blob, and from nothing else.
const WORKER_ADDRESS = URL.createObjectURL(new Blob([workerScript], { type: "text/javascript" }));

/** Why a job that `stop` ended has no result. */
export class Stopped extends Error {}

/** The program's complaint, in its own words. */
export class Refusal extends Error {
    /** @param {Result} result */
    constructor({ errors, status }) {
        super(errors.replace(/^coverup: /gm, ""));
        this.status = status;
    }
}

export class Engine {
    /** @type {Worker | undefined} */
    #worker;
    /** @type {{job: Job, resolve: (result: Result) => void, reject: (error: Error) => void}[]} */
    #queue = [];
    #showProgress;

    /** @param {(progress: string) => void} showProgress is called once a job has taken a second */
    constructor(showProgress = () => {}) {
        this.#showProgress = showProgress;
    }

    /**
     * Runs a command, such as ["check", "mine.alg"].
     * @param {string[]} words
     * @param {Job["files"]} files
     */
    run(words, files) {
        return this.#submit({ words, files });
    }

    /**
     * Calls a C function that WEB_EXPORT names. Its Error becomes a Refusal.
     * @param {string} name
     * @param {unknown} request
     * @param {Job["files"]} files
     * @returns {Promise<any>}
     */
    async call(name, request, files = {}) {
        const written = await this.callForFiles(name, request, files);
        return JSON.parse(await written["reply.json"].text());
    }

    /**
     * The same, for a function that writes files.
     * @param {string} name
     * @param {unknown} request
     * @param {Job["files"]} files
     */
    async callForFiles(name, request, files) {
        const result = await this.#submit(
            { name, files: { ...files, "request.json": JSON.stringify(request) } });
        if (result.status !== 0) throw new Refusal(result);
        return result.files;
    }

    /** Ends the job at hand and those that wait. */
    stop() {
        if (this.#queue.length === 0) return;
        this.#dismissWorker();
        for (const { reject } of this.#queue.splice(0)) reject(new Stopped("Stopped."));
    }

    /** @type {(job: Job) => Promise<Result>} */
    #submit(job) {
        return new Promise((resolve, reject) => {
            if (this.#queue.push({ job, resolve, reject }) === 1) this.#startNext();
        });
    }

    #startNext() {
        if (this.#queue.length === 0) return;
        if (!this.#worker) {
            this.#worker = new Worker(WORKER_ADDRESS);
            this.#worker.onmessage = ({ data }) => this.#receive(data);
            this.#worker.onerror = ({ message }) =>
                this.#receive({ crash: message ?? "its worker was refused" });
            this.#worker.postMessage(packedProgram);
        }
        this.#worker.postMessage(this.#queue[0].job);
    }

    #dismissWorker() {
        if (!this.#worker) return;
        this.#worker.onmessage = this.#worker.onerror = null;
        this.#worker.terminate();
        this.#worker = undefined;
    }

    /** @param {Message} message */
    #receive(message) {
        if ("progress" in message) {
            this.#showProgress(message.progress);
            return;
        }
        const waiting = this.#queue.shift();
        if ("crash" in message || message.memory > MEMORY_WORTH_A_NEW_WORKER) this.#dismissWorker();
        if ("result" in message) waiting?.resolve(message.result);
        else waiting?.reject(new Error(`The browser could not run the program: ${message.crash}`));
        this.#startNext();
    }
}
