// The levels as the page has them, for tests that need their data.
import { createRequire } from "node:module";
import path from "node:path";

const { build } = createRequire(path.resolve("web/package.json"))("esbuild");
const { outputFiles: [{ contents }] } = await build({
    stdin: { contents: 'export * from "./course/course.js"; export * from "./moves.js";', resolveDir: "web/levels" },
    bundle: true, write: false, format: "esm", loader: { ".alg": "text" },
});

export const { LEVELS, offeredMoves, parseMove, requestFor } =
    await import(`data:text/javascript;base64,${Buffer.from(contents).toString("base64")}`);
