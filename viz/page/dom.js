// Builds elements. Text only ever enters the page as text nodes.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes false and undefined ones are left out
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes))
        if (value !== false && value !== undefined) element.setAttribute(name, String(value));
    for (const child of children) if (child) element.append(child);
    return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => HTMLElement} */
export function html(tag, attributes = {}, ...children) {
    return furnish(document.createElement(tag), attributes, children);
}

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => SVGElement} */
export function svg(tag, attributes = {}, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    return furnish(element, attributes, children);
}

/** @param {string} id */
export function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A class attribute from the names whose condition holds.
 * @param {Record<string, unknown>} conditions
 */
export function classes(conditions) {
    return Object.keys(conditions).filter((name) => conditions[name]).join(" ");
}

/**
 * Makes an element work like a button. The key lets it keep the focus when it is drawn again.
 * @template {HTMLElement | SVGElement} T
 * @param {T} element
 * @param {string} key
 * @param {string} label
 * @param {() => void} action
 */
export function pressable(element, key, label, action) {
    furnish(element, { role: "button", tabindex: 0, "data-key": key, "aria-label": label }, []);
    element.addEventListener("click", action);
    element.addEventListener("keydown", (event) => {
        if (!["Enter", " "].includes(/** @type {KeyboardEvent} */ (event).key)) return;
        event.preventDefault();
        action();
    });
    return element;
}

/**
 * Scrolls one box, and never the page, until the element is in sight.
 * @param {Element} box
 * @param {Element | null | undefined} element
 * @param {number} margin in pixels
 */
export function reveal(box, element, margin) {
    if (!element) return;
    const outer = box.getBoundingClientRect();
    const inner = element.getBoundingClientRect();
    /** @type {(before: number, after: number) => number} */
    const shift = (before, after) =>
        Math.min(before - margin, Math.max(0, after + margin));
    box.scrollTop += shift(inner.top - outer.top, inner.bottom - outer.bottom);
    box.scrollLeft += shift(inner.left - outer.left, inner.right - outer.right);
}
