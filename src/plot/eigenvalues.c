/* The spectrum in the complex plane, with the gap that the theory rests on. */
#include "plot/scene.h"

#include <math.h>
#include <stdlib.h>

enum { CRITICAL, DECAYING, UNDAMPED, GROWING, CLASSES };

static size_t classify(const Eigenvalue *value)
{
    return value->critical ? CRITICAL
           : value->re < 0 ? DECAYING
           : value->re > 0 ? GROWING
                           : UNDAMPED;
}

/* Rates grow so quickly with the wavenumber that showing all would squeeze the gap to nothing. */
static double leftmost_shown(const Spectrum *spectrum)
{
    double slowest = 0, leftmost = 0;
    for (size_t i = 0; i < spectrum->values.count; i++) {
        const double re = spectrum->values.items[i].re;
        slowest = slowest < 0 ? slowest : fmin(re, 0);
        leftmost = re >= 9.5 * slowest ? fmin(leftmost, re) : leftmost;
    }
    return leftmost;
}

static void explain(Scene *scene, const Spectrum *spectrum, const size_t *counts, bool cropped)
{
    Text *caption = &scene->figure->caption;
    Text list = {0};
    spectrum_write(&list, spectrum, MIN(counts[CRITICAL] + 3, 8));
    add_sentence(caption, "Linear modes vary as exp(λt), with λ %s {%s}.",
                 spectrum->numerical ? "≈" : "=", text_string(&list));
    text_clear(&list);
    add_sentence(caption, counts[CRITICAL] == 1 ? "One mode is critical" : "%zu modes are critical",
                 counts[CRITICAL]);
    if (counts[GROWING] + counts[UNDAMPED] > 0) {
        text_add(caption, ".");
        add_sentence(&scene->figure->warning, "A mode %s, so the manifold does not attract.",
                     counts[GROWING] > 0 ? "grows" : "that is not critical fails to decay");
    } else if (counts[DECAYING] > 0) {
        text_printf(caption,
                    "; the rest decay at least as fast as the gap, %.4g, which draws "
                    "solutions onto the manifold.",
                    spectrum_gap(spectrum));
    } else {
        text_add(caption, ", and there are no others: the manifold is the whole space.");
    }
    if (cropped)
        add_sentence(caption, "More lie further left.");
    if (scene->lesson->parameters.count > 0)
        add_sentence(caption, "Small parameters are zero here.");
    if (scene->lesson->slow)
        add_sentence(caption, "Nothing varies along %s%s.", scene_name(scene, scene->lesson->slow),
                     scene->lesson->domain.surface ? ", and the depth is 1" : "");
}

static void draw_spectrum(Scene *scene, const Spectrum *spectrum)
{
    static const char *const names[CLASSES] = {"critical", "decaying", "undamped", "growing"};
    static const Pen pens[CLASSES] = {{STROKE_MARKS, '#', INK_CHANGED, false},
                                      {STROKE_MARKS, 'o', INK_GOOD, false},
                                      {STROKE_MARKS, '+', INK_EDITED, false},
                                      {STROKE_MARKS, 'x', INK_WARNING, false}};
    Panel *panel = figure_add_panel(scene->figure, copy_string("Re λ"), copy_string("Im λ"));
    Curve *axis = panel_add_curve(panel, (Pen){STROKE_DOTTED, ':', INK_QUIET, false},
                                  copy_string("imaginary axis"));
    Curve *gap =
        panel_add_curve(panel, (Pen){STROKE_SOLID, '-', INK_EDITED, false}, copy_string("gap"));
    Curve *curves[CLASSES];
    for (size_t c = CLASSES; c-- > 0;)
        curves[c] = panel_add_curve(panel, pens[c], copy_string(names[c]));
    const double left = leftmost_shown(spectrum);
    double right = 0, top = 0;
    size_t counts[CLASSES] = {0};
    bool cropped = scene->lesson->domain.kind != DOMAIN_NONE;
    for (size_t i = 0; i < spectrum->values.count; i++) {
        const Eigenvalue *value = &spectrum->values.items[i];
        counts[classify(value)]++;
        curve_add(curves[classify(value)], value->re, value->im);
        cropped |= value->re < left;
        right = fmax(right, value->re);
        top = fmax(top, value->re < left ? 0 : fabs(value->im));
    }
    top = top > 0 ? 1.25 * top : 1;
    const double margin = right > left ? (right - left) / 10 : top;
    axis_fix(&panel->x, left - margin, right + margin);
    axis_fix(&panel->y, -top, top);
    curve_add(axis, 0, -top);
    curve_add(axis, 0, top);
    if (spectrum_gap(spectrum) > 0) {
        curve_add(gap, -spectrum_gap(spectrum), 0);
        curve_add(gap, 0, 0);
    }
    explain(scene, spectrum, counts, cropped);
}

void show_spectrum(Scene *scene)
{
    Derivation *revalued = scene_revalued(scene);
    if (revalued && derivation_failed(revalued))
        diagnose(scene->diagnostic, (Place){0}, "Choose other values for the constants.",
                 "at these values the linear picture changes: %s",
                 text_string(&revalued->failure.diagnostic.cause));
    else
        draw_spectrum(scene, &(revalued ? revalued : scene->derivation)->linear.spectrum);
    derivation_free(revalued);
}
