/* transport/steps.h and transport/background.h, on dual numbers. */
#ifndef FP_TRANSPORT_DUALS_BACKGROUND_H
#define FP_TRANSPORT_DUALS_BACKGROUND_H

#include "eos/slopes.h"
#include "transport/duals/state.h"

FP_OUTLINE fp_dual slot_sum_dual(fp_sum sum, const fp_dual *slot)
{
    fp_dual total = {0};
    for (const struct fp_slot_term *k = sum.term; k != sum.term + sum.count; k++)
        total = dual_add(total, k->n, dual_times(slot[k->a], slot[k->b]));
    return total;
}

/* cp/R of the ideal gas, which is 1 + du/dT over R. */
FP_OUTLINE fp_dual ideal_cp_dual(const dual_state *s)
{
    const fp_jet none = {0};
    const fp_vec one = fp_splat(1.0);
    fp_jet ideal;
    fp_slopes gas;
    fp_eos_ideal_series(&s->fluid->equation, &s->T.value, &one, &ideal);
    fp_slopes_from_series(&none, &ideal, &one, &s->T.value, &gas);
    return shifted(over(dual_chain(fp_slope_dual(gas.u, 1, 0), s->ln_T, s->ln_rho), s->T), 1);
}

FP_OUTLINE fp_dual exprel_dual(fp_dual x)
{
    static const double series[] = {1,         1.0 / 2,    1.0 / 6,     1.0 / 24,    1.0 / 120,
                                    1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880};
    return dual_select(fp_below(fp_abs(x.value), 0.08),
                       dual_polynomial(series, FP_LENGTH(series), x),
                       over(shifted(dual_exp(x), -1), x));
}

FP_OUTLINE fp_dual rare_step_dual(const fp_step *step, dual_state *s, fp_dual a)
{
    switch (step->kind) {
    case FP_STEP_LOG:
        return dual_select(fp_above(a.value, 0.0), dual_log(a), dual_number(NAN));
    case FP_STEP_SIN: {
        const fp_vec sine = steps_sin(a.value);
        return dual_compose(a, sine, steps_sin(a.value + FP_PI / 2), -sine);
    }
    case FP_STEP_EXPREL:
        return exprel_dual(a);
    case FP_STEP_ETA0:
        return s->dilute_viscosity;
    case FP_STEP_CP0_OVER_R:
        return ideal_cp_dual(s);
    case FP_STEP_S_PLUS_SLOPE: {
        const fp_dual thin = dual_number(FP_THIN_GAS);
        fp_alpha_duals gas;
        fp_residual_duals(&s->fluid->equation, &s->T, &thin, &gas);
        return multiple(1 / FP_THIN_GAS, dual_minus(gas.a, gas.t));
    }
    default: {
        const fp_alpha_duals *own = own_residual_dual(s);
        return step->kind == FP_STEP_AR01   ? own->d
               : step->kind == FP_STEP_AR11 ? own->dt
                                            : dual_minus(own->a, own->t);
    }
    }
}

FP_OUTLINE fp_dual series_form_dual(const fp_contribution *part, dual_state *s, fp_dual *slot)
{
    for (const fp_step *step = part->step, *end = step + part->steps; step != end; step++) {
        const fp_dual *a = slot + step->a;
        fp_dual *to = slot + step->to;
        if (step->kind == FP_STEP_PRODUCT)
            *to = dual_times(*a, slot[step->b]);
        else if (step->kind == FP_STEP_EXP)
            *to = dual_exp_is(multiple(step->number, *a), fp_exp(step->number * a->value));
        else if (step->kind == FP_STEP_RECIPROCAL)
            *to = dual_inverse(*a);
        else if (step->kind == FP_STEP_SHIFT)
            *to = shifted(*a, step->number);
        else if (step->kind == FP_STEP_SUM)
            *to = slot_sum_dual(step->sum, slot);
        else
            *to = rare_step_dual(step, s, *a);
    }
    fp_dual value = part->terms.count ? slot_sum_dual(part->terms, slot) : dual_number(1);
    if (part->factor.count)
        value = times(value, slot_sum_dual(part->factor, slot));
    if (part->over.count)
        value = over(value, slot_sum_dual(part->over, slot));
    return part->exponent.count ? times(value, dual_exp(slot_sum_dual(part->exponent, slot)))
                                : value;
}

FP_OUTLINE fp_dual table_form_dual(const fp_contribution *part, fp_dual ln_T)
{
    const fp_dual x = dual_clamp(ln_T, part->cubic[0].start, part->cubic[part->cubics - 1].start);
    fp_vec f = x.value, first = f, second = f;
    for (int lane = 0; lane < FP_WIDTH; lane++) {
        const fp_cubic *piece = fp_table_piece(part, FP_LANE(x.value, lane));
        const double u = FP_LANE(x.value, lane) - piece->start, *c = piece->c;
        FP_LANE(f, lane) = fp_cubic_at(piece, u);
        FP_LANE(first, lane) = c[1] + u * (2 * c[2] + 3 * u * c[3]);
        FP_LANE(second, lane) = 2 * c[2] + 6 * u * c[3];
    }
    return dual_exp(dual_compose(x, f, first, second));
}

FP_OUTLINE fp_dual lambda_scaled_dual(const fp_contribution *part, const dual_state *s)
{
    const __typeof__(part->constants.lambda_scaled) *c = &part->constants.lambda_scaled;
    fp_slopes at;
    fp_eos_slopes(&s->fluid->equation, fp_mask_bits(fp_all_lanes(true)), &s->T.value, &s->rho.value,
                  &at);
    const fp_dual pv =
        dual_chain(fp_slope_dual(at.pv, 0, 0), s->ln_T, dual_scaled(1.0 / s->rho.value, s->rho));
    const fp_dual p = multiple(1e-6, times(s->rho, pv));
    const fp_dual a = dual_polynomial((const double[]){c->a0, c->a1, c->a2, c->a3}, 4, p);
    const fp_dual b = dual_polynomial((const double[]){1, c->b1, c->b2, c->b3}, 4, p);
    return times(table_form_dual(part, dual_plus(s->ln_T, dual_log(a))), b);
}

FP_OUTLINE fp_dual lennard_jones_dual(fp_dual Tr, fp_dual ln_Tr)
{
    fp_dual omega = {0};
    for (int k = 0; k < FP_LENGTH(FP_COLLISION_INTEGRAL); k++)
        omega = dual_add(omega, FP_COLLISION_INTEGRAL[k][0],
                         dual_exp(multiple(FP_COLLISION_INTEGRAL[k][1], k ? Tr : ln_Tr)));
    return over(root_of(Tr), omega);
}

FP_OUTLINE fp_dual free_volume_dual(const fp_contribution *part, fp_dual delta, fp_dual packed)
{
    const fp_dual gap = dual_minus(packed, delta);
    const fp_dual held = dual_max(gap, dual_number(part->constants.free_volume.least_gap));
    const fp_dual pole = inverse_of(held), tangent = times(dual_minus(held, gap), square_of(pole));
    const fp_dual value = dual_minus(dual_plus(pole, tangent), inverse_of(packed));
    return part->constants.free_volume.power != 0 ? times(delta, value) : value;
}

FP_OUTLINE fp_dual muzny_dual(const fp_contribution *part, fp_dual Tr, fp_dual delta)
{
    const __typeof__(part->constants.muzny) *c = &part->constants.muzny;
    const fp_dual square = square_of(delta);
    const fp_dual dense =
        dual_add(multiple(c->c6, square_of(square)), c->c4, inverse_of(shifted(Tr, c->c5)));
    const fp_dual thin = dual_add(multiple(c->c2, Tr), c->c3, inverse_of(Tr));
    return times(square, dual_exp(dual_plus(thin, times(square, dense))));
}

FP_OUTLINE fp_dual gaussian_dual(const fp_contribution *part, fp_dual Tr, fp_dual delta)
{
    const fp_dual cold = square_of(square_of(shifted(inverse_of(Tr), -1)));
    return dual_exp(dual_add(multiple(part->constants.gaussian.a, cold), part->constants.gaussian.b,
                             square_of(shifted(delta, -1))));
}

#endif
