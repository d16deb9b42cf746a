/* A page of prose and mathematics, not yet in any notation or of any width. All its text is
 * Unicode. Rings and expressions are borrowed, so their derivation must outlive it. */
#ifndef PRINT_DOCUMENT_H
#define PRINT_DOCUMENT_H

#include "derive/linear.h"

typedef enum {
    INK_PLAIN,
    INK_HEADING,
    INK_QUIET,
    INK_CHANGED, /* by this step */
    INK_EDITED,  /* differs from before the last edit */
    INK_WARNING,
    INK_GOOD,
    INK_COUNT
} Ink;

/* A series to compare with. A NULL ring means none. */
typedef struct {
    Series series;
    const Ring *ring;
} Baseline;

/* Text, an expression or a series, whichever is set. */
typedef struct {
    char *text;
    const Expr *expr;
    const Problem *problem;
    Series series;
    const Ring *ring;
    Baseline before_step, before_edit; /* terms that differ from these are marked */
} Piece;

typedef enum { ITEM_GAP, ITEM_HEADING, ITEM_PROSE, ITEM_VERBATIM, ITEM_MATH } ItemKind;

typedef struct {
    ItemKind kind;
    Ink ink;
    LIST(Piece) pieces; /* only mathematics has more than one */
} Item;

/* Starts zeroed. */
typedef struct {
    LIST(Item) items;
    Strings scraps;
} Document;

void document_clear(Document *document);
void document_append(Document *document, Document *more); /* empties `more` */
/* Frees the string with the document, so that it can be passed straight to a format. */
const char *document_keep(Document *document, char *string);

void add_gap(Document *document); /* never two together, and none at the top */
void add_heading(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);
void add_prose(Document *document, Ink ink, const char *format, ...) PRINTF_LIKE(3, 4);
void add_verbatim(Document *document, Ink ink, const char *format, ...) PRINTF_LIKE(3, 4);

/* Begins a line of mathematics, which the next three continue. It may break before any piece. */
void add_math(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);
void then_text(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);
void then_expr(Document *document, const Expr *expr, const Problem *problem);
Piece *then_series(Document *document, const Series *series, const Ring *ring);
/* name = series */
Piece *add_equation(Document *document, const char *name, const Series *series, const Ring *ring);
void baseline_set(Baseline *baseline, const Series *series, const Ring *ring);

#endif
