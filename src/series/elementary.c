#include "series/elementary.h"

#include "base/bounds.h"

#include <stdlib.h>

const char *function_name(Function function)
{
    static const char *const names[FUNCTION_COUNT] = {"exp",  "log",  "sin",  "cos", "tan",
                                                      "sinh", "cosh", "tanh", "sqrt"};
    return names[function];
}

static bool exceeds(mpz_srcptr value, unsigned long limit)
{
    return mpz_cmpabs_ui(value, limit) > 0;
}

Fault rational_power(mpq_ptr out, mpq_srcptr base, mpq_srcptr exponent)
{
    if (exceeds(mpq_numref(exponent), MAX_EXPONENT) || exceeds(mpq_denref(exponent), MAX_EXPONENT))
        return FAULT_EXPONENT;
    const long power = mpz_get_si(mpq_numref(exponent));
    const unsigned long root = mpz_get_ui(mpq_denref(exponent));
    if (mpq_sgn(base) == 0 && power < 0)
        return FAULT_POLE;
    if (mpq_sgn(base) < 0 && root % 2 == 0)
        return FAULT_BRANCH;
    const size_t bits =
        MAX(mpz_sizeinbase(mpq_numref(base), 2), mpz_sizeinbase(mpq_denref(base), 2));
    if ((uint64_t)(bits - 1) * (uint64_t)labs(power) > (uint64_t)MAX_DIGITS * 10 / 3 * root)
        return FAULT_DIGITS;

    mpq_t value;
    mpq_init(value);
    const bool exact = mpz_root(mpq_numref(value), mpq_numref(base), root) &&
                       mpz_root(mpq_denref(value), mpq_denref(base), root);
    if (exact) {
        mpz_pow_ui(mpq_numref(out), mpq_numref(value), (unsigned long)labs(power));
        mpz_pow_ui(mpq_denref(out), mpq_denref(value), (unsigned long)labs(power));
        if (power < 0)
            mpq_inv(out, out);
    }
    mpq_clear(value);
    return exact ? FAULT_NONE : FAULT_IRRATIONAL;
}

static void term_power(Series *out, const Term *term, mpq_srcptr exponent, const Ring *ring)
{
    mpq_t value;
    mpq_init(value);
    term_coefficient(value, term);
    fault_raise(rational_power(value, value, exponent));
    Word monomial[MAX_WORDS];
    monomial_set_one(monomial, ring);
    for (size_t i = SYMBOL_COORDINATE; i < ring->symbols.count && !fault_pending(); i++) {
        const long root = mpz_get_si(mpq_denref(exponent));
        const long power = monomial_power(term->monomial, i);
        /* The square root of k^2 is k only if k is positive. */
        if (power % root != 0 || (power != 0 && root % 2 == 0 && !ring->symbols.items[i].positive))
            fault_raise(FAULT_IRRATIONAL);
        monomial_set_power(monomial, i, power / root * mpz_get_si(mpq_numref(exponent)));
    }
    series_set_term(out, value, monomial, ring);
    mpq_clear(value);
}

void leading_power(Series *out, const Series *base, mpq_srcptr exponent, const Ring *ring)
{
    const bool whole = mpz_cmp_ui(mpq_denref(exponent), 1) == 0;
    Term term = {0};
    if (mpq_sgn(exponent) == 0) {
        series_set_fraction(out, 1, 1, ring);
    } else if (!series_next(base, &term, ring)) {
        if (!whole || mpq_sgn(exponent) < 0)
            fault_raise(whole ? FAULT_POLE : FAULT_BRANCH);
        series_clear(out);
    } else if (series_terms(base) > 1 || monomial_power(term.monomial, SYMBOL_WAVE) != 0) {
        fault_raise(whole ? FAULT_DIVISOR : FAULT_IRRATIONAL);
    } else {
        term_power(out, &term, exponent, ring);
    }
}

/* Sets the sine of a whole number of twelfths of a turn, where that is rational. */
static void sine_of_twelfths(Series *out, long twelfths, const Ring *ring)
{
    enum { IRRATIONAL = 3 };
    static const int doubled[] = {0, 1, IRRATIONAL, 2, IRRATIONAL, 1};
    const int value = doubled[twelfths % 6];
    if (value == IRRATIONAL)
        fault_raise(FAULT_IRRATIONAL);
    series_set_fraction(out, twelfths % 12 < 6 ? value : -value, 2, ring);
}

/* Takes the whole multiple of symbol / parts out of the angle. */
static void take_multiple(mpz_t multiple, Series *angle, size_t symbol, unsigned long parts,
                          const Ring *ring)
{
    Word monomial[MAX_WORDS];
    monomial_set_one(monomial, ring);
    monomial_set_power(monomial, symbol, 1);
    mpq_t value;
    mpq_init(value);
    series_lookup(value, angle, monomial, ring);
    mpz_mul_ui(multiple, mpq_numref(value), parts);
    if (mpz_divisible_p(multiple, mpq_denref(value))) {
        mpz_divexact(multiple, multiple, mpq_denref(value));
        Series term = {0};
        series_set_term(&term, value, monomial, ring);
        series_sub(angle, angle, &term, ring);
        series_clear(&term);
    }
    mpq_clear(value);
}

/* sin(kx + phase) = sin(phase) cos kx + cos(phase) sin kx. */
static void leading_sine(Series *out, const Series *argument, long twelfths, const Ring *ring)
{
    Series rest = {0}, wave = {0}, sum = {0};
    mpz_t wavenumber, phase;
    mpz_inits(wavenumber, phase, NULL);
    series_set(&rest, argument);
    take_multiple(phase, &rest, SYMBOL_PI, 6, ring);
    if (*ring->symbols.items[SYMBOL_WAVE].name)
        take_multiple(wavenumber, &rest, SYMBOL_COORDINATE, 1, ring);
    twelfths += (long)mpz_fdiv_ui(phase, 12);
    if (!series_is_zero(&rest)) {
        fault_raise(FAULT_IRRATIONAL);
    } else if (exceeds(wavenumber, MAX_EXPONENT)) {
        fault_raise(FAULT_EXPONENT);
    } else {
        const int k = (int)mpz_get_si(wavenumber);
        sine_of_twelfths(&rest, twelfths, ring);
        series_set_symbol(&wave, SYMBOL_WAVE, abs(k), ring);
        series_mul(&sum, &rest, &wave, ring);
        if (k != 0) {
            sine_of_twelfths(&rest, twelfths + (k > 0 ? 3 : 9), ring);
            series_set_symbol(&wave, SYMBOL_WAVE, -abs(k), ring);
            series_add_product(&sum, &rest, &wave, ring);
        }
    }
    series_move(out, &sum);
    series_clear(&rest);
    series_clear(&wave);
    mpz_clears(wavenumber, phase, NULL);
}

static void leading_log(Series *out, const Series *argument, const Ring *ring)
{
    mpq_t value;
    mpq_init(value);
    if (!series_get_rational(value, argument, ring))
        fault_raise(FAULT_IRRATIONAL);
    else if (mpq_cmp_ui(value, 1, 1) != 0)
        fault_raise(mpq_sgn(value) > 0 ? FAULT_IRRATIONAL : FAULT_BRANCH);
    mpq_clear(value);
    series_clear(out);
}

void leading_value(Series *out, Function function, const Series *argument, const Ring *ring)
{
    if (function == FUNCTION_SIN || function == FUNCTION_COS)
        leading_sine(out, argument, function == FUNCTION_COS ? 3 : 0, ring);
    else if (function == FUNCTION_LOG)
        leading_log(out, argument, ring);
    else if (series_is_zero(argument))
        series_set_fraction(out, function == FUNCTION_SINH ? 0 : 1, 1, ring);
    else
        fault_raise(FAULT_IRRATIONAL);
}
