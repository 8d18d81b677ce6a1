#include "confusion/model/schedule.h"

#include "support/allocate.h"
#include "support/limits.h"

#include <assert.h>
#include <string.h>

void schedule_add(Schedule *schedule, Step step)
{
    RESERVE(schedule->steps, schedule->capacity, schedule->count + 1);
    schedule->steps[schedule->count++] = step;
}

void schedule_append(Schedule *schedule, const Step *steps, size_t count)
{
    if (count == 0)
        return;
    RESERVE(schedule->steps, schedule->capacity, schedule->count + count);
    memcpy(schedule->steps + schedule->count, steps, count * sizeof *steps);
    schedule->count += count;
}

Schedule schedule_copy(const Schedule *schedule)
{
    Schedule copy = {0};

    schedule_append(&copy, schedule->steps, schedule->count);
    return copy;
}

void schedule_free(Schedule *schedule)
{
    release(schedule->steps);
    *schedule = (Schedule){0};
}

typedef struct {
    const char *words;
    StepKind kind;
    uint32_t operands;   /* how many there can be; 0 if the step has none */
    ProblemKind problem; /* of an invocation */
} Spelling;

/* The first four are indexed by their kind. The invocations are those that are older than calls. */
static const Spelling spellings[] = {
    {"read r", STEP_READ, MAX_REGISTERS, PROBLEM_COUNT},
    {"update r", STEP_UPDATE, MAX_REGISTERS, PROBLEM_COUNT},
    {"snapshot", STEP_SNAPSHOT, 0, PROBLEM_COUNT},
    {"choose ", STEP_CHOOSE, MAX_ELEMENTS, PROBLEM_COUNT},
    {"write", STEP_WRITE, 0, PROBLEM_MEMORY},
    {"collect", STEP_COLLECT, 0, PROBLEM_MEMORY},
    {"put ", STEP_WRITE, UINT32_MAX, PROBLEM_STABLE_SET},
    {"get", STEP_COLLECT, 0, PROBLEM_STABLE_SET},
};

/* NULL for a call. */
static const Spelling *spelling_of(Step step, const Interface *interface)
{
    assert(step.kind != STEP_IDLE);
    if (!step_is_invocation(step))
        return &spellings[step.kind];
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (spellings[i].problem == interface->problem && spellings[i].kind == step.kind)
            return &spellings[i];
    return NULL;
}

/* These avoid printf, because a report can hold tens of millions of steps. */
static char *put_number(char *at, uint32_t number)
{
    if (number >= 10)
        at = put_number(at, number / 10);
    *at = (char)('0' + number % 10);
    return at + 1;
}

/* `at` is where the text so far ends in `buffer`. */
static void add_action(Text *text, char *buffer, char *at, Step step, const Interface *interface)
{
    const Spelling *spelling = spelling_of(step, interface);

    if (spelling)
        at = stpcpy(at, spelling->words);
    if (spelling && spelling->operands)
        at = put_number(at, step.operand);
    text_append(text, buffer, (size_t)(at - buffer));
    if (!spelling)
        call_add(text, interface, step_operation(step), step.operand);
}

void step_format(Text *text, Step step, const Interface *interface)
{
    char buffer[LONGEST_PLAIN_STEP + 1] = "p";
    char *at = put_number(buffer + 1, step.process + 1U);

    *at++ = ' ';
    add_action(text, buffer, at, step, interface);
}

void step_describe(Text *text, Step step, const Interface *interface, char *const *register_names)
{
    char buffer[LONGEST_PLAIN_STEP + 1] = "";

    if (step.kind != STEP_READ && step.kind != STEP_UPDATE) {
        add_action(text, buffer, buffer, step, interface);
        return;
    }
    text_add(text, step.kind == STEP_READ ? "read " : "update ");
    register_add_name(text, register_names, step.operand);
}

/* Reads "p2 ", and returns where the text goes on, or NULL. */
static const char *take_process(const char *at, const char *end, uint32_t *process)
{
    if (at == end || *at != 'p')
        return NULL;
    at = parse_digits(at + 1, end, MAX_PROCESSES, process);
    if (!at || *process == 0 || end - at < 2 || *at != ' ')
        return NULL;
    --*process;
    return at + 1;
}

bool step_parse_plain(const char *text, size_t length, Step *step, ProblemKind *problem)
{
    const char *end = text + length;
    uint32_t process = 0, operand = 0;

    text = take_process(text, end, &process);
    for (size_t i = 0; text && i < COUNT_OF(spellings); i++) {
        const Spelling *spelling = &spellings[i];

        if (text[0] != spelling->words[0])
            continue;
        size_t size = strlen(spelling->words);
        if ((size_t)(end - text) < size || memcmp(text, spelling->words, size) != 0)
            continue;
        text += size;
        if (spelling->operands)
            text = parse_digits(text, end, spelling->operands - 1, &operand);
        if (text != end)
            return false;
        *step = (Step){(uint16_t)process, (uint8_t)spelling->kind, false, operand};
        if (step_is_invocation(*step))
            *problem = spelling->problem;
        return true;
    }
    return false;
}

bool step_parse(const char *text, size_t length, const Interface *interface, Step *step)
{
    ProblemKind problem = interface->problem;
    uint32_t process = 0, operation = 0, operand = 0;
    const char *call = take_process(text, text + length, &process);

    if (step_parse_plain(text, length, step, &problem))
        return problem == interface->problem;
    if (!call || !call_parse(interface, call, length - (size_t)(call - text), &operation, &operand))
        return false;
    *step = step_call(process, operation, operand);
    return !spelling_of(*step, interface);
}

void error_add_steps(Error *error, const Schedule *schedule, const Interface *interface)
{
    enum { FIRST = 8, LAST = 24, PER_LINE = 6 };
    Text text = {0};

    if (error->kind != ERROR_CANDIDATE || schedule->count == 0)
        return;
    for (size_t i = 0, shown = 0; i < schedule->count; i++, shown++) {
        if (i == FIRST && schedule->count > FIRST + LAST + PER_LINE) {
            text_printf(&text, "\n  ... %zu more steps ...", schedule->count - FIRST - LAST);
            i = schedule->count - LAST;
            shown = 0;
        }
        text_add(&text, shown % PER_LINE ? " " : "\n  ");
        step_format(&text, schedule->steps[i], interface);
        text_add(&text, i + 1 < schedule->count ? "," : "");
    }
    error_append(error, "\nthe steps that led there:%s", text_string(&text));
    text_free(&text);
}

/* The last update of a register, while it is still unseen. */
typedef struct {
    bool unread;
    size_t index;
} LastUpdate;

size_t *schedule_erasers(const Step *steps, size_t count)
{
    size_t *erasers = NEW(size_t, count);
    size_t *earlier =
        NEW(size_t, count); /* the writer's own unread update that this one replaced */
    LastUpdate *last = NEW(LastUpdate, MAX_REGISTERS);
    /* One past the latest snapshot, and one past the latest by another process than that one's. */
    size_t latest = 0, latest_other = 0;

    for (size_t i = 0; i < count; i++) {
        Step step = steps[i];

        erasers[i] = earlier[i] = NOT_HIDDEN;
        if (step.kind == STEP_SNAPSHOT) {
            if (latest && steps[latest - 1].process != step.process)
                latest_other = latest;
            latest = i + 1;
        }
        if (step.kind != STEP_READ && step.kind != STEP_UPDATE)
            continue;
        LastUpdate *update = &last[step.operand];
        uint16_t writer = steps[update->index].process;
        if (step.kind == STEP_READ) {
            update->unread &= writer == step.process;
            continue;
        }
        size_t seen_until = latest && steps[latest - 1].process != writer ? latest : latest_other;
        if (update->unread && seen_until <= update->index) {
            if (writer == step.process)
                earlier[i] = update->index;
            else
                for (size_t k = update->index; k != NOT_HIDDEN; k = earlier[k])
                    erasers[k] = i;
        }
        *update = (LastUpdate){true, i};
    }
    release(earlier);
    release(last);
    return erasers;
}
