#include "print/document.h"

#include <stdlib.h>

void document_clear(Document *document)
{
    for (size_t i = 0; i < document->items.count; i++) {
        Item *item = &document->items.items[i];
        for (size_t p = 0; p < item->pieces.count; p++) {
            Piece *piece = &item->pieces.items[p];
            free(piece->text);
            series_clear(&piece->series);
            series_clear(&piece->before_step.series);
            series_clear(&piece->before_edit.series);
        }
        free(item->pieces.items);
    }
    free(document->items.items);
    strings_clear(&document->scraps);
    *document = (Document){0};
}

void document_append(Document *document, Document *more)
{
    for (size_t i = 0; i < more->items.count; i++)
        PUSH(document->items, more->items.items[i]);
    more->items.count = 0; /* its scraps have been copied into its items */
    document_clear(more);
}

const char *document_keep(Document *document, char *string)
{
    PUSH(document->scraps, string);
    return string;
}

void add_gap(Document *document)
{
    if (document->items.count > 0 && LAST(document->items).kind != ITEM_GAP)
        PUSH(document->items, (Item){.kind = ITEM_GAP});
}

PRINTF_LIKE(2, 0)
static void add_text(Document *document, const char *format, va_list arguments)
{
    Text text = {0};
    text_vprintf(&text, format, arguments);
    PUSH(LAST(document->items).pieces, (Piece){.text = text_take(&text)});
}

/* C cannot hand a function's variable arguments on, so each of these must unpack its own. */
#define ADD_FORMATTED(document, format)                                                            \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        add_text(document, format, arguments);                                                     \
        va_end(arguments);                                                                         \
    } while (0)

void add_heading(Document *document, const char *format, ...)
{
    PUSH(document->items, (Item){.kind = ITEM_HEADING, .ink = INK_HEADING});
    ADD_FORMATTED(document, format);
}

void add_prose(Document *document, Ink ink, const char *format, ...)
{
    PUSH(document->items, (Item){.kind = ITEM_PROSE, .ink = ink});
    ADD_FORMATTED(document, format);
}

void add_verbatim(Document *document, Ink ink, const char *format, ...)
{
    PUSH(document->items, (Item){.kind = ITEM_VERBATIM, .ink = ink});
    ADD_FORMATTED(document, format);
}

void add_math(Document *document, const char *format, ...)
{
    PUSH(document->items, (Item){.kind = ITEM_MATH});
    ADD_FORMATTED(document, format);
}

void then_text(Document *document, const char *format, ...)
{
    ADD_FORMATTED(document, format);
}

void then_expr(Document *document, const Expr *expr, const Problem *problem)
{
    PUSH(LAST(document->items).pieces, (Piece){.expr = expr, .problem = problem});
}

Piece *then_series(Document *document, const Series *series, const Ring *ring)
{
    PUSH(LAST(document->items).pieces, (Piece){.ring = ring});
    Piece *piece = &LAST(LAST(document->items).pieces);
    series_set(&piece->series, series);
    return piece;
}

Piece *add_equation(Document *document, const char *name, const Series *series, const Ring *ring)
{
    add_math(document, "%s =", name);
    return then_series(document, series, ring);
}

void baseline_set(Baseline *baseline, const Series *series, const Ring *ring)
{
    series_set(&baseline->series, series);
    baseline->ring = ring;
}
