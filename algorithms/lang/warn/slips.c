#include "algorithms/lang/warn/slips.h"

#include "algorithms/lang/parse/hints.h"
#include "algorithms/lang/warn/tree.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Names *names;
    Findings *findings;
    bool declares_registers;
} SlipFinder;

static bool is_true_constant(const Node *node)
{
    if (node->kind != NODE_CONSTANT)
        return false;
    if (value_type(node->value) == TYPE_STRING)
        return value_count(node->value) > 0;
    return value_type(node->value) == TYPE_INT && value_number(node->value) != 0;
}

static void check_assertion(SlipFinder *finder, const Node *condition)
{
    if (condition->kind == NODE_DISPLAY && condition->count > 0 &&
        condition->first->kind != NODE_STAR)
        warn_at(
            finder->findings, condition->at,
            "write `assert condition, \"message\"`, without the brackets",
            "this assertion checks nothing, here or in Python: %s that is not empty is always true",
            condition->round ? "a tuple" : "a container");
    if (condition->kind == NODE_FORMAT ||
        (is_true_constant(condition) && value_type(condition->value) == TYPE_STRING))
        warn_at(finder->findings, condition->at, "write `assert condition, \"message\"`",
                "this assertion checks nothing, here or in Python: a string is always true");
}

static void check_alternatives(SlipFinder *finder, const Node *node)
{
    const Node *first = node->first;

    if (first->kind == NODE_COMPARISON && first->last->joiner == OPERATOR_EQUAL &&
        first->last->kind == NODE_CONSTANT && is_true_constant(node->last))
        warn_at(finder->findings, node->last->at, "write `x in (a, b)`",
                "this is always true, here and in Python: `x == a or b` means `(x == a) or b`");
}

static bool may_have_effect(const Node *node, const void *names)
{
    const char *library = names_library(names, node);

    if (node->kind == NODE_METHOD && !library) {
        const Builtin *method = builtin_find(builtin_methods, node->symbol->name);
        return !method || node->symbol->methods || changes_receiver(method->name) ||
               builtin_has(method, HAS_EFFECT);
    }
    if (node->kind == NODE_CALL || node->kind == NODE_METHOD) {
        const Builtin *function = names_builtin_entry(names, node);
        return !function || builtin_has(function, HAS_EFFECT | CALLS_ARGUMENT) ||
               function->id == BUILTIN_PRINT;
    }
    return node->kind == NODE_APPLY || node->kind == NODE_WALRUS;
}

/* Whatever its operands do, the operation itself only makes a value. */
static bool only_computes(const Names *names, const Node *node)
{
    const char *library = names_library(names, node);

    if (node->kind == NODE_CALL)
        return library && word_is_among(library, " newest union sorted min max len ");
    if (node->kind == NODE_METHOD)
        return !node->symbol->methods &&
               word_is_among(node->symbol->name, " union intersection difference _replace ");
    return node->kind == NODE_ARITHMETIC || node->kind == NODE_COMPARISON;
}

static void check_expression_statement(SlipFinder *finder, const Node *value)
{
    Findings *findings = finder->findings;
    const char *hint = "assign its value to a variable, or remove the line";

    /* An index may be there to give a defaultdict its key. */
    if (value->kind == NODE_CONSTANT || value->kind == NODE_INDEX)
        return;
    if (tree_has(findings->arena, value, may_have_effect, finder->names)) {
        if (only_computes(finder->names, value))
            warn_at(findings, value->at, "assign the value to a variable, or return it",
                    "this line computes a value and drops it, here and in Python");
        return;
    }
    if (value->kind == NODE_COMPARISON)
        hint = "write `=` to assign, or `assert` to check";
    else if (value->kind == NODE_NAME || value->kind == NODE_ATTRIBUTE)
        hint =
            findings_phrase(findings, "to call it, write `%s()`", findings_code(findings, value));
    warn_at(findings, value->at, hint,
            "this line has no effect, here or in Python: it computes a value and drops it");
}

static void check_operands_differ(SlipFinder *finder, const Node *node)
{
    const Node *left = node->first;

    if (tree_root_name(left) && trees_equal(left, left->next) && left->next->joiner < OPERATOR_IN &&
        !tree_has(finder->findings->arena, left, may_have_effect, finder->names))
        warn_at(
            finder->findings, left->next->joiner_at, "one side may be meant to have another name",
            "this compares `%s` with itself, so the answer is always the same, here and in Python",
            findings_code(finder->findings, left));
}

static void check_reached(SlipFinder *finder, const Node *block)
{
    for (const Node *node = block->first; node && node->next; node = node->next)
        if ((node->kind == NODE_RETURN || node->kind == NODE_BREAK ||
             node->kind == NODE_CONTINUE) &&
            node->next->kind != NODE_PASS)
            warn_at(finder->findings, node->next->at,
                    "check the indentation of both lines, or remove this one",
                    "this never runs, here or in Python: line %u always leaves the block first",
                    source_line(finder->findings->source, node->at));
}

/* `name` without its case, its underscores and any of these words around it. */
static bool is_variant(const char *name, const char *cores)
{
    static const char *const fillers[] = {"number", "num",   "nb",  "count",    "of",      "total",
                                          "values", "value", "val", "contents", "content", "state"};
    char plain[64];
    size_t length = 0;

    if (strlen(name) >= sizeof plain)
        return false;
    for (; *name; name++)
        if (*name != '_')
            plain[length++] = (char)tolower((unsigned char)*name);
    plain[length] = '\0';
    for (size_t i = 0; i < sizeof fillers / sizeof *fillers; i++) {
        char *found = strstr(plain, fillers[i]);
        if (found)
            memmove(found, found + strlen(fillers[i]), strlen(found + strlen(fillers[i])) + 1);
    }
    return plain[0] && word_is_among(plain, cores);
}

/* Without a typing mistake, it takes a variable that nothing reads to suggest a setting. */
static bool resembles(const Variable *variable, const char *setting, const char *variants)
{
    Suggestion suggestion = {.wanted = setting};

    suggestion_consider(&suggestion, variable->name);
    if (!variable->read)
        return suggestion.best || is_variant(variable->name, variants);
    return suggestion.best && suggestion.distance <= 1;
}

static void check_setting(SlipFinder *finder, const Node *assignment, const Variable *variable)
{
    Variable *const *variables = finder->names->variables;
    const Node *value = assignment->first;
    bool just_n = value->kind == NODE_NAME && node_has_name(value, "n");
    const char *setting = NULL, *outcome = NULL;

    if (!variable->read &&
        is_variant(variable->name, " n processes procs nprocs nprocesses threads ")) {
        warn_at(finder->findings, assignment->last->at, "use `n`, and choose it with the option -n",
                "nothing reads `%s`, and it does not set the number of processes", variable->name);
        return;
    }
    if (finder->declares_registers)
        return;
    if (!variables[VARIABLE_REGISTERS]->node && !(just_n && variable->read) &&
        resembles(variable, "registers", " m reg regs nregs register registers nregisters ")) {
        setting = "registers";
        outcome = "there are n registers";
    } else if (!variables[VARIABLE_INITIAL]->node && !(is_none(value) && variable->read) &&
               resembles(variable, "initial", " init initial initially default initialregister ")) {
        setting = "initial";
        outcome = "the registers start as None";
    }
    if (setting)
        warn_at(finder->findings, assignment->last->at,
                findings_phrase(finder->findings,
                                "write `%s = ...`, or give this variable a name less like it",
                                setting),
                "`%s` is an ordinary variable, and not the setting `%s`: %s", variable->name,
                setting, outcome);
}

/* Names such as `pass1` and `pass2`, or `old_a` and `old_b`, differ on purpose. */
static bool differ_on_purpose(const char *a, const char *b)
{
    size_t i = 0;

    while (a[i] && a[i] == b[i])
        i++;
    return isdigit((unsigned char)a[i]) || isdigit((unsigned char)b[i]) || a[i] == '_' ||
           (i > 0 && a[i - 1] == '_' && a[i] && !a[i + 1]);
}

static void check_spelling(SlipFinder *finder, const Node *target, const Variable *variable)
{
    Suggestion suggestion = {.wanted = variable->name};
    const Names *names = finder->names;

    if (variable->read || strlen(variable->name) < 4)
        return;
    for (size_t i = 1; i < names->count && !arena_is_spent(finder->findings->arena); i++) {
        const Variable *other = names->variables[i];
        finder->findings->arena->work++;
        if (other->read && other->node && !other->definition && !other->imported &&
            (!other->scope || other->scope == variable->scope) &&
            !differ_on_purpose(variable->name, other->name))
            suggestion_consider(&suggestion, other->name);
    }
    if (suggestion.best && suggestion.distance <= 1)
        warn_at(finder->findings, target->at,
                findings_phrase(finder->findings, "did you mean `%s`?", suggestion.best),
                "this sets a new variable `%s`, which nothing reads, here or in Python",
                variable->name);
}

static void check_assignment(SlipFinder *finder, const Node *node)
{
    uint32_t index = node->last->kind == NODE_NAME ? names_find(finder->names, node->last) : 0;
    const Variable *variable = finder->names->variables[index];

    if (index <= VARIABLE_INITIAL || variable->role == ROLE_PARAMETER)
        return;
    if (variable->scope)
        check_spelling(finder, node->last, variable);
    else if (variable->node == node->last)
        check_setting(finder, node, variable);
}

static void visit(SlipFinder *finder, const Node *node)
{
    if (node->kind == NODE_ASSERT)
        check_assertion(finder, node->first);
    else if (node->kind == NODE_OR)
        check_alternatives(finder, node);
    else if (node->kind == NODE_EXPRESSION)
        check_expression_statement(finder, node->first);
    else if (node->kind == NODE_COMPARISON)
        check_operands_differ(finder, node);
    else if (node->kind == NODE_BLOCK)
        check_reached(finder, node);
    else if (node->kind == NODE_ASSIGN)
        check_assignment(finder, node);
    for (const Node *child = node->first; child; child = child->next)
        visit(finder, child);
}

void find_slips(Names *names, const Node *file, bool declares_registers)
{
    visit(&(SlipFinder){names, names->findings, declares_registers}, file);
}
