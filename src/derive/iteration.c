/* Roberts' iteration: residual, solvability, correction, update, until the residual vanishes. */
#include "derive/iteration.h"

#include <stdlib.h>

/* The weights being worked on. */
typedef struct {
    size_t first, end;
} Window;

static const Window all_weights = {0, SIZE_MAX};

void iterate_begin(Iterate *iterate, Derivation *derivation, const Series *approximation)
{
    const Problem *problem = &derivation->problem;
    *iterate =
        (Iterate){.approximation = series_array_copy(approximation, problem->unknowns.count),
                  .evaluator = evaluator_new(derivation->frame, &derivation->failure.diagnostic),
                  .residuals = NEW(Node *, problem->conditions.count)};
    evaluator_assign_all(iterate->evaluator, approximation);
    for (size_t i = 0; i < problem->conditions.count; i++)
        iterate->residuals[i] =
            evaluator_compile(iterate->evaluator, problem->conditions.items[i].residual);
}

void iterate_clear(Iterate *iterate, const Derivation *derivation)
{
    series_array_free(iterate->approximation, derivation->problem.unknowns.count);
    evaluator_free(iterate->evaluator);
    free(iterate->residuals);
    *iterate = (Iterate){0};
}

Step *record_step(Derivation *derivation, int iteration, Phase phase, size_t stage,
                  const Series *approximation)
{
    PUSH(derivation->steps, (Step){.iteration = iteration,
                                   .phase = phase,
                                   .stage = stage,
                                   .approximation = series_array_copy(
                                       approximation, derivation->problem.unknowns.count)});
    return &LAST(derivation->steps);
}

/* Records the values that belong to this phase, if any do. */
static void record(Derivation *derivation, int iteration, Phase phase, size_t s,
                   const Series *values)
{
    const Problem *problem = &derivation->problem;
    const Stage *stage = &problem->stages.items[s];
    const Indices *indices = phase == PHASE_RESIDUAL ? &stage->conditions : &stage->unknowns;
    const Series *approximation = derivation->stepping.approximation;
    Step *step = NULL;
    for (size_t i = 0; i < indices->count; i++) {
        const size_t index = indices->items[i];
        const bool shown = phase == PHASE_RESIDUAL
                               ? problem->conditions.items[index].kind != CONDITION_AMPLITUDE ||
                                     !series_is_zero(&values[i])
                               : phase == PHASE_UPDATE || (phase == PHASE_CORRECTION) ==
                                                              (index < problem_fields(problem));
        if (!shown)
            continue;
        step = step ? step : record_step(derivation, iteration, phase, s, approximation);
        PUSH(step->values, (Value){.index = index});
        series_set(&LAST(step->values).value,
                   phase == PHASE_UPDATE ? &approximation[index] : &values[i]);
    }
}

/* One pass of one stage. An iteration above zero is recorded. */
static bool improve(Iterate *iterate, Derivation *derivation, size_t s, Window window,
                    int iteration)
{
    const Stage *stage = &derivation->problem.stages.items[s];
    const Ring *ring = derivation->frame->ring;
    Series *residuals = series_array(stage->conditions.count);
    Series *changes = series_array(stage->unknowns.count);
    Series *updated = series_array(stage->unknowns.count);
    bool sound = true;

    for (size_t i = 0; sound && i < stage->conditions.count; i++) {
        sound = evaluator_value(&residuals[i], iterate->evaluator,
                                iterate->residuals[stage->conditions.items[i]], window.first,
                                window.end);
    }
    /* The solvability condition and the correction are two halves of one linear system. */
    sound = sound && solver_correct(changes, derivation->solvers.items[s], residuals);
    for (size_t i = 0; sound && i < stage->unknowns.count; i++)
        series_add(&updated[i], &iterate->approximation[stage->unknowns.items[i]], &changes[i],
                   ring);
    sound = fault_free(&derivation->failure.diagnostic, problem_error_place(&derivation->problem));

    if (sound && iteration > 0) {
        record(derivation, iteration, PHASE_RESIDUAL, s, residuals);
        record(derivation, iteration, PHASE_SOLVABILITY, s, changes);
        record(derivation, iteration, PHASE_CORRECTION, s, changes);
    }
    for (size_t i = 0; sound && i < stage->unknowns.count; i++) {
        const size_t unknown = stage->unknowns.items[i];
        series_move(&iterate->approximation[unknown], &updated[i]);
        evaluator_assign(iterate->evaluator, unknown, &iterate->approximation[unknown]);
    }
    if (sound && iteration > 0)
        record(derivation, iteration, PHASE_UPDATE, s, NULL);

    series_array_free(residuals, stage->conditions.count);
    series_array_free(changes, stage->unknowns.count);
    series_array_free(updated, stage->unknowns.count);
    return sound;
}

/* The lowest weight at which some residual remains, or SIZE_MAX. */
static size_t lowest_residual(Iterate *iterate, const Derivation *derivation, size_t first,
                              size_t *terms)
{
    Series block = {0};
    size_t weight = first;
    for (*terms = 0; *terms == 0 && !derivation_failed(derivation) &&
                     weight < (size_t)derivation->frame->ring->truncation.order;
         weight++) {
        for (size_t i = 0; i < derivation->problem.conditions.count; i++) {
            evaluator_value(&block, iterate->evaluator, iterate->residuals[i], weight, weight + 1);
            *terms += series_terms(&block);
        }
    }
    series_clear(&block);
    return *terms > 0 ? weight - 1 : SIZE_MAX;
}

bool iterate_is_done(Iterate *iterate, Derivation *derivation)
{
    size_t terms = 0;
    return lowest_residual(iterate, derivation, 0, &terms) == SIZE_MAX &&
           !derivation_failed(derivation);
}

static bool stall(Iterate *iterate, Derivation *derivation)
{
    const Problem *problem = &derivation->problem;
    Series block = {0};
    for (size_t i = 0; i < problem->conditions.count; i++) {
        const Condition *condition = &problem->conditions.items[i];
        evaluator_value(&block, iterate->evaluator, iterate->residuals[i], iterate->lowest,
                        iterate->lowest + 1);
        if (series_is_zero(&block))
            continue;
        diagnose(
            &derivation->failure.diagnostic, condition->residual->place,
            "Each correction brings back terms as large as those it removed. Multiply any "
            "nonlinear term or source of order one by a `small` parameter, and check the order "
            "of any `solve` statements.",
            "the iteration has stopped making progress: after %zu passes these terms will not go",
            iterate->passes);
        failure_show(&derivation->failure, condition->label, &block, derivation->frame->ring);
    }
    series_clear(&block);
    fault_free(&derivation->failure.diagnostic, problem_error_place(problem));
    return false;
}

/* Counts a pass at this weight, and says whether to go on. What the correction neglects within a
 * weight is nilpotent, as for a Jordan block, so it dies out within a known number of passes. */
static bool makes_progress(Iterate *iterate, Derivation *derivation, size_t weight, size_t terms)
{
    enum { MOST_TERMS_OF_ORDER_ONE = 400 }; /* there, a nonlinear term squares them at each pass */
    const Problem *problem = &derivation->problem;
    iterate->passes = weight == iterate->lowest ? iterate->passes + 1 : 0;
    iterate->lowest = weight;
    const size_t patience = (weight + 1) * problem->amplitudes.count + problem->unknowns.count + 3;
    return (iterate->passes <= patience &&
            (weight > 0 || iterate->passes < 3 || terms <= MOST_TERMS_OF_ORDER_ONE)) ||
           stall(iterate, derivation);
}

/* Whether the time derivative of a term that a cut drops is always dropped too. */
static bool cut_is_safe(const Cut *cut, const Series *approximation, const Frame *frame)
{
    const Ring *ring = frame->ring;
    Word monomial[MAX_WORDS];
    for (size_t f = 0; f < cut->factors.count; f++) {
        const size_t symbol = cut->factors.items[f].symbol;
        if (ring->symbols.items[symbol].role != ROLE_AMPLITUDE)
            continue;
        const size_t rate =
            problem_fields(frame->problem) +
            quantity_index(&frame->problem->amplitudes, ring->symbols.items[symbol].name);
        EACH_TERM (term, &approximation[rate], ring) {
            monomial_copy(monomial, term.monomial, ring);
            for (size_t g = 0; g < cut->factors.count; g++) {
                const Factor factor = cut->factors.items[g];
                monomial_set_power(monomial, factor.symbol,
                                   monomial_power(monomial, factor.symbol) + factor.power -
                                       (g == f));
            }
            if (!truncation_drops(&ring->truncation, monomial, ring))
                return false;
        }
    }
    return true;
}

static bool cuts_are_safe(const Series *approximation, const Frame *frame)
{
    const Truncation *truncation = &frame->ring->truncation;
    for (size_t i = 0; i < truncation->cuts.count; i++)
        if (!cut_is_safe(&truncation->cuts.items[i], approximation, frame))
            return false;
    return true;
}

/* The cuts are checked before the first pass too: they may have dropped the whole residual. */
Outcome iterate_by_weight(Iterate *iterate, Derivation *derivation)
{
    for (size_t weight = 0, terms = 0; cuts_are_safe(iterate->approximation, derivation->frame);) {
        weight = lowest_residual(iterate, derivation, weight, &terms);
        if (derivation_failed(derivation))
            return OUTCOME_FAILED;
        if (weight == SIZE_MAX)
            return OUTCOME_SOLVED;
        derivation->settled = weight;
        if (!makes_progress(iterate, derivation, weight, terms))
            return OUTCOME_FAILED;
        for (size_t s = 0; s < derivation->problem.stages.count; s++)
            if (!improve(iterate, derivation, s, (Window){weight, weight + 1}, 0))
                return OUTCOME_FAILED;
    }
    return OUTCOME_CUT_TOO_SOON;
}

bool iterate_as_shown(Derivation *derivation)
{
    Iterate *iterate = &derivation->stepping;
    const size_t stages = derivation->problem.stages.count;
    const Step *previous = &LAST(derivation->steps);
    const size_t stage = previous->iteration == 0 ? 0 : (previous->stage + 1) % stages;
    const int iteration = previous->iteration + (stage == 0);
    size_t terms = 0;
    const size_t weight = stage == 0 ? lowest_residual(iterate, derivation, 0, &terms) : 0;
    if (derivation_failed(derivation))
        return false;
    if (weight == SIZE_MAX) {
        Series *zeros = series_array(derivation->problem.conditions.count);
        for (size_t s = 0; s < stages; s++) {
            record(derivation, iteration, PHASE_RESIDUAL, s, zeros);
            LAST(derivation->steps).last = true;
        }
        free(zeros);
        derivation->finished = true;
        return true;
    }
    return (stage > 0 || makes_progress(iterate, derivation, weight, terms)) &&
           improve(iterate, derivation, stage, all_weights, iteration);
}
