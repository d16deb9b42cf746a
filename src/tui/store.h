/* A session on disk, so that a dropped connection loses nothing. */
#ifndef TUI_STORE_H
#define TUI_STORE_H

#include "tui/session.h"

/* False if it cannot be kept. `interrupted` is for the next run to find, if this one is cut off. */
bool store_write(const Session *session, bool interrupted);
/* Fills a new session with everything but the panes' derivations. */
bool store_read(Session *session, bool *interrupted, Diagnostic *diagnostic);
/* Moves a stored session aside, under its name with `.previous`, before a new one replaces it. */
void store_set_aside(void);

#endif
