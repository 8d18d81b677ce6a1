/* Runs a transition again, on a second machine, with its sets and dicts in other orders. The rest
 * of this header is what the files behind watch.h share. */
#ifndef COVERUP_LANG_RERUN_H
#define COVERUP_LANG_RERUN_H

#include "algorithms/lang/run/machine.h"

typedef struct Watch {
    Machine *machine;
    uint64_t *warned; /* for each instruction, a bit for each topic */

    /* The rest is used only if the program may depend on an order. */
    bool watches_orders;
    bool doubts_orders;
    Orders noted; /* by the real transition */

    Machine second;
    Orders tried; /* by the second machine */
    Source source;
    Budget budget;
    Error error;
    uint64_t real_work, second_work;

    uint32_t shadow_shuffle; /* 0 unless there are shadows */
    Value shadow_settings;   /* as Outcome has them */
    Value settings_origin;

    Buffer held; /* what the present transition keeps alive */
    Roots roots;
} Watch;

/* What a transition starts from. */
typedef struct {
    Transition transition;
    bool starts;    /* it runs the top level */
    Value settings; /* in place of the real constants, or None */
} Start;

/* What it comes to. */
typedef struct {
    Transition transition;
    const Instruction *failed; /* or NULL */
    bool cut_short;            /* by the budget, so nothing is known */
    Value tested;              /* a list of what a failed assertion looked at, or None */
    Value settings; /* after the top level: its variables, `initial`, and each declared content */
} Outcome;

typedef enum {
    DIFFERS_NOWHERE,
    DIFFERS_INSIDE,  /* in a variable, or in the order of a list that is written */
    DIFFERS_VISIBLY, /* in the next step, in a result or in a failure */
} Difference;

Value watch_hold(Watch *watch, Value value);

/* Takes the real transition. After a failure, the caller leaves through source_abandon. */
bool try_really(Watch *watch, Transition *transition, bool starts);

/* Of the transition that the machine has just taken, or failed in. */
Outcome outcome_on(Watch *watch, Machine *machine, const Start *start, const Transition *taken,
                   bool failed);

Outcome rerun(Watch *watch, const Start *start, Reordering reordering);
Difference difference_between(const Watch *watch, const Outcome *a, const Outcome *b);

/* Equality without labels, at a bounded cost that nobody is charged. */
bool values_look_equal(Value a, Value b);

/* The last rerun has differed from `expected` by `difference`. Finds the places whose order alone
 * does so, at most one on a line, or else one that has a part in it. Returns their number. */
size_t find_culprits(Watch *watch, const Start *start, const Outcome *expected,
                     Difference difference, Meeting culprits[MOST_MEETINGS]);

/* notice.c. */
void notice_dependence(Watch *watch, Meeting culprit);
bool has_noticed_dependence(const Watch *watch, const Instruction *place);

/* Such a line already means something else in Python, as `<=` on items() does. */
void overlook_orders_on_warned_lines(Watch *watch);

/* shadow.c: takes a transition on values that have shadows. */
void take_with_shadow(Watch *watch, Transition *transition, bool starts);

#endif
