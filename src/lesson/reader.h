/* The passes of lesson_read, and what they share.
 *
 * How a run of letters splits depends on names that may be declared further down, or not at all.
 * So the statements are read three times: for declared names, for the fields that derivatives
 * reveal, and then in full. */
#ifndef LESSON_READER_H
#define LESSON_READER_H

#include "lesson/lesson.h"
#include "lesson/parser.h"

typedef struct {
    Lesson *lesson;
    Vocabulary vocabulary;
    Diagnostic *diagnostic;
    size_t statement;   /* being read */
    size_t numbered[2]; /* equations and boundary conditions so far, for their labels */
    size_t last[STATEMENT_EQUATION]; /* 1 + the latest statement of each kind */
} Reader;

bool read_statements(Lesson *lesson, Diagnostic *diagnostic);

/* Reads any statement but an equation, a title or a note. With reader->vocabulary.whole_runs set,
 * only its names count. */
bool read_declaration(Reader *reader, const Tokens *tokens);
bool read_equations(Reader *reader, const Tokens *tokens);

/* How the equations use each run of letters, before any is split. */
typedef struct {
    Strings differentiated;
    Strings whole;   /* the vx of dvx/dt, which cannot be a product */
    Strings leading; /* differentiated just before an equals sign */
    Strings plain;   /* standing with no derivative */
} Sightings;

void find_differentiated(Sightings *runs, const Reader *reader, const Tokens *tokens);
bool read_note(Reader *reader);
void set_notes_aside(Lesson *lesson, bool new_truncation);
/* Finds the fields and the undeclared constants, and checks that each name is in its place. */
bool settle_names(Lesson *lesson, Diagnostic *diagnostic);

Quantity *quantity_add(Quantities *quantities, const char *name, Place place);
bool quantity_remove(Quantities *quantities, const char *name);
void equation_clear(Equation *equation);
void solve_clear(Solve *solve);
void oscillation_clear(Oscillation *oscillation);

#endif
