#include "adversary/hunt/block_order.h"

/* The next larger number with as many bits set (Gosper, in HAKMEM 175). */
static uint64_t next_of_same_size(uint64_t bits)
{
    uint64_t lowest = bits & -bits, carried = bits + lowest;

    return carried | (bits ^ carried) / lowest >> 2;
}

static RunnerSet members_by_rank(RunnerSet group, uint64_t ranks)
{
    RunnerSet members = 0;

    for (; ranks != 0; ranks >>= 1, group &= group - 1)
        members |= ranks & 1 ? group & -group : 0;
    return members;
}

static bool next_in_group(BlockOrder *order, RunnerSet group)
{
    do {
        order->subset =
            order->subset ? next_of_same_size(order->subset) : ((uint64_t)1 << order->size) - 1;
        if (order->subset >> __builtin_popcount(group) != 0 ||
            (!order->without_victim && !(group & 1)))
            return false;
        order->block = members_by_rank(group, order->subset);
    } while ((order->block & 1) == order->without_victim);
    return true;
}

/* The loops take up where the last call left them. */
static bool next_block(BlockOrder *order, const RunnerSet *groups, uint32_t count)
{
    while (order->size > 0) {
        for (; order->group < count; order->group++, order->subset = 0)
            if (next_in_group(order, groups[order->group]))
                return true;
        order->group = 0;
        order->size -= order->without_victim;
        order->without_victim = !order->without_victim;
    }
    return false;
}

static uint32_t highest_member(RunnerSet set)
{
    return 31 - (uint32_t)__builtin_clz(set);
}

bool block_order_next(BlockOrder *order, const RunnerSet *groups, uint32_t count)
{
    RunnerSet left = order->block & (((RunnerSet)1 << order->last) - 1);

    if (left == 0 && !next_block(order, groups, count)) {
        order->block = 0;
        return false;
    }
    order->last = highest_member(left ? left : order->block);
    return true;
}
