/* libcoverup: load a candidate, attack or check it, verify a report, and draw it.
 *
 *     cc mine.c $(pkg-config --cflags --libs coverup)
 *
 * No function prints or exits. One that fails returns NULL and fills `error`, unless that is NULL.
 * A NULL setup or options, and any member left zero, takes the default. Arguments are copied.
 * Candidates and reports never change, so threads may share them. */
#ifndef COVERUP_H
#define COVERUP_H

#include <signal.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Numbered as the program's exit status. */
typedef enum {
    COVERUP_REJECTED = 1,   /* a report claims something false */
    COVERUP_BAD_INPUT = 2,  /* a bad argument, file or report, or a mistake in the candidate */
    COVERUP_NO_VERDICT = 3, /* a limit or the memory ran out, or there is nothing to replay */
} CoverupFailure;

typedef struct {
    CoverupFailure failure;
    char message[4096]; /* printable UTF-8, perhaps of several lines */
} CoverupError;

typedef struct {
    const char *name;
    int64_t value;
} CoverupParam;

typedef struct {
    uint32_t processes; /* default 3 */
    uint32_t registers; /* default: as the candidate says */
    const CoverupParam *params;
    size_t param_count;
    const int64_t *ids; /* one for each process; default 1 to n, or the adversary's choice */
} CoverupSetup;

/* What else to choose when loading. */
typedef struct {
    uint32_t values; /* arguments are 1 to this, unless the file lists them; default 2 */
} CoverupLoadOptions;

/* The defaults are the program's. */
typedef struct {
    const char *progress; /* "of:2", "lf:1", "wf", "2,3", "deadlock-free", "none", ... */
    uint64_t max_steps;
    size_t max_memory;                        /* in bytes */
    double timeout;                           /* in seconds */
    const volatile sig_atomic_t *interrupted; /* the call stops soon after this is set */
} CoverupOptions;

/* What else to ask of a check. */
typedef struct {
    uint32_t ops; /* each process runs at most so many operations; default no bound */
    int atomic;   /* if not 0, safety includes that it is a linearizable snapshot */
} CoverupCheckOptions;

typedef enum {
    COVERUP_INCONCLUSIVE,
    COVERUP_STARVATION,
    COVERUP_LOST_WRITE,
    COVERUP_BAD_COLLECT,
    COVERUP_HOLDS,
    COVERUP_DILEMMA,       /* refuted by a confusion on all registers, with no witness */
    COVERUP_NOT_ATOMIC,    /* an object, or under `atomic` a memory, is not linearizable */
    COVERUP_ERROR,         /* only from coverup_verify: a run in which the candidate fails */
    COVERUP_NOT_EXCLUSIVE, /* these two are a lock's */
    COVERUP_DEADLOCK,
    COVERUP_BAD_OUTPUT, /* a task's */
} CoverupVerdict;

typedef enum {
    COVERUP_REPORT_JSON,
    COVERUP_PAGE_HTML,
    COVERUP_TIMELINE_SVG, /* needs a witness */
    COVERUP_GRAPH_DOT,    /* these five show the last confusion, and need one */
    COVERUP_GRAPH_SVG,
    COVERUP_GRAPH_PNG,
    COVERUP_GRAPH_PDF,
    COVERUP_GRAPH_TIKZ,
    COVERUP_COVERING_SVG, /* these four show a classic proof, and need an attack that ran one */
    COVERUP_COVERING_PNG,
    COVERUP_COVERING_PDF,
    COVERUP_COVERING_TIKZ,
} CoverupFormat;

typedef struct CoverupCandidate CoverupCandidate;
typedef struct CoverupReport CoverupReport;

/* `algorithm` is a catalogue name, or the path of an .alg file or a plug-in. A plug-in runs in a
 * child process of each call that needs it, so its file must stay where it is, unchanged. */
CoverupCandidate *coverup_load(const char *algorithm, const CoverupSetup *setup,
                               CoverupError *error);
CoverupCandidate *coverup_load_with(const char *algorithm, const CoverupSetup *setup,
                                    const CoverupLoadOptions *options, CoverupError *error);

/* Its problem and functions: "a lock, with lock and unlock". It lasts as long as the candidate. */
const char *coverup_problem(const CoverupCandidate *candidate);

/* The warnings on a candidate's source, each as "name.alg:line:column: warning: ...", and then NULL
 * for any higher index. They last as long as the candidate. */
const char *coverup_warning(const CoverupCandidate *candidate, size_t index);

/* As `coverup attack` and `coverup check`. A limit that runs out is no failure: the report is then
 * inconclusive. A report does not depend on its candidate being kept. */
CoverupReport *coverup_attack(const CoverupCandidate *candidate, const CoverupOptions *options,
                              CoverupError *error);
CoverupReport *coverup_check(const CoverupCandidate *candidate, const CoverupOptions *options,
                             CoverupError *error);

/* As `coverup check` with --ops and --atomic. `check` may be NULL. */
CoverupReport *coverup_check_with(const CoverupCandidate *candidate, const CoverupOptions *options,
                                  const CoverupCheckOptions *check, CoverupError *error);

/* Replays a report's JSON as `coverup verify` does, and returns it only if it is valid. `plugin` is
 * the path of the plug-in that it is about, or else NULL. `progress` is not used. */
CoverupReport *coverup_verify(const char *json, size_t length, const char *plugin,
                              const CoverupOptions *options, CoverupError *error);

CoverupVerdict coverup_verdict(const CoverupReport *report);

/* The verdict in words, with all that narrows it, or the reason why there is none. It lasts as long
 * as the report. */
const char *coverup_summary(const CoverupReport *report);

/* The same in one sentence of at most 160 bytes. */
const char *coverup_headline(const CoverupReport *report);

/* As coverup_warning, with those that the report's runs have raised. */
const char *coverup_report_warning(const CoverupReport *report, size_t index);

/* The bytes of a file, followed by a NUL that `*length` does not count; `length` may be NULL.
 * Release them with free(). */
char *coverup_draw(const CoverupReport *report, CoverupFormat format, size_t *length,
                   CoverupError *error);

/* Both accept NULL. */
void coverup_free_candidate(CoverupCandidate *candidate);
void coverup_free_report(CoverupReport *report);

const char *coverup_version(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
