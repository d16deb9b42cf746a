/* The interactive tutor. */
#ifndef TUI_TUTOR_H
#define TUI_TUTOR_H

#include "lesson/library.h"
#include "print/notation.h"
#include "tui/session.h"

/* Runs until the user leaves, on a session whose derivations need not be solved. Returns false at
 * once if there is no terminal to run on. */
bool tutor_run(Session *session, const Library *library, Style style, bool resumed);

#endif
