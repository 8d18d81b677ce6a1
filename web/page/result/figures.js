// The timeline and the confusions, as `coverup graph` draws them.
import { html } from "../../../viz/page/dom.js";
import { button, picture } from "../controls.js";
import { derive, downloadButton, fill, remark } from "./canvas.js";

/** @import { Engine } from "../engine.js" */
/** @import { Finding, Panel } from "../types.js" */

/** Twice the size is sharp on a slide. Browsers refuse a canvas that is much larger than this. */
const PNG_SCALE = 2, MOST_PNG_PIXELS = 16e6, LONGEST_PNG_SIDE = 16000;

/** The range that `graph --width` takes, and the steps in which the pane's width is followed. */
const NARROWEST_FIGURE = 300, WIDEST_FIGURE = 4000, WIDTH_STEP = 20;

const CONFUSION_LEGEND = "A node is a register. An edge is a process that may be about to overwrite "
    + "either end, and the confused processes cannot tell which. The adversary can leave any one "
    + "register of the tree uncovered, and cover all the others.";

/** @param {Blob} svg */
async function asPng(svg) {
    const image = new Image();
    image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    const { width, height } = image;
    const scale = Math.min(PNG_SCALE, Math.sqrt(MOST_PNG_PIXELS / width / height),
        LONGEST_PNG_SIDE / Math.max(width, height));
    const canvas = new OffscreenCanvas(width * scale, height * scale);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob();
}

/** One figure with its controls. */
class Figure {
    #canvas = html("div", { class: "canvas" });
    #caption = /** @type {HTMLInputElement} */ (html("input", { type: "checkbox" }));
    #fit = /** @type {HTMLInputElement} */ (html("input", { type: "checkbox", checked: true }));
    /** The width to which the figure's rows are wrapped, or 0. */
    #width = 0;
    /** Counts the requests to draw, so that those which are overtaken can be skipped. */
    #requests = 0;
    #drawing = Promise.resolve();
    #finding;
    #engine;
    #subject;

    /**
     * @param {Finding} finding
     * @param {Engine} engine
     * @param {() => {options: string[], name: string, description: string}} subject
     */
    constructor(finding, engine, subject) {
        this.#finding = finding;
        this.#engine = engine;
        this.#subject = subject;
        this.#caption.addEventListener("change", () => this.draw());
    }

    draw() {
        const request = ++this.#requests;
        this.#drawing = this.#drawing.then(async () => {
            if (request !== this.#requests || !this.#canvas.isConnected) return;
            const { description } = this.#subject();
            const wrapping = this.#width && this.#fit.checked ? ["--width", String(this.#width)] : [];
            await fill(this.#canvas, this.#make("svg", wrapping), (svg) => picture(svg, description));
        });
    }

    /**
     * @param {Node[]} controls
     * @param {{legend?: string, captioned: boolean, wraps?: boolean}} look
     *     A figure that wraps is fitted by shorter rows, and keeps the size of its labels.
     * @returns {Panel}
     */
    panel(controls, { legend, captioned, wraps = false }) {
        /** @type {(suffix: string) => () => string} */
        const name = (suffix) => () => `${this.#finding.name}-${this.#subject().name}.${suffix}`;
        this.#fit.addEventListener("change", () => {
            this.#canvas.classList.toggle("fit", this.#fit.checked);
            if (wraps) this.draw();
        });
        this.#canvas.classList.add("fit");
        this.#canvas.classList.toggle("scrolls", wraps);
        this.#caption.checked = captioned;
        if (wraps) new ResizeObserver(() => this.#followWidth()).observe(this.#canvas);
        else this.draw();
        return { content: [
            html("div", { class: "toolbar" }, ...controls,
                html("label", { title: "Fit the figure to this pane. A download has its usual size" }, this.#fit, "Fit"),
                html("label", { title: "Without it, the figure suits a slide that has its own words" },
                    this.#caption, "Caption"),
                html("span", { class: "toolbar downloads" },
                    downloadButton("SVG", name("svg"), () => this.#make("svg")),
                    downloadButton("PNG", name("png"), () => this.#make("svg").then(asPng)),
                    downloadButton("TikZ", name("tex"), () => this.#make("tikz")))),
            this.#canvas,
            ...legend ? [remark(legend)] : []] };
    }

    #followWidth() {
        // One step is left for a scroll bar.
        const room = (Math.floor(this.#canvas.clientWidth / WIDTH_STEP) - 1) * WIDTH_STEP;
        const width = Math.min(Math.max(room, NARROWEST_FIGURE), WIDEST_FIGURE);
        if (room < 0 || width === this.#width) return;
        this.#width = width;
        this.draw();
    }

    /** @type {(format: string, more?: string[]) => Promise<Blob>} */
    #make(format, more = []) {
        return derive(this.#engine, this.#finding, "graph",
            [...this.#subject().options, ...more, "-T", format, ...this.#caption.checked ? [] : ["--no-caption"]]);
    }
}

/** @type {(finding: Finding, engine: Engine) => Panel} */
export function timelinePanel(finding, engine) {
    const loop = /** @type {HTMLInputElement} */ (html("input", { type: "checkbox" }));
    const figure = new Figure(finding, engine, () => ({
        options: ["--timeline", ...loop.checked ? ["--loop"] : []],
        name: loop.checked ? "loop" : "timeline",
        description: "The witness, with a lane for each process. The Summary has it as a table.",
    }));
    loop.addEventListener("change", () => figure.draw());
    // Its caption would repeat the verdict that stands above it.
    return figure.panel(finding.outcome?.hasLoop ? [html("label", {}, loop, "Loop only")] : [], { captioned: false, wraps: true });
}

/** @type {(finding: Finding, engine: Engine) => Panel} */
export function coveringPanel(finding, engine) {
    const subject = { options: ["--covering"], name: "covering",
        description: "The stages of the proof. The Summary tells them in words." };
    return new Figure(finding, engine, () => subject).panel([], { captioned: true, wraps: true });
}

/** @type {(finding: Finding, engine: Engine) => Panel} */
export function confusionsPanel(finding, engine) {
    const { stages = [], registers = [] } = finding.outcome ?? {};
    const stage = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Stage" },
        ...stages.map((_, index) => html("option", {}, `Stage ${index + 1} of ${stages.length}`))));
    const uncovered = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": "Register left uncovered" }));
    const figure = new Figure(finding, engine, () => {
        const number = String(stage.selectedIndex + 1);
        return {
            options: ["--stage", number, ...uncovered.value ? ["--uncovered", uncovered.value] : []],
            name: `stage-${number}${uncovered.value && `-${uncovered.value}`}`,
            description: `The confusion graph of stage ${number}`,
        };
    });

    /** @param {number} index */
    function goTo(index) {
        stage.selectedIndex = Math.max(0, Math.min(index, stages.length - 1));
        const inSet = registers.filter((_, register) => stages[stage.selectedIndex][register] === "1");
        const wanted = uncovered.value;
        uncovered.replaceChildren(html("option", { value: "" }, "Uncover…"),
            ...inSet.map((value) => html("option", { value, selected: value === wanted }, `Uncover ${value}`)));
        figure.draw();
    }

    stage.addEventListener("change", () => goTo(stage.selectedIndex));
    uncovered.addEventListener("change", () => figure.draw());
    goTo(stages.length - 1);
    return figure.panel([
        button("‹", () => goTo(stage.selectedIndex - 1), { "aria-label": "Previous stage" }), stage,
        button("›", () => goTo(stage.selectedIndex + 1), { "aria-label": "Next stage" }), uncovered,
    ], { legend: CONFUSION_LEGEND, captioned: true });
}
