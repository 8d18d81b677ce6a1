#include "adversary/reconstruct.h"

#include "adversary/attack.h"
#include "adversary/proof/proof.h"
#include "adversary/shrink/shrink.h"
#include "support/allocate.h"

#include <string.h>

static bool same_steps(const Schedule *a, const Schedule *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (!step_equals(a->steps[i], b->steps[i]))
            return false;
    return a->count == b->count;
}

static bool same_stage(const Stage *a, const Stage *b)
{
    return a->how == b->how && a->graph.edge_count == b->graph.edge_count &&
           memcmp(a->graph.edges, b->graph.edges, a->graph.edge_count * sizeof(Edge)) == 0;
}

static Schedule steps_to_corner(const Confusion *confusion, size_t side)
{
    const Graph *graph = &confusion->graph;
    uint32_t *corner = NEW(uint32_t, graph->processes);
    Schedule steps = {0};

    for (size_t i = 0; i < graph->edge_count; i++)
        corner[graph->edges[i].process] = graph->edges[i].ends[side];
    confusion_schedule(confusion, corner, &steps);
    release(corner);
    return steps;
}

/* Two opposite corners take every branch of a history between them. */
static bool same_confusion(const Report *a, const Report *b)
{
    bool same = a->stage_count == b->stage_count;

    for (size_t i = 0; same && i < a->stage_count; i++)
        same = same_stage(&a->stages[i], &b->stages[i]);
    for (size_t side = 0; same && a->stage_count > 0 && side < 2; side++) {
        Schedule one = steps_to_corner(&a->confusion, side);
        Schedule other = steps_to_corner(&b->confusion, side);

        same = same_steps(&one, &other);
        schedule_free(&one);
        schedule_free(&other);
    }
    return same;
}

static bool same_ending(const Report *a, const Report *b)
{
    return a->verdict == b->verdict && same_steps(&a->witness.prefix, &b->witness.prefix) &&
           same_steps(&a->witness.loop, &b->witness.loop) &&
           (!report_has_witness(a) || a->witness.victim == b->witness.victim);
}

/* A report does not say whether it was shrunk, so both are tried. */
static bool ends_alike(Automaton *automaton, const Report *stored, Report *own, Story *story)
{
    Error ignored = {0};

    if (same_ending(stored, own))
        return true;
    story->shrunk = own->verdict == stored->verdict && report_has_witness(own) &&
                    shrink(automaton, own, &ignored) && same_ending(stored, own);
    return story->shrunk;
}

static bool builds_stage(const Chapter *chapter)
{
    return chapter->finished && (chapter->kind == CHAPTER_BASE || chapter->kind == CHAPTER_DELTA);
}

static void drop_chapters_after_last_stage(Story *story)
{
    Story dropped = {.chapters = NEW(Chapter, story->count + 1)};

    while (story->count > 0 && !builds_stage(&story->chapters[story->count - 1]))
        dropped.chapters[dropped.count++] = story->chapters[--story->count];
    story_free(&dropped);
    story->failure = FAILURE_NONE;
    story->searched = false;
}

static void note_other_witness(Story *story)
{
    story->searched = true;
    if (!story->why_searched)
        story->why_searched = duplicate_string(
            "the report's answer does not come from this proof, but from a search.");
}

/* Spent steps only cost the story, but a user who has stopped the run wants no page. */
static bool not_interrupted(const Automaton *automaton, Error *error)
{
    return !automaton->budget->interrupted || !*automaton->budget->interrupted ||
           FAIL(error, ERROR_BUDGET, "interrupted before the story of the proof was made");
}

bool reconstruct_scenes(Automaton *automaton, const Report *report, Story *story, Error *error)
{
    Report own = {.progress = report->progress};

    budget_status(automaton->budget, "running the proof again");
    attack_by_proof(automaton, &own, story);
    if (!report_has_witness(&own) || !ends_alike(automaton, report, &own, story)) {
        drop_chapters_after_last_stage(story);
        note_other_witness(story);
    }
    report_free(&own);
    return not_interrupted(automaton, error);
}

bool reconstruct_story(Automaton *automaton, const Report *report, Story *story, Error *error)
{
    AttackOptions options = {.progress = report->progress, .seed = 1};
    Report own = {0};
    Error ignored = {0};

    /* No proof has a part in a check. */
    if (report->coverage.present)
        return true;
    if (!proof_builds_confusions(automaton) || report->registers < report->processes)
        return reconstruct_scenes(automaton, report, story, error);
    if (report->progress.runners == 0 || report->registers > report->processes)
        return true;
    budget_status(automaton->budget, "running the construction again");
    if (!attack(automaton, &options, &own, story, &ignored) || !same_confusion(report, &own))
        story_free(story);
    else if (!ends_alike(automaton, report, &own, story))
        drop_chapters_after_last_stage(story);
    report_free(&own);
    return not_interrupted(automaton, error);
}
