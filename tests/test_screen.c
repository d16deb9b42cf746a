/* Stepping through lessons on the screen, as a student and as a lecturer. */
#include "driver.h"

#include <string.h>

static void two_lessons_step_together_to_their_results(void **state)
{
    (void)state;
    Console *c = tutor_open("");
    see_screen(c, "opening");
    press(c, " n");
    see_screen(c, "solvability");
    press_and_see(c, RIGHT, "[correction]");
    press_and_see(c, PAGE_DOWN, "[update]");
    see_styled(c, BOLD | COLOUR, "+ 1/6 a² sin 2x");
    assert_lacks(screen_text(c, COLOUR), "a sin x");
    press_and_see(c, "b" LEFT PAGE_UP, "[residual]");
    press_and_see(c, "            ", "iteration 4");
    see(c, "Satisfied: left and right");
    press(c, END);
    see_screen(c, "result");
    press_and_see(c, "b", "Nothing is left over");
    press_and_see(c, HOME, "[linear]");
    press(c, "q");
    assert_int_equal(wait_for_exit(c), 0);
}

static void one_lesson_goes_in_the_order_computed(void **state)
{
    (void)state;
    Console *c = tutor_open("thin-film");
    static const char *const headings[] = {
        "Residual, for v",   "Correction, for v", "Update, for v",       "Residual, for p",
        "Correction, for p", "Update, for p",     "Residual, for u",     "Correction, for u",
        "Update, for u",     "Residual, for ηₜ",  "Solvability, for ηₜ", "Update, for ηₜ"};
    for (size_t i = 0; i < COUNT(headings); i++)
        press_and_see(c, " ", headings[i]);
    press_and_see(c, ":goto 1:correction\r      w", "Across the layer");
    press_and_see(c, "i", "Wet paint");
    press_and_see(c, "\004", "y = η(x, t)");
}

static void every_lesson_of_the_course_can_be_walked(void **state)
{
    (void)state;
    const char *names = shell(0, "cmtutor list | cut -d ' ' -f 1");
    size_t count = 0;
    for (; *names; names += strcspn(names, "\n") + 1, count++) {
        Console *c = tutor_open(kept(copy_prefix(names, strcspn(names, "\n"))));
        press_and_see(c, "w", "The working is now shown");
        for (int i = 0; i < 13; i++)
            press(c, "          ");
        see(c, "That is the end");
        press(c, "q");
        assert_int_equal(wait_for_exit(c), 0);
    }
    assert_int_equal(count, 12);
}

static void help_and_the_list_come_and_go(void **state)
{
    (void)state;
    Console *c = tutor_open("");
    press_and_see(c, "?", "next step");
    press_and_see(c, " ", ":show EXPRESSION");
    press_and_see(c, ESC, "The linear approximation");
    press_and_see(c, "l", "swift-hohenberg");
    press_and_see(c, UP UP "\r", "Lorenz: the onset of convection  O(6)");
    see(c, "[introduction]");
    press_and_see(c, "z", "Thin film");
}

static void long_expressions_scroll_and_fold(void **state)
{
    (void)state;
    Console *c = tutor_open("burgers -e 'error O(a^16, eps^8)'");
    press_and_see(c, END, "The model");
    press_and_see(c, DOWN DOWN, "↑ more");
    see_gone(c, "The model\n");
    for (int i = 0; i < 200; i++)
        press(c, "\004");
    see(c, "more terms");
    press(c, "f");
    see_gone(c, "more terms");
}

static void a_resize_is_followed_at_any_moment(void **state)
{
    (void)state;
    Console *c = console_open(24, 80, "LINES=10 COLUMNS=30 exec cmtutor");
    see(c, "q quit");
    press_and_see(c, END ":show u_x", ":show u_x");
    console_resize(c, 5, 20);
    see(c, "Too small");
    console_resize(c, 1, 1);
    settle(c, 50);
    console_resize(c, 20, 50);
    see(c, ":show u_x");
    see_gone(c, "Thin film");
    press_and_see(c, "\r", "uₓ = a cos x");
    press_and_see(c, ESC, "q quit");
    console_resize(c, 30, 160);
    see_screen(c, "wide");
}

static void a_lecture_reveals_each_line_to_a_clicker(void **state)
{
    (void)state;
    Console *c = tutor_open("--lecture burgers");
    press_and_see(c, PAGE_DOWN, "↑ more");
    see(c, "[linear]");
    press_and_see(c, ":goto 1:residual\r", "[residual]");
    press_and_see(c, PAGE_DOWN, "[solvability]");
    assert_lacks(screen_text(c, 0), "δȧ");
    press_and_see(c, PAGE_DOWN, "δȧ = −⟨sin x, r⟩");
    assert_lacks(screen_text(c, 0), "δȧ = εa");
    press(c, PAGE_DOWN);
    see_screen(c, "lecture");
    see_styled(c, REVERSE, "εa");
    assert_null(strstr(c->received.bytes, ESC "[32m"));
    press_and_see(c, PAGE_UP, "[residual]");
    press_and_see(c, "L", "Left side minus right side");
    press_and_see(c, "L:goto 1:correction\r", "δu + δuₓₓ = r + δȧ sin x");
}

static void plots_follow_the_step_the_edit_and_the_keys(void **state)
{
    (void)state;
    Console *c = tutor_open("burgers");
    press_and_see(c, "g", "Manifold");
    assert_lacks(screen_text(c, 0), "iteration 1");
    press_and_see(c, END, "iteration 3");
    press_and_see(c, "g", "Bifurcation");
    press_and_see(c, ":set ε = 1/10\r", "the model gives 1.114, and they give 1.099");
    press_and_see(c, "++", "O(a⁶, ε⁴)");
    see(c, "the model gives 1.098, and they give 1.099");
    press(c, UP);
    see_gone(c, "[ε = 0.1]");
    press_and_see(c, ":open planar\r", "No bifurcation plot");
    press_and_see(c, ESC, "[introduction]");
    see_gone(c, "No bifurcation plot");
}

static void an_answer_is_checked_for_the_step_in_view(void **state)
{
    (void)state;
    Console *c = tutor_open("burgers");
    press_and_see(c, " c-eps a sin x - a^2 sin 2x\r", "losing the ½");
    press_and_see(c, "c(a\r", "never closed");
    press_and_see(c, ERASE_LINE "-εa sin x - a² sin x cos x\r", "is right");
}

static void practice_hints_before_it_reveals_and_keeps_progress(void **state)
{
    (void)state;
    Console *c = tutor_open("burgers");
    press_and_see(c, "p", "Find the residual");
    press_and_see(c, "-eps a sin x - a^2 sin 2x\r", "losing the ½");
    assert_lacks(screen_text(c, 0), "1/2");
    press_and_see(c, ERASE_LINE "0 + O(a^2, eps)\r", "Give just the quantity");
    press_and_see(c, ERASE_LINE "-eps a sin x - a^2/2 sin 2x\r", "Find the change in the model");
    press_and_see(c, "eps a\r", "Find the correction");
    press_and_see(c, "?\r", "Hint 1, the idea");
    press_and_see(c, "?\r", "δu + δuₓₓ = r + δȧ sin x");
    assert_lacks(screen_text(c, 0), "1/6");
    press_and_see(c, "?\r", "Hint 3, the first term: 1/6 a² sin 2x");
    press_and_see(c, "?\r", "The answer is");
    press_and_see(c, ESC, "residual            0        1        0");
    see(c, "solvability         1        0        0");
    see(c, "correction          0        0        1");
    press(c, "qq");
    assert_int_equal(wait_for_exit(c), 0);

    c = tutor_open("burgers");
    press_and_see(c, "p", "with 3 answered");
    see(c, "Find the updated u");
}

static void practice_runs_to_the_end_of_a_film(void **state)
{
    (void)state;
    Console *c = tutor_open("thin-film -e 'error O(dx^3)'");
    press_and_see(c, "p", "r[normal] =");
    press_and_see(c, "eta''\r-eta''\r-eta''\r0\r", "Your tally");
    see(c, "residual            2        0        0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(two_lessons_step_together_to_their_results),
        scratch_test(one_lesson_goes_in_the_order_computed),
        scratch_test(every_lesson_of_the_course_can_be_walked),
        scratch_test(help_and_the_list_come_and_go),
        scratch_test(long_expressions_scroll_and_fold),
        scratch_test(a_resize_is_followed_at_any_moment),
        scratch_test(a_lecture_reveals_each_line_to_a_clicker),
        scratch_test(plots_follow_the_step_the_edit_and_the_keys),
        scratch_test(an_answer_is_checked_for_the_step_in_view),
        scratch_test(practice_hints_before_it_reveals_and_keeps_progress),
        scratch_test(practice_runs_to_the_end_of_a_film),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
