#include "viz/page/data.h"

#include "confusion/report/borrowed_name.h"
#include "confusion/report/headline.h"
#include "confusion/report/json.h"
#include "confusion/report/sentence.h"
#include "support/allocate.h"
#include "viz/page/laps.h"
#include "viz/page/limits.h"
#include "viz/page/proof.h"
#include "viz/page/runs.h"
#include "viz/pair.h"

#include <inttypes.h>

static const char *const FAILURE_NAMES[] = {
    [FAILURE_NONE] = NULL,
    [FAILURE_SOLO_LOST] = "solo-lost",
    [FAILURE_SOLO_STARVES] = "solo-starves",
    [FAILURE_HIDDEN_LOST] = "hidden-lost",
    [FAILURE_HIDDEN_STARVES] = "hidden-starves",
    [FAILURE_COLLECT_STARVES] = "collect-starves",
};

/* As text, because JavaScript's numbers hold only 53 bits. */
static json_t *record_number(int64_t number)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, number);
    return json_of_text(digits);
}

static json_t *record_progress(Progress progress, const Interface *interface)
{
    if (progress.runners == 0)
        return json_null();
    Text name = {0};
    progress_name(&name, progress, interface);
    json_t *data = json_of_text(text_string(&name));
    text_free(&name);
    return data;
}

/* Uses up the text. Null if it is empty. */
static json_t *record_sentence(Text *text)
{
    json_t *data = json_of_text(text->length > 0 ? text->data : NULL);
    text_free(text);
    return data;
}

static json_t *record_register_names(const Report *report)
{
    json_t *names = json_build("[]");
    for (uint32_t r = 0; report->register_names && r < report->registers; r++)
        json_put(names, NULL, json_of_text(report->register_names[r]));
    return names;
}

static json_t *record_warnings(const Report *report)
{
    json_t *warnings = json_build("[]");
    for (size_t i = 0; i < report->warning_count; i++) {
        const Warning *warning = &report->warnings[i];
        json_put(warnings, NULL,
                 json_build("{sI so so}", "line", (json_int_t)warning->line, "message",
                            json_of_text(warning->message), "hint", json_of_text(warning->hint)));
    }
    return warnings;
}

static json_t *record_candidate(const Report *report)
{
    json_t *params = json_build("[]"), *ids = json_build("[]");
    for (size_t i = 0; i < report->param_count; i++)
        json_put(params, NULL,
                 json_build("[oo]", json_of_text(report->params[i].name),
                            record_number(report->params[i].value)));
    for (uint32_t p = 0; report->uses_id_values && !report->numbered_ids && p < report->processes;
         p++)
        json_put(ids, NULL, record_number(report->ids[p]));
    json_t *data = json_build("{so so so so sb si si}", "name", json_of_text(report->name),
                              "source", json_of_text(report->source), "params", params, "ids", ids,
                              "numberedIds", report->numbered_ids, "processes",
                              (int)report->processes, "registers", (int)report->registers);
    record_interface(data, &report->interface);
    json_put(data, "registerNames", record_register_names(report));
    json_put(data, "warnings", record_warnings(report));

    Text note = {0};
    if (report->format)
        borrowed_name_note(&note, report);
    json_put(data, "borrowedName", record_sentence(&note));
    return data;
}

static json_t *record_coverage(const Report *report)
{
    const Coverage *coverage = &report->coverage;
    if (!coverage->present)
        return json_null();
    json_t *answers = json_build("[[ss]]", "safe", answer_name(coverage->safety));
    for (size_t i = 0; i < coverage->condition_count; i++) {
        const Condition *condition = &coverage->conditions[i];
        if (condition->progress.runners > 0)
            json_put(answers, NULL,
                     json_build("[os]", record_progress(condition->progress, &report->interface),
                                answer_name(condition->answer)));
    }
    json_t *ended = json_build("[]");
    for (uint32_t i = 0; i < report->interface.operation_count; i++)
        json_put(ended, NULL, json_boolean(coverage->completed >> i & 1));
    return json_build("{sI sb si so so}", "states", (json_int_t)coverage->states, "complete",
                      coverage->complete, "values", (int)coverage->values, "answers", answers,
                      "ended", ended);
}

static json_t *record_outcome(const Report *report, const Story *story)
{
    Text sentence = {0}, details = {0};
    report_headline(&sentence, report);
    report_details(&details, report);
    return json_build(
        "{ss so so sb sb so ss? so sb sb so}", "verdict", verdict_name(report->verdict), "sentence",
        record_sentence(&sentence), "details", record_sentence(&details), "stored",
        report->format != 0, "atomic", report->atomic, "progress",
        record_progress(report->progress, &report->interface), "failure",
        FAILURE_NAMES[story->failure], "culprit",
        data_index(story->failure == FAILURE_NONE ? NOBODY : story->culprit), "searched",
        story->searched, "shrunk", story->shrunk, "coverage", record_coverage(report));
}

static json_t *record_roles(const Roles *roles)
{
    const struct {
        const char *role;
        uint32_t index;
    } table[] = {
        {"uncovered", roles->uncovered}, {"hider", roles->hider},
        {"hidden", roles->hidden},       {"leaf", roles->leaf},
        {"anchor", roles->anchor},       {"movedLeaf", roles->moved_leaf},
        {"mover", roles->mover},         {"lastStop", roles->last_stop},
        {"otherEnd", roles->other_end},  {"critical", roles->critical},
        {"coverer", roles->coverer},
    };
    json_t *data = json_build("{}");
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (table[i].index != NOBODY)
            json_put(data, table[i].role, data_index(table[i].index));
    return data;
}

static void add_detail(Recorder *recorder, const Chapter *chapter, json_t *data)
{
    json_t *runs = json_build("[]"), *trees = json_build("[]");
    Schedule before = chapter_start(chapter);
    Configuration *start = recorder_reach(recorder, &before);
    if (chapter->run_count == 0)
        json_put(runs, NULL, record_run(recorder, start, &(Schedule){0}));
    for (uint32_t i = 0; i < chapter->run_count; i++)
        json_put(runs, NULL, record_run(recorder, start, &chapter->runs[i]));
    if (start)
        configuration_free(start);
    for (uint32_t i = 0; i < chapter->tree_count; i++)
        json_put(trees, NULL, record_tree(recorder, &chapter->trees[i]));

    json_put(data, "start", json_integer((json_int_t)before.count));
    schedule_free(&before);
    json_put(data, "runs", runs);
    json_put(data, "trees", trees);
    if (chapter->run_count == 2)
        json_put(data, "fork",
                 json_build("[iii]", (int)chapter->forked, (int)chapter->ends[0],
                            (int)chapter->ends[1]));
}

/* Without the detail, a round is told from its last chapter, whose roles are complete. */
static json_t *record_chapters(Recorder *recorder, const Story *story, bool detailed)
{
    json_t *chapters = json_build("[]");
    for (size_t i = 0; i < story->count; i++) {
        const Chapter *chapter = &story->chapters[i];
        bool inside_round = chapter->round > 0 && chapter->kind != CHAPTER_DELTA;
        if (!detailed && inside_round && i + 1 < story->count)
            continue;
        bool all_covered = chapter->kind == CHAPTER_COVER && i > 0;
        json_t *data = json_build("{ss si sb so}", "kind",
                                  all_covered ? "erase" : chapter_kind_name(chapter->kind), "round",
                                  (int)chapter->round, "finished", chapter->finished, "roles",
                                  record_roles(&chapter->roles));
        if (chapter->kind == CHAPTER_DELTA && chapter->finished)
            json_put(data, "how", json_of_text(stage_case_name(chapter->how)));
        if (detailed)
            add_detail(recorder, chapter, data);
        json_put(chapters, NULL, data);
    }
    return chapters;
}

/* Each stage as the edges that are new or have moved. A process never loses its edge. */
static json_t *record_stages(const Report *report)
{
    json_t *stages = json_build("[]");
    Edge *known = NEW(Edge, report->processes);
    for (size_t i = 0; i < report->stage_count; i++) {
        const Graph *graph = &report->stages[i].graph;
        json_t *changes = json_build("[]");
        for (size_t e = 0; e < graph->edge_count; e++) {
            const Edge *edge = &graph->edges[e];
            Edge *before = &known[edge->process];
            if (before->ends[0] != edge->ends[0] || before->ends[1] != edge->ends[1])
                json_put(changes, NULL, record_edge(edge));
            *before = *edge;
        }
        json_put(stages, NULL, changes);
    }
    release(known);
    return stages;
}

/* Whether the witness goes on from where the last chapter begins. That of a lost write may have
 * needed another corner, and a shrunk one has steps missing. */
static bool continues_story(const Schedule *prefix, const Story *story)
{
    if (!story->detailed || story->count == 0 || story->searched || story->shrunk)
        return false;
    const Schedule *start = &story->chapters[story->count - 1].start;
    if (prefix->count < start->count)
        return false;
    for (size_t i = 0; i < start->count; i++) {
        Step a = prefix->steps[i], b = start->steps[i];
        if (a.process != b.process || a.kind != b.kind || a.operand != b.operand)
            return false;
    }
    return true;
}

static json_t *record_cycle(const Report *report)
{
    json_t *cycle = json_build("[]");
    for (size_t i = 0; i < report->cycle_length; i++) {
        const Operation *operation = &report->cycle[i].operation;
        Text name = {0}, reason = {0};
        sentence_operation(&name, operation);
        sentence_precedence(&reason, report, i);
        json_put(cycle, NULL,
                 json_build("{so sI so}", "name", record_sentence(&name), "first",
                            (json_int_t)operation->first + 1, "reason", record_sentence(&reason)));
    }
    return cycle;
}

static json_t *record_any_witness(Recorder *recorder, const Report *report, const Story *story)
{
    if (!report_has_witness(report))
        return json_null();
    const Witness *witness = &report->witness;
    return json_build("{so so sb so sI sI si sb}", "settled", record_settled_lap(recorder, witness),
                      "run", record_witness(recorder, witness, report->verdict == VERDICT_ERROR),
                      "grows", growth_present(&witness->growth), "cycle", record_cycle(report),
                      "prefix", (json_int_t)witness->prefix.count, "loop",
                      (json_int_t)witness->loop.count, "victim", (int)witness->victim,
                      "continuesStory", continues_story(&witness->prefix, story));
}

json_t *record_everything(Recorder *recorder, const Report *report, const Story *story)
{
    bool has_runs = story->detailed && report->processes <= PAGE_MAX_DETAILED_PROCESSES;
    bool detailed = has_runs && story->count > 0;
    json_t *data = json_build("{sb si}", "detailed", detailed, "mostDetailed",
                              (int)PAGE_MAX_DETAILED_PROCESSES);
    json_put(data, "candidate", record_candidate(report));
    json_put(data, "outcome", record_outcome(report, story));

    Configuration *initial = recorder_reach(recorder, &(Schedule){0});
    json_put(data, "initial", record_frame(recorder, initial));
    if (initial)
        configuration_free(initial);

    json_put(data, "chapters", record_chapters(recorder, story, detailed));
    json_put(data, "proof", record_proof(recorder, report, story, has_runs));
    json_put(data, "stages", record_stages(report));
    json_put(data, "witness", record_any_witness(recorder, report, story));
    json_put(data, "calls", json_incref(recorder->calls));
    json_put(data, "values", json_incref(recorder->values.entries));
    json_put(data, "locals", json_incref(recorder->locals.entries));
    json_put(data, "branches", json_incref(recorder->branches.entries));
    return data;
}
