/* Operations on sets. Each returns an operand when nothing changes, and recent answers are cached,
 * so that a loop over a snapshot's equal cells does the work once. */
#include "algorithms/lang/run/containers.h"

/* Most of these operations are found in the cache, so each is charged this part of its work. */
enum { CACHE_DISCOUNT = 8 };

static Value merge(Machine *machine, Operator operation, Value a, Value b)
{
    bool keep_left = operation != OPERATOR_AND;
    bool keep_right = operation == OPERATOR_OR || operation == OPERATOR_XOR;
    bool keep_both = operation == OPERATOR_OR || operation == OPERATOR_AND;
    Span left = span_of(a), right = span_of(b);
    Value *items = buffer_room(machine, &machine->scratch, left.count + right.count);
    size_t count = 0, i = 0, j = 0;

    machine_charge(machine, left.count + right.count);
    while (i < left.count && j < right.count) {
        int order = order_of(machine, left.items[i], right.items[j]);
        items[count] = order <= 0 ? left.items[i] : right.items[j];
        count += order == 0 ? keep_both : order < 0 ? keep_left : keep_right;
        i += order <= 0;
        j += order >= 0;
    }
    while (keep_left && i < left.count)
        items[count++] = left.items[i++];
    while (keep_right && j < right.count)
        items[count++] = right.items[j++];
    if (operation != OPERATOR_XOR && count == left.count)
        return a;
    return keep_both && count == right.count ? b : make_container(machine, TYPE_SET, items, count);
}

static Value keep_newest(Machine *machine, Value set)
{
    Span stamps = span_of(set);
    Value *items = buffer_room(machine, &machine->scratch, stamps.count);
    size_t count = 0;

    machine_charge(machine, stamps.count);
    for (size_t i = 0; i < stamps.count; i++) {
        if (value_type(stamps.items[i]) != TYPE_STAMP)
            refuse_type(machine, stamps.items[i], "each element for newest()", "a stamp");
        items[count] = stamps.items[i];
        count += i + 1 == stamps.count || !stamp_same_series(stamps.items[i], stamps.items[i + 1]);
    }
    return count == stamps.count ? set : make_container(machine, TYPE_SET, items, count);
}

/* Fills in the result and its charge. The work is counted apart from the machine's fuel, which must
 * come out the same when the cache has the answer. */
static void compute(Machine *machine, KnownResult *known)
{
    const int64_t allowance = (int64_t)CACHE_DISCOUNT * MAX_LOCAL_INSTRUCTIONS;
    int64_t fuel = machine->fuel, granted = machine->granted;

    machine->fuel = machine->granted = allowance;
    if (known->operation == KNOWN_NEWEST)
        known->result = keep_newest(machine, known->left);
    else
        known->result = merge(machine,
                              known->operation == KNOWN_SUBTRACT ? OPERATOR_SUBTRACT
                                                                 : (Operator)known->operation,
                              known->left, known->right);
    known->work = (uint32_t)((allowance - machine->fuel) / CACHE_DISCOUNT);
    machine->fuel = fuel;
    machine->granted = granted;
}

static Value look_up(Machine *machine, uint32_t operation, Value left, Value right)
{
    uint64_t hash = (left + operation + (right << 17 ^ right >> 47)) * 0x9e3779b97f4a7c15U;
    KnownResult *known = &machine->known_results[hash >> (64 - KNOWN_RESULT_BITS)];

    if (known->left != left || known->right != right || known->operation != operation) {
        KnownResult made = {.left = left, .right = right, .operation = operation};
        compute(machine, &made);
        *known = made;
    }
    machine->latest[operation] = *known;
    machine_charge(machine, known->work);
    return known->result;
}

static inline Value cached(Machine *machine, uint32_t operation, Value left, Value right)
{
    const KnownResult *latest = &machine->latest[operation];

    return latest->left == left && latest->right == right
               ? latest->result
               : look_up(machine, operation, left, right);
}

Value combine_sets(Machine *machine, Operator operation, Value a, Value b)
{
    if (a == b && (operation == OPERATOR_OR || operation == OPERATOR_AND))
        return a;
    return cached(machine, operation == OPERATOR_SUBTRACT ? KNOWN_SUBTRACT : operation, a, b);
}

Value newest_of(Machine *machine, Value set)
{
    return cached(machine, KNOWN_NEWEST, set, VALUE_NONE);
}

bool is_subset(Machine *machine, Value a, Value b)
{
    return value_count(a) <= value_count(b) && combine_sets(machine, OPERATOR_AND, a, b) == a;
}

/* By halves, so that many small sets cost no more than sorting them would. */
static Value union_by_halves(Machine *machine, const Value *sets, size_t count)
{
    if (count == 1)
        return sets[0];

    Value left = union_by_halves(machine, sets, count / 2);
    Value right = union_by_halves(machine, sets + count / 2, count - count / 2);
    return combine_sets(machine, OPERATOR_OR, left, right);
}

Value union_of(Machine *machine, Span sets)
{
    Value *distinct = buffer_room(machine, &machine->spare, sets.count);
    size_t count = 0;

    for (size_t i = 0; i < sets.count; i += run_length(sets.items + i, sets.count - i)) {
        if (value_type(sets.items[i]) != TYPE_SET)
            refuse_type(machine, sets.items[i], "each element for union()", "a set");
        distinct[count++] = sets.items[i];
    }
    return count ? union_by_halves(machine, distinct, count)
                 : make_container(machine, TYPE_SET, distinct, 0);
}
