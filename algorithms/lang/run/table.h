/* The table of built-ins: each one's id, and then its fields, which builtins.h explains.
 * docs/internals/adding-a-built-in.md says how to add one. */
#ifndef COVERUP_LANG_TABLE_H
#define COVERUP_LANG_TABLE_H

/* What a file can call without an import. */
#define BUILTIN_FUNCTIONS(X)                                                                       \
    X(BUILTIN_READ, "read", "read(i)", OP_READ, 1, .most = 1,                                      \
      .traits = FIRST_RELEASE | HAS_EFFECT)                                                        \
    X(BUILTIN_UPDATE, "update", "update(i, x)", OP_UPDATE, 2, .most = 2,                           \
      .traits = FIRST_RELEASE | HAS_EFFECT)                                                        \
    X(BUILTIN_SNAPSHOT, "snapshot", "snapshot() or snapshot(A)", OP_SNAPSHOT, 0, .most = 0,        \
      .traits = FIRST_RELEASE | HAS_EFFECT)                                                        \
    X(BUILTIN_CHOOSE, "choose", "choose(xs)", OP_CHOOSE, 1, .most = 1,                             \
      .traits = FIRST_RELEASE | HAS_EFFECT)                                                        \
    X(BUILTIN_FRESH, "fresh", "fresh()", OP_FRESH, 0, .most = 0,                                   \
      .traits = FIRST_RELEASE | HAS_EFFECT)                                                        \
    X(BUILTIN_UNION, "union", "union(sets), or a | b", OP_BUILTIN, 1, 1, .consume = builtin_union, \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_NEWEST, "newest", "newest(stamps)", OP_BUILTIN, 1, 1, .apply = builtin_newest,       \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_LEN, "len", "len(xs)", OP_BUILTIN, 1, 1, .apply = builtin_len,                       \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_RANGE, "range", "range(stop) or range(start, stop, step)", OP_BUILTIN, 1, 3,         \
      .apply = builtin_range, .traits = FIRST_RELEASE)                                             \
    X(BUILTIN_MIN, "min", "min(a, b) or min(xs, key=f, default=x)", OP_BUILTIN, 1, 1,              \
      .gathers = true, .keywords = {NULL, "default"}, .consume = builtin_min,                      \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_MAX, "max", "max(a, b) or max(xs, key=f, default=x)", OP_BUILTIN, 1, 1,              \
      .gathers = true, .keywords = {NULL, "default"}, .consume = builtin_max,                      \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_SUM, "sum", "sum(xs) or sum(xs, start)", OP_BUILTIN, 1, 2,                           \
      .keywords = {NULL, "start"}, .consume = builtin_sum, .traits = FIRST_RELEASE | KEEPS_ORDER)  \
    X(BUILTIN_ANY, "any", "any(xs)", OP_BUILTIN, 1, 1, .consume = builtin_any,                     \
      .traits = FIRST_RELEASE | IGNORES_ORDER | STOPS_EARLY)                                       \
    X(BUILTIN_ALL, "all", "all(xs)", OP_BUILTIN, 1, 1, .consume = builtin_all,                     \
      .traits = FIRST_RELEASE | IGNORES_ORDER | STOPS_EARLY)                                       \
    X(BUILTIN_ABS, "abs", "abs(x)", OP_BUILTIN, 1, 1, .apply = builtin_abs,                        \
      .traits = FIRST_RELEASE | GIVES_INTEGER)                                                     \
    X(BUILTIN_SORTED, "sorted", "sorted(xs) or sorted(xs, key=f, reverse=True)", OP_BUILTIN, 1, 1, \
      .keywords = {NULL, "reverse"}, .consume = builtin_sorted,                                    \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(BUILTIN_REVERSED, "reversed", "reversed(xs)", OP_BUILTIN, 1, 1, .consume = builtin_reversed, \
      .traits = FIRST_RELEASE | KEEPS_ORDER | GIVES_ITERATOR)                                      \
    X(BUILTIN_ENUMERATE, "enumerate", "enumerate(xs) or enumerate(xs, start)", OP_BUILTIN, 1, 2,   \
      .keywords = {NULL, "start"}, .consume = builtin_enumerate,                                   \
      .traits = FIRST_RELEASE | GIVES_ITERATOR)                                                    \
    X(BUILTIN_ZIP, "zip", "zip(xs, ys)", OP_BUILTIN, 0, 0, .gathers = true,                        \
      .consume = builtin_zip, .traits = FIRST_RELEASE | GIVES_ITERATOR)                            \
    X(BUILTIN_LIST, "list", "list(xs)", OP_BUILTIN, 0, 1, .consume = builtin_list,                 \
      .traits = FIRST_RELEASE | KEEPS_ORDER | MAKES_EMPTY)                                         \
    X(BUILTIN_TUPLE, "tuple", "tuple(xs)", OP_BUILTIN, 0, 1, .consume = builtin_list,              \
      .traits = FIRST_RELEASE | KEEPS_ORDER | MAKES_EMPTY)                                         \
    X(BUILTIN_SET, "set", "set(), set(xs) or {a, b}", OP_BUILTIN, 0, 1, .consume = builtin_set,    \
      .traits = FIRST_RELEASE | IGNORES_ORDER | MAKES_EMPTY)                                       \
    X(BUILTIN_DICT, "dict", "dict(pairs) or {key: value}", OP_BUILTIN, 0, 1,                       \
      .apply = builtin_dict, .traits = FIRST_RELEASE | MAKES_EMPTY)                                \
    X(BUILTIN_INT, "int", "int(x)", OP_BUILTIN, 1, 1, .apply = builtin_int,                        \
      .traits = FIRST_RELEASE | MAKES_EMPTY | ROUNDS | GIVES_INTEGER)                              \
    X(BUILTIN_REGISTER, "register", "X = register(initial)", OP_DECLARE, 0, 1,                     \
      .keywords = {"initial"}, .traits = HAS_EFFECT)                                               \
    X(BUILTIN_BOOL, "bool", "bool(x)", OP_BUILTIN, 0, 1, .apply = builtin_bool,                    \
      .traits = IGNORES_ORDER | MAKES_EMPTY)                                                       \
    X(BUILTIN_NUMBERED_IDS, "numbered_ids", "numbered_ids()", REWRITTEN,                           \
      .traits = HAS_EFFECT | NO_TEMPLATE)                                                          \
    X(BUILTIN_FROZENSET, "frozenset", "frozenset(xs)", REWRITTEN,                                  \
      .traits = IGNORES_ORDER | MAKES_EMPTY)                                                       \
    X(BUILTIN_DIVMOD, "divmod", "divmod(a, b)", REWRITTEN)                                         \
    X(BUILTIN_ITER, "iter", "iter(xs)", REWRITTEN, .traits = GIVES_ITERATOR)                       \
    X(BUILTIN_NEXT, "next", "next(xs) or next(xs, default)", REWRITTEN,                            \
      .traits = HAS_EFFECT | STOPS_EARLY | NO_TEMPLATE)                                            \
    X(BUILTIN_MAP, "map", "map(f, xs)", REWRITTEN, .traits = GIVES_ITERATOR | CALLS_ARGUMENT)      \
    X(BUILTIN_FILTER, "filter", "filter(f, xs)", REWRITTEN,                                        \
      .traits = GIVES_ITERATOR | CALLS_ARGUMENT)                                                   \
    X(BUILTIN_POW, "pow", "pow(a, b) or pow(a, b, modulus)", OP_BUILTIN, 2, 3,                     \
      .keywords = {"base", "exp", "mod"}, .apply = builtin_pow,                                    \
      .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)                                    \
    X(BUILTIN_ROUND, "round", "round(k)", OP_BUILTIN, 1, 1, .apply = builtin_round,                \
      .traits = ROUNDS | NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)                           \
    X(BUILTIN_FLOAT, "float", "float(\"inf\") or float(\"-inf\"): other numbers are integers",     \
      REWRITTEN, .traits = NO_TEMPLATE | NEEDS_FORMAT_3 | GIVES_INTEGER)                           \
    X(BUILTIN_PRINT, "print", "print(x, y)", REWRITTEN, .traits = NO_TEMPLATE | NEEDS_FORMAT_3)

/* What it can import from Python's library. */
#define LIBRARY_FUNCTIONS(X)                                                                       \
    X(BUILTIN_GCD, "gcd", "gcd(a, b)", OP_BUILTIN, 0, 0, .gathers = true, .module = "math",        \
      .consume = builtin_gcd, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)            \
    X(BUILTIN_LCM, "lcm", "lcm(a, b)", OP_BUILTIN, 0, 0, .gathers = true, .module = "math",        \
      .consume = builtin_lcm, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)            \
    X(BUILTIN_PROD, "prod", "prod(xs, start=k)", OP_BUILTIN, 1, 1, .keywords = {NULL, "start"},    \
      .module = "math", .consume = builtin_prod,                                                   \
      .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)                                    \
    X(BUILTIN_ISQRT, "isqrt", "isqrt(k)", OP_BUILTIN, 1, 1, .module = "math",                      \
      .apply = builtin_isqrt, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)            \
    X(BUILTIN_FACTORIAL, "factorial", "factorial(k)", OP_BUILTIN, 1, 1, .module = "math",          \
      .apply = builtin_perm, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)             \
    X(BUILTIN_PERM, "perm", "perm(n, k)", OP_BUILTIN, 1, 2, .module = "math",                      \
      .apply = builtin_perm, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)             \
    X(BUILTIN_COMB, "comb", "comb(n, k)", OP_BUILTIN, 2, 2, .module = "math",                      \
      .apply = builtin_comb, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)             \
    X(BUILTIN_FLOOR, "floor", "floor(a / b)", OP_BUILTIN, 1, 1, .module = "math",                  \
      .apply = builtin_round, .traits = ROUNDS | NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)   \
    X(BUILTIN_CEIL, "ceil", "ceil(a / b)", OP_BUILTIN, 1, 1, .module = "math",                     \
      .apply = builtin_round, .traits = ROUNDS | NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)   \
    X(BUILTIN_TRUNC, "trunc", "trunc(a / b)", OP_BUILTIN, 1, 1, .module = "math",                  \
      .apply = builtin_round, .traits = ROUNDS | NO_LAP_RULE | NO_SYMMETRY_RULE | GIVES_INTEGER)   \
    X(BUILTIN_LOG2, "log2", "ceil(log2(k)) or floor(log2(k)): there are only integers", REWRITTEN, \
      .module = "math", .traits = NO_TEMPLATE | GIVES_INTEGER)                                     \
    X(BUILTIN_LOG10, "log10", "ceil(log10(k)) or floor(log10(k)): there are only integers",        \
      REWRITTEN, .module = "math", .traits = NO_TEMPLATE | GIVES_INTEGER)                          \
    X(BUILTIN_LOG, "log", "ceil(log(k, base)) or floor(log(k, base)): there are only integers",    \
      REWRITTEN, .module = "math", .traits = NO_TEMPLATE | GIVES_INTEGER)                          \
    X(BUILTIN_SQRT, "sqrt", "isqrt(k) or ceil(sqrt(k)): there are only integers", REWRITTEN,       \
      .module = "math", .traits = NO_TEMPLATE | GIVES_INTEGER)                                     \
    X(BUILTIN_INF, "inf", "inf, without brackets", REWRITTEN, .module = "math",                    \
      .traits = NO_TEMPLATE | NEEDS_FORMAT_3)                                                      \
    X(BUILTIN_COUNTER, "Counter", "Counter(xs)", OP_BUILTIN, 0, 1, .module = "collections",        \
      .apply = builtin_counter, .traits = MAKES_EMPTY | MAKES_LABEL | NO_SYMMETRY_RULE)            \
    X(BUILTIN_DEFAULTDICT, "defaultdict", "defaultdict(set) or defaultdict(lambda: x)", REWRITTEN, \
      .module = "collections", .traits = MAKES_LABEL)                                              \
    X(BUILTIN_DEQUE, "deque", "deque(), deque(xs) or deque(xs, maxlen=k)", OP_BUILTIN, 0, 2,       \
      .keywords = {"iterable", "maxlen"}, .module = "collections", .consume = builtin_deque,       \
      .traits = KEEPS_ORDER | MAKES_EMPTY | MAKES_CLASS)                                           \
    X(BUILTIN_NAMEDTUPLE, "namedtuple",                                                            \
      "a line such as Cell = namedtuple(\"Cell\", \"seq value\")", REWRITTEN,                      \
      .module = "collections", .traits = NO_TEMPLATE)                                              \
    X(BUILTIN_PRODUCT, "product", "product(xs, ys) or product(xs, repeat=k)", OP_BUILTIN, 0, 0,    \
      .gathers = true, .keywords = {NULL, "repeat"}, .module = "itertools",                        \
      .consume = builtin_product, .traits = GIVES_ITERATOR | NO_LAP_RULE | NO_SYMMETRY_RULE)       \
    X(BUILTIN_COMBINATIONS, "combinations", "combinations(xs, k)", OP_BUILTIN, 2, 2,               \
      .keywords = {"iterable", "r"}, .module = "itertools", .apply = builtin_combinations,         \
      .traits = GIVES_ITERATOR | NO_LAP_RULE | NO_SYMMETRY_RULE)                                   \
    X(BUILTIN_COMBINATIONS_WITH_REPLACEMENT, "combinations_with_replacement",                      \
      "combinations_with_replacement(xs, k)", OP_BUILTIN, 2, 2, .keywords = {"iterable", "r"},     \
      .module = "itertools", .apply = builtin_multisets,                                           \
      .traits = GIVES_ITERATOR | NO_LAP_RULE | NO_SYMMETRY_RULE)                                   \
    X(BUILTIN_PERMUTATIONS, "permutations", "permutations(xs, k)", OP_BUILTIN, 1, 2,               \
      .keywords = {"iterable", "r"}, .module = "itertools", .apply = builtin_permutations,         \
      .traits = GIVES_ITERATOR | NO_LAP_RULE | NO_SYMMETRY_RULE)                                   \
    X(BUILTIN_CHAIN, "chain", "chain(xs, ys)", REWRITTEN, .module = "itertools",                   \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_COUNT, "count", "for i in count(start, step):", REWRITTEN, .module = "itertools",    \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_CYCLE, "cycle", "cycle(xs)", REWRITTEN, .module = "itertools",                       \
      .traits = GIVES_ITERATOR | NEEDS_FORMAT_3)                                                   \
    X(BUILTIN_TAKEWHILE, "takewhile", "takewhile(f, xs)", REWRITTEN, .module = "itertools",        \
      .traits = GIVES_ITERATOR | STOPS_EARLY | NEEDS_FORMAT_3 | CALLS_ARGUMENT)                    \
    X(BUILTIN_DROPWHILE, "dropwhile", "dropwhile(f, xs)", REWRITTEN, .module = "itertools",        \
      .traits = GIVES_ITERATOR | NEEDS_FORMAT_3 | CALLS_ARGUMENT)                                  \
    X(BUILTIN_REPEAT, "repeat", "repeat(x, times)", REWRITTEN, .module = "itertools",              \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_ISLICE, "islice", "islice(xs, start, stop)", REWRITTEN, .module = "itertools",       \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_PAIRWISE, "pairwise", "pairwise(xs)", REWRITTEN, .module = "itertools",              \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_ACCUMULATE, "accumulate", "accumulate(xs) or accumulate(xs, f)", REWRITTEN,          \
      .module = "itertools", .traits = GIVES_ITERATOR)                                             \
    X(BUILTIN_ZIP_LONGEST, "zip_longest", "zip_longest(xs, ys, fillvalue=x)", REWRITTEN,           \
      .module = "itertools", .traits = GIVES_ITERATOR)                                             \
    X(BUILTIN_STARMAP, "starmap", "starmap(f, tuples)", REWRITTEN, .module = "itertools",          \
      .traits = GIVES_ITERATOR | CALLS_ARGUMENT)                                                   \
    X(BUILTIN_FILTERFALSE, "filterfalse", "filterfalse(f, xs)", REWRITTEN, .module = "itertools",  \
      .traits = GIVES_ITERATOR | CALLS_ARGUMENT)                                                   \
    X(BUILTIN_COMPRESS, "compress", "compress(xs, flags)", REWRITTEN, .module = "itertools",       \
      .traits = GIVES_ITERATOR)                                                                    \
    X(BUILTIN_REDUCE, "reduce", "reduce(f, xs, first)", REWRITTEN, .module = "functools",          \
      .traits = CALLS_ARGUMENT)                                                                    \
    X(BUILTIN_COPY, "copy", "copy(x)", OP_BUILTIN, 1, 1, .module = "copy", .apply = builtin_copy,  \
      .traits = KEEPS_ORDER)                                                                       \
    X(BUILTIN_DEEPCOPY, "deepcopy", "deepcopy(x)", REWRITTEN, .module = "copy")                    \
    X(BUILTIN_REPLACE, "replace", "replace(record, field=x)", REWRITTEN, .module = "dataclasses",  \
      .traits = NO_TEMPLATE)                                                                       \
    X(BUILTIN_ITEMGETTER, "itemgetter", "itemgetter(i)", REWRITTEN, .module = "operator")          \
    X(BUILTIN_ATTRGETTER, "attrgetter", "attrgetter(\"field\")", REWRITTEN, .module = "operator",  \
      .traits = NO_TEMPLATE)                                                                       \
    X(BUILTIN_ADD, "add", "add(a, b)", REWRITTEN, .module = "operator")                            \
    X(BUILTIN_SUB, "sub", "sub(a, b)", REWRITTEN, .module = "operator")                            \
    X(BUILTIN_MUL, "mul", "mul(a, b)", REWRITTEN, .module = "operator")                            \
    X(BUILTIN_OR, "or_", "or_(a, b)", REWRITTEN, .module = "operator")                             \
    X(BUILTIN_AND, "and_", "and_(a, b)", REWRITTEN, .module = "operator")                          \
    X(BUILTIN_XOR, "xor", "xor(a, b)", REWRITTEN, .module = "operator")                            \
    X(BUILTIN_EQ, "eq", "eq(a, b)", REWRITTEN, .module = "operator")                               \
    X(BUILTIN_NE, "ne", "ne(a, b)", REWRITTEN, .module = "operator")

/* A method's first argument is its receiver. */
#define BUILTIN_METHODS(X)                                                                         \
    X(METHOD_APPEND, "append", "xs.append(x)", OP_BUILTIN, 2, 2, .rebinds = true,                  \
      .apply = method_append, .traits = FIRST_RELEASE)                                             \
    X(METHOD_ADD, "add", "s.add(x)", OP_BUILTIN, 2, 2, .rebinds = true, .apply = method_add,       \
      .traits = FIRST_RELEASE | JOINS)                                                             \
    X(METHOD_DISCARD, "discard", "s.discard(x)", OP_BUILTIN, 2, 2, .rebinds = true,                \
      .apply = method_discard, .traits = FIRST_RELEASE)                                            \
    X(METHOD_REMOVE, "remove", "s.remove(x)", OP_BUILTIN, 2, 2, .rebinds = true,                   \
      .apply = method_remove, .traits = FIRST_RELEASE)                                             \
    X(METHOD_INDEX, "index", "xs.index(x)", OP_BUILTIN, 2, 4, .apply = method_index,               \
      .traits = FIRST_RELEASE)                                                                     \
    X(METHOD_COUNT, "count", "xs.count(x)", OP_BUILTIN, 2, 2, .apply = method_count,               \
      .traits = FIRST_RELEASE | IGNORES_ORDER)                                                     \
    X(METHOD_GET, "get", "d.get(key) or d.get(key, default)", OP_BUILTIN, 2, 3,                    \
      .apply = method_get, .traits = FIRST_RELEASE)                                                \
    X(METHOD_KEYS, "keys", "d.keys()", OP_BUILTIN, 1, 1, .apply = method_keys,                     \
      .traits = FIRST_RELEASE)                                                                     \
    X(METHOD_VALUES, "values", "d.values()", OP_BUILTIN, 1, 1, .apply = method_values,             \
      .traits = FIRST_RELEASE)                                                                     \
    X(METHOD_ITEMS, "items", "d.items()", OP_BUILTIN, 1, 1, .apply = method_items,                 \
      .traits = FIRST_RELEASE)                                                                     \
    X(METHOD_READ, "read", "X.read()", OP_READ, 1, .most = 1, .traits = HAS_EFFECT)                \
    X(METHOD_WRITE, "write", "X.write(x)", OP_UPDATE, 2, .most = 2, .traits = HAS_EFFECT)          \
    X(METHOD_COPY, "copy", "xs.copy()", OP_BUILTIN, 1, 1, .apply = method_copy,                    \
      .traits = KEEPS_ORDER)                                                                       \
    X(METHOD_CLEAR, "clear", "xs.clear()", OP_BUILTIN, 1, 1, .rebinds = true,                      \
      .apply = method_clear)                                                                       \
    X(METHOD_EXTEND, "extend", "xs.extend(ys)", OP_BUILTIN, 2, 2, .rebinds = true,                 \
      .apply = method_extend)                                                                      \
    X(METHOD_INSERT, "insert", "xs.insert(i, x)", OP_BUILTIN, 3, 3, .rebinds = true,               \
      .apply = method_insert)                                                                      \
    X(METHOD_REVERSE, "reverse", "xs.reverse()", OP_BUILTIN, 1, 1, .rebinds = true,                \
      .apply = method_reverse)                                                                     \
    X(METHOD_UPDATE, "update", "s.update(xs) or d.update(pairs)", OP_BUILTIN, 2, 2,                \
      .rebinds = true, .apply = method_update, .traits = JOINS)                                    \
    X(METHOD_POP, "pop", "xs.pop(i), s.pop() or d.pop(key, default)", OP_BUILTIN, 1, 3,            \
      .rebinds = true, .yields = true, .apply = method_pop)                                        \
    X(METHOD_POPITEM, "popitem", "d.popitem()", OP_BUILTIN, 1, 1, .rebinds = true, .yields = true, \
      .apply = method_popitem, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)                           \
    X(METHOD_SETDEFAULT, "setdefault", "d.setdefault(key, default)", OP_BUILTIN, 2, 3,             \
      .rebinds = true, .yields = true, .apply = method_setdefault)                                 \
    X(METHOD_SUBTRACT, "subtract", "counter.subtract(xs)", OP_BUILTIN, 2, 2, .rebinds = true,      \
      .apply = method_subtract, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)                          \
    X(METHOD_TOTAL, "total", "counter.total()", OP_BUILTIN, 1, 1, .apply = method_total,           \
      .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)                                                    \
    X(METHOD_BIT_LENGTH, "bit_length", "k.bit_length()", OP_BUILTIN, 1, 1,                         \
      .apply = method_bit_length, .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)                        \
    X(METHOD_BIT_COUNT, "bit_count", "k.bit_count()", OP_BUILTIN, 1, 1, .apply = method_bit_count, \
      .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)                                                    \
    X(METHOD_SORT, "sort", "xs.sort(key=f, reverse=True)", REWRITTEN, .rebinds = true)             \
    X(METHOD_POPLEFT, "popleft", "queue.popleft()", REWRITTEN)                                     \
    X(METHOD_APPENDLEFT, "appendleft", "queue.appendleft(x)", OP_BUILTIN, 2, 2, .rebinds = true,   \
      .apply = method_appendleft)                                                                  \
    X(METHOD_ROTATE, "rotate", "queue.rotate(k)", OP_BUILTIN, 1, 2, .rebinds = true,               \
      .apply = method_rotate, .traits = MOVES_ITEMS | NEEDS_FORMAT_3)                              \
    X(METHOD_UNION, "union", "s.union(xs, ys)", REWRITTEN)                                         \
    X(METHOD_INTERSECTION, "intersection", "s.intersection(xs, ys)", REWRITTEN)                    \
    X(METHOD_DIFFERENCE, "difference", "s.difference(xs, ys)", REWRITTEN)                          \
    X(METHOD_SYMMETRIC_DIFFERENCE, "symmetric_difference", "s.symmetric_difference(xs)",           \
      REWRITTEN)                                                                                   \
    X(METHOD_INTERSECTION_UPDATE, "intersection_update", "s.intersection_update(xs, ys)",          \
      REWRITTEN, .rebinds = true)                                                                  \
    X(METHOD_DIFFERENCE_UPDATE, "difference_update", "s.difference_update(xs, ys)", REWRITTEN,     \
      .rebinds = true)                                                                             \
    X(METHOD_SYMMETRIC_DIFFERENCE_UPDATE, "symmetric_difference_update",                           \
      "s.symmetric_difference_update(xs)", REWRITTEN, .rebinds = true)                             \
    X(METHOD_ISSUBSET, "issubset", "s.issubset(xs)", REWRITTEN)                                    \
    X(METHOD_ISSUPERSET, "issuperset", "s.issuperset(xs)", REWRITTEN, .traits = STOPS_EARLY)       \
    X(METHOD_ISDISJOINT, "isdisjoint", "s.isdisjoint(xs)", REWRITTEN, .traits = STOPS_EARLY)       \
    X(METHOD_MOST_COMMON, "most_common", "counter.most_common(k)", REWRITTEN)                      \
    X(METHOD_ELEMENTS, "elements", "counter.elements()", REWRITTEN, .traits = GIVES_ITERATOR)      \
    X(METHOD_FROMKEYS, "fromkeys", "dict.fromkeys(keys, value)", REWRITTEN)                        \
    X(METHOD_FROM_ITERABLE, "from_iterable", "chain.from_iterable(lists)", REWRITTEN,              \
      .traits = GIVES_ITERATOR)                                                                    \
    X(METHOD_REPLACE, "_replace", "record._replace(field=x)", REWRITTEN, .traits = NO_TEMPLATE)

/* Only templates and the compiler can name these. */
#define INTERNAL_FUNCTIONS(X)                                                                      \
    X(INTERNAL_MIN_BY, "min_by", "", OP_BUILTIN, 1, 2, .consume = internal_min_by)                 \
    X(INTERNAL_MAX_BY, "max_by", "", OP_BUILTIN, 1, 2, .consume = internal_max_by)                 \
    X(INTERNAL_SORTED_BY, "sorted_by", "", OP_BUILTIN, 1, 2, .consume = internal_sorted_by)        \
    X(INTERNAL_SELECT, "select", "", OP_BUILTIN, 2, 2, .apply = internal_select,                   \
      .traits = MOVES_ITEMS)                                                                       \
    X(INTERNAL_MAPPING, "mapping", "", OP_BUILTIN, 1, 1, .apply = internal_mapping)                \
    X(INTERNAL_WITH_LABEL, "with_label", "", OP_BUILTIN, 2, 2, .apply = internal_with_label,       \
      .traits = MAKES_CLASS)                                                                       \
    X(INTERNAL_WITH_KEYS, "with_keys", "", OP_BUILTIN, 2, 2, .apply = internal_with_keys,          \
      .traits = NO_SYMMETRY_RULE)                                                                  \
    X(INTERNAL_WITH_FIELD, "with_field", "", OP_BUILTIN, 3, 3, .apply = internal_with_field,       \
      .traits = MOVES_ITEMS)                                                                       \
    X(INTERNAL_WITHOUT, "without", "", OP_BUILTIN, 2, 2, .apply = internal_without)                \
    X(INTERNAL_WITH_SLICE, "with_slice", "", OP_BUILTIN, 2, 3, .apply = internal_with_slice,       \
      .traits = NO_SYMMETRY_RULE)                                                                  \
    X(INTERNAL_UNPACK_REST, "unpack_rest", "", OP_BUILTIN, 3, 3, .apply = internal_unpack_rest,    \
      .traits = NO_SYMMETRY_RULE)                                                                  \
    X(INTERNAL_TAKE_NEXT, "take_next", "", OP_BUILTIN, 1, 2, .rebinds = true, .yields = true,      \
      .apply = internal_take_next)                                                                 \
    X(INTERNAL_BECOME, "become", "", OP_BUILTIN, 2, 2, .rebinds = true, .apply = internal_become)  \
    X(INTERNAL_SAME_LENGTHS, "same_lengths", "", OP_BUILTIN, 2, 2, .apply = internal_same_lengths, \
      .traits = NO_LAP_RULE)                                                                       \
    X(INTERNAL_BIND, "bind", "", OP_BUILTIN, 3, 3, .apply = internal_bind,                         \
      .traits = MOVES_ITEMS | NO_SYMMETRY_RULE)                                                    \
    X(INTERNAL_MORE_NAMES, "more_names", "", OP_BUILTIN, 2, 2, .apply = internal_more_names,       \
      .traits = MOVES_ITEMS | NO_SYMMETRY_RULE)                                                    \
    X(INTERNAL_CALLEE, "callee", "", OP_BUILTIN, 1, 1, .apply = internal_callee,                   \
      .traits = MOVES_ITEMS)                                                                       \
    X(INTERNAL_REFUSE_CALL, "refuse_call", "", OP_BUILTIN, 1, 1, .apply = internal_refuse_call,    \
      .traits = NO_LAP_RULE)                                                                       \
    X(INTERNAL_COUNT_FOR_EVER, "count_for_ever", "", OP_BUILTIN, 2, 2,                             \
      .apply = internal_count_for_ever)                                                            \
    X(INTERNAL_REFUSE_NEXT, "refuse_next", "", OP_BUILTIN, 0, 0, .apply = internal_refuse_next,    \
      .traits = NO_LAP_RULE)                                                                       \
    X(INTERNAL_FORMAT, "format", "", OP_BUILTIN, 1, 1, .consume = internal_format,                 \
      .traits = IGNORES_ORDER | NO_LAP_RULE)                                                       \
    X(INTERNAL_FITS_FLOAT, "fits_float", "", OP_BUILTIN, 1, 1, .apply = internal_fits_float)       \
    X(INTERNAL_HAS_CLASS, "has_class", "", OP_BUILTIN, 2, 2, .apply = internal_has_class,          \
      .traits = IGNORES_ORDER)                                                                     \
    X(INTERNAL_ROUNDED_LOG, "rounded_log", "", OP_BUILTIN, 3, 4, .apply = internal_rounded_log,    \
      .traits = NO_LAP_RULE | NO_SYMMETRY_RULE)

#endif
