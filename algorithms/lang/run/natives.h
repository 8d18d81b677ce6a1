/* The C functions behind the entries of table.h. */
#ifndef COVERUP_LANG_NATIVES_H
#define COVERUP_LANG_NATIVES_H

#include "algorithms/lang/run/builtins.h"

BuiltinApply builtin_newest, builtin_len, builtin_range, builtin_abs, builtin_dict, builtin_int,
    builtin_bool, builtin_pow, builtin_round, builtin_isqrt, builtin_perm, builtin_comb,
    builtin_counter, builtin_combinations, builtin_multisets, builtin_permutations, builtin_copy;
BuiltinApply method_append, method_add, method_discard, method_remove, method_index, method_count,
    method_get, method_keys, method_values, method_items, method_copy, method_clear, method_extend,
    method_insert, method_reverse, method_update, method_pop, method_popitem, method_setdefault,
    method_appendleft, method_rotate, method_subtract, method_total, method_bit_length,
    method_bit_count;
BuiltinApply internal_select, internal_mapping, internal_with_label, internal_with_keys,
    internal_with_field, internal_without, internal_with_slice, internal_unpack_rest,
    internal_take_next, internal_become, internal_same_lengths, internal_bind, internal_more_names,
    internal_callee, internal_refuse_call, internal_count_for_ever, internal_refuse_next,
    internal_fits_float, internal_has_class, internal_rounded_log;

BuiltinConsume builtin_union, builtin_min, builtin_max, builtin_sum, builtin_any, builtin_all,
    builtin_sorted, builtin_reversed, builtin_enumerate, builtin_zip, builtin_list, builtin_set,
    builtin_gcd, builtin_lcm, builtin_prod, builtin_product, builtin_deque;
BuiltinConsume internal_min_by, internal_max_by, internal_sorted_by, internal_format;

#endif
