/* The candidate's steps, on states that are arrays of parts: the registers, the processes and,
 * where safety is in question, the ledger.
 *
 * Whatever has been worked out once is looked up afterwards. Given no Error, a function only looks
 * up, and returns MISSED where that does not do; any number of threads may do so together. */
#ifndef COVERUP_MODEL_H
#define COVERUP_MODEL_H

#include "adversary/check/options.h"
#include "adversary/check/state/parts.h"
#include "adversary/check/store/tuples.h"
#include "confusion/model/configuration.h"

typedef enum {
    DONE,
    MISSED,
    AT_FAULT, /* the step ends an operation, and the specification objects */
    HALTED,   /* the Error says why, or whoever takes the successors has had enough */
} Result;

/* Reads are postponed among at most so many processes: a set of them is one byte. */
enum { MOST_POSTPONING = 8 };

typedef struct {
    Automaton *automaton;
    uint32_t registers, processes;
    uint32_t ops; /* as in CheckOptions */
    bool atomic;
    bool fair; /* these two are the Problem's */
    OperationSet counted;
    OperationSet *callable; /* by process */
    bool merges_calls;
    bool merges, caches, postpones, looks_ahead;
    OperationSet completed;

    Parts parts;
    Tuples memories; /* that some snapshot has seen */
    WordMap steps, ledgers;
    Configuration *initial, *scratch;

    void (*offer_checkpoint)(void *context); /* may be NULL */
    void *checkpoint_context;
} Model;

/* Takes over the initial configuration. `model` must stay where it is. */
void model_init(Model *model, Configuration *initial, const CheckOptions *options);
void model_free(Model *model);

static inline uint32_t model_width(const Model *model, bool with_ledger)
{
    return model->registers + model->processes + with_ledger;
}

/* For where every search could go on from what its structure holds. */
static inline void model_offer_checkpoint(const Model *model)
{
    if (model->offer_checkpoint)
        model->offer_checkpoint(model->checkpoint_context);
}

/* Whether the bound on operations counts the step. */
static inline bool model_counts(const Model *model, Step step)
{
    return model->ops && step_is_invocation(step) && model->counted >> step_operation(step) & 1;
}

/* What an idle process may call, of those that its state has `next`. */
static inline OperationSet model_calls(const Model *model, uint32_t process, OperationSet next,
                                       uint32_t begun)
{
    return next & model->callable[process] &
           ~(model->ops && begun == model->ops ? model->counted : 0);
}

bool model_must_step(const Model *model, Part process);

/* What the tables may take at their next growth, which no budget can stop. */
size_t model_next_bytes(const Model *model);

/* Not yet normal. */
Result model_first_state(Model *model, Part *state, uint32_t width, Error *error);

/* Numbers the state's registers, as the input of a snapshot. */
Result model_memory(Model *model, const Part *state, uint32_t *memory, Error *error);

/* One step of one process. */
typedef struct {
    Step step;
    uint32_t input; /* a new value's number, other arguments, an option, a content or a memory */
    Part before, after;
    Part result; /* NO_PART if the operation goes on */

    /* A new stamp is greater than all in `before` and in the other parts of this state. */
    uint32_t width;
    const Part *state;
} Action;

uint32_t model_greatest_stamp(const Model *model, const Action *action, StampKind kind);

/* A step is cached under who takes what kind of step, from which part, on which input. One that
 * makes tags has the answer MAKES_TAGS there, and is cached for each greatest tag besides. */
enum { KEY_WORDS = 3 };
#define MAKES_TAGS UINT32_MAX

static inline uint32_t key_head(uint32_t process, uint32_t kind)
{
    return process << 16 | kind << 8;
}

Result model_step_slowly(Model *model, Action *action, bool makes_tags, Error *error);

/* A part has many snapshots or invocations, if it has any. */
static inline bool may_be_near(Step step)
{
    return step.kind == STEP_READ || step.kind == STEP_UPDATE;
}

static inline bool has_far_steps(const PartInfo *info)
{
    return __atomic_load_n(&info->has_far_steps, __ATOMIC_RELAXED);
}

static inline void model_prefetch(const Model *model, Step step, Part before, uint32_t input)
{
    if (!may_be_near(step) || has_far_steps(part_info(&model->parts, before)))
        map_prefetch(&model->steps, (uint32_t[]){key_head(step.process, step.kind), before, input},
                     KEY_WORDS);
}

/* Sets the action's `after` and `result`. */
static inline Result model_step(Model *model, Action *action, Error *error)
{
    if (may_be_near(action->step)) {
        const PartInfo *info = part_info(&model->parts, action->before);

        action->result = NO_PART;
        for (const NearStep *near = info->near;
             near < info->near + NEAR_STEPS && (action->after = published(&near->after)); near++)
            if (near->input == action->input && info->stepper == action->step.process)
                return action->after == MAKES_TAGS ? model_step_slowly(model, action, true, error)
                                                   : DONE;
        if (!has_far_steps(info))
            return model_step_slowly(model, action, false, error);
    }
    const uint32_t key[KEY_WORDS] = {key_head(action->step.process, action->step.kind),
                                     action->before, action->input};
    const uint32_t *known = map_find(&model->steps, key, KEY_WORDS);

    if (!known || known[0] == MAKES_TAGS)
        return model_step_slowly(model, action, known != NULL, error);
    action->after = known[0];
    action->result = known[1];
    return DONE;
}

/* Or else the kind of an invocation, with its Action's input as the operand. */
enum {
    LEDGER_END,    /* the operand is the result */
    LEDGER_FORGET, /* the operand is the number of a Write value that nobody holds any more */
};

Result model_record(Model *model, Part *ledger, uint32_t process, uint32_t event, uint32_t operand,
                    Error *error);

#endif
