/* How far an answer is to be judged, and a derivation that goes that far. Part of marking. */
#ifndef TEACH_REFERENCE_H
#define TEACH_REFERENCE_H

#include "teach/marking.h"

/* Sets each mark's accuracy, and takes the marking's derivation further if the answers need it. */
bool find_reference(Marking *marking);

#endif
