/* Everything that a user can do. One table feeds the keys, the commands, the help and completion.
 */
#ifndef TUI_ACTIONS_H
#define TUI_ACTIONS_H

#include "tui/state.h"

/* A key gives an empty argument. False keeps the text in the prompt for mending. */
typedef bool Run(Tutor *tutor, const char *argument);

typedef enum {
    WHEN_IDLE,
    WHEN_BUSY, /* also while a derivation is under way */
    WHEN_PLOTTING
} When;

typedef struct {
    const char *name;     /* as a command, or NULL */
    const char *argument; /* what the command takes, or NULL */
    Key keys[4];
    When when;
    Run *run;
    const char *hint; /* for the foot of the screen, or NULL */
    const char *help;
} Action;

const Action *action_for_key(const Tutor *tutor, Key key);
/* The hints that fit the width. The caller frees them. */
char *action_hints(const Tutor *tutor, size_t width);
Strings complete_line(const char *before, const char *word, const void *context);

/* moves.c */
Run step_on, step_back, go_first, go_last, go_introduction, go_anywhere, scroll_up, scroll_down,
    scroll_far_up, scroll_far_down, switch_pane, toggle_alone, toggle_working, toggle_lecture,
    toggle_fold, quit;
/* edits.c */
Run apply_statement, edit_equation, edit_truncation, raise_truncation, lower_truncation, undo,
    reset, open_lesson, open_beside, begin_lesson, close_pane, choose_lesson;
/* files.c */
Run save_lesson, export_working;
char *expand_path(const char *path); /* ~ is the home folder */
/* queries.c */
Run show_value, check_answer;
/* drill.c */
Run practise;
/* plots.c */
Run show_plot, close_plot, next_control, raise_control, lower_control, set_control;
void refresh_plot(Tutor *tutor);

/* Runs the prompt until what is typed is accepted or cancelled. */
void prompt_for(Tutor *tutor, const char *label, const char *text, Run *run);

#endif
