/* The many ways of writing a derivative. Part of the parser. */
#ifndef LESSON_DERIVATIVES_H
#define LESSON_DERIVATIVES_H

#include "lesson/parser.h"

/* A dot, du/dt, d/dx, a stacked fraction of either, or a partial sign with a subscript. */
bool sees_derivative(const Parser *parser);
const Expr *parse_prefix_derivative(Parser *parser);
/* Subscripts and primes. Passes on a NULL operand. */
const Expr *parse_postfix_derivatives(Parser *parser, const Expr *operand);
/* The factor after a derivative or an operator. */
const Expr *parse_acted_on(Parser *parser);
/* Passes on a NULL operand. */
const Expr *differentiate(Parser *parser, const Expr *operand, const char *variable, size_t times);

#endif
