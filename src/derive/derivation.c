#include "derive/derivation.h"

#include "derive/flux.h"
#include "derive/iteration.h"

#include <stdlib.h>

static void open_solvers(Derivation *derivation, const Series *approximation)
{
    derivation->prober =
        prober_for_conditions(derivation->frame, approximation, &derivation->failure.diagnostic);
    for (size_t s = 0; s < derivation->problem.stages.count; s++)
        PUSH(derivation->solvers, solver_new(&derivation->linear, derivation->frame,
                                             &derivation->problem.stages.items[s],
                                             derivation->prober, &derivation->failure));
}

static void close_solvers(Derivation *derivation)
{
    while (derivation->solvers.count > 0)
        solver_free(derivation->solvers.items[--derivation->solvers.count]);
    prober_free(derivation->prober);
    derivation->prober = NULL;
}

/* The mode of an oscillation is the correction to the equilibrium that gives r its meaning. */
static void add_oscillation(Series *approximation, Derivation *derivation)
{
    const Problem *problem = &derivation->problem;
    const Ring *ring = derivation->frame->ring;
    Stage stage = {0};
    for (size_t i = 0; i < problem_fields(problem); i++)
        PUSH(stage.unknowns, i);
    for (size_t i = 0; i < problem->conditions.count; i++)
        PUSH(stage.conditions, i);
    Prober *prober =
        prober_for_conditions(derivation->frame, approximation, &derivation->failure.diagnostic);
    Solver *solver =
        solver_new(&derivation->linear, derivation->frame, &stage, prober, &derivation->failure);
    Series *residuals = series_array(stage.conditions.count),
           *mode = series_array(stage.unknowns.count);
    series_set_symbol(&residuals[problem->lesson->equations.count],
                      ring_find(ring, problem->amplitudes.items[0].name, 0), 1, ring);
    solver_correct(mode, solver, residuals);
    for (size_t i = 0; i < stage.unknowns.count; i++)
        series_sub(&approximation[i], &approximation[i], &mode[i], ring);
    series_array_free(residuals, stage.conditions.count);
    series_array_free(mode, stage.unknowns.count);
    solver_free(solver);
    prober_free(prober);
    free(stage.unknowns.items);
    free(stage.conditions.items);
}

static bool open_frame(Derivation *derivation, Cutting cutting)
{
    const Problem *problem = &derivation->problem;
    derivation->frame = frame_new(problem, problem->order, cutting);
    Series *approximation = linear_approximation(&derivation->linear, derivation->frame);
    if (problem->angle)
        add_oscillation(approximation, derivation);
    Step *step = record_step(derivation, 0, PHASE_LINEAR, 0, approximation);
    for (size_t i = 0; i < problem->unknowns.count; i++)
        PUSH(step->values, (Value){i, approximation[i]});
    open_solvers(derivation, approximation);
    free(approximation);
    return fault_free(&derivation->failure.diagnostic, problem_start(problem));
}

static void close_frame(Derivation *derivation)
{
    const size_t unknowns = derivation->problem.unknowns.count;
    for (; derivation->steps.count > 0; derivation->steps.count--) {
        Step *step = &LAST(derivation->steps);
        for (size_t i = 0; i < step->values.count; i++)
            series_clear(&step->values.items[i].value);
        free(step->values.items);
        series_array_free(step->approximation, unknowns);
    }
    iterate_clear(&derivation->stepping, derivation);
    close_solvers(derivation);
    frame_free(derivation->frame);
    derivation->frame = NULL;
}

static void analyse(Derivation *derivation, const Source *sources, size_t count)
{
    Diagnostic *diagnostic = &derivation->failure.diagnostic;
    derivation->lesson = lesson_read(sources, count, diagnostic);
    if (derivation->lesson) {
        problem_init(&derivation->problem, derivation->lesson);
        if (linear_analyse(&derivation->linear, &derivation->problem, &derivation->failure) &&
            problem_complete(&derivation->problem, diagnostic))
            open_frame(derivation, CUT_ALL);
        fault_free(diagnostic, problem_start(&derivation->problem));
    }
}

Derivation *derivation_new(const Source *sources, size_t count)
{
    Derivation *derivation = NEW(Derivation, 1);
    for (size_t i = 0; i < count; i++)
        sources_add(&derivation->sources, sources[i].name, sources[i].text);
    analyse(derivation, sources, count);
    return derivation;
}

Derivation *derivation_edited(const Derivation *derivation, const char *name, const char *statement)
{
    Sources sources = {0};
    for (size_t i = 0; i < derivation->sources.count; i++)
        sources_add(&sources, derivation->sources.items[i].name, derivation->sources.items[i].text);
    sources_add(&sources, name, statement);
    Derivation *edited = derivation_new(sources.items, sources.count);
    sources_clear(&sources);
    return edited;
}

/* Forgets all but the sources. */
static void reset(Derivation *derivation)
{
    series_array_free(derivation->solution, derivation->problem.unknowns.count);
    series_array_free(derivation->result, derivation->problem.unknowns.count);
    series_array_free(derivation->fluxes, derivation->problem.unknowns.count);
    close_frame(derivation);
    free(derivation->steps.items);
    free(derivation->solvers.items);
    failure_clear(&derivation->failure);
    linear_clear(&derivation->linear);
    problem_clear(&derivation->problem);
    lesson_free(derivation->lesson);
    *derivation = (Derivation){.sources = derivation->sources};
    fault_take(); /* clearing up after one fault can raise another */
}

void derivation_free(Derivation *derivation)
{
    if (!derivation)
        return;
    reset(derivation);
    sources_clear(&derivation->sources);
    free(derivation);
}

/* The iteration reuses earlier products, so a new evaluator checks its result from nothing. */
static bool confirm(Derivation *derivation, const Series *solution)
{
    const Problem *problem = &derivation->problem;
    derivation->settled = SIZE_MAX;
    Iterate fresh = {0};
    iterate_begin(&fresh, derivation, solution);
    const bool vanishes = iterate_is_done(&fresh, derivation);
    iterate_clear(&fresh, derivation);
    Series *result = series_array_copy(solution, problem->unknowns.count);
    for (size_t i = 0; i < problem->unknowns.count; i++)
        accuracy_cut(&result[i], problem_accuracy_of(problem, i), derivation->frame->ring);
    Series *fluxes = series_array(problem->unknowns.count);
    for (size_t i = problem_fields(problem); problem->lesson->slow && i < problem->unknowns.count;
         i++)
        find_flux(&fluxes[i], &result[i], derivation->frame);
    if (fault_free(&derivation->failure.diagnostic, problem_error_place(problem)) && vanishes) {
        derivation->result = result;
        derivation->fluxes = fluxes;
        derivation->solution = series_array_copy(solution, problem->unknowns.count);
        return true;
    }
    series_array_free(result, problem->unknowns.count);
    series_array_free(fluxes, problem->unknowns.count);
    return diagnose(&derivation->failure.diagnostic, problem_start(problem),
                    "This is a fault in the program: please report it, with the lesson.",
                    "the result does not satisfy the equations, so it is not shown");
}

bool derivation_solve(Derivation *derivation)
{
    while (!derivation_failed(derivation) && !derivation->result) {
        Iterate iterate = {0};
        iterate_begin(&iterate, derivation, derivation->steps.items[0].approximation);
        const Outcome outcome = iterate_by_weight(&iterate, derivation);
        evaluator_free(iterate.evaluator);
        iterate.evaluator = NULL;
        if (outcome == OUTCOME_SOLVED)
            confirm(derivation, iterate.approximation);
        iterate_clear(&iterate, derivation);
        if (outcome == OUTCOME_CUT_TOO_SOON) {
            close_frame(derivation);
            open_frame(derivation, CUT_PARAMETERS);
        }
        if (outcome == OUTCOME_FAILED && derivation->problem.unbounded.count > 0 &&
            derivation->failure.diagnostic.file) {
            failure_clear(&derivation->failure);
            problem_is_unbounded(&derivation->problem, &derivation->failure.diagnostic);
        }
    }
    return !derivation_failed(derivation);
}

bool derivation_advance(Derivation *derivation)
{
    if (!derivation_solve(derivation) || derivation->finished)
        return !derivation_failed(derivation);
    if (!derivation->stepping.evaluator)
        iterate_begin(&derivation->stepping, derivation, LAST(derivation->steps).approximation);
    const bool sound = iterate_as_shown(derivation);
    if (derivation->finished)
        iterate_clear(&derivation->stepping, derivation);
    return sound;
}

bool derivation_finish(Derivation *derivation)
{
    while (derivation_advance(derivation))
        if (derivation->finished)
            return true;
    return false;
}

void derivation_resume(Derivation *derivation)
{
    if (!derivation->result) {
        reset(derivation);
        analyse(derivation, derivation->sources.items, derivation->sources.count);
        return;
    }
    failure_clear(&derivation->failure);
    /* These may remember values that the failure spoilt. */
    iterate_clear(&derivation->stepping, derivation);
    close_solvers(derivation);
    /* This takes no longer than it did before, and must not itself be stopped. */
    budget_hold(true);
    open_solvers(derivation, derivation->steps.items[0].approximation);
    budget_hold(false);
}

char *derivation_progress(const Derivation *derivation)
{
    if (!derivation || !derivation->frame || derivation->steps.count == 0)
        return copy_string("finding the linear picture");
    if (derivation->result)
        return format_string("working through iteration %d", LAST(derivation->steps).iteration + 1);
    if (derivation->settled == SIZE_MAX)
        return copy_string("confirming the result");
    return format_string("deriving order %zu of %d", derivation->settled,
                         derivation->problem.order - 1);
}

const char *step_name(const Derivation *derivation, const Step *step, const Value *value)
{
    return step->phase == PHASE_RESIDUAL ? derivation->problem.conditions.items[value->index].label
                                         : derivation->problem.unknowns.items[value->index];
}

const Step *step_residual(const Step *step)
{
    while (step->phase > PHASE_RESIDUAL)
        step--;
    return step;
}

const Series *step_value(const Step *step, size_t index)
{
    for (size_t i = 0; i < step->values.count; i++)
        if (step->values.items[i].index == index)
            return &step->values.items[i].value;
    return NULL;
}

bool derivation_works_further(const Derivation *derivation)
{
    return derivation->frame->cutting != CUT_ALL;
}
