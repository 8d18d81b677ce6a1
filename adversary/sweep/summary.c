#include "adversary/sweep/summary.h"

#include "adversary/sweep/store.h"
#include "support/allocate.h"
#include "support/csv.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

static const char *const standing_keys[] = {"proved", "not_refuted", "refuted"};

const char *summary_status(const Cell *cell)
{
    return cell->mistake ? "error" : cell->finished ? "finished" : "unfinished";
}

/* The strongest that are proved or not refuted, or the weakest refuted. Release `items`. */
static Facts facts_of(const Cell *cell, Standing standing)
{
    Facts facts = standing == PROVED ? cell->findings.proved : cell->findings.refuted;

    if (!cell_has_findings(cell))
        return (Facts){0};
    if (standing == NOT_REFUTED)
        return findings_undecided(&cell->findings, cell->processes);
    facts.items = facts.count ? duplicate(facts.items, facts.count, sizeof *facts.items) : NULL;
    return facts;
}

/* The top of both ladders has one name in every row. */
static void add_condition(Text *text, const Sweep *sweep, const Cell *cell, Fact fact)
{
    const Problem *problem = problem_of(&sweep->interface);
    Interface sized = sweep->interface;

    sized.processes = cell->processes;
    if (fact.progress.runners == 0)
        text_add(text, fact.verdict == VERDICT_NOT_ATOMIC && problem->may_be_atomic ? "atomicity"
                                                                                    : "safety");
    else if (fact.progress.finishers == cell->processes && !problem->fair)
        text_add(text, "wait-free");
    else
        progress_name(text, fact.progress, &sized);
}

/* Within a bound on operations no loop completes one, so a check shows only that runs end. */
static void add_bounded_proof(Text *text, const Cell *cell, Facts proved)
{
    uint32_t runners = 0;

    for (size_t i = 0; i < proved.count; i++)
        if (proved.items[i].progress.runners > runners)
            runners = proved.items[i].progress.runners;
    if (runners == 0)
        text_add(text, "bounded runs are safe");
    else if (runners == cell->processes)
        text_add(text, cell->findings.fair ? "bounded fair runs end" : "bounded runs end");
    else if (runners == 1)
        text_add(text, "bounded runs end if one runs alone");
    else
        text_printf(text, "bounded runs end if at most %u keep running", runners);
}

static void add_conditions(Text *text, const Sweep *sweep, const Cell *cell, Standing standing)
{
    Facts facts = facts_of(cell, standing);
    bool bounded = sweep->ops && standing == PROVED && facts.count > 0;

    if (bounded)
        add_bounded_proof(text, cell, facts);
    for (size_t i = 0; !bounded && i < facts.count; i++) {
        text_add(text, i ? "; " : "");
        add_condition(text, sweep, cell, facts.items[i]);
    }
    release(facts.items);
}

size_t summary_number_columns(const Sweep *sweep)
{
    return sweep->param_count + 2;
}

const char *summary_column_title(const Sweep *sweep, size_t column, const char *const *standings)
{
    if (column >= summary_number_columns(sweep))
        return standings[column - summary_number_columns(sweep)];
    if (column == 0)
        return "n";
    return column <= sweep->param_count ? sweep->params[column - 1].name : "registers";
}

const char *summary_entry(Text *text, const Sweep *sweep, const Cell *cell, size_t column)
{
    text_clear(text);
    if (column >= summary_number_columns(sweep))
        add_conditions(text, sweep, cell, (Standing)(column - summary_number_columns(sweep)));
    else if (column == 0)
        text_printf(text, "%u", cell->processes);
    else if (column <= sweep->param_count)
        text_printf(text, "%" PRId64, cell->params[column - 1].value);
    else if (cell->registers)
        text_printf(text, "%u", cell->registers);
    return text_string(text);
}

static void begin_sentence(Text *text)
{
    text_add(text, text->length ? " " : "");
}

static void add_limits_of_candidate(Text *text, const Sweep *sweep, uint32_t values)
{
    const Interface *interface = &sweep->interface;
    bool in_paper = problem_of(interface)->in_paper;
    const char *where = in_paper ? ", where the lower bound need not hold" : "";

    if (sweep->numbered_ids && in_paper)
        text_add(text, "It has numbered ids, so the lower bound need not hold for it.");
    else if (sweep->uses_id_values && !sweep->numbered_ids)
        text_printf(text, "It computes with ids, so these results are for the ids 1 to n only%s.",
                    where);
    if (values && !interface->values) {
        begin_sentence(text);
        text_printf(text, "%s what is proved is for the values 1 to %u only%s.",
                    in_paper ? "It is a stable set, so" : "It takes arguments, and", values, where);
    }
    if (sweep->plugin_digest) {
        begin_sentence(text);
        text_add(text,
                 "The results rest on the plug-in's promises, which are tested but not proved.");
    }
    if (sweep->warning_count) {
        begin_sentence(text);
        text_add(text, "The source has warnings, so it may not mean what was intended.");
    }
}

void summary_note(Text *text, const Sweep *sweep)
{
    uint32_t values = 0;
    bool empty_safety = false, dilemma = false;

    assert(text->length == 0);
    for (size_t i = 0; i < sweep->cell_count; i++) {
        const Findings *findings = &sweep->cells[i].findings;

        if (findings->proved.count > 0) {
            values = findings->values;
            empty_safety |= findings->empty_safety;
        }
        dilemma |= findings_refuted_by(findings, VERDICT_DILEMMA);
    }
    add_limits_of_candidate(text, sweep, values);
    if (sweep->ops) {
        begin_sentence(text);
        text_printf(text,
                    "Each process runs at most %u operation%s, so what is proved says nothing of "
                    "longer runs, and the lower bound need not hold.",
                    sweep->ops, sweep->ops == 1 ? "" : "s");
    }
    if (sweep->atomic) {
        begin_sentence(text);
        text_add(text, "What is proved includes atomicity, which only a check looks at.");
    }
    if (empty_safety) {
        begin_sentence(text);
        text_add(text, "In some cells");
        for (uint32_t i = 0; i < sweep->interface.operation_count; i++)
            text_printf(text, "%s no %s", i ? " or" : "", sweep->interface.operations[i].name);
        text_add(text, " ever completes, so their safety is empty.");
    }
    if (dilemma) {
        begin_sentence(text);
        text_add(text, "Some cells are refuted by a dilemma: the candidate is unsafe or not "
                       "2-obstruction-free there, and we do not know which.");
    }
}

void summary_csv(Text *text, const Sweep *sweep)
{
    size_t numbers = summary_number_columns(sweep);
    Text field = {0}, note = {0};

    summary_note(&note, sweep);
    for (size_t column = 0; column < numbers + STANDINGS; column++) {
        csv_add_text(text, summary_column_title(sweep, column, standing_keys));
        text_add(text, ",");
    }
    text_add(text, note.length ? "status,note\n" : "status\n");
    for (size_t i = 0; i < sweep->cell_count; i++) {
        for (size_t column = 0; column < numbers + STANDINGS; column++) {
            (column < numbers ? text_add : csv_add_text)(
                text, summary_entry(&field, sweep, &sweep->cells[i], column));
            text_add(text, ",");
        }
        text_printf(text, "%s%s", summary_status(&sweep->cells[i]), note.length ? "," : "");
        if (note.length)
            csv_add_text(text, note.data);
        text_add(text, "\n");
    }
    text_free(&note);
    text_free(&field);
}

static json_t *json_of_fact(const Sweep *sweep, const Cell *cell, Fact fact)
{
    Text text = {0};

    add_condition(&text, sweep, cell, fact);
    json_t *json = json_build("{s:s, s:[ii]}", "name", text.data, "progress",
                              (int)fact.progress.finishers, (int)fact.progress.runners);
    if (fact.command)
        json_put(json, "by", json_of_text(fact.command));
    if (fact.verdict != VERDICT_INCONCLUSIVE)
        json_put(json, "verdict", json_of_text(verdict_name(fact.verdict)));
    if (fact.sentence)
        json_put(json, "summary", json_of_text(fact.sentence));
    if (fact.report && !sweep->temporary) {
        text_clear(&text);
        text_printf(&text, "cells/%s/%s", cell->name, fact.report);
        json_put(json, "report", json_of_text(text.data));
    }
    text_free(&text);
    return json;
}

static json_t *json_of_cell(const Sweep *sweep, const Cell *cell)
{
    json_t *json = json_made(json_object());

    json_put(json, "processes", json_integer(cell->processes));
    json_put(json, "params", json_of_params(cell->params, sweep->param_count));
    json_put(json, "registers", cell->registers ? json_integer(cell->registers) : json_null());
    json_put(json, "status", json_of_text(summary_status(cell)));
    for (Standing standing = PROVED; standing < STANDINGS; standing++) {
        json_t *array = json_made(json_array());
        Facts facts = facts_of(cell, standing);

        for (size_t i = 0; i < facts.count; i++)
            json_put(array, NULL, json_of_fact(sweep, cell, facts.items[i]));
        json_put(json, standing_keys[standing], array);
        release(facts.items);
    }
    if (cell->findings.proved.count > 0)
        json_put(json, "states", json_integer((json_int_t)cell->findings.states));
    if (cell->mistake)
        json_put(json, "error", json_of_text(cell->mistake));
    return json;
}

/* A reader of format 1 would take what is proved under --ops or --atomic for the usual claim, and
 * one of format 2 would take any problem for a memory. */
static uint32_t format_of(const Sweep *sweep)
{
    uint32_t format = problem_of(&sweep->interface)->format;

    return format == 1 && (sweep->ops || sweep->atomic) ? 2 : format;
}

void summary_json(Text *text, const Sweep *sweep)
{
    Text caveat = {0};

    summary_note(&caveat, sweep);
    json_t *name = json_of_text(sweep->name), *note = json_of_text(caveat.data);
    text_printf(text, "{\n \"format\": %u,\n \"algorithm\": ", format_of(sweep));
    text_add_json(text, name, JSON_ENCODE_ANY);
    if (format_of(sweep) >= 3)
        text_printf(text, ",\n \"problem\": \"%s\"", sweep->interface.title);
    if (sweep->ops)
        text_printf(text, ",\n \"ops\": %u", sweep->ops);
    if (sweep->atomic)
        text_add(text, ",\n \"atomic\": true");
    text_add(text, ",\n \"note\": ");
    text_add_json(text, note, JSON_ENCODE_ANY);
    text_add(text, ",\n \"cells\": [");
    for (size_t i = 0; i < sweep->cell_count; i++) {
        json_t *cell = json_of_cell(sweep, &sweep->cells[i]);

        text_add(text, i ? ",\n  " : "\n  ");
        text_add_json(text, cell, 0);
        json_decref(cell);
    }
    text_add(text, "\n ]\n}\n");
    json_decref(name);
    json_decref(note);
    text_free(&caveat);
}
