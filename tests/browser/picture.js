// usage: node tests/browser/picture.js FILE.png
// Photographs the walkthrough for the README: a fork, with both trees.
import { PROJECTOR, Workbench, follow } from "./support.js";

const bench = new Workbench();
try {
    bench.coverup("explain lock-free -n 4 -o picture.html");
    await bench.visit("picture.html", async (page) => {
        await follow(page, "#beta-2/end");
        await page.screenshot({ path: process.argv[2] });
    }, { ...PROJECTOR, deviceScaleFactor: 1.5, colorScheme: "light" });
} finally {
    await bench.close();
}
