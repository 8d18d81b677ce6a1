/* Follows calls into the file's own functions and records. */
#include "algorithms/lang/warn/analysis.h"

#include <string.h>

/* What stands in for a function that calls itself. */
typedef struct Summary {
    struct Summary *next;
    const Node *function;
    const Type **parameters; /* what its own calls pass */
    const Type *result;
} Summary;

Argument *argument_at(const Call *call, size_t position, const char *keyword)
{
    for (size_t i = 0; i < call->count; i++) {
        Argument *argument = &call->arguments[i];
        if (argument->keyword ? keyword && strcmp(argument->keyword, keyword) == 0 : i == position)
            return argument;
    }
    return NULL;
}

static Operand spread_value(Analysis *analysis, Argument *argument, size_t offset)
{
    const Type *type = argument->value.type;

    if (argument->node->kind == NODE_DOUBLE_STAR)
        return operand_item(analysis, argument->value, 0);
    if (type_is(type, MAY_LIST | MAY_TUPLE) && type->width)
        return offset < type->width ? operand_item(analysis, argument->value, (uint32_t)offset + 1)
                                    : (Operand){0};
    return operand_element(analysis, argument->value);
}

static Operand gather(Analysis *analysis, const Call *call, size_t position, bool named)
{
    Operand element = {0};

    for (size_t i = 0; i < call->count; i++) {
        Argument *argument = &call->arguments[i];
        if (named != (argument->keyword || argument->node->kind == NODE_DOUBLE_STAR) ||
            (!named && !argument->spread && i < position))
            continue;
        element = operand_join(analysis, element,
                               !argument->spread ? argument->value
                               : named           ? operand_item(analysis, argument->value, 0)
                                                 : operand_element(analysis, argument->value));
    }
    if (named)
        return operand_dict(analysis, 0, operand_plain(analysis, MAY_STRING), element);
    return operand_container(analysis, MAY_TUPLE, element);
}

/* The value of the parameter or field at `position`. It has no type if the call gives none. */
static Operand given_value(Analysis *analysis, const Call *call, size_t position, const char *name,
                           bool *sure)
{
    Operand value = {0};
    bool after_star = false;

    *sure = false;
    for (size_t i = 0; i < call->count; i++) {
        Argument *argument = &call->arguments[i];
        bool star = argument->node->kind == NODE_STAR;
        if (argument->keyword ? strcmp(argument->keyword, name) == 0
                              : !argument->spread && !after_star && i == position) {
            *sure = true;
            return argument->value;
        }
        if (argument->keyword ||
            (i > position && !after_star && argument->node->kind != NODE_DOUBLE_STAR))
            continue;
        if (argument->spread && !after_star)
            value = operand_join(analysis, value, spread_value(analysis, argument, position - i));
        else if (after_star)
            value = operand_plain(analysis, MAY_UNKNOWN);
        after_star |= star;
    }
    return value;
}

static Operand parameter_value(Analysis *analysis, const Call *call, const Node *parameter,
                               size_t position)
{
    bool sure;

    if (parameter->passing == PASS_REST || parameter->passing == PASS_REST_NAMED)
        return gather(analysis, call, position, parameter->passing == PASS_REST_NAMED);

    Operand value =
        given_value(analysis, call, parameter->passing == PASS_BY_NAME ? SIZE_MAX : position,
                    parameter->symbol->name, &sure);
    if (!sure && parameter->first && parameter->first->kind == NODE_CONSTANT)
        value = operand_join(analysis, value, follow(analysis, parameter->first));
    else if (!sure && parameter->first)
        value = operand_join(analysis, value, read_held(analysis, parameter, ROLE_DEFAULT));
    return value;
}

static Summary *find_summary(const Analysis *analysis, const Node *function)
{
    Summary *summary = analysis->summaries;

    while (summary && summary->function != function)
        summary = summary->next;
    return summary;
}

static Operand call_again(Analysis *analysis, const Node *function, const Operand *values)
{
    Summary *summary = find_summary(analysis, function);
    size_t i = 0;

    if (!summary) {
        summary = ARENA_NEW(&analysis->arena, Summary, 1);
        *summary =
            (Summary){.next = analysis->summaries,
                      .function = function,
                      .parameters = ARENA_NEW(&analysis->arena, const Type *, function->count)};
        analysis->summaries = summary;
        analysis->learnt = true;
    }
    for (const Node *parameter = function->first->next; parameter; parameter = parameter->next, i++)
        learn_type(analysis, &summary->parameters[i], values[i].type);
    return (Operand){.type = summary->result};
}

static Operand leave_function(Analysis *analysis, Activation *activation)
{
    const Node *function = activation->function;

    if (analysis->state.reached)
        hold_operand(analysis, function, ROLE_RESULT, operand_plain(analysis, MAY_NONE));
    state_join(&analysis->types, &analysis->state, &activation->returned);

    Operand result = read_held(analysis, function, ROLE_RESULT);
    const Node *self = function->member ? function->first->next : NULL;
    Operand object = self ? place_find(analysis, self).value : (Operand){0};
    drop_variable(analysis, names_hidden(&analysis->names, function, ROLE_RESULT), &result);
    object.shares = shares_without(&analysis->arena, object.shares,
                                   names_hidden(&analysis->names, function, ROLE_RESULT));
    analysis->arena.work += analysis->state.count / 8;
    for (uint32_t i = 0; i < analysis->state.count; i++) {
        if (variable_at(analysis, i)->scope == function && !variable_at(analysis, i)->captured) {
            drop_variable(analysis, i, &result);
            object.shares = shares_without(&analysis->arena, object.shares, i);
        }
    }
    analysis->object = object;
    return result;
}

static Operand enter_function(Analysis *analysis, const Node *function, Operand *values)
{
    Activation activation = {analysis->activation, function, {0}};
    Summary *summary = find_summary(analysis, function);
    size_t i = 0;

    /* A captured variable outlives its call, but the next call has another. */
    for (uint32_t other = 0; other < analysis->state.count; other++)
        if (variable_at(analysis, other)->scope == function &&
            variable_at(analysis, other)->captured)
            drop_variable(analysis, other, NULL);
    for (const Node *parameter = function->first->next; parameter;
         parameter = parameter->next, i++) {
        if (summary)
            values[i].type = type_join(&analysis->types, values[i].type, summary->parameters[i]);
        follow_binding(analysis, names_find(&analysis->names, parameter), values[i]);
    }
    analysis->activation = &activation;
    follow_block(analysis, function->first);
    analysis->activation = activation.caller;

    Operand result = leave_function(analysis, &activation);
    if ((summary = find_summary(analysis, function)))
        learn_type(analysis, &summary->result, result.type);
    return result;
}

static Operand make_record(Analysis *analysis, const Node *class, const Call *call)
{
    Operand *fields = ARENA_NEW(&analysis->arena, Operand, class->count);
    uint64_t *labels = ARENA_NEW(&analysis->arena, uint64_t, class->count);
    Kinds kinds = class->decorator == DECORATOR_NAMEDTUPLE ? MAY_TUPLE : MAY_TUPLE | OWN_CLASS;
    size_t i = 0;

    for (const Node *field = class->first; field; field = field->next, i++) {
        fields[i] = parameter_value(analysis, call, field, i);
        labels[i] = type_label(field->symbol->name, strlen(field->symbol->name));
    }
    return operand_record(analysis, kinds, fields, labels, class->count);
}

Operand follow_function(Analysis *analysis, const Node *function, const Call *call)
{
    if (function->kind == NODE_CLASS)
        return make_record(analysis, function, call);

    Operand *values = ARENA_NEW(&analysis->arena, Operand, function->count);
    size_t i = 0;
    for (const Node *parameter = function->first->next; parameter; parameter = parameter->next, i++)
        values[i] = parameter_value(analysis, call, parameter, i);
    for (const Activation *active = analysis->activation; active; active = active->caller)
        if (active->function == function)
            return call_again(analysis, function, values);
    return enter_function(analysis, function, values);
}

/* The names of the fields are in one string, or in a list of strings. */
static Operand make_namedtuple(Analysis *analysis, const Node *declaration, const Call *call)
{
    const Node *first =
        declaration->kind == NODE_METHOD ? declaration->first->next : declaration->first;
    const Node *names = first ? first->next : NULL;
    Operand fields[MOST_FIELDS];
    uint64_t labels[MOST_FIELDS];
    size_t count = 0;

    if (!names || names->next)
        return operand_plain(analysis, MAY_UNKNOWN);
    for (const Node *part = names->kind == NODE_DISPLAY ? names->first : names; part;
         part = part->next) {
        if (part->kind != NODE_CONSTANT || value_type(part->value) != TYPE_STRING)
            return operand_plain(analysis, MAY_UNKNOWN);
        for (const char *at = value_bytes(part->value); *(at += strspn(at, ", \t\n"));) {
            size_t length = strcspn(at, ", \t\n");
            bool sure;
            if (count == MOST_FIELDS)
                return operand_plain(analysis, MAY_UNKNOWN);
            char *name = memcpy(ARENA_NEW(&analysis->arena, char, length + 1), at, length);
            labels[count] = type_label(name, length);
            fields[count] = given_value(analysis, call, count, name, &sure);
            count++;
            at += length;
        }
    }
    return operand_record(analysis, MAY_TUPLE, fields, labels, count);
}

static Operand call_site(Analysis *analysis, const Site *site, const Call *call)
{
    const Node *node = site->node;
    Call named = *call;

    if (node->kind == NODE_DEF || node->kind == NODE_LAMBDA || node->kind == NODE_CLASS)
        return follow_function(analysis, node, call);
    if (node->kind == NODE_CALL || node->kind == NODE_METHOD)
        return make_namedtuple(analysis, node, call);
    named.builtin = names_builtin_entry(&analysis->names, node);
    return names_library(&analysis->names, node) ? follow_library(analysis, &named)
                                                 : (Operand){.type = site->content};
}

Operand follow_callee(Analysis *analysis, const Type *callee, const Call *call)
{
    State before = analysis->state, after = {0};
    Operand result = {0};

    if (!callee || !(callee->kinds & MAY_FUNCTION))
        return operand_plain(analysis, callee ? MAY_UNKNOWN : 0);
    if (!analysis_enter(analysis))
        return result;
    for (uint32_t i = 0; i < analysis->site_count; i++) {
        if (!(callee->sites >> i & 1))
            continue;
        analysis->state = state_copy(&analysis->arena, &before);
        result = operand_join(analysis, result, call_site(analysis, &analysis->sites[i], call));
        state_join(&analysis->types, &after, &analysis->state);
    }
    analysis->state = after;
    analysis->depth--;
    return result;
}

Operand follow_callback(Analysis *analysis, const Argument *callee, const Operand *values,
                        size_t count)
{
    Call call = {callee->node, NULL, ARENA_NEW(&analysis->arena, Argument, count), count};

    for (size_t i = 0; i < count; i++)
        call.arguments[i] = (Argument){.node = callee->node, .value = values[i]};
    return follow_callee(analysis, callee->value.type, &call);
}

Operand follow_call(Analysis *analysis, const Node *node)
{
    Call call = {.node = node, .builtin = names_builtin_entry(&analysis->names, node)};
    bool library = names_library(&analysis->names, node) != NULL;
    const Node *function = NULL, *first = node->kind == NODE_CALL ? node->first : node->first->next;
    const Type *callee = NULL;

    if (node->kind == NODE_METHOD && !library)
        return follow_method(analysis, node, NULL);
    if (node->kind == NODE_APPLY) {
        callee = follow(analysis, node->first).type;
    } else if (!library) {
        uint32_t variable = names_find(&analysis->names, node);
        function = variable_at(analysis, variable)->definition;
        callee = state_get(&analysis->state, variable).type;
    }
    call.count = follow_arguments(analysis, first, &call.arguments);

    /* A file whose Write is called update(v) still has the step update(i, x). */
    if (function && node_has_name(node, "update") && function->count == 2 && call.count == 2)
        call.builtin = builtin_entry(BUILTIN_UPDATE);
    if (!analysis->state.reached)
        return (Operand){0};
    if (library || call.builtin)
        return follow_library(analysis, &call);
    return function ? follow_function(analysis, function, &call)
                    : follow_callee(analysis, callee, &call);
}
