// The views in the page's navigation. The address is #NAME, #NAME/PLACE or #NAME?QUERY.
import { byId, html } from "../../viz/page/dom.js";
import { dismissNotice } from "./notice.js";

/**
 * @typedef {object} View
 * @property {string} name
 * @property {string} title
 * @property {HTMLElement} element fills the page below the header, and is hidden with the view
 * @property {(rest: string) => void} show gets what follows the name and its / or ?, at each change
 */

/** @type {(View & {link: HTMLElement})[]} */
const views = [];

/**
 * The first view is the one that an empty or unknown address shows.
 * @param {View} view
 */
export function addView(view) {
    const link = html("a", { href: `#${view.name}` }, view.title);
    view.element.hidden = true;
    byId("views").append(link);
    byId("main").append(view.element);
    views.push({ ...view, link });
}

export function followAddress() {
    const [, name, rest] = /^#?([^/?]*)[/?]?(.*)/s.exec(location.hash) ?? [];
    const named = views.find((view) => view.name === name);
    const shown = named ?? views[0];
    if (shown.element.hidden) dismissNotice();
    for (const view of views) {
        view.element.hidden = view !== shown;
        view.link.ariaCurrent = view === shown ? "page" : null;
    }
    document.title = `${shown.title} · coverup`;
    shown.show(named ? rest : "");
}
