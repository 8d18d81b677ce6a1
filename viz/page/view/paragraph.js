// Prose as elements. *Stars* mark a term where it is defined, and ‹angles› a piece of code.
import { classes, html } from "../dom.js";

/** @import { Paragraph } from "../types.js" */

/**
 * The program's own words, which put `code` in backticks.
 * @param {Exclude<Paragraph, string>} paragraph
 */
function drawQuote({ quote, warning, headline }) {
    return html("blockquote", { class: classes({ warning, headline }) },
        ...quote.split(/`([^`]+)`/).map((piece, i) => (i % 2 === 0 ? piece : html("code", {}, piece))));
}

/** @param {Paragraph} paragraph */
export function drawParagraph(paragraph) {
    if (typeof paragraph !== "string") return drawQuote(paragraph);
    const text = paragraph.replace(/\s+/g, " ").replace(/\bn ([+−]) /g, "n\u00a0$1\u00a0");
    const pieces = text.split(/(\*[^*]+\*|‹[^›]+›|\b[pr]\d+\b(?:\.v\d+)?)/);
    return html("p", {}, ...pieces.map((piece, i) => {
        if (i % 2 === 0) return piece;
        const tag = { "*": "strong", "‹": "code" }[piece[0]];
        return tag ? html(tag, {}, piece.slice(1, -1)) : html("b", {}, piece);
    }));
}
