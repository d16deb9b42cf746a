/* Expressions as the program read them, set as mathematics. */
#ifndef PRINT_FORMULA_H
#define PRINT_FORMULA_H

#include "print/notation.h"

/* Any style but plain. */
void write_expr(Text *out, const Expr *expr, const Problem *problem, Style style);
/* The ith term of a sum, with its sign; any other expression is its own only term. */
void write_expr_term(Text *out, const Expr *expr, size_t i, const Problem *problem, Style style);
size_t expr_term_count(const Expr *expr);
/* In Unicode. The caller frees it. */
char *expr_text(const Expr *expr, const Problem *problem);

#endif
