/* Holds the operations on terms against the machine. A seeded random expression is evaluated once
 * on the variables of lap t, with t unknown, and then really, at many values of t. */
#include "algorithms/lang/lang.h"
#include "confusion/referee/lap/pattern.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#include <stdio.h>
#include <stdlib.h>

/* The first option of the choice is a lap. The second evaluates the expression. */
static const char PROGRAM[] = "from collections import Counter, defaultdict, deque, namedtuple\n"
                              "from math import inf\n"
                              "Cell = namedtuple('Cell', 'seq data')\n"
                              "Flipped = namedtuple('Flipped', 'data seq')\n"
                              "cells, counts, groups = [Cell(0, 1)], Counter(), defaultdict(list)\n"
                              "up, down, fast, low = 3, 9, -4, 0\n"
                              "log, flags, stack, window = [7], [], [], [0, 0, 0]\n"
                              "seen, evens, pairs, tags, spans = {0, 20}, set(), set(), set(), []\n"
                              "table, latest = {-1: 5}, {}\n"
                              "def best(xs):\n"
                              "    top = None\n"
                              "    for x in xs:\n"
                              "        if top is None or x > top:\n"
                              "            top = x\n"
                              "    return top or 0\n"
                              "def distinct(xs):\n"
                              "    out = []\n"
                              "    for x in xs:\n"
                              "        if x not in out:\n"
                              "            out.append(x)\n"
                              "    return out\n"
                              "def first_above(xs, bound):\n"
                              "    for i, x in enumerate(xs):\n"
                              "        if x > bound:\n"
                              "            return i\n"
                              "    return -1\n"
                              "def last_until(xs, stop):\n"
                              "    x = 0\n"
                              "    for x in xs:\n"
                              "        if x == stop:\n"
                              "            break\n"
                              "    return x\n"
                              "def steps_down(k, by):\n"
                              "    count = 0\n"
                              "    while k > 0:\n"
                              "        k -= by\n"
                              "        count += 1\n"
                              "    return count\n"
                              "def without(s, xs):\n"
                              "    for x in xs:\n"
                              "        s.discard(x)\n"
                              "    return s\n"
                              "def removed(xs, x):\n"
                              "    xs.remove(x)\n"
                              "    return xs\n"
                              "def added(s, xs):\n"
                              "    for x in xs:\n"
                              "        s.add(x)\n"
                              "    return s\n"
                              "def stored(xs, i, x):\n"
                              "    xs[i] = x\n"
                              "    return xs\n"
                              "def highest(ps):\n"
                              "    d = {}\n"
                              "    for key, x in ps:\n"
                              "        d[key] = max(d.get(key, x), x)\n"
                              "    return d\n"
                              "def after(change, x, *rest, **named):\n"
                              "    return change(x, *rest, **named)\n"
                              "def popped(xs, *where):\n"
                              "    x = xs.pop(*where)\n"
                              "    return xs, x\n"
                              "def inserted(xs, i, x):\n"
                              "    xs.insert(i, x)\n"
                              "    return xs\n"
                              "def updated(a, b):\n"
                              "    a.update(b)\n"
                              "    return a\n"
                              "def spliced(xs, i, j, ys):\n"
                              "    xs[i:j] = ys\n"
                              "    xs.extend(ys)\n"
                              "    xs.reverse()\n"
                              "    return xs\n"
                              "def queued(xs, bound, x):\n"
                              "    q = deque(xs, maxlen=bound)\n"
                              "    q.append(x)\n"
                              "    q.reverse()\n"
                              "    q.appendleft(x + 1)\n"
                              "    q.popleft()\n"
                              "    q.extend([x, 2])\n"
                              "    return q\n"
                              "def rotated(xs):\n"
                              "    q = deque(xs)\n"
                              "    q.rotate(2)\n"
                              "    return list(q)\n"
                              "def deleted(xs, i):\n"
                              "    del xs[i]\n"
                              "    return xs\n"
                              "def middle(xs):\n"
                              "    _, *rest, _ = xs\n"
                              "    return rest\n"
                              "def defaulted(d, key, x):\n"
                              "    d.setdefault(key, x)\n"
                              "    return d\n"
                              "def tally(xs):\n"
                              "    d = defaultdict(int)\n"
                              "    for x in xs:\n"
                              "        d[x] += 1\n"
                              "    return d\n"
                              "def nested(xs, depth):\n"
                              "    count = depth\n"
                              "    for x in xs:\n"
                              "        count += nested([x, 1], depth - 1) > 4 if depth else x > 2\n"
                              "    return count\n"
                              "def write(v):\n"
                              "    while choose([0, 1]) == 0:\n"
                              "        up, down, fast, low = up + 1, down - 1, fast + 3, low + 1\n"
                              "        log.append(up)\n"
                              "        flags += [1, 0]\n"
                              "        stack = [fast] + stack\n"
                              "        window = window[1:] + [up]\n"
                              "        seen.add(low)\n"
                              "        evens.add(2 * low)\n"
                              "        pairs |= {(0, up), (1, fast), (low + 5, 1)}\n"
                              "        tags.add(fresh())\n"
                              "        spans.append(list(range(low)))\n"
                              "        table[up] = down\n"
                              "        latest[0], latest[1] = up, fast\n"
                              "        cells.append(Cell(up, down))\n"
                              "        counts.update([0, low])\n"
                              "        groups[0].append(up)\n"
                              "    update(0, %s)\n"
                              "def collect():\n"
                              "    return []\n";

/* $I, $B, $L, $S, $D, $P, $R and $T stand for an integer, a truth value, a list, a set or a dict of
 * integers, some pairs, a namedtuple and some stamps. With # for $, the expression may use the
 * variable x. */
typedef struct {
    char letter;
    const char *leaves[12], *forms[64];
} Sort;

static const Sort SORTS[] = {
    {'I',
     {"up", "down", "fast", "low", "0", "1", "2", "-3", "25", "up", "low"},
     {"($I + $I)",
      "($I - $I)",
      "($I * 2)",
      "(-$I)",
      "(~$I)",
      "($I * $I)",
      "($I // 3)",
      "($I // -2)",
      "($I % 3)",
      "($I % -2)",
      "($I % $I)",
      "($I // $I)",
      "($I & 3)",
      "($I | 2)",
      "(1 ^ $I)",
      "($I >> 1)",
      "($I << 2)",
      "abs($I)",
      "int($I)",
      "len($L)",
      "len($S)",
      "len($D)",
      "len($P)",
      "len($T)",
      "min($I, $I)",
      "min(inf, $I)",
      "max(-inf, $I)",
      "int($I / 2)",
      "max($I, $I)",
      "max($L)",
      "min($S, default=$I)",
      "max($D)",
      "sum($L)",
      "sum(#B for x in $S)",
      "$L[$I]",
      "$L[-1]",
      "$D[$I]",
      "$D.get($I, $I)",
      "$L.index($I)",
      "$L.count($I)",
      "($I if $B else $I)",
      "best($L)",
      "first_above($L, $I)",
      "last_until($S, $I)",
      "steps_down($I, 2)",
      "max($P)[1]",
      "len(spans[-1])",
      "max(len(span) for span in spans)",
      "$R.seq",
      "$R.data",
      "max($L, key=lambda x: -x)",
      "min($S, key=lambda x: #I, default=$I)",
      "next((x for x in $L if #B), $I)",
      "next(iter($S))",
      "popped($L, $I)[1]",
      "nested($L, 2)",
      "after(lambda a, b=2, *, c: a - b + c, $I, *$L[:1], c=$I)",
      "divmod($I, 2)[1]",
      "after(lambda a: a + low, $I)",
      "bool($L)"}},
    {'R',
     {"cells[-1]", "cells[1]", "Flipped(up, 2)"},
     {"Cell($I, $I)", "Flipped($I, $I)", "cells[$I]", "$R._replace(seq=$I)", "max($R, $R)",
      "max(cells, key=lambda c: c.data)", "Cell(*$R)"}},
    {'B',
     {"True", "(up > 8)", "(down < 0)"},
     {"($I < $I)",
      "($I <= $I)",
      "($I == $I)",
      "($I != $I)",
      "($I > $I)",
      "($I >= $I)",
      "($I in $L)",
      "($I in $S)",
      "($I not in $D)",
      "(($I, $I) in $P)",
      "($S == $S)",
      "($S <= $S)",
      "($S < $S)",
      "($S > $S)",
      "($L == $L)",
      "(queued($L, 2, $I) == deque([up, 2]))",
      "(deque($L) == $L)",
      "($I < inf)",
      "([Counter($L)] == [counts])",
      "($L < $L)",
      "($L >= $L)",
      "($D == $D)",
      "($T <= $T)",
      "(($I, $I) < ($I, $I))",
      "(not $I)",
      "(not $S)",
      "(not $L)",
      "($B and $B)",
      "($B or $B)",
      "any($L)",
      "all($S)",
      "any(#B for x in $S)",
      "all(#B for x in $L)",
      "($I < $L)",
      "(max($T) > min($T))",
      "all(tag.owner == me for tag in $T)",
      "($L in spans)",
      "($R == $R)",
      "($R in cells)",
      "($R == ($I, $I))",
      "$S.isdisjoint($L)"}},
    {'L',
     {"log", "flags", "stack", "window", "[]", "[1, 2]", "spans[-2]"},
     {"[$I, $I]",
      "($L + $L)",
      "($L * 2)",
      "list(queued($L, 3, $I))",
      "list(queued($L, None, $I))",
      "rotated($L)",
      "([$I] * $I)",
      "$L[$I:]",
      "$L[:$I]",
      "$L[$I:$I]",
      "$L[::-1]",
      "$L[$I:$I:-1]",
      "$L[::2]",
      "$L[$I::-3]",
      "list($S)",
      "list($D)",
      "sorted($L)",
      "sorted($S, reverse=True)",
      "list(reversed($L))",
      "list(range($I))",
      "list(range($I, $I, 2))",
      "list(range($I, $I, -1))",
      "[#I for x in $L]",
      "[x for x in $S if #B]",
      "[#I for x in range($I)]",
      "[x for span in [$L, $L] for x in span]",
      "list($D.values())",
      "[a - b for a, b in zip($L, $S)]",
      "[a + b for a, b in enumerate($L, $I)]",
      "[b for a, b in $P]",
      "distinct($L)",
      "stored($L, $I, $I)",
      "removed($L, $I)",
      "sum([$L, $L], [])",
      "list($R)",
      "[*$L, $I]",
      "groups[$I]",
      "[c.seq for c in cells]",
      "sorted($L, key=lambda x: #I)",
      "sorted($L, key=lambda x: x > 5, reverse=True)",
      "popped($L)[0]",
      "inserted($L, $I, $I)",
      "spliced($L, $I, $I, $L)",
      "deleted($L, $I)",
      "middle($L)",
      "list(map(abs, $L))"}},
    {'S',
     {"seen", "evens", "set()", "{1, 12}"},
     {"{$I, $I, $I}", "($S | $S)", "($S & $S)", "($S - $S)", "($S ^ $S)", "set($L)", "$D.keys()",
      "{#I for x in $L}", "{x for x in $S if #B}", "union([$S, $S, $S])", "without($S, $L)",
      "added($S, $L)", "removed($S, $I)", "{a for a, b in $P if b > $I}",
      "{x for x in $S for y in $S if x == y + 1}", "updated($S, $L)", "popped($S)[0]",
      "$S.union($L, $L)"}},
    {'D',
     {"table", "latest", "{}", "counts"},
     {"{$I: $I, $I: $I}", "($D | $D)", "dict($P)", "{x: #I for x in $S}", "{#I: x for x in $L}",
      "stored($D, $I, $I)", "highest($P)", "dict($D)", "{**$D, $I: $I}", "Counter($L)", "tally($L)",
      "updated($D, $D)", "popped($D, $I, 0)[0]", "deleted($D, $I)", "defaulted($D, $I, $I)",
      "$D.copy()"}},
    {'P',
     {"pairs", "{(1, 2)}"},
     {"$D.items()", "list(zip($L, $L))", "list(enumerate($S))", "{(#I, #I) for x in $S}",
      "sorted($P)", "(set($P) | set($P))", "(set($P) - set($P))"}},
    {'T',
     {"tags", "{v}"},
     {"newest($T)", "($T | $T)", "($T - $T)", "{fresh() for x in $L}", "newest(sorted($T)[:-1])",
      "{tag for tag in $T if tag < max($T)}"}},
};

static const char *pick(Random *random, const char *const *options, size_t most)
{
    uint32_t count = 0;

    while (count < most && options[count])
        count++;

    const char *option = options[random_below(random, count)];
    ck_assert_ptr_nonnull(option);
    return option;
}

static void add_expression(Text *text, Random *random, const Sort *sort, int depth, bool has_x)
{
    if (has_x && sort->letter == 'I' && random_below(random, 2)) {
        text_add(text, "x");
        return;
    }

    bool leaf = depth <= 0 || (depth < 3 && random_below(random, 3) == 0);
    const char *form = leaf && !(has_x && sort->letter == 'B')
                           ? pick(random, sort->leaves, COUNT_OF(sort->leaves))
                           : pick(random, sort->forms, COUNT_OF(sort->forms));
    for (; *form; form++) {
        if (*form != '$' && *form != '#') {
            text_append(text, form, 1);
            continue;
        }

        const Sort *part = SORTS;
        while (part->letter != form[1])
            part++;
        add_expression(text, random, part, depth - 1, depth >= 0 && (has_x || *form == '#'));
        form++;
    }
}

typedef struct {
    Trial trial;
    Prover prover;
    Driver driver;
    size_t period;
    Value before, after; /* C(t), and the term after the expression */
    int64_t t;
    Value instance;
} Experiment;

static const Step LAP = {.kind = STEP_CHOOSE, .operand = 0};
static const Step EVALUATION = {.kind = STEP_CHOOSE, .operand = 1};

static void take_laps(Experiment *experiment, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ck_assert(configuration_replay(experiment->trial.configuration, &LAP, 1,
                                       &experiment->trial.error));
}

static void evaluate_on_terms(void *context)
{
    Experiment *experiment = context;
    Prover *prover = &experiment->prover;
    size_t misfit;

    for (size_t i = 0; i < SAMPLES; i++) {
        take_laps(experiment, i ? experiment->period : 24);
        push(prover, configuration_term(prover, experiment->trial.configuration));
    }

    Value samples[] = {prover->stack[0], prover->stack[1], prover->stack[2]};
    ck_assert(guess_configuration(&experiment->driver, samples, &misfit));
    experiment->before =
        extrapolate(prover, samples[1], samples[2], linear_plus(prover, linear_unknown(0), 1));
    push(prover, experiment->before);
    experiment->after = take_lap(&experiment->driver, experiment->before, &EVALUATION, 1);
    push(prover, experiment->after);
}

static int64_t number_at(Linear number, int64_t t)
{
    for (size_t i = 1; i < MAX_UNKNOWNS; i++)
        ck_assert_int_eq(number.slopes[i], 0);
    return number.constant + number.slopes[0] * t;
}

/* The term with t put in. Its families are still to be written out. */
static Value term_at(Prover *prover, Value term, int64_t t)
{
    size_t base = prover->height;

    if (!is_symbolic(term))
        return term;
    if (!is_family(term) && !term_is_container(term))
        return term_number(prover, series_of(term), linear_constant(number_at(linear_of(term), t)));
    for (uint32_t i = 0; i < value_count(term); i++)
        push(prover, term_at(prover, value_items(term)[i], t));
    return pop_like(prover, term, base);
}

static bool stands_for(Experiment *experiment, Value term, const Configuration *real)
{
    Prover *prover = &experiment->prover;

    return term_expand(prover, term_at(prover, term, experiment->t)) ==
           configuration_term(prover, real);
}

static void compare_with_machine(void *context)
{
    Experiment *experiment = context;
    Trial *trial = &experiment->trial;
    const char *expression = strstr(trial->automaton->source, "update(0");
    const Domain *domain = &experiment->prover.domain;
    int64_t first = domain->first_lap, last = first + 12;

    if (domain->bounded[0] && domain->last[0].constant * (int64_t)experiment->period < 200)
        last = domain->last[0].constant;

    for (experiment->t = 0; experiment->t <= last; experiment->t++) {
        int64_t late = experiment->t - first;

        if (late >= 0 && (late < 4 || late == 7 || experiment->t == last)) {
            Configuration *real = configuration_copy(trial->configuration);

            ck_assert(stands_for(experiment, experiment->before, real));
            ck_assert_msg(configuration_replay(real, &EVALUATION, 1, &trial->error), "%s",
                          trial->error.message);
            ck_assert_msg(stands_for(experiment, experiment->after, real), "%s at t = %d",
                          expression, (int)experiment->t);
            configuration_free(real);
        }
        take_laps(experiment, experiment->period);
    }
}

/* Whether the proof had an answer for all late laps. The test fails if any answer was wrong. */
static bool is_answered(const char *expression, size_t period)
{
    Experiment experiment = {.trial.setup.processes = 2, .period = period};
    Trial *trial = &experiment.trial;
    Text source = {0};
    const char *hole = strstr(PROGRAM, "%s");

    text_append(&source, PROGRAM, (size_t)(hole - PROGRAM));
    text_printf(&source, "%s%s", expression, hole + 2);
    trial_open(trial, source.data);
    ck_assert(trial_steps(trial, 0, 1));
    prover_open(&experiment.prover, trial->automaton->heap, &trial->budget, &trial->error);
    experiment.prover.work_limit = 3000000;
    driver_open(&experiment.driver, &experiment.prover, lang_machine(trial->automaton));

    bool answered = prover_try(&experiment.prover, evaluate_on_terms, &experiment);
    Failure failure = experiment.prover.failure;
    experiment.prover.work_limit = UINT64_MAX;
    if (answered && experiment.prover.domain.first_lap * (int64_t)period < 200)
        ck_assert(prover_try(&experiment.prover, compare_with_machine, &experiment));
    answered &= !experiment.prover.domain.bounded[0];
    driver_close(&experiment.driver);
    prover_close(&experiment.prover);
    trial_close(trial);
    text_free(&source);
    if (!answered && failure.kind == FAILURE_PERIOD && period * (size_t)failure.amount <= 12)
        return is_answered(expression, period * (size_t)failure.amount);
    if (!answered && getenv("LAP_VERBOSE"))
        fprintf(stderr, "%d %s: %s\n", failure.kind, failure.what ? failure.what : "", expression);
    return answered;
}

enum { BATCHES = 6, BATCH = 100 };

/* LAP_SEED=K tries other expressions. */
START_TEST(random_expressions_agree_with_the_machine)
{
    const char *seed = getenv("LAP_SEED");
    Random random = {(seed ? (uint64_t)strtoul(seed, NULL, 10) * BATCHES : 0) + (uint64_t)_i};
    int answered = 0;

    for (int i = 0; i < BATCH; i++) {
        Text expression = {0};

        add_expression(&expression, &random, &SORTS[random_below(&random, COUNT_OF(SORTS))], 3,
                       false);
        answered += is_answered(expression.data, 1);
        text_free(&expression);
    }

    /* Many of the others fail on the machine too, or are not linear. */
    ck_assert_int_ge(answered, BATCH / 2);
}

static const char *const FOLLOWED[] = {
    "all(b > c for a, b in pairs for a2, c in pairs if a2 == a)",
    "{b for a, b in pairs if all(b >= c for a2, c in pairs if a2 == a)}",
    "any(a == b for a in seen for b in evens)",
    "sorted(stack)",
    "seen ^ evens",
    "[x for x in log if x % 3 == 0]",
    "distinct(log + log)",
    "highest(pairs)",
    "without(seen, log)",
    "steps_down(fast, 2)",
    "newest(tags)",
    "[len(span) for span in spans]",
    "log[len(log) // 2]",
    "max(cells, key=lambda c: c.seq)._replace(data=up)",
    "sorted(cells, key=lambda c: c.data)",
    "updated(counts, log)",
    "tally(log)",
    "groups[0][-1]",
    "nested(log, 2)",
    "after(lambda *rest, k: sum(rest) + k, up, down, k=low)",
};

START_TEST(common_idioms_are_followed)
{
    ck_assert_msg(is_answered(FOLLOWED[_i], 1), "%s", FOLLOWED[_i]);
}

/* Each is not linear in t, fails in a late lap, or changes too late. */
static const char *const REFUSED[] = {
    "up * up",
    "sum(log)",
    "2 ** up",
    "[(a, b) for a in log for b in log]",
    "up < 10 ** 9",
    "10 ** 6 in seen",
    "max(seen | {10 ** 7})",
    "len(log) == 123456",
    "up % 1000003",
    "up * 2 ** 62",
    "list(range(100))[up]",
    "{k: 0 for k in range(100)}[up]",
    "1 // (up < 100)",
    "max([x for x in range(100) if x > up])",
    "removed(set(range(100)), up)",
    "choose(log)",
    "read(up // 100)",
};

START_TEST(the_rest_is_refused)
{
    ck_assert_msg(!is_answered(REFUSED[_i], 1), "%s", REFUSED[_i]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_expressions_agree_with_the_machine, 0, BATCHES);
    tcase_add_loop_test(tests, common_idioms_are_followed, 0, COUNT_OF(FOLLOWED));
    tcase_add_loop_test(tests, the_rest_is_refused, 0, COUNT_OF(REFUSED));
}
