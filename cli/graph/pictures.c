#include "cli/graph/pictures.h"

#include "adversary/reconstruct.h"
#include "confusion/referee/referee.h"
#include "support/allocate.h"
#include "viz/covering/covering.h"

#include <string.h>

/* The runs come from a detailed story, which takes memory of the order of n^3. */
enum { MOST_UNFOLDED_STEPS = 10000, MOST_PROCESSES_FOR_RUNS = 64 };

const Option option_timeline = {"timeline", 0, NULL, "draw the report's witness instead"};
const Option option_loop = {"loop", 0, NULL, "only the witness's loop"};
const Option option_steps = {"steps", 0, "A..B", "only these steps of the witness, from 1"};
const Option option_runs = {"runs", 0, "CHAPTER",
                            "the walkthrough's two runs, as of base or beta-2"};
const Option option_covering = {"covering", 0, NULL, "who covers what at each stage of the proof"};
const Option option_width = {"width", 0, "PIXELS", "wrap a timeline or a covering to this width"};

bool picture_needs_witness(const PictureRequest *request)
{
    return request->option != &option_runs && request->option != &option_covering;
}

/* --timeline may stand beside the options that choose a kind of timeline. */
bool picture_request(PictureRequest *request, const Arguments *arguments, Error *error)
{
    static const Option *const choices[] = {&option_covering, &option_runs, &option_loop,
                                            &option_steps, &option_timeline};
    int64_t width = 0;

    *request =
        (PictureRequest){.input = arguments->operands[0],
                         .plugin = arguments->operand_count > 1 ? arguments->operands[1] : NULL};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        const char *value = argument(arguments, choices[i]);
        if (value && !request->option) {
            request->option = choices[i];
            request->value = value;
        } else if (value && (choices[i] != &option_timeline || request->option == choices[0])) {
            return FAIL(error, ERROR_INPUT, "--%s and --%s ask for different pictures: give one",
                        request->option->name, choices[i]->name);
        }
    }
    if (!argument_integer(arguments, &option_width, NARROWEST_SHEET, WIDEST_SHEET, &width, error))
        return false;
    request->view.sheet.width = (int)width;
    return width == 0 || request->option ||
           FAIL(error, ERROR_INPUT, "--width is for --timeline, --runs and --covering");
}

/* "5..12", "5..", "..12" or "5". */
static bool choose_steps(PictureRequest *request, size_t count, Error *error)
{
    char *low = duplicate_string(request->value), *dots = strstr(low, "..");
    const char *high = dots ? dots + 2 : low;
    int64_t first = 1, last = (int64_t)count;

    if (dots)
        *dots = '\0';
    bool valid = (*low || *high) && (!*low || parse_integer(low, 1, last, &first)) &&
                 (!*high || parse_integer(high, first, last, &last));
    release(low);
    request->view.first = (size_t)first - 1;
    request->view.end = (size_t)last;
    return valid ||
           FAIL(error, ERROR_INPUT,
                "--steps takes a rising range within the witness's steps, 1..%zu, not '%s'", count,
                request->value);
}

bool picture_check(PictureRequest *request, const Report *report, Error *error)
{
    const Witness *witness = &report->witness;
    size_t count = witness->prefix.count + witness->loop.count;
    TimelineView *view = &request->view;

    if (!picture_needs_witness(request))
        return request->option != &option_runs || report->processes <= MOST_PROCESSES_FOR_RUNS ||
               FAIL(error, ERROR_INPUT, "--runs is for at most %d processes, and %s has %u",
                    MOST_PROCESSES_FOR_RUNS, request->input, report->processes);
    if (!report_has_witness(report))
        return FAIL(error, ERROR_REJECTED,
                    "%s has no witness: its verdict, \"%s\", came without one%s", request->input,
                    verdict_name(report->verdict),
                    report->stage_count ? "\nhint: with no option, graph draws its confusion" : "");
    if (request->option == &option_steps && !choose_steps(request, count, error))
        return false;
    if (request->option == &option_loop) {
        if (witness->loop.count == 0)
            return FAIL(error, ERROR_REJECTED,
                        "the witness of %s has no loop: it ends after %zu steps\n"
                        "hint: --steps draws a part of it",
                        request->input, count);
        view->first = witness->prefix.count;
        view->end = count;
    }
    return view->end - view->first <= MOST_UNFOLDED_STEPS ||
           FAIL(error, ERROR_INPUT,
                "steps %zu to %zu are more than the %d that can be drawn\n"
                "hint: choose fewer with --steps, or let --timeline fold them",
                view->first + 1, view->end, MOST_UNFOLDED_STEPS);
}

static bool draw_covering(const PictureRequest *request, const Report *report, const Story *story,
                          Drawing *drawing, Error *error)
{
    if (covering_exists(story)) {
        *drawing = covering_picture(report, story, &request->view.sheet);
        return true;
    }
    const char *reason = story->scene_count > 0 ? story->scenes[0].narration : story->why_searched;
    return FAIL(error, ERROR_REJECTED, "%s has no covering to draw%s%s%s", request->input,
                reason ? ": " : "", reason ? reason : "",
                report->stage_count ? "\nhint: leave out --covering to draw its confusion" : "");
}

static bool draw_runs(const PictureRequest *request, const Report *report, const Story *story,
                      Drawing *drawing, Error *error)
{
    Text names = {0};
    bool found = false;

    for (size_t place = 0; !found && place < pair_places(story); place++) {
        RunPair pair = {0};
        if (!pair_at(&pair, report, story, place))
            continue;
        found = strcmp(pair.name.data, request->value) == 0;
        if (found)
            *drawing = timeline_of_runs(report, &pair, &request->view.sheet);
        text_printf(&names, "%s%s", names.length ? ", " : "", pair.name.data);
        pair_free(&pair);
    }
    if (!found && names.length == 0)
        error_set(error, ERROR_REJECTED, "%s rests on no proof with two runs that look alike",
                  request->input);
    else if (!found)
        error_set(error, ERROR_INPUT,
                  "--runs takes a chapter that has two runs, not '%s'\nhint: %s", request->value,
                  names.data);
    text_free(&names);
    return found;
}

bool picture_draw(const PictureRequest *request, Report *report, Budget *budget, Drawing *drawing,
                  Error *error)
{
    if (picture_needs_witness(request)) {
        *drawing = timeline_of_witness(report, &request->view);
        return true;
    }
    bool runs = request->option == &option_runs;
    Automaton *automaton = referee_load(report, request->plugin, budget, error);
    Story story = {.detailed = runs};
    if (!automaton)
        return false;
    report_adopt_facts(report, automaton);
    bool drawn = (report->stage_count > 0 && runs ? reconstruct_story : reconstruct_scenes)(
                     automaton, report, &story, error) &&
                 budget_poll(budget, error) &&
                 (runs ? draw_runs : draw_covering)(request, report, &story, drawing, error);
    story_free(&story);
    automaton_free(automaton);
    return drawn;
}
