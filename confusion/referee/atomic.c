#include "confusion/referee/atomic.h"

#include "confusion/problem/memory/memory.h"
#include "confusion/referee/replay.h"
#include "confusion/report/summary.h"
#include "support/allocate.h"

#include <assert.h>

enum { SHOWN_BYTES = 120 };

#define NO_OPERATION SIZE_MAX

/* `before` must come before `after`. Both index the history's operations. */
typedef struct {
    size_t before, after;
    OrderReason reason;
} Rule;

typedef struct {
    size_t *items;
    size_t count, capacity;
} Indexes;

/* What one process has done so far. */
typedef struct {
    size_t running, last_ended;
    Indexes writes;
    Indexes missed_by; /* the Collects that must come before its next Write */
} Caller;

typedef struct {
    Automaton *automaton;
    Caller *callers;
    Operation *operations;
    size_t count, capacity;
    Rule *rules;
    size_t rule_count, rule_capacity;
} History;

static void add_index(Indexes *list, size_t index)
{
    RESERVE(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = index;
}

static void add_rule(History *history, size_t before, size_t after, OrderReason reason)
{
    RESERVE(history->rules, history->rule_capacity, history->rule_count + 1);
    history->rules[history->rule_count++] = (Rule){before, after, reason};
}

static char *printed(Value value)
{
    Text text = {0};

    value_print(&text, value, SHOWN_BYTES);
    return text_take(&text);
}

/* A rule from each process's last ended operation is enough: the earlier ones precede that one. */
static void begin_operation(History *history, Step step, size_t index)
{
    Caller *caller = &history->callers[step.process];
    Operation operation = {step.process, (StepKind)step.kind, 0, index, SIZE_MAX, NULL};

    caller->running = history->count;
    for (uint32_t process = 0; process < history->automaton->processes; process++)
        if (history->callers[process].last_ended != NO_OPERATION)
            add_rule(history, history->callers[process].last_ended, caller->running,
                     ORDER_REAL_TIME);
    if (step.kind == STEP_WRITE) {
        add_index(&caller->writes, caller->running);
        operation.number = caller->writes.count;
        operation.value = printed(value_stamp(step.process, STAMP_WRITE, operation.number));
        for (size_t i = 0; i < caller->missed_by.count; i++)
            add_rule(history, caller->missed_by.items[i], caller->running, ORDER_MISSED);
        caller->missed_by.count = 0;
    }
    RESERVE(history->operations, history->capacity, history->count + 1);
    history->operations[history->count++] = operation;
}

/* The specification has accepted the result, so its values are those of Writes that have begun. */
static void place_collect(History *history, size_t collect, Value result)
{
    size_t *seen = NEW(size_t, history->automaton->processes);

    history->operations[collect].value = printed(result);
    for (uint32_t i = 0; i < result_size(result); i++) {
        Value value = result_value(result, i);
        if (value != VALUE_NONE)
            seen[value_owner(value)] = (size_t)stamp_number(value);
    }
    for (uint32_t process = 0; process < history->automaton->processes; process++) {
        Caller *writer = &history->callers[process];

        assert(seen[process] <= writer->writes.count);
        if (seen[process] > 0)
            add_rule(history, writer->writes.items[seen[process] - 1], collect, ORDER_SEEN);
        if (seen[process] < writer->writes.count)
            add_rule(history, collect, writer->writes.items[seen[process]], ORDER_MISSED);
        else
            add_index(&writer->missed_by, collect);
    }
    release(seen);
}

static bool record(History *history, Report *report, Configuration *configuration, Error *error)
{
    Schedule *prefix = &report->witness.prefix;
    Judgements judgements = {.notes = &report->notes};

    for (size_t i = 0; i < prefix->count; i++) {
        Step *step = &prefix->steps[i];

        if (!referee_witness_step(configuration, step, "witness.prefix", i, &judgements, error))
            return false;
        if (judgements.last.fault != NO_FAULT)
            return FAIL(error, ERROR_REJECTED,
                        "verdict: it is \"not-atomic\", but witness.prefix[%zu] ends a \"%s\"", i,
                        verdict_name(judgements.last.fault));
        if (step_is_invocation(*step)) {
            begin_operation(history, *step, i);
            if (!budget_work(history->automaton->budget, history->automaton->processes, error))
                return false;
        }
        if (!step->ends)
            continue;
        Caller *caller = &history->callers[step->process];
        assert(history->operations && caller->running < history->count);
        caller->last_ended = caller->running;
        history->operations[caller->running].last = i;
        if (history->operations[caller->running].kind == STEP_COLLECT)
            place_collect(history, caller->running, configuration->result);
    }
    return true;
}

/* The rules that lead out of each operation, as linked lists of their indexes. */
typedef struct {
    size_t *first, *next;
} Successors;

static Successors link_rules(const History *history)
{
    Successors lists = {NEW(size_t, history->count), NEW(size_t, history->rule_count)};

    for (size_t i = 0; i < history->count; i++)
        lists.first[i] = NO_OPERATION;
    for (size_t i = history->rule_count; i-- > 0;) {
        lists.next[i] = lists.first[history->rules[i].before];
        lists.first[history->rules[i].before] = i;
    }
    return lists;
}

/* Sorts topologically. Returns an operation on a cycle, or NO_OPERATION if all found a place. */
static size_t operation_on_cycle(const History *history, const Successors *lists)
{
    size_t *waiting = NEW(size_t, history->count), *blocker = NEW(size_t, history->count);
    size_t found = NO_OPERATION;
    Indexes placed = {0};

    for (size_t i = 0; i < history->rule_count; i++)
        waiting[history->rules[i].after]++;
    for (size_t i = 0; i < history->count; i++)
        if (waiting[i] == 0)
            add_index(&placed, i);
    for (size_t i = 0; i < placed.count; i++)
        for (size_t r = lists->first[placed.items[i]]; r != NO_OPERATION; r = lists->next[r])
            if (--waiting[history->rules[r].after] == 0)
                add_index(&placed, history->rules[r].after);

    /* Each operation that is left waits for another that is left, so going back ends on a cycle. */
    for (size_t i = 0; i < history->rule_count; i++)
        if (waiting[history->rules[i].before] > 0)
            blocker[found = history->rules[i].after] = history->rules[i].before;
    for (size_t i = 0; found != NO_OPERATION && i < history->count; i++)
        found = blocker[found];
    release(placed.items);
    release(blocker);
    release(waiting);
    return found;
}

/* The rules of a shortest cycle through `start`, last to first, by breadth-first search. */
static Indexes shortest_cycle(const History *history, const Successors *lists, size_t start)
{
    size_t *reached_by = NEW(size_t, history->count);
    Indexes queue = {0}, cycle = {0};

    for (size_t i = 0; i < history->count; i++)
        reached_by[i] = NO_OPERATION;
    add_index(&queue, start);
    for (size_t i = 0; i < queue.count && reached_by[start] == NO_OPERATION; i++) {
        for (size_t r = lists->first[queue.items[i]]; r != NO_OPERATION; r = lists->next[r]) {
            size_t after = history->rules[r].after;
            if (reached_by[after] == NO_OPERATION) {
                reached_by[after] = r;
                add_index(&queue, after);
            }
        }
    }
    assert(reached_by[start] != NO_OPERATION);
    size_t at = start;
    do {
        add_index(&cycle, reached_by[at]);
        at = history->rules[reached_by[at]].before;
    } while (at != start);
    release(queue.items);
    release(reached_by);
    return cycle;
}

/* Real-time order is transitive, so an operation between two such rules is left out. The cycle is
 * told from the operation that begins first. */
static void keep_cycle(Report *report, const History *history, const Indexes *cycle)
{
    Precedence *kept = NEW(Precedence, cycle->count);
    size_t count = 0, earliest = 0;

    for (size_t i = cycle->count; i-- > 0;) {
        const Rule *rule = &history->rules[cycle->items[i]];
        const Rule *previous = &history->rules[cycle->items[(i + 1) % cycle->count]];

        if (rule->reason == ORDER_REAL_TIME && previous->reason == ORDER_REAL_TIME)
            continue;
        kept[count] = (Precedence){history->operations[rule->before], rule->reason};
        kept[count].operation.value = duplicate_string(kept[count].operation.value);
        if (kept[count].operation.first < kept[earliest].operation.first)
            earliest = count;
        count++;
    }
    assert(count >= 2);
    report_forget_cycle(report);
    report->cycle = NEW(Precedence, count);
    report->cycle_length = count;
    for (size_t i = 0; i < count; i++)
        report->cycle[i] = kept[(earliest + i) % count];
    release(kept);
}

static bool find_cycle(Report *report, const History *history, Error *error)
{
    Successors lists = link_rules(history);
    size_t start = operation_on_cycle(history, &lists);

    if (start != NO_OPERATION) {
        Indexes cycle = shortest_cycle(history, &lists, start);
        keep_cycle(report, history, &cycle);
        release(cycle.items);
    }
    release(lists.first);
    release(lists.next);
    return start != NO_OPERATION ||
           FAIL(error, ERROR_REJECTED,
                "witness.prefix: its operations have an order that a snapshot object allows");
}

static bool check_ending(const Witness *witness, const History *history, Error *error)
{
    size_t last = witness->prefix.count - 1;
    Step step = witness->prefix.steps[last];

    assert(history->operations); /* a run starts with an invocation */
    if (!step.ends ||
        history->operations[history->callers[step.process].running].kind != STEP_COLLECT)
        return FAIL(error, ERROR_REJECTED, "witness.prefix[%zu]: the last step ends no Collect",
                    last);
    return witness->victim == step.process ||
           FAIL(error, ERROR_REJECTED, "witness.victim: the last Collect is p%u's, not p%u's",
                step.process + 1U, witness->victim + 1);
}

static void history_free(History *history)
{
    for (uint32_t process = 0; process < history->automaton->processes; process++) {
        release(history->callers[process].writes.items);
        release(history->callers[process].missed_by.items);
    }
    for (size_t i = 0; i < history->count; i++)
        release(history->operations[i].value);
    release(history->callers);
    release(history->operations);
    release(history->rules);
}

bool referee_not_atomic(Report *report, Configuration *configuration, Error *error)
{
    History history = {configuration->automaton, .callers = NEW(Caller, report->processes)};
    for (uint32_t process = 0; process < report->processes; process++)
        history.callers[process].last_ended = NO_OPERATION;
    bool valid = record(&history, report, configuration, error) &&
                 check_ending(&report->witness, &history, error) &&
                 find_cycle(report, &history, error);
    history_free(&history);
    if (valid)
        summarize_not_atomic(report);
    return valid;
}
