/* A lesson made ready for the iteration: its unknowns, and the conditions that fix them. */
#ifndef DERIVE_PROBLEM_H
#define DERIVE_PROBLEM_H

#include "derive/accuracy.h"
#include "lesson/lesson.h"

typedef enum { CONDITION_EQUATION, CONDITION_BOUNDARY, CONDITION_AMPLITUDE } ConditionKind;

/* Something that must vanish. The lesson's equations come first, in order; then what the
 * amplitudes mean, which the iteration treats like any other equation. */
typedef struct {
    const char *label;
    ConditionKind kind;
    const Expr *residual;
} Condition;

/* Unknowns that are corrected together, and from which conditions. */
typedef struct {
    Indices unknowns, conditions;
} Stage;

typedef struct {
    const Lesson *lesson;
    Arena arena;
    Quantities amplitudes; /* stated or chosen; for an oscillation, its radius */
    char *angle;           /* of an oscillation, or NULL */
    const char *oscillating_field;
    Strings unknowns; /* the fields; then "a_t" for each amplitude; then the angle's rate */
    LIST(Condition) conditions;
    LIST(Stage) stages;
    Accuracy accuracy;
    Accuracy phase_accuracy; /* the accuracy applies to r * theta_t, so theta_t has less */
    int order;               /* no term of this weight is in the result */
    Strings unbounded;       /* small parameters that the accuracy does not limit */
    Strings assumptions, warnings;
} Problem;

/* Lists the equations. The amplitudes are added once the critical modes are known. */
void problem_init(Problem *problem, const Lesson *lesson);
void problem_add_amplitude(Problem *problem, const char *name, const Expr *measure, Place place);
/* Adds the rates, the amplitudes' conditions, the stages and the accuracy. */
bool problem_complete(Problem *problem, Diagnostic *diagnostic);
void problem_clear(Problem *problem);

static inline size_t problem_fields(const Problem *problem)
{
    return problem->lesson->fields.count;
}

static inline const Accuracy *problem_accuracy_of(const Problem *problem, size_t unknown)
{
    return problem->angle && unknown + 1 == problem->unknowns.count ? &problem->phase_accuracy
                                                                    : &problem->accuracy;
}

/* The amplitude or angle whose rate this unknown is. */
const char *problem_rate_of(const Problem *problem, size_t unknown);
/* The first of the names that the problem does not use, or the last with a number on it. */
char *problem_fresh_name(const Problem *problem, const char *const *names, size_t count);
/* With the amplitudes that were chosen by default. The caller clears it. */
Vocabulary problem_vocabulary(const Problem *problem);
Place problem_start(const Problem *problem); /* the first equation */
Place problem_error_place(const Problem *problem);
/* Says that the truncation leaves infinitely many terms, and returns false. */
bool problem_is_unbounded(const Problem *problem, Diagnostic *diagnostic);

#endif
