/* The three ways to a report. */
#include "adversary/attack.h"
#include "adversary/check/check.h"
#include "confusion/referee/referee.h"
#include "confusion/report/borrowed_name.h"
#include "confusion/report/headline.h"
#include "confusion/report/json.h"
#include "confusion/report/sentence.h"
#include "library/call.h"
#include "support/allocate.h"
#include "support/limits.h"
#include "viz/page/page.h"

typedef struct {
    const CoverupCandidate *candidate;
    const CoverupOptions *options;
    const CoverupCheckOptions *check; /* NULL for an attack */
} Question;

typedef struct {
    const char *json;
    size_t length;
    const char *plugin;
    const CoverupOptions *options;
} Replay;

/* Completes the result, or frees it. */
static CoverupReport *conclude(CoverupReport *result, bool reached, const char *plugin)
{
    const Report *report = &result->report;
    Text sentence = {0}, summary = {0};

    if (!reached) {
        coverup_free_report(result);
        return NULL;
    }
    report_sentence(&sentence, report);
    text_add_printable(&summary, text_string(&sentence), true);
    text_clear(&sentence);
    if (report->format && borrowed_name_note(&sentence, report))
        text_printf(&summary, " %s", text_string(&sentence));
    result->summary = text_take(&summary);
    text_clear(&sentence);
    report_headline(&sentence, report);
    text_add_printable(&summary, text_string(&sentence), false);
    result->headline = text_take(&summary);
    text_free(&sentence);
    result->warnings = warnings_as_text(report);
    result->plugin = duplicate_string(plugin);
    return result;
}

static void *search(const void *arguments, Error *error)
{
    const Question *given = arguments;
    const char *condition = given->options ? given->options->progress : NULL;
    Progress progress;
    Budget budget = {0}, limited;

    if (!call_requires(given->candidate, "candidate", error) ||
        !progress_parse(condition, &given->candidate->identity.interface, &progress, error) ||
        !call_budget(given->options, &limited, error))
        return NULL;
    /* It has loaded before, and a limit that ran out here would leave no report. */
    Automaton *automaton = candidate_open(given->candidate, &budget, error);
    if (!automaton)
        return NULL;
    budget = limited;

    CoverupReport *result = NEW(CoverupReport, 1);
    result->story.detailed = automaton->processes <= PAGE_MAX_DETAILED_PROCESSES;
    bool reached = given->check
                       ? check(automaton,
                               &(CheckOptions){.progress = progress,
                                               .ops = given->check->ops,
                                               .atomic = given->check->atomic != 0},
                               &result->report, error)
                       : attack(automaton, &(AttackOptions){.progress = progress, .seed = 1},
                                &result->report, &result->story, error);
    automaton_free(automaton);
    return conclude(result, reached, given->candidate->plugin);
}

CoverupReport *coverup_attack(const CoverupCandidate *candidate, const CoverupOptions *options,
                              CoverupError *error)
{
    return call_guarded(search, &(Question){candidate, options, NULL}, error);
}

CoverupReport *coverup_check(const CoverupCandidate *candidate, const CoverupOptions *options,
                             CoverupError *error)
{
    return coverup_check_with(candidate, options, NULL, error);
}

CoverupReport *coverup_check_with(const CoverupCandidate *candidate, const CoverupOptions *options,
                                  const CoverupCheckOptions *check, CoverupError *error)
{
    CoverupCheckOptions given = check ? *check : (CoverupCheckOptions){0};

    return call_guarded(search, &(Question){candidate, options, &given}, error);
}

static void *replay(const void *arguments, Error *error)
{
    const Replay *given = arguments;
    Budget budget;
    Text bytes = {0};

    if (!call_requires(given->json, "json", error) || !call_budget(given->options, &budget, error))
        return NULL;
    if (given->length > MAX_REPORT_BYTES) {
        error_set(error, ERROR_INPUT, "the report is over the limit of %d MiB",
                  MAX_REPORT_BYTES >> 20);
        return NULL;
    }
    CoverupReport *result = NEW(CoverupReport, 1);
    text_append(&bytes, given->json, given->length);
    bool valid = report_parse(&result->report, "the report", &bytes, error) &&
                 referee_report(&result->report, given->plugin, &budget, &(CornerCount){0}, error);
    text_free(&bytes);
    if (!valid && error->kind == ERROR_REJECTED)
        error_set(error, ERROR_REJECTED, "the report is rejected at %s", error->message);
    return conclude(result, valid, given->plugin);
}

CoverupReport *coverup_verify(const char *json, size_t length, const char *plugin,
                              const CoverupOptions *options, CoverupError *error)
{
    return call_guarded(replay, &(Replay){json, length, plugin, options}, error);
}

CoverupVerdict coverup_verdict(const CoverupReport *report)
{
    static const CoverupVerdict verdicts[] = {[VERDICT_INCONCLUSIVE] = COVERUP_INCONCLUSIVE,
                                              [VERDICT_STARVATION] = COVERUP_STARVATION,
                                              [VERDICT_LOST_WRITE] = COVERUP_LOST_WRITE,
                                              [VERDICT_BAD_COLLECT] = COVERUP_BAD_COLLECT,
                                              [VERDICT_HOLDS] = COVERUP_HOLDS,
                                              [VERDICT_DILEMMA] = COVERUP_DILEMMA,
                                              [VERDICT_NOT_ATOMIC] = COVERUP_NOT_ATOMIC,
                                              [VERDICT_ERROR] = COVERUP_ERROR,
                                              [VERDICT_NOT_EXCLUSIVE] = COVERUP_NOT_EXCLUSIVE,
                                              [VERDICT_DEADLOCK] = COVERUP_DEADLOCK,
                                              [VERDICT_BAD_OUTPUT] = COVERUP_BAD_OUTPUT};
    _Static_assert(COUNT_OF(verdicts) == VERDICT_COUNT, "each verdict has a public name");

    return report ? verdicts[report->report.verdict] : COVERUP_INCONCLUSIVE;
}

const char *coverup_summary(const CoverupReport *report)
{
    return report ? report->summary : "there is no report";
}

const char *coverup_headline(const CoverupReport *report)
{
    return report ? report->headline : "there is no report";
}

const char *coverup_report_warning(const CoverupReport *report, size_t index)
{
    return report && index < report->report.warning_count ? report->warnings[index] : NULL;
}

void coverup_free_report(CoverupReport *report)
{
    if (!report)
        return;
    warnings_text_free(report->warnings, &report->report);
    release(report->headline);
    report_free(&report->report);
    story_free(&report->story);
    release(report->plugin);
    release(report->summary);
    release(report);
}
