/* Fills the slots of page.html with the style, the recorded data and the scripts. */
#include "viz/page/page.h"

#include "support/embedded.h"
#include "support/file.h"
#include "viz/page/data.h"

#include <string.h>

/* What the replay may spend. The search may have used up the budget's own counts. */
enum { REPLAY_STEPS = 10000000, REPLAY_INSTRUCTIONS = 1000000000 };

static const char SIGNATURE[] = "<meta name=\"generator\" content=\"coverup\">";

enum { SIGNATURE_WITHIN_BYTES = 256 };

bool page_is_in_file(const char *path)
{
    char beginning[SIGNATURE_WITHIN_BYTES + 1];
    FILE *file = fopen(path, "rb");

    if (!file)
        return false;
    beginning[fread(beginning, 1, SIGNATURE_WITHIN_BYTES, file)] = '\0';
    fclose(file);
    return strstr(beginning, SIGNATURE) != NULL;
}

static json_t *record_with_values(Automaton *automaton, const Report *report, const Story *story,
                                  Error *error)
{
    Budget *budget = automaton->budget, before = *budget;
    budget->steps = budget->work = budget->next_poll = 0;
    budget->max_steps = REPLAY_STEPS;
    budget->max_work = REPLAY_INSTRUCTIONS;
    budget_status(budget, "recording the walkthrough");

    Recorder recorder = recorder_new(automaton, error);
    json_t *data = record_everything(&recorder, report, story);
    if (recorder.failed) {
        json_decref(data);
        data = NULL;
        /* The budget's own message would recommend an option that has no bearing here. */
        if (budget->steps >= REPLAY_STEPS || budget->work >= REPLAY_INSTRUCTIONS)
            error_set(error, error->kind, "the runs are too long to replay for a page");
    }
    recorder_free(&recorder);
    *budget = before;
    return data;
}

static json_t *record(Automaton *automaton, const Report *report, const Story *story, Error *error)
{
    Error obstacle = {0};
    if (report->processes > PAGE_MAX_DETAILED_PROCESSES) {
        error_set(&obstacle, ERROR_BUDGET, "there are more than %d processes",
                  PAGE_MAX_DETAILED_PROCESSES);
    } else if (report->registers > PAGE_MAX_DETAILED_REGISTERS) {
        error_set(&obstacle, ERROR_BUDGET, "there are more than %d registers",
                  PAGE_MAX_DETAILED_REGISTERS);
    } else {
        json_t *data = record_with_values(automaton, report, story, &obstacle);
        if (data)
            return data;
    }
    if (obstacle.kind != ERROR_BUDGET) {
        error_set(error, obstacle.kind == ERROR_CANDIDATE ? ERROR_CANDIDATE : ERROR_INTERNAL,
                  "while replaying for the walkthrough: %s", obstacle.message);
        return NULL;
    }
    Recorder recorder = recorder_new(NULL, error);
    recorder.interface = &report->interface;
    json_t *data = record_everything(&recorder, report, story);
    json_put(data, "whyNoValues", json_of_text(obstacle.message));
    recorder_free(&recorder);
    return data;
}

/* Without a '<', nothing in a candidate's text can end the element that holds the data. */
static void add_data(Text *html, const json_t *data)
{
    Text json = {0};
    data_dump(&json, data);
    for (const char *rest = json.data; *rest;) {
        size_t plain = strcspn(rest, "<");
        text_append(html, rest, plain);
        rest += plain;
        if (*rest) {
            text_add(html, "\\u003c");
            rest++;
        }
    }
    text_free(&json);
}

/* The modules become one, so their imports of one another go. */
static void add_module(Text *html, const char *script)
{
    static const char import[] = "\nimport ";
    for (const char *found; (found = strstr(script, import));) {
        text_append(html, script, (size_t)(found - script));
        script = found + 1 + strcspn(found, ";");
    }
    text_add(html, script);
}

static void add_files(Text *html, const char *suffix, void (*add)(Text *, const char *))
{
    for (const Embedded *file = page_files; file->name; file++)
        if (path_has_suffix(file->name, suffix))
            add(html, file->data);
}

/* Copies the template up to the slot, and returns what follows the slot. */
static const char *copy_up_to(Text *html, const char *template, const char *slot)
{
    const char *found = strstr(template, slot);
    size_t length = found ? (size_t)(found - template) : strlen(template);
    text_append(html, template, length);
    return template + length + (found ? strlen(slot) : 0);
}

bool page_write(Automaton *automaton, const Report *report, const Story *story, Text *html,
                Error *error)
{
    json_t *data = record(automaton, report, story, error);
    if (!data)
        return false;
    Text template = {0};
    add_files(&template, ".html", text_add);

    const char *rest = copy_up_to(html, text_string(&template), "@NAME@");
    text_add_xml(html, report->name);
    rest = copy_up_to(html, rest, "@STYLE@");
    add_files(html, ".css", text_add);
    rest = copy_up_to(html, rest, "@DATA@");
    add_data(html, data);
    rest = copy_up_to(html, rest, "@SCRIPT@");
    add_files(html, ".js", add_module);
    text_add(html, rest);

    text_free(&template);
    json_decref(data);
    return true;
}
