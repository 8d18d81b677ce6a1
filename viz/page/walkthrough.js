// Holds the reader's place, moves it and draws it.
import { byId, html } from "./dom.js";
import { spareRegister } from "./pictures.js";
import { linkedPlace, placeLink, stepped } from "./place.js";
import { Player } from "./player.js";
import { Quiz } from "./questions/quiz.js";
import { coversIn, framesAt } from "./runs.js";
import { buildScenes } from "./scenes.js";
import { cornerCovers, cornerFrame, cornerRows } from "./trees.js";
import { showGraphs } from "./view/graph.js";
import { showMachine } from "./view/machine.js";
import { showQuestion } from "./view/question.js";
import { markSource } from "./view/source.js";
import { listSteps, markStep } from "./view/steps.js";
import { cornerCaption, positionCaption, showStory } from "./view/story.js";
import { RUN_NAMES, processName, registerName } from "./words.js";

/** @import { Corner, Data, Edge, Frame, Picture, Place, Scene, Step } from "./types.js" */

/** Browsers refuse to change the address as fast as a held key repeats. */
const LINK_DELAY_MS = 80;

/** @param {string} link */
function showLink(link) {
    try {
        history.replaceState(null, "", link);
    } catch {
        // A sandboxed frame may refuse, and has no address bar to keep up to date.
    }
}

/** @param {string} id */
function bringIntoSight(id) {
    const { scrollHeight, clientHeight } = document.documentElement;
    if (scrollHeight > clientHeight) byId(id).scrollIntoView({ block: "start" });
}

/** @param {string[]} titles */
function showColumns(...titles) {
    byId("columns").replaceChildren(...titles.map((title) => html("h3", {}, title)));
}

/** @type {(fork: Edge, done: boolean, concealed: boolean) => string[]} */
function runTitles([process, ...ends], done, concealed) {
    return RUN_NAMES.map((name, run) => (concealed && !done
        ? `Run ${name}`
        : `Run ${name}: ${processName(process)} ${done ? "covers" : "will cover"} ${registerName(ends[run])}`));
}

/** @param {Data} data */
function loopTitles({ witness }) {
    if (!witness?.grows) return ["Before the loop", "After the loop"];
    const { first = 1, last = 1 } = witness.settled ?? {};
    return [`Before lap ${first}`, `After lap ${last}`];
}

export class Walkthrough {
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
        this.quiz = new Quiz();
        this.player = new Player();
    }

    get scene() {
        return this.scenes[this.place.scene];
    }

    get atTheEnd() {
        return this.place.scene === this.scenes.length - 1 && this.place.position === this.scene.rows.length;
    }

    /** Whether an open question lies ahead, which the screen must not give away. */
    get concealed() {
        return this.quiz.ahead(this.scene, this.place.position).length > 0;
    }

    /**
     * A move of the reader's own, which ends any playing.
     * @param {Place} place
     */
    go(place) {
        this.player.pause();
        this.show(place);
    }

    /** @param {Place} place */
    show(place) {
        if (place.scene !== this.place.scene) this.followed = undefined;
        if (place.scene !== this.place.scene || place.position !== this.place.position) this.quiz.reviewed = undefined;
        this.place = place;
        this.draw();
        clearTimeout(this.linkTimer);
        this.linkTimer = window.setTimeout(() => showLink(placeLink(this.scenes, place)), LINK_DELAY_MS);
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

    /** @param {string} link */
    follow(link) {
        const place = linkedPlace(this.scenes, link);
        if (link.split("/")[1] === "end") this.finish(place);
        else this.go(place);
    }

    /**
     * Goes to the end of a chapter, and shows its result without asking.
     * @param {Place} place
     */
    finish(place) {
        const scene = this.scenes[place.scene];
        this.quiz.skip(scene);
        this.quiz.reviewed = undefined;
        this.go({ ...place, position: scene.rows.length });
    }

    /**
     * Plays up to the next open question, or up to a position of this chapter.
     * @param {number} [until]
     * @param {() => void} [then] what to do when it gets there
     */
    play(until, then) {
        this.player.play(() => {
            const place = stepped(this.scenes, this.place, 1);
            const scene = this.scenes[place.scene];
            const last = scene === this.scenes.at(-1) && place.position === scene.rows.length;
            if (last || place.position === until || this.quiz.open(scene, place.position)) this.player.pause();
            this.show(place);
            if (!this.player.playing) then?.();
        }, until && until - this.place.position);
    }

    togglePlaying() {
        if (this.player.playing) this.jump(this.place.position);
        else this.play();
    }

    toggleQuestions() {
        this.quiz.enabled = !this.quiz.enabled;
        this.quiz.reviewed = undefined;
        this.draw();
    }

    /** @param {number | null} option */
    answer(option) {
        const question = this.quiz.reviewed ? undefined : this.quiz.open(this.scene, this.place.position);
        if (!question || (option ?? 0) >= question.options.length) return;
        this.quiz.answer(question, option);
        this.jump(this.place.position);
        byId("proceed").focus();
    }

    /** Where the next open question is asked, or else the end of the chapter. */
    get nextStop() {
        return this.quiz.ahead(this.scene, this.place.position)[0]?.at ?? this.scene.rows.length;
    }

    /** Goes on from an answer: plays the move that it was about, or skips the rest of that. */
    proceed() {
        const over = this.quiz.isOver(this.scene, this.place.position);
        this.quiz.reviewed = undefined;
        if (over) this.open(this.place.scene + 1);
        else if (this.player.playing || this.nextStop === this.place.position) this.jump(this.nextStop);
        else this.watch();
    }

    /** On a phone the panels lie below the question, so the page scrolls to them for the move, and back. */
    watch() {
        this.play(this.nextStop, () => bringIntoSight("question"));
        if (this.player.playing) bringIntoSight("graphs");
    }

    /** @param {Corner} corner */
    choose(corner) {
        const before = this.place.corner?.sides ?? [];
        const flipped = corner.sides.flatMap((side, i) => (side === before[i] ? [] : [i]));
        const { position } = this.place;
        const { tree } = this.scene.pictures(position, [], this.concealed)[corner.picture];
        if (flipped.length === 1) this.followed = tree.edges[flipped[0]][0];
        this.go({ ...this.place, corner });
    }

    draw() {
        const focused = document.activeElement?.getAttribute("data-key");
        const wasInQuestion = byId("question").contains(document.activeElement);
        const { position, corner } = this.place;
        const frames = framesAt(this.scene, position);
        const pictures = this.scene.pictures(position, frames, this.concealed);
        const spares = this.quiz.reviewed?.spares;
        showStory(this.scenes, this.place.scene, position, !this.quiz.isOver(this.scene, position));
        this.drawQuestion();
        this.drawControls();
        // A link may name a corner of a tree that is still concealed.
        if (corner && pictures[corner.picture].tree.edges.length === corner.sides.length)
            this.drawCorner(pictures[corner.picture], corner.sides);
        else this.drawRuns(frames);
        if (spares && !corner) spareRegister(pictures[spares.picture], spares.register);
        showGraphs(this.data, pictures, (chosen) => this.choose(chosen));
        const again = (focused && document.querySelector(`[data-key="${focused}"]`)) ||
            (wasInQuestion && (document.querySelector("#question:has(.options)") ?? document.querySelector("#proceed")));
        if (again) /** @type {HTMLElement} */ (again).focus({ preventScroll: true });
    }

    /** @param {boolean} over whether the chapter has no more to ask or show */
    onwardLabel(over) {
        if (over) return "Next chapter »";
        if (this.player.playing) return "Skip ahead";
        if (!this.quiz.shown(this.scene, this.place.position)) return "Begin ▸";
        return this.nextStop > this.place.position ? "Watch it ▸" : "Go on";
    }

    drawQuestion() {
        const { quiz, scene } = this;
        const { position } = this.place;
        const over = quiz.isOver(scene, position);
        const question = over ? undefined : quiz.shown(scene, position);
        const again = () => {
            quiz.restart(scene);
            this.jump(0);
        };
        showQuestion(scene, quiz.enabled && scene.questions?.length ? {
            question,
            open: !quiz.reviewed && quiz.open(scene, position) !== undefined,
            chosen: question && quiz.answers.get(question),
            onward: this.onwardLabel(over),
            answer: (option) => this.answer(option),
            proceed: () => this.proceed(),
            again: over ? again : undefined,
        } : undefined);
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
        byId("forward").ariaDisabled = byId("play").ariaDisabled = String(this.atTheEnd);
        byId("play").textContent = this.player.playing ? "‖ Pause" : "▸ Play";
        byId("asking").ariaPressed = String(this.quiz.enabled);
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
        byId("schedule-title").textContent = scene.id === "stages" ? "Stages" : `Steps${this.concealed ? " so far" : ""}`;
        markStep(position, this.concealed);
        byId("caption").textContent = positionCaption(data, scene, position);

        const repeats = rows[position - 1]?.repeats;
        if (repeats) {
            this.drawLap(framesAt(scene, position - repeats), frames);
            return;
        }
        const done = position === rows.length;
        const titles = frames.length === 2 ? RUN_NAMES.map((name) => `Run ${name}`) : ["Registers and processes"];
        showColumns(...(fork ? runTitles(fork, done, this.concealed) : titles));
        const steps = rows[position - 1]?.items.map((item) => item?.step) ?? [];
        const mover = fork && done ? fork[0] : steps.find(Boolean)?.[0];
        this.drawFrames(frames, steps, mover ?? scene.focus ?? 0);
    }

    /**
     * Sets the two ends of a lap side by side: those of the first, unless it grows unlike the rest.
     * @param {(Frame | null)[]} before
     * @param {(Frame | null)[]} after
     */
    drawLap(before, after) {
        showColumns(...loopTitles(this.data));
        this.drawFrames(this.data.witness?.settled?.frames ?? [...before, ...after], [], this.scene.focus ?? 0, true);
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
