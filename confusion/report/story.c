#include "confusion/report/story.h"

#include "support/allocate.h"

void scene_free(Scene *scene)
{
    release(scene->narration);
    release(scene->covers);
    schedule_free(&scene->move);
    release(scene->decisions[0]);
    release(scene->decisions[1]);
    schedule_free(&scene->run);
    release(scene->hidden);
    schedule_free(&scene->twin);
    schedule_free(&scene->block_write);
    for (uint32_t i = 0; scene->contents && i < scene->registers; i++)
        release(scene->contents[i]);
    release(scene->contents);
    release(scene->erased);
    *scene = (Scene){0};
}

void story_free(Story *story)
{
    for (size_t i = 0; i < story->count; i++) {
        Chapter *chapter = &story->chapters[i];

        schedule_free(&chapter->start);
        for (int side = 0; side < 2; side++) {
            schedule_free(&chapter->runs[side]);
            confusion_free(&chapter->trees[side]);
        }
    }
    release(story->chapters);
    for (size_t i = 0; i < story->scene_count; i++)
        scene_free(&story->scenes[i]);
    release(story->scenes);
    release(story->claim);
    release(story->why_searched);
    *story = (Story){0};
}
