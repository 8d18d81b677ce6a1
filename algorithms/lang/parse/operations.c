/* The operations are the outermost functions that have an operation's name. */
#include "algorithms/lang/parse/operations.h"

#include "algorithms/lang/parse/families.h"
#include "algorithms/lang/parse/hints.h"
#include "algorithms/lang/parse/uses.h"
#include "support/allocate.h"

#include <assert.h>

typedef struct {
    const Node *file;
    Syntax *syntax;
    Source *source;
    uint64_t next_mark;
    uint64_t all; /* the marks of the functions that could be operations */
} Finder;

static Node *definition_of(const Finder *finder, const char *name)
{
    Node *definition = symbol_named(finder->syntax, name)->definition;

    return definition && definition->kind == NODE_DEF ? definition : NULL;
}

/* ---- Parameters ---- */

static bool is_among(const Node *node, const char *const *names)
{
    while (*names && !node_has_name(node, *names))
        names++;
    return *names != NULL;
}

/* A short name stands for the id only where the parameter can be nothing else. */
static const Node *id_parameter(const Node *definition, bool short_names)
{
    static const char *const plain[] = {"me",   "pid",        "tid",       "my_id",
                                        "myid", "process_id", "thread_id", NULL};
    static const char *const brief[] = {"i", "p", "id", "process", "proc", "thread", "who", NULL};

    for (const Node *name = definition->first->next; name; name = name->next)
        if (is_among(name, plain))
            return name;
    for (const Node *name = definition->first->next; name && short_names; name = name->next)
        if (is_among(name, brief))
            return name;
    return NULL;
}

static uint32_t arity_of(Entry entry)
{
    return entry.definition->count - 1 - (entry.id != NULL);
}

/* No definition, unless its parameters fit. */
static Entry entry_of(const Node *definition, uint32_t arity, bool may_take_id)
{
    if (!definition || (definition->count > 1 && definition->last->passing > PASS_BY_POSITION))
        return (Entry){0};

    Entry entry = {.definition = definition};
    if (arity == ANY_ARITY) {
        bool proposal = node_has_name(definition, "propose") && definition->count == 2;
        entry.id = id_parameter(definition, !proposal);
        return arity_of(entry) <= MAX_ARGUMENTS ? entry : (Entry){0};
    }
    if (may_take_id && arity_of(entry) == arity + 1)
        entry.id = id_parameter(definition, true);
    return arity_of(entry) == arity ? entry : (Entry){0};
}

static Entry entry_named(const Finder *finder, const Family *family, uint32_t i, const char *name)
{
    return entry_of(definition_of(finder, name), family->operations[i].arity,
                    !is_memory_or_stable_set(family->problem));
}

/* ---- Who calls whom ---- */

static uint64_t mark_of(Finder *finder, const Node *definition)
{
    Symbol *symbol = definition->symbol;

    /* With more such functions than marks, the last ones share one. */
    if (!symbol->mark) {
        symbol->mark = finder->next_mark;
        finder->next_mark = finder->next_mark << 1 ? finder->next_mark << 1 : finder->next_mark;
        mark_callees(finder->syntax, symbol->definition, symbol->mark);
    }
    return symbol->mark;
}

static bool is_called_by(const Node *definition, uint64_t marks)
{
    return (definition->symbol->reached_from & marks & ~definition->symbol->mark) != 0;
}

static uint64_t marks_of(Finder *finder, const Operations *operations)
{
    uint64_t marks = 0;

    for (uint32_t i = 0; i < operations->count; i++)
        if (operations->each[i].function.definition)
            marks |= mark_of(finder, operations->each[i].function.definition);
    if (operations->allowed.definition)
        marks |= mark_of(finder, operations->allowed.definition);
    return marks;
}

static bool is_used_by(Finder *finder, const Operations *inner, const Operations *outer)
{
    uint64_t marks = marks_of(finder, outer);

    for (uint32_t i = 0; i < inner->count; i++)
        if (is_called_by(inner->each[i].function.definition, marks))
            return true;
    return false;
}

/* ---- The functions of one family ---- */

static uint64_t marks_of_names(Finder *finder, const Family *family, uint32_t i)
{
    const char *const *names = family->operations[i].names;
    uint64_t marks = 0;

    for (size_t j = 0; j < MOST_NAMES && names[j]; j++) {
        Entry entry = entry_named(finder, family, i, names[j]);
        marks |= entry.definition ? mark_of(finder, entry.definition) : 0;
    }
    return marks;
}

/* Finds the first two functions for operation i that none with those marks calls. */
static bool find_uncalled(const Finder *finder, const Family *family, uint32_t i, uint64_t marks,
                          Entry *found)
{
    const char *const *names = family->operations[i].names;
    size_t count = 0;

    for (size_t j = 0; j < MOST_NAMES && names[j] && count < 2; j++) {
        Entry entry = entry_named(finder, family, i, names[j]);
        if (entry.definition && !is_called_by(entry.definition, marks))
            found[count++] = entry;
    }
    return count > 0;
}

/* One operation may call the other, as a snapshot's update(v) calls its scan(). */
static void find_outermost(Finder *finder, const Family *family, uint32_t i, Entry *found)
{
    uint64_t own = marks_of_names(finder, family, i);
    uint64_t other = family->count > 1 ? marks_of_names(finder, family, 1 - i) : 0;

    if (!find_uncalled(finder, family, i, own | other, found) &&
        !find_uncalled(finder, family, i, own, found))
        find_uncalled(finder, family, i, 0, found);
}

static void set_function(Operation *operation, Entry function)
{
    operation->function = function;
    if (function.definition) {
        operation->name = function.definition->symbol->name;
        operation->arity = arity_of(function);
    }
}

static Operations empty_operations(const Family *family)
{
    Operations operations = {.problem = family->problem,
                             .title = family->title,
                             .count = family->count,
                             .specification = family->specification,
                             .family = family};

    for (uint32_t i = 0; i < family->count; i++) {
        const OperationNames *names = &family->operations[i];
        operations.each[i] = (Operation){
            .name = names->names[0], .arity = names->arity, .has_result = names->has_result};
    }
    return operations;
}

static bool has_all_functions(const Operations *operations)
{
    for (uint32_t i = 0; i < operations->count; i++)
        if (!operations->each[i].function.definition)
            return false;
    return operations->count > 0;
}

/* Beside `allowed`, the one function that nothing calls is the operation, whatever its name. */
static Entry only_uncalled_function(Finder *finder)
{
    const uint64_t called = (uint64_t)1 << 63;
    const Node *found = NULL;

    for (Node *statement = finder->file->first; statement; statement = statement->next) {
        Symbol *own = statement->kind == NODE_DEF ? statement->symbol : NULL;
        uint64_t before = own ? own->reached_from : 0;
        if (!(before & called))
            mark_callees(finder->syntax, statement, called);
        if (own)
            own->reached_from = before;
    }
    for (const Node *statement = finder->file->first; statement; statement = statement->next) {
        if (statement->kind != NODE_DEF || (statement->symbol->reached_from & called) ||
            statement->member || node_has_name(statement, "allowed"))
            continue;
        if (found)
            return (Entry){0};
        found = statement;
    }
    return entry_of(found, ANY_ARITY, true);
}

static Operations operations_in(Finder *finder, const Family *family)
{
    Operations operations = empty_operations(family);

    for (uint32_t i = 0; i < family->count; i++) {
        Entry found[2] = {0};
        find_outermost(finder, family, i, found);
        set_function(&operations.each[i], found[0]);
    }
    return operations;
}

static void refuse_both(Finder *finder, const Node *one, const Node *other, const char *what)
{
    const Node *first = one->at < other->at ? one : other, *second = first == one ? other : one;

    source_note(finder->source, second->at,
                "remove or rename one of them; a function that an operation calls is a helper",
                "`%.60s` (line %u) and `%.60s` %s, and neither is a helper of the other",
                first->symbol->name, source_line(finder->source, first->at), second->symbol->name,
                what);
}

static void refuse_twins(Finder *finder, const Family *family)
{
    for (uint32_t i = 0; i < family->count; i++) {
        Entry found[2] = {0};
        find_outermost(finder, family, i, found);
        if (found[1].definition)
            refuse_both(finder, found[0].definition, found[1].definition,
                        "are names for the same operation");
    }
}

/* ---- Formats 1 and 2 ---- */

static int count_defined(const Finder *finder, const char *const *pair)
{
    return (definition_of(finder, pair[0]) != NULL) + (definition_of(finder, pair[1]) != NULL);
}

static Operations operations_of_pair(const Finder *finder, const char *const *pair)
{
    const Family *family = &families[strcmp(pair[0], "put") ? FAMILY_MEMORY : FAMILY_STABLE_SET];
    Operations operations = empty_operations(family);

    for (uint32_t i = 0; i < 2; i++) {
        operations.each[i].name = pair[i];
        set_function(&operations.each[i], entry_named(finder, family, i, pair[i]));
    }
    return operations;
}

/* The first pair that is complete, or else the first of which most is there. */
static Operations operations_by_order(const Finder *finder)
{
    static const char *const pairs[][2] = {
        {"write", "collect"}, {"put", "get"},        {"update", "scan"},    {"update", "snapshot"},
        {"write", "scan"},    {"store", "collect"},  {"update", "collect"}, {"write", "snapshot"},
        {"store", "scan"},    {"store", "snapshot"},
    };
    size_t best = count_defined(finder, pairs[1]) > count_defined(finder, pairs[0]);
    Operations operations = operations_of_pair(finder, pairs[best]);

    for (size_t i = 2; i < COUNT_OF(pairs) && !has_all_functions(&operations); i++) {
        Operations other = operations_of_pair(finder, pairs[i]);
        if (has_all_functions(&other) ||
            count_defined(finder, pairs[i]) > count_defined(finder, pairs[best])) {
            operations = other;
            best = i;
        }
    }
    return operations;
}

/* ---- Errors ---- */

static const char *parameters_for(uint32_t arity)
{
    static const char *const lists[] = {"", "v", "a, b", "a, b, c", "a, b, c, d", "v"};

    return lists[arity];
}

static bool has_method(const Finder *finder, const char *name)
{
    for (const Node *statement = finder->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && statement->member &&
            strcmp(statement->member->name, name) == 0 &&
            strncmp(statement->symbol->name, SPECIFICATION_MEMBER, strlen(SPECIFICATION_MEMBER)) !=
                0)
            return true;
    return false;
}

static void refuse_missing(Finder *finder, const Operations *operations, const Operation *operation)
{
    Source *source = finder->source;
    Suggestion suggestion = {.wanted = operation->name};
    const Node *place = operation->method.definition ? operation->method.definition
                                                     : operations->allowed.definition;
    const char *hint =
        "a candidate defines write(v) and collect(), update(v) and scan(), or put(v) and get(); "
        "lock() and unlock(); propose(v); increment() and read(); or a class Specification. "
        "`coverup show lock-free` prints one to start from";

    for (uint32_t i = 0; i < operations->count && !is_memory_or_stable_set(operations->problem);
         i++)
        place = place ? place : operations->each[i].function.definition;
    for (const Node *statement = finder->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && !statement->member)
            suggestion_consider(&suggestion, statement->symbol->name);
    for (uint32_t i = 0; suggestion.best && i < operations->count; i++)
        if (strcmp(suggestion.best, operations->each[i].name) == 0)
            suggestion.best = NULL;
    if (suggestion.best) {
        place = definition_of(finder, suggestion.best);
        hint = source_hint(source, "did you mean `%s`?", operation->name);
    } else if (has_method(finder, operation->name)) {
        hint = source_hint(source,
                           "a class has that method: make an instance at the top level, as in "
                           "x = C(n), and add `def %.60s(%s): return x.%.60s(%s)`",
                           operation->name, parameters_for(operation->arity), operation->name,
                           parameters_for(operation->arity));
    } else if (source->reference) {
        hint =
            source_hint(source, "the reference is a %s, and has that operation", operations->title);
    } else if (!operations->family) {
        hint = "each method of `Specification` needs a function of its name; begin a helper's name "
               "with `_`";
    } else if (!is_memory_or_stable_set(operations->problem)) {
        hint = source_hint(source, "a %s defines %s", operations->title, operations->family->usage);
    }
    source_note(source, place ? place->at : 0, hint, "the file has no `def %.60s(%s)`",
                operation->name, parameters_for(operation->arity));
}

static void refuse_parameters(Finder *finder, const Node *definition, uint32_t arity)
{
    static const char *const counts[] = {"no parameters",   "one parameter",
                                         "two parameters",  "three parameters",
                                         "four parameters", "at most four plain parameters"};
    const char *name = definition->symbol->name;

    _Static_assert(COUNT_OF(counts) == ANY_ARITY + 1, "each arity has its words");
    source_note(finder->source, definition->at,
                source_hint(finder->source, "write `def %.60s(%s):`; the process's own id is `me`",
                            name, parameters_for(arity)),
                "`%.60s` takes %s", name, counts[arity]);
}

static const Node *any_named(const Finder *finder, const Family *family, uint32_t i)
{
    const char *const *names = family->operations[i].names;

    for (size_t j = 0; j < MOST_NAMES && names[j]; j++)
        if (definition_of(finder, names[j]))
            return definition_of(finder, names[j]);
    return NULL;
}

static void refuse_incomplete(Finder *finder, const Operations *operations)
{
    for (uint32_t i = 0; i < operations->count; i++) {
        const Operation *operation = &operations->each[i];
        const Node *definition = definition_of(finder, operation->name);

        if (operation->function.definition)
            continue;
        if (!definition && operations->family && !is_memory_or_stable_set(operations->problem))
            definition = any_named(finder, operations->family, i);
        if (definition)
            refuse_parameters(finder, definition, operation->arity);
        else if (!symbol_named(finder->syntax, operation->name)->doubtful)
            refuse_missing(finder, operations, operation);
    }
}

/* ---- Objects, tasks and references ---- */

static bool returns_value(const Node *node)
{
    for (const Node *child = node->first; child; child = child->next)
        if (child->kind >= NODE_BLOCK && child->kind != NODE_DEF && returns_value(child))
            return true;
    return node->kind == NODE_RETURN && node->first;
}

static void add_method(Finder *finder, Operations *operations, const Node *method)
{
    Entry entry = {method, id_parameter(method, false)};

    if (operations->count == MAX_OPERATIONS)
        source_note(finder->source, method->at, "begin a helper's name with `_`",
                    "`Specification` has more than %d operations, which is the limit",
                    MAX_OPERATIONS);
    else if (arity_of(entry) > MAX_ARGUMENTS || !entry_of(method, method->count - 1, 0).definition)
        refuse_parameters(finder, method, ANY_ARITY);
    else
        operations->each[operations->count++] =
            (Operation){.name = method->member->name,
                        .function = entry_of(definition_of(finder, method->member->name),
                                             arity_of(entry), true),
                        .method = entry,
                        .arity = arity_of(entry),
                        .has_result = returns_value(method->first)};
}

/* A method without a function is a helper, if another method calls it. */
static Operations operations_of_object(Finder *finder, const Node *specification)
{
    Operations operations = {.problem = PROBLEM_OBJECT, .title = "object"};
    uint64_t methods = 0;

    for (const Node *name = specification->first; name; name = name->next)
        methods |= mark_of(finder, name->symbol->definition);
    for (const Node *name = specification->first; name; name = name->next) {
        const Node *method = name->symbol->definition;
        bool helper = is_called_by(method, methods) && !definition_of(finder, method->member->name);
        if (method->member->name[0] != '_' && !helper)
            add_method(finder, &operations, method);
    }
    if (operations.count == 0 && finder->source->mistake_count == 0)
        source_note(finder->source, specification->at,
                    "give it one for each operation, such as `def load(self):`",
                    "`Specification` has no method");
    return operations;
}

static Operations operations_of_task(Finder *finder)
{
    Operations operations = operations_in(finder, &families[FAMILY_TASK]);

    operations.allowed = (Entry){.definition = definition_of(finder, "allowed")};
    if (!any_named(finder, operations.family, 0))
        set_function(&operations.each[0], only_uncalled_function(finder));
    return operations;
}

/* The file may use other usual names than the reference does. */
static Operations operations_like(Finder *finder, const Operations *reference)
{
    Operations operations = {.problem = reference->problem, .title = reference->title};

    if (reference->family)
        operations = operations_in(finder, reference->family);
    operations.count = reference->count;
    operations.specification = NULL;
    for (uint32_t i = 0; i < reference->count; i++) {
        const Operation *wanted = &reference->each[i];
        Operation *operation = &operations.each[i];
        const Node *found = operation->function.definition;
        const Node *same_name = definition_of(finder, wanted->name);

        if (same_name && (!found || is_called_by(found, mark_of(finder, same_name))))
            found = same_name;
        *operation = (Operation){.name = found ? found->symbol->name : wanted->name,
                                 .function = entry_of(found, wanted->arity,
                                                      !is_memory_or_stable_set(reference->problem)),
                                 .arity = wanted->arity,
                                 .has_result = wanted->has_result};
    }
    return operations;
}

/* ---- Which problem ---- */

static const Node *first_function(const Operations *operations)
{
    return operations->each[0].function.definition;
}

static bool is_helper_of_another(Finder *finder, const Operations *found, size_t count, size_t i)
{
    for (size_t j = 0; j < count; j++)
        if (j != i && is_used_by(finder, &found[i], &found[j]) &&
            !is_used_by(finder, &found[j], &found[i]))
            return true;
    return false;
}

/* Of the families from `first` to `last`, the complete one that serves no other. */
static bool find_family(Finder *finder, FamilyIndex first, FamilyIndex last, Operations *chosen)
{
    Operations found[FAMILY_COUNT];
    const Node *allowed = definition_of(finder, "allowed");
    bool task = allowed && !is_called_by(allowed, finder->all), any = false;
    size_t count = 0;

    for (FamilyIndex i = first; i <= last; i++) {
        if (i == (task ? FAMILY_CONSENSUS : FAMILY_TASK))
            continue;
        found[count] =
            i == FAMILY_TASK ? operations_of_task(finder) : operations_in(finder, &families[i]);
        count += has_all_functions(&found[count]);
    }
    for (size_t i = 0; i < count; i++) {
        if (is_helper_of_another(finder, found, count, i))
            continue;
        if (any)
            refuse_both(finder, first_function(chosen), first_function(&found[i]),
                        "are operations of two problems");
        else
            *chosen = found[i];
        any = true;
    }
    return any;
}

/* An operation of another problem that nothing calls, and whose name is no helper's. */
static const Node *stray_operation(Finder *finder, const Operations *operations)
{
    static const char *const names[] = {"lock",      "unlock",    "acquire", "release",
                                        "propose",   "decide",    "rename",  "allowed",
                                        "increment", "write_max", "read_max"};
    uint64_t marks = marks_of(finder, operations);

    for (const Node *statement = finder->file->first; statement; statement = statement->next)
        if (statement->kind == NODE_DEF && statement->member &&
            operations->problem == PROBLEM_OBJECT)
            marks |= statement->symbol->mark;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const Node *definition = definition_of(finder, names[i]);
        if (definition && !(mark_of(finder, definition) & marks) &&
            !is_called_by(definition, marks))
            return definition;
    }
    return NULL;
}

/* What a file with no complete set of operations comes nearest to. */
static Operations nearest_operations(Finder *finder)
{
    if (definition_of(finder, "allowed"))
        return operations_of_task(finder);
    for (FamilyIndex i = FAMILY_LOCK; i < FAMILY_COUNT; i++) {
        const Family *family = &families[i];
        bool second = family->count > 1 && i != FAMILY_COUNTER && any_named(finder, family, 1);
        if (i != FAMILY_TASK && (second || any_named(finder, family, 0)))
            return operations_in(finder, family);
    }
    for (FamilyIndex i = FAMILY_LOCK; i < FAMILY_COUNT; i++)
        if (i != FAMILY_TASK && has_method(finder, families[i].operations[0].names[0]))
            return empty_operations(&families[i]);
    return operations_by_order(finder);
}

static bool lacks_allowed(Finder *finder)
{
    const Node *task = operations_in(finder, &families[FAMILY_TASK]).each[0].function.definition;

    if (!task || node_has_name(task, "propose") || definition_of(finder, "allowed"))
        return false;
    if (!symbol_named(finder->syntax, "allowed")->doubtful)
        source_note(finder->source, task->at,
                    "it says which outputs are right; without it, propose(v) is consensus",
                    "the file has no `def allowed(inputs, outputs)`");
    return true;
}

static Operations choose_operations(Finder *finder, const Node *specification)
{
    Source *source = finder->source;
    Operations operations = {0};

    if (source->reading.operations_by_order)
        return operations_by_order(finder);
    if (source->reference)
        return operations_like(finder, source->reference);
    if (specification)
        return operations_of_object(finder, specification);
    for (const Family *family = families; family < families + FAMILY_COUNT; family++)
        for (uint32_t i = 0; i < family->count; i++)
            finder->all |= marks_of_names(finder, family, i);
    if (find_family(finder, FAMILY_MEMORY, FAMILY_STABLE_SET, &operations) ||
        find_family(finder, FAMILY_LOCK, FAMILY_MAX_REGISTER, &operations) || lacks_allowed(finder))
        return operations;
    return nearest_operations(finder);
}

static bool has_some_function(const Finder *finder, const Operations *operations)
{
    for (uint32_t i = 0; i < operations->count; i++)
        if (definition_of(finder, operations->each[i].name))
            return true;
    return false;
}

static void check_complete(Finder *finder, Operations *operations)
{
    const Node *allowed = operations->allowed.definition;

    operations->complete = has_all_functions(operations);
    if (allowed && !entry_of(allowed, 2, false).definition) {
        source_note(finder->source, allowed->at, "write `def allowed(inputs, outputs):`",
                    "`allowed` takes two parameters");
        operations->complete = false;
    }

    /* A statement with a mistake may have held them all, under any of their names. */
    if (finder->source->mistake_count == 0 || has_some_function(finder, operations))
        refuse_incomplete(finder, operations);
}

static void check_alone(Finder *finder, Operations *operations)
{
    if (operations->family)
        refuse_twins(finder, operations->family);

    const Node *stray = finder->source->reference ? NULL : stray_operation(finder, operations);
    if (is_memory_or_stable_set(operations->problem))
        operations->ignored = stray;
    else if (stray)
        refuse_both(finder, first_function(operations), stray, "belong to two problems");
}

void find_operations(File *file, const Node *specification, Syntax *syntax, Source *source)
{
    Finder finder = {.file = &file->block, .syntax = syntax, .source = source, .next_mark = 1};
    Operations *operations = &file->operations;

    *operations = choose_operations(&finder, specification);
    check_complete(&finder, operations);
    if (operations->complete && !source->reading.operations_by_order)
        check_alone(&finder, operations);
    if (!is_memory_or_stable_set(operations->problem) || operations->count == 0) {
        source_needs_format_3(source);
        return;
    }

    Operations old = operations_by_order(&finder);
    operations->write = operations->each[0].function.definition;
    operations->collect = operations->each[1].function.definition;
    operations->stable_set = operations->problem == PROBLEM_STABLE_SET;
    for (uint32_t i = 0; i < operations->count; i++) {
        const Operation *operation = &operations->each[i];
        operations->renamed |= strcmp(operation->name, operations->family->operations[i].names[0]);
        if (operation->function.definition != old.each[i].function.definition)
            source_needs_format_3(source);
    }
}
