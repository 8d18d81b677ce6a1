/* The table of built-ins: each entry has the rules that its traits call for. */
#include "algorithms/lang/resolve/templates.h"
#include "algorithms/lang/symmetry/builtins.h"
#include "confusion/referee/lap/builtins.h"
#include "tests/harness/suite.h"

#include <string.h>

static bool runs_natively(const Builtin *builtin)
{
    return builtin->apply || builtin->consume;
}

static bool is_method(const Builtin *builtin)
{
    return builtin_find(builtin_methods, builtin->name) == builtin;
}

START_TEST(an_entry_is_found_by_its_id_and_by_its_name)
{
    const Builtin *builtin = builtin_entry((BuiltinId)_i);

    ck_assert_int_eq(builtin->id, _i);
    ck_assert_msg(builtin_function(builtin->name) == builtin || is_method(builtin) ||
                      builtin_find(internal_functions, builtin->name) == builtin,
                  "%s is in the table twice", builtin->name);
    ck_assert_msg(!builtin->apply || !builtin->consume, "%s", builtin->name);
    ck_assert_msg(!builtin->yields || builtin->rebinds, "%s", builtin->name);
    ck_assert_msg(!builtin_has(builtin, IGNORES_ORDER) || !builtin_has(builtin, KEEPS_ORDER), "%s",
                  builtin->name);
}
END_TEST

START_TEST(symmetry_has_a_rule_or_the_entry_says_that_it_has_none)
{
    const Builtin *builtin = builtin_entry((BuiltinId)_i);

    ck_assert_msg(symmetry_has_rule(builtin) + builtin_has(builtin, NO_SYMMETRY_RULE) ==
                      runs_natively(builtin),
                  "%s", builtin->name);
}
END_TEST

START_TEST(the_lap_proof_has_a_rule_or_the_entry_says_why_not)
{
    const Builtin *builtin = builtin_entry((BuiltinId)_i);
    int ways = (term_builtin(builtin) != NULL) + builtin_has(builtin, MOVES_ITEMS) +
               builtin_has(builtin, NO_LAP_RULE);

    ck_assert_msg(ways == runs_natively(builtin), "%s", builtin->name);
    ck_assert_msg(!builtin_has(builtin, MOVES_ITEMS) || builtin->apply, "%s", builtin->name);
}
END_TEST

START_TEST(an_entry_that_is_rewritten_has_a_template_or_the_resolver_knows_it)
{
    const Builtin *builtin = builtin_entry((BuiltinId)_i);
    bool has_template = false;

    for (size_t i = 0; i < template_count; i++) {
        const char *dot = strchr(templates[i].name, '.');

        has_template |= (dot != NULL) == is_method(builtin) &&
                        strcmp(dot ? dot + 1 : templates[i].name, builtin->name) == 0;
    }
    ck_assert_msg(!builtin_is_rewritten(builtin) || has_template ||
                      builtin_has(builtin, NO_TEMPLATE),
                  "%s", builtin->name);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_entry_is_found_by_its_id_and_by_its_name, 0, NUMBER_OF_BUILTINS);
    tcase_add_loop_test(tests, symmetry_has_a_rule_or_the_entry_says_that_it_has_none, 0,
                        NUMBER_OF_BUILTINS);
    tcase_add_loop_test(tests, the_lap_proof_has_a_rule_or_the_entry_says_why_not, 0,
                        NUMBER_OF_BUILTINS);
    tcase_add_loop_test(tests, an_entry_that_is_rewritten_has_a_template_or_the_resolver_knows_it,
                        0, NUMBER_OF_BUILTINS);
}
