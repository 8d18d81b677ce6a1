// The data that the program records. Processes and registers count from 0, and -1 is "nothing".

/**
 * @typedef {object} Data
 * @property {Candidate} candidate
 * @property {Outcome} outcome
 * @property {boolean} detailed whether chapters have runs and trees
 * @property {number} mostDetailed the most processes for which they can
 * @property {string} [whyNoValues]
 * @property {Frame | null} initial
 * @property {Chapter[]} chapters
 * @property {Proof | null} [proof] in place of chapters, if it builds no confusion
 * @property {Edge[][]} stages for each, the edges that are new or have moved
 * @property {Witness | null} witness
 * @property {Record<string, string>} [calls] "lock()" or "put 3", by a step's kind, a space and its operand
 * @property {(string | number[])[]} values printed, or a list of other values
 * @property {Local[]} locals
 * @property {Run[]} branches the runs that histories are made of, without values
 */

/**
 * @typedef {object} Candidate
 * @property {string} name
 * @property {string | null} source
 * @property {[string, string][]} params
 * @property {string[]} ids empty unless the candidate looks at their values
 * @property {boolean} numberedIds whether they are 0 to n - 1, which the adversary cannot pick
 * @property {string[]} registerNames empty unless the source declares its registers
 * @property {{line: number, message: string, hint: string | null}[]} warnings
 * @property {string | null} borrowedName says that the code is not the catalogue's of that name
 * @property {Operation[]} [operations] a memory's, if they are left out
 * @property {Problem} [problem]
 * @property {number} processes
 * @property {number} registers
 */

/** @typedef {{name: string, arity: number, stamped: boolean, hasResult: boolean}} Operation stamped: its argument is a new p2.v1 */

/**
 * See confusion/problem/problem.h. One without a promise has the paper's, of Write and Collect.
 * @typedef {{title: string, safety: string, promise: string | null, held: string | null, fair: boolean}} Problem
 */

/** @typedef {{authors: string, claim: string, scenes: ProofScene[]}} Proof */

/**
 * A `Scene` of confusion/report/story.h.
 * @typedef {object} ProofScene
 * @property {string} kind
 * @property {string} narration
 * @property {number | null} process
 * @property {[process: number, register: number | null][]} changes in who covers what
 * @property {string[]} [decisions]
 * @property {number} [start] how many steps come before its runs
 * @property {Run[]} [runs] one, or two that end with the same memory; the second is then the proof's
 */

/**
 * @typedef {object} Outcome
 * @property {string} verdict
 * @property {string} sentence the verdict, as every front end words it
 * @property {string | null} details what follows it
 * @property {boolean} stored whether it comes from a report's file
 * @property {boolean} atomic whether safety includes that the operations are linearizable
 * @property {string | null} progress
 * @property {string | null} failure
 * @property {number | null} culprit
 * @property {boolean} searched
 * @property {boolean} shrunk
 * @property {Coverage | null} coverage
 */

/**
 * @typedef {object} Coverage
 * @property {number} states
 * @property {boolean} complete
 * @property {number} values
 * @property {string[][]} answers each property, and whether it holds
 * @property {boolean[]} ended for each operation, whether any call of it did
 */

/**
 * @typedef {object} Witness
 * @property {Run} run the prefix and one turn of the loop
 * @property {number} prefix
 * @property {number} loop
 * @property {number} victim
 * @property {boolean} grows whether the loop rests on the lap proof; the sentence then says what grows
 * @property {SettledLap | null} settled
 * @property {{name: string, first: number, reason: string}[]} cycle operations that have no order,
 *     each with the number of its first step, and why it comes before the next
 * @property {boolean} continuesStory whether it passes through the start of the last chapter
 */

/** @typedef {{first: number, last: number, frames: Frame[]}} SettledLap laps, from 1, that grow as the sentence says */

/**
 * See confusion/report/story.h.
 * @typedef {object} Chapter
 * @property {string} kind
 * @property {number} round
 * @property {boolean} finished
 * @property {Record<string, number>} roles only the roles that are settled
 * @property {string} [how] the case of Lemma 10
 * @property {number} [start] how many steps come before it
 * @property {Run[]} [runs]
 * @property {Tree[]} [trees]
 * @property {Edge} [fork] the process, and what it covers after each run
 */

/** @typedef {{memory: number[], locals: number[]}} Frame a configuration */

/**
 * @typedef {[operation: number, argument: number, pending: number, operand: number,
 *     content: number, line: number, namesAndValues: number[], omitted: number]} Local
 */

/**
 * The last three are there if values are: the new local state, what an update stored, and what an
 * operation returned.
 * @typedef {[process: number, kind: number, operand: number, marks: number, local?: number,
 *     stored?: number, result?: number]} Step
 */

/** @typedef {{at: number, frame: Frame | null, steps: Step[]}[]} Run with folds between parts */
/** @typedef {[process: number, oneEnd: number, otherEnd: number]} Edge */

/**
 * @typedef {object} Tree
 * @property {Edge[]} edges
 * @property {{branches: number[], fork?: number, ends?: number[]}[]} history
 * @property {(Frame | null)[]} corners every edge at its first end; every edge at its second
 */

// What the page makes of it.

/**
 * A line of a schedule: a step, a fold, or a remark.
 * @typedef {object} Item
 * @property {Step} [step]
 * @property {number} [number] of the step in its run, from 1
 * @property {number} [folded] how many steps are left out
 * @property {Frame | null} [frame] after the fold
 * @property {string} [remark]
 */

/**
 * @typedef {object} Row
 * @property {(Item | null)[]} items what each run does at this position
 * @property {string} [heading] of the part that begins here
 * @property {number} [repeats] the loop is over, and began so many positions earlier
 */

/** @typedef {string | {quote: string, warning?: boolean, headline?: boolean}} Paragraph a quote has no markup of the page's */

/**
 * @typedef {object} Picture
 * @property {string} title
 * @property {Tree} tree
 * @property {Edge} [ghost] an edge in the making
 * @property {number} [newest] the process whose edge should be in sight
 * @property {boolean} [dropped]
 * @property {Cover[]} covers
 */

/** @typedef {{process: number, register: number, run?: string}} Cover */

/**
 * A chapter of the page. Its positions run from 0 to the number of rows.
 * @typedef {object} Scene
 * @property {string} id
 * @property {string} label
 * @property {number} round
 * @property {string} kicker
 * @property {string} title
 * @property {string} opening the caption at position 0
 * @property {(Frame | null)[]} starts one for each run
 * @property {Row[]} rows
 * @property {Edge} [fork]
 * @property {string} [closing] the caption at the last position, if its step should not be
 * @property {number} [focus] the process to follow until one steps
 * @property {[letter: string, name: string][]} [letters] the roles, as the paper calls them
 * @property {string} [how] the case of Lemma 10
 * @property {string} [aim] stands in for the prose while there are questions
 * @property {Question[]} [questions] in the order of their positions
 * @property {(position: number) => Paragraph[]} prose
 * @property {(position: number, frames: (Frame | null)[], concealed?: boolean) => Picture[]} pictures
 *     a concealed picture leaves out what an open question asks for
 */

/** @typedef {Pick<Scene, "starts" | "rows">} Runs */

/**
 * A scene of a proof, laid out. The newcomer is the process of the next scene.
 * @typedef {ProofScene & Runs & {index: number, newcomer: number | null, covers: Cover[]}} Stage
 */

/**
 * @typedef {object} Question
 * @property {string} topic the same for the same question in any chapter
 * @property {number} at the position at which it is asked
 * @property {string} prompt
 * @property {Option[]} options
 * @property {string[]} reason what happens, and why the candidate has to comply
 * @property {{picture: number, register: number}} [spares] the corner that the reason is about
 */

/** @typedef {{label: string, objection?: string}} Option one without an objection is right */
/** @typedef {(data: Data, chapter: Chapter, runs: Runs, trees: Tree[]) => Question[]} Asker */

/** @typedef {{picture: number, sides: number[]}} Corner for each edge, which end it covers */
/** @typedef {{scene: number, position: number, corner?: Corner}} Place */

export {};
