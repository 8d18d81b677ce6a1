#include "confusion/referee/lap/induction.h"

#include "confusion/referee/lap/guess.h"

enum {
    MOST_SAMPLES = 128,
    MOST_OPEN_LOOPS = 48, /* their samples lie on the C stack */
    FEWEST_TURNS_SAVED = 3,
    LONGEST_SHORT_FAMILY = 12,

    /* Where no induction works, as in `while k: k //= 2` on a growing k, the loop is run turn by
     * turn. Each turn is right only from a later lap on, so this bound ends it in time. */
    MOST_DELAYS = LATEST_FIRST_LAP - 20,
};

typedef struct {
    uint64_t phase, turn;
    Value state; /* VALUE_UNSET for the first of its phase, which mostly is the only one */
} Sample;

typedef struct {
    Prover *prover;
    const LoopOps *ops;
    void *loop;

    Sample samples[MOST_SAMPLES];
    size_t count;
    uint64_t multiple; /* of which the period must be one */
    Failure obstacle;  /* to report if no induction works */

    /* The guess: S(-1) and S(0), which lie `period` turns apart. */
    Value before, now;
    uint64_t period;
} Induction;

bool is_long_family(Prover *prover, Value segment)
{
    if (!is_family(segment))
        return false;

    Linear count = family_of(prover, segment).count;
    return !linear_is_constant(count) || count.constant > LONGEST_SHORT_FAMILY;
}

static Value state_after(Induction *induction, Linear periods, int64_t more)
{
    Prover *prover = induction->prover;

    return extrapolate(prover, induction->before, induction->now,
                       linear_plus(prover, periods, more + 1));
}

static void prove_step(void *context)
{
    Induction *induction = context;
    Prover *prover = induction->prover;
    Domain *domain = &prover->domain;
    unsigned unknown = domain->count++;

    domain->bounded[unknown] = false;
    induction->ops->load(induction->loop, state_after(induction, linear_unknown(unknown), 0));
    for (uint64_t i = 0; i < induction->period; i++)
        if (!induction->ops->turn(induction->loop))
            reject_guess(prover);
    if (!induction->ops->equal(prover, induction->ops->save(induction->loop),
                               state_after(induction, linear_unknown(unknown), 1)))
        reject_guess(prover);
    if (!domain->bounded[unknown])
        give_up(prover, "has a loop that never ends");

    /* A few turns are not worth the loss of the samples, which a longer period may need. */
    if (linear_is_constant(domain->last[unknown]) &&
        domain->last[unknown].constant < FEWEST_TURNS_SAVED - 1)
        reject_guess(prover);
}

/* Either way, the loop is left in a state that it really comes to. */
static bool follow_guess(Induction *induction)
{
    Prover *prover = induction->prover;
    const Domain before = prover->domain;
    const Failure *failure = &prover->failure;

    if (prover_try(prover, prove_step, induction)) {
        Linear last = prover->domain.last[--prover->domain.count];

        induction->ops->load(induction->loop, state_after(induction, last, 1));
        return true;
    }
    if (failure->unknown < before.count)
        prover_fail(prover, *failure);
    prover->domain = before;
    if (failure->kind == FAILURE_UNSUPPORTED)
        induction->obstacle = *failure;
    if (failure->kind == FAILURE_PERIOD && failure->amount < MOST_SAMPLES / 2)
        induction->multiple = induction->period * (uint64_t)failure->amount;
    induction->ops->load(induction->loop, induction->now);
    return false;
}

/* Looks for the shortest period after which the last three samples advance evenly. */
static bool make_guess(Induction *induction)
{
    const Sample *last = &induction->samples[induction->count - 1];

    for (size_t gap = 1; 2 * gap < induction->count; gap++) {
        const Sample *middle = last - gap, *first = middle - gap;
        uint64_t period = last->turn - middle->turn;
        Value states[SAMPLES] = {first->state, middle->state, last->state};

        if (first->phase == last->phase && middle->phase == last->phase &&
            first->state != VALUE_UNSET && middle->turn - first->turn == period &&
            period % induction->multiple == 0 && guess_each(induction->prover, states)) {
            induction->before = states[1];
            induction->now = states[2];
            induction->period = period;
            return true;
        }
    }
    return false;
}

/* Returns whether the state was worth saving. */
static bool add_sample(Induction *induction, uint64_t phase, uint64_t turn)
{
    size_t earlier = induction->count %= MOST_SAMPLES;

    while (earlier > 0 && induction->samples[earlier - 1].phase != phase)
        earlier--;
    induction->samples[induction->count++] =
        (Sample){phase, turn, earlier ? induction->ops->save(induction->loop) : VALUE_UNSET};
    return earlier > 0;
}

/* It is apart from run_loop so that a loop without families has a small frame. */
static __attribute__((noinline)) void run_by_induction(Prover *prover, const LoopOps *ops,
                                                       void *loop)
{
    Induction induction;
    int64_t first_lap = prover->domain.first_lap;
    unsigned delays = 0;
    uint64_t turn = 0;

    if (++prover->open_loops > MOST_OPEN_LOOPS)
        give_up(prover, "has loops that are nested too deeply");
    induction.prover = prover;
    induction.ops = ops;
    induction.loop = loop;
    induction.count = 0;
    induction.multiple = 1;
    induction.obstacle = (Failure){
        FAILURE_UNSUPPORTED,
        .what = "has a loop over something that grows, and its turns show no fixed pattern"};
    do {
        uint64_t phase = prover->domain.count < MAX_UNKNOWNS ? ops->phase(loop) : 0;

        if (phase && add_sample(&induction, phase, turn) && make_guess(&induction) &&
            follow_guess(&induction)) {
            induction.count = delays = 0;
            induction.multiple = 1;
        }
        delays += prover->domain.first_lap > first_lap;
        first_lap = prover->domain.first_lap;
        if (delays > MOST_DELAYS) {
            induction.obstacle.unknown = prover->domain.count - 1;
            prover_fail(prover, induction.obstacle);
        }
        prover_charge(prover, 4);
        turn++;
    } while (ops->turn(loop));
    prover->open_loops--;
}

void run_loop(Prover *prover, const LoopOps *ops, void *loop)
{
    while (ops->phase(loop) == 0) {
        prover_charge(prover, 1);
        if (!ops->turn(loop))
            return;
    }
    run_by_induction(prover, ops, loop);
}
