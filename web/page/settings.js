// The form below the editor. Each field names its option and the commands that take it, and the
// program alone judges the values.
import { byId, html } from "../../viz/page/dom.js";
import { MAX_SETTINGS } from "./limits.js";

/** @import { Inspection, Question, Settings } from "./types.js" */

const PARAM = "D.";
const OTHER_CONDITION = "other";

/** What the menu says for a condition whose name says too little. */
const CONDITION_LABELS = new Map([["safe", "none: safety only"], [OTHER_CONDITION, "another…"]]);

export class SettingsForm {
    /** The progress conditions that fit the last candidate that loaded, the default first. */
    conditions = [""];
    #form = byId("settings");
    #menu = /** @type {HTMLSelectElement} */ (byId("conditions"));
    #condition = /** @type {HTMLInputElement} */ (byId("condition"));

    /** @param {() => void} onChange */
    constructor(onChange) {
        this.#menu.addEventListener("input", () => {
            this.#condition.hidden = this.#menu.value !== OTHER_CONDITION;
            this.#condition.value = this.#condition.hidden ? this.#menu.value : "";
        });
        this.#form.addEventListener("input", () => {
            this.#countHidden();
            onChange();
        });
        byId("show-more").addEventListener("click", () => showMore(byId("more").hidden));
    }

    get #fields() {
        return [...this.#form.querySelectorAll("input")].filter((field) => field.dataset.option);
    }

    /** @returns {Settings} */
    read() {
        return Object.fromEntries(this.#fields.filter((field) => valueOf(field))
            .map((field) => [field.name, valueOf(field)]));
    }

    /** @param {Settings} settings */
    write(settings) {
        const params = Object.keys(settings).filter((name) => name.startsWith(PARAM))
            .slice(0, MAX_SETTINGS);
        byId("params").replaceChildren(...params.map(paramField));
        for (const field of this.#fields) {
            if (field.type === "checkbox") field.checked = !["", "0", "false"].includes(settings[field.name] ?? "");
            else field.value = settings[field.name] ?? "";
        }
        this.#fillMenu();
        for (const name of ["values", "atomic"]) if (settings[name]) byId(name).hidden = false;
        this.#countHidden();
    }

    /** A condition that does not fit stays in sight, and the program says what is wrong with it. */
    #fillMenu() {
        const given = this.#condition.value;
        this.#menu.replaceChildren(...[...this.conditions, OTHER_CONDITION].map((name, index) =>
            html("option", { value: index > 0 ? name : "" }, CONDITION_LABELS.get(name) ?? name)));
        if (!given || given === this.conditions[0]) this.#menu.value = "";
        else this.#menu.value = this.conditions.includes(given) ? given : OTHER_CONDITION;
        this.#condition.hidden = this.#menu.value !== OTHER_CONDITION;
    }

    /** A setting that is out of sight must not change a verdict unnoticed. */
    #countHidden() {
        const count = [...byId("more").querySelectorAll("input")].filter((field) => isOffered(field) && valueOf(field)).length;
        byId("more-count").textContent = count ? `${count} set` : "";
    }

    /**
     * Offers the fields that this candidate has a use for. Those that stay keep their values.
     * @param {Inspection} candidate
     */
    offer({ params, description, conditions, takesValues, mayBeAtomic }) {
        const box = byId("params");
        const names = Object.keys(params).slice(0, MAX_SETTINGS).map((name) => PARAM + name);
        for (const field of box.querySelectorAll("input"))
            if (!names.includes(field.name)) field.parentElement?.remove();
        for (const name of names)
            if (!this.#fields.some((field) => field.name === name)) box.append(paramField(name));
        for (const field of box.querySelectorAll("input"))
            field.placeholder = params[field.name.slice(PARAM.length)];
        byId("values").hidden = !takesValues;
        byId("atomic").hidden = !mayBeAtomic;
        byId("problem").textContent = `This is ${description}.`;
        if (conditions.join() !== this.conditions.join()) {
            this.conditions = conditions;
            this.#fillMenu();
        }
        this.#countHidden();
    }

    /** @param {string} name */
    offers(name) {
        return this.#fields.some((field) => field.name === name && isOffered(field));
    }

    /**
     * The labels of the fields that are set, and that only the other of attack and check takes.
     * @param {string} command
     */
    ignoredBy(command) {
        return this.#fields.filter((field) => isOffered(field) && valueOf(field) && !commandsOf(field).includes(command))
            .map(labelOf);
    }

    /**
     * The program names an option that is wrong, and the page has a field in its place.
     * @param {string} complaint
     */
    rephrase(complaint) {
        return complaint.replace(/^-[\w-]+|--(processes|registers)\b/g, (option) => {
            const field = this.#fields.find(({ dataset }) => [dataset.option, dataset.long].includes(option));
            return field && option !== "-D" ? labelOf(field) : option;
        });
    }

    /**
     * Says where the page has the options that a sentence of the program's names.
     * @param {string} sentence
     */
    directions(sentence) {
        const named = new Set(sentence.match(/--[a-z-]+/g));
        return this.#fields.filter((field) => named.has(field.dataset.option ?? "") && field.closest("#more"))
            .map((field) => (field.labels?.[0].querySelector("code") ? `${field.dataset.option} is under More.`
                : `${field.dataset.option} is ${labelOf(field)}, under More.`)).join(" ");
    }

    /**
     * The options of the command, as one would type them.
     * @param {string} command
     */
    options(command) {
        return this.#fields.flatMap((field) => {
            const { option = "" } = field.dataset;
            const value = valueOf(field);
            if (!value || !commandsOf(field).includes(command) || !isOffered(field)) return [];
            if (field.type === "checkbox") return [option];
            return [option, option === "-D" ? `${field.name.slice(PARAM.length)}=${value}` : value];
        });
    }
}

/** @type {(question: Question) => Settings} */
export function settingsOfQuestion({ settings, params }) {
    return Object.fromEntries([
        ...Object.entries(settings).filter(([, value]) => value).map(([name, value]) => [name, String(value)]),
        ...Object.entries(params).map(([name, value]) => [PARAM + name, value])]);
}

/** @param {boolean} shown */
function showMore(shown) {
    byId("more").hidden = !shown;
    byId("show-more").ariaExpanded = String(shown);
    if (shown) byId("more").querySelector("input")?.focus();
}

/** @param {HTMLInputElement} field */
export function commandsOf(field) {
    return (field.dataset.commands ?? "attack check").split(" ");
}

/** @param {HTMLInputElement} field */
function isOffered(field) {
    return !field.parentElement?.hidden;
}

/** @param {HTMLInputElement} field */
function labelOf(field) {
    return `“${field.labels?.[0]?.textContent.trim() ?? "Progress"}”`;
}

/** @param {HTMLInputElement} field */
function valueOf(field) {
    if (field.type === "checkbox") return field.checked ? "1" : "";
    return field.value.trim();
}

/** @param {string} name */
function paramField(name) {
    return html("label", { title: "A parameter of the candidate (-D)" },
        html("var", {}, name.slice(PARAM.length)), html("input", { name, "data-option": "-D",
            "data-commands": "attack check inspect" }));
}
