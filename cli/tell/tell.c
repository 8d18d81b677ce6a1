#include "cli/tell/tell.h"

#include "cli/tell/coverage.h"
#include "cli/tell/table.h"
#include "cli/terminal.h"
#include "confusion/report/headline.h"
#include "confusion/report/sentence.h"

#include <inttypes.h>

/* With more rounds than this, only the first and the last ones are told. */
enum { MOST_ROUNDS_TOLD = 8, ROUNDS_AT_EACH_END = 2, MOST_IDS_TOLD = 16 };
enum { MOST_SCENES_TOLD = 10, SCENES_AT_EACH_END = 3 };

void tell_candidate(const Report *report)
{
    Text problem = {0};

    say(STYLE_BOLD, "%s", report->name);
    say(STYLE_PLAIN, ": %u processes, %u register%s", report->processes, report->registers,
        report->registers == 1 ? "" : "s");
    for (size_t i = 0; i < report->param_count; i++)
        say(STYLE_PLAIN, ", %s = %" PRId64, report->params[i].name, report->params[i].value);
    interface_describe(&problem, &report->interface);
    say(STYLE_PLAIN, "; %s", problem.data);
    text_free(&problem);
    if (report->numbered_ids) {
        say(STYLE_PLAIN, "; numbered ids: p1 to p%u have the ids 0 to %u", report->processes,
            report->processes - 1);
    } else if (report->uses_id_values) {
        say(STYLE_PLAIN, "; it uses the values of ids, which are");
        for (uint32_t i = 0; i < report->processes && i < MOST_IDS_TOLD; i++)
            say(STYLE_PLAIN, "%s %" PRId64, i ? "," : "", report->ids[i]);
        say(STYLE_PLAIN, "%s", report->processes > MOST_IDS_TOLD ? ", ..." : "");
    }
    say(STYLE_PLAIN, "\n");
}

static void tell_heading(const char *heading)
{
    say(STYLE_BOLD, "%-16s", heading);
}

static void tell_register(const char *before, const Report *report, uint32_t index)
{
    Text name = {0};

    register_add_name(&name, report->register_names, index);
    say(STYLE_PLAIN, "%s%s", before, text_string(&name));
    text_free(&name);
}

static void tell_confused(const Report *report, size_t stage)
{
    uint32_t registers = graph_set_size(&report->stages[stage].graph);

    say(STYLE_PLAIN, "%u confused on %u registers.\n", report->processes + 1 - registers,
        registers);
}

static void tell_round(const Chapter *chapter, const Report *report)
{
    const Roles *roles = &chapter->roles;

    tell_heading("Lemma 10");
    say(STYLE_PLAIN, "p%u hides p%u, then p%u", roles->hider + 1, roles->hidden + 1,
        roles->mover + 1);
    tell_register(" may cover ", report, roles->leaf);
    tell_register(" or ", report, roles->other_end);
    say(STYLE_PLAIN, " (case %s): ", stage_case_name(chapter->how));
    tell_confused(report, chapter->round);
}

static void tell_failure(const Story *story, const Report *report)
{
    const char *write = report->interface.operations[0].name;
    uint32_t culprit = story->culprit + 1;

    switch (story->failure) {
    case FAILURE_SOLO_LOST:
        say(STYLE_PLAIN, "p%u must write to an uncovered register, but ends a %s without.\n",
            culprit, write);
        break;
    case FAILURE_SOLO_STARVES:
        say(STYLE_PLAIN, "p%u, alone, must get to an uncovered register, but goes in circles.\n",
            culprit);
        break;
    case FAILURE_HIDDEN_LOST:
        say(STYLE_PLAIN, "p%u must show itself, but ends a %s that nobody has seen.\n", culprit,
            write);
        break;
    case FAILURE_HIDDEN_STARVES:
        say(STYLE_PLAIN, "p%u must show itself, but stays hidden for ever.\n", culprit);
        break;
    case FAILURE_COLLECT_STARVES:
        say(STYLE_PLAIN, "a %s is erased, and p%u, sent to look for it, never finishes.\n", write,
            culprit);
        break;
    case FAILURE_NONE:
        say(STYLE_PLAIN, report->verdict == VERDICT_DILEMMA
                             ? "it stayed hidden for as long as we followed it.\n"
                             : "not finished.\n");
        break;
    }
}

static void tell_last_chapter(const Chapter *chapter, const Story *story, const Report *report)
{
    static const char *const headings[] = {
        [CHAPTER_COVER] = "Burns and Lynch", [CHAPTER_BASE] = "Lemma 9",
        [CHAPTER_ALPHA] = "Lemma 10, alpha", [CHAPTER_BETA] = "Lemma 10, beta",
        [CHAPTER_GAMMA] = "Lemma 10, gamma", [CHAPTER_DELTA] = "Lemma 10, delta",
        [CHAPTER_END] = "Theorem 3"};

    tell_heading(headings[chapter->kind]);
    if (chapter->kind == CHAPTER_END)
        say(STYLE_PLAIN, "p%u can erase any write of p%u: ", chapter->roles.hider + 1,
            chapter->roles.hidden + 1);
    tell_failure(story, report);
}

static bool is_folded(uint32_t round, uint32_t rounds)
{
    return rounds > MOST_ROUNDS_TOLD && round > ROUNDS_AT_EACH_END &&
           round + ROUNDS_AT_EACH_END <= rounds;
}

static void tell_scenes(const Story *story)
{
    size_t count = story->scene_count, at_end = story->scenes_left_out ? 1 : SCENES_AT_EACH_END;
    size_t head = count > MOST_SCENES_TOLD ? SCENES_AT_EACH_END : count - (count > 0);

    say(STYLE_BOLD, "%s", story->authors);
    say(STYLE_PLAIN, "%s%s\n", story->claim ? ": " : "", story->claim ? story->claim : "");
    for (size_t i = 0; i < count; i++) {
        size_t folded = i == head && count > MOST_SCENES_TOLD ? count - at_end - head : 0;

        if (i == head && folded + story->scenes_left_out > 0)
            say(STYLE_DIM, "%6s  %" PRIu64 " more stages\n", "...",
                folded + story->scenes_left_out);
        i += folded;
        say(STYLE_DIM, "%5" PRIu64 ".  ", i + 1 + (i < head ? 0 : story->scenes_left_out));
        say(STYLE_PLAIN, "%s\n", story->scenes[i].narration);
    }
}

static void tell_chapters(const Story *story, const Report *report)
{
    uint32_t rounds = report->stage_count ? (uint32_t)report->stage_count - 1 : 0;

    for (size_t i = 0; i < story->count; i++) {
        const Chapter *chapter = &story->chapters[i];
        const Roles *roles = &chapter->roles;

        if (!chapter->finished) {
            tell_last_chapter(chapter, story, report);
        } else if (chapter->kind == CHAPTER_COVER) {
            tell_heading("Burns and Lynch");
            say(STYLE_PLAIN,
                "one process after another runs alone, until all %u register%s covered.\n",
                report->registers, report->registers == 1 ? " is" : "s are");
        } else if (chapter->kind == CHAPTER_BASE) {
            tell_heading("Lemma 9");
            say(STYLE_PLAIN, "p%u", roles->hider + 1);
            tell_register(" overwrites ", report, roles->leaf);
            say(STYLE_PLAIN, ", so p%u", roles->hidden + 1);
            tell_register(" may cover ", report, roles->leaf);
            tell_register(" or ", report, roles->moved_leaf);
            say(STYLE_PLAIN, ": ");
            tell_confused(report, 0);
        } else if (chapter->kind == CHAPTER_DELTA && !is_folded(chapter->round, rounds)) {
            tell_round(chapter, report);
        } else if (chapter->kind == CHAPTER_DELTA && chapter->round == ROUNDS_AT_EACH_END + 1) {
            say(STYLE_DIM, "%-16s%u more rounds, each adding a register\n", "...",
                rounds - 2 * ROUNDS_AT_EACH_END);
        }
    }
}

/* A memory on fewer than n registers has chapters and scenes, which tell the same run. */
void tell_story(const Story *story, const Report *report)
{
    if (story->count > 0)
        tell_chapters(story, report);
    else if (story->authors)
        tell_scenes(story);
    if (story->searched && story->why_searched) {
        tell_heading("The hunt");
        say(STYLE_PLAIN, "%s\n", story->why_searched);
    }
    if (story->shrunk) {
        tell_heading("Shrinking");
        say(STYLE_PLAIN, "%zu steps are left.\n",
            report->witness.prefix.count + report->witness.loop.count);
    }
}

void tell_claim(const Report *report)
{
    Text words = {0};

    report_headline(&words, report);
    say(report->verdict == VERDICT_INCONCLUSIVE ? STYLE_PLAIN : STYLE_BOLD, "%s\n",
        text_string(&words));
    text_clear(&words);
    report_details(&words, report);
    if (words.length > 0)
        say(STYLE_PLAIN, "%s\n", words.data);
    text_free(&words);
}

void tell_sentence(const Report *report)
{
    say(report->verdict == VERDICT_INCONCLUSIVE ? STYLE_YELLOW
        : report->verdict == VERDICT_HOLDS      ? STYLE_GREEN
                                                : STYLE_RED,
        "\n%s: ", verdict_name(report->verdict));
    tell_claim(report);
}

static void tell_cycle(const Report *report)
{
    Text line = {0};

    say(STYLE_BOLD, "\nThese operations cannot be ordered:\n");
    for (size_t i = 0; i < report->cycle_length; i++) {
        text_clear(&line);
        sentence_precedence(&line, report, i);
        say(STYLE_PLAIN, "%4zu. %s\n", i + 1, text_string(&line));
    }
    text_free(&line);
}

void tell_verdict(const Report *report)
{
    tell_sentence(report);
    if (!report_has_witness(report))
        return;
    say(STYLE_PLAIN, "\n");
    table_print(report);
    if (report->cycle_length > 0)
        tell_cycle(report);
}

void tell_outcome(const Story *story, const Report *report)
{
    tell_candidate(report);
    tell_story(story, report);
    tell_coverage(report);
    tell_verdict(report);
}
