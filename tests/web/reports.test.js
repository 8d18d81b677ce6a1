// The page's reports are the native program's, byte for byte.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { IN_ONE_BROWSER, closeBrowser, downloaded, follow, native, openPage, press, query } from "./support.js";
import { FAILING, GIVES_UP, LONG, ONE_EACH, WARNED, WIDE_INTEGERS } from "./candidates.js";

after(closeBrowser);

const SOURCES = {
    "one-each": ONE_EACH, "failing": FAILING, "gives-up": GIVES_UP, "warned": WARNED, "wide": WIDE_INTEGERS,
    "long": LONG,
};

function optionsOf(settings) {
    return [...new URLSearchParams(settings)].flatMap(([name, value]) => {
        if (name.startsWith("D.")) return ["-D", `${name.slice(2)}=${value}`];
        if (["atomic", "shrink"].includes(name)) return [`--${name}`];
        return [name.length === 1 ? `-${name}` : `--${name}`, value];
    });
}

/** Returns the report. */
async function compare(page, question) {
    const [command, name, settings = ""] = question.split(" ");
    const source = SOURCES[name];
    const link = source ? query(name, source) : `example=${name}`;
    await follow(page, `${link}&${settings}`);
    const headline = await press(page, command);

    const expected = native([command, source ? `${name}.alg` : name, ...optionsOf(settings), "--json"],
        source ? { [`${name}.alg`]: source } : {});
    assert.ok(expected.stdout, `${question}: ${expected.stderr}`);
    const report = JSON.parse(expected.stdout);
    assert.ok(headline.startsWith(`${report.verdict}: `), `${question}: ${headline}`);
    assert.equal((await downloaded(page, "#download")).text, expected.stdout, question);
    return report;
}

async function compareAll(t, verdictsByQuestion) {
    const page = await openPage(t);
    const reports = [];
    for (const [question, verdict] of Object.entries(verdictsByQuestion)) {
        reports.push(await compare(page, question));
        assert.equal(reports.at(-1).verdict, verdict, question);
    }
    return reports;
}

test("an attack on each entry of the catalogue", IN_ONE_BROWSER, async (t) => {
    const page = await openPage(t);
    const names = await page.$$eval("#chooser option", (options) => options.map(({ text }) => text));
    const listed = native(["list"]).stdout.trim().split("\n").map((line) => line.split(" ")[0]);
    assert.deepEqual(names, listed);
    const forTwo = ["peterson", "hyman"];
    for (const name of names) await compare(page, `attack ${name} n=${forTwo.includes(name) ? 2 : 3}&max-steps=30000`);
});

test("attacks with each setting", (t) => compareAll(t, {
    "attack lock-free n=24": "starvation",
    "attack lock-free n=4&m=3": "lost-write",
    "attack lock-free n=4&shrink=1": "starvation",
    "attack restless n=5&D.a=1&D.b=1&D.c=2": "starvation",
    "attack k-lock-free n=4&D.k=2&progress=of:3&seed=7": "starvation",
    "attack by-id ids=4,7,9007199254740993": "lost-write",
    "attack wide n=3&D.big=9007199254740993": "starvation",
    "attack long n=3": "lost-write",
    "attack warned n=3": "lost-write",
}));

test("checks with each setting", IN_ONE_BROWSER, (t) => compareAll(t, {
    "check lock-free": "starvation",
    "check lock-free progress=lock-free": "holds",
    "check k-lock-free": "holds",
    "check hasty": "lost-write",
    "check stable-set values=3&progress=of:1": "holds",
    "check lock-free n=3&ops=1&progress=safe": "holds",
    "check lock-free ops=2&atomic=1&progress=safe": "holds",
    "check one-each n=3&ops=1&atomic=1&progress=safe": "not-atomic",
    "check failing": "error",
}));

test("locks, tasks and objects", (t) => compareAll(t, {
    "attack one-bit n=6&D.short=1": "not-exclusive",
    "attack rounds n=2&progress=of:2": "starvation",
    "attack gossip-counter n=4&D.m=2&shrink=1": "not-atomic",
    "attack first-come n=2&values=3": "bad-output",
    "check filter n=3&progress=starvation-free": "holds",
    "check flags-only": "deadlock",
    "check majority values=3": "holds",
    "check shared-register ops=2&progress=safe&D.bug=1": "not-atomic",
}));

test("lap proofs and dilemmas", IN_ONE_BROWSER, async (t) => {
    const [printed, larger] = await compareAll(t, {
        "attack as-printed n=3": "starvation",
        "attack as-printed n=5": "starvation",
        "attack gives-up n=3": "dilemma",
    });
    assert.ok(printed.witness.growth && larger.witness.growth);
});

test("runs that a limit on steps ends", IN_ONE_BROWSER, (t) => compareAll(t, {
    "attack lock-free n=8&max-steps=300": "inconclusive",
    "attack wait-free n=3&max-steps=20000": "inconclusive",
    "check wait-free max-steps=500": "inconclusive",
    "check k-lock-free n=3&max-steps=100000": "inconclusive",
}));
