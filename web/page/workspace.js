// The candidate on screen: an entry of the catalogue, a draft, or a guest from a link or a report.
// Editing an entry or a guest makes a new draft of it, so nothing that is opened replaces a draft.
import { byId, html } from "../../viz/page/dom.js";
import { Drafts, asSettings, fileSafeName } from "./drafts.js";
import { Editor } from "./editor.js";
import { withSettings } from "./link.js";
import { dismissNotice, notify } from "./notice.js";
import { SettingsForm } from "./settings.js";
import { keep, recall } from "./storage.js";

/** @import { Candidate, Catalog, Settings } from "./types.js" */

const FIRST_EXAMPLE = "lock-free";
const GUEST = "guest", DELETED = "deleted.";

/** An entry whose summary says this fails with Attack's usual three. */
const ONLY_FOR_TWO = "for two processes";

/** @param {string} name */
const exampleKey = (name) => `example.${name}`;

export class Workspace {
    editor = new Editor(byId("source"), "", () => this.#edited());
    form = new SettingsForm(() => this.#changed());
    #chooser = /** @type {HTMLSelectElement} */ (byId("chooser"));
    #nameField = /** @type {HTMLInputElement} */ (byId("name"));
    #drafts = new Drafts();
    /** @type {Candidate | undefined} */
    #guest;
    /** The query of a link to the guest, or "" if it is too large for one. */
    #guestLink = "";
    #key = "";
    #name = "";
    #catalog;
    #onChange;

    /**
     * @param {Catalog} catalog
     * @param {() => void} onChange is called when the source, the name or the settings change
     */
    constructor(catalog, onChange) {
        this.#catalog = catalog;
        this.#onChange = onChange;
        this.#chooser.addEventListener("change", () => this.#choose(this.#chooser.value));
        this.#nameField.addEventListener("input", () => this.#rename());
        this.#nameField.addEventListener("change", () => { this.#nameField.value = this.#name; });
        byId("delete").addEventListener("click", () => this.#deleteDraft());
        addEventListener("storage", () => this.#followOtherTab());
    }

    get examples() {
        return this.#catalog.flatMap((group) => group.entries);
    }

    /** @returns {Candidate} */
    get candidate() {
        return { name: this.#name, source: this.editor.text, settings: this.form.read() };
    }

    /** Shows what was on screen at the last visit, unless something is there already. */
    resume() {
        if (this.#key === GUEST) this.#updateAddress();
        if (this.#key) return;
        const { key, settings } = Object(recall("current"));
        const known = typeof key === "string" && this.#find(key, asSettings(settings));
        if (known) this.#show(key, known);
        else this.#choose(exampleKey(FIRST_EXAMPLE));
    }

    /** @type {(candidate: Candidate, link: string) => void} */
    showGuest(candidate, link) {
        this.#guest = { ...candidate, name: fileSafeName(candidate.name) };
        this.#guestLink = link;
        this.#show(GUEST, this.#guest);
        this.#updateAddress();
    }

    /** @param {Candidate} candidate */
    addDraft(candidate) {
        this.#show(this.#drafts.newKey(), { ...candidate, name: this.#drafts.unusedName(candidate.name) });
        this.#store();
        this.#fillChooser();
    }

    get hasDrafts() {
        return this.#drafts.all().length > 0;
    }

    /** @type {(key: string, settings: Settings) => Candidate | undefined} */
    #find(key, settings) {
        const example = this.examples.find(({ name }) => exampleKey(name) === key);
        if (example) return { name: example.name, source: example.source, settings };
        return key === GUEST ? this.#guest : this.#drafts.get(key);
    }

    /**
     * An entry of the catalogue is asked the same question as the last candidate was, if the same
     * progress conditions fit both.
     * @param {string} key
     */
    #choose(key) {
        if (key.startsWith(DELETED)) {
            this.#undelete(Number(key.slice(DELETED.length)));
            return;
        }
        const { n = "", progress = "" } = this.form.read();
        const group = this.#catalog.find(({ entries }) => entries.some(({ name }) => exampleKey(name) === key));
        /** @type {Settings} */
        const settings = group?.conditions.join() === this.form.conditions.join() ? { n, progress } : {};
        if (group?.entries.some(({ name, summary }) => exampleKey(name) === key && summary.includes(ONLY_FOR_TWO))) settings.n = "2";
        const candidate = this.#find(key, settings);
        if (!candidate) {
            this.#fillChooser();
            return;
        }
        this.#show(key, candidate);
        this.#store();
    }

    /** @type {(key: string, candidate: Candidate) => void} */
    #show(key, { name, source, settings }) {
        this.#key = key;
        this.#name = name;
        this.editor.load(source);
        this.form.write(settings);
        this.#fillChooser();
        this.#onChange();
    }

    /** A reload opens the link that is in the address, so that must be what is on screen, or none. */
    #updateAddress() {
        if (byId("playground").hidden) return;
        const query = this.#key === GUEST && this.#guestLink && withSettings(this.#guestLink, this.form.read());
        const wanted = query ? `#playground?${query}` : location.hash.split("?")[0];
        if (wanted !== location.hash) history.replaceState(null, "", wanted);
    }

    #edited() {
        if (!this.#drafts.owns(this.#key)) {
            const isExample = this.examples.some(({ name }) => name === this.#name);
            this.#name = this.#drafts.unusedName(isExample ? `my-${this.#name}` : this.#name);
            this.#key = this.#drafts.newKey();
            this.#fillChooser();
        }
        this.#changed();
    }

    #changed() {
        this.#store();
        this.#onChange();
    }

    #store() {
        this.#updateAddress();
        if (this.#key === GUEST) {
            this.#guest = this.candidate;
            return;
        }
        if (this.#drafts.owns(this.#key)) this.#drafts.put(this.#key, this.candidate);
        keep("current", { key: this.#key, settings: this.form.read() });
    }

    #rename() {
        this.#name = this.#drafts.unusedName(this.#nameField.value, this.#key);
        this.#chooser.selectedOptions[0].text = this.#name;
        this.#changed();
    }

    #deleteDraft() {
        this.#drafts.remove(this.#key, this.candidate);
        this.#choose(this.#drafts.all().at(-1)?.key ?? exampleKey(FIRST_EXAMPLE));
        this.#chooser.focus();
        this.#offerUndo();
    }

    /** Each Undo offers the next, back to the first deletion. */
    #offerUndo() {
        const deleted = this.#drafts.deleted();
        if (deleted.length === 0) return;
        const others = deleted.length > 1 ? `, and ${deleted.length - 1} more before it` : "";
        notify(`Deleted ${deleted.at(-1)?.name}${others}.`, { undo: () => {
            this.#undelete(-1);
            this.#offerUndo();
        } });
    }

    /** @param {number} index */
    #undelete(index) {
        dismissNotice();
        this.addDraft(this.#drafts.undelete(index));
    }

    /** Otherwise the next edit here would undo what was typed there. */
    #followOtherTab() {
        const draft = this.#drafts.get(this.#key);
        if (draft && JSON.stringify(draft) !== JSON.stringify(this.candidate))
            this.#show(this.#key, draft);
        else if (this.#key) this.#fillChooser();
    }

    #fillChooser() {
        const isDraft = this.#drafts.owns(this.#key);
        const drafts = this.#drafts.all().map(({ key, name }) => [key, name]);
        if (isDraft && !drafts.some(([key]) => key === this.#key)) drafts.push([this.#key, this.#name]);
        this.#chooser.replaceChildren(
            ...optionGroup("Opened", this.#guest ? [[GUEST, this.#guest.name]] : []),
            ...optionGroup("Your drafts", drafts),
            ...this.#catalog.flatMap(({ title, entries }) => optionGroup(title,
                entries.map(({ name, summary }) => [exampleKey(name), name, summary]))),
            ...optionGroup("Deleted: choose one to bring it back",
                this.#drafts.deleted().map(({ name }, index) => [DELETED + index, name])));
        this.#chooser.value = this.#key;
        this.#nameField.value = this.#name;
        byId("draft").hidden = !isDraft;
    }
}

/** @type {(label: string, options: string[][]) => HTMLElement[]} */
function optionGroup(label, options) {
    if (options.length === 0) return [];
    return [html("optgroup", { label },
        ...options.map(([value, name, title]) => html("option", { value, title }, name)))];
}
