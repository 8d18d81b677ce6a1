/* Decides whether a list can stand for an iterator, and otherwise makes it lazy or refuses it. */
#include "algorithms/lang/iterators/plan.h"

#include "algorithms/warnings.h"

static bool add_flag(bool *flag, bool more)
{
    bool added = more && !*flag;

    *flag |= more;
    return added;
}

static bool add_variables(VariableSet *set, VariableSet more)
{
    bool added = (more & ~*set) != 0;

    *set |= more;
    return added;
}

bool work_join(Work *sum, Work part)
{
    if (!part.iterator)
        return false;
    if (!sum->iterator || part.since < sum->since)
        sum->since = part.since;
    if (!sum->iterator || (part.effects && !sum->effects))
        sum->at = part.at;

    bool added = add_flag(&sum->iterator, true);
    added |= add_flag(&sum->remade, part.remade);
    added |= add_flag(&sum->effects, part.effects);
    added |= add_flag(&sum->own_effects, part.own_effects);
    added |= add_flag(&sum->assigns, part.assigns);
    added |= add_flag(&sum->may_fail, part.may_fail);
    added |= add_flag(&sum->nested, part.nested);
    added |= add_flag(&sum->endless, part.endless);
    added |= add_flag(&sum->needs_laziness, part.needs_laziness);
    added |= add_flag(&sum->shared, part.shared);
    added |= add_flag(&sum->listed_effects, part.listed_effects);
    added |= add_variables(&sum->reads, part.reads);
    added |= add_variables(&sum->listed_reads, part.listed_reads);
    added |= add_variables(&sum->lists, part.lists);
    return added;
}

/* A failure in it is an error at its place, so that needs no more thought. */
Work work_listed(Work work)
{
    return (Work){.iterator = work.iterator,
                  .effects = work.effects,
                  .own_effects = work.own_effects,
                  .assigns = work.assigns,
                  .listed_effects = work.effects,
                  .listed_reads = work.reads | work.listed_reads,
                  .since = work.since,
                  .at = work.at};
}

/* ---- Marks ---- */

static void mark(Planner *planner, Node *node, IteratorUse use)
{
    if (!node->lazy) {
        node->lazy = names_allocate(planner->names, sizeof(Iterator));
        *node->lazy = (Iterator){0};
    }
    node->lazy->use = use;
    if (use != ITERATOR_OVERRUN)
        source_needs_format_3(planner->source);
}

static void make_lazy(Planner *planner, Node *node, IteratorUse use);

/* Makes the value of an expression the name of its iterator, where it gives one. */
static void make_kept(Planner *planner, Node *node)
{
    node = last_of_sequence(node);
    if (makes_iterator(node)) {
        make_lazy(planner, node, ITERATOR_KEPT);
    } else if (node->kind == NODE_CONDITIONAL) {
        make_kept(planner, node->first->next);
        make_kept(planner, node->last);
    } else if (node->kind == NODE_NAME && node->variable) {
        make_variable_lazy(planner, node->variable->holder);
    }
}

void make_variable_lazy(Planner *planner, Holder *holder)
{
    if (holder->origin != OWN_ITERATOR || holder->lazy)
        return;
    holder->lazy = planner->changed = true;
    for (const Assigned *each = holder->values; each; each = each->next)
        make_kept(planner, each->value);
}

static void make_lazy(Planner *planner, Node *node, IteratorUse use)
{
    node = last_of_sequence(node);
    mark(planner, node, use);
    switch (fetch_of(node)) {
    case FETCH_GENERATOR:
        for (const Node *clause = node->first->next; clause; clause = clause->next)
            if (clause->kind == NODE_FOR_CLAUSE)
                make_lazy(planner, clause->last, ITERATOR_FETCHED);
        break;
    case FETCH_ZIP:
        for (Node *source = node->first; source; source = source->next)
            make_lazy(planner, source, ITERATOR_FETCHED);
        break;
    case FETCH_ENUMERATE:
        make_lazy(planner, node->first, ITERATOR_FETCHED);
        break;
    case FETCH_VALUE:
        if (!makes_iterator(node))
            make_kept(planner, node);
        break;
    case FETCH_COUNT:
    case FETCH_RANGE:
        break;
    }
}

/* ---- Refusals and doubts ---- */

void note_doubt(Planner *planner, uint32_t at, const char *hint, const char *message)
{
    size_t count = 0;

    for (const Doubt *known = planner->doubts; known; known = known->next)
        if (known->at == at || ++count == MAX_MISTAKES)
            return;

    Doubt *doubt = names_allocate(planner->names, sizeof *doubt);
    *doubt = (Doubt){planner->doubts, at, message, hint};
    planner->doubts = doubt;
}

void warn_of_doubts(Automaton *automaton, const Source *source, const Doubt *doubts)
{
    for (; doubts && !automaton->plain && !source->foreign; doubts = doubts->next)
        warnings_add(automaton,
                     &(Warning){source_line(source, doubts->at), source_column(source, doubts->at),
                                (char *)doubts->message, (char *)doubts->hint});
}

void doubt_truth(Planner *planner, uint32_t at)
{
    note_doubt(planner, at, "make it a list first, with list(...)",
               "this may be an iterator, which in Python is true even if it has no elements; here "
               "it is a list");
}

void refuse_effects(Planner *planner, Work work)
{
    if (!work.own_effects)
        note_doubt(planner, work.at, "write list(...) around it, or loop over it where it is made",
                   "this iterator is passed on or stored, and may be used again: here that takes "
                   "all its elements at once, but in Python some may be left");
    else
        source_note(
            planner->source, work.at,
            "write list(...) around it to run it all here, or loop over it in this function",
            "this iterator is passed on or stored, so its steps and other effects cannot be "
            "put off as they are in Python");
}

static bool changed_since(const uint32_t *changed_at, VariableSet variables, uint32_t since)
{
    for (; variables; variables &= variables - 1)
        if (changed_at[__builtin_ctzll(variables)] > since)
            return true;
    return false;
}

static void check_lists(Planner *planner, Work work)
{
    if (changed_since(planner->changed_at, work.listed_reads, work.since))
        note_doubt(planner, work.at, "write list(...) around it, or loop over it where it is made",
                   "this iterator reads a variable that may change before its last element is "
                   "taken: Python would see the change, but here the elements are made at once");
    if (changed_since(planner->changed_in_place_at, work.lists, work.since))
        note_doubt(planner, work.at, "give it a copy, as in iter(list(xs))",
                   "this iterator is kept while its container may change: Python would see the "
                   "change, but here it goes through the elements that were there at first");
}

/* ---- Uses ---- */

static void consume_lazily(Planner *planner, Node *node, Work work, Consumer consumer)
{
    if (work.listed_effects)
        refuse_effects(planner, work);
    make_lazy(planner, node, consumer.use);
    last_of_sequence(node)->lazy->until = consumer.until;
}

static bool effects_show(const Planner *planner, Work work, Consumer consumer)
{
    return work.effects && (consumer.partly || planner->last.effect > work.since ||
                            (work.assigns && consumer.has_body));
}

void work_consume(Planner *planner, Node *node, Work work, Consumer consumer)
{
    Node *root = last_of_sequence(node);

    if (!work.iterator || (consumer.has_body && fetch_of(root) == FETCH_COUNT && !root->lazy))
        return;
    check_lists(planner, work);
    if (work.needs_laziness || work.endless || effects_show(planner, work, consumer) ||
        changed_since(planner->changed_at, work.reads, work.since)) {
        consume_lazily(planner, node, work, consumer);
    } else if (work.may_fail && consumer.partly) {
        bool overruns =
            consumer.until != UNTIL_END && fetch_of(root) == FETCH_GENERATOR && !work.nested;
        if (overruns)
            mark(planner, root, ITERATOR_OVERRUN);
        else
            make_lazy(planner, root, consumer.use);
        root->lazy->until = consumer.until;
    }
}

/* The generator's own loops stop at its first element. So only its sources may need more. */
void work_consume_first(Planner *planner, Node *generator, Work work)
{
    check_lists(planner, work);
    if (work.needs_laziness || work.nested ||
        changed_since(planner->changed_at, work.reads, work.since))
        consume_lazily(planner, generator, work, (Consumer){.use = ITERATOR_FETCHED});
}

void work_keep(Planner *planner, Node *value, Work work)
{
    if (work.listed_effects)
        refuse_effects(planner, work);
    make_kept(planner, value);
}

Work work_hand_over(Planner *planner, Node *node, Work work)
{
    if (work.endless)
        source_note(planner->source, work.at,
                    "loop over it or call next() on it in this function, or keep it in a top-level "
                    "variable",
                    "this iterator never ends, so it cannot be passed on or stored here");
    work_consume(planner, node, work, (Consumer){.use = ITERATOR_DRAINED});

    /* Whoever reads the variable next would find too few elements, unless all are taken. */
    work.effects |= work.shared;
    work.since = ++planner->now;
    return work_listed(work);
}

void work_take_partly(Planner *planner, Node *node, Work work)
{
    if (work_hand_over(planner, node, work).effects)
        refuse_effects(planner, work);
}

void work_store(Planner *planner, Node *node, Work work)
{
    work_take_partly(planner, node, work);
    if (work.iterator)
        note_doubt(planner, work.at, "write list(...) around it",
                   "this iterator is stored: in Python its elements are made late and can be taken "
                   "only once, but here it becomes a list");
}
