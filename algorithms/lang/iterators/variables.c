/* The walk at variables: which ones change when, and what becomes of the iterators in them. */
#include "algorithms/lang/iterators/plan.h"

/* What only a comprehension or a template can name changes for no one else. */
VariableSet variable_bit(Planner *planner, Variable *variable)
{
    Holder *holder = holder_of(planner, variable);

    if (holder->bit || holder->of_a_clause || variable->symbol->generated || variable->setting ||
        variable->changes == 0)
        return holder->bit;

    uint32_t position = variable->scope
                            ? GLOBAL_BITS + planner->locals++ % (VARIABLE_BITS - GLOBAL_BITS)
                            : planner->globals++ % GLOBAL_BITS;
    return holder->bit = (VariableSet)1 << position;
}

void note_variable_changes(Planner *planner, VariableSet variables, bool in_place)
{
    if (!variables)
        return;
    planner->changes |= variables;
    planner->last.assignment = tick(planner);
    for (; variables; variables &= variables - 1) {
        planner->changed_at[__builtin_ctzll(variables)] = planner->now;
        if (in_place)
            planner->changed_in_place_at[__builtin_ctzll(variables)] = planner->now;
    }
}

void note_variable_change(Planner *planner, Variable *variable, bool in_place)
{
    VariableSet bit = variable ? variable_bit(planner, variable) : 0;

    note_variable_changes(planner, bit, in_place);
    if (bit && variable->scope != planner->scope)
        planner->last.effect = planner->now;
}

static void refuse_second_use(Planner *planner, const Node *name)
{
    const char *spelling = name->symbol->name;

    if (name->variable->holder->used_as_list)
        note_doubt(planner, name->at, "make it a list first, with list(...)",
                   "this may be an iterator, whose elements Python gives only once; here it is a "
                   "list");
    else
        source_note(planner->source, name->at,
                    source_hint(planner->source,
                                "if it is meant to start again, write %.60s = list(%.60s) first",
                                spelling, spelling),
                    "`%.60s` may be an iterator from elsewhere, and it may be used here a second "
                    "time",
                    spelling);
}

static Work read_listed(Planner *planner, const Node *name, bool uses_up)
{
    Holder *holder = name->variable->holder;
    Work work = holder->work;

    if (!work.iterator)
        return work;
    if (holder->used_at || (uses_up && (planner->last.loop > holder->assigned_at ||
                                        (!name->variable->scope && planner->scope->node))))
        refuse_second_use(planner, name);
    if (uses_up && name->variable->scope && name->variable->scope != planner->scope)
        note_doubt(planner, work.at, "write list(...) around it",
                   "a nested function uses this iterator: in Python its elements can be taken only "
                   "once, but here it becomes a list");
    if (uses_up)
        holder->used_at = tick(planner);
    holder->work.effects = false;
    if (work.effects && holder->assigned_in != planner->branch)
        refuse_effects(planner, work);
    return work;
}

/* Each place that makes an iterator has room for one at a time. */
static void refuse_outliving(Planner *planner, uint32_t at)
{
    source_note(planner->source, at, "write list(...) around it",
                "this iterator may still be in use when the loop makes the next one");
}

/* An iterator that is made in one place and surely used in one other is as if it stood there. */
Work plan_read(Planner *planner, const Node *name, bool uses_up)
{
    Variable *variable = name->variable;
    Holder *holder = holder_of(planner, variable);

    planner->reads |= variable_bit(planner, variable);
    if (holder->origin == LISTED_ITERATOR)
        return read_listed(planner, name, uses_up);
    if (holder->origin == NO_ITERATOR)
        return (Work){0};

    bool shared = holder->reads > 1 || planner->last.loop > holder->assigned_at ||
                  (!variable->scope && planner->scope->node);
    if (shared || holder->assigned_in != planner->branch || variable->changes > 1)
        make_variable_lazy(planner, holder);
    if (!holder->lazy)
        return holder->work;

    Work work = holder->received;
    if (work.remade && (!holder->work.iterator || holder->left_loop))
        refuse_outliving(planner, work.at);
    work.remade |= variable->last_change.loop && !variable->symbol->generated;
    work.iterator = work.needs_laziness = true;
    work.shared |= shared;
    work.since = holder->assigned_at;
    planner->last.shared_read = tick(planner);
    planner->reads |= work.reads;
    if (work.assigns)
        note_variable_changes(planner, ~(VariableSet)0, false);
    if (work.effects || work.shared)
        planner->last.effect = tick(planner);
    return work;
}

/* The effects of a list have happened, so Python must come to them too. */
static void check_used(Planner *planner, Holder *holder)
{
    if (holder->origin == LISTED_ITERATOR && holder->work.effects)
        refuse_effects(planner, holder->work);
}

void check_all_used(Planner *planner)
{
    for (Holder *holder = planner->holders; holder; holder = holder->next)
        if (holder->variable->scope == planner->scope || !planner->scope->node)
            check_used(planner, holder);
}

static VariableSet lists_under(Planner *planner, const Node *node)
{
    VariableSet lists = 0;

    node = last_of_sequence(node);
    if (node->kind == NODE_NAME && node->variable)
        return holder_of(planner, node->variable)->origin ? 0
                                                          : variable_bit(planner, node->variable);
    if (fetch_of(node) == FETCH_GENERATOR)
        return lists_under(planner, node->first->next->last);
    for (const Node *source = node->first; source && makes_iterator(node); source = source->next)
        lists |= lists_under(planner, source);
    return lists;
}

static void assign_variable(Planner *planner, Variable *variable, Node *value, Work work)
{
    Holder *holder = holder_of(planner, variable);

    check_used(planner, holder);
    if (holder->origin == LISTED_ITERATOR) {
        work = work_hand_over(planner, value, work);
    } else if (holder->origin == OWN_ITERATOR) {
        work.lists |= variable->symbol->generated ? 0 : lists_under(planner, value);

        planner->changed |= work_join(&holder->received, work);
        if (holder->reads == 0 || work.needs_laziness || work.endless || work.assigns)
            make_variable_lazy(planner, holder);
        if (holder->lazy)
            work_keep(planner, value, work);
    } else {
        work_consume(planner, value, work, (Consumer){.use = ITERATOR_DRAINED});
    }
    note_variable_change(planner, variable, false);
    holder->work = work;
    holder->assigned_at = tick(planner);
    holder->assigned_in = planner->branch;
    holder->used_at = 0;
    holder->left_loop = false;
}

void plan_target(Planner *planner, Node *target, bool in_place)
{
    if (target->kind == NODE_NAME && target->variable && !in_place) {
        assign_variable(planner, target->variable, target, (Work){0});
    } else if (target->kind == NODE_NAME) {
        planner->reads |= target->variable ? variable_bit(planner, target->variable) : 0;
        note_variable_change(planner, target->variable, true);
    } else if (target->kind == NODE_DISPLAY || target->kind == NODE_STAR) {
        planner->last.failure = tick(planner);
        for (Node *part = target->first; part; part = part->next)
            plan_target(planner, part, false);
    } else if (is_part_of_place(target) || target->kind == NODE_SLICE) {
        for (Node *index = target->first->next; index; index = index->next)
            plan_stored(planner, index);
        plan_target(planner, target->first, true);
    } else {
        plan_drained(planner, target);
    }
}

static void plan_parallel_assignment(Planner *planner, Node *values, Node *targets)
{
    Work *works = names_allocate(planner->names, values->count * sizeof(Work)), *work = works;

    for (Node *value = values->first; value; value = value->next)
        *work++ = plan_node(planner, value);
    for (Node *value = values->first, *target = targets->first; value;
         value = value->next, target = target->next, works++) {
        if (target->kind == NODE_NAME && target->variable) {
            assign_variable(planner, target->variable, value, *works);
        } else {
            work_store(planner, value, *works);
            plan_target(planner, target, false);
        }
    }
}

/* Also `:=`, whose own value is the variable's unless a template has made it up. */
void plan_assignment(Planner *planner, Node *node)
{
    Node *value = node->first, *target = node->last;

    if (assigns_in_parallel(node)) {
        plan_parallel_assignment(planner, value, target);
        return;
    }

    Work work = plan_node(planner, value);

    if (node->count == 2 && target->kind == NODE_NAME && target->variable) {
        if (node->kind == NODE_WALRUS && !target->symbol->generated && work.effects)
            refuse_effects(planner, work);
        assign_variable(planner, target->variable, value, work);
        return;
    }
    if (node->count == 2 && (target->kind == NODE_DISPLAY || target->kind == NODE_SLICE))
        work_consume(planner, value, work, (Consumer){.use = ITERATOR_DRAINED});
    else
        work_store(planner, value, work);
    for (target = value->next; target; target = target->next)
        plan_target(planner, target, false);
}

void plan_augmented(Planner *planner, Node *node)
{
    Variable *variable = place_root(node->first)->variable;
    Work work = plan_node(planner, node->last);

    if (variable && (variable_bit(planner, variable) & (work.reads | work.listed_reads)))
        note_doubt(planner, work.at, "write xs.extend(...), which means the same in both",
                   "this iterator reads the list that it extends: in Python it sees each element "
                   "as that is added, but here it does not");
    work_consume(planner, node->last, work, (Consumer){.use = ITERATOR_DRAINED});
    plan_target(planner, node->first, true);
}
