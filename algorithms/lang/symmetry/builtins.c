/* What each built-in function and method gives, and when it observes the order of ids. */
#include "algorithms/lang/symmetry/builtins.h"

#include "algorithms/lang/symmetry/symmetry.h"

#include <assert.h>

static Kinds elements(const Symmetry *symmetry, Kinds container)
{
    return kinds_elements(&symmetry->sites, container);
}

static Kinds shuffled_like(const Symmetry *symmetry, Kinds container)
{
    return kinds_unordered(&symmetry->sites, container) ? KIND_SHUFFLED : 0;
}

static Kinds pair_of(Symmetry *symmetry, Kinds first, Kinds second)
{
    site_fill(&symmetry->sites, tuple_here(symmetry), 0, first);
    return site_fill(&symmetry->sites, tuple_here(symmetry), 1, second);
}

static Kinds dict_values(const Symmetry *symmetry, Kinds dict)
{
    return kinds_field(&symmetry->sites, dict & KIND_DICTS, FIELD_VALUES);
}

static Kinds rule_number(Symmetry *symmetry, const Kinds *arguments)
{
    (void)symmetry, (void)arguments;
    return KIND_PLAIN;
}

static Kinds rule_int(Symmetry *symmetry, const Kinds *arguments)
{
    symmetry->converts_id |= (arguments[0] & KIND_ID) != 0;
    return KIND_PLAIN;
}

static Kinds rule_range(Symmetry *symmetry, const Kinds *arguments)
{
    (void)arguments;
    return made_here(symmetry, TYPE_LIST, KIND_PLAIN);
}

static Kinds rule_extreme(Symmetry *symmetry, const Kinds *arguments)
{
    symmetry->observed |= kinds_hold_ids(&symmetry->sites, elements(symmetry, arguments[0]));
    return elements(symmetry, arguments[0]) | arguments[1];
}

/* Integers add up the same in any order, but lists do not. */
static Kinds rule_sum(Symmetry *symmetry, const Kinds *arguments)
{
    if (!(arguments[1] & KIND_LISTS))
        return KIND_PLAIN | arguments[1];

    Kinds terms = elements_in_order(symmetry, arguments[0]) | arguments[1];
    return arguments[1] | made_here(symmetry, TYPE_LIST, elements(symmetry, terms));
}

static Kinds rule_sorted(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds sorted = elements(symmetry, arguments[0]);

    return made_here(symmetry, TYPE_LIST, sorted) |
           (kinds_hold_ids(&symmetry->sites, sorted) ? KIND_SHUFFLED : 0);
}

static Kinds rule_list(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_LIST, elements(symmetry, arguments[0])) |
           shuffled_like(symmetry, arguments[0]);
}

static Kinds rule_enumerate(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds pairs = pair_of(symmetry, KIND_PLAIN, elements_in_order(symmetry, arguments[0]));

    return made_here(symmetry, TYPE_LIST, pairs);
}

/* Its arguments come as one list. */
static Kinds rule_zip(Symmetry *symmetry, const Kinds *arguments)
{
    for (size_t i = 0; i < FIELD_COUNT; i++)
        site_fill(&symmetry->sites, tuple_here(symmetry), i,
                  elements_in_order(symmetry, kinds_field(&symmetry->sites, arguments[0], i)));
    return made_here(symmetry, TYPE_LIST, tuple_here(symmetry));
}

static Kinds rule_set(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_SET, elements(symmetry, arguments[0]));
}

static Kinds rule_union(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_SET, elements(symmetry, elements(symmetry, arguments[0])));
}

static Kinds rule_newest(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_SET, elements(symmetry, arguments[0]) & KIND_STAMP);
}

/* The last pair with a key wins. */
static Kinds rule_dict(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds pairs = elements_in_order(symmetry, arguments[0] & ~KIND_DICTS);

    return (arguments[0] & KIND_DICTS) |
           made_here(symmetry, TYPE_DICT, elements_in_order(symmetry, pairs));
}

/* A full deque drops elements as it gains some, and so its others change their positions. */
static Kinds extended(Symmetry *symmetry, Kinds list, Kinds added)
{
    Kinds moved = symmetry->has_bounded_deque ? elements(symmetry, list) : 0;

    return list | made_here(symmetry, TYPE_LIST, moved | added);
}

static Kinds rule_append(Symmetry *symmetry, const Kinds *arguments)
{
    return extended(symmetry, arguments[0], arguments[1]);
}

static Kinds rule_deque(Symmetry *symmetry, const Kinds *arguments)
{
    bool bounded = symmetry->program->code[symmetry->index].operands[1] != SLOT_ABSENT;

    symmetry->sites.changed |= bounded && !symmetry->has_bounded_deque;
    symmetry->has_bounded_deque |= bounded;
    if (bounded)
        return made_here(symmetry, TYPE_LIST, elements_in_order(symmetry, arguments[0]));
    return rule_list(symmetry, arguments);
}

static Kinds rule_rotate(Symmetry *symmetry, const Kinds *arguments)
{
    symmetry->id_perhaps_number |= (arguments[1] & KIND_ID) != 0;
    return rule_list(symmetry, arguments);
}

static Kinds rule_appendleft(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_LIST, elements(symmetry, arguments[0]) | arguments[1]);
}

static Kinds rule_add(Symmetry *symmetry, const Kinds *arguments)
{
    return arguments[0] | made_here(symmetry, TYPE_SET, arguments[1]);
}

static Kinds rule_remove(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds lists = arguments[0] & KIND_LISTS;

    return arguments[0] | (lists ? made_here(symmetry, TYPE_LIST, elements(symmetry, lists)) : 0);
}

static Kinds rule_get(Symmetry *symmetry, const Kinds *arguments)
{
    bool has_default = symmetry->program->code[symmetry->index].operands[2] != SLOT_ABSENT;

    return dict_values(symmetry, arguments[0]) | (has_default ? arguments[2] : symmetry->no_number);
}

static Kinds rule_values(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_LIST, dict_values(symmetry, arguments[0])) |
           shuffled_like(symmetry, arguments[0]);
}

static Kinds rule_items(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds pairs =
        pair_of(symmetry, elements(symmetry, arguments[0]), dict_values(symmetry, arguments[0]));

    return made_here(symmetry, TYPE_LIST, pairs) | shuffled_like(symmetry, arguments[0]);
}

static Kinds rule_first(Symmetry *symmetry, const Kinds *arguments)
{
    (void)symmetry;
    return arguments[0];
}

static Kinds rule_second(Symmetry *symmetry, const Kinds *arguments)
{
    (void)symmetry;
    return arguments[1];
}

static Kinds rule_nothing(Symmetry *symmetry, const Kinds *arguments)
{
    (void)symmetry, (void)arguments;
    return 0;
}

/* The elements come as pairs with their keys. Of equal keys the first counts, so the list of pairs
 * must not be shuffled. */
static Kinds elements_by_key(Symmetry *symmetry, Kinds list)
{
    Kinds pairs = elements(symmetry, list);

    symmetry->observed |= kinds_hold_ids(&symmetry->sites, kinds_field(&symmetry->sites, pairs, 0));
    return kinds_field(&symmetry->sites, pairs, 1);
}

static Kinds rule_extreme_by(Symmetry *symmetry, const Kinds *arguments)
{
    return elements_by_key(symmetry, arguments[0]) | arguments[1];
}

static Kinds rule_sorted_by(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_LIST, elements_by_key(symmetry, arguments[0]));
}

static Kinds rule_extend(Symmetry *symmetry, const Kinds *arguments)
{
    return extended(symmetry, arguments[0], elements_in_order(symmetry, arguments[1]));
}

static Kinds rule_insert(Symmetry *symmetry, const Kinds *arguments)
{
    return made_here(symmetry, TYPE_LIST, elements(symmetry, arguments[0]) | arguments[2]);
}

static Kinds rule_with_field(Symmetry *symmetry, const Kinds *arguments)
{
    return arguments[0] | made_here(symmetry, TYPE_LIST, arguments[2]);
}

/* Whatever a built-in makes is made of its arguments' parts and of plain values. */
static Kinds anything_from(Symmetry *symmetry, Kinds parts)
{
    Kinds made = made_here(symmetry, TYPE_LIST, 0) | made_here(symmetry, TYPE_SET, 0) |
                 made_here(symmetry, TYPE_DICT, 0);
    Kinds all = kinds_within(&symmetry->sites, parts) | made | KIND_PLAIN;

    site_fill(&symmetry->sites, made, EVERY_FIELD, all);
    return all;
}

/* For a built-in that has no rule of its own. It cannot observe ids that it is not given. */
static Kinds rule_any(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds all = arguments[0] | arguments[1] | arguments[2] | arguments[3];

    symmetry->observed |= kinds_hold_ids(&symmetry->sites, all) ||
                          kinds_unordered(&symmetry->sites, kinds_within(&symmetry->sites, all));
    symmetry->id_perhaps_number |= (kinds_within(&symmetry->sites, all) & KIND_ID) != 0;
    return anything_from(symmetry, all);
}

/* A record's label is a constant, but a defaultdict's holds its default. */
static Kinds rule_with_label(Symmetry *symmetry, const Kinds *arguments)
{
    return arguments[0] & KIND_DICTS ? rule_any(symmetry, arguments) : arguments[0];
}

static Kinds rule_update(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds result = arguments[0];

    if (symmetry->program->uses_labels)
        return rule_any(symmetry, arguments);
    if (arguments[0] & KIND_SETS)
        result |= made_here(symmetry, TYPE_SET, elements(symmetry, arguments[1]));
    return result | (arguments[0] & KIND_DICTS ? rule_dict(symmetry, arguments + 1) : 0);
}

/* A set gives up its least element. */
static Kinds rule_pop(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds taken = elements_in_order(symmetry, arguments[0] & ~KIND_DICTS) |
                  dict_values(symmetry, arguments[0]);

    return pair_of(symmetry, rule_remove(symmetry, arguments), taken | arguments[2]);
}

static Kinds rule_take_next(Symmetry *symmetry, const Kinds *arguments)
{
    return pair_of(symmetry, rule_remove(symmetry, arguments),
                   elements(symmetry, arguments[0]) | arguments[1]);
}

static Kinds rule_setdefault(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds value = arguments[2] | symmetry->no_number, dict = made_here(symmetry, TYPE_DICT, 0);

    site_fill(&symmetry->sites, dict, FIELD_KEYS, arguments[1]);
    site_fill(&symmetry->sites, dict, FIELD_VALUES, value);
    return pair_of(symmetry, arguments[0] | dict, dict_values(symmetry, arguments[0]) | value);
}

/* snapshot(A). No register's place in A depends on an id, unless A holds ids. */
static Kinds rule_select(Symmetry *symmetry, const Kinds *arguments)
{
    Kinds contents = elements(symmetry, arguments[0]);

    symmetry->observed |=
        kinds_hold_ids(&symmetry->sites, arguments[1]) ||
        kinds_unordered(&symmetry->sites, kinds_within(&symmetry->sites, arguments[1]) & KIND_SETS);
    if ((arguments[1] & KIND_DICTS) || (elements(symmetry, arguments[1]) & ~KIND_ATOMS))
        return anything_from(symmetry, contents | arguments[1]);
    return made_here(symmetry, TYPE_LIST, contents);
}

typedef Kinds Rule(Symmetry *symmetry, const Kinds *arguments);

static Rule *const rules[NUMBER_OF_BUILTINS] = {
    [BUILTIN_LEN] = rule_number,
    [BUILTIN_ANY] = rule_number,
    [BUILTIN_ALL] = rule_number,
    [METHOD_COUNT] = rule_number,
    [BUILTIN_ABS] = rule_number,
    [METHOD_INDEX] = rule_number,
    [BUILTIN_INT] = rule_int,
    [BUILTIN_RANGE] = rule_range,
    [BUILTIN_MIN] = rule_extreme,
    [BUILTIN_MAX] = rule_extreme,
    [BUILTIN_SUM] = rule_sum,
    [BUILTIN_SORTED] = rule_sorted,
    [BUILTIN_LIST] = rule_list,
    [BUILTIN_TUPLE] = rule_list,
    [BUILTIN_REVERSED] = rule_list,
    [BUILTIN_ENUMERATE] = rule_enumerate,
    [BUILTIN_ZIP] = rule_zip,
    [BUILTIN_SET] = rule_set,
    [METHOD_KEYS] = rule_set,
    [BUILTIN_UNION] = rule_union,
    [BUILTIN_NEWEST] = rule_newest,
    [BUILTIN_DICT] = rule_dict,
    [METHOD_APPEND] = rule_append,
    [METHOD_ADD] = rule_add,
    [METHOD_REMOVE] = rule_remove,
    [METHOD_DISCARD] = rule_remove,
    [METHOD_GET] = rule_get,
    [METHOD_VALUES] = rule_values,
    [METHOD_ITEMS] = rule_items,
    [BUILTIN_BOOL] = rule_number,
    [INTERNAL_FORMAT] = rule_number,
    [INTERNAL_HAS_CLASS] = rule_number,
    [INTERNAL_CALLEE] = rule_number,
    [INTERNAL_COUNT_FOR_EVER] = rule_number,
    [INTERNAL_REFUSE_CALL] = rule_nothing,
    [INTERNAL_REFUSE_NEXT] = rule_nothing,
    [BUILTIN_COPY] = rule_first,
    [METHOD_COPY] = rule_first,
    [METHOD_CLEAR] = rule_first,
    [INTERNAL_MAPPING] = rule_first,
    [INTERNAL_SAME_LENGTHS] = rule_first,
    [INTERNAL_BECOME] = rule_second,
    [INTERNAL_MIN_BY] = rule_extreme_by,
    [INTERNAL_MAX_BY] = rule_extreme_by,
    [INTERNAL_SORTED_BY] = rule_sorted_by,
    [METHOD_EXTEND] = rule_extend,
    [BUILTIN_DEQUE] = rule_deque,
    [METHOD_APPENDLEFT] = rule_appendleft,
    [METHOD_ROTATE] = rule_rotate,
    [INTERNAL_WITH_LABEL] = rule_with_label,
    [INTERNAL_FITS_FLOAT] = rule_first,
    [METHOD_INSERT] = rule_insert,
    [METHOD_REVERSE] = rule_list,
    [INTERNAL_WITH_FIELD] = rule_with_field,
    [INTERNAL_WITHOUT] = rule_remove,
    [METHOD_UPDATE] = rule_update,
    [METHOD_POP] = rule_pop,
    [INTERNAL_TAKE_NEXT] = rule_take_next,
    [METHOD_SETDEFAULT] = rule_setdefault,
    [INTERNAL_SELECT] = rule_select,
};

bool symmetry_has_rule(const Builtin *builtin)
{
    return rules[builtin->id] != NULL;
}

bool builtin_takes_shuffled(const Instruction *call)
{
    return rules[call->builtin->id] && builtin_has(call->builtin, IGNORES_ORDER | KEEPS_ORDER);
}

Kinds builtin_result(Symmetry *symmetry, const Instruction *call)
{
    Rule *rule = rules[call->builtin->id];

    assert(call->opcode == OP_BUILTIN && !builtin_is_rewritten(call->builtin));
    assert(!rule == builtin_has(call->builtin, NO_SYMMETRY_RULE));

    Kinds result = (rule ? rule : rule_any)(symmetry, symmetry->operands);

    /* A shuffled list reaches no rule that does not expect one, unless the proof is lost. */
    assert(!(symmetry->operands[0] & KIND_SHUFFLED) || builtin_takes_shuffled(call) ||
           symmetry->observed);
    return result;
}
