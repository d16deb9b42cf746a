/* A message about bad input: the place, the cause and the way out. */
#ifndef BASE_DIAGNOSTIC_H
#define BASE_DIAGNOSTIC_H

#include "base/text.h"

#include <stdbool.h>
#include <stddef.h>

/* A named piece of input, in UTF-8 with Unix line ends. */
typedef struct {
    char *name;
    char *text;
} Source;

typedef LIST(Source) Sources;

/* A byte of a source. Zeroed, it means no place in particular. */
typedef struct {
    const Source *source;
    size_t offset;
} Place;

/* Starts zeroed, and outlives the source that it speaks of. */
typedef struct {
    bool raised;
    char *file;          /* NULL when there is no place */
    size_t line, column; /* from 1, in characters */
    char *excerpt;       /* the line, or the part of it around the place */
    size_t caret;        /* bytes of the excerpt before the place */
    Text cause, detail, remedy;
} Diagnostic;

void source_clear(Source *source);
void sources_add(Sources *sources, const char *name, const char *text);
void sources_clear(Sources *sources);

/* Keeps the first message only, since later ones follow from it. Returns false, so that a
 * failing function can end with `return diagnose(...)`. The remedy may be NULL. */
bool diagnose(Diagnostic *diagnostic, Place place, const char *remedy, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* FILE:LINE:COLUMN: cause, then the line, a caret, the detail and the remedy. */
void diagnostic_write(Text *out, const Diagnostic *diagnostic);
void diagnostic_clear(Diagnostic *diagnostic);

#endif
