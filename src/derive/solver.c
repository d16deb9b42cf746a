#include "derive/solver.h"

#include "derive/sections.h"

#include <stdlib.h>

/* A shape's images are the changes to the unknowns, then these two. */
enum {
    IMAGE_LEFT_OVER, /* the shape itself, if nothing cancels it */
    IMAGE_DIVISOR,   /* what the solution would have had to divide by */
    EXTRA_IMAGES
};

typedef struct {
    Solver *solver;
    size_t condition;
    ShapeMap map;
} Inverse;

struct Solver {
    const Linear *linear;
    const Frame *frame;
    const Stage *stage;
    Prober *prober;
    Failure *failure;
    Inverse *inverses; /* for each of the stage's conditions */
    bool ambiguous;    /* some system left an unknown free */
};

static Slots list_trials(const Solver *solver, const Shapes *shapes)
{
    Slots trials = {0};
    const Indices *unknowns = &solver->stage->unknowns;
    for (size_t i = 0; i < unknowns->count; i++) {
        const bool field = unknowns->items[i] < problem_fields(solver->frame->problem);
        /* High powers first: each then has an equation of its own, and little fills in. */
        for (size_t s = field ? shapes->count : 1; s-- > 0;)
            PUSH(trials, (Slot){unknowns->items[i], field ? shapes->items[s] : (Shape){0, 0}});
    }
    return trials;
}

static bool solve_among(Series *images, Solver *solver, Slot residual, const Shapes *shapes)
{
    const Ring *ring = solver->frame->ring;
    const Indices *unknowns = &solver->stage->unknowns;
    Slots trials = list_trials(solver, shapes), rows = {0};
    PUSH(rows, residual);
    Matrix system = prober_matrix(solver->prober, &trials, &solver->stage->conditions, &rows, 1);
    series_set_fraction(matrix_at(&system, 0, trials.count), -1, 1, ring);
    Reduction reduction = matrix_reduce(&system, trials.count, ring);
    bool solved = true;
    for (size_t i = 0; i < system.rows; i++)
        solved &= reduction.used[i] || series_is_zero(matrix_at(&system, i, trials.count));
    if (!series_is_zero(&reduction.divisor))
        series_set(&images[unknowns->count + IMAGE_DIVISOR], &reduction.divisor);
    else if (reduction.rank < trials.count && !fault_pending())
        solver->ambiguous = true;
    Series shape = {0};
    for (size_t j = 0; solved && j < trials.count; j++) {
        if (reduction.pivots[j] == NO_PIVOT)
            continue;
        series_set_shape(&shape, trials.items[j].shape, ring);
        series_add_product(&images[indices_find(unknowns, trials.items[j].index)],
                           matrix_at(&system, reduction.pivots[j], trials.count), &shape, ring);
    }
    series_clear(&shape);
    reduction_clear(&reduction);
    matrix_clear(&system);
    free(trials.items);
    free(rows.items);
    return solved;
}

static void invert(Series *images, Shape shape, void *context)
{
    const Inverse *inverse = context;
    Solver *solver = inverse->solver;
    const Slot residual = {solver->stage->conditions.items[inverse->condition], shape};
    Series *extra = &images[solver->stage->unknowns.count];
    bool solved = false, tried = true;
    for (int attempt = 0; tried && !solved; attempt++) {
        Shapes shapes = correction_shapes(solver->linear, shape, attempt);
        tried = shapes.count > 0;
        solved = tried && solve_among(images, solver, residual, &shapes);
        free(shapes.items);
    }
    if (solved)
        series_clear(&extra[IMAGE_DIVISOR]);
    else
        series_set_shape(&extra[IMAGE_LEFT_OVER], shape, solver->frame->ring);
}

Solver *solver_new(const Linear *linear, const Frame *frame, const Stage *stage, Prober *prober,
                   Failure *failure)
{
    Solver *solver = NEW(Solver, 1);
    *solver = (Solver){linear, frame, stage, prober, failure, NEW(Inverse, stage->conditions.count),
                       false};
    for (size_t i = 0; i < stage->conditions.count; i++)
        solver->inverses[i] = (Inverse){solver,
                                        i,
                                        {.imager = invert,
                                         .context = &solver->inverses[i],
                                         .width = stage->unknowns.count + EXTRA_IMAGES}};
    return solver;
}

void solver_free(Solver *solver)
{
    if (!solver)
        return;
    for (size_t i = 0; i < solver->stage->conditions.count; i++)
        shape_map_clear(&solver->inverses[i].map);
    free(solver->inverses);
    free(solver);
}

const Series *solver_response(Solver *solver, size_t condition, Shape shape)
{
    const Series *images = shape_map_images(&solver->inverses[condition].map, shape);
    return series_is_zero(&images[solver->stage->unknowns.count + IMAGE_LEFT_OVER]) ? images : NULL;
}

static const char *way_out(const Solver *solver)
{
    if (solver->frame->problem->lesson->solves.count > 0)
        return "Check that each `solve` lists the equations that fix its unknowns, and that the "
               "corrections are polynomials: a term of order one in a field itself must be small.";
    if (solver->linear->section == SECTION_LAYER)
        return "The correction would be no polynomial across the domain. Make the term that causes "
               "this small.";
    if (solver->frame->problem->lesson->domain.kind == DOMAIN_PERIODIC)
        return "Every term must be periodic.";
    return "The correction would need more than waves and powers of x. Use terms that keep to the "
           "boundary conditions' sines or cosines, or a lower order.";
}

static bool cannot_invert(Solver *solver, size_t condition, const Series *left_over)
{
    const Ring *ring = solver->frame->ring;
    const Condition *failed =
        &solver->frame->problem->conditions.items[solver->stage->conditions.items[condition]];
    Parts parts = series_split(left_over, ring);
    const Series *divisor =
        &shape_map_images(&solver->inverses[condition].map,
                          parts.items[0].shape)[solver->stage->unknowns.count + IMAGE_DIVISOR];
    parts_clear(&parts);
    if (!series_is_zero(divisor))
        return failure_needs_value(solver->failure, divisor, solver->frame);
    diagnose(&solver->failure->diagnostic, failed->residual->place, way_out(solver),
             "the program cannot yet invert L on these terms of the residual, so they will not go");
    return failure_show(solver->failure, failed->label, left_over, ring);
}

bool solver_correct(Series *changes, Solver *solver, const Series *residuals)
{
    const Problem *problem = solver->frame->problem;
    const Ring *ring = solver->frame->ring;
    const Indices *unknowns = &solver->stage->unknowns;
    Diagnostic *diagnostic = &solver->failure->diagnostic;
    Series *sums = series_array(unknowns->count + EXTRA_IMAGES);
    const Series *left_over = &sums[unknowns->count + IMAGE_LEFT_OVER];
    bool sound = true;
    for (size_t i = 0; sound && i < solver->stage->conditions.count; i++) {
        shape_map_add(sums, &solver->inverses[i].map, &residuals[i], ring);
        sound = fault_free(diagnostic, problem_error_place(problem)) &&
                (series_is_zero(left_over) || cannot_invert(solver, i, left_over));
    }
    if (sound && solver->ambiguous)
        sound =
            diagnose(diagnostic,
                     problem->conditions.items[solver->stage->conditions.items[0]].residual->place,
                     "Check the boundary conditions, and that each `solve` lists all that its "
                     "unknowns need.",
                     "these conditions do not fix the correction to %s",
                     problem->unknowns.items[unknowns->items[0]]);
    for (size_t i = 0; i < unknowns->count; i++) {
        series_move(&changes[i], &sums[i]);
        if (problem->angle && unknowns->items[i] > problem_fields(problem))
            series_shift(&changes[i], &changes[i],
                         ring_find(ring, problem->amplitudes.items[0].name, 0), -1, ring);
    }
    series_array_free(sums, unknowns->count + EXTRA_IMAGES);
    return fault_free(diagnostic, problem_error_place(problem)) && sound;
}
