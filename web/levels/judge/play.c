/* Plays a level's moves from the start, and says where they lead. web/levels/types.js describes the
 * request and the reply. Runs are recorded as for the walkthrough. */
#include "confusion/report/headline.h"
#include "viz/page/runs.h"
#include "web/engine/export.h"
#include "web/levels/judge/goal.h"

enum { MOST_CONDITIONS = 16, LONGEST_SOLO = 1000 };

static json_t *count_given(const Board *board)
{
    json_t *counts = json_build("[]");

    for (uint32_t run = 0; run < board->run_count; run++)
        json_put(counts, NULL, json_build("i", (int)board->given[run]));
    return counts;
}

/* The referee replays a finding before the page hears of it. */
static bool add_finding(Board *board, uint32_t run, json_t *data, Error *error)
{
    Finding finding = game_finding(board_run(board, run));
    Report report = {0};

    if (finding.verdict == VERDICT_INCONCLUSIVE)
        return true;
    bool accepted = session_report(&board->session, &report, error);
    Text headline = {0};

    if (accepted) {
        report_headline(&headline, &report);
        json_put(data, "finding",
                 json_build("{ss so si si}", "verdict", verdict_name(finding.verdict), "sentence",
                            json_of_text(text_string(&headline)), "loopStart",
                            (int)finding.loop_start, "end", (int)finding.end));
    }
    text_free(&headline);
    report_free(&report);
    return accepted;
}

/* What the operation of each process would return if it ran alone from here. It is null for one
 * that is idle, or that would not end soon. */
static json_t *record_outlook(Recorder *recorder, const Configuration *now)
{
    json_t *results = json_build("[]");

    for (uint32_t process = 0; process < now->automaton->processes; process++) {
        Configuration *alone = configuration_copy(now);
        bool busy = alone->processes[process].operation != STEP_IDLE;
        Step step = {0};

        for (int taken = 0; busy && !step.ends && taken < LONGEST_SOLO; taken++) {
            step = configuration_next_step(alone, process);
            busy = recorder_step(recorder, alone, &step);
        }
        json_put(results, NULL,
                 step.ends ? json_integer(record_value(recorder, alone->result)) : json_null());
        configuration_free(alone);
    }
    return results;
}

static bool add_runs(Board *board, bool outlook, json_t *reply, Error *error)
{
    Automaton *automaton = board->automaton;
    Recorder recorder = recorder_new(automaton, error);
    json_t *runs = json_build("[]");
    bool sound = true;

    json_put(reply, "runs", runs);
    for (uint32_t run = 0; sound && run < board->run_count; run++) {
        const Game *game = board_run(board, run);

        /* The budget is that of the last move, and each of these steps was within its own. */
        automaton->budget->max_steps = 0;
        json_t *data =
            json_build("{so so}", "steps", record_run(&recorder, game->initial, &game->run.steps),
                       "frame", record_frame(&recorder, game->run.now));
        json_put(runs, NULL, data);
        if (outlook)
            json_put(data, "outlook", record_outlook(&recorder, game->run.now));
        sound = !recorder.failed && add_finding(board, run, data, error);
    }
    json_put(reply, "values", json_incref(recorder.values.entries));
    json_put(reply, "locals", json_incref(recorder.locals.entries));
    json_put(reply, "calls", json_incref(recorder.calls));
    recorder_free(&recorder);
    return sound;
}

static bool add_judgement(Board *board, const Field *conditions, json_t *reply)
{
    Goal goal = goal_new(board);
    json_t *answers = json_build("[]"), *edges = json_build("[]");
    bool judged = field_array(conditions, 1, MOST_CONDITIONS);

    for (size_t i = 0; judged && i < json_array_size(conditions->json); i++) {
        bool met = false;

        judged = goal_judge(&goal, ELEMENT(conditions, i), &met);
        json_put(answers, NULL, json_boolean(met));
    }
    for (size_t i = 0; i < goal.tree.edge_count; i++)
        json_put(edges, NULL, record_edge(&goal.tree.edges[i]));
    json_put(reply, "met", answers);
    json_put(reply, "edges", edges);
    goal_free(&goal);
    return judged;
}

static bool play_level(const json_t *request, Budget *budget, json_t **reply, Error *error)
{
    Field root = {.json = (json_t *)request, .key = "the level", .error = error};
    Board board = {0};
    bool played = board_start(&board, &root, budget) && board_moves(&board, MEMBER(&root, "moves"));

    if (played) {
        const Automaton *automaton = board.automaton;

        *reply = json_build("{s{so si si} so}", "candidate", "source",
                            json_of_text(automaton->source), "processes", (int)automaton->processes,
                            "registers", (int)automaton->registers, "given", count_given(&board));
        record_interface(json_object_get(*reply, "candidate"), &automaton->interface);
        played = add_runs(&board, json_is_true(MEMBER(&root, "outlook")->json), *reply, error) &&
                 add_judgement(&board, MEMBER(&root, "conditions"), *reply);
    }
    board_free(&board);
    return played;
}
WEB_EXPORT(play_level)
