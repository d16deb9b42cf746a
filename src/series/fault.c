/* What each fault means to the user. */
#include "series/budget.h"

#include "base/bounds.h"

bool fault_free(Diagnostic *diagnostic, Place place)
{
    const Fault fault = fault_take();
    /* These can strike anywhere, and the zeros that they leave may have been taken for a mistake.
     */
    if (fault == FAULT_STOPPED || fault == FAULT_MEMORY)
        diagnostic_clear(diagnostic);
    switch (fault) {
    case FAULT_NONE: return !diagnostic->raised;
    case FAULT_STOPPED: return diagnose(diagnostic, (Place){0}, NULL, "stopped");
    case FAULT_MEMORY:
        return diagnose(diagnostic, place,
                        "Ask for a lower order, or raise the budget with --memory MB.",
                        "this is too large for the memory budget of %zu MB", budget_bytes() >> 20);
    case FAULT_DIGITS:
        return diagnose(diagnostic, place, "Use smaller numbers or a lower order.",
                        "a number here is past the limit of %d digits", MAX_DIGITS);
    case FAULT_EXPONENT:
        return diagnose(diagnostic, place, "Use smaller powers and wavenumbers, or a lower order.",
                        "an exponent or wavenumber here is past the limit of %d", MAX_EXPONENT);
    case FAULT_POLE:
        return diagnose(diagnostic, place,
                        "Cancel the common factor, or expand elsewhere with `about`.",
                        "this divisor is zero at the point of expansion, so the quotient cannot "
                        "be expanded there");
    case FAULT_DIVISOR:
        return diagnose(
            diagnostic, place,
            "Give the constants values, as in `constant k = 2`, or declare one `small`.",
            "this divides by a sum or a wave of order one, and the program can divide "
            "only by single terms");
    case FAULT_BRANCH:
        return diagnose(diagnostic, place,
                        "Expand about a point where it is positive, with `about`.",
                        "this function has no series at the point of expansion, where its argument "
                        "is zero or negative");
    case FAULT_IRRATIONAL: break;
    }
    return diagnose(diagnostic, place,
                    "Name the value as a constant, or rescale so that it is rational. Sines need "
                    "whole wavenumbers, on a domain from 0 to pi or periodic.",
                    "the program cannot write this exactly: at the point of expansion its value is "
                    "no rational number, power or wave");
}

bool fault_explains(Diagnostic *diagnostic, Place place)
{
    if (!fault_pending())
        return false;
    diagnostic_clear(diagnostic);
    return !fault_free(diagnostic, place);
}
