/* Comparing, sorting and searching. The order is that of value_compare, but a single comparison of
 * long lists can be slow, so here each is charged to the machine. */
#include "algorithms/lang/run/containers.h"

#include <string.h>

/* For containers whose items are equal. */
static int order_of_classes(Machine *machine, Value a, Value b)
{
    int order = value_compare(value_class(a), value_class(b));

    if (order != 0)
        machine_needs_format_3(machine);
    return order;
}

/* Only the classes among labels count, so different words may be equal here. */
static int order_without_labels(Machine *machine, Value a, Value b)
{
    Span left = span_of(a), right = span_of(b);

    for (size_t i = 0; i < left.count && i < right.count; i++) {
        machine_charge(machine, 1);

        int order = order_of(machine, left.items[i], right.items[i]);
        if (order != 0)
            return order;
    }
    if (left.count == right.count)
        return order_of_classes(machine, a, b);
    return left.count < right.count ? -1 : 1;
}

/* The next entry of a Counter, from this item on, whose count is not 0. */
static size_t skip_zero_counts(Span counter, size_t item)
{
    while (item < counter.count && counter.items[item + 1] == value_small(0))
        item += 2;
    return item;
}

static bool have_equal_counts(Machine *machine, Span left, Span right)
{
    size_t i = skip_zero_counts(left, 0), j = skip_zero_counts(right, 0);

    machine_charge(machine, left.count + right.count);
    while (i < left.count && j < right.count && is_equal(machine, left.items[i], right.items[j]) &&
           is_equal(machine, left.items[i + 1], right.items[j + 1])) {
        i = skip_zero_counts(left, i + 2);
        j = skip_zero_counts(right, j + 2);
    }
    return i == left.count && j == right.count;
}

bool equal_with_labels(Machine *machine, Value a, Value b)
{
    if (!value_is_container(a) || value_type(a) != value_type(b))
        return false;

    Span left = span_of(a), right = span_of(b);
    bool equal = left.count == right.count;
    for (size_t i = 0; equal && i < left.count; i++) {
        machine_charge(machine, 1);
        equal = is_equal(machine, left.items[i], right.items[i]);
    }
    if (equal)
        return order_of_classes(machine, a, b) == 0;
    if (!is_counter(a) || !is_counter(b) || machine->source->reading.equal_across_types ||
        !have_equal_counts(machine, left, right))
        return false;
    machine_needs_format_3(machine);
    return true;
}

int order_stored(Machine *machine, Value a, Value b)
{
    while (value_is_container(a) && value_type(a) == value_type(b)) {
        Span left = span_of(a), right = span_of(b);
        if (value_object(a)->holds_label || value_object(b)->holds_label)
            return order_without_labels(machine, a, b);

        size_t shorter = left.count < right.count ? left.count : right.count, i = 0;
        while (i < shorter && left.items[i] == right.items[i])
            i++;
        machine_charge(machine, i + 1);
        if (i == shorter)
            return left.count < right.count ? -1 : 1;
        a = left.items[i];
        b = right.items[i];
    }
    if (value_type(a) == TYPE_STRING && value_type(b) == TYPE_STRING)
        machine_charge(machine, value_count(a) / sizeof(Value));
    return value_compare(a, b);
}

static void merge_sort(Machine *machine, Value *items, size_t count, size_t stride, Value *spare)
{
    size_t sorted = stride;

    /* Mostly the items are a few sets, one after another. */
    while (sorted < count && order_of(machine, items[sorted - stride], items[sorted]) <= 0)
        sorted += stride;
    if (sorted >= count)
        return;

    size_t half = count / stride / 2 * stride;
    merge_sort(machine, items, half, stride, spare);
    merge_sort(machine, items + half, count - half, stride, spare);
    if (order_of(machine, items[half - stride], items[half]) <= 0)
        return;
    memcpy(spare, items, half * sizeof(Value));
    for (size_t left = 0, right = half, next = 0; left < half; next += stride) {
        bool from_right = right < count && order_of(machine, items[right], spare[left]) < 0;
        const Value *entry = from_right ? items + right : spare + left;
        *(from_right ? &right : &left) += stride;
        items[next] = entry[0];
        items[next + stride - 1] = entry[stride - 1];
    }
    machine_charge(machine, count);
}

void sort_entries(Machine *machine, Value *items, size_t count, size_t stride)
{
    machine_charge(machine, count);
    merge_sort(machine, items, count, stride, buffer_room(machine, &machine->spare, count / 2));
}

/* Any way of sorting has to compare the neighbours of the result. */
void sort_for_program(Machine *machine, Value *items, size_t count, size_t stride)
{
    sort_entries(machine, items, count, stride);
    for (size_t i = stride; i < count; i += stride) {
        Value before = items[i - stride], key = items[i];

        if (machine->orders && stride == 2 && before == key && items[i - 1] != items[i + 1])
            machine->orders->tie = machine->instruction;
        if (!are_like_atoms(before, key))
            notice_order(machine, before, key, before != key);
    }
}

size_t sort_distinct(Machine *machine, Value *items, size_t count, size_t stride)
{
    size_t kept = 0;

    sort_entries(machine, items, count, stride);
    for (size_t i = 0; i < count; i += stride) {
        if (i + stride == count || !is_equal(machine, items[i], items[i + stride])) {
            items[kept] = items[i];
            items[kept + stride - 1] = items[i + stride - 1];
            kept += stride;
        } else if (machine->uses_labels) {
            notice_match(machine, items[i]);
        }
    }
    return kept;
}

bool find_key(Machine *machine, Value container, Value key, size_t *position)
{
    size_t shift = value_type(container) == TYPE_DICT;
    size_t low = 0, high = value_count(container) >> shift;
    const Value *items = value_items(container);

    while (low < high) {
        size_t middle = (low + high) / 2;
        if (order_of(machine, items[middle << shift], key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *position = low << shift;

    bool found = *position < value_count(container) && is_equal(machine, items[*position], key);
    if (found && machine->uses_labels)
        notice_match(machine, key);
    return found;
}

size_t find_element(Machine *machine, Value list, Value element)
{
    size_t position = 0;

    while (position < value_count(list) && !is_equal(machine, value_items(list)[position], element))
        position++;
    machine_charge(machine, position);
    if (position < value_count(list) && machine->uses_labels)
        notice_match(machine, element);
    return position;
}
