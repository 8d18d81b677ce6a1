/* The functions that only the compiler calls, for what has no instruction of its own. */
#include "algorithms/lang/run/natives.h"

#include "algorithms/lang/run/operators.h"

#include <string.h>

/* ---- key=. Each element comes as a pair, with its key first. ---- */

static Value key_of(Value pair)
{
    return value_items(pair)[0];
}

static Value best_by_key(Machine *machine, Span pairs, Value otherwise, Operator better)
{
    if (pairs.count == 0 && otherwise == VALUE_UNSET)
        MACHINE_FAIL(machine, "give it a value for that case: default=...", "%s() of no elements",
                     better == OPERATOR_LESS ? "min" : "max");
    if (pairs.count == 0)
        return otherwise;

    Value best = pairs.items[0];
    for (size_t i = 1; i < pairs.count; i++)
        if (apply_comparison(machine, better, key_of(pairs.items[i]), key_of(best)))
            best = pairs.items[i];
    for (size_t i = 0; machine->orders && i < pairs.count; i++)
        if (pairs.items[i] != best && key_of(pairs.items[i]) == key_of(best))
            machine->orders->tie = machine->instruction;
    return value_items(best)[1];
}

Value internal_min_by(Machine *machine, Span pairs, Value otherwise)
{
    return best_by_key(machine, pairs, otherwise, OPERATOR_LESS);
}

Value internal_max_by(Machine *machine, Span pairs, Value otherwise)
{
    return best_by_key(machine, pairs, otherwise, OPERATOR_GREATER);
}

/* Elements with equal keys keep their order, in reverse too. */
Value internal_sorted_by(Machine *machine, Span pairs, Value reverse)
{
    bool backwards = reverse != VALUE_UNSET && is_true(reverse);
    size_t count = pairs.count;
    Value *entries = buffer_room(machine, &machine->scratch, 2 * count);

    for (size_t i = 0; i < count; i++)
        memcpy(entries + 2 * i, value_items(pairs.items[backwards ? count - 1 - i : i]),
               2 * sizeof(Value));
    sort_for_program(machine, entries, 2 * count, 2);

    Value *items = buffer_room(machine, &machine->spare, count);
    for (size_t i = 0; i < count; i++)
        items[backwards ? count - 1 - i : i] = entries[2 * i + 1];
    return make_list(machine, items, count);
}

/* ---- Registers ---- */

/* What a snapshot shows of some registers, in the shape in which they are given. */
static Value contents_of(Machine *machine, Value snapshot, Value registers)
{
    if (!value_is_container(registers))
        refuse_type(machine, registers, "the argument of snapshot()", "a list of registers");

    bool dict = value_type(registers) == TYPE_DICT;
    size_t base = machine->scratch.count, count = value_count(registers);
    Value given = value_type(registers) == TYPE_SET ? entries_of(machine, registers) : registers;
    machine->scratch.count += count;
    for (size_t i = 0; i < count; i++) {
        Value item = value_items(given)[i];
        if (!dict || i % 2 == 1) {
            if (!value_is_register(item) && !value_is_container(item))
                refuse_register(machine, item, "each element for snapshot()");
            item = value_is_register(item) ? value_items(snapshot)[register_index(item)]
                                           : contents_of(machine, snapshot, item);
        }
        buffer_room(machine, &machine->scratch, base + count)[base + i] = item;
    }
    machine->scratch.count = base;

    Value contents = make_container(machine, dict ? TYPE_DICT : TYPE_LIST,
                                    buffer_room(machine, &machine->scratch, base) + base, count);
    return dict ? in_order_of(machine, contents, VALUE_NONE, registers) : contents;
}

Value internal_select(Machine *machine, const Value *arguments)
{
    machine->scratch.count = 0;
    return contents_of(machine, arguments[0], arguments[1]);
}

/* ---- Containers ---- */

Value internal_mapping(Machine *machine, const Value *arguments)
{
    if (value_type(arguments[0]) != TYPE_DICT)
        refuse_type(machine, arguments[0], "what follows `**`", "a dict");
    return dict_of(machine, arguments[0]);
}

Value internal_with_label(Machine *machine, const Value *arguments)
{
    Value labelled = relabelled(machine, arguments[0], arguments[1]);

    return value_type(labelled) == TYPE_DICT
               ? in_order_of(machine, labelled, VALUE_NONE, arguments[0])
               : labelled;
}

Value internal_has_class(Machine *machine, const Value *arguments)
{
    (void)machine;
    return value_small(has_class(arguments[0], arguments[1]));
}

/* A defaultdict gains each key that is read from it. */
static Value with_keys(Machine *machine, Value container, Span path)
{
    Value element = element_at(machine, container, path.items[0]);
    Value changed = path.count > 1
                        ? with_keys(machine, element, (Span){path.items + 1, path.count - 1})
                        : element;

    if (changed == element &&
        (!is_defaultdict(container) || contains(machine, container, path.items[0])))
        return container;
    return with_element(machine, container, path.items[0], changed);
}

Value internal_with_keys(Machine *machine, const Value *arguments)
{
    return with_keys(machine, arguments[0], span_of(arguments[1]));
}

Value internal_with_field(Machine *machine, const Value *arguments)
{
    size_t position = record_position(machine, arguments[0], arguments[1]);

    return relabelled(machine, splice(machine, arguments[0], position, 1, (Span){&arguments[2], 1}),
                      value_label(arguments[0]));
}

Value internal_without(Machine *machine, const Value *arguments)
{
    Value container = arguments[0];
    size_t position;

    if (value_type(container) != TYPE_DICT)
        return splice(machine, container, list_position(machine, container, arguments[1]), 1,
                      (Span){0});
    if (find_key(machine, container, arguments[1], &position))
        return splice(machine, container, position, 2, (Span){0});
    if (!is_counter(container))
        MACHINE_FAIL(machine, "test with `key in d`, or write d.pop(key, None)",
                     "the dict has no key %s", machine_show(machine, arguments[1]));
    return container;
}

/* xs[start:stop:step] = ys, or `del` of the slice if there is no ys. The bounds come as a list. */
Value internal_with_slice(Machine *machine, const Value *arguments)
{
    const Value *bounds = value_items(arguments[1]);
    Slice slice = slice_in(machine, arguments[0], bounds[0], bounds[1], bounds[2]);
    bool deleting = arguments[2] == VALUE_UNSET;
    Span added = deleting ? (Span){0} : elements_of(machine, arguments[2]);

    if (slice.stride == 1)
        return splice(machine, arguments[0], (size_t)slice.from, slice.count, added);
    if (!deleting && added.count != slice.count)
        MACHINE_FAIL(machine, "a slice with a step needs one element for each of its own",
                     "cannot assign %zu elements to a slice of %zu", added.count, slice.count);

    Value *items = copy_to_scratch(machine, span_of(arguments[0]));
    size_t count = 0;
    for (size_t i = 0; i < slice.count; i++)
        items[slice.from + (int64_t)i * slice.stride] = deleting ? VALUE_UNSET : added.items[i];
    for (size_t i = 0; i < value_count(arguments[0]); i++)
        if (items[i] != VALUE_UNSET)
            items[count++] = items[i];
    return make_list(machine, items, count);
}

/* a, *rest, b = xs: a list of the targets' values. It is told how many stand before and after. */
Value internal_unpack_rest(Machine *machine, const Value *arguments)
{
    Span all = elements_of(machine, arguments[0]);
    size_t before = (size_t)value_number(arguments[1]), after = (size_t)value_number(arguments[2]);

    if (all.count < before + after)
        MACHINE_FAIL(machine, "there must be an element for each target without `*`",
                     "cannot unpack %s into %zu targets or more",
                     machine_show(machine, arguments[0]), before + after);

    Value rest = make_list(machine, all.items + before, all.count - before - after);
    return splice(machine, list_of(machine, arguments[0]), before, value_count(rest),
                  (Span){&rest, 1});
}

Value internal_refuse_next(Machine *machine, const Value *arguments)
{
    (void)arguments;
    MACHINE_FAIL(machine, "give it a value for that case: next(xs, None)", "next() of no elements");
}

/* next() on a list: the elements to come, paired with the first. */
Value internal_take_next(Machine *machine, const Value *arguments)
{
    if (value_type(arguments[0]) != TYPE_LIST)
        MACHINE_FAIL(machine, "write next(iter(xs))", "next() does not apply to %s",
                     value_type_name(arguments[0]));
    if (value_count(arguments[0]) > 0)
        return make_pair(machine, splice(machine, arguments[0], 0, 1, (Span){0}),
                         value_items(arguments[0])[0]);
    if (arguments[1] == VALUE_UNSET)
        return internal_refuse_next(machine, arguments);
    return make_pair(machine, arguments[0], arguments[1]);
}

Value internal_become(Machine *machine, const Value *arguments)
{
    if (value_type(arguments[0]) != value_type(arguments[1]))
        refuse_type(machine, arguments[0], "the value before the dot",
                    value_type_name(arguments[1]));
    return arguments[1];
}

Value internal_same_lengths(Machine *machine, const Value *arguments)
{
    Span lists = span_of(arguments[0]);

    for (size_t i = 1; is_true(arguments[1]) && i < lists.count; i++)
        if (elements_of(machine, lists.items[i]).count !=
            elements_of(machine, lists.items[0]).count)
            MACHINE_FAIL(machine, "without `strict`, zip() stops at the shortest",
                         "the arguments of zip() differ in length");
    return arguments[0];
}

/* ---- Calls whose arguments are known only as they run ---- */

typedef struct {
    const char *name;
    const Value *entries;
    size_t count;
    Value *values; /* for each parameter */
} Binding;

static Passing passing_of(const Binding *binding, size_t parameter)
{
    return (Passing)value_number(binding->entries[PARAMETER_ENTRY_SIZE * parameter + 1]);
}

static void bind_by_position(Machine *machine, Binding *binding, Span given)
{
    size_t used = 0;

    for (size_t i = 0; i < binding->count; i++) {
        binding->values[i] = VALUE_UNSET;
        if (passing_of(binding, i) <= PASS_BY_POSITION && used < given.count)
            binding->values[i] = given.items[used++];
        if (passing_of(binding, i) == PASS_REST) {
            binding->values[i] = make_list(machine, given.items + used, given.count - used);
            used = given.count;
        }
    }
    if (used < given.count)
        MACHINE_FAIL(machine, "compare the call with the definition",
                     "`%.60s` is given %zu arguments, but takes at most %zu", binding->name,
                     given.count, used);
}

/* Returns the entries that name no parameter. */
static Value bind_by_name(Machine *machine, Binding *binding, Value named)
{
    for (size_t i = 0, position; i < binding->count; i++) {
        Value name = binding->entries[PARAMETER_ENTRY_SIZE * i];
        Passing passing = passing_of(binding, i);
        if ((passing != PASS_EITHER && passing != PASS_BY_NAME) ||
            !find_key(machine, named, name, &position))
            continue;
        if (binding->values[i] != VALUE_UNSET)
            MACHINE_FAIL(machine, "compare the call with the definition",
                         "`%.60s` is given two values for `%.60s`", binding->name,
                         value_bytes(name));
        binding->values[i] = value_items(named)[position + 1];
        named = splice(machine, named, position, 2, (Span){0});
    }
    return named;
}

/* A value for each parameter, or VALUE_UNSET where its default applies. */
Value internal_bind(Machine *machine, const Value *arguments)
{
    const Value *signature = value_items(arguments[0]);
    size_t count = value_count(arguments[0]) / PARAMETER_ENTRY_SIZE;
    Binding binding = {value_bytes(signature[0]), signature + 1, count,
                       buffer_room(machine, &machine->spare, count)};

    bind_by_position(machine, &binding, span_of(arguments[1]));

    Value others = bind_by_name(machine, &binding, arguments[2]);
    if (count > 0 && passing_of(&binding, count - 1) == PASS_REST_NAMED)
        binding.values[count - 1] = others;
    else if (value_count(others) > 0)
        MACHINE_FAIL(machine, "compare the call with the definition", "`%.60s` has no parameter %s",
                     binding.name, machine_show(machine, value_items(others)[0]));
    for (size_t i = 0; i < count; i++)
        if (binding.values[i] == VALUE_UNSET &&
            !is_true(binding.entries[PARAMETER_ENTRY_SIZE * i + 2]))
            MACHINE_FAIL(machine, "compare the call with the definition",
                         "`%.60s` needs a value for `%.60s`", binding.name,
                         value_bytes(binding.entries[PARAMETER_ENTRY_SIZE * i]));
    return make_list(machine, binding.values, count);
}

/* Joins the named arguments of one call. */
Value internal_more_names(Machine *machine, const Value *arguments)
{
    Value all = merge_dicts(machine, arguments[0], arguments[1]);

    if (value_count(all) < value_count(arguments[0]) + value_count(arguments[1]))
        MACHINE_FAIL(machine, "join the dicts first: f(**{**a, **b})",
                     "an argument is named twice");
    return all;
}

/* A function with variables of an enclosing one is a list: the function, and then their values. */
Value internal_callee(Machine *machine, const Value *arguments)
{
    bool closure = value_type(arguments[0]) == TYPE_LIST && value_count(arguments[0]) > 0;
    Value function = closure ? value_items(arguments[0])[0] : arguments[0];

    if (!value_is_function(function))
        MACHINE_FAIL(machine, "index with [], and multiply with *",
                     "only a function can be called, but this is %s",
                     machine_show(machine, arguments[0]));
    return function;
}

/* It gets a built-in's name, or a function. */
Value internal_refuse_call(Machine *machine, const Value *arguments)
{
    const Function *functions = machine->program->functions;

    MACHINE_FAIL(machine, "compare the call with the function's parameters",
                 "these are the wrong arguments for `%.60s`",
                 value_is_function(arguments[0]) ? functions[(uint32_t)arguments[0]].name
                                                 : value_bytes(arguments[0]));
}

/* count(start, step), which the compiler makes a loop of. It only checks them. */
Value internal_count_for_ever(Machine *machine, const Value *arguments)
{
    require_integer(machine, arguments[1], "the step of count()");
    require_integer(machine, arguments[0], "the start of count()");
    return arguments[0];
}

/* The text of an f-string. It can only end a run, so it may show the numbers of stamps. */
Value internal_format(Machine *machine, Span parts, Value unused)
{
    enum { LONGEST = 1000 };
    Text *text = &machine->shown[0];

    (void)unused;
    text_clear(text);
    for (size_t i = 0; i < parts.count && text->length < LONGEST; i++) {
        if (value_type(parts.items[i]) == TYPE_STRING)
            text_append(text, value_bytes(parts.items[i]), value_count(parts.items[i]));
        else
            value_print(text, parts.items[i], LONGEST);
    }
    return value_string(machine->heap, text_string(text), text->length);
}
