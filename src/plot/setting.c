#include "plot/setting.h"

#include "plot/tape.h"

#include <stdlib.h>

static Gate *unset_gates(size_t count)
{
    Gate *gates = NEW(Gate, count);
    for (size_t i = 0; i < count; i++)
        gates[i] = NO_GATE;
    return gates;
}

Setting setting_new(Scene *scene)
{
    const Lesson *lesson = scene->lesson;
    const Setting setting = {scene,
                             circuit_new(),
                             NEW(Gate, lesson->parameters.count),
                             unset_gates(lesson->constants.count),
                             unset_gates(lesson->fields.count),
                             unset_gates(scene->problem->amplitudes.count)};
    for (size_t i = 0; i < lesson->parameters.count; i++)
        setting.parameters[i] = circuit_input(setting.circuit, DIRECTIONS);
    return setting;
}

void setting_clear(Setting *setting)
{
    circuit_free(setting->circuit);
    free(setting->parameters);
    free(setting->constants);
    free(setting->fields);
    free(setting->amplitudes);
}

void setting_use_parameters(Setting *setting, double factor)
{
    const Quantities *parameters = &setting->scene->lesson->parameters;
    for (size_t i = 0; i < parameters->count; i++)
        setting->circuit->values[setting->parameters[i]] =
            vanishes(factor)
                ? 0
                : factor * scene_control(setting->scene, parameters->items[i].name, 0.1, 0.02);
}

static Gate constant_gate(Setting *setting, size_t index)
{
    const Quantity *constant = &setting->scene->lesson->constants.items[index];
    if (setting->constants[index] == NO_GATE)
        setting->constants[index] =
            constant->value
                ? setting_compile(setting, constant->value)
                : circuit_number(setting->circuit, scene_constant(setting->scene, constant->name));
    return setting->constants[index];
}

/* The coordinate as a series has it: under a moving surface, the fraction of the depth. */
static Gate series_coordinate(Setting *setting)
{
    const Domain *domain = &setting->scene->lesson->domain;
    if (!domain->surface)
        return GATE_COORDINATE;
    return circuit_product(
        setting->circuit, GATE_COORDINATE,
        circuit_power(setting->circuit, setting_compile(setting, domain->to), -1));
}

/* NO_GATE if the setting has no such thing. */
static Gate named_gate(Setting *setting, const char *name, bool amplitude)
{
    const Lesson *lesson = setting->scene->lesson;
    const Problem *problem = setting->scene->problem;
    size_t i = quantity_index(&lesson->fields, name);
    if (i < lesson->fields.count && !amplitude)
        return setting->fields[i];
    if ((i = quantity_index(&problem->amplitudes, name)) < problem->amplitudes.count)
        return setting->amplitudes[i];
    if ((i = quantity_index(&lesson->constants, name)) < lesson->constants.count)
        return constant_gate(setting, i);
    if ((i = quantity_index(&lesson->parameters, name)) < lesson->parameters.count)
        return setting->parameters[i];
    if (same_string(name, lesson->domain.coordinate) || same_string(name, problem->angle))
        return GATE_COORDINATE;
    if (same_string(name, "zeta") && lesson->domain.surface)
        return series_coordinate(setting);
    return same_string(name, "pi") ? circuit_number(setting->circuit, M_PI) : NO_GATE;
}

static void find_ends(Gate ends[2], Setting *setting)
{
    const Domain *domain = &setting->scene->lesson->domain;
    ends[0] = domain->kind == DOMAIN_NONE ? GATE_ZERO : setting_compile(setting, domain->from);
    ends[1] = domain->kind == DOMAIN_NONE ? circuit_number(setting->circuit, 2 * M_PI)
                                          : setting_compile(setting, domain->to);
}

static BasisKind basis_kind(const Setting *setting)
{
    return setting->scene->lesson->domain.kind == DOMAIN_INTERVAL ? BASIS_CHEBYSHEV : BASIS_FOURIER;
}

Basis setting_basis(Setting *setting, size_t count)
{
    Gate ends[2];
    find_ends(ends, setting);
    return (Basis){basis_kind(setting), count, circuit_value(setting->circuit, ends[0]),
                   circuit_value(setting->circuit, ends[1])};
}

/* Twice the points of a field, since a mean is usually of a product. */
static Gate mean_gate(Setting *setting, Gate operand)
{
    Circuit *circuit = setting->circuit;
    const Basis basis = {.kind = basis_kind(setting), .count = 2 * scene_points(setting->scene)};
    Gate ends[2];
    find_ends(ends, setting);
    const Gate length = circuit_difference(circuit, ends[1], ends[0]);
    Gates terms = {0};
    for (size_t i = 0; i < basis.count; i++) {
        const Gate place = circuit_sum(circuit, ends[0],
                                       circuit_scaled(circuit, basis_fraction(basis, i), length));
        PUSH(terms,
             circuit_scaled(circuit, basis_weight(basis, i), circuit_at(circuit, operand, place)));
    }
    return circuit_combine(circuit, OP_SUM, &terms);
}

static Gate component_gate(Setting *setting, Gate operand, Gate mode)
{
    Circuit *circuit = setting->circuit;
    const Gate norm = mean_gate(setting, circuit_power(circuit, mode, 2));
    const Gate overlap = mean_gate(setting, circuit_product(circuit, operand, mode));
    return circuit_product(circuit, overlap, circuit_power(circuit, norm, -1));
}

static Direction direction_of(const Setting *setting, const char *variable)
{
    return same_string(variable, "t")                            ? BY_TIME
           : same_string(variable, setting->scene->lesson->slow) ? BY_ALONG
                                                                 : BY_ACROSS;
}

/* `a` and `b` are the first operands. NO_GATE if the expression has no value. */
static Gate compile_kind(Setting *setting, const Expr *expr, Gate a, Gate b)
{
    Circuit *circuit = setting->circuit;
    switch (expr->kind) {
    case EXPR_NUMBER: return circuit_number(circuit, mpq_get_d(expr->number));
    case EXPR_NAME: return named_gate(setting, expr->name, expr->amplitude);
    case EXPR_NEGATE: return circuit_scaled(circuit, -1, a);
    case EXPR_INVERSE: return circuit_power(circuit, a, -1);
    case EXPR_POWER: return circuit_power(circuit, a, circuit_value(circuit, b));
    case EXPR_CALL: return circuit_call(circuit, expr->function, a);
    case EXPR_DERIVATIVE:
        return circuit_derivative(circuit, a, direction_of(setting, expr->name), 1);
    case EXPR_AT: return circuit_at(circuit, a, b);
    case EXPR_MEAN: return mean_gate(setting, a);
    case EXPR_COMPONENT: return component_gate(setting, a, b);
    default: return NO_GATE;
    }
}

Gate setting_compile(Setting *setting, const Expr *expr)
{
    Gates operands = {0};
    for (size_t i = 0; i < expr->operands.count && scene_is_sound(setting->scene); i++)
        PUSH(operands, setting_compile(setting, expr_operand(expr, i)));
    if (expr->kind == EXPR_SUM || expr->kind == EXPR_PRODUCT)
        return circuit_combine(setting->circuit, expr->kind == EXPR_SUM ? OP_SUM : OP_PRODUCT,
                               &operands);
    const Gate gate =
        compile_kind(setting, expr, operands.count > 0 ? operands.items[0] : GATE_ZERO,
                     operands.count > 1 ? operands.items[1] : GATE_ZERO);
    free(operands.items);
    if (gate != NO_GATE)
        return gate;
    diagnose(setting->scene->diagnostic, expr->place,
             "Write the equations in terms of the fields, not the amplitudes.",
             "the full equations cannot be solved numerically, because %s has no value in them",
             expr->name ? expr->name : "this");
    return GATE_ZERO;
}

static Gate symbol_gate(Setting *setting, size_t s)
{
    const Symbol *symbol = &setting->scene->derivation->frame->ring->symbols.items[s];
    if (s == SYMBOL_COORDINATE)
        return series_coordinate(setting);
    const Gate gate = named_gate(setting, symbol->name, symbol->role == ROLE_AMPLITUDE);
    return circuit_derivative(setting->circuit, gate, BY_ALONG, (size_t)symbol->derivatives);
}

static Gate term_gate(Setting *setting, const Term *term, mpq_srcptr coefficient, Gate *symbols)
{
    Circuit *circuit = setting->circuit;
    const Ring *ring = setting->scene->derivation->frame->ring;
    const int wave = monomial_power(term->monomial, SYMBOL_WAVE);
    Gate product = wave == 0 ? GATE_ONE
                             : circuit_call(circuit, wave > 0 ? FUNCTION_COS : FUNCTION_SIN,
                                            circuit_scaled(circuit, abs(wave), GATE_COORDINATE));
    for (size_t s = SYMBOL_COORDINATE; s < ring->symbols.count; s++) {
        const int power = monomial_power(term->monomial, s);
        if (power == 0)
            continue;
        symbols[s] = symbols[s] == NO_GATE ? symbol_gate(setting, s) : symbols[s];
        if (power < 0 && symbols[s] == GATE_ZERO && !fault_pending())
            diagnose(setting->scene->diagnostic, (Place){0}, "Choose a value other than zero.",
                     "the series divides by %s", ring->symbols.items[s].name);
        product = circuit_product(circuit, product, circuit_power(circuit, symbols[s], power));
    }
    return circuit_scaled(circuit, mpq_get_d(coefficient), product);
}

Gate setting_series(Setting *setting, const Series *series)
{
    const Ring *ring = setting->scene->derivation->frame->ring;
    Gate *symbols = unset_gates(ring->symbols.count);
    Gates terms = {0};
    mpq_t coefficient;
    mpq_init(coefficient);
    EACH_TERM (term, series, ring) {
        term_coefficient(coefficient, &term);
        PUSH(terms, term_gate(setting, &term, coefficient, symbols));
    }
    mpq_clear(coefficient);
    free(symbols);
    return circuit_combine(setting->circuit, OP_SUM, &terms);
}
