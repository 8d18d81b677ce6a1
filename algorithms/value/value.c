/* The order of values, and sets. */
#include "algorithms/value/value.h"

#include "support/allocate.h"

#include <stdlib.h>
#include <string.h>

Value value_set(Heap *heap, Value *items, size_t count)
{
    size_t kept = 0;

    value_sort(items, count);
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || items[i] != items[kept - 1])
            items[kept++] = items[i];
    return value_container(heap, TYPE_SET, items, kept);
}

static const char plus_infinity[] = "\377+inf", minus_infinity[] = "\377-inf";

Value value_infinity(Heap *heap, int sign)
{
    return value_string(heap, sign > 0 ? plus_infinity : minus_infinity, sizeof plus_infinity - 1);
}

int infinity_sign(Value value)
{
    if (value_type(value) != TYPE_STRING || value_count(value) != sizeof plus_infinity - 1)
        return 0;
    return (memcmp(value_bytes(value), plus_infinity, sizeof plus_infinity) == 0) -
           (memcmp(value_bytes(value), minus_infinity, sizeof minus_infinity) == 0);
}

int value_rank(Value value, ValueType type)
{
    int sign = infinity_sign(value);

    return 2 * (int)(sign > 0 ? TYPE_ID : sign < 0 ? TYPE_INT : type) + sign;
}

static int compare(Value a, Value b, bool with_labels)
{
    if (!value_is_stored(a | b))
        return (a > b) - (a < b);

    int ranks = value_rank(a, value_type(a)) - value_rank(b, value_type(b));
    if (ranks != 0)
        return ranks < 0 ? -1 : 1;
    if (value_type(a) == TYPE_INT)
        return (value_number(a) > value_number(b)) - (value_number(a) < value_number(b));
    if (!value_is_stored(a & b))
        return value_is_stored(a) ? 1 : -1;

    uint32_t shared = value_count(a) < value_count(b) ? value_count(a) : value_count(b);
    int order = value_type(a) == TYPE_STRING ? memcmp(value_bytes(a), value_bytes(b), shared) : 0;
    for (uint32_t i = 0; value_type(a) != TYPE_STRING && i < shared && order == 0; i++)
        if (value_items(a)[i] != value_items(b)[i])
            order = compare(value_items(a)[i], value_items(b)[i], with_labels);
    if (order == 0)
        order = (value_count(a) > value_count(b)) - (value_count(a) < value_count(b));
    if (order == 0)
        order = compare(value_class(a), value_class(b), false);
    return order == 0 && with_labels ? compare(value_label(a), value_label(b), true) : order;
}

/* Labels decide only between values that are otherwise equal. */
int value_compare_stored(Value a, Value b)
{
    int order = compare(a, b, false);

    return order ? order : compare(a, b, true);
}

static int compare_items(const void *a, const void *b)
{
    return value_compare(*(const Value *)a, *(const Value *)b);
}

void value_sort(Value *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        Value item = items[i];
        size_t at = i;

        if (value_compare(items[i - 1], item) <= 0)
            continue;
        if (count > 16) {
            qsort(items, count, sizeof *items, compare_items);
            return;
        }
        for (; at > 0 && value_compare(items[at - 1], item) > 0; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

size_t value_position(const Value *items, size_t count, size_t stride, Value item)
{
    size_t low = 0;

    while (low < count) {
        size_t middle = low + (count - low) / 2;

        if (value_compare(items[middle * stride], item) < 0)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

bool set_contains(Value set, Value item)
{
    size_t at = value_position(value_items(set), value_count(set), 1, item);

    return at < value_count(set) && value_items(set)[at] == item;
}

Value set_union(Heap *heap, Value a, Value b)
{
    if (a == b || value_count(b) == 0)
        return a;
    if (value_count(a) == 0)
        return b;

    Value small[512];
    const Value *left = value_items(a), *left_end = left + value_count(a);
    const Value *right = value_items(b), *right_end = right + value_count(b);
    size_t most = (size_t)value_count(a) + value_count(b), count = 0;
    Value *items = most <= COUNT_OF(small) ? small : allocate_raw(most * sizeof *items);

    while (left < left_end && right < right_end) {
        if (*left == *right) {
            items[count++] = *left++;
            right++;
        } else {
            items[count++] = value_compare(*left, *right) < 0 ? *left++ : *right++;
        }
    }
    while (left < left_end)
        items[count++] = *left++;
    while (right < right_end)
        items[count++] = *right++;

    Value result = count == value_count(a)   ? a
                   : count == value_count(b) ? b
                                             : value_container(heap, TYPE_SET, items, count);
    if (items != small)
        release(items);
    return result;
}
