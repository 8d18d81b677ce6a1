/* There are only integers. But a quotient, a root or a logarithm that is rounded or compared at
 * once has an exact meaning in integers, as in ceil(log2(n)) or count > n / 2. */
#include "algorithms/lang/resolve/resolver.h"

#include <stdio.h>

static bool is_quotient(const Node *node)
{
    return node->kind == NODE_ARITHMETIC && node->last->joiner == OPERATOR_FRACTION;
}

/* Makes it an error in a run if the operand is too large for Python's float to be exact. */
static void require_exact_float(Resolver *resolver, Node *operand)
{
    bool small = operand->kind == NODE_CONSTANT && operand->value <= value_small(UINT32_MAX);

    if (small || resolver->source->reading.old_builtins || operand->keyword || is_starred(operand))
        return;

    Node *inner = syntax_node(resolver->syntax, operand->kind, operand->at);
    node_replace(inner, operand);

    Node *call = node_wrap(resolver->syntax, NODE_CALL, inner);
    call->builtin = builtin_entry(INTERNAL_FITS_FLOAT);
    call->symbol = symbol_named(resolver->syntax, call->builtin->name);
    call->generated = true;
    node_replace(operand, call);
}

/* Leaves the dividend in the node's place, and returns the divisor. */
static Node *take_divisor(Resolver *resolver, Node *quotient)
{
    Node *divisor = quotient->last, *before = quotient->first;

    while (before->next != divisor)
        before = before->next;
    before->next = NULL;
    quotient->last = before;
    if (--quotient->count == 1)
        node_replace(quotient, before);
    require_exact_float(resolver, quotient);
    require_exact_float(resolver, divisor);
    return divisor;
}

static const char *direction_of(const Builtin *rounding)
{
    if (!builtin_has(rounding, ROUNDS) || rounding->id == BUILTIN_ROUND)
        return NULL;
    return rounding->id == BUILTIN_INT ? "trunc" : rounding->name;
}

bool rewrite_rounding(Resolver *resolver, Node *call)
{
    const char *direction = direction_of(call->builtin);
    Node *inner = call->first;
    char name[48];

    if (!direction || !inner || inner->next || inner->keyword)
        return false;
    if (is_quotient(inner)) {
        node_add(call, take_divisor(resolver, inner));
        (void)snprintf(name, sizeof name, "%s /", direction);
        return expand_template(resolver, name, call);
    }

    const Builtin *function =
        inner->kind == NODE_CALL || inner->kind == NODE_METHOD ? builtin_meant(inner) : NULL;
    if (!function)
        return false;

    /* These are never negative, so to truncate is to round down. */
    (void)snprintf(name, sizeof name, "%s %s", *direction == 'c' ? "ceil" : "floor",
                   function->name);
    if (!template_fits(resolver, name,
                       inner->kind == NODE_METHOD ? inner->first->next : inner->first))
        return false;
    if (inner->kind == NODE_METHOD)
        node_take_first(inner);
    if (function->id == BUILTIN_SQRT)
        require_exact_float(resolver, inner->first);
    node_replace(call, inner);
    return expand_template(resolver, name, call);
}

static bool has_positive_divisor(const Node *node)
{
    return is_quotient(node) && node->last->kind == NODE_CONSTANT &&
           value_type(node->last->value) == TYPE_INT && value_number(node->last->value) > 0;
}

/* a < b / 2 is +a * 2 < b. The sign makes it an error if `a` is a list. */
static void multiply_by(Resolver *resolver, Node *node, Node *factor)
{
    Node *operand = syntax_node(resolver->syntax, node->kind, node->at);

    node_replace(operand, node);

    Node *number = node_wrap(resolver->syntax, NODE_UNARY, operand);
    number->operation = OPERATOR_ADD;
    factor->joiner = OPERATOR_MULTIPLY;
    node_replace(node, node_add(node_wrap(resolver->syntax, NODE_ARITHMETIC, number), factor));
}

bool rewrite_comparison(Resolver *resolver, Node *comparison)
{
    Node *left = comparison->first, *right = comparison->last;
    bool plain = comparison->count == 2 && right->joiner < OPERATOR_IN;
    Node *left_divisor = plain && has_positive_divisor(left) ? take_divisor(resolver, left) : NULL;
    Node *right_divisor =
        plain && has_positive_divisor(right) ? take_divisor(resolver, right) : NULL;

    if (left_divisor)
        multiply_by(resolver, right, left_divisor);
    if (right_divisor)
        multiply_by(resolver, left, right_divisor);
    return left_divisor || right_divisor;
}
