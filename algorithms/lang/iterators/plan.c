/* Walks through the file in the order in which it runs. Each iterator carries the work that it has
 * yet to do to the place that takes its elements, and what happens on the way is timed. */
#include "algorithms/lang/iterators/plan.h"

#include "algorithms/lang/run/builtins.h"

void plan_drained(Planner *planner, Node *node)
{
    work_consume(planner, node, plan_node(planner, node), (Consumer){.use = ITERATOR_DRAINED});
}

void plan_stored(Planner *planner, Node *node)
{
    work_store(planner, node, plan_node(planner, node));
}

/* ---- Branches ---- */

Branch plan_branch(Planner *planner, bool loop)
{
    Branch entry = {planner->branch, planner->last.loop, tick(planner)};

    planner->branch = entry.time;
    if (loop)
        planner->last.loop = entry.time;
    return entry;
}

static void leave_branch(Planner *planner, Branch entry)
{
    planner->branch = planner->last.exit > entry.time ? tick(planner) : entry.branch;
    planner->last.loop = entry.loop;
}

/* What follows cannot run after the uses of this branch. */
static void forget_uses(Planner *planner, Branch entry)
{
    for (Holder *holder = planner->holders; holder; holder = holder->next)
        if (holder->used_at > entry.time)
            holder->used_at = 0;
}

/* An iterator is true, and equal only to itself. So is its name. */
void plan_tested(Planner *planner, Node *node, bool for_truth)
{
    Holder *holder = node->kind == NODE_NAME && node->variable ? node->variable->holder : NULL;

    if (holder && holder->origin == LISTED_ITERATOR) {
        planner->reads |= variable_bit(planner, node->variable);
        if (for_truth && holder->work.iterator)
            doubt_truth(planner, node->at);
        return;
    }

    Work work = plan_node(planner, node);
    if (work.iterator && for_truth && origin_of(planner, node) == LISTED_ITERATOR)
        doubt_truth(planner, node->at);
    if (work.iterator)
        work_keep(planner, node, work);
}

/* Also a conditional expression, for which it returns the work of either branch. */
static Work plan_if(Planner *planner, Node *node)
{
    Work work = {0};

    plan_tested(planner, node->first, true);

    Branch whole = plan_branch(planner, false);
    for (Node *part = node->first->next; part; part = part->next) {
        Branch entry = plan_branch(planner, false);
        if (node->kind == NODE_IF && part->kind != NODE_BLOCK) {
            plan_tested(planner, part, true);
            continue;
        }
        work_join(&work, plan_node(planner, part));
        if (part->next || (part->last && part->last->kind == NODE_RETURN))
            forget_uses(planner, entry);
    }
    leave_branch(planner, whole);
    return work;
}

static void plan_logic(Planner *planner, Node *node)
{
    Branch entry = {0};

    for (Node *operand = node->first; operand; operand = operand->next) {
        Work work = plan_node(planner, operand);
        if (work.iterator && operand->next)
            doubt_truth(planner, operand->at);
        work_store(planner, operand, work);
        if (operand == node->first)
            entry = plan_branch(planner, false);
    }
    leave_branch(planner, entry);
}

/* An iterator that one pass leaves in a variable is there during the next. */
static void carry_round_loop(Planner *planner, Branch loop)
{
    for (Holder *holder = planner->holders; holder; holder = holder->next) {
        holder->left_loop |= holder->assigned_at > loop.time;
        if (holder->assigned_at > loop.time && !holder->used_at)
            holder->work.since = loop.time;
    }
}

static void plan_loop(Planner *planner, Node *node)
{
    Node *sequence = node->kind == NODE_FOR ? node->first->next : NULL;
    Node *body = (sequence ? sequence : node->first)->next;
    Work work = sequence ? plan_node(planner, sequence) : (Work){0};
    Branch entry = plan_branch(planner, true);

    if (sequence)
        plan_target(planner, node->first, false);
    else
        plan_tested(planner, node->first, true);
    plan_node(planner, body);
    if (sequence)
        work_consume(planner, sequence, work,
                     (Consumer){.use = ITERATOR_FETCHED,
                                .partly = planner->last.exit > entry.time,
                                .has_body = true});
    planner->last.loop = entry.loop;
    carry_round_loop(planner, entry);
    if (body->next)
        plan_node(planner, body->next);
    leave_branch(planner, entry);
    planner->last.failure = tick(planner);
}

/* ---- Comprehensions and the other iterators ---- */

/* Visits a clause with all that follow it, and adds to `work` what the sources leave to do. */
static void plan_clauses(Planner *planner, Node *whole, Node *clause, Work *work)
{
    if (!clause && whole->round) {
        work->listed_effects |=
            work_hand_over(planner, whole->first, plan_node(planner, whole->first)).effects;
    } else if (!clause) {
        plan_stored(planner, whole->first);
    } else if (clause->kind == NODE_IF_CLAUSE) {
        plan_tested(planner, clause->first, true);
        work->needs_laziness |= is_while_clause(clause);
        plan_clauses(planner, whole, clause->next, work);
    } else {
        Work source = plan_node(planner, clause->last);
        Branch entry = plan_branch(planner, true);
        planner->last.failure = tick(planner);
        plan_target(planner, clause->first, false);
        plan_clauses(planner, whole, clause->next, work);
        work_consume(planner, clause->last, source,
                     (Consumer){.use = ITERATOR_FETCHED, .has_body = true});
        leave_branch(planner, entry);
        work->nested |= source.effects || source.may_fail;
        work->endless |= source.endless;
        work->listed_effects |= source.listed_effects;
    }
}

static Work new_work(Planner *planner, const Node *node)
{
    return (Work){.iterator = true, .since = tick(planner), .at = node->at};
}

/* Only its first sequence is evaluated where it stands. */
static Work plan_generator(Planner *planner, Node *node)
{
    Node *clause = node->first->next;
    Work source = plan_node(planner, clause->last), own = {0};
    VariableSet reads = planner->reads;
    Branch entry = plan_branch(planner, true);

    planner->reads = 0;
    plan_target(planner, clause->first, false);
    plan_clauses(planner, node, clause->next, &own);
    leave_branch(planner, entry);

    own.iterator = true;
    own.since = tick(planner);
    own.at = node->at;
    own.assigns = planner->last.assignment > entry.time;
    own.effects = own.own_effects = own.assigns || planner->last.effect > entry.time;
    own.may_fail = planner->last.failure > entry.time;
    own.nested |= source.effects || source.may_fail;
    own.reads = planner->reads;
    own.needs_laziness |=
        source.assigns || (own.effects && source.effects) ||
        (source.endless && fetch_of(last_of_sequence(clause->last)) != FETCH_COUNT);
    planner->reads |= reads;
    work_join(&own, source);
    if (is_while_clause(node->last))
        own.endless = false;
    return own;
}

/* zip() or enumerate(). zip() may leave elements of any source untaken. */
static Work plan_combination(Planner *planner, Node *call)
{
    bool zips = fetch_of(call) == FETCH_ZIP, endless = true;
    Work work = {0};

    for (Node *argument = call->first; argument; argument = argument->next) {
        Work source = plan_node(planner, argument);
        source.needs_laziness |= source.endless || (zips && (source.effects || source.may_fail));
        endless &= source.endless || (!zips && argument != call->first);
        work_join(&work, source);
    }
    work_join(&work, new_work(planner, call));
    work.endless = endless;
    return work;
}

/* ---- The walk ---- */

/* A template's list of arguments is gone through at once. */
static void plan_display(Planner *planner, Node *node)
{
    for (Node *element = node->first; element; element = element->next) {
        Work work = plan_node(planner, element);
        if (node->generated)
            planner->gathered += work_hand_over(planner, element, work).effects;
        else
            work_store(planner, element, work);
    }
}

static void plan_comparison(Planner *planner, Node *node)
{
    for (Node *operand = node->first; operand; operand = operand->next) {
        Operator joiner = operand == node->first ? operand->next->joiner : operand->joiner;
        if (joiner > OPERATOR_UNEQUAL)
            planner->last.failure = tick(planner);
        if (joiner >= OPERATOR_IN && operand != node->first)
            work_consume(planner, operand, plan_node(planner, operand),
                         (Consumer){.use = ITERATOR_DRAINED, .until = UNTIL_EQUAL, .partly = true});
        else if (joiner <= OPERATOR_UNEQUAL)
            plan_tested(planner, operand, false);
        else
            plan_drained(planner, operand);
    }
}

static bool cannot_fail(const Node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
    case NODE_NAME:
    case NODE_NOT:
    case NODE_AND:
    case NODE_OR:
    case NODE_CONDITIONAL:
    case NODE_DISPLAY:
    case NODE_COMPARISON: /* plan_comparison knows */
    case NODE_SEQUENCE:
    case NODE_WALRUS:
        return true;
    default:
        return false;
    }
}

static Work plan_expression(Planner *planner, Node *node)
{
    Work work = {0};

    switch (node->kind) {
    case NODE_NAME:
        if (node->scope)
            plan_captures(planner, node->scope);
        return node->variable ? plan_read(planner, node, true) : work;
    case NODE_CONDITIONAL:
        return plan_if(planner, node);
    case NODE_SEQUENCE:
        for (Node *part = node->first; part != node->last; part = part->next)
            plan_drained(planner, part);
        return plan_node(planner, node->last);
    case NODE_COMPREHENSION:
        if (node->round)
            return plan_generator(planner, node);
        plan_clauses(planner, node, node->first->next, &work);
        return (Work){0};
    case NODE_CALL:
    case NODE_METHOD:
    case NODE_APPLY:
        if (!node->builtin)
            return plan_call(planner, node);
        if (fetch_of(node) == FETCH_ZIP || fetch_of(node) == FETCH_ENUMERATE)
            return plan_combination(planner, node);
        (node->builtin->id == INTERNAL_TAKE_NEXT ? plan_next : plan_builtin)(planner, node);
        break;
    case NODE_FIRST:
        plan_next(planner, node);
        break;
    case NODE_WALRUS:
        plan_assignment(planner, node);
        break;
    case NODE_LAMBDA:
        plan_function(planner, node);
        plan_captures(planner, node->scope);
        break;
    case NODE_AND:
    case NODE_OR:
        plan_logic(planner, node);
        break;
    case NODE_NOT:
        plan_tested(planner, node->first, true);
        break;
    case NODE_COMPARISON:
        plan_comparison(planner, node);
        break;
    case NODE_DISPLAY:
    case NODE_PAIR:
        plan_display(planner, node);
        break;
    default:
        for (Node *child = node->first; child; child = child->next)
            plan_drained(planner, child);
        if (node->inserts)
            note_variable_change(planner, place_root(node)->variable, true);
    }
    return work;
}

static void plan_statement(Planner *planner, Node *node)
{
    switch (node->kind) {
    case NODE_ASSIGN:
        plan_assignment(planner, node);
        break;
    case NODE_AUGMENTED:
        plan_augmented(planner, node);
        break;
    case NODE_DELETE:
        for (Node *target = node->first; target; target = target->next)
            plan_target(planner, target, false);
        break;
    case NODE_EXPRESSION:
        plan_tested(planner, node->first, false);
        break;
    case NODE_ASSERT:
        plan_tested(planner, node->first, true);
        if (node->count > 1)
            plan_drained(planner, node->last);
        break;
    case NODE_IF:
        plan_if(planner, node);
        break;
    case NODE_WHILE:
    case NODE_FOR:
        plan_loop(planner, node);
        break;
    case NODE_RETURN:
        plan_return(planner, node);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        planner->last.exit = tick(planner);
        break;
    case NODE_DEF:
        plan_function(planner, node);
        break;
    case NODE_BLOCK:
        for (Node *statement = node->first; statement; statement = statement->next)
            plan_node(planner, statement);
        break;
    default:
        break;
    }
}

Work plan_node(Planner *planner, Node *node)
{
    uint32_t start = tick(planner), gathered = planner->gathered;

    if (node->kind >= NODE_BLOCK) {
        if (++planner->statements % 1024 == 0)
            source_poll(planner->source);
        plan_statement(planner, node);
        return (Work){0};
    }

    Work work = plan_expression(planner, node);
    if (makes_iterator(node) && !work.iterator) {
        work = new_work(planner, node);
        work.endless = fetch_of(node) == FETCH_COUNT;
    }
    if (work.iterator && planner->gathered > gathered) {
        work.effects = work.own_effects = work.listed_effects = true;
        work.needs_laziness |= planner->gathered > gathered + 1;
        planner->gathered = gathered;
    }
    if (!cannot_fail(node))
        planner->last.failure = tick(planner);
    node->changes |= planner->last.shared_read > start;
    if (!node->partly_used)
        return work;
    work_take_partly(planner, node, work);
    return (Work){0};
}

static bool has_iterator(const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (has_iterator(child))
            return true;
    return makes_iterator(node);
}

const Doubt *plan_iterators(Names *names, Source *source, Node *file)
{
    Planner planner = {.names = names, .source = source};

    if (source->reading.eager_iteration || source->mistake_count > 0 || !has_iterator(file))
        return NULL;
    find_holders(&planner, file);
    planner.scope = names->scopes[0];
    do {
        planner.changed = false;
        source_poll(source);
        plan_node(&planner, file);
        check_all_used(&planner);
    } while (planner.changed);
    make_kept_iterators_global(&planner);
    return planner.doubts;
}
