#include "algorithms/lang/parse/choice.h"

#include "algorithms/lang/parse/finder.h"
#include "algorithms/lang/parse/uses.h"
#include "support/allocate.h"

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
    operations->stable_set = operations->problem == PROBLEM_STABLE_SET;
    for (uint32_t i = 0; i < operations->count; i++) {
        const Operation *operation = &operations->each[i];
        operations->renamed |=
            strcmp(operation->name, operations->family->operations[i].names[0]) != 0;
        if (operation->function.definition != old.each[i].function.definition)
            source_needs_format_3(source);
    }
}
