/* Follows loops and comprehensions. */
#include "algorithms/lang/warn/analysis.h"

typedef void Pass(Analysis *analysis, Loop *loop, void *context);

/* Repeats a pass until the state at its start is complete, and only then lets it warn. */
static void repeat(Analysis *analysis, Loop *loop, Pass *pass, void *context)
{
    State head = state_copy(&analysis->arena, &analysis->state);
    bool muted = analysis->findings.muted, growing = true;

    loop->outer = analysis->loop;
    analysis->loop = loop;
    for (bool last = false; !last && head.reached;) {
        last = !growing;
        if (last && muted)
            break;
        analysis->findings.muted = !last;
        analysis->state = state_copy(&analysis->arena, &head);
        pass(analysis, loop, context);
        growing = state_join(&analysis->types, &head, &analysis->state);
    }
    analysis->findings.muted = muted;
    analysis->loop = loop->outer;
}

static void follow_body(Analysis *analysis, Loop *loop, const Node *body)
{
    follow_block(analysis, body);
    state_join(&analysis->types, &analysis->state, &loop->continues);
}

static void finish(Analysis *analysis, Loop *loop, const Node *otherwise)
{
    if (otherwise)
        follow_block(analysis, otherwise);
    state_join(&analysis->types, &analysis->state, &loop->breaks);
}

typedef struct {
    const Node *node;
    State done;
} While;

static void while_pass(Analysis *analysis, Loop *loop, void *context)
{
    While *statement = context;
    State otherwise = follow_condition(analysis, statement->node->first, NULL);

    state_join(&analysis->types, &statement->done, &otherwise);
    follow_body(analysis, loop, statement->node->first->next);
}

void follow_while(Analysis *analysis, const Node *node)
{
    Loop loop = {0};
    While statement = {.node = node};

    repeat(analysis, &loop, while_pass, &statement);
    analysis->state = statement.done;
    finish(analysis, &loop, node->first->next->next);
}

/* It goes through every process, or every register. */
static bool is_never_empty(const Node *sequence)
{
    if (sequence->kind != NODE_CALL)
        return false;
    if (node_has_name(sequence, "range"))
        return sequence->count == 1 && sequence->first->kind == NODE_NAME &&
               word_is_among(sequence->first->symbol->name, " n registers ");
    return node_has_name(sequence, "snapshot");
}

/* Starts a `for` statement or clause, and returns the sequence. */
static Operand begin_for(Analysis *analysis, Loop *loop, const Node *target)
{
    Operand sequence = follow(analysis, target->next);

    *loop = (Loop){.target = target, .sequence = target->next};
    hold_operand(analysis, loop->sequence, ROLE_SEQUENCE, sequence);
    return sequence;
}

static void fetch(Analysis *analysis, Loop *loop)
{
    Operand element = operand_element(analysis, read_held(analysis, loop->sequence, ROLE_SEQUENCE));

    element.shares = shares_without(&analysis->arena, element.shares,
                                    names_hidden(&analysis->names, loop->sequence, ROLE_SEQUENCE));
    follow_store(analysis, loop->target, element, NULL);
}

/* The state after the last pass joins that before the first, unless there surely is a first. */
static void end_for(Analysis *analysis, Loop *loop, const State *before)
{
    if (!is_never_empty(loop->sequence))
        state_join(&analysis->types, &analysis->state, before);
}

static void for_pass(Analysis *analysis, Loop *loop, void *unused)
{
    (void)unused;
    fetch(analysis, loop);
    follow_body(analysis, loop, loop->sequence->next);
}

void follow_for(Analysis *analysis, const Node *node)
{
    Loop loop;

    begin_for(analysis, &loop, node->first);

    State before = state_copy(&analysis->arena, &analysis->state);
    const Node *body = loop.sequence->next;
    repeat(analysis, &loop, for_pass, NULL);
    end_for(analysis, &loop, &before);
    finish(analysis, &loop, body->next);
    drop_variable(analysis, names_hidden(&analysis->names, loop.sequence, ROLE_SEQUENCE), NULL);
}

typedef struct {
    const Node *node;
    const Node *clause; /* the next to follow */
    Operand element, key;
    Operand source; /* of the first `for` */
} Comprehension;

static void make_entry(Analysis *analysis, Comprehension *made, const Node *pair)
{
    Operand key = follow(analysis, pair->first);

    check_hashable(analysis, key.type, pair->first->at);
    made->key = operand_join(analysis, made->key, key);
    made->element = operand_join(analysis, made->element, follow(analysis, pair->last));
}

static void follow_clauses(Analysis *analysis, Comprehension *made, const Node *clause);

static void clause_pass(Analysis *analysis, Loop *loop, void *context)
{
    Comprehension *made = context;
    const Node *clause = made->clause;

    fetch(analysis, loop);
    follow_clauses(analysis, made, clause);
    made->clause = clause;
}

static void follow_for_clause(Analysis *analysis, Comprehension *made, const Node *clause)
{
    Loop loop;
    Operand sequence = begin_for(analysis, &loop, clause->first);
    State before = state_copy(&analysis->arena, &analysis->state);

    if (clause == made->node->first->next)
        made->source = sequence;
    made->clause = clause->next;
    repeat(analysis, &loop, clause_pass, made);
    end_for(analysis, &loop, &before);
    drop_variable(analysis, names_hidden(&analysis->names, loop.sequence, ROLE_SEQUENCE),
                  &made->element);
}

static void follow_clauses(Analysis *analysis, Comprehension *made, const Node *clause)
{
    const Node *element = made->node->first;

    if (!analysis_enter(analysis))
        return;
    if (clause && clause->kind == NODE_IF_CLAUSE) {
        State skipped = follow_condition(analysis, clause->first, NULL);
        follow_clauses(analysis, made, clause->next);
        state_join(&analysis->types, &analysis->state, &skipped);
    } else if (clause) {
        follow_for_clause(analysis, made, clause);
    } else if (element->kind == NODE_PAIR) {
        make_entry(analysis, made, element);
    } else {
        made->element = operand_join(analysis, made->element, follow(analysis, element));
    }
    analysis->depth--;
}

typedef struct {
    Analysis *analysis;
    Operand *survivor;
} Dropping;

static void drop_target(void *context, const Node *target)
{
    Dropping *dropping = context;

    drop_variable(dropping->analysis, names_find(&dropping->analysis->names, target),
                  dropping->survivor);
}

Operand follow_comprehension(Analysis *analysis, const Node *node)
{
    Comprehension made = {.node = node};
    Operand result;

    follow_clauses(analysis, &made, node->first->next);
    for (const Node *clause = node->first->next; clause; clause = clause->next)
        tree_visit_targets(clause, drop_target, &(Dropping){analysis, &made.element});
    if (node->type == TYPE_SET)
        check_hashable(analysis, made.element.type, node->first->at);
    if (node->type == TYPE_DICT)
        result = operand_dict(analysis, 0, made.key, made.element);
    else if (node->round)
        result = operand_view(analysis, MAY_ITERATOR, made.element, made.source);
    else
        result =
            operand_container(analysis, node->type == TYPE_SET ? MAY_SET : MAY_LIST, made.element);

    /* Every element may be the same object of some variable outside. */
    result.shares = shares_collect(&analysis->arena, result.shares, result.shares);
    return result;
}
