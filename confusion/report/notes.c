#include "confusion/report/notes.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>

enum { SHOWN_BYTES = 60 };

void notes_begin(Notes *notes, size_t prefix, size_t loop)
{
    notes_free(notes);
    notes->prefix = prefix;
    notes->loop = loop;
}

void notes_free(Notes *notes)
{
    for (size_t i = 0; i < notes->count; i++)
        release(notes->items[i].value);
    release(notes->items);
    *notes = (Notes){0};
}

static void add_contents(Text *text, Automaton *automaton, const Value *contents, uint32_t count)
{
    size_t start = text->length;

    for (uint32_t i = 0; i < count; i++) {
        text_add(text, i ? " | " : "sees ");
        if (text->length - start > SHOWN_BYTES) {
            text_add(text, "...");
            return;
        }
        automaton_print_content(automaton, text, contents[i], SHOWN_BYTES);
    }
}

void step_add_value(Text *text, Automaton *automaton, Step step, Value value)
{
    if (step.kind == STEP_SNAPSHOT) {
        add_contents(text, automaton, value_items(value), value_count(value));
    } else if (step.kind == STEP_READ || step.kind == STEP_UPDATE) {
        text_add(text, step.kind == STEP_READ ? "sees " : "stores ");
        automaton_print_content(automaton, text, value, SHOWN_BYTES);
    }
}

static bool is_noted(const Notes *notes, size_t step)
{
    size_t end = notes->prefix + notes->loop;

    return step < end && step + NOTED_STEPS >= notes->prefix &&
           (step < notes->prefix + NOTED_STEPS || step + NOTED_STEPS >= end);
}

static void add_input(Text *text, const Configuration *before, Step step, Pending pending)
{
    Automaton *automaton = before->automaton;
    const Interface *interface = &automaton->interface;

    if (step_is_invocation(step)) {
        if (step_operation(step) < interface->operation_count &&
            interface->operations[step_operation(step)].new_argument) {
            text_add(text, "its value is ");
            value_print(text,
                        automaton_input(automaton, step.process, (StepKind)step.kind, step.operand,
                                        NULL, before->processes[step.process].writes),
                        SHOWN_BYTES);
        }
    } else if (pending.kind == STEP_SNAPSHOT) {
        add_contents(text, automaton, before->memory, automaton->registers);
    } else if (pending.kind == STEP_READ) {
        step_add_value(text, automaton, step, before->memory[pending.operand]);
    } else if (pending.kind == STEP_UPDATE) {
        step_add_value(text, automaton, step, pending.content);
    } else if (pending.kind == STEP_CHOOSE && value_type(pending.content) == TYPE_LIST &&
               step.operand < value_count(pending.content)) {
        text_add(text, "picks ");
        value_print(text, value_items(pending.content)[step.operand], SHOWN_BYTES);
    }
}

void notes_before_step(Notes *notes, const Configuration *before, Step step)
{
    if (!notes || !is_noted(notes, notes->taken++) || step.process >= before->automaton->processes)
        return;
    Pending pending = configuration_pending(before, step.process);
    Text value = {0};

    if (step_is_invocation(step) || step.kind == pending.kind)
        add_input(&value, before, step, pending);
    text_add(&value, "");
    notes->operation =
        step_is_invocation(step) ? (StepKind)step.kind : before->processes[step.process].operation;
    RESERVE(notes->items, notes->capacity, notes->count + 1);
    notes->items[notes->count++] = (StepNote){
        notes->taken - 1, pending.kind == STEP_IDLE ? 0 : pending.line, text_take(&value)};
}

void notes_after_step(Notes *notes, const Configuration *after, Step step)
{
    if (!notes || !step.ends || !is_noted(notes, notes->taken - 1))
        return;
    assert(notes->count > 0 && notes->operation >= STEP_CALL);
    if (!after->automaton->interface.operations[notes->operation - STEP_CALL].has_result)
        return;
    StepNote *note = &notes->items[notes->count - 1];
    Text value = {0};

    text_printf(&value, "%s%sreturns ", note->value, *note->value ? "; " : "");
    value_print(&value, after->result, SHOWN_BYTES);
    release(note->value);
    note->value = text_take(&value);
}

const StepNote *notes_find(const Notes *notes, size_t step)
{
    for (size_t i = 0; i < notes->count; i++)
        if (notes->items[i].step == step)
            return &notes->items[i];
    return NULL;
}

bool source_add_line(Text *text, const char *source, uint32_t number, size_t limit)
{
    for (uint32_t i = 1; source && i < number; i++) {
        source = strchr(source, '\n');
        source = source ? source + 1 : NULL;
    }
    if (!source || number == 0)
        return false;
    source += strspn(source, " \t");
    size_t whole = strcspn(source, "\n"), length = whole < limit ? whole : limit;

    while (length > 0 && ((unsigned char)source[length] & 0xc0) == 0x80) /* within a character */
        length--;
    text_append(text, source, length);
    text_add(text, length < whole ? "..." : "");
    return true;
}
