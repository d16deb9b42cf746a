/* The terms of a series in reading order, sorted only as far as they are read. */
#ifndef PRINT_ORDER_H
#define PRINT_ORDER_H

#include "series/shape.h"

typedef struct {
    const Ring *ring;
    LIST(Factor) keys; /* symbols to compare by, each with the power +1 or -1 for its direction */
    Parts parts;       /* one for each wave if they are gathered, else just one */
    size_t part, weight;
    const Block *block;
    LIST(uint32_t) heap; /* of the block's terms still to come */
} Reading;

/* Lowest order first; with `by_wave`, all the terms of one shape come together. */
Reading reading_begin(const Series *series, const Ring *ring, bool by_wave);
/* Writes the term's whole monomial to `monomial`, which the term then points to. */
bool reading_next(Reading *reading, Term *term, Word *monomial);
void reading_end(Reading *reading);

#endif
