/* What derivation.c needs of the iteration. */
#ifndef DERIVE_ITERATION_H
#define DERIVE_ITERATION_H

#include "derive/derivation.h"

void iterate_begin(Iterate *iterate, Derivation *derivation, const Series *approximation);
void iterate_clear(Iterate *iterate, const Derivation *derivation);
Step *record_step(Derivation *derivation, int iteration, Phase phase, size_t stage,
                  const Series *approximation);

typedef enum { OUTCOME_SOLVED, OUTCOME_FAILED, OUTCOME_CUT_TOO_SOON } Outcome;

/* Settles the residual one weight at a time, so that each product is formed once. */
Outcome iterate_by_weight(Iterate *iterate, Derivation *derivation);
/* One stage of the paper's iteration on the whole residual, with its steps recorded. */
bool iterate_as_shown(Derivation *derivation);
/* Whether every residual vanishes. */
bool iterate_is_done(Iterate *iterate, Derivation *derivation);

#endif
