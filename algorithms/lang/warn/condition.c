/* Follows conditions. */
#include "algorithms/lang/warn/analysis.h"

/* `a and b` leaves at the first false operand, and `a or b` at the first true one. */
static State branch_on_chain(Analysis *analysis, const Node *node, Operand *value)
{
    bool either = node->kind == NODE_OR;
    State decided = {0}, otherwise = {0};

    for (const Node *operand = node->first; operand; operand = operand->next) {
        Operand part = {0};
        otherwise = follow_condition(analysis, operand, value ? &part : NULL);
        if (value && operand->next)
            check_truth(analysis, part.type, operand);
        if (value)
            *value = operand_join(analysis, *value, part);
        state_join(&analysis->types, &decided, either ? &analysis->state : &otherwise);
        if (either)
            analysis->state = otherwise;
    }
    if (!either)
        return decided;
    analysis->state = decided;
    return otherwise;
}

static State branch_on_value(Analysis *analysis, const Node *node, Operand *value)
{
    Operand result = follow(analysis, node);
    State otherwise = state_copy(&analysis->arena, &analysis->state);

    if (value)
        *value = result;
    else
        check_truth(analysis, result.type, node);
    if (node->kind == NODE_CONSTANT && value_type(node->value) == TYPE_INT)
        *(value_number(node->value) ? &otherwise : &analysis->state) = (State){0};
    return otherwise;
}

/* With `value`, the caller wants the value, and it may never be tested. */
State follow_condition(Analysis *analysis, const Node *condition, Operand *value)
{
    State otherwise;

    if (!analysis_enter(analysis))
        return (State){0};
    if (condition->kind == NODE_AND || condition->kind == NODE_OR) {
        otherwise = branch_on_chain(analysis, condition, value);
    } else if (condition->kind == NODE_NOT) {
        State negated = follow_condition(analysis, condition->first, NULL);
        otherwise = analysis->state;
        analysis->state = negated;
        if (value)
            *value = operand_plain(analysis, MAY_BOOL);
    } else {
        otherwise = branch_on_value(analysis, condition, value);
    }
    analysis->depth--;
    return otherwise;
}
