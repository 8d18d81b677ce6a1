// A candidate and its settings as the query of an address: name=NAME&n=4&source=PACKED. In place of
// the name and the source, example=NAME takes an entry of the catalogue.
import { MAX_LINK_CHARACTERS, MAX_SETTINGS, MAX_SETTING_CHARACTERS, MAX_SOURCE_BYTES, tooLarge }
    from "./limits.js";

/** @import { Candidate, Example, Settings } from "./types.js" */

/** @param {string} text */
async function pack(text) {
    const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
        .replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Gives null as soon as the text is too long, since a short link can unpack to a great deal.
 * @param {string} packed
 */
async function unpack(packed) {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")),
        (character) => character.charCodeAt(0));
    const reader =
        new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    const pieces = [];
    for (let size = 0; size <= MAX_SOURCE_BYTES;) {
        const { done, value } = await reader.read();
        if (done) return new Blob(pieces).text();
        pieces.push(value);
        size += value.length;
    }
    await reader.cancel();
    return null;
}

/** @param {Candidate} candidate */
export async function writeQuery({ name, source, settings }) {
    const query = String(new URLSearchParams({ name, ...settings, source: await pack(source) }));
    if (query.length > MAX_LINK_CHARACTERS)
        throw new Error(`${tooLarge("The link", MAX_LINK_CHARACTERS)} Save a file instead.`);
    return query;
}

/** @type {(query: string, examples: Example[]) => Promise<Candidate>} */
export async function readQuery(query, examples) {
    if (query.length > MAX_LINK_CHARACTERS) throw new Error(tooLarge("The link", MAX_LINK_CHARACTERS));
    const { name = "", source, example, ...settings } =
        Object.fromEntries(new URLSearchParams(query));
    const values = Object.values(settings);
    if (values.length > MAX_SETTINGS) throw new Error("The link has too many settings.");
    if (values.some((value) => value.length > MAX_SETTING_CHARACTERS))
        throw new Error(tooLarge("A setting in the link", MAX_SETTING_CHARACTERS));
    if (source === undefined) {
        const entry = examples.find((known) => known.name === example);
        if (!entry) throw new Error("The link has no source, and names no entry of the catalogue.");
        return { name: entry.name, source: entry.source, settings };
    }
    const text = await unpack(source).catch(() => {
        throw new Error("The link is damaged. Was its end cut off?");
    });
    if (text === null) throw new Error(tooLarge("The candidate in the link", MAX_SOURCE_BYTES));
    return { name, source: text, settings };
}

/**
 * The query of the same candidate, with other settings.
 * @type {(query: string, settings: Settings) => string}
 */
export function withSettings(query, settings) {
    const { name, source, example } = Object.fromEntries(new URLSearchParams(query));
    return String(new URLSearchParams(
        source === undefined ? { example, ...settings } : { name: name ?? "", ...settings, source }));
}
