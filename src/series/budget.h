/* Stopping a computation safely.
 *
 * GMP cannot be left by longjmp, so trouble raises a fault instead. While one is pending, series
 * arithmetic returns zero at once: check for it before believing a result. Like GMP's allocator
 * hooks, which feed it, this state belongs to the process. */
#ifndef SERIES_BUDGET_H
#define SERIES_BUDGET_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    FAULT_NONE,
    FAULT_STOPPED,   /* by the watcher */
    FAULT_MEMORY,    /* past the budget */
    FAULT_DIGITS,    /* a number too long */
    FAULT_EXPONENT,  /* an exponent or wavenumber too large */
    FAULT_POLE,      /* division by something that vanishes */
    FAULT_DIVISOR,   /* division by a sum of terms of order one */
    FAULT_BRANCH,    /* a root or logarithm of something that vanishes or is negative */
    FAULT_IRRATIONAL /* a function whose leading value is not exact */
} Fault;

/* Called now and then during long arithmetic, and may itself do some. False stops the work. */
typedef bool (*Watcher)(void *context);

/* Call before the first use of GMP, so that its memory is counted. */
void budget_start(void);
void budget_set_megabytes(size_t megabytes);
size_t budget_bytes(void);
void budget_watch(Watcher watcher, void *context);

double seconds_now(void); /* on a steady clock, for watchers to pace themselves */

void budget_claim(size_t bytes);
void budget_release(size_t bytes);
/* Counts work done, in pairs of terms. False if the computation should end. */
bool budget_spend(size_t work);

void fault_raise(Fault fault);
bool fault_pending(void);
Fault fault_take(void);

#endif
