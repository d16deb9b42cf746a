#include "print/typeset.h"

#include <stdlib.h>

typedef enum { GROUP_NONE, GROUP_BY_WAVE, GROUP_BY_AMPLITUDE } Grouping;

struct Typesetter {
    const Ring *ring;
    Style style;
    Grouping grouping;
    Reading reading;
    Word monomials[2][MAX_WORDS];
    Term next; /* one term ahead, to see where a group ends */
    bool has_next, in_group, negated;
    size_t count;
    Atom atom;
    Text scratch;
    mpq_t coefficient;
};

static void write_wave(Text *out, int wave, const char *angle, Style style)
{
    text_add(out, style == STYLE_LATEX ? "\\" : "");
    text_add(out, wave > 0 ? "cos" : "sin");
    text_add(out, style == STYLE_PLAIN ? "(" : " ");
    if (abs(wave) > 1)
        text_printf(out, style == STYLE_PLAIN ? "%d*" : "%d", abs(wave));
    write_name(out, angle, style);
    text_add(out, style == STYLE_PLAIN ? ")" : "");
}

static void write_factor(Text *out, const Ring *ring, size_t s, int power, Style style)
{
    const Symbol *symbol = &ring->symbols.items[s];
    if (s == SYMBOL_WAVE) {
        write_wave(out, power, symbol->name, style);
        return;
    }
    const bool braced = style == STYLE_LATEX && symbol->derivatives > 0 && power != 1;
    text_add(out, braced ? "{" : "");
    write_name(out, symbol->name, style);
    write_primes(out, (size_t)symbol->derivatives, ring->slow, style);
    text_add(out, braced ? "}" : "");
    write_power(out, power, style);
}

/* Joins on the factors whose powers have this sign, and returns how many there were. */
static size_t write_factors(Text *out, Text *scratch, const Word *monomial, int sign,
                            const Ring *ring, Style style)
{
    static const Role typeset[] = {ROLE_PI,        ROLE_CONSTANT,   ROLE_PARAMETER,
                                   ROLE_AMPLITUDE, ROLE_COORDINATE, ROLE_WAVE};
    static const Role plain[] = {ROLE_AMPLITUDE, ROLE_PARAMETER,  ROLE_CONSTANT,
                                 ROLE_PI,        ROLE_COORDINATE, ROLE_WAVE};
    Factor factors[MAX_SYMBOLS];
    size_t count = 0;
    for (size_t s = 0; s < ring->symbols.count; s++) {
        const int power = monomial_power(monomial, s);
        if (power != 0 && (s == SYMBOL_WAVE || power > 0) == (sign > 0))
            factors[count++] = (Factor){s, s == SYMBOL_WAVE ? power : abs(power)};
    }
    for (size_t r = 0; r < COUNT(typeset); r++) {
        for (size_t i = 0; i < count; i++) {
            if (ring->symbols.items[factors[i].symbol].role !=
                (style == STYLE_PLAIN ? plain : typeset)[r])
                continue;
            text_cut(scratch, 0);
            write_factor(scratch, ring, factors[i].symbol, factors[i].power, style);
            join_factor(out, text_string(scratch), style);
        }
    }
    return count;
}

/* Empty for the monomial one; begins with a slash if nothing stands above the line. */
static void write_quotient(Text *out, Text *scratch, const Word *monomial, const Ring *ring,
                           Style style)
{
    write_factors(out, scratch, monomial, 1, ring, style);
    Text below = {0};
    const size_t count = write_factors(&below, scratch, monomial, -1, ring, style);
    if (count > 0)
        text_printf(out, count > 1 ? "/(%s)" : "/%s", text_string(&below));
    text_clear(&below);
}

void write_monomial(Text *out, const Word *monomial, const Ring *ring, Style style)
{
    Text text = {0}, scratch = {0};
    write_quotient(&text, &scratch, monomial, ring, style);
    text_printf(out, text.length == 0 || text.bytes[0] == '/' ? "1%s" : "%s", text_string(&text));
    text_clear(&text);
    text_clear(&scratch);
}

static void advance(Typesetter *t)
{
    t->has_next = reading_next(&t->reading, &t->next, t->monomials[t->count % 2]);
}

Typesetter *typesetter_new(const Series *series, const Ring *ring, Style style)
{
    Typesetter *t = NEW(Typesetter, 1);
    t->ring = ring;
    t->style = style;
    if (style != STYLE_PLAIN)
        t->grouping = ring->slow ? GROUP_BY_AMPLITUDE : GROUP_BY_WAVE;
    t->reading = reading_begin(
        series, ring, t->grouping == GROUP_BY_WAVE && *ring->symbols.items[SYMBOL_COORDINATE].name);
    mpq_init(t->coefficient);
    advance(t);
    return t;
}

void typesetter_free(Typesetter *t)
{
    if (!t)
        return;
    Text *const texts[] = {&t->atom.sign,    &t->atom.numerator, &t->atom.denominator,
                           &t->atom.factors, &t->atom.closing,   &t->scratch};
    for (size_t i = 0; i < COUNT(texts); i++)
        text_clear(texts[i]);
    reading_end(&t->reading);
    mpq_clear(t->coefficient);
    free(t);
}

/* Splits a monomial into what a group shares and what is left inside its brackets. */
static void split_monomial(Word *shared, Word *inner, const Word *monomial, const Typesetter *t)
{
    Word *shape = t->grouping == GROUP_BY_WAVE ? shared : inner;
    Word *rest = t->grouping == GROUP_BY_WAVE ? inner : shared;
    monomial_copy(rest, monomial, t->ring);
    monomial_set_one(shape, t->ring);
    for (size_t s = SYMBOL_WAVE; s <= SYMBOL_COORDINATE; s++) {
        monomial_set_power(shape, s, monomial_power(monomial, s));
        monomial_set_power(rest, s, 0);
    }
}

static bool has_divisor(const Word *monomial, const Ring *ring)
{
    for (size_t s = SYMBOL_COORDINATE; s < ring->symbols.count; s++)
        if (monomial_power(monomial, s) < 0)
            return true;
    return false;
}

static void write_sign(Text *out, bool negative, bool first, Style style)
{
    if (negative)
        text_add(out, style == STYLE_UNICODE ? "−" : "-");
    else if (!first)
        text_add(out, "+");
    text_add(out, first ? "" : " ");
}

static void close_group(Typesetter *t, const Word *shared)
{
    Text factors = {0};
    write_quotient(&factors, &t->scratch, shared, t->ring, t->style);
    text_add(&t->atom.closing, t->style == STYLE_LATEX ? "\\bigr)" : ")");
    if (text_string(&factors)[0] == '/')
        text_add(&t->atom.closing, text_string(&factors));
    else
        join_factor(&t->atom.closing, text_string(&factors), t->style);
    text_clear(&factors);
}

static void set_term(Typesetter *t)
{
    Atom *atom = &t->atom;
    Word shared[MAX_WORDS], inner[MAX_WORDS], other[MAX_WORDS], spare[MAX_WORDS];
    split_monomial(shared, inner, atom->term.monomial, t);
    monomial_set_one(other, t->ring);
    const bool groups = t->grouping != GROUP_NONE && !monomial_equal(shared, other, t->ring);
    if (groups && t->has_next)
        split_monomial(other, spare, t->next.monomial, t);
    const bool continues = groups && monomial_equal(shared, other, t->ring);
    /* a/pi sin x could be misread, so it gets brackets even alone. */
    const bool opens =
        !t->in_group &&
        (continues || (groups && t->grouping == GROUP_BY_WAVE && has_divisor(inner, t->ring)));

    term_coefficient(t->coefficient, &atom->term);
    const bool negative = mpq_sgn(t->coefficient) < 0;
    write_sign(&atom->sign, negative != (t->in_group && t->negated), t->count == 1, t->style);
    if (opens) {
        text_add(&atom->sign, t->style == STYLE_LATEX ? "\\bigl(" : "(");
        t->negated = negative;
    }
    mpq_abs(t->coefficient, t->coefficient);
    write_quotient(&atom->factors, &t->scratch, opens || t->in_group ? inner : atom->term.monomial,
                   t->ring, t->style);
    if (mpq_cmp_ui(t->coefficient, 1, 1) != 0 || atom->factors.length == 0 ||
        atom->factors.bytes[0] == '/')
        write_integer(&atom->numerator, mpq_numref(t->coefficient));
    if (mpz_cmp_ui(mpq_denref(t->coefficient), 1) != 0)
        write_integer(&atom->denominator, mpq_denref(t->coefficient));
    if ((opens || t->in_group) && !continues)
        close_group(t, shared);
    t->in_group = continues;
}

const Atom *typesetter_next(Typesetter *t)
{
    Atom *atom = &t->atom;
    Text *const texts[] = {&atom->sign, &atom->numerator, &atom->denominator, &atom->factors,
                           &atom->closing};
    for (size_t i = 0; i < COUNT(texts); i++)
        text_cut(texts[i], 0);
    if (!t->has_next) {
        text_add(&atom->numerator, "0");
        return t->count++ == 0 ? atom : NULL;
    }
    atom->term = t->next;
    t->count++;
    advance(t);
    set_term(t);
    return atom;
}

bool typesetter_in_brackets(const Typesetter *t)
{
    return t->in_group;
}

void write_atom_body(Text *out, const Atom *atom, Style style)
{
    const char *above = text_string(&atom->numerator), *below = text_string(&atom->denominator);
    const char *factors = text_string(&atom->factors);
    const bool half = style == STYLE_UNICODE && same_string(above, "1") && same_string(below, "2");
    if (*below && *factors == '/' && (style == STYLE_UNICODE || style == STYLE_ASCII)) {
        /* 8/(3π), not 8/3/π */
        const bool bracketed = factors[1] == '(';
        text_printf(out, "%s/(%s%s%s%s", above, below, is_letter(factors[1 + bracketed]) ? " " : "",
                    factors + 1 + bracketed, bracketed ? "" : ")");
        return;
    }
    if (half) {
        text_add(out, "½");
    } else if (*below && style == STYLE_LATEX) {
        text_printf(out, "\\frac{%s}{%s}", above, below);
    } else {
        text_add(out, above);
        text_add(out, *below ? "/" : "");
        text_add(out, below);
    }
    /* 2e-3 would read as a number, so e keeps its distance. */
    const bool spaced = style != STYLE_UNICODE || (*below && !half) || factors[0] == 'e' ||
                        factors[0] == 'E' || (is_letter(factors[0]) && is_letter(factors[1]));
    if (*above && *factors && *factors != '/')
        text_add(out, style == STYLE_PLAIN ? "*" : spaced ? " " : "");
    text_add(out, factors);
}

static void write_terms(Text *out, const Series *series, const Ring *ring, Style style, size_t most)
{
    Typesetter *typesetter = typesetter_new(series, ring, style);
    const Atom *atom = NULL;
    bool bracketed = false;
    for (size_t i = 0; (atom = typesetter_next(typesetter)) != NULL; i++) {
        if (i >= most && !bracketed) {
            text_add(out, " + …");
            break;
        }
        text_add(out, i > 0 ? " " : "");
        text_add(out, text_string(&atom->sign));
        write_atom_body(out, atom, style);
        text_add(out, text_string(&atom->closing));
        bracketed = typesetter->in_group;
    }
    typesetter_free(typesetter);
}

void write_series(Text *out, const Series *series, const Ring *ring, Style style)
{
    write_terms(out, series, ring, style, SIZE_MAX);
}

char *series_text(const Series *series, const Ring *ring, size_t most)
{
    Text text = {0};
    write_terms(&text, series, ring, STYLE_UNICODE, most);
    return text_take(&text);
}

void write_rational(Text *out, mpq_srcptr value, Style style)
{
    mpz_t magnitude;
    mpz_init(magnitude);
    mpz_abs(magnitude, mpq_numref(value));
    write_sign(out, mpq_sgn(value) < 0, true, style);
    const bool whole = mpz_cmp_ui(mpq_denref(value), 1) == 0;
    text_add(out, !whole && style == STYLE_LATEX ? "\\frac{" : "");
    write_integer(out, magnitude);
    if (!whole) {
        text_add(out, style == STYLE_LATEX ? "}{" : "/");
        write_integer(out, mpq_denref(value));
        text_add(out, style == STYLE_LATEX ? "}" : "");
    }
    mpz_clear(magnitude);
}
