/* A series as mathematics, one term at a time. */
#ifndef PRINT_TYPESET_H
#define PRINT_TYPESET_H

#include "print/notation.h"
#include "print/order.h"

/* One term, with any bracket that opens before it or closes after it. */
typedef struct {
    Text sign;
    Text numerator, denominator; /* the denominator is empty for a whole number */
    Text factors, closing;
    Term term; /* its monomial is NULL for the zero of an empty series */
} Atom;

typedef struct Typesetter Typesetter;

Typesetter *typesetter_new(const Series *series, const Ring *ring, Style style);
/* The atom lasts until the next call. NULL at the end. */
const Atom *typesetter_next(Typesetter *t);
bool typesetter_in_brackets(const Typesetter *t);
void typesetter_free(Typesetter *t);

/* The coefficient and its factors, on one line. */
void write_atom_body(Text *out, const Atom *atom, Style style);
void write_series(Text *out, const Series *series, const Ring *ring, Style style);
void write_monomial(Text *out, const Word *monomial, const Ring *ring, Style style);
void write_rational(Text *out, mpq_srcptr value, Style style);
/* In Unicode, for use in prose, cut short after `most` terms. The caller frees it. */
char *series_text(const Series *series, const Ring *ring, size_t most);

#endif
