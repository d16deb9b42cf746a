#include "teach/toolkit.h"

#include <stdlib.h>

Toolkit *toolkit_new(const Derivation *derivation)
{
    const Problem *problem = &derivation->problem;
    Toolkit *toolkit = NEW(Toolkit, 1);
    *toolkit = (Toolkit){.derivation = derivation,
                         .problem = problem,
                         .ring = derivation->frame->ring,
                         .solvers = NEW(Solver *, problem->stages.count)};
    Diagnostic *diagnostic = &toolkit->failure.diagnostic;
    toolkit->evaluator = evaluator_new(derivation->frame, diagnostic);
    toolkit->prober = prober_for_conditions(derivation->frame,
                                            derivation->steps.items[0].approximation, diagnostic);
    for (size_t s = 0; s < problem->stages.count; s++)
        toolkit->solvers[s] =
            solver_new(&derivation->linear, derivation->frame, &problem->stages.items[s],
                       toolkit->prober, &toolkit->failure);
    return toolkit;
}

bool toolkit_is_sound(Toolkit *toolkit)
{
    return fault_free(&toolkit->failure.diagnostic, (Place){0});
}

void toolkit_free(Toolkit *toolkit)
{
    for (size_t s = 0; s < toolkit->problem->stages.count; s++)
        solver_free(toolkit->solvers[s]);
    prober_free(toolkit->prober);
    evaluator_free(toolkit->evaluator);
    failure_clear(&toolkit->failure);
    free(toolkit->solvers);
    free(toolkit);
}

void toolkit_publish(Toolkit *toolkit, Document *document, Document *draft)
{
    if (toolkit_is_sound(toolkit))
        document_append(document, draft);
    else
        add_prose(document, INK_WARNING, "Some working is left out: %s.",
                  text_string(&toolkit->failure.diagnostic.cause));
    document_clear(draft);
    toolkit_free(toolkit);
}

size_t stage_of(const Problem *problem, size_t unknown)
{
    size_t s = 0;
    while (s + 1 < problem->stages.count &&
           indices_find(&problem->stages.items[s].unknowns, unknown) ==
               problem->stages.items[s].unknowns.count)
        s++;
    return s;
}

const Series *toolkit_response(Toolkit *toolkit, size_t condition, Shape shape, size_t unknown)
{
    const size_t s = stage_of(toolkit->problem, unknown);
    const Stage *stage = &toolkit->problem->stages.items[s];
    const size_t row = indices_find(&stage->conditions, condition);
    const Series *changes =
        row < stage->conditions.count ? solver_response(toolkit->solvers[s], row, shape) : NULL;
    return changes ? &changes[indices_find(&stage->unknowns, unknown)] : NULL;
}

static void gather(Summands *summands, const Expr *expr, bool negated)
{
    if (expr->kind == EXPR_SUM || expr->kind == EXPR_NEGATE)
        for (size_t i = 0; i < expr->operands.count; i++)
            gather(summands, expr_operand(expr, i), negated != (expr->kind == EXPR_NEGATE));
    else if (!expr_is_zero(expr))
        PUSH(*summands, (Summand){expr, negated});
}

Summands equation_summands(const Equation *equation)
{
    Summands summands = {0};
    gather(&summands, equation->left, false);
    gather(&summands, equation->right, true);
    return summands;
}

void summand_value(Series *out, Toolkit *toolkit, const Equation *equation, Summand summand)
{
    Series place = {0};
    evaluate(out, toolkit->evaluator, summand.expr);
    if (equation->boundary && evaluate_place(&place, toolkit->evaluator, equation->boundary))
        series_at(out, out, &place, toolkit->ring);
    if (summand.negated)
        series_negate(out, out, toolkit->ring);
    series_clear(&place);
}
