/* The steady states of a model, at one value of its parameters. */
#ifndef PLOT_BRANCHES_H
#define PLOT_BRANCHES_H

#include "plot/model.h"

typedef struct {
    double *state;
    double height; /* the amplitude, or the length of the vector of several */
    Stability stability;
} Root;

typedef LIST(Root) Roots;

double height_of(const double *amplitudes, size_t count);
/* Those that Newton's method reaches from starts spread through the window, and from the roots
 * of a nearby problem. States that a symmetry exchanges count as one. */
Roots roots_find(Model *model, System *system, double window, const Roots *nearby);
/* The nearest in height, or the count if there are none. */
size_t roots_nearest(const Roots *roots, double height);
void roots_clear(Roots *roots);

#endif
