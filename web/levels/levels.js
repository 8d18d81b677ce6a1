// The view of the levels: their list, and the one that the address names, as in #levels/3.
import { classes, html, reveal } from "../../viz/page/dom.js";
import { messageOf, notify } from "../page/notice.js";
import { addView } from "../page/views.js";
import { Attempt } from "./attempt.js";
import { LEVELS, PARTS } from "./course/course.js";
import { keepProgress, progressOf } from "./progress.js";
import { BoardView } from "./view/board.js";
import { LessonView } from "./view/lesson.js";
import { RepairView } from "./view/repair.js";

/** @import { BoardLevel, Level, RepairLevel } from "./types.js" */

const list = html("nav", { class: "level-list", "aria-label": "Levels" });
const stage = html("div", { class: "level-stage" });
const element = html("div", { id: "levels" }, list, stage);

/** @type {{index: number, lesson: LessonView, view?: BoardView | RepairView} | undefined} */
let current;

/** @param {Level} level */
function drawLink(level) {
    const i = LEVELS.indexOf(level), { solved } = progressOf(level);
    const name = `${i + 1}. ${level.title}${solved ? " (solved)" : ""}`;
    return html("a", {
        href: `#levels/${i + 1}`, class: classes({ "level-solved": solved }), title: name, "aria-label": name,
        "aria-current": i === current?.index && "page",
    }, String(i + 1), solved && " ✓");
}

function drawList() {
    list.replaceChildren(...PARTS.flatMap(({ title, levels }) => [html("span", {}, title), ...levels.map(drawLink)]));
    reveal(list, list.querySelector("[aria-current]"), 40);
}

/** @type {(level: BoardLevel, lesson: LessonView) => Promise<BoardView>} */
async function makeBoard(level, lesson) {
    const attempt = await Attempt.resume(level);
    /** @param {boolean} announce */
    const refresh = (announce) => {
        const { solved, answered } = progressOf(level);
        const checks = level.conditions.map(({ label }, i) => ({ label, met: attempt.position.met[i] }));
        if (level.question?.required) checks.push({ label: "The question above is answered", met: answered });
        if (!solved && checks.every(({ met }) => met)) keepProgress(level, { solved: true });
        lesson.show(checks, announce);
        drawList();
    };
    lesson.onAnswer = () => refresh(true);
    refresh(false);
    return new BoardView(attempt, () => refresh(true));
}

/** @type {(level: RepairLevel, lesson: LessonView) => RepairView} */
function makeRepair(level, lesson) {
    const view = new RepairView(level, () => {
        lesson.show(view.checks, true);
        drawList();
    });
    lesson.show(view.checks, false);
    return view;
}

/** @param {number} index */
async function open(index) {
    const level = LEVELS[index];
    const lesson = new LessonView(level, index + 1, index === LEVELS.length - 1);
    const hadFocus = element.contains(document.activeElement);
    /** @type {NonNullable<typeof current>} */
    const opened = current = { index, lesson };
    drawList();
    stage.className = classes({ "level-stage": true, "level-repair": "draft" in level });
    stage.replaceChildren(lesson.element);
    stage.ariaBusy = "true";
    element.scrollTop = 0;
    if (hadFocus) lesson.element.querySelector("h2")?.focus({ preventScroll: true });
    try {
        const view = opened.view = "draft" in level ? makeRepair(level, lesson) : await makeBoard(level, lesson);
        if (current === opened) stage.append(view.board, view.aside);
    } catch (error) {
        notify(messageOf(error));
    }
    if (current === opened) stage.ariaBusy = "false";
}

/**
 * Without a number it is the level on screen, or else the first that is not solved.
 * @param {string} rest
 */
function show(rest) {
    const named = Number(rest) - 1;
    const unsolved = Math.max(0, LEVELS.findIndex((level) => !progressOf(level).solved));
    const index = LEVELS[named] ? named : current?.index ?? unsolved;
    if (index !== current?.index) open(index);
}

addEventListener("keydown", ({ key, target, altKey, ctrlKey, metaKey }) => {
    const typing = target instanceof Element && target.closest(".editor, dialog");
    if (element.hidden || typing || altKey || ctrlKey || metaKey) return;
    if (key.toLowerCase() === "h") current?.lesson.hint();
    else if (current?.view instanceof BoardView) current.view.press(key.toLowerCase());
});

addEventListener("storage", () => {
    if (current?.view instanceof RepairView) current.view.followOtherTab();
    if (current && !list.contains(document.activeElement)) drawList();
});

addView({ name: "levels", title: "Levels", element, show });
