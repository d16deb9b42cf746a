#include "support.h"

#include "base/bounds.h"
#include "base/file.h"
#include "lesson/parser.h"
#include "print/layout.h"
#include "print/typeset.h"

#include <stdlib.h>
#include <string.h>

const char *kept(char *string)
{
    static Strings strings;
    PUSH(strings, string);
    return string;
}

const char *tree_path(const char *relative)
{
    const char *tree = getenv("SOURCE_TREE");
    return kept(format_string("%s/%s", tree ? tree : ".", relative));
}

const char *read_text(const char *path)
{
    Text text = {0};
    if (!file_read(&text, path, MAX_FILE_BYTES))
        fail_msg("cannot read %s", path);
    return kept(text_take(&text));
}

const char *course_lesson(const char *name)
{
    return read_text(tree_path(kept(format_string("lessons/%s.lesson", name))));
}

const char *case_lesson(const char *name)
{
    return read_text(tree_path(kept(format_string("tests/cases/%s.lesson", name))));
}

Derivation *attempt(const char *lesson, const char *edit)
{
    Sources sources = {0};
    sources_add(&sources, "lesson", lesson);
    if (edit)
        sources_add(&sources, "edit", edit);
    Derivation *derivation = derivation_new(sources.items, sources.count);
    sources_clear(&sources);
    derivation_solve(derivation);
    return derivation;
}

const char *failure_text(const Derivation *derivation)
{
    Text text = {0};
    if (derivation_failed(derivation))
        write_failure(&text, &derivation->failure, STYLE_ASCII);
    return kept(text_take(&text));
}

Derivation *solve(const char *lesson, const char *edit)
{
    Derivation *derivation = attempt(lesson, edit);
    if (derivation_failed(derivation))
        fail_msg("%s\nin:\n%s", failure_text(derivation), lesson);
    return derivation;
}

Derivation *solve_in_steps(const char *lesson, const char *edit)
{
    Derivation *derivation = solve(lesson, edit);
    if (!derivation_finish(derivation))
        fail_msg("%s\nin:\n%s", failure_text(derivation), lesson);
    return derivation;
}

Series value_of(const Derivation *derivation, const char *expression)
{
    Source source = {copy_string("expression"), copy_string(expression)};
    Vocabulary vocabulary = problem_vocabulary(&derivation->problem);
    Arena arena = {0};
    Diagnostic diagnostic = {0};
    const Expr *left = NULL, *right = NULL;
    Series value = {0};
    Evaluator *evaluator = evaluator_new(derivation->frame, &diagnostic);
    evaluator_assign_all(evaluator, derivation->solution);
    if (!parse_line(&left, &right, (Place){&source, 0}, strlen(expression), &vocabulary, &arena,
                    &diagnostic) ||
        !evaluate(&value, evaluator, right))
        fail_msg("%s: %s", expression, text_string(&diagnostic.cause));
    evaluator_free(evaluator);
    arena_clear(&arena);
    vocabulary_clear(&vocabulary);
    source_clear(&source);
    return value;
}

void assert_series(const Derivation *derivation, const Series *series, const char *expected)
{
    Series wanted = value_of(derivation, expected);
    if (!series_equal(series, &wanted, derivation->frame->ring)) {
        Text found = {0};
        write_series(&found, series, derivation->frame->ring, STYLE_PLAIN);
        fail_msg("found %.400s\nexpected %.400s", kept(text_take(&found)), expected);
    }
    series_clear(&wanted);
}

void assert_result(const Derivation *derivation, const char *unknown, const char *expected)
{
    const size_t index = strings_find(&derivation->problem.unknowns, unknown);
    if (index == derivation->problem.unknowns.count)
        fail_msg("the result has no %s", unknown);
    assert_series(derivation, &derivation->result[index], expected);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text);
}

void assert_lacks(const char *text, const char *part)
{
    if (strstr(text, part))
        fail_msg("\"%s\" should not be in:\n%s", part, text);
}

int random_between(Random *random, int least, int most)
{
    random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return least + (int)((random->state >> 33) % (uint64_t)(most - least + 1));
}
