#include "adversary/warnings.h"

#include "algorithms/lang/lang.h"
#include "algorithms/lang/run/watch.h"
#include "confusion/model/configuration.h"
#include "support/random.h"

enum {
    RUNS = 64,
    STEPS_IN_A_RUN = 400,
    MOST_RUNNERS = 4,
    SHUFFLES = 3,
    LAPS = 2,             /* of a witness's loop */
    MOST_WORK = 20000000, /* for the witness, and again for the seeded runs */
};

bool orders_in_doubt(Automaton *automaton)
{
    Machine *machine = lang_machine(automaton);

    return machine && watch_doubts_orders(machine);
}

void doubt_orders(Automaton *automaton)
{
    Machine *machine = lang_machine(automaton);

    if (machine)
        watch_doubt_orders(machine);
}

void follow_orders(Automaton *automaton, bool follow)
{
    watch_follow_orders(lang_machine(automaton), follow);
}

/* The first failure ends a run. It has been reported, or is none of this run's business. */
static bool take(Configuration *configuration, Step step)
{
    Judgement judgement;
    Error error;

    return configuration_step(configuration, &step, &judgement, &error);
}

static Configuration *begin_run(Automaton *automaton, uint32_t shuffle)
{
    Error error;

    watch_follow_orders(lang_machine(automaton), shuffle);

    Configuration *configuration = configuration_new(automaton, &error);
    if (configuration)
        configuration_stop_judging(configuration);
    return configuration;
}

static Step random_step(const Configuration *configuration, uint32_t process, Random *random)
{
    const Interface *interface = &configuration->automaton->interface;
    Step step = configuration_next_step(configuration, process);

    if (step.kind == STEP_CHOOSE)
        step.operand = random_below(random, configuration_pending(configuration, process).operand);
    if (!step_is_invocation(step))
        return step;

    OperationSet calls = configuration_calls(configuration, process);
    for (uint32_t left = random_below(random, (uint32_t)__builtin_popcount(calls)); left > 0;
         left--)
        calls &= calls - 1;

    uint32_t operation = (uint32_t)__builtin_ctz(calls);
    return step_call(
        process, operation,
        call_operand(interface, operation, random_below(random, call_count(interface, operation))));
}

/* A process keeps running for `burst` steps on average, and makes at most `ops` calls unless that
 * is 0. */
static void run_at_random(Configuration *configuration, Random *random, uint32_t burst,
                          uint32_t ops)
{
    const Automaton *automaton = configuration->automaton;
    uint32_t runners = automaton->processes < MOST_RUNNERS ? automaton->processes : MOST_RUNNERS;
    uint32_t calls[MOST_RUNNERS] = {0}, process = 0;
    OperationSet counted = problem_of(&automaton->interface)->counted;

    for (int i = 0; i < STEPS_IN_A_RUN; i++) {
        if (random_below(random, burst) == 0)
            process = random_below(random, runners);

        Step step = random_step(configuration, process, random);
        bool counts = ops && step_is_invocation(step) && (counted >> step_operation(step) & 1);
        if (step.kind == STEP_IDLE || (counts && calls[process]++ >= ops))
            process = random_below(random, runners);
        else if (!take(configuration, step))
            return;
    }
}

/* These runs are no part of the search, so they have a budget of their own. */
static Budget *begin_following(Automaton *automaton, Budget *own)
{
    Budget *users = automaton->budget;

    *own = (Budget){
        .max_work = MOST_WORK, .max_memory = users->max_memory, .interrupted = users->interrupted};
    automaton->budget = own;
    return users;
}

static void end_following(Automaton *automaton, Budget *users)
{
    follow_orders(automaton, false);
    automaton->budget = users;
}

void follow_orders_along(Automaton *automaton, const Step *steps, size_t count)
{
    if (!orders_in_doubt(automaton))
        return;

    Budget own, *users = begin_following(automaton, &own);
    for (uint32_t shuffle = 1; shuffle <= SHUFFLES; shuffle++) {
        Configuration *configuration = begin_run(automaton, shuffle);

        for (size_t i = 0; configuration && i < count && take(configuration, steps[i]);)
            i++;
        configuration_free(configuration);
    }
    end_following(automaton, users);
}

static void follow_orders_at_random(Automaton *automaton, uint32_t ops)
{
    Budget own, *users = begin_following(automaton, &own);
    Random random = {1};

    for (uint32_t run = 0; run < RUNS && own.work < MOST_WORK; run++) {
        Configuration *configuration = begin_run(automaton, 1 + run % SHUFFLES);

        if (configuration)
            run_at_random(configuration, &random, 1U << run % 8, ops);
        configuration_free(configuration);
    }
    end_following(automaton, users);
}

void report_take_warnings(Report *report, Automaton *automaton)
{
    if (orders_in_doubt(automaton)) {
        Schedule steps = schedule_copy(&report->witness.prefix);
        bool beyond_limits = automaton->beyond_limits;
        uint32_t format = automaton->format;

        for (int lap = 0; lap < LAPS; lap++)
            schedule_append(&steps, report->witness.loop.steps, report->witness.loop.count);
        follow_orders_along(automaton, steps.steps, steps.count);
        follow_orders_at_random(automaton, report->ops);
        schedule_free(&steps);
        automaton->beyond_limits = beyond_limits;
        automaton->format = format;
    }
    report_adopt_warnings(report, automaton);
    report_require_format(report, automaton->format);
}
