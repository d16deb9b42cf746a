/* Naming the slip behind a wrong answer, by redoing the step with it. Part of marking. */
#ifndef TEACH_SLIPS_H
#define TEACH_SLIPS_H

#include "teach/marking.h"

/* Also regrades the errors that are only carried forward. */
void find_slips(Marking *marking);

#endif
