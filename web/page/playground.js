// The first view: puts the editor, the buttons and the result together.
import { byId } from "../../viz/page/dom.js";
import { listed } from "../../viz/page/words.js";
import { download } from "./controls.js";
import { Engine } from "./engine.js";
import { acceptFiles } from "./files.js";
import { Inspector } from "./inspector.js";
import { MAX_NAME_CHARACTERS } from "./limits.js";
import { readQuery, writeQuery } from "./link.js";
import { dismissNotice, messageOf, notify } from "./notice.js";
import outline from "./outline.alg";
import { widen } from "./result/pane.js";
import { Runner } from "./runner.js";
import { addView, followAddress } from "./views.js";
import { Workspace } from "./workspace.js";

/** @import { Candidate, Catalog } from "./types.js" */

const VIEW = "playground";

/** @param {Workspace} workspace */
async function share(workspace) {
    const address = `${location.href.split("#")[0]}#${VIEW}?${await writeQuery(workspace.candidate)}`;
    try {
        await navigator.clipboard.writeText(address);
        notify("The link is copied. It carries the source and the settings.", { link: address });
    } catch {
        notify("Copy this link. It carries the source and the settings.", { link: address });
    }
}

/** @type {(workspace: Workspace, inspector: Inspector, link: Candidate) => Promise<void>} */
async function remarkOnLink(workspace, inspector, { source, settings }) {
    const remarks = workspace.hasDrafts ? ["This candidate is from a link. Your drafts are in the menu above it."] : [];
    if (remarks.length > 0) notify(remarks[0]);

    // Only the loaded source says which parameters it has.
    await inspector.settle();
    const unknown = Object.keys(settings).filter((name) => !workspace.form.offers(name));
    if (unknown.length === 0 || workspace.editor.text !== source) return;
    const names = listed(unknown.map((name) => `“${name.slice(0, MAX_NAME_CHARACTERS)}”`));
    notify([`The link sets ${names}, which this candidate does not have. That is ignored.`, ...remarks].join(" "));
}

/** @type {(parts: {workspace: Workspace, inspector: Inspector}, query: string) => Promise<void>} */
async function followLink({ workspace, inspector }, query) {
    try {
        if (!query) return;
        dismissNotice();
        const candidate = await readQuery(query, workspace.examples);
        workspace.showGuest(candidate, query);
        widen(false);
        remarkOnLink(workspace, inspector, candidate);
    } finally {
        workspace.resume();
    }
}

/** @param {Catalog} catalog */
function assemble(catalog) {
    const workspace = new Workspace(catalog, () => {
        inspector.schedule();
        runner.markIfStale();
    });
    const inspector = new Inspector(workspace);
    const runner = new Runner(workspace, inspector);
    const actions = {
        attack: () => runner.run("attack"),
        check: () => runner.run("check"),
        verify: () => runner.verify(),
        stop: () => runner.stop(),
        new: () => workspace.addDraft({ name: "mine", source: outline, settings: {} }),
        save: () => download(`${workspace.candidate.name}.alg`, workspace.candidate.source),
        share: () => share(workspace).catch((error) => notify(messageOf(error))),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);

    addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || byId(VIEW).hidden) return;
        if (event.ctrlKey || event.metaKey) runner.run(event.shiftKey ? "check" : "attack");
        else if (event.target instanceof HTMLInputElement && event.target.form) runner.runWith(event.target);
        else return;
        event.preventDefault();
    });
    return { workspace, inspector, runner };
}

const ready = new Engine().call("list_catalog", {}).then(assemble);

/** A file may be dropped on any view, and before this one is ready. */
async function bringForward() {
    const parts = await ready;
    if (byId(VIEW).hidden) {
        history.pushState(null, "", `#${VIEW}`);
        followAddress();
    }
    return parts;
}

acceptFiles({
    report: async (file) => (await bringForward()).runner.openReport(file),
    candidate: async (candidate) => {
        (await bringForward()).workspace.addDraft(candidate);
        widen(false);
    },
});

// Until then there is nothing for a button to act on.
byId(VIEW).inert = true;

addView({
    name: VIEW,
    title: "Playground",
    element: byId(VIEW),
    show: (query) => ready.then((parts) => followLink(parts, query))
        .catch((error) => notify(messageOf(error)))
        .finally(() => { byId(VIEW).inert = false; }),
});
