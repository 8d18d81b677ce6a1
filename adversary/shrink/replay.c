#include "adversary/shrink/replay.h"

#include "adversary/judge.h"
#include "adversary/shrink/size.h"
#include "support/allocate.h"

/* A draft's loop may need a few laps to settle, and may then repeat only every second one. */
enum { MOST_LAPS = 5 };

/* With more, it is cheaper to judge an object's run as a whole than to follow its linearizations.
 */
enum { MOST_PROCESSES_FOLLOWED = 4 };

typedef struct {
    Replayer *replayer;
    MismatchRule rule;
    Run run;
    size_t most_steps;
    Step *invocations; /* how each process starts an operation where the draft does not say */
    Judgement judgement;
    bool over;
} Replay;

bool replayer_stopped(const Replayer *replayer)
{
    return replayer->failed ||
           search_effort(replayer->automaton) + replayer->attempts.effort >= replayer->deadline;
}

/* A candidate's mistake in some other run only rules that run out. */
static void note_failure(Replayer *replayer)
{
    replayer->failed = replayer->error->kind == ERROR_BUDGET;
}

static void take(Replay *replay, Step step)
{
    Judgement judgement;

    replay->over |=
        replay->run.steps.count >= replay->most_steps || replayer_stopped(replay->replayer);
    if (replay->over)
        return;
    if (!run_step(&replay->run, step, &judgement, replay->replayer->error) ||
        (!verdict_has_loop(replay->replayer->report->verdict) &&
         !judge_whole_run(&replay->run, &judgement, replay->replayer->error))) {
        note_failure(replay->replayer);
        replay->over = true;
        return;
    }
    if (judgement.fault != NO_FAULT && !verdict_has_loop(replay->replayer->report->verdict)) {
        replay->judgement = judgement;
        replay->over = true;
    }
}

static bool may_call(const Replay *replay, Step call)
{
    return configuration_calls(replay->run.now, call.process) >> step_operation(call) & 1;
}

static void take_next(Replay *replay, uint32_t process)
{
    Step step = configuration_next_step(replay->run.now, process);
    Step usual = replay->invocations[process];

    take(replay, step_is_invocation(step) && may_call(replay, usual) ? usual : step);
}

static bool fits(const Replay *replay, Step step)
{
    Pending pending = configuration_pending(replay->run.now, step.process);

    if (step_is_invocation(step))
        return may_call(replay, step);
    if (pending.kind != step.kind)
        return false;
    if (step.kind == STEP_CHOOSE)
        return step.operand < pending.operand;
    return step.kind == STEP_SNAPSHOT || step.operand == pending.operand;
}

static void catch_up(Replay *replay, Step step)
{
    while (!replay->over && !fits(replay, step))
        take_next(replay, step.process);
}

static void follow(Replay *replay, const Schedule *draft)
{
    for (size_t i = 0; i < draft->count && !replay->over; i++) {
        Step step = draft->steps[i];

        if (step_is_invocation(step))
            replay->invocations[step.process] = step;
        if (replay->rule == MISMATCH_CATCH_UP)
            catch_up(replay, step);
        if (fits(replay, step))
            take(replay, step);
        else if (replay->rule == MISMATCH_REPLACE)
            take_next(replay, step.process);
    }
}

/* Everyone gets ready for its first step of the loop before anyone takes one, the victim last. */
static void take_places(Replay *replay, const Witness *draft)
{
    bool *ready = NEW(bool, replay->run.now->automaton->processes);

    for (int victims_turn = 0; victims_turn < 2; victims_turn++) {
        for (size_t i = 0; i < draft->loop.count; i++) {
            Step step = draft->loop.steps[i];

            if (ready[step.process] || (step.process == draft->victim) != victims_turn)
                continue;
            ready[step.process] = true;
            catch_up(replay, step);
        }
    }
    release(ready);
}

static size_t earliest_start(Replay *replay, size_t start)
{
    Replayer *replayer = replay->replayer;
    size_t earliest = start;

    if (!run_find_first_lap(&replay->run, &earliest, replayer->error))
        note_failure(replayer);
    return replayer_stopped(replayer) ? start : earliest;
}

/* The victim stays, unless the edit has taken it out of the loop or lets it finish. */
static bool find_victim(const Replay *replay, Schedule loop, uint32_t victim, Witness *witness)
{
    bool steps = false, finishes = false;
    const Report *report = replay->replayer->report;

    if (!progress_broken_by(report->progress, loop_activity(&loop)) ||
        loop_neglected(replay->run.now, &loop) != NOBODY ||
        loop_verdict(&report->interface, &loop) != report->verdict)
        return false;
    for (size_t i = 0; i < loop.count; i++) {
        steps |= loop.steps[i].process == victim;
        finishes |= loop.steps[i].process == victim && loop.steps[i].ends;
    }
    witness->victim = steps && !finishes ? victim : loop_victim(&loop);
    return true;
}

static void keep_steps(const Replay *replay, Period period, Witness *witness)
{
    schedule_append(&witness->prefix, replay->run.steps.steps, period.start);
    schedule_append(&witness->loop, replay->run.steps.steps + period.start, period.length);
}

static bool keep_loop(Replay *replay, size_t start, uint32_t victim, Witness *witness)
{
    Schedule loop = run_since(&replay->run, start);

    if (!find_victim(replay, loop, victim, witness))
        return false;
    keep_steps(replay, (Period){earliest_start(replay, start), loop.count}, witness);
    return true;
}

/* The proof costs far more than the replay, so it is tried only for a draft that would be kept. */
static bool keep_growing_loop(Replay *replay, uint32_t victim, Witness *witness)
{
    Replayer *replayer = replay->replayer;
    Period period = run_period(&replay->run, 0, 2);

    if (!find_victim(replay, last_lap(&replay->run, period), victim, witness))
        return false;
    keep_steps(replay, period, witness);
    if (!witness_is_smaller(witness, &replayer->report->witness))
        return false;
    LapOutcome outcome =
        laps_prove_witness(&replayer->attempts, replayer->automaton, witness, replayer->error);
    replayer->failed = outcome == LAP_STOPPED;
    return outcome == LAP_PROVED;
}

static bool close_loop(Replay *replay, const Witness *draft, Witness *witness)
{
    History laps = {0};
    size_t start = NO_REPEAT;

    if (replay->rule == MISMATCH_CATCH_UP)
        take_places(replay, draft);
    while (laps.count < MOST_LAPS && start == NO_REPEAT && !replay->over) {
        history_add(&laps, &replay->run);
        follow(replay, &draft->loop);
        if (!replay->over)
            start = history_find(&laps, &replay->run, NULL);
    }
    history_free(&laps);
    if (start != NO_REPEAT)
        return keep_loop(replay, start, draft->victim, witness);

    /* A loop that closes is never traded for one that needs the lap proof. */
    return !replay->over && growth_present(&replay->replayer->report->witness.growth) &&
           keep_growing_loop(replay, draft->victim, witness);
}

/* An edit may have made the last operation longer. */
static bool end_last_operation(Replay *replay, const Witness *draft, Witness *witness)
{
    const Report *report = replay->replayer->report;

    if (draft->prefix.count == 0)
        return false;
    StepKind operation = (StepKind)last_invocation(&report->witness.prefix).kind;
    uint32_t process = draft->prefix.steps[draft->prefix.count - 1].process;
    while (!replay->over && replay->run.now->processes[process].operation == operation)
        take_next(replay, process);
    if (replay->judgement.fault != report->verdict)
        return false;
    witness->prefix = schedule_copy(&replay->run.steps);
    witness->victim = replay->judgement.victim;
    return true;
}

/* Each process's last invocation in the witness as it stands, or else its first. */
static Step *usual_invocations(const Configuration *initial, const Schedule *prefix)
{
    Step *invocations = NEW(Step, initial->automaton->processes);

    for (uint32_t i = 0; i < initial->automaton->processes; i++)
        invocations[i] = configuration_next_step(initial, i);
    for (size_t i = 0; i < prefix->count; i++)
        if (step_is_invocation(prefix->steps[i]))
            invocations[prefix->steps[i].process] = prefix->steps[i];
    return invocations;
}

bool replay_draft(Replayer *replayer, const Witness *draft, MismatchRule rule, Witness *witness)
{
    const Witness *present = &replayer->report->witness;
    Replay replay = {.replayer = replayer,
                     .rule = rule,
                     .most_steps = 2 * present->prefix.count + MOST_LAPS * present->loop.count};

    if (!run_start(&replay.run, replayer->automaton, replayer->error)) {
        replayer->failed = true;
        return false;
    }
    if (witness_participants(draft).count > MOST_PROCESSES_FOLLOWED)
        configuration_stop_judging(replay.run.now);
    replay.invocations = usual_invocations(replay.run.now, &present->prefix);
    follow(&replay, &draft->prefix);
    bool valid = verdict_has_loop(replayer->report->verdict)
                     ? close_loop(&replay, draft, witness)
                     : end_last_operation(&replay, draft, witness);

    release(replay.invocations);
    run_free(&replay.run);
    return valid;
}
