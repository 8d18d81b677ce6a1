/* What the tests of the hunt and of the shrinker share. */
#ifndef COVERUP_TESTS_HUNTING_H
#define COVERUP_TESTS_HUNTING_H

#include "adversary/hunt/hunt.h"
#include "algorithms/load.h"
#include "confusion/referee/referee.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

/* A catalogue entry, with some pieces of its source replaced. */
typedef struct {
    const char *base;
    const char *progress;
    struct {
        const char *old, *new;
    } edits[3];
} Variant;

static inline void variant_source(Text *source, const Variant *variant)
{
    text_add(source, catalog_find(variant->base)->data);
    for (size_t i = 0; i < 3 && variant->edits[i].old; i++) {
        const char *at = strstr(source->data, variant->edits[i].old);
        Text edited = {0};

        ck_assert_msg(at, "%s has no \"%s\"", variant->base, variant->edits[i].old);
        text_printf(&edited, "%.*s%s%s", (int)(at - source->data), source->data,
                    variant->edits[i].new, at + strlen(variant->edits[i].old));
        text_free(source);
        *source = edited;
    }
}

static inline void open_variant(Trial *trial, const Variant *variant, Report *report)
{
    Text source = {0};

    variant_source(&source, variant);
    trial_open(trial, source.data);
    text_free(&source);
    report_identify(report, trial->automaton);
    ck_assert(progress_parse(variant->progress, &trial->automaton->interface, &report->progress,
                             &trial->error));
}

static inline void assert_refereed(Trial *trial, Report *report)
{
    trial->budget.max_steps = 0;
    ck_assert_msg(referee_witness(report, trial->automaton, &trial->error), "%s",
                  trial->error.message);
}

static inline void assert_hunted(Trial *trial, uint64_t seed, Report *report)
{
    ck_assert_msg(hunt(trial->automaton, (HuntOptions){.seed = seed}, report, &trial->error),
                  "n = %u, seed %u: %s", report->processes, (unsigned)seed, trial->error.message);
    assert_refereed(trial, report);
}

static inline bool same_steps(const Schedule *a, const Schedule *b)
{
    bool same = a->count == b->count;

    for (size_t i = 0; same && i < a->count; i++)
        same = a->steps[i].process == b->steps[i].process && a->steps[i].kind == b->steps[i].kind &&
               a->steps[i].operand == b->steps[i].operand;
    return same;
}

static inline bool same_witness(const Witness *a, const Witness *b)
{
    return a->victim == b->victim && same_steps(&a->prefix, &b->prefix) &&
           same_steps(&a->loop, &b->loop);
}

#endif
