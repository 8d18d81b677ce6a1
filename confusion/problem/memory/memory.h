/* What a memory and a stable set have in common: operation 0 adds a value, and operation 1 returns
 * values. The `operand` of the second is the list of every process's `completed` when it began. */
#ifndef COVERUP_PROBLEM_MEMORY_H
#define COVERUP_PROBLEM_MEMORY_H

#include "confusion/problem/problem.h"

/* A result is a set, a list or a dict. These give the elements, or a dict's values. In a list or a
 * dict, None stands for a process that has not written. */
static inline uint32_t result_size(Value result)
{
    return value_count(result) / (value_type(result) == TYPE_DICT ? 2 : 1);
}

static inline Value result_value(Value result, uint32_t index)
{
    return value_items(result)[value_type(result) == TYPE_DICT ? 2 * index + 1 : index];
}

/* Report format 1 knows only sets and lists, without None. */
bool result_fits_format_1(Value result);

static inline Judgement bad_collect(uint32_t collector, Value value, const char *reason)
{
    return (Judgement){VERDICT_BAD_COLLECT, collector, value, reason};
}

/* The parts of their Problem that both share. Packed, the processes are [completed, running]. The
 * first is the set of values that a Collect starting now must account for. The second is a dict
 * from the id of each busy process to its Write's value or its Collect's `completed`. */
bool memory_begin(Configuration *configuration, uint32_t process, Error *error);
Value memory_pack(const Configuration *configuration);

/* `spread` turns such a set into a list with each process's `completed`. */
void memory_unpack(Configuration *configuration, Value packed,
                   Value (*spread)(const Automaton *automaton, Value set));

#endif
