/* The proof of symmetry: on known programs, and against renamed runs of random ones. */
#include "algorithms/load.h"
#include "support/allocate.h"
#include "support/random.h"
#include "tests/harness/generator.h"
#include "tests/harness/suite.h"
#include "tests/harness/trial.h"

#include <stdlib.h>

static Value rename_atom(void *context, Value atom)
{
    uint32_t owner = ((const uint32_t *)context)[value_owner(atom)];

    return value_type(atom) == TYPE_ID ? value_id(owner)
                                       : value_stamp(owner, stamp_kind(atom), stamp_number(atom));
}

static void rename_values(Heap *heap, uint32_t *names, Value *values, size_t count)
{
    values_map(heap, values, count, rename_atom, names);
}

/* Also keeps what the comparison needs from being collected. */
typedef struct {
    Value memory[16], states[3], renamed[3];
    uint64_t writes[3], tags[3];
    Roots roots;
} World;

static void mark_world(Heap *heap, const void *owner)
{
    const World *world = owner;

    heap_mark(heap, world->memory, COUNT_OF(world->memory));
    heap_mark(heap, world->states, COUNT_OF(world->states));
    heap_mark(heap, world->renamed, COUNT_OF(world->renamed));
}

static Transition random_transition(Automaton *automaton, World *world, Random *random,
                                    uint32_t process)
{
    Pending pending = automaton->ops->pending(automaton, world->states[process]);
    Transition transition = {.process = process,
                             .kind = pending.kind,
                             .state = world->states[process],
                             .tags = world->tags[process]};

    if (pending.kind == STEP_IDLE)
        transition.kind = random_below(random, 4) ? STEP_WRITE : STEP_COLLECT;
    if (transition.kind == STEP_WRITE)
        transition.input = automaton->interface.problem == PROBLEM_STABLE_SET
                               ? value_small(random_below(random, 4))
                               : value_stamp(process, STAMP_WRITE, ++world->writes[process]);
    if (pending.kind == STEP_READ)
        transition.input = world->memory[pending.operand];
    if (pending.kind == STEP_UPDATE)
        world->memory[pending.operand] = pending.content;
    if (pending.kind == STEP_SNAPSHOT)
        transition.input = value_list(automaton->heap, world->memory, automaton->registers);
    if (pending.kind == STEP_CHOOSE)
        transition.input = value_small(random_below(random, pending.operand));
    return transition;
}

static Value in_sorted_order(Heap *heap, Value result)
{
    if (value_type(result) != TYPE_LIST)
        return result;

    Value *items = duplicate(value_items(result), value_count(result), sizeof(Value));
    value_sort(items, value_count(result));
    result = value_list(heap, items, value_count(result));
    release(items);
    return result;
}

/* Takes the transition, and also its image under a random renaming. A failure restarts nothing:
 * the process stays where it was. */
static bool step_commutes(Automaton *automaton, World *world, Random *random, Transition plain)
{
    static uint32_t renamings[][3] = {{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    uint32_t *names = renamings[random_below(random, COUNT_OF(renamings))];
    Transition renamed = plain;
    Heap *heap = automaton->heap;
    Error error;

    world->renamed[0] = plain.input;
    renamed.process = names[plain.process];
    rename_values(heap, names, &renamed.state, 1);
    rename_values(heap, names, &renamed.input, 1);
    bool renamed_ran = automaton->ops->advance(automaton, &renamed, &error);
    world->renamed[1] = renamed_ran ? renamed.state : VALUE_NONE;
    world->renamed[2] = renamed_ran ? renamed.result : VALUE_NONE;
    if (!automaton->ops->advance(automaton, &plain, &error))
        return !renamed_ran;

    world->states[plain.process] = plain.state;
    world->tags[plain.process] = plain.tags;
    rename_values(heap, names, &plain.state, 1);
    rename_values(heap, names, &plain.result, 1);
    return renamed_ran && plain.state == renamed.state && plain.tags == renamed.tags &&
           in_sorted_order(heap, plain.result) == in_sorted_order(heap, renamed.result);
}

static bool runs_commute(const Trial *trial, size_t steps)
{
    Automaton *automaton = trial->automaton;
    World world = {0};
    Random random = {1};
    uint32_t process = 0;
    bool commutes = true;

    ck_assert_uint_le(automaton->registers, COUNT_OF(world.memory));
    for (uint32_t i = 0; i < automaton->registers; i++)
        world.memory[i] = automaton_initial(automaton, i);
    for (uint32_t i = 0; i < 3; i++) {
        world.states[i] = trial->configuration->processes[i].state;
        world.tags[i] = trial->configuration->processes[i].tags;
    }
    heap_add_roots(automaton->heap, &world.roots, mark_world, &world);
    for (size_t i = 0; i < steps && commutes; i++) {
        if (random_below(&random, 3) == 0)
            process = random_below(&random, 3);
        commutes = step_commutes(automaton, &world, &random,
                                 random_transition(automaton, &world, &random, process));
    }
    heap_remove_roots(&world.roots);
    return commutes;
}

/* The proof and the runs must both give the expected answer. */
static void assert_symmetry(const char *source, bool expected)
{
    Trial trial = {0};

    trial_open(&trial, source);
    ck_assert_msg(runs_commute(&trial, 3000) == expected, "the runs disagree on\n%s", source);
    ck_assert_msg(trial.automaton->symmetric == expected, "the proof disagrees on\n%s", source);
    trial_close(&trial);
}

START_TEST(the_catalogue_is_judged_exactly)
{
    static const char *const symmetric[] = {"lock-free",   "k-lock-free",  "greedy",    "hasty",
                                            "any-missing", "plain-reads",  "uniform",   "polite",
                                            "restless",    "full-history", "stable-set"};
    static const char *const ordered[] = {"ranked", "wait-free", "by-rank", "by-id"};

    for (size_t i = 0; i < COUNT_OF(symmetric); i++)
        assert_symmetry(catalog_find(symmetric[i])->data, true);
    for (size_t i = 0; i < COUNT_OF(ordered); i++)
        assert_symmetry(catalog_find(ordered[i])->data, false);
}
END_TEST

/* The body sets `out`, which is then written. Its lines after the first have their own indent. */
static void assert_body(const char *body, bool expected)
{
    Text source = {0};

    text_printf(&source,
                "initial = set()\nview = set()\nkept = set()\n"
                "def same(x):\n return x\n"
                "def known(ws):\n for w in ws:\n  if w.owner != me:\n   return True\n"
                "def write(v):\n snap = snapshot()\n view = newest(view | {v} | union(snap))\n"
                " out = 0\n %s\n update(choose(range(n)), view)\n assert out != 'never'\n"
                "def collect():\n return sorted(newest(union(snapshot())))\n",
                body);
    assert_symmetry(source.data, expected);
    text_free(&source);
}

static const char *const harmless[] = {
    "out = len([w for w in view if w.owner != me])",
    "out = {w.owner for cell in snap for w in cell}",
    "out = sum(1 for w in view if w not in snap[0])",
    "out = max(sum(w in cell for cell in snap) for w in view)",
    "out = sorted(sum(w in cell for cell in snap) for w in view)",
    "out = [i for i, cell in enumerate(snap) if not view <= cell]",
    "out = [a < b for a, b in zip(snap, snap[1:])]",
    "out = me in same([w.owner for w in view])",
    "out = [w.owner for w in view].count(me)",
    "out = newest(list(view))",
    "out = max(count for count, cell in [(len(cell), cell) for cell in snap])",
    "pair = (len(view), me)\n out = pair[0] > 1",
    "d = {me: v}\n out = {w for p, w in d.items()} | set(d.values())",
    "out = int(v in snap[0]) + int(same(1))",
    "for w in view:\n  if w.owner != me:\n   out += 1",
    "out = set()\n for cell in snap:\n  for w in cell:\n   p = w.owner\n   out.add(p)",
    "for w in view:\n  kept |= {w.owner}",
    "for w in view:\n  if w not in snap[0]:\n   out = True",
    "for cell in snap:\n  for w in view:\n   if w not in cell:\n    out = True\n    break",
    "out = known(view)",
};

START_TEST(rephrasings_are_symmetric)
{
    assert_body(harmless[_i], true);
}
END_TEST

static const char *const observing[] = {
    "out = sum(w.owner < me for w in view)",
    "out = sum(w >= v for w in view)",
    "out = sum((0, w.owner) < (0, me) for w in view)",
    "out = sum([{w}] < [{v}] for w in view)",
    "out = sum({0: w} < {0: v} for w in view)",
    "out = min(view)",
    "out = max(snap)",
    "out = max((len(cell), cell) for cell in snap)",
    "out = sorted(snap)",
    "out = list(view)",
    "out = list(view)[0]",
    "out = same(list(view))[:1]",
    "out = list(view).index(v)",
    "out = [w == v for w in view]",
    "out = [w for cell in snap for w in cell]",
    "out = list(view) == list(reversed(view))[::-1] and list(view)[0] == v",
    "out = set(enumerate(view))",
    "out = set(zip(view, range(9)))",
    "out = {0: w for w in view}",
    "out = dict({(0, w) for w in view})",
    "out = sum({(w,) for w in view}, [])",
    "out = {tuple(view)}",
    "out = choose(view)",
    "out = {(w, fresh()) for w in view}",
    "out = {(w, read(0)) for w in view}",
    "out = int(same(me))",
    "out = int(v.owner)",
    "if len(view) == 2:\n  out, other = view",
    "d = {w.owner: 0 for w in [v]}\n for w in view:\n  d[w.owner] = w\n out = list(d.values())",
    "for out in view:\n  pass",
    "for w in view:\n  out = w",
    "for w in view:\n  kept = {w}\n out = kept",
    "for w in view:\n  out = w == v",
    "for w in view:\n  if w == v:\n   out = 1\n  else:\n   out = 2",
    "for w in view:\n  if w == v:\n   break\n  out += 1",
    "for w in view:\n  if w == v:\n   break\n  out = 1",
    "for w in view:\n  if w == v:\n   out = 1\n  break",
    "for w in view:\n  if w == v:\n   out = 1\n   break\n  out = 2\n  break",
    "for w in view:\n  if w == v:\n   break\n  assert w in snap[0]",
    "for w in view:\n  if w == v:\n   break\n  1 // 0",
    "out = set()\n for w in view:\n  if not out:\n   out.add(w)",
    "out = []\n for w in view:\n  out.append(w)",
    "out = {}\n for w in view:\n  out |= {0: w}",
    "for w in view:\n  update(0, view)",
    "ws = list(view)\n read(0)\n out = len(ws)",
    "xs = [0, 0, 0, 0, 0, 0, me]\n out = sum(xs[6] < w.owner for w in view)",
    "xs = [0, me]\n xs.remove(0)\n out = sum(xs[0] < w.owner for w in view)",
    "xs = [0] + [me]\n out = sum(xs[1] < w.owner for w in view)",
    "xs = [0, 0]\n xs[-1] = me\n out = sum(xs[1] < w.owner for w in view)",
};

START_TEST(observers_are_found)
{
    assert_body(observing[_i], false);
}
END_TEST

/* A grammar in which $X stands for one of the forms of X. The first two forms hold no $. */
static const struct {
    char letter;
    const char *forms;
} grammar[] = {
    {'N', "k;1;len($S);len($L);sum($B for w in $Q);max($I, default=0);$N + $N;f($N);($N, $P)[0];"
          "$L.count($W);min([$N for w in $Q] + [3]);sum($I);($L + [v]).index(v)"},
    {'B', "w == v;k;$W in $Q;$P != $P;$S <= $S;any($B for w in $Q);not $Q;$N < $N;$B and $B;"
          "$P in $D;$W < $W;$L == $L;($N, $P) < ($N, $P);$D == $D;w.owner != me;w in s"},
    {'P', "me;w.owner;$W.owner;f($P);($N, $P)[1]"},
    {'W', "v;w;w;v;f($W);$D.get($P, v);($W if $B else $W);max($Q, default=v);($L + [v])[0]"},
    {'S', "s;view;t;snap[0];$S | $S;$S - $S;{$W};set($Q);newest($Q);{$W for w in $Q if $B};"
          "union([$S for w in $Q]);f($S);g($Q);union(snap);{u for cell in snap for u in cell}"},
    {'L', "xs;[v];list($Q);sorted($Q);[$W for w in $Q if $B];[$W, $W];$L[:2];f($L);$D.values();"
          "[u for i, u in enumerate($Q)];[a for a, b in zip($Q, $Q)];list(reversed($L))"},
    {'Q', "view;view;$S;$S;$L"},
    {'I', "[k];range(2);[$N for w in $Q];{$N for w in $Q};sorted($I)"},
    {'D', "d;{me: v};{$P: $W};$D | $D;{w.owner: w for w in $Q};dict([($P, $W)])"},
    {'A', "k += 1;k = 1;k = 2;k = $N % 3;s = $S;s |= $S;s.add($W);t.add($W);t = $S;xs = $L;d = $D;"
          "d[$P] = $W;s.discard($W);xs.append($W);update($N % n, $S);assert $B;choose($L + [v])"},
    {'E', "break;continue;return;k = 1\n   break;$A;$A;$A;$A;$A\n   break"},
    {'T', "pass;read(0);$A;$A;$A;if $B:\n  $A;for w in $Q:\n  $A;for w in $Q:\n  $A\n w = v;"
          "for w in $Q:\n  if $B:\n   $E\n w = v;for w in $Q:\n  $A\n  if $B:\n   $E\n w = v;"
          "for w in $Q:\n  if $B:\n   $E\n else:\n  $A\n w = v;"
          "for cell in snap:\n  for w in cell:\n   $E\n w = v"},
};

static void expand(Text *text, Random *random, const char *form, size_t length, unsigned depth);

static void expand_letter(Text *text, Random *random, char letter, unsigned depth)
{
    const char *form = "";
    uint32_t count = 1;

    for (size_t i = 0; i < COUNT_OF(grammar); i++)
        if (grammar[i].letter == letter)
            form = grammar[i].forms;
    for (const char *next = form; *next; next++)
        count += *next == ';';
    for (uint32_t skip = random_below(random, depth ? count : 2); skip > 0; skip--)
        form = strchr(form, ';') + 1;

    bool statement = strchr("AET", letter) != NULL;
    text_add(text, statement ? "" : "(");
    expand(text, random, form, strcspn(form, ";"), statement || !depth ? depth : depth - 1);
    text_add(text, statement ? "" : ")");
}

static void expand(Text *text, Random *random, const char *form, size_t length, unsigned depth)
{
    for (size_t i = 0; i < length; i++) {
        if (form[i] == '$')
            expand_letter(text, random, form[++i], depth);
        else
            text_append(text, &form[i], 1);
    }
}

START_TEST(accepted_random_programs_commute_with_renaming)
{
    static const char program[] =
        "initial = set()\nview = set()\nt = set()\n"
        "def f(x):\n return x\n"
        "def g(ws):\n return {u for u in ws if u not in t}\n"
        "def write(v):\n snap = snapshot()\n view = newest(view | {v} | union(snap))\n"
        " k, s, xs, d, w = 0, snap[1], [v], {me: v}, v\n $T\n $T\n t = newest(t)\n"
        " update(choose(range(n)), view)\n return k, s, t, xs, d\n"
        "def collect():\n return view\n";
    const char *wanted = getenv("SYMMETRY_PROGRAMS");
    uint64_t programs = wanted ? strtoull(wanted, NULL, 10) : 3000, accepted = 0, caught = 0;

    for (uint64_t seed = 0; seed < programs; seed++) {
        Trial trial = {0};
        Text source = {0};

        expand(&source, &(Random){seed}, program, strlen(program), 1 + (unsigned)(seed % 3));
        trial_open(&trial, source.data);
        bool commutes = runs_commute(&trial, 150);
        ck_assert_msg(commutes || !trial.automaton->symmetric, "wrongly symmetric:\n%s",
                      source.data);
        accepted += trial.automaton->symmetric;
        caught += !commutes;
        trial_close(&trial);
        text_free(&source);
    }
    ck_assert_uint_gt(accepted, programs / 5);
    ck_assert_uint_gt(caught, programs / 20);
}
END_TEST

START_TEST(accepted_random_candidates_commute_with_renaming)
{
    size_t accepted = 0;

    for (uint64_t seed = 0; seed < 200; seed++) {
        Trial trial = {.setup.registers = 3};
        Text source = {0};

        generate_candidate(&source, seed);
        trial_open(&trial, source.data);
        accepted += trial.automaton->symmetric;
        ck_assert_msg(!trial.automaton->symmetric || runs_commute(&trial, 500),
                      "wrongly symmetric:\n%s", source.data);
        trial_close(&trial);
        text_free(&source);
    }
    ck_assert_uint_gt(accepted, 20);
}
END_TEST

/* More containers than there are sites, and then more code than the analysis will follow. */
START_TEST(a_long_program_hides_no_observer)
{
    Text body = {0};

    for (int i = 0; i < (_i ? 20000 : 100); i++)
        text_printf(&body, "x%d = [%d]\n ", i % 100, i);
    text_add(&body, "out = [int(me)]");
    assert_body(body.data, false);
    text_free(&body);
}
END_TEST

START_TEST(only_int_of_an_id_uses_id_values)
{
    static const char *const sources[] = {
        "def write(v):\n update(0, int(read(0) == v))\n x = 1\n int(x)\ndef collect():\n pass",
        "def write(v):\n update(0, [v.owner])\ndef collect():\n int(read(0)[0])",
    };
    Trial trial = {0};

    trial_open(&trial, sources[_i]);
    ck_assert_int_eq(trial.automaton->uses_id_values, _i);
    trial_close(&trial);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_catalogue_is_judged_exactly);
    tcase_add_loop_test(tests, rephrasings_are_symmetric, 0, COUNT_OF(harmless));
    tcase_add_loop_test(tests, observers_are_found, 0, COUNT_OF(observing));
    tcase_add_test(tests, accepted_random_programs_commute_with_renaming);
    tcase_add_test(tests, accepted_random_candidates_commute_with_renaming);
    tcase_add_loop_test(tests, a_long_program_hides_no_observer, 0, 2);
    tcase_add_loop_test(tests, only_int_of_an_id_uses_id_values, 0, 2);
}
