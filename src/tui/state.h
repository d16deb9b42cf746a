/* The running tutor, and what its parts ask of each other. */
#ifndef TUI_STATE_H
#define TUI_STATE_H

#include "lesson/library.h"
#include "plot/plot.h"
#include "tui/prompt.h"
#include "tui/session.h"
#include "tui/view.h"

typedef struct {
    bool open;
    PlotKind kind;
    Controls chosen;
    size_t control; /* the one that the keys change */
    Plot *plot;     /* NULL if this kind does not apply, and the left view says why */
} Plotting;

typedef struct {
    Session *session;
    const Library *library;
    Style style;

    View views[PANES]; /* left and right */
    bool fresh;        /* they show the session as it is */
    bool divided;      /* there are two of them */
    bool other_side;   /* with one lesson, the keys scroll the context and not the page */
    size_t revealed;   /* lines of a lecture */
    bool follow;       /* scroll to the last of those */
    bool unfolded;
    Plotting plotting;

    View panel;        /* at the foot: a message, a menu or a report */
    bool panel_fills;  /* it hides the panes */
    const char *hints; /* in place of the usual ones, or NULL */
    const char *label; /* of the prompt, if it is open */
    char *progress;    /* of the work under way, or NULL */

    LIST(Key) deferred;  /* pressed while it was busy */
    bool unsaved;        /* the stored session is behind */
    bool stored;         /* this run has taken the store over */
    bool stopped;        /* the last job was */
    bool unkept;         /* the last attempt to store it failed */
    bool ended, quitted; /* the second, by the user's choice */
} Tutor;

/* screen.c */
void draw_screen(Tutor *tutor);

/* pages.c */
bool is_divided(const Tutor *tutor, size_t width);
/* Makes the views, or the plot, match the session. */
void refresh_views(Tutor *tutor);
/* Call whenever the session changes, and before a derivation in view is freed. */
void views_are_stale(Tutor *tutor, bool rewind);
View *active_view(Tutor *tutor);

/* dialogue.c */
/* Draws the screen, and waits. Never returns PRESS_NOTHING or PRESS_REDRAW. */
Key next_key(Tutor *tutor);
void unread_key(Tutor *tutor, Key key);
void keep_session(Tutor *tutor, bool interrupted);
/* Empties the panel, and returns its document to be filled. */
Document *open_panel(Tutor *tutor);
void say(Tutor *tutor, Ink ink, const char *format, ...) PRINTF_LIKE(3, 4);
void add_failure(Document *document, const Failure *failure);
/* Leaves the panel up to be scrolled until a key closes it. */
void read_panel(Tutor *tutor);
/* The index chosen, or the count if none is. *key is the key that chose it. */
size_t choose(Tutor *tutor, const char *heading, const Strings *items, size_t first,
              const char *hints, Key *key);
bool confirm(Tutor *tutor, const char *question);
/* Edits *text in place. False if cancelled. */
bool ask(Tutor *tutor, const char *label, const char *hints, char **text);

/* job.c */
/* Work that shows its progress and can be stopped. */
typedef struct {
    Tutor *tutor;
    const char *words;         /* NULL to ask the subject */
    const Derivation *subject; /* may be NULL */
    bool browsing;             /* the steps derived so far can be read meanwhile */
    double started, next;
    bool browsed, stopped;
} Job;

void job_begin(Job *job);
/* False if it was stopped, and its results must be thrown away. Readies every derivation in the
 * session to go on after a failure. */
bool job_end(Job *job);
/* A solved derivation that reaches the step in view; or NULL, with the reason in the panel. */
Derivation *derive_for_view(Tutor *tutor, const Sources *sources);
/* Takes each lesson in view this far. False if it cannot, with the reason in the panel. */
bool reach(Tutor *tutor, int needed);
/* Goes to a position, if it can be reached. */
bool go_to(Tutor *tutor, Position position);

static inline Derivation *focused(const Tutor *tutor)
{
    return tutor->session->panes[tutor->session->focus].derivation;
}

#endif
