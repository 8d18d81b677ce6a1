// Runs the program, one job at a time. Each job gets a new instance, with an empty file system.
import instantiate from "coverup:program";

/** @import { Program, TerminalDriver } from "coverup:program" */
/** @import { Job, Message } from "../page/types.js" */

const FOLDER = "/job";
const ERASE_LINE = "\x1b[K";

/** @type {Promise<WebAssembly.Module>} */
let compiled;

/** @param {Message} message */
function send(message) {
    postMessage(message);
}

/** One of the program's two terminals. A line that is drawn over the last one shows progress. */
class Terminal {
    text = "";
    #decoder = new TextDecoder();
    /** @type {number[]} */
    #bytes = [];

    /** @param {TerminalDriver} driver */
    constructor(driver) {
        driver.put_char = (_, byte) => this.#put(byte);
        driver.flush = () => {};
    }

    /** @param {number} byte */
    #put(byte) {
        this.#bytes.push(byte);
        if (this.#bytes.at(-ERASE_LINE.length) !== ERASE_LINE.charCodeAt(0)) return;
        if (String.fromCharCode(...this.#bytes.slice(-ERASE_LINE.length)) !== ERASE_LINE) return;
        const text = this.read();
        const start = text.lastIndexOf("\r");
        const progress = text.slice(start + 1, -ERASE_LINE.length);
        this.text = text.slice(0, Math.max(start, 0));
        if (progress) send({ progress });
    }

    read() {
        this.text += this.#decoder.decode(Uint8Array.from(this.#bytes.splice(0)));
        return this.text;
    }
}

/** @type {(program: Program, files: Job["files"]) => Promise<void>} */
async function writeFiles({ FS }, files) {
    FS.mkdir(FOLDER);
    FS.chdir(FOLDER);
    for (const [name, content] of Object.entries(files))
        FS.writeFile(name, new Uint8Array(await new Blob([content]).arrayBuffer()));
}

/** @type {(program: Program, given: Job["files"]) => Record<string, Blob>} */
function readNewFiles({ FS }, given) {
    const names = FS.readdir(FOLDER).filter((name) => !name.startsWith(".") && !(name in given));
    return Object.fromEntries(names.map((name) => [name, new Blob([FS.readFile(name)])]));
}

/** @param {Job} job */
async function perform(job) {
    const code = await compiled;
    let status = -1;
    /** @type {Program} */
    const program = await new Promise((resolve, reject) => {
        instantiate({
            thisProgram: "coverup",
            instantiateWasm(imports, receive) {
                WebAssembly.instantiate(code, imports).then(receive, reject);
                return {};
            },
            onExit: (exitStatus) => { status = exitStatus; },
        }).then(resolve, reject);
    });
    const output = new Terminal(program.TTY.default_tty_ops);
    const errors = new Terminal(program.TTY.default_tty1_ops);

    await writeFiles(program, job.files);
    if ("words" in job) program.callMain(job.words);
    else status = program[`_web_${job.name}`]();
    send({
        result: { status, output: output.read(), errors: errors.read().trimEnd(),
            files: readNewFiles(program, job.files) },
        memory: program.HEAP8.length,
    });
}

// The first message is the program, packed with gzip, and each of the others is a job.
onmessage = (/** @type {MessageEvent<Uint8Array<ArrayBuffer>>} */ first) => {
    const unpacked = new Blob([first.data]).stream().pipeThrough(new DecompressionStream("gzip"));
    compiled = new Response(unpacked).arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
    onmessage = (/** @type {MessageEvent<Job>} */ { data }) => {
        perform(data).catch((error) => send({ crash: String(error) }));
    };
};
