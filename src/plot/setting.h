/* A lesson's expressions, and series in its symbols, as gates of one circuit. */
#ifndef PLOT_SETTING_H
#define PLOT_SETTING_H

#include "plot/basis.h"
#include "plot/scene.h"

/* Constants take the scene's values, and small parameters are inputs. The owner says what the
 * fields and amplitudes are before anything that mentions them is compiled. */
typedef struct {
    Scene *scene;
    Circuit *circuit;
    Gate *parameters, *constants, *fields, *amplitudes;
} Setting;

Setting setting_new(Scene *scene);
void setting_clear(Setting *setting);

/* Raises the scene's diagnostic if the expression has no numerical meaning. */
Gate setting_compile(Setting *setting, const Expr *expr);
Gate setting_series(Setting *setting, const Series *series);
/* Gives the parameters the scene's values times this factor. */
void setting_use_parameters(Setting *setting, double factor);
/* The domain, or one turn of an oscillation, with this many points. Its ends are those of the
 * present values of the inputs. */
Basis setting_basis(Setting *setting, size_t count);

#endif
