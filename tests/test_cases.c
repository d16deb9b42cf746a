/* Results and steps against reference values that other programs computed. */
#include "support.h"

#include "print/data.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static Strings split(const char *text, const char *separators)
{
    Strings parts = {0};
    while (*(text += strspn(text, separators))) {
        PUSH(parts, copy_prefix(text, strcspn(text, separators)));
        text += strlen(LAST(parts));
    }
    return parts;
}

static const char *sorted(Strings parts, const char *joint)
{
    Text text = {0};
    if (parts.count > 1)
        qsort(parts.items, parts.count, sizeof(char *), by_text);
    for (size_t i = 0; i < parts.count; i++)
        text_printf(&text, "%s%s", parts.items[i], joint);
    strings_clear(&parts);
    return kept(text_take(&text));
}

/* Sorts the terms and their factors as text, so that neither the parser nor the arithmetic under
 * test has a part in the comparison. */
static const char *canonical(const char *series)
{
    Strings words = split(series, " "), terms = {0};
    bool negative = false;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        negative |= word[0] == '-';
        word += word[0] == '-' || word[0] == '+';
        if (!*word)
            continue;
        Text marked = {0};
        for (; *word; word++)
            text_printf(&marked, *word == '/' ? "*%c" : "%c", *word);
        Strings factors = split(text_string(&marked), "*");
        if (strings_find(&factors, "1") == factors.count)
            PUSH(factors, copy_string("1"));
        PUSH(terms, format_string("%c%s", negative ? '-' : '+', sorted(factors, "*")));
        text_clear(&marked);
        negative = false;
    }
    strings_clear(&words);
    return sorted(terms, " ");
}

static void compare(const char *output, const char *path)
{
    Strings lines = split(read_text(path), "\n");
    assert_true(lines.count > 0);
    for (size_t i = 0; i < lines.count; i++) {
        const char *value = strstr(lines.items[i], " = ") + strlen(" = ");
        const char *key =
            kept(format_string("\n%.*s", (int)(value - lines.items[i]), lines.items[i]));
        assert_contains(output, key);
        const char *found = strstr(output, key) + strlen(key);
        if (!same_string(canonical(kept(copy_prefix(found, strcspn(found, "\n")))),
                         canonical(value)))
            fail_msg("%s:%s differs", path, key);
    }
    strings_clear(&lines);
}

static void check_each(const char *suffix, bool steps, size_t expected_count)
{
    glob_t paths;
    assert_int_equal(
        glob(tree_path(kept(format_string("tests/cases/*%s", suffix))), 0, NULL, &paths), 0);
    assert_int_equal(paths.gl_pathc, expected_count);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        const char *path = paths.gl_pathv[i];
        const char *lesson = read_text(
            kept(format_string("%.*s.lesson", (int)(strlen(path) - strlen(suffix)), path)));
        Derivation *derivation = solve_in_steps(lesson, NULL);
        Text output = {0};
        text_add(&output, "\n");
        write_plain(&output, derivation, steps);
        compare(kept(text_take(&output)), path);
        for (size_t u = 0; u < derivation->problem.unknowns.count; u++)
            assert_true(series_equal(&LAST(derivation->steps).approximation[u],
                                     &derivation->solution[u], derivation->frame->ring));
        derivation_free(derivation);
    }
    globfree(&paths);
}

static void results_match_and_the_steps_reach_them(void **state)
{
    (void)state;
    check_each(".expected", false, 30);
}

static void every_step_of_the_papers_two_matches(void **state)
{
    (void)state;
    check_each(".steps", true, 2);
}

static void the_comparison_sees_a_changed_coefficient(void **state)
{
    (void)state;
    assert_string_equal(canonical("a^2*eps/6 - 7*x/3"), canonical("-7/3*x + 1/6*eps*a^2"));
    assert_string_not_equal(canonical("7/3*x"), canonical("3/7*x"));
    assert_string_not_equal(canonical("a - b"), canonical("b - a"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_match_and_the_steps_reach_them),
        cmocka_unit_test(every_step_of_the_papers_two_matches),
        cmocka_unit_test(the_comparison_sees_a_changed_coefficient),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
