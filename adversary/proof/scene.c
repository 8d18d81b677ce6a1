#include "adversary/proof/scene.h"

#include "support/allocate.h"

#include <assert.h>
#include <stdarg.h>

enum { LONGEST_VALUE = 60 }; /* in bytes; a scene has one line for it */

static char *formatted(const char *format, va_list arguments) PRINTF_FORMAT(1, 0);

static char *formatted(const char *format, va_list arguments)
{
    Text text = {0};

    text_vprintf(&text, format, arguments);
    return text_take(&text);
}

void scenes_begin(Adversary *adversary, const char *authors, const char *claim, ...)
{
    va_list arguments;

    assert(!adversary->story->authors);
    adversary->story->authors = authors;
    va_start(arguments, claim);
    adversary->story->claim = formatted(claim, arguments);
    va_end(arguments);
}

Scene *scene_add(Adversary *adversary, SceneKind kind, uint32_t process, const char *narration, ...)
{
    Story *story = adversary->story;
    va_list arguments;

    assert(story->authors && !scenes_have_ended(adversary));
    RESERVE(story->scenes, story->scene_capacity, story->scene_count + 1);
    Scene *scene = &story->scenes[story->scene_count++];
    va_start(arguments, narration);
    *scene =
        (Scene){.kind = kind, .process = process, .narration = formatted(narration, arguments)};
    va_end(arguments);
    return scene;
}

static void note_contents(Scene *scene, const Configuration *configuration)
{
    Text content = {0};

    scene->registers = configuration->automaton->registers;
    scene->contents = NEW(char *, scene->registers);
    for (uint32_t i = 0; i < scene->registers; i++) {
        text_clear(&content);
        automaton_print_content(configuration->automaton, &content, configuration->memory[i],
                                LONGEST_VALUE);
        scene->contents[i] = duplicate_string(text_string(&content));
    }
    text_free(&content);
}

static void note_erased(Scene *scene, Schedule steps)
{
    scene->erased = NEW(bool, scene->registers);
    for (size_t i = 0; i < steps.count; i++)
        if (steps.steps[i].kind == STEP_UPDATE)
            scene->erased[steps.steps[i].operand] = steps.steps[i].process == scene->process;
}

static void note_runs(const Adversary *adversary, Scene *scene, size_t since)
{
    size_t count = adversary->run.steps.count;

    scene->run = whole_schedule(adversary, count);
    scene->hidden = NEW(bool, scene->run.count);
    for (size_t i = scene->run.count - (count - since); i < scene->run.count; i++)
        scene->hidden[i] = scene->run.steps[i].process == scene->process;
    for (uint32_t process = 0; process < adversary->automaton->processes; process++)
        if (scene->covers[process] != NO_REGISTER)
            schedule_add(&scene->block_write, configuration_next_step(adversary->run.now, process));
}

void scene_show_covers(const Adversary *adversary, Scene *scene, const uint32_t *covers,
                       size_t since)
{
    uint32_t processes = adversary->automaton->processes;

    assert(scene->kind == SCENE_COVER || scene->kind == SCENE_ERASE);
    scene->covers = duplicate(covers, processes, sizeof *covers);
    if (scene->kind == SCENE_COVER && !adversary->story->detailed)
        return;
    for (uint32_t process = 0; process < processes; process++)
        assert(covers[process] == NO_REGISTER || covers[process] == covered_by(adversary, process));
    note_contents(scene, adversary->run.now);
    if (scene->kind == SCENE_ERASE)
        note_erased(scene, run_since(&adversary->run, since));
    if (adversary->story->detailed)
        note_runs(adversary, scene, since);
}

uint32_t *no_covers(const Adversary *adversary)
{
    uint32_t *covered = NEW(uint32_t, adversary->automaton->processes);

    for (uint32_t process = 0; process < adversary->automaton->processes; process++)
        covered[process] = NO_REGISTER;
    return covered;
}

bool scenes_have_ended(const Adversary *adversary)
{
    const Story *story = adversary->story;

    return story->scene_count > 0 && story->scenes[story->scene_count - 1].kind == SCENE_END;
}

Outcome scene_withstood(Adversary *adversary, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *words = formatted(format, arguments);
    va_end(arguments);
    scene_add(adversary, SCENE_END, NOBODY, "%s.", words);
    error_set(adversary->error, ERROR_BUDGET, "the proof of %s finds no fault: %s",
              adversary->story->authors, words);
    release(words);
    return DOES_NOT_APPLY;
}

const char *register_name(Adversary *adversary, uint32_t index)
{
    text_clear(&adversary->name);
    register_add_name(&adversary->name, adversary->automaton->register_names, index);
    return text_string(&adversary->name);
}

const char *value_name(Adversary *adversary, Value value)
{
    text_clear(&adversary->name);
    value_print(&adversary->name, value, LONGEST_VALUE);
    return text_string(&adversary->name);
}
