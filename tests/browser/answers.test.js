// Holds every option of every question to the runs that its chapter plays. It builds the chapters
// from a page's data, without a browser; walk.test.js holds that data to a replay of its own.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { Kind, coversIn, endsOperation, framesAt } from "../../viz/page/runs.js";
import { buildScenes } from "../../viz/page/scenes.js";
import { treeRegisters } from "../../viz/page/trees.js";
import { heldBy, listed, nameRegisters, processName, registerName, valueText } from "../../viz/page/words.js";
import { Workbench } from "./support.js";

/** @import { Data, Frame, Question, Scene, Step, Tree } from "../../viz/page/types.js" */

const bench = new Workbench();
after(() => bench.close());

/** A question with its chapter, and what the runs show. Run -1 is the last one. */
class Asked {
    /**
     * @param {Data} data
     * @param {Scene[]} scenes
     * @param {number} index
     * @param {Question} question
     */
    constructor(data, scenes, index, question) {
        this.data = data;
        this.question = question;
        this.scene = scenes[index];
        this.next = scenes[index + 1];
        this.at = question.at;
        this.end = this.scene.rows.length;
        this.roles = data.chapters[index - 1]?.roles ?? {};
        this.trees = data.chapters[index - 2]?.trees ?? [];
        this.grown = data.chapters[index - 1]?.trees ?? [];
        this.stage = data.proof?.scenes[index - 1];
        this.words = [question.prompt, ...question.reason].join(" ").replace(/\s+/g, " ");
    }

    /** @type {(position: number, run?: number, scene?: Scene) => Frame} */
    frame = (position, run = -1, scene = this.scene) => /** @type {Frame} */ (framesAt(scene, position).at(run));

    /** @type {(process: number, position: number, run?: number, scene?: Scene) => number} */
    covered = (process, position, run, scene) =>
        coversIn(this.data, this.frame(position, run, scene)).find((cover) => cover.process === process)?.register ?? -1;

    /** @type {(run?: number, from?: number) => Step[]} */
    steps = (run = -1, from = this.at) => this.scene.rows.slice(from).flatMap(({ items }) => {
        const step = items.at(run)?.step;
        return step ? [step] : [];
    });

    get sameMemory() {
        return isDeepStrictEqual(this.frame(this.end, 0).memory, this.frame(this.end, 1).memory);
    }

    /** The processes whose states differ at the end of the two runs. */
    get knowing() {
        return [...this.frame(0).locals.keys()].filter((p) => this.frame(this.end, 0).locals[p] !== this.frame(this.end, 1).locals[p]);
    }

    /** @param {number} process */
    endsNewOperation(process) {
        const own = this.steps().filter(([who]) => who === process);
        const begun = own.findIndex(([, kind]) => kind >= Kind.write);
        return begun >= 0 && own.slice(begun).some(endsOperation);
    }

    /** @type {(process: number, scene?: Scene) => number[]} The registers that it covers from here on. */
    visited = (process, scene = this.scene) => [...scene.starts.keys()].flatMap((run) =>
        [...scene.rows.keys(), scene.rows.length].map((position) => this.covered(process, position, run, scene)));

    /** @param {string} text */
    says(text) {
        assert.ok(this.words.includes(text), `"${text}" in: ${this.words}`);
    }
}

/** @type {(name: string) => number} */
const processOf = (name) => Number(/p(\d+)/.exec(name)?.[1]) - 1;

/** @type {(tree: Tree, register: number) => number} */
const degree = (tree, register) => tree.edges.filter(([, ...ends]) => ends.includes(register)).length;

/** @type {(asked: Asked, test: (register: number) => boolean) => string[]} */
const registersWith = ({ data }, holds) => [...Array(data.candidate.registers).keys()].filter(holds).map(registerName);

/** @type {(asked: Asked, process: number) => [kind: number, operand: number]} */
function pendingOf(asked, process) {
    const [, , kind, operand] = asked.data.locals[asked.frame(0).locals[process]];
    return [kind, operand];
}

/**
 * The catalogue's `majority`, written again: what a process decides alone, after so many steps of others.
 * @type {(asked: Asked, first: number[], process: number, position?: number) => string}
 */
function decidesAlone(asked, first, process, position = 0) {
    const { data } = asked;
    const { memory: contents, locals } = asked.frame(position);
    const memory = contents.map((content) => valueText(data, content));
    const states = locals.slice(0, 2).map((local) => {
        const [, , kind, operand, , , flat] = data.locals[local];
        const value = valueText(data, flat[flat.findIndex((name) => valueText(data, name) === "v") + 1]);
        return { value, target: kind === Kind.update ? operand : -1, decided: false };
    });
    /** @param {typeof states[0]} own */
    const step = (own) => {
        /** @param {string} value */
        const count = (value) => memory.filter((content) => content === value).length;
        if (own.target >= 0) return void ([memory[own.target], own.target] = [own.value, -1]);
        own.value = memory.find((content) => content !== "None" && 2 * count(content) > memory.length) ?? own.value;
        own.target = memory.findIndex((content) => content !== own.value);
        own.decided = own.target < 0;
    };
    for (const mover of first) step(states[mover]);
    while (!states[process].decided) step(states[process]);
    return states[process].value;
}

/** @type {(asked: Asked, first: number[]) => string[]} */
function decisionsAfter(asked, first) {
    const [one, other] = [0, 1].map((process) => decidesAlone(asked, [], process, asked.end));
    asked.says(`p1 alone would decide ‹${one}›, and p2 would decide ‹${other}›`);
    return [0, 1].map((process) => decidesAlone(asked, first, process));
}

/**
 * By topic: the labels of the options that the runs bear out. Each also checks the facts in the words.
 * @type {Record<string, (asked: Asked) => (string | false)[]>}
 */
const BORNE_OUT = {
    "first-register": (a) => [registerName(a.visited(a.roles.hider).find((register) => register >= 0) ?? -1)],
    "why-leave"(a) {
        const runner = a.knowing[0], shared = a.covered(runner, a.at);
        assert.equal(a.covered(a.roles.hider, a.at), shared);
        a.says(`${processName(runner)} comes to cover ${registerName(a.covered(runner, a.end))}`);
        return [a.covered(runner, a.end) !== shared && `Come to cover a register other than ${registerName(shared)}`,
            a.endsNewOperation(runner) && "it ends a new Write"];
    },
    "how-to-hide"(a) {
        a.says(`In run B ${processName(a.roles.hidden)} has written to ${registerName(a.steps(1, 0).find(([, kind]) => kind === Kind.update)?.[2] ?? -1)}`);
        return [a.sameMemory && `${processName(a.steps()[0][0])} writes`];
    },
    "what-is-safe"(a) {
        const [one, other] = [0, 1].map((run) => registerName(a.covered(a.knowing[0], a.end, run)));
        a.says(`covers ${one} in A and ${other} in B`);
        return [`Both ${one} and ${other}`];
    },
    "where-to-stop"(a) {
        const [[process]] = a.steps();
        const others = coversIn(a.data, a.frame(a.at)).filter((cover) => cover.process !== process);
        const free = registersWith(a, (register) => others.every((cover) => cover.register !== register));
        a.says(`comes to ${registerName(a.covered(process, a.end))} first`);
        assert.ok(free.includes(registerName(a.covered(process, a.end))));
        return free;
    },
    "what-is-forced"(a) {
        assert.equal(new Set(coversIn(a.data, a.frame(a.at)).map(({ register }) => register)).size, a.data.candidate.registers);
        assert.ok(degree(a.trees[0], a.covered(a.roles.hider, a.at)) > 0);
        return [`All of the tree: ${listed(treeRegisters(a.trees[0]).map(registerName))}`];
    },
    leaf(a) {
        a.says(`at the other end, ${registerName(a.covered(a.knowing[0], 0))}`);
        assert.equal(degree(a.trees[0], a.roles.leaf), 1);
        return registersWith(a, (register) => degree(a.trees[0], register) === 1);
    },
    hider(a) {
        const steps = a.steps();
        const erasers = steps.flatMap(([process, kind, register], i) => (process === a.knowing[0] && kind === Kind.update
            ? [isDeepStrictEqual(steps[i + 1].slice(1, 3), [kind, register]) && processName(steps[i + 1][0])] : []));
        assert.ok(erasers.every(Boolean));
        return [...new Set(erasers)];
    },
    escape(a) {
        const [hidden] = a.knowing, reached = a.covered(hidden, a.end);
        a.says(`comes to cover ${registerName(reached)}, which ${processName(a.roles.mover)} covers too`);
        assert.equal(a.covered(a.roles.mover, a.end), reached);
        if (a.steps().some((step) => step[0] === hidden && endsOperation(step))) a.says("It may end the Write that it has begun");
        return [degree(a.trees[0], reached) === 0 && "Come to cover a register outside the tree",
            a.endsNewOperation(hidden) && "it ends a new Write"];
    },
    "which-trees"(a) {
        const [anchor, moved] = [0, 1].map((run) => registerName(a.covered(a.knowing[0], a.end, run)));
        return [a.sameMemory && `Either edge: ${anchor}–${registerName(a.roles.leaf)} or ${anchor}–${moved}`];
    },
    "where-to-stand"(a) {
        const both = registersWith(a, (register) => a.trees.every((tree) => degree(tree, register) > 0));
        const stand = registerName(a.covered(a.roles.hider, a.end));
        a.says(`here it is ${stand}`);
        assert.ok(both.includes(stand));
        return both;
    },
    "forced-register"(a) {
        const [stander, runner] = a.question.prompt.match(/p\d+/g)?.map(processOf) ?? [];
        a.says(`stays on ${registerName(a.covered(stander, a.at))}`);
        const outside = coversIn(a.data, a.frame(a.at)).filter(({ process }) => process !== runner &&
            a.trees[1].edges.every((edge) => edge[0] !== process)).map(({ register }) => register);
        return registersWith(a, (register) => degree(a.trees[1], register) === 0 && !outside.includes(register));
    },
    "when-to-stop"(a) {
        const { mover, leaf } = a.roles;
        a.says(`is held on ${registerName(a.covered(mover, a.end))}`);
        return [a.covered(mover, a.end) !== leaf && a.visited(mover, a.next).includes(leaf) &&
            `At its last update before ${registerName(leaf)}`];
    },
    coverer(a) {
        const stop = a.covered(a.knowing[0], 0);
        const third = coversIn(a.data, a.frame(0)).some(({ process, register }) => register === stop &&
            ![a.roles.mover, a.roles.hider, ...a.trees[0].edges.map(([edge]) => edge)].includes(process));
        assert.equal(third, a.trees.every((tree) => degree(tree, stop) === 0));
        return [third ? `Yes: ${registerName(stop)} is outside both trees` : `No: ${registerName(stop)} is in a tree`];
    },
    "easy-fork"(a) {
        a.says(`goes on to cover ${registerName(a.covered(a.knowing[0], a.end, 0))}`);
        assert.ok(a.steps(1).every(([process]) => process !== a.knowing[0]));
        return [a.sameMemory && [0, 1].every((run) => a.steps(run).at(-1)?.[0] === a.roles.coverer) && "Last, in both runs"];
    },
    "critical-write"(a) {
        const [mover] = a.knowing;
        const [one, other] = [0, 1].map((run) => a.steps(run).filter(([, kind]) => kind === Kind.update).map((step) => step.slice(0, 3)));
        a.says(`write to ${registerName(a.covered(a.roles.hider, a.at))}`);
        return [a.sameMemory && isDeepStrictEqual(one, other.toReversed()) &&
            `${processName(mover)} moves just before that write, or just after it`];
    },
    "which-tree-grows"(a) {
        const ends = [0, 1].map((run) => a.covered(a.knowing[0], a.end, run));
        const fitting = ["The old tree", "The moved tree"].filter((_, i) => ends.filter((end) => degree(a.trees[i], end) > 0).length === 1);
        assert.deepEqual(a.question.reason[0].match(/The (old|moved) tree/g), fitting);
        return fitting;
    },
    end: (a) => [treeRegisters(a.trees[0]).length === a.data.candidate.registers && "Nothing"],

    "why-write"(a) {
        a.says(`comes to an update of ${registerName(a.covered(a.stage?.process ?? -1, a.end))}`);
        return ["Write to some register"];
    },
    "free-register"(a) {
        const runner = a.stage?.process ?? -1;
        const others = [...Array(runner).keys()].map((process) => a.covered(process, a.end));
        a.says(`comes to ${registerName(a.covered(runner, a.end))}`);
        assert.equal(new Set([...others, a.covered(runner, a.end)]).size, runner + 1);
        return registersWith(a, (register) => !others.includes(register));
    },
    twin(a) {
        const newcomer = processOf(a.question.prompt);
        assert.ok(a.frame(a.end, 0).locals.every((local) => a.data.locals[local][2] === Kind.idle && !heldBy(a.data, local)));
        assert.equal(a.frame(a.end).locals[newcomer], a.data.initial?.locals[newcomer]);
        return [a.sameMemory && !a.knowing.includes(newcomer) && "Just what it does in run A"];
    },
    "what-is-erased": (a) => [`Whatever it wrote to ${listed(registersWith(a, (register) =>
        coversIn(a.data, a.frame(a.end)).some((cover) => cover.register === register)))}`],
    trace(a) {
        assert.ok([0, 1].every((run) => a.steps(run).every(([process, kind]) => kind === Kind.update && process !== a.stage?.process)));
        if (a.data.candidate.problem?.held) assert.ok(heldBy(a.data, a.frame(a.at).locals[a.stage?.process ?? -1]));
        return [a.sameMemory && "Not at all"];
    },
    "who-knows": (a) => [a.sameMemory && a.knowing.every((process) => process === a.stage?.process) && "None"],
    "first-decision"(a) {
        const proposed = valueText(a.data, a.data.locals[a.frame(a.end).locals[1]][1]);
        a.says(`p1 would decide ‹${decidesAlone(a, [], 0, a.end)}›`);
        a.says(`p2 would decide ‹${proposed}›`);
        return [decidesAlone(a, [], 1, a.end) === proposed && "Its own value"];
    },
    "quiet-step"(a) {
        const reader = processOf(a.question.prompt.split("Suppose")[1]);
        assert.notEqual(pendingOf(a, reader)[0], Kind.update);
        return [isDeepStrictEqual(decisionsAfter(a, [reader]), decisionsAfter(a, [])) && "Yes, whatever the code"];
    },
    "same-register"(a) {
        assert.deepEqual(pendingOf(a, 0), pendingOf(a, 1));
        return [decisionsAfter(a, [0])[1] === decisionsAfter(a, [])[1] && "The same as before"];
    },
    "two-registers"(a) {
        const supposed = [0, 1].every((mover) => new Set(decisionsAfter(a, [mover])).size === 1);
        assert.notDeepEqual(pendingOf(a, 0), pendingOf(a, 1));
        return [(!supposed || isDeepStrictEqual(decisionsAfter(a, [0, 1]), decisionsAfter(a, []).reverse())) &&
            "Still bivalent: each would decide the other’s value"];
    },
};

/** @type {(candidate: string, status?: number) => Data} */
function dataOf(candidate, status = 0) {
    bench.coverup(`explain ${candidate} -o page.html`, status);
    const page = fs.readFileSync(path.join(bench.folder, "page.html"), "utf8");
    /** @type {Data} */
    const data = JSON.parse(/type="application\/json">(.*)<\/script>/.exec(page)?.[1] ?? "");
    nameRegisters(data.candidate.registerNames);
    return data;
}

const topics = new Set();

/** @type {[candidate: string, status?: number][]} */
const CANDIDATES = [["as-printed -n 4"], ["lock-free -n 5"], ["restless -n 5 -D c=2"], ["restless -n 4 -D c=2"],
    ["restless -n 3 -D a=0"], ["plain-reads"], ["any-missing -n 4"], ["snapshot-based"], ["claim-all -n 4"],
    ["one-bit -n 4 -D short=1"], ["filter -n 3 --max-steps 20000", 3], ["sum-counter -n 5 -D short=2"],
    ["gossip-counter -n 5 -D m=3"], ["majority -n 2 --progress of:2"], ["majority -n 2 -D short=2"]];

for (const [candidate, status] of CANDIDATES)
    test(`${candidate}: the right options are those that the runs bear out`, () => {
        const data = dataOf(candidate, status);
        const scenes = buildScenes(data);
        assert.ok(scenes.some(({ questions }) => questions?.length));
        for (const [index, scene] of scenes.entries())
            for (const question of scene.questions ?? []) {
                const right = question.options.filter(({ objection }) => !objection).map(({ label }) => label);
                const borneOut = BORNE_OUT[question.topic](new Asked(data, scenes, index, question)).filter(Boolean);
                assert.deepEqual(right, borneOut, `${scene.id}: ${question.prompt}`);
                topics.add(question.topic);
            }
    });

test("every topic was asked", () => assert.deepEqual([...topics].sort(), Object.keys(BORNE_OUT).sort()));

test("the lap that is shown grows as the verdict says", () => {
    const data = dataOf("as-printed -n 4");
    const { first = 0, frames = [] } = data.witness?.settled ?? {};
    /** @type {(value: number) => number} */
    const size = (value) => valueText(data, value).match(/p\d\.v\d+/g)?.length ?? 0;
    /** @param {Frame} frame */
    const sizes = ({ memory, locals }) => [...memory, ...[0, 2].map((process) => {
        const flat = data.locals[locals[process]][6];
        return flat[flat.findIndex((name) => valueText(data, name) === "View") + 1];
    })].map(size);
    assert.match(`${data.outcome.sentence} ${data.outcome.details}`, /`View` of p1 and p3 gains 1 element.*r3 gain 1 element/);
    assert.deepEqual(sizes(frames[1]), sizes(frames[0]).map((count) => count + 1));
    assert.ok(first > 1);
    assert.match(JSON.stringify(buildScenes(data).at(-1)?.prose(0)), /the first lap grows in another way/);
});
