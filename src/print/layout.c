#include "print/layout.h"

#include "print/formula.h"
#include "print/typeset.h"

#include <stdlib.h>
#include <string.h>

enum { ROW_ABOVE, ROW_MIDDLE, ROW_BELOW, ROWS };
enum { MATH_INDENT = 2, MOST_HANG = 12 };

struct Layout {
    const Document *document;
    Format format;
    LIST(Line) lines;
    size_t item, piece, term; /* what comes next */
    Typesetter *typesetter;
    Typesetter *scout; /* runs ahead, to measure each bracket */
    size_t scouted;
    Line rows[ROWS]; /* the line being filled */
    size_t column, hang;
    bool filled, tall, tight; /* it has mathematics; has a stacked fraction; wants no space next */
};

Layout *layout_new(const Document *document, Format format)
{
    Layout *layout = NEW(Layout, 1);
    layout->document = document;
    layout->format = format;
    layout->format.width = MAX(format.width, 6); /* room for an indent, a wide letter and a mark */
    layout->format.math_width = MAX(format.math_width, 4);
    return layout;
}

static void line_clear(Line *line)
{
    for (size_t i = 0; i < line->spans.count; i++)
        free(line->spans.items[i].text);
    free(line->spans.items);
    *line = (Line){0};
}

void layout_free(Layout *layout)
{
    if (!layout)
        return;
    for (size_t i = 0; i < layout->lines.count; i++)
        line_clear(&layout->lines.items[i]);
    for (size_t r = 0; r < ROWS; r++)
        line_clear(&layout->rows[r]);
    typesetter_free(layout->typesetter);
    typesetter_free(layout->scout);
    free(layout->lines.items);
    free(layout);
}

static void end_line(Layout *layout)
{
    for (size_t r = 0; r < ROWS; r++) {
        Line *row = &layout->rows[r];
        row->item = layout->item;
        row->joined = layout->tall && r != ROW_ABOVE;
        if (r == ROW_MIDDLE || layout->tall) {
            PUSH(layout->lines, *row);
            *row = (Line){0};
        }
        line_clear(row);
    }
    layout->column = 0;
    layout->filled = layout->tall = false;
}

static void pad(Line *row, size_t columns)
{
    if (columns > 0)
        PUSH(row->spans, (Span){format_string("%*s", (int)columns, ""), INK_PLAIN});
}

static void put_whole(Layout *layout, const char *text, size_t length, Ink ink)
{
    const size_t width = prefix_width(text, length);
    if (length > 0)
        PUSH(layout->rows[ROW_MIDDLE].spans, (Span){copy_prefix(text, length), ink});
    if (layout->format.stacked) {
        pad(&layout->rows[ROW_ABOVE], width);
        pad(&layout->rows[ROW_BELOW], width);
    }
    layout->column += width;
}

static void indent(Layout *layout, size_t columns)
{
    static const char spaces[] = "                                ";
    put_whole(layout, spaces, MIN(MIN(columns, layout->format.width / 2), sizeof spaces - 1),
              INK_PLAIN);
}

/* A backslash shows where something too long for any line is cut, lest half a number be believed.
 */
static void put(Layout *layout, const char *text, Ink ink)
{
    while (layout->format.strict) {
        const size_t room = layout->format.width - MIN(layout->column, layout->format.width);
        if (!text[fitting_length(text, room)])
            break;
        const size_t length = fitting_length(text, room - (room > 0));
        put_whole(layout, text, length, ink);
        put_whole(layout, "\\", room > 0, INK_WARNING);
        text += length;
        end_line(layout);
        indent(layout, layout->hang);
        layout->filled = true;
    }
    put_whole(layout, text, strlen(text), ink);
}

/* Makes way for something that cannot be broken: a space, or a new line. */
static void make_room(Layout *layout, size_t width, size_t limit, bool spaced)
{
    if (layout->filled && layout->column + spaced + width > limit) {
        end_line(layout);
        indent(layout, layout->hang);
    } else if (layout->filled && spaced) {
        put_whole(layout, " ", 1, INK_PLAIN);
    }
    layout->filled = true;
}

/* Keeps short mathematics such as "a = 0" on one line with the word before it. */
static size_t word_length(const char *text)
{
    size_t length = strcspn(text, " \n");
    for (;;) {
        const char *rest = text + length;
        const bool relation = rest[0] == ' ' && rest[1] && strchr("=<>", rest[1]) && rest[2] == ' ';
        const bool function = rest[0] == ' ' && length >= 3 &&
                              (starts_with(rest - 3, "sin") || starts_with(rest - 3, "cos"));
        if (!relation && !function)
            return length;
        length += relation ? 3 : 1;
        length += strcspn(text + length, " \n");
    }
}

static void set_prose(Layout *layout, const Item *item)
{
    Text text = {0};
    write_words(&text, item->pieces.items[0].text, layout->format.style);
    const char *cursor = text_string(&text);
    const size_t margin = strspn(cursor, " ");
    layout->hang =
        margin + (starts_with(cursor + margin, "• ") || starts_with(cursor + margin, "* ") ? 2 : 0);
    indent(layout, margin);
    while (*(cursor += strspn(cursor, " "))) {
        if (*cursor == '\n') {
            end_line(layout);
            cursor++;
            continue;
        }
        char *word = copy_prefix(cursor, word_length(cursor));
        make_room(layout, string_width(word), layout->format.width, true);
        put(layout, word, item->ink);
        cursor += strlen(word);
        free(word);
    }
    text_clear(&text);
}

static void set_verbatim(Layout *layout, const Item *item)
{
    Text text = {0};
    write_words(&text, item->pieces.items[0].text, layout->format.style);
    const char *line = text_string(&text);
    /* A diagram would only be spoilt by wrapping, but a cut must show. */
    const bool cut = layout->format.strict && string_width(line) > layout->format.width;
    put_whole(layout, line, cut ? fitting_length(line, layout->format.width - 1) : text.length,
              item->ink);
    put_whole(layout, ">", cut, INK_WARNING);
    text_clear(&text);
}

static bool differs(const Baseline *baseline, const Term *term, const Ring *ring)
{
    Word monomial[MAX_WORDS];
    if (!baseline->ring)
        return false;
    if (!term->monomial)
        return !series_is_zero(&baseline->series);
    if (baseline->ring == ring && series_block(&baseline->series, term->weight) &&
        series_block(&baseline->series, term->weight)->denominator == term->denominator)
        return false; /* the very same block */
    if (!monomial_transfer(monomial, baseline->ring, term->monomial, ring))
        return true;
    mpq_t now, before;
    mpq_inits(now, before, NULL);
    term_coefficient(now, term);
    series_lookup(before, &baseline->series, monomial, baseline->ring);
    const bool same = mpq_equal(now, before);
    mpq_clears(now, before, NULL);
    return !same;
}

static void put_centred(Line *row, const char *text, size_t width, Ink ink)
{
    const size_t spare = width - strlen(text);
    pad(row, (spare + 1) / 2);
    PUSH(row->spans, (Span){copy_string(text), ink});
    pad(row, spare / 2);
}

static void put_fraction(Layout *layout, const Atom *atom, size_t width, Ink ink)
{
    Text rule = {0};
    text_repeat(&rule, layout->format.style == STYLE_UNICODE ? "─" : "-", width);
    put_centred(&layout->rows[ROW_ABOVE], text_string(&atom->numerator), width, ink);
    PUSH(layout->rows[ROW_MIDDLE].spans, (Span){text_take(&rule), ink});
    put_centred(&layout->rows[ROW_BELOW], text_string(&atom->denominator), width, ink);
    layout->column += width;
    layout->tall = true;
}

static void set_atom(Layout *layout, const Item *item, const Piece *piece, const Atom *atom)
{
    Ink ink = item->ink;
    if (layout->format.strict && differs(&piece->before_edit, &atom->term, piece->ring))
        ink = INK_EDITED;
    else if (layout->format.strict && differs(&piece->before_step, &atom->term, piece->ring))
        ink = INK_CHANGED;
    const size_t around =
        string_width(text_string(&atom->sign)) + string_width(text_string(&atom->closing));
    size_t fraction = layout->format.stacked && atom->denominator.length > 0
                          ? MAX(atom->numerator.length, atom->denominator.length)
                          : 0;
    if (layout->hang + around + fraction + 2 + string_width(text_string(&atom->factors)) >
        layout->format.width)
        fraction = 0;
    Text body = {0};
    if (fraction > 0)
        text_printf(&body, atom->factors.length ? " %s" : "%s", text_string(&atom->factors));
    else
        write_atom_body(&body, atom, layout->format.style);
    /* A minus sign would run into the fraction's rule. */
    const bool apart = fraction > 0 && atom->sign.length > 0 &&
                       !strchr(" (", atom->sign.bytes[atom->sign.length - 1]);
    make_room(layout, around + apart + fraction + string_width(text_string(&body)),
              layout->format.math_width, !layout->tight);
    layout->tight = false;
    put(layout, text_string(&atom->sign), strchr(text_string(&atom->sign), '(') ? item->ink : ink);
    put(layout, apart ? " " : "", ink);
    if (fraction > 0)
        put_fraction(layout, atom, fraction, ink);
    put(layout, text_string(&body), ink);
    put(layout, text_string(&atom->closing), item->ink);
    text_clear(&body);
}

/* A bracket that would fit on a line of its own is not split across two. */
static void keep_bracket_whole(Layout *layout, const Piece *piece)
{
    const size_t limit = layout->format.math_width;
    if (limit == SIZE_MAX || layout->term == 0)
        return;
    if (!layout->scout)
        layout->scout = typesetter_new(&piece->series, piece->ring, layout->format.style);
    Text text = {0};
    for (const Atom *atom = NULL;
         (layout->scouted <= layout->term || typesetter_in_brackets(layout->scout)) &&
         text.length < 4 * limit && (atom = typesetter_next(layout->scout)) != NULL;) {
        if (layout->scouted++ < layout->term)
            continue;
        text_printf(&text, " %s%s", text_string(&atom->sign), text_string(&atom->closing));
        write_atom_body(&text, atom, layout->format.style);
    }
    const size_t width = string_width(text_string(&text));
    if (layout->hang + width - 1 <= limit && layout->column + width > limit) {
        end_line(layout);
        indent(layout, layout->hang);
    }
    text_clear(&text);
}

/* A term of the user's own may be long, and then breaks at its inner signs. */
static void set_symbols(Layout *layout, const char *text, Ink ink)
{
    const bool long_one = string_width(text) + layout->hang > layout->format.math_width;
    while (*text) {
        size_t length = long_one ? 1 : strlen(text);
        while (text[length] && !(text[length] == ' ' && (strchr("+-", text[length + 1]) ||
                                                         starts_with(text + length, " −"))))
            length++;
        char *part = copy_prefix(text, length);
        make_room(layout, string_width(part), layout->format.math_width,
                  !layout->tight && !strchr(")],", *part));
        put(layout, part, ink);
        layout->tight = strchr("([", part[length - 1]) != NULL;
        text += length + (text[length] == ' ');
        free(part);
    }
}

/* Sets one term or piece. False at the end of the item. */
static bool set_math(Layout *layout, const Item *item)
{
    if (layout->piece == item->pieces.count)
        return false;
    const Piece *piece = &item->pieces.items[layout->piece];
    bool ended = true;
    Text text = {0};
    if (layout->piece == 0) {
        layout->hang = MATH_INDENT + 2;
        layout->tight = false;
        indent(layout, MATH_INDENT);
    }
    if (piece->ring) {
        if (!layout->typesetter)
            layout->typesetter = typesetter_new(&piece->series, piece->ring, layout->format.style);
        const Atom *atom = typesetter_next(layout->typesetter);
        ended = !atom;
        if (atom && strchr(text_string(&atom->sign), '('))
            keep_bracket_whole(layout, piece);
        if (atom)
            set_atom(layout, item, piece, atom);
        const size_t terms = series_terms(&piece->series);
        if (atom && ++layout->term >= layout->format.most_terms && layout->format.most_terms > 0 &&
            layout->term < terms && !typesetter_in_brackets(layout->typesetter)) {
            text_printf(&text, "+ ... %zu more terms (f unfolds)", terms - layout->term);
            ended = true;
        }
    } else if (piece->expr) {
        write_expr_term(&text, piece->expr, layout->term++, piece->problem, layout->format.style);
        ended = layout->term == expr_term_count(piece->expr);
    } else {
        write_symbols(&text, piece->text, layout->format.style);
    }
    set_symbols(layout, text_string(&text), item->ink);
    if (layout->piece == 0 && layout->column <= MIN(MOST_HANG, layout->format.width / 4))
        layout->hang = MAX(layout->column, layout->hang + 1) - 1; /* signs go under the = */
    text_clear(&text);
    if (ended) {
        typesetter_free(layout->typesetter);
        typesetter_free(layout->scout);
        layout->typesetter = layout->scout = NULL;
        layout->term = layout->scouted = 0;
        layout->piece++;
    }
    return true;
}

/* False if the document ends before it has so many. */
static bool set_lines(Layout *layout, size_t count)
{
    while (layout->lines.count < count && layout->item < layout->document->items.count) {
        const Item *item = &layout->document->items.items[layout->item];
        if (item->kind == ITEM_MATH && set_math(layout, item))
            continue;
        if (item->kind == ITEM_HEADING || item->kind == ITEM_PROSE)
            set_prose(layout, item);
        else if (item->kind == ITEM_VERBATIM)
            set_verbatim(layout, item);
        if (item->kind != ITEM_GAP || layout->item + 1 < layout->document->items.count)
            end_line(layout);
        layout->item++;
        layout->piece = 0;
    }
    return layout->lines.count >= count;
}

const Line *layout_line(Layout *layout, size_t index)
{
    return set_lines(layout, index + 1) ? &layout->lines.items[index] : NULL;
}

void write_document(Text *out, const Document *document, Format format)
{
    Layout *layout = layout_new(document, format);
    for (size_t i = 0; set_lines(layout, i + 1); i++) {
        Line *line = &layout->lines.items[i];
        for (size_t s = 0; s < line->spans.count; s++)
            text_add(out, line->spans.items[s].text);
        text_add(out, "\n");
        line_clear(line);
    }
    layout_free(layout);
}

void write_failure(Text *out, const Failure *failure, Style style)
{
    enum { MOST_EXHIBITS = 6, MOST_TERMS = 6 };
    Diagnostic shown = failure->diagnostic;
    shown.detail = (Text){0};
    for (size_t i = 0; i < MIN(failure->exhibits.count, MOST_EXHIBITS); i++) {
        char *terms = series_text(&failure->exhibits.items[i].value, failure->ring, MOST_TERMS);
        text_printf(&shown.detail, "    %s = ", failure->exhibits.items[i].name);
        write_symbols(&shown.detail, terms, style == STYLE_UNICODE ? style : STYLE_ASCII);
        text_add(&shown.detail, "\n");
        free(terms);
    }
    diagnostic_write(out, &shown);
    text_clear(&shown.detail);
}
