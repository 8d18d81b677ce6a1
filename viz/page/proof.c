#include "viz/page/proof.h"

#include "viz/page/runs.h"
#include "viz/pair.h"

/* A chain of bivalent configurations has no end, and its first moves show how it goes on. */
enum { MOST_DETAILED_MOVES = 8 };

static const char *const SCENE_NAMES[] = {[SCENE_COVER] = "cover",
                                          [SCENE_ERASE] = "erase",
                                          [SCENE_BIVALENT] = "bivalent",
                                          [SCENE_END] = "end"};

/* One run: what this scene's adds to the steps that it shares with the scene before. */
static RunPair lone_run(const Scene *scene, const Scene *before)
{
    RunPair pair = {0};
    for (size_t i = 0; i < scene->run.count; i++) {
        bool shared = before && pair.start.count == i && i < before->run.count &&
                      step_equals(scene->run.steps[i], before->run.steps[i]);
        schedule_add(shared ? &pair.start : &pair.runs[0], scene->run.steps[i]);
    }
    return pair;
}

static void add_runs(Recorder *recorder, const Report *report, const Story *story, size_t index,
                     json_t *data)
{
    const Scene *scene = &story->scenes[index];
    RunPair pair = {0};
    bool paired = pair_at(&pair, report, story, story->count + index);
    if (!paired)
        pair = lone_run(scene, index > 0 ? scene - 1 : NULL);

    json_t *runs = json_build("[]");
    Configuration *start = recorder_reach(recorder, &pair.start);
    for (size_t i = 0; i < 1U + paired; i++)
        json_put(runs, NULL, record_run(recorder, start, &pair.runs[i]));
    if (start)
        configuration_free(start);
    json_put(data, "start", json_integer((json_int_t)pair.start.count));
    json_put(data, "runs", runs);
    pair_free(&pair);
}

/* Only what differs from the scene before, since a proof may have a thousand scenes. */
static json_t *record_covers(const Report *report, const Scene *scene, const Scene *before)
{
    json_t *changes = json_build("[]");
    for (uint32_t p = 0; scene->covers && p < report->processes; p++) {
        if (scene->covers[p] != (before && before->covers ? before->covers[p] : NO_REGISTER))
            json_put(changes, NULL, json_build("[io]", (int)p, data_index(scene->covers[p])));
    }
    return changes;
}

json_t *record_proof(Recorder *recorder, const Report *report, const Story *story, bool detailed)
{
    if (story->scene_count == 0 || story->count > 0)
        return json_null();
    json_t *scenes = json_build("[]");
    for (size_t i = 0; i < story->scene_count; i++) {
        const Scene *scene = &story->scenes[i];
        bool bivalent = scene->kind == SCENE_BIVALENT;
        json_t *data =
            json_build("{ss so so so}", "kind", SCENE_NAMES[scene->kind], "narration",
                       json_of_text(scene->narration), "process", data_index(scene->process),
                       "changes", record_covers(report, scene, i > 0 ? scene - 1 : NULL));
        if (bivalent)
            json_put(data, "decisions",
                     json_build("[oo]", json_of_text(scene->decisions[0]),
                                json_of_text(scene->decisions[1])));
        if (detailed && scene->kind != SCENE_END && (!bivalent || i <= MOST_DETAILED_MOVES))
            add_runs(recorder, report, story, i, data);
        json_put(scenes, NULL, data);
    }
    return json_build("{so so so}", "authors", json_of_text(story->authors), "claim",
                      json_of_text(story->claim), "scenes", scenes);
}
