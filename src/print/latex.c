#include "print/latex.h"

#include "print/formula.h"
#include "print/typeset.h"

#include <string.h>

/* Widths are in characters of about half an em. TeX holds a whole display in memory. */
enum { LINE_WIDTH = 64, MOST_LINES = 40 };

typedef struct {
    Text *out;
    size_t column, lines;
} Display;

/* Roughly: a command is one character, and braces and scripts' marks are none. */
static size_t typeset_width(const char *latex)
{
    size_t width = 0;
    for (; *latex; latex++) {
        width += !strchr("{}^_ ", *latex);
        if (*latex == '\\')
            while (is_letter(latex[1]))
                latex++;
    }
    return width;
}

static void place(Display *display, const char *latex, size_t width)
{
    if (display->column > 0 && display->column + width > LINE_WIDTH) {
        text_add(display->out, ++display->lines % MOST_LINES
                                   ? " \\\\\n  &\\qquad {}"
                                   : "\n\\end{align*}\n\\begin{align*}\n  &\\qquad {}");
        display->column = 4;
    }
    text_printf(display->out, " %s", latex);
    display->column += width + 1;
}

static void place_series(Display *display, const Piece *piece)
{
    Typesetter *typesetter = typesetter_new(&piece->series, piece->ring, STYLE_LATEX);
    Text text = {0};
    for (const Atom *atom = NULL; (atom = typesetter_next(typesetter)) != NULL;
         text_cut(&text, 0)) {
        text_add(&text, text_string(&atom->sign));
        write_atom_body(&text, atom, STYLE_LATEX);
        text_add(&text, text_string(&atom->closing));
        place(display, text_string(&text),
              typeset_width(text_string(&text)) + 1 -
                  MIN(atom->numerator.length, atom->denominator.length));
    }
    text_clear(&text);
    typesetter_free(typesetter);
}

static void write_math(Text *out, const Item *item)
{
    Display display = {.out = out};
    Text text = {0};
    text_add(out, "\\begin{align*}\n  &");
    for (size_t p = 0; p < item->pieces.count; p++) {
        const Piece *piece = &item->pieces.items[p];
        if (piece->ring)
            place_series(&display, piece);
        for (size_t i = 0; !piece->ring && i < (piece->expr ? expr_term_count(piece->expr) : 1);
             i++) {
            text_cut(&text, 0);
            if (piece->expr)
                write_expr_term(&text, piece->expr, i, piece->problem, STYLE_LATEX);
            else
                write_symbols(&text, piece->text, STYLE_LATEX);
            place(&display, text_string(&text), typeset_width(text_string(&text)));
        }
    }
    text_add(out, "\n\\end{align*}\n");
    text_clear(&text);
}

/* Not the verbatim environment, which the user's own text could end. */
static void write_fixed_width(Text *out, const char *line)
{
    Text text = {0};
    text_add(out, "\\noindent\\texttt{\\small ");
    while (*line) {
        const size_t length = strcspn(line, " ");
        text_cut(&text, 0);
        text_add_bytes(&text, line, length);
        write_words(out, text_string(&text), STYLE_LATEX);
        text_add(out, line[length] ? "\\mbox{~}" : "");
        line += length + (line[length] != '\0');
    }
    text_add(out, "}\\par\n");
    text_clear(&text);
}

void write_latex_document(Text *out, const Document *document)
{
    text_add(out,
             "\\documentclass[fleqn]{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n"
             "\\setlength{\\parindent}{0pt}\n\\setlength{\\mathindent}{1em}\n\\begin{document}\n");
    for (size_t i = 0; i < document->items.count; i++) {
        const Item *item = &document->items.items[i];
        if (item->kind == ITEM_GAP) {
            text_add(out, "\\medskip\n\n");
        } else if (item->kind == ITEM_MATH) {
            write_math(out, item);
        } else if (item->kind == ITEM_VERBATIM) {
            write_fixed_width(out, item->pieces.items[0].text);
        } else {
            text_add(out, item->kind == ITEM_HEADING ? "\\textbf{" : "");
            write_words(out, item->pieces.items[0].text, STYLE_LATEX);
            text_add(out, item->kind == ITEM_HEADING ? "}\\par\\nopagebreak\n" : "\n\n");
        }
    }
    text_add(out, "\\end{document}\n");
}
