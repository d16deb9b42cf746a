/* Collects like terms. Totals are fixed-width two's complement integers in one array, found by
 * hashing the monomial, so that adding a term allocates nothing. */
#ifndef SERIES_TALLY_H
#define SERIES_TALLY_H

#include "series/block.h"

/* A measure of arithmetic that is the same on every machine of one word size. */
typedef struct {
    uint64_t addends, limbs;
} Effort;

typedef struct {
    const Ring *ring;
    size_t width; /* limbs in a total */
    size_t count, capacity;
    unsigned shift;  /* turns a hash into a slot */
    uint32_t *slots; /* 1 + the index of a term, or 0 */
    Word *monomials;
    mp_limb_t *totals;
    Effort effort;
} Tally;

/* Every addend must fit `limbs` limbs. `expected` is a guess at the number of terms. */
void tally_init(Tally *tally, size_t limbs, size_t expected, const Ring *ring);
/* Adds a zero total for a monomial that tally_slot has found to be absent. */
mp_limb_t *tally_insert_at(Tally *tally, size_t slot, const Word *monomial);
/* The totals over the denominator, in lowest terms if `reduce`. Ends the tally. */
Block *tally_finish(Tally *tally, mpz_srcptr denominator, bool reduce);
void tally_clear(Tally *tally); /* ends it with no result */
Effort tally_effort(void);      /* of all the tallies that the process has finished */

static inline size_t tally_slot(const Tally *tally, const Word *monomial)
{
    const size_t words = tally->ring->words;
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++)
        hash = ((hash << 23 | hash >> 41) ^ monomial[i]) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t slot = hash >> tally->shift;; slot = (slot + 1) & (2 * tally->capacity - 1)) {
        if (tally->slots[slot] == 0)
            return slot;
        const Word *held = tally->monomials + (tally->slots[slot] - 1) * words;
        Word difference = 0;
        for (size_t i = 0; i < words; i++)
            difference |= held[i] ^ monomial[i];
        if (difference == 0)
            return slot;
    }
}

static inline void tally_add(Tally *tally, const Word *monomial, const mp_limb_t *limbs,
                             size_t size, bool negative)
{
    const size_t slot = tally_slot(tally, monomial);
    const uint32_t found = tally->slots[slot];
    mp_limb_t *total =
        found ? tally->totals + (found - 1) * tally->width : tally_insert_at(tally, slot, monomial);
    tally->effort.addends++;
    tally->effort.limbs += size;
    if (negative)
        mpn_sub(total, total, (mp_size_t)tally->width, limbs, (mp_size_t)size);
    else
        mpn_add(total, total, (mp_size_t)tally->width, limbs, (mp_size_t)size);
}

#endif
