/* The warnings that a run gives, and the comparisons that call for one. */
#include "algorithms/lang/run/operators.h"
#include "algorithms/lang/run/overrun.h"
#include "algorithms/lang/run/rerun.h"
#include "algorithms/warnings.h"

#include <ctype.h>
#include <string.h>

/* A place warns once of each. The last stands for the first of the pairs of types. */
typedef enum {
    TOPIC_ORDER, /* four of them: of a set or a dict, with or without a tie */
    TOPIC_IDENTITY = 4,
    TOPIC_CLOSURES,
    TOPIC_INSTANCES,
    TOPIC_ID_EQUALS_NUMBER,
    TOPIC_TYPES,
} Topic;

static const char id_hint[] =
    "compare ids only with ids; or put numbered_ids() at the top level, which makes them the "
    "integers 0 to n - 1";

PRINTF_FORMAT(5, 6)
static void warn(Watch *watch, const Instruction *place, unsigned topic, const char *hint,
                 const char *format, ...)
{
    Machine *machine = watch->machine;
    uint64_t *warned = &watch->warned[place - machine->program->code];
    Text message = {0}, advice = {0};
    va_list arguments;

    if ((*warned >> topic & 1) || (topic >= TOPIC_IDENTITY && machine_has_overrun(machine)))
        return;
    *warned |= (uint64_t)1 << topic;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_add(&advice, hint);
    warnings_add(machine->automaton,
                 &(Warning){source_line(machine->source, place->at),
                            source_column(machine->source, place->at), message.data, advice.data});
    text_free(&message);
    text_free(&advice);
}

void notice_dependence(Watch *watch, Meeting culprit)
{
    warn(watch, culprit.place, TOPIC_ORDER + 2U * culprit.dict + culprit.tie,
         culprit.tie
             ? "break the tie in the key, as in key=lambda x: (f(x), x)"
             : "put the elements in order with sorted(...), or keep them in a list from the start",
         "%s depends on the order of %s; here it is sorted",
         culprit.tie ? "keys tie, so which element comes first"
                     : "in some run, what the process does",
         culprit.dict ? "a dict, which in Python is the order in which its keys came"
                      : "a set, which Python leaves open");
}

enum { EVERY_ORDER_TOPIC = (1 << TOPIC_IDENTITY) - 1 };

void overlook_orders_on_warned_lines(Watch *watch)
{
    const Machine *machine = watch->machine;
    const Automaton *automaton = machine->automaton;

    for (size_t i = 0; i < machine->program->length; i++)
        for (size_t j = 0; j < automaton->warning_count; j++)
            if (automaton->warnings[j].line ==
                source_line(machine->source, machine->program->code[i].at))
                watch->warned[i] = EVERY_ORDER_TOPIC;
}

bool has_noticed_dependence(const Watch *watch, const Instruction *place)
{
    return (watch->warned[place - watch->machine->program->code] & EVERY_ORDER_TOPIC) != 0;
}

/* The lap proof runs instructions on states that it has only guessed. */
static bool is_watched(const Machine *machine)
{
    return machine->watch && !machine->driver;
}

/* Python's ids are any positive integers. So a lesser number, which papers use for "nobody",
 * compares with them as it does here. */
static bool sets_id_against_number(Value a, Value b)
{
    return value_type(a) == TYPE_ID && value_type(b) == TYPE_INT && value_number(b) > 0;
}

static bool is_spelt_is(const Machine *machine)
{
    const char *text = machine->source->text + machine->instruction->at;

    return strncmp(text, "is", 2) == 0 && !isalnum((unsigned char)text[2]) && text[2] != '_';
}

static bool is_closure(Value value)
{
    return value_type(value) == TYPE_LIST && value_count(value) > 1 &&
           value_is_function(value_items(value)[0]) && !value_is_function(value_items(value)[1]);
}

/* Of a class that is no dataclass or namedtuple. The search is cut short in a huge value. */
static bool holds_plain_instance(Value value, int *effort)
{
    static const char suffix[] = " object";
    Value class = value_class(value);

    if (!value_holds_label(value) || --*effort < 0)
        return false;
    if (value_type(class) == TYPE_STRING && value_count(class) >= strlen(suffix) &&
        strcmp(value_bytes(class) + value_count(class) - strlen(suffix), suffix) == 0)
        return true;
    for (size_t i = 0; i < value_count(value); i++)
        if (holds_plain_instance(value_items(value)[i], effort))
            return true;
    return false;
}

void notice_match(Machine *machine, Value value)
{
    int effort = 1000;

    if (is_watched(machine) && holds_plain_instance(value, &effort))
        warn(machine->watch, machine->instruction, TOPIC_INSTANCES,
             "make the class a @dataclass, or compare a field",
             "this meets two instances with equal fields: in Python they are equal only if they "
             "are one object, but here they are equal");
}

void notice_equality(Machine *machine, Value a, Value b)
{
    const Instruction *now = machine->instruction;

    if (!is_watched(machine))
        return;
    if (value_type(a) != value_type(b) && !sets_id_against_number(a, b) &&
        !sets_id_against_number(b, a))
        return;
    if (value_type(a) != value_type(b))
        warn(machine->watch, now, TOPIC_ID_EQUALS_NUMBER, id_hint,
             "an id never equals a number here, though it may in Python, where ids are integers");
    else if (is_closure(a))
        warn(machine->watch, now, TOPIC_CLOSURES,
             "compare a name or a number that stands for the function",
             "these functions are equal here, since they were made from equal values; in Python "
             "each call makes another");
    else if (value_is_container(a) && is_spelt_is(machine))
        warn(machine->watch, now, TOPIC_IDENTITY,
             "write `==` or `!=`; to tell equal values apart, keep a number or a fresh() tag in "
             "each",
             "`is` meets two equal containers: in Python it asks whether they are one object, but "
             "here it asks whether they are equal");
    else
        notice_match(machine, a);
}

/* Two lists compare as their first items that differ do. False if one list only is the longer. */
static bool find_deciding_items(Value *a, Value *b)
{
    while (value_type(*a) == TYPE_LIST && value_type(*b) == TYPE_LIST) {
        Span left = span_of(*a), right = span_of(*b);
        size_t i = 0;

        while (i < left.count && i < right.count &&
               values_look_equal(left.items[i], right.items[i]))
            i++;
        if (i == left.count || i == right.count)
            return false;
        *a = left.items[i];
        *b = right.items[i];
    }
    return true;
}

static bool is_proper_subset(Value a, Value b)
{
    bool within = value_count(a) < value_count(b);

    for (size_t i = 0; within && i < value_count(a); i++)
        within = set_contains(b, value_items(a)[i]);
    return within;
}

static ValueType type_in_python(Value value)
{
    return infinity_sign(value) ? TYPE_INT : value_type(value);
}

static void warn_of_types(Machine *machine, Value a, Value b)
{
    Value low = type_in_python(a) < type_in_python(b) ? a : b, high = low == a ? b : a;
    unsigned first = type_in_python(low), second = type_in_python(high);
    unsigned topic = TOPIC_TYPES + second * (second + 1) / 2 + first;
    Watch *watch = machine->watch;
    const Instruction *now = machine->instruction;

    if (first == TYPE_INT && second == TYPE_ID)
        warn(watch, now, topic, id_hint,
             "here every id is greater than every number; in Python, where ids are integers, their "
             "values decide");
    else if (first == TYPE_SET && second == TYPE_SET)
        warn(watch, now, topic,
             "say what decides: key=len, key=sorted, or a key that leaves the sets out",
             "this compares sets: Python does so by inclusion, which may leave two of them "
             "unordered; here their sorted elements decide");
    else if (first == TYPE_DICT)
        warn(watch, now, topic,
             "compare a number or a tuple instead, or set(d.items()) for inclusion",
             "in Python, an order on dicts is a TypeError; here their sorted entries decide");
    else if (low == VALUE_NONE)
        warn(watch, now, topic,
             "test for None first, or start from a value of the same type, such as 0",
             "this compares None with %s, which in Python is a TypeError; here None is less than "
             "everything else",
             value_type_name(high));
    else
        warn(watch, now, topic,
             advice_on(low) && first == TYPE_NONE
                 ? advice_on(low)
                 : "convert one side, or compare a part that both have",
             "this compares %s with %s, which in Python is a TypeError; here values of different "
             "types compare by their type",
             value_type_name(low), value_type_name(high));
}

void notice_order(Machine *machine, Value a, Value b, bool less)
{
    if (!is_watched(machine) || !find_deciding_items(&a, &b))
        return;

    ValueType left = type_in_python(a), right = type_in_python(b);
    bool differs = left != right || left == TYPE_NONE || left == TYPE_DICT;
    if ((1U << left | 1U << right) == (1U << TYPE_INT | 1U << TYPE_ID))
        differs = sets_id_against_number(a, b) || sets_id_against_number(b, a);
    if (left == TYPE_SET && right == TYPE_SET)
        differs = less != is_proper_subset(a, b);
    if (differs && !(is_counter(a) && is_counter(b) && a == b))
        warn_of_types(machine, a, b);
}
