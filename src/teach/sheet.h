/* The two halves of sheet_read: lines, then the answer on each. */
#ifndef TEACH_SHEET_H
#define TEACH_SHEET_H

#include "teach/answer.h"

/* The text of one answer, after any step that begins its line. */
typedef struct {
    Place start;
    size_t end, number;
    Topic topic;
} Entry;

typedef LIST(Entry) Entries;

bool find_entries(Entries *out, const Sources *sources, Topic topic, Diagnostic *diagnostic);

#endif
