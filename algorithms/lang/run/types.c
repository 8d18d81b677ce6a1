#include "algorithms/lang/run/types.h"

#include <string.h>

const char *advice_on(Value value)
{
    if (value_is_register(value))
        return "X.read() gives a register's content, and X.write(x) changes it";
    if (value_is_function(value))
        return "to call a function, put () after its name";
    if (infinity_sign(value))
        return "infinity can be compared, added to and multiplied, but it is no integer";
    switch (value_type(value)) {
    case TYPE_NONE:
        return "registers start as None unless `initial` or register() gives another value, and a "
               "function without `return` gives None";
    case TYPE_STRING:
        return "strings are labels, which can only be compared";
    case TYPE_ID:
        return "ids can only be compared; a line numbered_ids() at the top level makes them 0 to n "
               "- 1, and int(me) gives a number, but then the algorithm is not comparison-based";
    case TYPE_STAMP:
        return "stamps can only be compared; s.owner is the owner's id, and {s} is a set of one";
    default:
        return NULL;
    }
}

static const char conversions[] =
    "len(xs) counts, sorted(s) makes a list, set(xs) makes a set, and "
    "range(n) counts up to n";

void refuse_type(Machine *machine, Value value, const char *role, const char *wanted)
{
    machine->id_as_number = value_type(value) == TYPE_ID && strcmp(wanted, "an integer") == 0;
    MACHINE_FAIL(machine, advice_on(value) ? advice_on(value) : conversions,
                 "%s must be %s, but it is %s%s%s", role, wanted,
                 value == VALUE_NONE ? "" : value_type_name(value), value == VALUE_NONE ? "" : ": ",
                 machine_show(machine, value));
}

void refuse_register(Machine *machine, Value value, const char *role)
{
    MACHINE_FAIL(
        machine,
        value_is_container(value)
            ? "pick one, as in A[i].read() or A[me].write(x); snapshot(A) reads them all at once"
            : "declare one at the top level: X = register(0)",
        "%s must be a register, but it is %s", role, machine_show(machine, value));
}

void check_range(Machine *machine, Value start, Value stop, Value step)
{
    require_integer(machine, start, "the start of a range");
    require_integer(machine, stop, "the end of a range");
    if (require_integer(machine, step, "the step of a range") == 0)
        MACHINE_FAIL(machine, "leave it out for a step of 1", "the step of a range cannot be 0");
}

uint64_t range_length(int64_t start, int64_t stop, int64_t step)
{
    if (step > 0)
        return start < stop ? ((uint64_t)stop - (uint64_t)start - 1) / (uint64_t)step + 1 : 0;
    return start > stop ? ((uint64_t)start - (uint64_t)stop - 1) / -(uint64_t)step + 1 : 0;
}

void refuse_overflow(Machine *machine)
{
    MACHINE_OUTGROWN(machine,
                     "integers have 64 bits: if it doubles again and again, keep it small with `%`",
                     "integer overflow");
}
