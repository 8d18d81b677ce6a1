#include "algorithms/lang/resolve/templates.h"

#include "support/allocate.h"

const Template templates[] = {
    /* These take an iterator's elements one at a time, and no more of them than Python does. */
    {"lazy iter", "lambda xs, /: (x for x in xs)"},
    {"lazy sorted",
     "lambda xs, /, *, key, reverse=False: sorted_by([(key(x), x) for x in list(xs)], reverse)"},
    {"lazy reduce", "lambda f, xs, /: seq(t := [], [0 for x in xs if seq(t := [f(t[0], x) if t "
                    "else x], 0)], t[0])"},
    {"lazy chain", "lambda xs, /: (x for x in xs)"},
    {"lazy chain", "lambda a, b, /: (x for i in range(2) for x in (b if i else a))"},
    {"lazy chain", "lambda a, b, c, /: chain(a, chain(b, c))"},
    {"lazy chain", "lambda a, b, c, d, /: chain(a, chain(b, c, d))"},
    {"lazy islice", "lambda a, stop, /: islice(a, 0, stop)"},
    {"lazy islice", "lambda a, start, stop, step=None, /: seq(low := start or 0, high := 2 ** 62 "
                    "if stop is None else stop, "
                    "(x for i, x in zip(range(max(low, high)), a) if only_while(True) "
                    "if low <= i < high and (i - low) % (step or 1) == 0))"},
    {"lazy pairwise", "lambda xs, /: seq(t := [], (t for x in xs if len(t := [*t[-1:], x]) == 2))"},
    {"lazy accumulate",
     "lambda a, /, func=lambda p, q: p + q, *, initial: accumulate(chain([] if initial is "
     "None else [initial], a), func)"},
    {"lazy .issuperset", "lambda a, b, /: all(x in a for x in b)"},
    {"lazy .isdisjoint", "lambda a, b, /: not any(x in a for x in b)"},
    {"extend by each", "lambda self, xs, /: seq([0 for x in xs if self.extend([x])], None)"},
    {"update by each", "lambda self, xs, /: seq([0 for x in xs if self.update([x])], None)"},

    /* Built-in functions. */
    {"snapshot", "lambda a, /: select(snapshot(), a)"},
    {"frozenset", "lambda xs=(), /: set(xs)"},
    {"int", "lambda: 0"},
    {"iter", "lambda xs, /: list(partly(xs))"},
    {"divmod", "lambda a, b, /: (a // b, a % b)"},
    {"dict", "lambda xs=(), /, **named: dict(xs) | named"},
    {"zip", "lambda *rest, strict: zip(*same_lengths(rest, strict))"},
    {"map", "lambda f, xs, /: (f(x) for x in xs)"},
    {"map", "lambda f, a, b, /: (f(x, y) for x, y in zip(a, b))"},
    {"map", "lambda f, /, *rest: (f(*x) for x in zip(*rest))"},
    {"filter", "lambda f, xs, /: (x for x in xs if f(x))"},
    {"min", "lambda xs, /, *, key: min_by([(key(x), x) for x in xs])"},
    {"min", "lambda xs, /, *, key, default: min_by([(key(x), x) for x in xs], default)"},
    {"min", "lambda *rest, key: min(rest[0] if len(rest) == 1 else rest, key=key)"},
    {"min", "lambda *rest: min(rest[0] if len(rest) == 1 else rest)"},
    {"max", "lambda xs, /, *, key: max_by([(key(x), x) for x in xs])"},
    {"max", "lambda xs, /, *, key, default: max_by([(key(x), x) for x in xs], default)"},
    {"max", "lambda *rest, key: max(rest[0] if len(rest) == 1 else rest, key=key)"},
    {"max", "lambda *rest: max(rest[0] if len(rest) == 1 else rest)"},
    {"sorted",
     "lambda xs, /, *, key, reverse=False: sorted_by([(key(x), x) for x in xs], reverse)"},
    {"as a value", "lambda f: lambda *rest: f(*rest)"},

    /* collections, copy and functools. */
    {"Counter", "lambda xs=(), /, **named: seq(c := Counter(xs), c.update(named), c)"},
    {"defaultdict", "lambda f=None, /: with_label(dict(), [factory(f())])"},
    {"defaultdict", "lambda f, a=(), /, **named: with_label(dict(a) | named, [factory(f())])"},
    {"deepcopy", "lambda xs, /: xs"},
    {"reduce", "lambda f, xs, /: seq(ys := list(xs), reduce(f, ys[1:], ys[0]))"},
    {"reduce", "lambda f, a, first, /: seq(t := first, [0 for x in a if seq(t := f(t, x), 0)], t)"},

    /* itertools. */
    {"chain", "lambda *rest: (x for ys in rest for x in ys)"},
    {"chain.from_iterable", "lambda xs, /: (x for ys in xs for x in ys)"},
    {"count", "lambda start=0, step=1: count_for_ever(start, step)"},
    {"cycle", "lambda xs, /: seq(ys := list(partly(xs)), (y for _ in count(0, 0) if only_while(ys) "
              "for y in ys))"},
    {"takewhile", "lambda f, xs, /: (x for x in xs if only_while(f(x)))"},
    {"dropwhile", "lambda f, xs, /: seq(t := True, (x for x in xs if not (t := t and f(x))))"},
    {"repeat", "lambda object: (object for _ in count(0, 0))"},
    {"repeat", "lambda object, times: [object] * times"},
    {"islice", "lambda xs, stop, /: list(partly(xs))[:stop]"},
    {"islice", "lambda xs, start, stop, step=None, /: list(partly(xs))[start:stop:step]"},
    {"pairwise", "lambda a, /: seq(ys := list(partly(a)), zip(ys, ys[1:]))"},
    {"accumulate", "lambda xs, /: accumulate(xs, lambda a, b: a + b)"},
    {"accumulate",
     "lambda xs, /, func: seq(t := None, (t := func(t, x) if i else x for i, x in enumerate(xs)))"},
    {"accumulate", "lambda a, /, func=lambda p, q: p + q, *, initial: accumulate(a if initial is "
                   "None else [initial, *partly(a)], func)"},
    {"zip_longest", "lambda *rest, fillvalue=None: seq(ys := [list(x) for x in rest], "
                    "([y[i] if i < len(y) else fillvalue for y in ys] for i in range(max([len(y) "
                    "for y in ys], default=0))))"},
    {"starmap", "lambda f, xs, /: (f(*x) for x in xs)"},
    {"filterfalse", "lambda f, xs, /: (x for x in xs if not f(x))"},
    {"compress", "lambda a, b, /: (x for x, y in zip(a, b) if y)"},

    /* operator. */
    {"itemgetter", "lambda a, /: lambda x, i=a: x[i]"},
    {"itemgetter", "lambda a, /, *rest: lambda x, indexes=[a, *rest]: [x[i] for i in indexes]"},
    {"add", "lambda a, b, /: a + b"},
    {"sub", "lambda a, b, /: a - b"},
    {"mul", "lambda a, b, /: a * b"},
    {"or_", "lambda a, b, /: a | b"},
    {"and_", "lambda a, b, /: a & b"},
    {"xor", "lambda a, b, /: a ^ b"},
    {"eq", "lambda a, b, /: a == b"},
    {"ne", "lambda a, b, /: a != b"},

    /* Methods of lists, dicts and Counters. */
    {".sort", "lambda self, /, *, reverse=False: self.become(sorted(self, reverse=reverse))"},
    {".sort",
     "lambda self, /, *, key, reverse=False: self.become(sorted(self, key=key, reverse=reverse))"},
    {".popleft", "lambda self, /: self.pop(0)"},
    {".update", "lambda self, /, *rest: self.update(chain(*rest))"},
    {".update", "lambda self, a=(), /, **named: seq(self.update(a), self.update(named))"},
    {".subtract", "lambda self, a=(), /, **named: seq(self.subtract(a), self.subtract(named))"},
    {".most_common",
     "lambda xs, /, n=None: sorted(xs.items(), key=lambda x: x[1], reverse=True)[:n]"},
    {".elements", "lambda xs, /: (x for x, k in xs.items() for i in range(k))"},
    {"dict.fromkeys", "lambda xs, value=None, /: {x: value for x in xs}"},

    /* Methods of sets. */
    {".union", "lambda a, b, /: a | set(b)"},
    {".union", "lambda a, /, *rest: a | union(set(x) for x in rest)"},
    {".intersection", "lambda a, b, /: a & set(b)"},
    {".intersection", "lambda a, /, *rest: a - union(a - set(x) for x in rest)"},
    {".difference", "lambda a, b, /: a - set(b)"},
    {".difference", "lambda a, /, *rest: a - union(set(x) for x in rest)"},
    {".symmetric_difference", "lambda a, b, /: a ^ set(b)"},
    {".intersection_update", "lambda self, /, *rest: self.become(self.intersection(*rest))"},
    {".difference_update", "lambda self, /, *rest: self.become(self.difference(*rest))"},
    {".symmetric_difference_update", "lambda self, a, /: self.become(self ^ set(a))"},
    {".issubset", "lambda a, b, /: not a - set(b)"},
    {".issuperset", "lambda a, b, /: not set(partly(b)) - a"},
    {".isdisjoint", "lambda a, b, /: not a & set(partly(b))"},
    {"set.union", "lambda *rest: rest[0].union(*rest[1:])"},
    {"set.intersection", "lambda *rest: rest[0].intersection(*rest[1:])"},
    {"set.difference", "lambda *rest: rest[0].difference(*rest[1:])"},

    /* Rounding, for fraction.c. */
    {"floor /", "lambda a, b: a // b"},
    {"ceil /", "lambda a, b: -(-a // b)"},
    {"trunc /", "lambda a, b: a // b if (a < 0) == (b < 0) else -(-a // b)"},
    {"floor sqrt", "lambda a, /: isqrt(a)"},
    {"ceil sqrt", "lambda a, /: isqrt(a) + (isqrt(a) ** 2 < a)"},
    {"floor log2", "lambda a, /: rounded_log(a, 2, False)"},
    {"ceil log2", "lambda a, /: rounded_log(a, 2, True)"},
    {"floor log10", "lambda a, /: rounded_log(a, 10, False)"},
    {"ceil log10", "lambda a, /: rounded_log(a, 10, True)"},
    {"floor log", "lambda a, b, /: rounded_log(a, b, False, True)"},
    {"ceil log", "lambda a, b, /: rounded_log(a, b, True, True)"},
};

const size_t template_count = COUNT_OF(templates);
