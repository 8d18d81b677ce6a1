// Holds the reader's place, draws it, and wires up the controls. The page calls start().
import { byId, html } from "./dom.js";
import { linkedPlace, placeLink, stepped } from "./place.js";
import { coversIn, framesAt } from "./runs.js";
import { buildScenes } from "./scenes.js";
import { cornerCovers, cornerFrame, cornerRows } from "./trees.js";
import { showGraphs } from "./view-graph.js";
import { isCrowded, showMachine } from "./view-machine.js";
import { listSource, markSource } from "./view-source.js";
import { listSteps, markStep } from "./view-steps.js";
import { cornerCaption, listChapters, positionCaption, showHeader, showStory } from "./view-story.js";
import { RUN_NAMES, processName, registerName } from "./words.js";

/** @import { Corner, Data, Frame, Picture, Place, Scene, Step } from "./types.js" */

/** Browsers refuse to change the address as fast as a held key repeats. */
const LINK_DELAY_MS = 80;

/** @param {string[]} titles */
function showColumns(...titles) {
    byId("columns").replaceChildren(...titles.map((title) => html("h3", {}, title)));
}

class Walkthrough {
    /** @param {Data} data */
    constructor(data) {
        this.data = data;
        this.scenes = buildScenes(data);
        /** @type {Place} */
        this.place = { scene: 0, position: 0 };
        /** @type {number | undefined} The process that the reader chose to follow. */
        this.followed = undefined;
        /** @type {Scene | undefined} The one whose steps are listed. */
        this.listed = undefined;
        this.linkTimer = 0;
    }

    get scene() {
        return this.scenes[this.place.scene];
    }

    /** @param {Place} place */
    go(place) {
        if (place.scene !== this.place.scene) this.followed = undefined;
        this.place = place;
        this.draw();
        clearTimeout(this.linkTimer);
        this.linkTimer = window.setTimeout(
            () => history.replaceState(null, "", placeLink(this.scenes, place)), LINK_DELAY_MS);
    }

    /** @param {number} by */
    step(by) {
        this.go(stepped(this.scenes, this.place, by));
    }

    /** @param {number} position */
    jump(position) {
        this.go({ scene: this.place.scene, position });
    }

    /** @param {number} scene */
    open(scene) {
        this.go({ scene: Math.max(0, Math.min(scene, this.scenes.length - 1)), position: 0 });
    }

    /** @param {Corner} corner */
    choose(corner) {
        const before = this.place.corner?.sides ?? [];
        const flipped = corner.sides.flatMap((side, i) => (side === before[i] ? [] : [i]));
        const { position } = this.place;
        const { tree } = this.scene.pictures(position, [])[corner.picture];
        if (flipped.length === 1) this.followed = tree.edges[flipped[0]][0];
        this.go({ ...this.place, corner });
    }

    draw() {
        const focused = document.activeElement?.getAttribute("data-key");
        const { position, corner } = this.place;
        const frames = framesAt(this.scene, position);
        const pictures = this.scene.pictures(position, frames);
        showStory(this.scenes, this.place.scene, position);
        this.drawControls();
        if (corner) this.drawCorner(pictures[corner.picture], corner.sides);
        else this.drawRuns(frames);
        showGraphs(this.data, pictures, (chosen) => this.choose(chosen));
        const again = focused && document.querySelector(`[data-key="${focused}"]`);
        if (again) /** @type {HTMLElement} */ (again).focus({ preventScroll: true });
    }

    drawControls() {
        const { scene, position } = this.place;
        const length = this.scene.rows.length;
        const slider = /** @type {HTMLInputElement} */ (byId("slider"));
        slider.max = String(length);
        slider.value = String(position);
        byId("counter").textContent = `${position} / ${length}`;
        const [first, last] = [scene === 0, scene === this.scenes.length - 1];
        byId("back").ariaDisabled = byId("previous-chapter").ariaDisabled = String(first && position === 0);
        byId("forward").ariaDisabled = String(last && position === length);
        byId("next-chapter").ariaDisabled = String(last);
    }

    /** @param {(Frame | null)[]} frames */
    drawRuns(frames) {
        const { data, scene } = this;
        const { position } = this.place;
        const { fork, rows } = scene;
        if (this.listed !== scene)
            listSteps(data, rows, "No steps in this chapter.", (to) => this.jump(to));
        this.listed = scene;
        byId("schedule-title").textContent = scene.id === "stages" ? "Stages" : "Steps";
        markStep(position);
        byId("caption").textContent = positionCaption(data, scene, position);

        const repeats = rows[position - 1]?.repeats;
        if (repeats) {
            showColumns("Before the loop", "After the loop");
            this.drawFrames([...framesAt(scene, position - repeats), ...frames], [], scene.focus ?? 0, true);
            return;
        }
        const done = position === rows.length;
        const titles = fork
            ? RUN_NAMES.map((name, run) => `Run ${name}: ${processName(fork[0])} ` +
                `${done ? "covers" : "will cover"} ${registerName(fork[1 + run])}`)
            : ["Registers and processes"];
        showColumns(...titles);
        const steps = rows[position - 1]?.items.map((item) => item?.step) ?? [];
        const mover = fork && done ? fork[0] : steps.find(Boolean)?.[0];
        this.drawFrames(frames, steps, mover ?? scene.focus ?? 0);
    }

    /**
     * Shows a corner in place of the run, and marks it on its picture.
     * @param {Picture} picture
     * @param {number[]} sides
     */
    drawCorner(picture, sides) {
        const { data } = this;
        const { tree } = picture;
        const frame = cornerFrame(tree, sides);
        const covers = frame ? coversIn(data, frame) : cornerCovers(tree, sides);
        const title = `${picture.title}: one corner`;
        Object.assign(picture, { title, covers, ghost: undefined, newest: undefined, dropped: false });

        listSteps(data, cornerRows(data, tree, sides), "Schedules are not kept for so many processes.");
        this.listed = undefined;
        byId("schedule-title").textContent = "Steps that reach this corner";
        byId("caption").textContent = `${cornerCaption(tree, sides)} To the confused, all corners look alike.`;
        const leave = html("button", { type: "button", id: "leave-corner" }, "Back to the run (Esc)");
        leave.addEventListener("click", () => this.jump(this.place.position));
        byId("columns").replaceChildren(html("h3", {}, cornerCaption(tree, sides)), leave);
        this.drawFrames([frame], [], tree.edges[0][0]);
    }

    /**
     * @param {(Frame | null)[]} recorded
     * @param {(Step | undefined)[]} steps
     * @param {number} mover the process to follow unless the reader chose one
     * @param {boolean} renumbered two frames are one configuration, but for their stamps
     */
    drawFrames(recorded, steps, mover, renumbered = false) {
        const frames = recorded.filter((frame) => frame !== null);
        const focus = this.followed ?? mover;
        byId("machine").classList.toggle("paired", recorded.length === 2);
        markSource(this.data, frames, focus);
        /** @param {number} process */
        const follow = (process) => {
            this.followed = process === this.followed ? undefined : process;
            this.draw();
        };
        if (frames.length > 0) showMachine(this.data, { frames, steps, focus, follow, renumbered });
    }
}

function switchTheme() {
    const { dataset } = document.documentElement;
    const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = dark ? "light" : "dark";
}

/** @param {Walkthrough} page */
function wireControls(page) {
    const guide = /** @type {HTMLDialogElement} */ (byId("guide"));
    const slider = /** @type {HTMLInputElement} */ (byId("slider"));
    const last = page.scenes.length - 1;
    /** @type {[button: string | null, keys: string[], action: () => void][]} */
    const controls = [
        ["back", ["ArrowLeft"], () => page.step(-1)],
        ["forward", ["ArrowRight"], () => page.step(1)],
        ["previous-chapter", ["PageUp", "["], () => page.open(page.place.scene - 1)],
        ["next-chapter", ["PageDown", "]"], () => page.place.scene < last && page.open(page.place.scene + 1)],
        [null, ["Home"], () => page.jump(0)],
        [null, ["End"], () => page.jump(page.scene.rows.length)],
        [null, ["Escape"], () => page.jump(page.place.position)],
        ["verdict", [], () => page.open(last)],
        ["theme", ["t", "T"], switchTheme],
        ["help", ["?"], () => guide.showModal()],
    ];
    for (const [button, , action] of controls) if (button) byId(button).addEventListener("click", action);
    document.addEventListener("keydown", (event) => {
        const control = controls.find(([, keys]) => keys.includes(event.key));
        if (!control || guide.open || event.altKey || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        control[2]();
    });
    slider.addEventListener("input", () => page.jump(slider.valueAsNumber));
    // Not location.hash: the delayed link of an earlier move may have replaced it by now.
    window.addEventListener("hashchange", ({ newURL }) => page.go(linkedPlace(page.scenes, new URL(newURL).hash)));
}

export function start() {
    /** @type {Data} */
    const data = JSON.parse(byId("data").textContent ?? "");
    const page = new Walkthrough(data);
    document.body.classList.toggle("no-values", data.initial === null);
    document.body.classList.toggle("crowded", isCrowded(data));
    showHeader(data);
    listChapters(page.scenes);
    listSource(data);
    wireControls(page);
    page.go(linkedPlace(page.scenes, location.hash));
}
