/* Differential operators in brackets, such as (1 + d^2/dx^2)^2 u. Part of the parser. */
#ifndef LESSON_OPERATORS_H
#define LESSON_OPERATORS_H

#include "lesson/parser.h"

/* What a derivative acts on until its bracket is closed. Fails outside brackets. */
const Expr *operator_blank(Parser *parser, Place place);
/* Lets a bracket that holds blanks act on the factor after it, if there is one. */
const Expr *parse_operand_of(Parser *parser, const Expr *bracket);

#endif
