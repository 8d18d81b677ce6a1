#include "confusion/model/schedule.h"

#include "support/allocate.h"
#include "support/limits.h"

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
    uint32_t operands; /* how many there can be; 0 if the step has none */
} Spelling;

enum { PUT = STEP_COLLECT + 1, GET };

static const Spelling spellings[] = {
    [STEP_WRITE] = {" write", STEP_WRITE, 0},
    [STEP_COLLECT] = {" collect", STEP_COLLECT, 0},
    [STEP_READ] = {" read r", STEP_READ, MAX_REGISTERS},
    [STEP_UPDATE] = {" update r", STEP_UPDATE, MAX_REGISTERS},
    [STEP_SNAPSHOT] = {" snapshot", STEP_SNAPSHOT, 0},
    [STEP_CHOOSE] = {" choose ", STEP_CHOOSE, MAX_ELEMENTS},
    [PUT] = {" put ", STEP_WRITE, UINT32_MAX},
    [GET] = {" get", STEP_COLLECT, 0},
};

/* This avoids printf, because a report can hold tens of millions of steps. */
static char *put_number(char *at, uint32_t number)
{
    if (number >= 10)
        at = put_number(at, number / 10);
    *at = (char)('0' + number % 10);
    return at + 1;
}

size_t step_format(char text[STEP_TEXT_SIZE], Step step, bool stable_set)
{
    const Spelling *spelling = &spellings[step.kind];

    if (stable_set && step_is_invocation(step))
        spelling = &spellings[step.kind == STEP_WRITE ? PUT : GET];
    text[0] = 'p';
    char *at = stpcpy(put_number(text + 1, step.process + 1U), spelling->words);
    if (spelling->operands)
        at = put_number(at, step.operand);
    *at = '\0';
    return (size_t)(at - text);
}

/* Returns the end of a number below `bound` with no leading zero, or NULL. */
static const char *take_number(const char *at, const char *end, uint32_t bound, uint32_t *number)
{
    const char *start = at;
    uint64_t value = 0;

    for (; at < end && *at >= '0' && *at <= '9' && value < bound; at++)
        value = value * 10 + (uint64_t)(*at - '0');
    *number = (uint32_t)value;
    return at == start || value >= bound || (*start == '0' && at > start + 1) ? NULL : at;
}

bool step_parse(const char *text, size_t length, Step *step, bool *anonymous)
{
    const char *end = text + length;
    uint32_t process = 0, operand = 0;

    if (length == 0 || text[0] != 'p')
        return false;
    text = take_number(text + 1, end, MAX_PROCESSES + 1, &process);
    for (size_t i = 0; text && process > 0 && i < COUNT_OF(spellings); i++) {
        const Spelling *spelling = &spellings[i];

        if (!spelling->words || end - text < 2 || text[1] != spelling->words[1])
            continue;
        size_t size = strlen(spelling->words);
        if ((size_t)(end - text) < size || memcmp(text, spelling->words, size) != 0)
            continue;
        text += size;
        if ((spelling->operands ? take_number(text, end, spelling->operands, &operand) : text) !=
            end)
            return false;
        *step = (Step){(uint16_t)(process - 1), (uint8_t)spelling->kind, false, operand};
        if (step_is_invocation(*step))
            *anonymous = i >= PUT;
        return true;
    }
    return false;
}

void error_add_steps(Error *error, const Schedule *schedule, bool stable_set)
{
    enum { FIRST = 8, LAST = 24, PER_LINE = 6 };
    char text[STEP_TEXT_SIZE];

    if (error->kind != ERROR_CANDIDATE || schedule->count == 0)
        return;
    error_append(error, "\nthe steps that led there:");
    for (size_t i = 0, shown = 0; i < schedule->count; i++, shown++) {
        if (i == FIRST && schedule->count > FIRST + LAST + PER_LINE) {
            error_append(error, "\n  ... %zu more steps ...", schedule->count - FIRST - LAST);
            i = schedule->count - LAST;
            shown = 0;
        }
        step_format(text, schedule->steps[i], stable_set);
        error_append(error, "%s%s%s", shown % PER_LINE ? " " : "\n  ", text,
                     i + 1 < schedule->count ? "," : "");
    }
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

void step_describe(Text *text, Step step, bool stable_set, char *const *register_names)
{
    char words[STEP_TEXT_SIZE];

    if (step.kind == STEP_READ || step.kind == STEP_UPDATE) {
        text_add(text, step.kind == STEP_READ ? "read " : "update ");
        register_add_name(text, register_names, step.operand);
        return;
    }
    step_format(words, step, stable_set);
    text_add(text, strchr(words, ' ') + 1);
}
