#include "teach/replay.h"

#include <stdlib.h>

enum { MOST_EFFORT = 25000 };

static void evaluate_at(Series *out, Toolkit *toolkit, size_t condition, const Series *fields,
                        const Series *rates)
{
    const Problem *problem = toolkit->problem;
    for (size_t u = 0; u < problem->unknowns.count; u++)
        evaluator_assign(toolkit->evaluator, u,
                         u < problem_fields(problem) ? &fields[u] : &rates[u]);
    evaluate(out, toolkit->evaluator, problem->conditions.items[condition].residual);
}

/* How many of a term's factors are sums of waves. */
static long count_waves(Toolkit *toolkit, const Expr *expr)
{
    long count = 0;
    if (expr->kind == EXPR_POWER && expr_whole(&count, expr_operand(expr, 1), 1, 8))
        return count * count_waves(toolkit, expr_operand(expr, 0));
    if (expr->kind == EXPR_PRODUCT || expr->kind == EXPR_SUM || expr->kind == EXPR_NEGATE) {
        for (size_t i = 0; i < expr->operands.count; i++) {
            const long part = count_waves(toolkit, expr_operand(expr, i));
            count = expr->kind == EXPR_PRODUCT ? count + part : MAX(count, part);
        }
        return MIN(count, 8);
    }
    Series value = {0};
    evaluate(&value, toolkit->evaluator, expr);
    count = series_has_symbol(&value, SYMBOL_WAVE, toolkit->ring);
    series_clear(&value);
    return count;
}

/* Adds what the slip does to the terms of the equation. */
static void spoil_terms(Series *residual, Toolkit *toolkit, size_t condition, Slip slip)
{
    const Equation *equation = &toolkit->problem->lesson->equations.items[condition];
    Summands summands = equation_summands(equation);
    Series value = {0}, extra = {0};
    for (size_t i = 0; i < summands.count; i++) {
        long times = slip.equation == condition && slip.term == i ? -2 : 0;
        if (slip.kind != SLIP_TERM_SIGN) {
            const long halves = MAX(count_waves(toolkit, summands.items[i].expr) - 1, 0);
            times = (1L << (slip.kind == SLIP_HALF ? halves : MIN(halves, 1))) - 1;
        }
        if (times != 0) {
            summand_value(&value, toolkit, equation, summands.items[i]);
            series_set_fraction(&extra, times, 1, toolkit->ring);
            series_add_product(residual, &value, &extra, toolkit->ring);
        }
    }
    series_clear(&value);
    series_clear(&extra);
    free(summands.items);
}

static void find_residual(Series *out, Toolkit *toolkit, size_t condition, const Series *now,
                          Slip slip)
{
    const Series *linear = toolkit->derivation->steps.items[0].approximation;
    const Ring *ring = toolkit->ring;
    if (toolkit->problem->conditions.items[condition].kind == CONDITION_AMPLITUDE)
        slip.kind = SLIP_NONE;
    const bool frozen = slip.kind == SLIP_CHAIN_RULE || slip.kind == SLIP_NO_RATE;
    evaluate_at(out, toolkit, condition, now, frozen ? linear : now);
    if (slip.kind == SLIP_CONVENTION)
        series_negate(out, out, ring);
    else if (slip.kind != SLIP_NONE && !frozen)
        spoil_terms(out, toolkit, condition, slip);
    if (slip.kind != SLIP_CHAIN_RULE)
        return;
    Series part = {0};
    evaluate_at(&part, toolkit, condition, linear, now);
    series_add(out, out, &part, ring);
    evaluate_at(&part, toolkit, condition, linear, linear);
    series_sub(out, out, &part, ring);
    series_clear(&part);
}

/* Takes the writer's word for a value, as far as it was judged. */
static void overrule(Series *value, const Replay *replay, Position position, size_t index)
{
    const Ring *ring = replay->toolkit->ring;
    for (size_t i = 0; i < replay->marking->marks.count; i++) {
        const Mark *mark = &replay->marking->marks.items[i];
        const Answer *answer = mark->answer;
        if (mark == replay->spared || answer->index != index ||
            answer->position.phase != position.phase ||
            answer->position.iteration != position.iteration)
            continue;
        Series change = {0};
        series_sub(&change, &mark->given, value, ring);
        accuracy_cut(&change, &mark->accuracy, ring);
        series_add(value, value, &change, ring);
        series_clear(&change);
    }
}

typedef struct {
    Position position;
    size_t index;
    Series *out;
    bool reached;
} Goal;

static void meet(Series *value, const Replay *replay, Goal *goal, Position position, size_t index)
{
    if (position.iteration == goal->position.iteration && position.phase == goal->position.phase &&
        index == goal->index) {
        series_set(goal->out, value);
        goal->reached = true;
    }
    overrule(value, replay, position, index);
}

static void replay_stage(Series *now, Replay *replay, Goal *goal, int iteration, size_t s,
                         Slip slip)
{
    Toolkit *toolkit = replay->toolkit;
    const Stage *stage = &toolkit->problem->stages.items[s];
    Series *residuals = series_array(stage->conditions.count);
    Series *changes = series_array(stage->unknowns.count);
    for (size_t u = 0; u < toolkit->problem->unknowns.count; u++)
        replay->effort += series_terms(&now[u]);
    for (size_t i = 0; i < stage->conditions.count; i++) {
        find_residual(&residuals[i], toolkit, stage->conditions.items[i], now, slip);
        meet(&residuals[i], replay, goal, (Position){iteration, PHASE_RESIDUAL},
             stage->conditions.items[i]);
    }
    if (!goal->reached)
        solver_correct(changes, toolkit->solvers[s], residuals);
    for (size_t i = 0; i < stage->unknowns.count && !goal->reached; i++) {
        const size_t u = stage->unknowns.items[i];
        const Phase phase =
            u < problem_fields(toolkit->problem) ? PHASE_CORRECTION : PHASE_SOLVABILITY;
        meet(&changes[i], replay, goal, (Position){iteration, phase}, u);
        series_add(&now[u], &now[u], &changes[i], toolkit->ring);
        meet(&now[u], replay, goal, (Position){iteration, PHASE_UPDATE}, u);
    }
    series_array_free(residuals, stage->conditions.count);
    series_array_free(changes, stage->unknowns.count);
}

bool replay_value(Series *out, Replay *replay, Slip slip, Position position, size_t index)
{
    const Derivation *derivation = replay->marking->derivation;
    const Problem *problem = &derivation->problem;
    Goal goal = {position, index, out, false};
    if (replay->effort > MOST_EFFORT)
        return false;
    /* An evaluator keeps whatever it has compiled, so each replay gets a new one. */
    evaluator_free(replay->toolkit->evaluator);
    replay->toolkit->evaluator =
        evaluator_new(derivation->frame, &replay->toolkit->failure.diagnostic);
    Series *now =
        series_array_copy(derivation->steps.items[0].approximation, problem->unknowns.count);
    for (size_t u = 0; u < problem->unknowns.count; u++)
        meet(&now[u], replay, &goal, (Position){0, PHASE_LINEAR}, u);
    for (int iteration = 1; iteration <= position.iteration; iteration++)
        for (size_t s = 0;
             s < problem->stages.count && !goal.reached && toolkit_is_sound(replay->toolkit); s++)
            replay_stage(now, replay, &goal, iteration, s,
                         iteration >= slip.first ? slip : (Slip){0});
    series_array_free(now, problem->unknowns.count);
    if (toolkit_is_sound(replay->toolkit))
        return goal.reached;
    toolkit_free(replay->toolkit);
    replay->toolkit = toolkit_new(derivation);
    return false;
}
