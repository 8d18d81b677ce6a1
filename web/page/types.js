// The data that passes between the page, the worker and web/engine/.

/**
 * A command of the program, or a function that WEB_EXPORT names, with the files that it may read.
 * @typedef {{files: Record<string, Blob | string>} & ({words: string[]} | {name: string})} Job
 */

/**
 * @typedef {object} Result
 * @property {number} status the exit status
 * @property {string} output with a terminal's codes for colour
 * @property {string} errors
 * @property {Record<string, Blob>} files those that the job wrote
 */

/** @typedef {{progress: string} | {crash: string} | {result: Result, memory: number}} Message */

/**
 * What a report says, from outcome.json.
 * @typedef {object} Outcome
 * @property {string} verdict
 * @property {string} headline one sentence
 * @property {string} details what follows it, or ""
 * @property {string} problem "memory", "lock", ...
 * @property {boolean} hasWitness
 * @property {boolean} hasLoop
 * @property {boolean} hasCovering whether `graph --covering` has a figure
 * @property {boolean} hasWalkthrough
 * @property {string[]} registers their names
 * @property {string[]} stages for each register, 1 if it is in that stage's tree, and else 0
 */

/**
 * What loading a candidate shows.
 * @typedef {object} Inspection
 * @property {Record<string, string>} params
 * @property {string} description the problem, and the functions that are its operations
 * @property {string[]} conditions the usual progress conditions that fit, the default first
 * @property {boolean} takesValues
 * @property {boolean} mayBeAtomic
 */

/**
 * What a stored report was asked.
 * @typedef {object} Question
 * @property {string} name
 * @property {string} source
 * @property {Record<string, string>} params
 * @property {Record<string, string | number>} settings by field; 0 or "" for the default
 */

/** @typedef {{words: string[], status: number, output: string, errors: string}} Exchange */

/**
 * A finished run.
 * @typedef {object} Finding
 * @property {string} name the candidate's
 * @property {Outcome} [outcome] missing if the program refused
 * @property {Record<string, Blob>} files
 * @property {Exchange[]} transcript the commands, with what they printed
 * @property {Standing} [standing] what verifying it has shown
 * @property {string[]} [notes] the page's own remarks
 */

/**
 * An unchecked verdict is a stranger's word. An unverified one is that of a run on this page.
 * @typedef {{kind: "verified" | "rejected" | "unchecked" | "unverified", reason: string}} Standing
 */

/** @typedef {{content: Node[], tools?: Node[]}} Panel its tools stand beside the tabs */

/**
 * The fields of the form by name, and each parameter k as D.k. Missing ones have their defaults.
 * @typedef {Record<string, string>} Settings
 */

/** @typedef {{name: string, source: string, settings: Settings}} Candidate */
/** @typedef {{name: string, summary: string, source: string}} Example */
/** @typedef {{title: string, conditions: string[], entries: Example[]}[]} Catalog */

/**
 * @typedef {object} Problem
 * @property {"error" | "warning"} severity
 * @property {number} line from 1
 * @property {number} column from 1, in characters
 * @property {string} message
 * @property {string | null} hint
 */

export {};
