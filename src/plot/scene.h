/* What every kind of plot starts from, and the kinds themselves. */
#ifndef PLOT_SCENE_H
#define PLOT_SCENE_H

#include "plot/figure.h"

typedef struct {
    Derivation *derivation;
    const Problem *problem;
    const Lesson *lesson;
    size_t step;                 /* SIZE_MAX for the result */
    const Series *approximation; /* at that step */
    const Controls *chosen;
    Controls *used;
    Figure *figure;
    Diagnostic *diagnostic;
    Strings scraps;
} Scene;

/* One of the successive approximations. */
typedef struct {
    int iteration; /* that it ends, or -1 for a last one that ends none of those listed */
    const Series *approximation;
} Draft;

typedef LIST(Draft) Drafts;

/* Each fills in the figure, or raises the diagnostic. */
void show_spectrum(Scene *scene);
void show_manifold(Scene *scene);
void show_portrait(Scene *scene); /* the manifold of ODEs */
void show_bifurcation(Scene *scene);
void show_evolution(Scene *scene);
void show_spreading(Scene *scene); /* the evolution of a slowly varying model */
void show_convergence(Scene *scene);

/* Whether nothing has been refused, and the work has not been stopped. */
bool scene_is_sound(const Scene *scene);
/* Frees the string with the scene, so that it can be passed straight to a format. */
const char *scene_keep(Scene *scene, char *string);
const char *scene_name(Scene *scene, const char *name); /* in Unicode */

/* Each gives the chosen value or else the default, and records that the plot depends on it. The
 * first use of a name decides. */
double scene_control(Scene *scene, const char *name, double standard, double step);
double scene_constant(Scene *scene, const char *name);
/* A control that belongs to the plot, so that its name gives way to the lesson's. */
double scene_option(Scene *scene, const char *name, double standard, double step);
/* Likewise, but refusing a value that is not positive. */
double scene_positive(Scene *scene, const char *name, double standard);
/* One of the things that could be drawn, which the control `field` counts from 1. */
size_t scene_pick(Scene *scene, size_t count, size_t standard);
/* The height of a bump on a slowly varying amplitude, whose level is one. */
double scene_bump(Scene *scene);

/* The first few iterations before the step, and then its own approximation. */
Drafts scene_drafts(Scene *scene);
Curve *add_draft_curve(Panel *panel, const Scene *scene, const Drafts *drafts, size_t i);
/* The linear picture for the chosen values of the constants that move the eigenvalues. NULL if they
 * are all one, so that the scene's own serves. It may have failed. The caller frees it. */
Derivation *scene_revalued(Scene *scene);
/* The slowest rate of decay off the manifold. NAN unless there are other modes, and all decay. */
double scene_gap(Scene *scene);
/* Enough points to resolve a few harmonics of the critical modes. */
size_t scene_points(const Scene *scene);

#endif
