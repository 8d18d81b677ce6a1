// No level falls to a player who presses buttons without understanding. blind.c is that player.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { LEVELS, offeredMoves, parseMove, requestFor } from "./course.js";

const BLIND = path.resolve(process.env.BLIND ?? "build/tests/web/blind");
const RANDOM_PLAYS = 200, LONGEST_PLAY = 40;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "coverup-blind-"));
after(() => fs.rmSync(folder, { recursive: true }));

function buttonsOf(level) {
    const moves = [...Array(level.processes).keys()].flatMap((process) => offeredMoves(level, process)
        .flatMap(({ verb, targets }) => targets.map((target) => `${verb} p${process + 1} ${target}`.trim())));
    if (level.verbs.includes("block")) moves.push("block");
    if (!level.columns) return moves;

    // The board does not move an edge in a column that stands for both of its ends.
    const edges = level.trees?.[0].edges.map(([process]) => `p${process + 1}`) ?? [];
    return ["", "A: ", "B: "].flatMap((column) => moves.map((move) => column + move)).filter((text) => {
        const { process, runs } = parseMove(level, text);
        return !edges.includes(process) || runs.length === 1;
    });
}

function playBlind(level, effort) {
    const buttons = buttonsOf(level);
    const { request, files } = requestFor(level, buttons);
    for (const [name, text] of Object.entries({ ...files, "level.json": JSON.stringify({ ...request, ...effort }) }))
        fs.writeFileSync(path.join(folder, name), text);
    const { wins, lucky } = JSON.parse(execFileSync(BLIND, ["level.json"], { cwd: folder, encoding: "utf8" }));
    return { wins: wins.map((index) => buttons[index]), lucky };
}

/** The fewer buttons a level has, the longer a sequence is still short. */
function effortFor(level) {
    const count = buttonsOf(level).length;
    const [short, cycle] = count <= 2 ? [12, 4] : count <= 16 && level.solution.length > 5 ? [4, 2] : [3, 2];
    return { short, cycle, random: RANDOM_PLAYS, patience: Math.min(2 * level.solution.length, LONGEST_PLAY) };
}

LEVELS.forEach((level, index) => level.solution && test(`level ${index + 1} is not won blindly`, () => {
    const { wins, lucky } = playBlind(level, effortFor(level));
    assert.deepEqual(wins, []);

    // The first level only shows the buttons: its algorithm fails in almost every run.
    if (index > 0) assert.ok(lucky <= RANDOM_PLAYS / 10, `${lucky} of ${RANDOM_PLAYS} random plays win`);
}));

test("the blind player does win what is easy", () => {
    const [first] = LEVELS;
    const none = { short: 0, cycle: 0, random: 0, patience: 20 };
    assert.equal(playBlind(first, { ...none, short: 5 }).wins.length, 5);
    assert.ok(playBlind(first, { ...none, cycle: 3 }).wins.length > 0);
    assert.ok(playBlind(first, { ...none, random: 20 }).lucky > 10);
});
