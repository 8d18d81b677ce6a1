// Takes the files that are picked or dropped on the page, and tells a report from a candidate.
import { byId } from "../../viz/page/dom.js";
import { Engine } from "./engine.js";
import { MAX_REPORT_BYTES, MAX_SOURCE_BYTES, tooLarge } from "./limits.js";
import { dismissNotice, messageOf, notify } from "./notice.js";

/** @import { Candidate } from "./types.js" */

/** @typedef {{report: (file: File) => Promise<void>, candidate: (candidate: Candidate) => Promise<void>}} Receivers */

const decoder = new Engine();

/**
 * In any encoding, a report's first visible character is a brace, and a candidate's is not.
 * @param {File} file
 */
async function isReport(file) {
    const start = await file.slice(0, 1024).text();
    return /\.json$/i.test(file.name) || /[!-~]/.exec(start)?.[0] === "{";
}

/** @type {(file: File, receivers: Receivers) => Promise<void>} */
async function open(file, receivers) {
    const report = await isReport(file);
    const limit = report ? MAX_REPORT_BYTES : MAX_SOURCE_BYTES;
    if (file.size > limit) throw new Error(tooLarge(file.name, limit));

    // A copy, since a File can no longer be read once it has changed on disk.
    const copy = new File([await file.arrayBuffer()], file.name);
    if (report) {
        await receivers.report(copy);
        return;
    }
    const source = await decoder.call("decode_source", { path: "file" }, { file: copy })
        .catch((error) => { throw new Error(`${file.name}: ${messageOf(error)}`); });
    await receivers.candidate({ name: file.name.replace(/\.[^.]*$/, ""), source, settings: {} });
}

/** @param {Receivers} receivers */
export function acceptFiles(receivers) {
    const picker = /** @type {HTMLInputElement} */ (byId("file"));
    /** @param {Iterable<File>} files */
    const accept = async (files) => {
        dismissNotice();
        for (const file of [...files]) await open(file, receivers).catch((error) => notify(messageOf(error)));
    };

    byId("open").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
        accept(picker.files ?? []);
        picker.value = "";
    });

    // These come before the editor's own, which would insert the file into the text.
    for (const type of /** @type {const} */ (["dragover", "drop"])) {
        addEventListener(type, (event) => {
            if (!event.dataTransfer?.types.includes("Files")) return;
            event.preventDefault();
            event.stopPropagation();
            if (type === "drop") accept(event.dataTransfer.files);
        }, { capture: true });
    }
}
