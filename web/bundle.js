// usage: node web/bundle.js PARTS LIBRARIES EMSCRIPTEN PAGE.html
// Puts the compiled program, the scripts, the style and the licences into one page.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** @import { BuildOptions } from "esbuild" */

const [parts, libraries, emscripten, output] = process.argv.slice(2);

/** @param {string} file */
const read = (file) => fs.readFileSync(file, "utf8");

/** @type {(folder: string, suffix: string) => string[]} */
function filesUnder(folder, suffix) {
    if (!fs.existsSync(folder)) return [];
    return fs.readdirSync(folder, { recursive: true, encoding: "utf8" })
        .filter((name) => name.endsWith(suffix)).sort().map((name) => `./${folder}/${name}`);
}

/** Every file that went into the page, so that no package's licence is forgotten. */
const inputs = new Set();

/** @param {BuildOptions} options */
async function bundle(options) {
    const { outputFiles, metafile } = await build({
        ...options, bundle: true, minify: true, write: false, metafile: true, legalComments: "none",
        logLevel: "warning",
    });
    for (const input of Object.keys(metafile.inputs)) inputs.add(input);
    return outputFiles[0].text;
}

async function bundleScript() {
    const worker = path.resolve(parts, "worker.txt");
    fs.writeFileSync(worker, await bundle({
        entryPoints: ["web/worker/worker.js"],
        alias: { "coverup:program": path.resolve(parts, "coverup.js") },
    }));
    const program = path.resolve(parts, "coverup.wasm.gz");
    fs.writeFileSync(program, gzipSync(fs.readFileSync(path.resolve(parts, "coverup.wasm"))));
    const modules = ["./web/page/playground.js", ...filesUnder("web/levels", ".js"),
        "./web/page/start.js"];
    const script = await bundle({
        stdin: { contents: modules.map((file) => `import "${file}";`).join(""), resolveDir: "." },
        alias: { "coverup:worker": worker, "coverup:wasm": program },
        loader: { ".gz": "binary", ".alg": "text" },
        format: "esm",
        target: "es2022",
    });
    // esbuild has escaped each </script. This is the other thing that an HTML parser acts on.
    return script.replaceAll("<!--", "\\x3c!--");
}

function bundleStyle() {
    const sheets = ["page", "editor", "playground"].map((name) => `./web/page/${name}.css`)
        .concat(filesUnder("web/levels", ".css"));
    const contents = sheets.map((file) => `@import "${file}";`).join("");
    return bundle({ stdin: { contents, resolveDir: ".", loader: "css" } });
}

/** Packages that share a licence text share an entry. */
function licences() {
    const packages = new Set([...inputs].flatMap((input) =>
        input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
    const notices = [
        ...[...packages].sort().map((folder) =>
            [folder.replace(/.*node_modules\//, ""), read(`${folder}/LICENSE`)]),
        ["jansson", read(`${libraries}/jansson/LICENSE`)],
        ["libmd", firstComment(`${libraries}/libmd/src/sha2.c`, "Copyright")],
        ["xxHash", firstComment(`${parts}/include/xxhash.h`, "Copyright")],
        ["musl", read(`${emscripten}/system/lib/libc/musl/COPYRIGHT`)],
        ["Emscripten", emscriptenLicence()],
    ];
    const owners = new Map();
    for (const [name, text] of notices) owners.set(text, [...owners.get(text) ?? [], name]);
    return [...owners].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text.trim()}`)
        .join("\n\n\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** Debian moves the text into a long file about every part of the package. */
function emscriptenLicence() {
    if (fs.existsSync(`${emscripten}/LICENSE`)) return read(`${emscripten}/LICENSE`);
    return read(`${emscripten}/../doc/emscripten/copyright`).split("\n\n")
        .filter((paragraph) => /^(Files:\s+\*|License: Expat)\n/.test(paragraph)).join("\n\n");
}

/** @type {(file: string, word: string) => string} */
function firstComment(file, word) {
    const comment = read(file).match(/\/\*[^]*?\*\//g)?.find((text) => text.includes(word));
    if (!comment) throw new Error(`${file} has no comment with "${word}"`);
    return comment.replace(/^ ?\/?\*+\/? ?/gm, "");
}

/** @type {Record<string, string>} */
const slots = { SCRIPT: await bundleScript(), STYLE: await bundleStyle(), LICENCES: licences() };
const page = read("web/page/page.html").replace(/@([A-Z]+)@/g, (_, name) => slots[name]);
fs.writeFileSync(output, page);
