/* Follows statements. */
#include "algorithms/lang/warn/analysis.h"

void keep_defaults(Analysis *analysis, const Node *function)
{
    const Node *first = function->kind == NODE_CLASS ? function->first : function->first->next;

    for (const Node *parameter = first; parameter; parameter = parameter->next)
        if (parameter->first && parameter->kind == NODE_NAME)
            hold_operand(analysis, parameter, ROLE_DEFAULT, follow(analysis, parameter->first));
}

static void follow_if(Analysis *analysis, const Node *node)
{
    State after = {0};
    const Node *next = node->first;

    for (; next && next->next; next = next->next->next) {
        State otherwise = follow_condition(analysis, next, NULL);
        follow_block(analysis, next->next);
        state_join(&analysis->types, &after, &analysis->state);
        analysis->state = otherwise;
    }
    if (next)
        follow_block(analysis, next);
    state_join(&analysis->types, &analysis->state, &after);
}

static void jump(Analysis *analysis, State *to)
{
    state_join(&analysis->types, to, &analysis->state);
    analysis->state = (State){0};
}

static void follow_return(Analysis *analysis, const Node *node)
{
    Activation *activation = analysis->activation;
    Operand value = node->first ? follow(analysis, node->first) : operand_plain(analysis, MAY_NONE);

    hold_operand(analysis, activation->function, ROLE_RESULT, value);
    jump(analysis, &activation->returned);
}

static void follow_definition(Analysis *analysis, const Node *node)
{
    uint32_t variable = names_find(&analysis->names, node);

    keep_defaults(analysis, node);
    if (!variable_at(analysis, variable)->definition)
        follow_binding(analysis, variable, operand_site(analysis, MAY_FUNCTION, node));
}

static void follow_statement(Analysis *analysis, const Node *node)
{
    switch (node->kind) {
    case NODE_BLOCK:
        follow_block(analysis, node);
        break;
    case NODE_ASSIGN:
        follow_assignment(analysis, node);
        break;
    case NODE_AUGMENTED:
        follow_augmented(analysis, node);
        break;
    case NODE_EXPRESSION:
        follow(analysis, node->first);
        break;
    case NODE_IF:
        follow_if(analysis, node);
        break;
    case NODE_WHILE:
        follow_while(analysis, node);
        break;
    case NODE_FOR:
        follow_for(analysis, node);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        if (analysis->loop)
            jump(analysis,
                 node->kind == NODE_BREAK ? &analysis->loop->breaks : &analysis->loop->continues);
        break;
    case NODE_RETURN:
        if (analysis->activation)
            follow_return(analysis, node);
        break;
    case NODE_ASSERT:
        follow_condition(analysis, node->first, NULL);
        break;
    case NODE_DEF:
    case NODE_CLASS:
        follow_definition(analysis, node);
        break;
    case NODE_DELETE:
        for (const Node *target = node->first; target; target = target->next)
            follow_deletion(analysis, target);
        break;
    default:
        break;
    }
}

void follow_block(Analysis *analysis, const Node *block)
{
    for (const Node *node = block->first; node && analysis_enter(analysis); node = node->next) {
        follow_statement(analysis, node);
        analysis->depth--;
    }
}
