// The student's moves on one level. The judge replays them all from the start, so undo only has to
// drop the last.
import { Engine, Refusal } from "../page/engine.js";
import { parseMove, requestFor } from "./moves.js";
import { tellMove, tellRefusal } from "./news.js";
import { keepProgress, progressOf } from "./progress.js";

/** @import { BoardLevel, News, Position } from "./types.js" */

const engine = new Engine();

/** @type {(level: BoardLevel, moves: string[]) => Promise<Position>} */
function judge(level, moves) {
    const { request, files } = requestFor(level, moves);
    return engine.call("play_level", request, files);
}

export class Attempt {
    /** @type {News} */
    news = { tone: "plain", lines: ["Your move."] };
    /** @type {string[]} those that Restart took back, for Undo */
    #beforeRestart = [];

    /**
     * @param {BoardLevel} level
     * @param {string[]} moves
     * @param {Position} position where they lead
     */
    constructor(level, moves, position) {
        this.level = level;
        this.moves = moves;
        this.position = position;
    }

    /**
     * Goes on from the moves that were kept, unless they no longer fit the level.
     * @param {BoardLevel} level
     */
    static async resume(level) {
        const { moves } = progressOf(level);
        try {
            const attempt = new Attempt(level, moves, await judge(level, moves));
            if (moves.length > 0) attempt.news.lines = ["This is where you left off."];
            return attempt;
        } catch (error) {
            if (!(error instanceof Refusal) || moves.length === 0) throw error;
            return new Attempt(level, [], await judge(level, []));
        }
    }

    get won() {
        return this.position.met.every(Boolean);
    }

    /** @param {string} move */
    async make(move) {
        const before = this.position;
        if (this.won) {
            this.news = { tone: "won", lines: ["No more moves are needed. To play on, press Undo or Restart."] };
            return;
        }
        try {
            const moves = [...this.moves, move];
            const position = await judge(this.level, moves);
            this.news = tellMove(this.level, before, position);
            if (JSON.stringify(position.runs) === JSON.stringify(before.runs)) return;
            this.#beforeRestart = [];
            this.#arrive(moves, position);
        } catch (error) {
            if (!(error instanceof Refusal)) throw error;
            this.news = tellRefusal(this.level, parseMove(this.level, move), error.message);
        }
    }

    get canUndo() {
        return this.moves.length > 0 || this.#beforeRestart.length > 0;
    }

    async undo() {
        if (this.moves.length > 0) await this.#goBack(this.moves.slice(0, -1), "The move is taken back.");
        else await this.#goBack(this.#beforeRestart.splice(0), "The restart is taken back.");
    }

    async restart() {
        if (this.moves.length > 0) this.#beforeRestart = this.moves;
        await this.#goBack([], "");
    }

    /** @type {(moves: string[], news: string) => Promise<void>} */
    async #goBack(moves, news) {
        this.#arrive(moves, await judge(this.level, moves));
        this.news = { tone: "plain", lines: [moves.length > 0 ? news : "Back at the start."] };
    }

    /** @type {(moves: string[], position: Position) => void} */
    #arrive(moves, position) {
        this.moves = moves;
        this.position = position;
        keepProgress(this.level, { moves });
    }
}
