/* explicit/steam/transport.h, on dual numbers. */
#ifndef FP_EXPLICIT_STEAM_TRANSPORT_DUALS_H
#define FP_EXPLICIT_STEAM_TRANSPORT_DUALS_H

#include "explicit/steam/regions.h"
#include "properties/transport_duals.h"
#include "transport/duals/state.h"

/* The powers in these sums are not negative, and x and y may be 0. */
FP_OUTLINE fp_dual steam_sum_dual(const fp_steam_series *series, fp_dual x, fp_dual y)
{
    enum { POWERS = 8 };
    fp_dual of_x[POWERS], of_y[POWERS], sum = {0};
    of_x[0] = of_y[0] = dual_number(1);
    for (int k = 1; k < POWERS; k++)
        of_x[k] = times(of_x[k - 1], x), of_y[k] = times(of_y[k - 1], y);
    for (const fp_steam_term *term = series->term; term != series->term + series->terms; term++)
        sum = dual_add(sum, term->n[0], dual_times(of_x[term->I], of_y[term->J]));
    return sum;
}

FP_OUTLINE fp_dual steam_background_dual(const fp_steam_background *c, fp_dual tau, fp_dual delta)
{
    const fp_dual sum = steam_sum_dual(&c->series, shifted(tau, -1), shifted(delta, -1));
    return over(dual_exp(times(delta, sum)),
                times(root_of(tau), dual_polynomial(c->dilute, FP_LENGTH(c->dilute), tau)));
}

FP_OUTLINE fp_dual steam_enhancement_dual(const fp_steam *model, const fp_transport_duals *at,
                                          fp_dual tau, fp_dual delta, fp_dual viscosity)
{
    const __typeof__(model->enhancement) *c = &model->enhancement;
    fp_dual reference = dual_polynomial(c->A[0], FP_LENGTH(c->A[0]), delta);
    for (int j = 0; j < FP_LENGTH(c->delta_limits); j++)
        reference = dual_select(fp_above(delta.value, c->delta_limits[j]),
                                dual_polynomial(c->A[j + 1], FP_LENGTH(c->A[0]), delta), reference);
    const fp_dual chi =
        times(delta, dual_add(multiple(model->fluid.pc / model->fluid.rhoc, at->drho_dp), -c->T_ref,
                              over(tau, reference)));
    const fp_dual y = multiple(
        c->xi0_nm / c->qD_inverse_nm,
        dual_pow(multiple(1 / c->Gamma0, dual_max(chi, dual_number(1e-30))), c->nu / c->gamma));
    fp_dual cp_omega;
    fp_crossover_dual(at, &y, &delta, &cp_omega);
    const fp_dual value = over(times(delta, cp_omega), times(times(tau, y), viscosity));
    return dual_select(fp_below(y.value, c->y_min), multiple(0, at->cp),
                       multiple(2e-9 / FP_PI * c->Lambda / c->R, value));
}

/* Give a phase its viscosity, and its conductivity if that is among the `needs`. */
FP_OUTLINE void fp_steam_transport_duals(const fp_steam *model, fp_steam_region region, int needs,
                                         int order, fp_local *phase)
{
    const fp_dual tau = over(dual_number(model->fluid.Tc), dual_exp_x(phase->T));
    const fp_dual delta = dual_times_y(phase->rho / model->fluid.rhoc);
    phase->viscosity = multiple(1e-4, steam_background_dual(&model->viscosity, tau, delta));
    if (!(needs & FP_NEEDS_CONDUCTIVITY))
        return;
    phase->conductivity = multiple(1e-3, steam_background_dual(&model->conductivity, tau, delta));
    if (region == FP_STEAM_5)
        return;
    fp_transport_duals at = {0};
    fp_transport_duals_of(phase, order, &at);
    phase->conductivity = dual_plus(
        phase->conductivity, steam_enhancement_dual(model, &at, tau, delta, phase->viscosity));
}

FP_OUTLINE fp_dual fp_steam_tension_dual(const fp_steam *model, fp_vec T)
{
    const fp_dual t = dual_affine(-1 / model->fluid.Tc, dual_exp_x(T), 1);
    return times(multiple(model->tension.B, dual_pow(t, model->tension.mu)),
                 dual_affine(model->tension.b, t, 1));
}

#endif
