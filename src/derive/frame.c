#include "derive/frame.h"

#include <stdlib.h>

bool domain_suits_waves(const Domain *domain)
{
    return domain->kind == DOMAIN_PERIODIC ||
           (domain->kind == DOMAIN_INTERVAL && expr_is_zero(domain->from) &&
            expr_is_name(domain->to, "pi"));
}

static Frame *frame_begin(const Problem *problem)
{
    const Lesson *lesson = problem->lesson;
    const Domain *domain = &lesson->domain;
    const char *coordinate = problem->angle       ? problem->angle
                             : domain->surface    ? "zeta"
                             : domain->coordinate ? domain->coordinate
                                                  : "";
    Frame *frame = NEW(Frame, 1);
    Ring *ring = frame->ring = ring_new(
        coordinate, problem->angle || domain_suits_waves(domain) ? coordinate : "", lesson->slow);
    frame->problem = problem;
    frame->surface = frame->growth = frame->slope = NO_SYMBOL;
    frame->probe = ring_add(ring, "?probe", ROLE_PROBE, 1);
    for (size_t i = 0; i < lesson->constants.count; i++)
        if (!lesson->constants.items[i].value)
            ring_add(ring, lesson->constants.items[i].name, ROLE_CONSTANT, 0);
    for (size_t i = 0; i < lesson->parameters.count; i++) {
        const Quantity *parameter = &lesson->parameters.items[i];
        ring_add(ring, parameter->name, ROLE_PARAMETER,
                 vocabulary_has(&problem->unbounded, parameter->name) ? 0 : parameter->weight);
    }
    return frame;
}

static void add_amplitude(Frame *frame, const char *name, int order)
{
    const Lesson *lesson = frame->problem->lesson;
    const size_t symbol = lesson->slow ? ring_add_slow(frame->ring, name, order - 1)
                                       : ring_add(frame->ring, name, ROLE_AMPLITUDE, 1);
    if (same_string(name, lesson->domain.surface)) {
        frame->surface = symbol;
        frame->ring->symbols.items[symbol].positive = true;
    }
}

/* With zeta = y/eta, d/dy is (1/eta) d/dzeta, and a change in eta moves zeta by -zeta/eta. */
static void add_derivatives(Frame *frame)
{
    const Ring *ring = frame->ring;
    const bool stretched = frame->surface != NO_SYMBOL;
    const Factor moving[] = {{frame->surface, -1}, {SYMBOL_COORDINATE, 1}, {frame->surface + 1, 1}};
    derivative_add(&frame->across, SYMBOL_COORDINATE, 1, moving, stretched ? 1 : 0, ring);
    frame->across.turns_waves = true;
    frame->along.rise = 1;
    if (stretched) {
        derivative_add(&frame->stretch, SYMBOL_COORDINATE, -1, moving, 2, ring);
        derivative_add(&frame->along, SYMBOL_COORDINATE, -1, moving, 3, ring);
    }
    frame->partials = NEW(Derivative, ring->symbols.count);
    for (size_t s = 0; s < ring->symbols.count; s++) {
        if (ring->symbols.items[s].role == ROLE_AMPLITUDE || s == frame->probe)
            derivative_add(&frame->partials[s], s, 1, NULL, 0, ring);
        if (ring->symbols.items[s].derivatives > 0)
            derivative_add(&frame->along, s - 1, 1, &(Factor){s, 1}, 1, ring);
    }
}

static bool applies_while_working(const Cut *cut, Cutting cutting, const Ring *ring)
{
    for (size_t i = 0; i < cut->factors.count; i++) {
        const Symbol *symbol = &ring->symbols.items[cut->factors.items[i].symbol];
        /* Whatever has weight zero may be divided by, or differentiated away. */
        if (symbol->weight == 0 || (symbol->role == ROLE_AMPLITUDE && cutting != CUT_ALL))
            return false;
    }
    return cutting != CUT_NONE;
}

Frame *frame_new(const Problem *problem, int order, Cutting cutting)
{
    Frame *frame = frame_begin(problem);
    frame->cutting = cutting;
    Truncation working = {.order = MAX(order, 2)}; /* the probe has weight one */
    for (size_t i = 0; i < problem->amplitudes.count; i++)
        add_amplitude(frame, problem->amplitudes.items[i].name, working.order);
    Truncation asked = accuracy_truncation(&problem->accuracy, frame->ring);
    for (size_t i = 0; i < asked.cuts.count; i++)
        if (applies_while_working(&asked.cuts.items[i], cutting, frame->ring))
            truncation_add_cut(&working, &asked.cuts.items[i]);
    ring_truncate(frame->ring, &working);
    truncation_clear(&asked);
    truncation_clear(&working);
    add_derivatives(frame);
    return frame;
}

Frame *frame_for_linearising(const Problem *problem)
{
    const Truncation linear = {.order = 2};
    Frame *frame = frame_begin(problem);
    if (problem->lesson->domain.surface)
        add_amplitude(frame, problem->lesson->domain.surface, linear.order);
    frame->growth = ring_add(frame->ring, "?growth", ROLE_PROBE, 0);
    frame->slope = ring_add(frame->ring, "?slope", ROLE_PROBE, 0);
    ring_truncate(frame->ring, &linear);
    add_derivatives(frame);
    const Factor factors[] = {{frame->probe, 1}, {frame->slope, 1}};
    derivative_add(&frame->across, frame->probe, 1, factors, COUNT(factors), frame->ring);
    return frame;
}

void frame_free(Frame *frame)
{
    if (!frame)
        return;
    for (size_t s = 0; s < frame->ring->symbols.count; s++)
        derivative_clear(&frame->partials[s]);
    free(frame->partials);
    derivative_clear(&frame->across);
    derivative_clear(&frame->along);
    derivative_clear(&frame->stretch);
    ring_free(frame->ring);
    free(frame);
}
