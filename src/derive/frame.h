/* The ring that a problem's series live in, with the problem's derivatives. */
#ifndef DERIVE_FRAME_H
#define DERIVE_FRAME_H

#include "derive/problem.h"
#include "series/series.h"

/* Which of the accuracy's bounds apply while working; the rest wait for the result. */
typedef enum {
    CUT_ALL,        /* on amplitudes too: safe only if d/dt cannot lower their powers */
    CUT_PARAMETERS, /* on parameters and slow derivatives */
    CUT_NONE        /* only the total weight */
} Cutting;

typedef struct {
    const Problem *problem;
    Ring *ring;
    Cutting cutting;
    size_t surface; /* symbols, or NO_SYMBOL */
    size_t probe;   /* a small disturbance */
    /* In the frame that linearises, the probe varies as exp(growth * t + slope * y). */
    size_t growth, slope;
    Derivative across, along;
    Derivative stretch;   /* how zeta changes with the surface at a fixed height */
    Derivative *partials; /* by each symbol that changes with time */
} Frame;

Frame *frame_new(const Problem *problem, int order, Cutting cutting);
/* Needs no amplitude but the surface, so it can be made before they are chosen. */
Frame *frame_for_linearising(const Problem *problem);
void frame_free(Frame *frame);

/* Whether the domain is periodic, or from 0 to pi. */
bool domain_suits_waves(const Domain *domain);

#endif
