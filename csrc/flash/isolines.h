/* The bracketed solvers. Each fixes one input, scans the whole isoline of equilibrium states that
 * have it, and adds every state at which `sought` equals `target`. So they find no false root, and
 * they find every root if their grid resolves the extrema of `sought`. They are slow, and take what
 * the vector stages leave.
 *
 * Units are SI per kilogram. Roots may lie a little outside the range: fp_solve checks them. */
#ifndef FP_FLASH_ISOLINES_H
#define FP_FLASH_ISOLINES_H

#include "equilibrium/bounds.h"
#include "equilibrium/point.h"
#include "flash/roots.h"

/* A step in a melting line moves its temperature by far less than this, relatively. */
#define FP_NOTCH_WIDTH 0.01

/* Seeks H, S or U. */
void fp_search_isobar(const fp_fluid *fluid, double p, fp_variable sought, double target,
                      fp_roots *roots);

/* Seeks H, S or U. It also gives the breakpoints of P and D. */
void fp_search_isotherm(const fp_fluid *fluid, const fp_bounds *bounds, double T,
                        fp_variable sought, double target, fp_roots *roots);

/* Seeks P, H, S or U. */
void fp_search_isochore(const fp_fluid *fluid, const fp_bounds *bounds, double rho,
                        fp_variable sought, double target, fp_roots *roots);

/* Seeks H. */
void fp_search_isentrope(const fp_fluid *fluid, double s, double h, fp_roots *roots);

/* On a line of constant quality; seeks D, H or S. */
void fp_search_quality(const fp_fluid *fluid, double Q, fp_variable sought, double target,
                       fp_roots *roots);

/* Scans the metastable part of an isotherm instead, from saturation to one phase's spinodal. */
void fp_search_metastable_isotherm(const fp_fluid *fluid, fp_side side, double T,
                                   fp_variable sought, double target, fp_roots *roots);

/* Likewise for a liquid's isochore, from its spinodal to where it last leaves the dome. */
void fp_search_metastable_isochore(const fp_fluid *fluid, const fp_bounds *bounds, double rho,
                                   fp_variable sought, double target, fp_roots *roots);

/* An isobar on one side of the dome, over T. */
fp_isoline fp_isobar(const fp_fluid *fluid, double p, fp_side side, fp_variable sought,
                     double target);

/* What the solvers share, in dome_lines.c. */

/* The line of constant quality, over theta. */
fp_isoline fp_constant_quality(const fp_fluid *fluid, double Q, fp_variable sought, double target);

/* The state on the tie line at theta at which `fixed` has the isoline's value. Its quality may lie
 * outside 0 to 1. Its parameter is T, which without a glide is also the bubble temperature. */
fp_sample fp_two_phase_sample(const fp_isoline *isoline, fp_variable fixed, double theta, double T);

/* Put a saturated phase in place of a sample's state and residual. The dome's side of that point
 * takes its value from the saturation curves too, so rounding leaves no gap between the two. */
fp_sample fp_saturated_sample(const fp_isoline *isoline, fp_sample sample,
                              const fp_saturation *tie_line, fp_side side);

/* Add the state on a tie line at which a variable has this value, and return true, if there is one.
 */
bool fp_add_two_phase(const fp_fluid *fluid, const fp_saturation *tie_line, fp_variable variable,
                      double value, fp_roots *roots);

#endif
