/* Registers, the steps on them, and stamps. */
#include "algorithms/lang/warn/library/library.h"

static const Type *content_of(Analysis *analysis, const Type *registers)
{
    const Type *content = NULL;

    if (kinds_of(registers) & MAY_UNKNOWN)
        return registers;
    for (uint32_t i = 0; registers && i < analysis->site_count; i++)
        if (registers->sites >> i & 1)
            content = type_join(&analysis->types, content, analysis->sites[i].content);
    return content;
}

/* A register holds a copy, so what is read from it shares nothing. */
Operand content_read(Analysis *analysis, const Type *which)
{
    if (kinds_of(which) & (MAY_REGISTER | MAY_UNKNOWN))
        return (Operand){.type = content_of(analysis, which)};
    return (Operand){.type = which ? analysis->content : NULL};
}

void content_write(Analysis *analysis, const Type *which, const Type *content)
{
    bool any = kinds_of(which) & (ANY_NUMBER | MAY_UNKNOWN);

    learn_type(analysis, &analysis->content, content);
    for (uint32_t i = 0; which && i < analysis->site_count; i++)
        if (which->sites >> i & 1 || (any && analysis->sites[i].node->kind == NODE_CALL))
            learn_type(analysis, &analysis->sites[i].content, content);
}

static Operand call_register(Analysis *analysis, const Call *call)
{
    Operand declared = operand_site(analysis, MAY_REGISTER, call->node);

    content_write(analysis, declared.type,
                  call->count ? call->arguments[0].value.type
                              : type_plain(&analysis->types, MAY_NONE));
    return declared;
}

static Operand call_read(Analysis *analysis, const Call *call)
{
    return content_read(analysis, value_at(call, 0, NULL).type);
}

/* Numbered registers share one type. If updates store different things, they serve different
 * purposes, and a warning about the mixture would be false. */
static void note_purpose(Analysis *analysis, const Type *content)
{
    const Type *a = analysis->updated, *b = content;

    while (a && b && !types_never_alike(a, b) && !a->width && !b->width) {
        a = a->element;
        b = b->element;
    }
    if (types_never_alike(a, b))
        learn_type(analysis, &analysis->content, type_plain(&analysis->types, MAY_UNKNOWN));
    learn_type(analysis, &analysis->updated, content);
}

static Operand call_update(Analysis *analysis, const Call *call)
{
    note_purpose(analysis, value_at(call, 1, NULL).type);
    content_write(analysis, value_at(call, 0, NULL).type, value_at(call, 1, NULL).type);
    return operand_plain(analysis, MAY_NONE);
}

static Operand call_snapshot(Analysis *analysis, const Call *call)
{
    const Type *which =
        call->count ? element_of_first(analysis, call).type : type_plain(&analysis->types, MAY_INT);

    if (kinds_of(value_at(call, 0, NULL).type) & MAY_DICT)
        which = type_plain(&analysis->types, MAY_UNKNOWN);

    Operand content = content_read(analysis, which);
    return kinds_of(which) & MAY_UNKNOWN ? content : operand_container(analysis, MAY_LIST, content);
}

static Operand call_union(Analysis *analysis, const Call *call)
{
    const Type *element = type_element(element_of_first(analysis, call).type);

    return (Operand){.type = type_container(&analysis->types, MAY_SET, element)};
}

static Operand call_newest(Analysis *analysis, const Call *call)
{
    (void)call;
    return operand_container(analysis, MAY_SET, operand_plain(analysis, MAY_STAMP));
}

static Operand call_fresh(Analysis *analysis, const Call *call)
{
    (void)call;
    return operand_plain(analysis, MAY_STAMP);
}

LibraryRule *const step_rules[NUMBER_OF_BUILTINS] = {
    [BUILTIN_REGISTER] = call_register,  [BUILTIN_READ] = call_read,
    [BUILTIN_UPDATE] = call_update,      [BUILTIN_SNAPSHOT] = call_snapshot,
    [BUILTIN_CHOOSE] = element_of_first, [BUILTIN_UNION] = call_union,
    [BUILTIN_NEWEST] = call_newest,      [BUILTIN_FRESH] = call_fresh,
};
