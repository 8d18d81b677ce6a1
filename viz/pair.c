#include "viz/pair.h"

#include "support/allocate.h"

#include <assert.h>

const char *chapter_kind_name(ChapterKind kind)
{
    static const char *const names[] = {
        [CHAPTER_COVER] = "cover", [CHAPTER_BASE] = "base",   [CHAPTER_ALPHA] = "alpha",
        [CHAPTER_BETA] = "beta",   [CHAPTER_GAMMA] = "gamma", [CHAPTER_DELTA] = "delta",
        [CHAPTER_END] = "end",
    };
    return names[kind];
}

/* The story takes delta from a corner of the old tree. If the moved tree is the one that grows, the
 * same steps are taken from that tree's corner, so that the configurations fit its picture. */
Schedule chapter_start(const Chapter *chapter)
{
    if (chapter->kind != CHAPTER_DELTA || !chapter->finished ||
        (chapter->how != CASE_2_CRITICAL_A && chapter->how != CASE_2_QUIET_A))
        return schedule_copy(&chapter->start);
    const Chapter *gamma = chapter - 1;
    assert(gamma->kind == CHAPTER_GAMMA && gamma->tree_count == 2);
    const Confusion *moved = &gamma->trees[1];
    uint32_t *corner = NEW(uint32_t, moved->graph.processes);
    Schedule steps = {0};

    graph_corner_uncovering(&moved->graph, chapter->roles.uncovered, corner);
    confusion_schedule(moved, corner, &steps);
    release(corner);
    return steps;
}

static void pair_of_fork(RunPair *pair, const Report *report, const Chapter *chapter)
{
    text_add(&pair->name, chapter_kind_name(chapter->kind));
    if (chapter->round > 0)
        text_printf(&pair->name, "-%u", chapter->round);
    pair->start = chapter_start(chapter);
    for (size_t i = 0; i < 2; i++) {
        pair->runs[i] = schedule_copy(&chapter->runs[i]);
        text_printf(&pair->headings[i], "Run %c: p%u ends up covering ", "AB"[i],
                    chapter -> forked + 1);
        register_add_name(&pair->headings[i], report->register_names, chapter->ends[i]);
    }
    text_printf(&pair->likeness,
                "Only p%u can tell these runs apart: they end with the same memory, and with every "
                "other process in the same state.",
                chapter->forked + 1);
}

/* Moves the steps that both runs begin with to the start. */
static void share_start(RunPair *pair, const Schedule *a, const Schedule *b)
{
    size_t common = 0;
    while (common < a->count && common < b->count &&
           step_equals(a->steps[common], b->steps[common]))
        common++;
    schedule_append(&pair->start, a->steps, common);
    if (a->count > common)
        schedule_append(&pair->runs[0], a->steps + common, a->count - common);
    if (b->count > common)
        schedule_append(&pair->runs[1], b->steps + common, b->count - common);
}

static void pair_of_twins(RunPair *pair, const Scene *scene, size_t number)
{
    text_printf(&pair->name, "cover-%zu", number);
    share_start(pair, &scene->twin, &scene->run);
    text_add(&pair->headings[0], "Run A: every process ends up idle");
    text_printf(&pair->headings[1], "Run B: %zu register%s up covered", number,
                number == 1 ? " ends" : "s end");
    text_add(&pair->likeness, "These runs end with the same memory, so a process that has yet to "
                              "take a step cannot tell them apart.");
}

static void pair_of_erasure(RunPair *pair, const Scene *scene)
{
    Schedule without = {0}, with = schedule_copy(&scene->run);
    for (size_t i = 0; i < with.count; i++) {
        if (!scene->hidden[i])
            schedule_add(&without, with.steps[i]);
    }
    text_add(&pair->name, "erase");
    share_start(pair, &without, &with);
    for (size_t i = 0; i < 2; i++)
        schedule_append(&pair->runs[i], scene->block_write.steps, scene->block_write.count);
    text_printf(&pair->headings[0], "Run A: without p%u", scene->process + 1);
    text_printf(&pair->headings[1], "Run B: p%u runs first", scene->process + 1);
    text_printf(&pair->likeness, "At their end, no process but p%u can tell these runs apart.",
                scene->process + 1);
    schedule_free(&without);
    schedule_free(&with);
}

size_t pair_places(const Story *story)
{
    return story->count + story->scene_count;
}

bool pair_at(RunPair *pair, const Report *report, const Story *story, size_t place)
{
    assert(story->detailed && place < pair_places(story));
    if (place < story->count) {
        if (story->chapters[place].run_count == 2)
            pair_of_fork(pair, report, &story->chapters[place]);
        return pair->name.length > 0;
    }
    const Scene *scene = &story->scenes[place - story->count];
    if (scene->kind == SCENE_COVER && scene->has_twin)
        pair_of_twins(pair, scene, place - story->count + 1);
    else if (scene->kind == SCENE_ERASE && scene->hidden)
        pair_of_erasure(pair, scene);
    return pair->name.length > 0;
}

void pair_free(RunPair *pair)
{
    text_free(&pair->name);
    text_free(&pair->likeness);
    schedule_free(&pair->start);
    for (size_t i = 0; i < 2; i++) {
        schedule_free(&pair->runs[i]);
        text_free(&pair->headings[i]);
    }
    *pair = (RunPair){0};
}
