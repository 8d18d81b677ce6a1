/* Delta debugging on schedules: cut something out, replay what is left, and keep the result if it
 * is a smaller witness. The largest cuts come first, since the effort may run out. */
#include "adversary/shrink/shrink.h"

#include "adversary/hunt/hide.h"
#include "adversary/shrink/replay.h"
#include "adversary/shrink/size.h"
#include "support/allocate.h"
#include "support/limits.h"

enum {
    SHRINK_EFFORT = 300000000,
    BRIEF_SHRINK_EFFORT = SHRINK_EFFORT / 16,
    MOST_ENTRIES = 64, /* the steps at which a loop is tried from the start */
    HIDING_SHARE = 4,  /* one part in so many of the effort may go into hiding the victim anew */
    HIDING_ATTEMPTS = 16,
};

/* No repeat ends a loop that grows, and each lap of it costs more than the one before. */
enum { MOST_GROWING_LAPS = 4 };

typedef struct {
    Replayer replayer;
    Witness *best; /* the report's */
    uint64_t effort, gains;
} Shrinker;

/* Frees the draft. */
static bool try_draft(Shrinker *shrinker, Witness draft)
{
    bool gained = false;

    draft.victim = shrinker->best->victim;
    for (int rule = 0; rule < MISMATCH_RULES && !gained; rule++) {
        Witness witness = {0};

        gained = !replayer_stopped(&shrinker->replayer) &&
                 replay_draft(&shrinker->replayer, &draft, (MismatchRule)rule, &witness) &&
                 witness_is_smaller(&witness, shrinker->best);
        if (gained) {
            witness_free(shrinker->best);
            *shrinker->best = witness;
        } else {
            witness_free(&witness);
        }
    }
    witness_free(&draft);
    shrinker->gains += gained;
    budget_status(shrinker->replayer.automaton->budget, "shrinking: %zu steps",
                  witness_length(shrinker->best));
    return gained;
}

/* Most of a prefix often serves only to find the loop, which can be entered from the start. */
static void enter_loop_at_once(Shrinker *shrinker)
{
    size_t count = shrinker->best->loop.count,
           entries = count < MOST_ENTRIES ? count : MOST_ENTRIES;
    Schedule loop = schedule_copy(&shrinker->best->loop);
    size_t *starts = NEW(size_t, count), found = 0;

    /* A Write tends to begin at a low register, so those updates of the victim come first. */
    for (uint32_t target = 0; target < shrinker->replayer.automaton->registers; target++)
        for (size_t i = 0; i < count && found < entries / 2; i++)
            if (loop.steps[i].process == shrinker->best->victim &&
                loop.steps[i].kind == STEP_UPDATE && loop.steps[i].operand == target)
                starts[found++] = i;
    for (size_t i = 0, rest = entries - found; i < rest; i++)
        starts[found++] = i * count / rest;

    for (size_t i = 0; i < found && !replayer_stopped(&shrinker->replayer); i++) {
        Witness draft = {0};

        schedule_append(&draft.loop, loop.steps + starts[i], count - starts[i]);
        schedule_append(&draft.loop, loop.steps, starts[i]);
        try_draft(shrinker, draft);
    }
    release(starts);
    schedule_free(&loop);
}

static void try_open_loop(Shrinker *shrinker, const Trial *trial)
{
    Period period = trial_open_loop(trial);
    Witness draft = {0};

    if (period.length == 0)
        return;
    schedule_append(&draft.prefix, trial->run.steps.steps, period.start);
    schedule_append(&draft.loop, trial->run.steps.steps + period.start, period.length);
    try_draft(shrinker, draft);
}

/* A loop may depend on traces that others have left, although its own processes could do without.
 * No cut finds that, so they try to hide the same victim on their own. */
static void hide_without_bystanders(Shrinker *shrinker)
{
    Replayer *replayer = &shrinker->replayer;
    const Witness *best = shrinker->best;
    uint32_t members[MAX_PROCESSES], move_limit = 4 * (uint32_t)witness_length(best);
    Hiding hiding = {.victim = best->victim,
                     .team = {members, 0},
                     .depth = 1,
                     .attempts = HIDING_ATTEMPTS,
                     .laps = growth_present(&best->growth)
                                 ? MOST_GROWING_LAPS * (uint32_t)best->loop.count
                                 : 4 * move_limit};
    Trial trial = {.automaton = replayer->automaton,
                   .progress = replayer->report->progress,
                   .error = replayer->error,
                   .first_options = true,
                   .equal_puts = true,
                   .move_limit = move_limit,
                   .deadline =
                       search_effort(replayer->automaton) + shrinker->effort / HIDING_SHARE};
    ProcessSet runners = {0};

    process_set_add(&runners, &best->loop);
    if (runners.count == 0 || runners.count == witness_participants(best).count ||
        replayer_stopped(replayer))
        return;
    for (uint32_t i = 0; i < replayer->automaton->processes; i++)
        if (runners.has[i] && i != best->victim)
            members[hiding.team.count++] = i;
    if (trial_restart(&trial))
        hide_victim(&trial, &hiding);
    replayer->failed = trial.failed && replayer->error->kind == ERROR_BUDGET;
    if (verdict_has_loop(trial.verdict))
        try_draft(shrinker, trial_witness(&trial));
    else if (trial.verdict == VERDICT_INCONCLUSIVE && !trial.failed &&
             growth_present(&best->growth))
        try_open_loop(shrinker, &trial);
    trial_free(&trial);
}

/* The steps from `start` to `end`, counted through prefix and loop, of the processes from `first`
 * to `last`. */
typedef struct {
    size_t start, end;
    uint32_t first, last;
} Cut;

static bool try_cut(Shrinker *shrinker, Cut cut)
{
    const Witness *best = shrinker->best;
    Witness draft = {0};

    if (replayer_stopped(&shrinker->replayer))
        return false;
    for (size_t i = 0; i < witness_length(best); i++) {
        bool in_prefix = i < best->prefix.count;
        Step step = in_prefix ? best->prefix.steps[i] : best->loop.steps[i - best->prefix.count];

        if (i < cut.start || i >= cut.end || step.process < cut.first || step.process > cut.last)
            schedule_add(in_prefix ? &draft.prefix : &draft.loop, step);
    }
    if (witness_length(&draft) < witness_length(best))
        return try_draft(shrinker, draft);
    witness_free(&draft);
    return false;
}

static void cut_processes(Shrinker *shrinker)
{
    uint32_t processes = shrinker->replayer.automaton->processes;

    for (uint32_t width = processes / 2; width > 0; width /= 2)
        for (uint32_t first = 0; first < processes; first += width)
            try_cut(shrinker, (Cut){0, SIZE_MAX, first, first + width - 1});
}

static void hand_over_steps(Schedule *schedule, uint32_t from, uint32_t to)
{
    for (size_t i = 0; i < schedule->count; i++)
        if (schedule->steps[i].process == from)
            schedule->steps[i].process = (uint16_t)to;
}

/* One process may do the work of two. Often the last Collect needs no process of its own. */
static void merge_processes(Shrinker *shrinker)
{
    uint32_t processes = shrinker->replayer.automaton->processes;
    ProcessSet set = witness_participants(shrinker->best);

    for (uint32_t from = processes; from-- > 0;) {
        for (uint32_t to = 0; to < processes && set.has[from]; to++) {
            if (to == from || !set.has[to] || replayer_stopped(&shrinker->replayer))
                continue;
            Witness draft = {.prefix = schedule_copy(&shrinker->best->prefix),
                             .loop = schedule_copy(&shrinker->best->loop)};

            hand_over_steps(&draft.prefix, from, to);
            hand_over_steps(&draft.loop, from, to);
            if (try_draft(shrinker, draft))
                set = witness_participants(shrinker->best);
        }
    }
}

static void cut_stretches(Shrinker *shrinker, uint32_t first, uint32_t last)
{
    for (size_t width = witness_length(shrinker->best) / 2; width > 0; width -= (width + 2) / 3) {
        size_t stride = width > 4 ? width / 2 : 1;

        for (size_t start = 0; start < witness_length(shrinker->best);)
            if (!try_cut(shrinker, (Cut){start, start + width, first, last}))
                start += stride;
    }
}

/* A whole operation of one process, however the others' steps are mixed into it. */
static void cut_operations(Shrinker *shrinker)
{
    const Schedule *prefix = &shrinker->best->prefix;

    for (size_t start = prefix->count; start-- > 0 && !replayer_stopped(&shrinker->replayer);) {
        if (start >= prefix->count || !step_is_invocation(prefix->steps[start]))
            continue;
        uint32_t process = prefix->steps[start].process;
        size_t end = start + 1;
        while (end < prefix->count &&
               (prefix->steps[end].process != process || !step_is_invocation(prefix->steps[end])))
            end++;
        try_cut(shrinker, (Cut){start, end, process, process});
    }
}

static bool shrink_within(Automaton *automaton, Report *report, uint64_t effort, Error *error)
{
    Shrinker shrinker = {.replayer = {.automaton = automaton,
                                      .report = report,
                                      .deadline = search_effort(automaton) + effort,
                                      .error = error},
                         .best = &report->witness,
                         .effort = effort};
    uint64_t gains;

    if (!report_has_witness(report))
        return true;
    enter_loop_at_once(&shrinker);
    hide_without_bystanders(&shrinker);
    do {
        gains = shrinker.gains;
        cut_processes(&shrinker);
        cut_operations(&shrinker);
        cut_stretches(&shrinker, 0, NOBODY);
        merge_processes(&shrinker);
        for (uint32_t i = 0; i < automaton->processes && shrinker.gains == gains; i++)
            if (!replayer_stopped(&shrinker.replayer))
                cut_stretches(&shrinker, i, i);
    } while (shrinker.gains > gains);
    return !shrinker.replayer.failed;
}

bool shrink(Automaton *automaton, Report *report, Error *error)
{
    return shrink_within(automaton, report, SHRINK_EFFORT, error);
}

bool shrink_briefly(Automaton *automaton, Report *report, Error *error)
{
    return shrink_within(automaton, report, BRIEF_SHRINK_EFFORT, error);
}
