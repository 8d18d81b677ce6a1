/* The tables of steps and the hash indexes are left out. They only repeat what follows from the
 * rest, and filling them again numbers nothing new. */
#include "adversary/check/checkpoint/checkpoint.h"

#include "adversary/check/passes.h"
#include "adversary/verdict.h"
#include "adversary/warnings.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

#define OPENING "coverup checkpoint "

/* The last word changes with what this file writes, with the structures that it writes as they
 * are, and with the order in which the search finds states. */
#define RELEASE COVERUP_VERSION " layout 1"

enum { LONGEST_OPENING = 80, BYTE_ORDER_MARK = 0x01020304 };

bool checkpoint_is_in(FILE *stream)
{
    char opening[sizeof OPENING - 1];
    size_t length = fread(opening, 1, sizeof opening, stream);

    return memcmp(opening, OPENING, length) == 0;
}

void checkpoint_begin_writing(Archive *archive, FILE *stream, Error *error)
{
    fputs(OPENING RELEASE "\n", stream);
    archive_begin_writing(archive, stream, error);
    archive_bytes(archive, &(uint32_t){BYTE_ORDER_MARK}, sizeof(uint32_t));
}

bool checkpoint_begin_reading(Archive *archive, FILE *stream, Error *error)
{
    char line[LONGEST_OPENING] = "";
    uint32_t mark;

    *archive = (Archive){.failed = true};
    if (!fgets(line, sizeof line, stream) ||
        (feof(stream) && strncmp(line, OPENING RELEASE, strlen(line)) == 0))
        return FAIL(error, ERROR_INPUT, "it is cut short");
    if (strncmp(line, OPENING, strlen(OPENING)) != 0)
        return FAIL(error, ERROR_INPUT, "it is damaged, or is no checkpoint");
    if (strcmp(line, OPENING RELEASE "\n") != 0)
        return FAIL(error, ERROR_INPUT, "it is of another release: %.*s, and this is %s",
                    (int)strcspn(line + strlen(OPENING), "\n"), line + strlen(OPENING), RELEASE);
    if (!archive_begin_reading(archive, stream, error))
        return false;
    ARCHIVE(archive, mark);
    return archive_require(archive, mark == BYTE_ORDER_MARK);
}

/* All that the search depends on besides the source. */
static void describe_question(Text *text, const Automaton *automaton, const CheckOptions *options)
{
    text_printf(text, "n = %" PRIu32 ", m = %" PRIu32, automaton->processes, automaton->registers);
    for (size_t i = 0; i < automaton->param_count; i++)
        text_printf(text, ", %s = %" PRId64, automaton->params[i].name, automaton->params[i].value);
    text_add(text, ", ids");
    for (uint32_t i = 0; i < automaton->processes; i++)
        text_printf(text, " %" PRId64, automaton->ids[i]);
    text_printf(text, ", progress (%" PRIu32 ",%" PRIu32 ")%s", options->progress.finishers,
                options->progress.runners, options->whole_table ? " and all others" : "");
    if (interface_takes_values(&automaton->interface))
        text_printf(text, ", %" PRIu32 " values", automaton->interface.value_count);
    if (options->ops)
        text_printf(text, ", ops %" PRIu32, options->ops);
    if (options->atomic)
        text_add(text, ", atomic");
    if (options->disabled)
        text_printf(text, ", reductions %#x off", options->disabled);
}

/* Writes the text, or reads one and returns it if it differs. The caller releases that. */
static char *archive_expected(Archive *archive, const char *expected)
{
    char *found = duplicate_string(expected);

    archive_string(archive, &found);
    if (archive_require(archive, found != NULL) && found && strcmp(found, expected) != 0)
        return found;
    release(found);
    return NULL;
}

static bool archive_question(Archive *archive, const Passes *passes)
{
    const Automaton *automaton = passes->automaton;
    Text question = {0};

    describe_question(&question, automaton, passes->options);
    char *source =
        archive_expected(archive, automaton->source ? automaton->source : automaton->plugin_digest);
    char *other = archive_expected(archive, question.data);
    if (source)
        error_set(archive->error, ERROR_INPUT, "it is of another source than the present %s",
                  automaton->name);
    else if (other)
        error_set(archive->error, ERROR_INPUT,
                  "it is of another question\n  saved: %s\n  asked: %s", other, question.data);
    archive->failed |= source || other;
    release(source);
    release(other);
    text_free(&question);
    return !archive->failed;
}

/* Writes whether something follows, or reads it. */
static bool archive_presence(Archive *archive, bool present)
{
    ARCHIVE(archive, present);
    return present && !archive->failed;
}

/* What steps have taught the automaton. */
static void archive_automaton(Archive *archive, Automaton *automaton)
{
    size_t count = automaton->warning_count;

    ARCHIVE(archive, automaton->format);
    if (archive_presence(archive, orders_in_doubt(automaton)))
        doubt_orders(automaton);
    archive_count(archive, &count);
    if (archive->reading) {
        warnings_free(automaton->warnings, automaton->warning_count);
        automaton->warnings = NEW(Warning, count);
        automaton->warning_count = count;
    }
    for (size_t i = 0; i < count; i++) {
        ARCHIVE(archive, automaton->warnings[i].line);
        ARCHIVE(archive, automaton->warnings[i].column);
        archive_string(archive, &automaton->warnings[i].message);
        archive_string(archive, &automaton->warnings[i].hint);
    }
}

static void archive_schedule(Archive *archive, Schedule *schedule)
{
    archive_count(archive, &schedule->count);
    RESERVE(schedule->steps, schedule->capacity, schedule->count);
    archive_bytes(archive, schedule->steps, schedule->count * sizeof *schedule->steps);
}

static void archive_witness(Archive *archive, Witness *witness)
{
    archive_schedule(archive, &witness->prefix);
    archive_schedule(archive, &witness->loop);
    ARCHIVE(archive, witness->victim);
}

static void archive_results(Archive *archive, Report *report, PassFindings *findings)
{
    Coverage *coverage = &report->coverage;
    char *growth = duplicate_string(text_string(&findings->growth));

    ARCHIVE(archive, report->oldest_format);
    ARCHIVE(archive, report->verdict);
    archive_witness(archive, &report->witness);
    ARCHIVE(archive, coverage->completed);
    ARCHIVE(archive, coverage->safety);
    for (size_t i = 0; i < coverage->condition_count; i++)
        ARCHIVE(archive, coverage->conditions[i].answer);

    archive_witness(archive, &findings->starvation);
    ARCHIVE(archive, findings->safety_states);
    ARCHIVE(archive, findings->progress_states);
    ARCHIVE(archive, findings->had_trial_run);
    archive_string(archive, &growth);
    if (archive->reading && growth)
        text_add(&findings->growth, growth);
    release(growth);
}

static void archive_items(Archive *archive, Items *items)
{
    size_t count = items->count;

    archive_count(archive, &count);
    archive_begin_values(archive, items->automaton->heap);
    for (size_t item = 1; item < count && !archive->failed; item++) {
        Value value = archive->reading ? VALUE_NONE : items->all[item].value;

        archive_value(archive, &value);
        if (archive->reading)
            archive_require(archive, item_of(items, value, archive->error) == item);
    }
}

static void archive_parts(Archive *archive, Parts *parts)
{
    size_t count = parts->infos.count, bytes = parts->row_bytes;

    archive_items(archive, &parts->items);
    archive_count(archive, &count);
    archive_count(archive, &bytes);
    uint8_t *rows = archive->reading ? allocate_raw(bytes) : parts->rows;
    archive_bytes(archive, rows, bytes);
    if (!archive->reading)
        return;
    archive->failed = archive->failed || !parts_restore(parts, rows, count, archive->error);
    release(rows);
}

static void archive_store(Archive *archive, Store *store, Budget *budget)
{
    Pairs *pairs = &store->states;

    archive_blocks(archive, &store->halves[0].rows, budget);
    archive_blocks(archive, &store->halves[1].rows, budget);
    archive_blocks(archive, &pairs->words, budget);
    ARCHIVE(archive, pairs->count);
    ARCHIVE(archive, pairs->bounds);

    size_t pages = ((size_t)pairs->count + PAGE_PAIRS - 1) / PAGE_PAIRS;
    RESERVE(pairs->pages, pairs->page_capacity, pages);
    for (size_t i = 0; i < pages; i++) {
        ARCHIVE(archive, pairs->pages[i].first_word);
        ARCHIVE(archive, pairs->pages[i].bits);
        ARCHIVE(archive, pairs->pages[i].low_bits);
    }
    if (archive->reading)
        archive->failed = archive->failed || !store_make_indexes(store, budget, archive->error);
}

static void archive_space(Archive *archive, Pass *pass, Space *space)
{
    Budget *budget = pass->model.automaton->budget;

    if (!archive_presence(archive, store_count(&space->store) > 0))
        return;
    if (archive->reading)
        space_init(space, &pass->model, space == &pass->safety, pass->plan.options.threads,
                   pass->error);
    archive_store(archive, &space->store, budget);
    ARCHIVE(archive, space->first_renaming);
    ARCHIVE(archive, space->expanded);
    archive_blocks(archive, &space->milestones, budget);
    archive_blocks(archive, &space->back_moves, budget);
    archive_require(archive, space->expanded <= store_count(&space->store));
}

static void archive_nodes(Archive *archive, const LoopSearch *search, NodeSet *set)
{
    if (archive->reading)
        archive->failed =
            archive->failed || !node_set_init(set, search->space, search->assignments.count);
    archive_bytes(archive, set->words, set->word_count * sizeof *set->words);
}

static void archive_components(Archive *archive, LoopSearch *search, const Budget *budget)
{
    if (archive->reading && !loop_search_number_nodes(search)) {
        archive->failed = true;
        return;
    }
    archive_bytes(archive, search->ranks, search->kept_count * sizeof *search->ranks);
    ARCHIVE(archive, search->next_order);
    ARCHIVE(archive, search->next_component);
    ARCHIVE(archive, search->start);
    archive_blocks(archive, &search->frames, budget);
    archive_blocks(archive, &search->edges, budget);
    archive_blocks(archive, &search->waiting, budget);
}

static void archive_loops(Archive *archive, Pass *pass)
{
    LoopSearch *search = &pass->loops;
    Sweep *sweep = &search->sweep;
    Progress progress = search->progress;

    if (!archive_presence(archive, search->space != NULL))
        return;
    ARCHIVE(archive, progress);
    if (!archive_require(archive, pass->progress.model != NULL))
        return;
    if (archive->reading)
        loop_search_begin(search, &pass->progress, progress);
    ARCHIVE(archive, search->assignments_done);
    for (uint32_t i = 0; archive->reading && i < search->assignments_done; i++)
        if (!archive_require(archive,
                             assignments_next(&search->assignments, &pass->model.parts.renamings)))
            return;

    if (!archive_presence(archive, sweep->round > 0))
        return;
    ARCHIVE(archive, sweep->round);
    ARCHIVE(archive, sweep->position);
    ARCHIVE(archive, sweep->targets);
    ARCHIVE(archive, search->trimmed);
    archive_nodes(archive, search, &sweep->kept);
    if (!search->trimmed)
        archive_nodes(archive, search, &sweep->next);
    if (archive_presence(archive, search->ranks != NULL))
        archive_components(archive, search, pass->model.automaton->budget);
}

static void archive_pass(Archive *archive, Pass *pass)
{
    ARCHIVE(archive, pass->model.completed);
    ARCHIVE(archive, pass->phase);
    ARCHIVE(archive, pass->quota);
    ARCHIVE(archive, pass->tried);
    archive_bytes(archive, pass->clear,
                  pass->report->coverage.condition_count * sizeof *pass->clear);
    archive_parts(archive, &pass->model.parts);
    archive_space(archive, pass, &pass->safety);
    archive_space(archive, pass, &pass->progress);
    archive_loops(archive, pass);
}

bool checkpoint_archive(Archive *archive, Passes *passes)
{
    if (!archive_question(archive, passes))
        return false;
    archive_automaton(archive, passes->automaton);
    ARCHIVE(archive, passes->kind);
    ARCHIVE(archive, passes->starved_earlier);
    archive_results(archive, passes->report, &passes->findings);
    archive_results(archive, &passes->shorter, &passes->shorter_findings);
    if (archive_presence(archive, passes->pass != NULL)) {
        if (archive->reading && !passes_open(passes))
            return false;
        assert(passes->pass);
        archive_pass(archive, passes->pass);
    }
    if (!archive->reading)
        return true;

    /* The referee puts back what it had added to a report with a fault. */
    return archive_require(archive, archive->length == 0) &&
           (passes->report->coverage.safety != ANSWER_VIOLATED ||
            verdict_confirm(passes->automaton, passes->report, archive->error));
}
