// Positions as links: #beta-2/5 is the fifth step of a chapter, and #beta-2/5/1/011 a corner of
// its second tree, with a digit for the end that each edge covers.
import { framesAt } from "./runs.js";

/** @import { Place, Scene } from "./types.js" */

/** @type {(scenes: Scene[], place: Place) => string} */
export function placeLink(scenes, { scene, position, corner }) {
    const path = `#${scenes[scene].id}/${position}`;
    return corner ? `${path}/${corner.picture}/${corner.sides.join("")}` : path;
}

/**
 * The nearest place that exists, whatever the link says.
 * @type {(scenes: Scene[], link: string) => Place}
 */
export function linkedPlace(scenes, link) {
    const [id, step, picture, digits = ""] = link.slice(1).split("/");
    const scene = scenes.findIndex((candidate) => candidate.id === id);
    if (scene < 0) return { scene: 0, position: 0 };
    const { rows, pictures } = scenes[scene];
    const wanted = step === "end" ? rows.length : Number.parseInt(step, 10) || 0;
    const position = Math.max(0, Math.min(wanted, rows.length));
    const tree = pictures(position, framesAt(scenes[scene], position))[Number(picture)]?.tree;
    if (!/^[01]+$/.test(digits) || digits.length !== tree?.edges.length) return { scene, position };
    return { scene, position, corner: { picture: Number(picture), sides: [...digits].map(Number) } };
}

/**
 * One step on or back, across the ends of chapters.
 * @type {(scenes: Scene[], place: Place, by: number) => Place}
 */
export function stepped(scenes, { scene, position }, by) {
    const next = position + by;
    if (next >= 0 && next <= scenes[scene].rows.length) return { scene, position: next };
    const neighbour = scenes[scene + by];
    if (!neighbour) return { scene, position };
    return { scene: scene + by, position: by > 0 ? 0 : neighbour.rows.length };
}
