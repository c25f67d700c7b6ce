/* transport.simd.c, on dual numbers. */
#include "transport/duals/corresponding.h"
#include "transport/duals/critical.h"

void fp_residual_duals(const fp_equation *equation, const fp_dual *T, const fp_dual *rho,
                       fp_alpha_duals *out)
{
    fp_jet series;
    fp_vec table[FP_JET_SIZE(FP_JET_ORDER)];
    fp_eos_residual_series(equation, &T->value, &rho->value, &series);
    fp_log_derivatives(&series, table);
    const fp_dual ln_T = dual_log(*T), ln_rho = dual_log(*rho);
    const struct {
        fp_dual *to;
        int by_T, by_rho;
    } parts[] = {
        {&out->a, 0, 0}, {&out->d, 0, 1}, {&out->t, 1, 0}, {&out->dd, 0, 2}, {&out->dt, 1, 1}};
    for (int k = 0; k < FP_LENGTH(parts); k++) {
        const fp_dual f = fp_slope_dual(table, parts[k].by_T, parts[k].by_rho);
        *parts[k].to = multiple(parts[k].by_T ? -1 : 1, dual_chain(f, ln_T, ln_rho));
    }
}

void fp_crossover_dual(const fp_transport_duals *s, const fp_dual *x, const fp_dual *delta,
                       fp_dual *out)
{
    const fp_dual omega =
        dual_plus(times(dual_minus(s->cp, s->cv), atan_dual(*x)), times(s->cv, *x));
    *out = dual_minus(omega, times(s->cp, cutoff_dual(*x, *delta)));
}

FP_OUTLINE fp_dual rise_dual(fp_ramp ramp, fp_dual x)
{
    return smoothstep_dual(dual_affine(ramp.slope, shifted(x, -ramp.end), 1));
}

FP_OUTLINE fp_dual weight_dual(const fp_region *w, const dual_state *s)
{
    if (!fp_any(region_holds(w, s->T.value, s->rho.value)))
        return dual_number(0);
    const fp_dual in_T =
        times(rise_dual(w->T_rises, s->T), dual_affine(-1, rise_dual(w->T_falls, s->T), 1));
    return times(in_T, times(rise_dual(w->rho_rises, s->rho),
                             dual_affine(-1, rise_dual(w->rho_falls, s->rho), 1)));
}

/* ln T, held within a part's limits by a parabola at each. */
FP_OUTLINE fp_dual held_dual(const double *held, fp_dual ln_T)
{
    fp_dual value = dual_clamp(ln_T, held[2], held[3]);
    for (int high = 0; high <= 1; high++) {
        const double limit = held[2 + high], sign = high ? -1 : 1;
        const fp_dual inside = dual_affine(sign, shifted(ln_T, -limit), FP_HELD_ROUNDING);
        value = dual_select(fp_below(fp_abs(ln_T.value - limit), FP_HELD_ROUNDING),
                            dual_affine(sign * 0.25 / FP_HELD_ROUNDING, square_of(inside), limit),
                            value);
    }
    return value;
}

FP_OUTLINE fp_dual sum_dual(fp_contributions parts, dual_state *s, const fp_dual *unpatched,
                            bool sets_dilute);

FP_OUTLINE fp_dual from_reference_dual(const fp_reference *reference, dual_state *s, fp_dual psi)
{
    find_corresponding_dual(s);
    dual_state other = *s;
    other.ln_T = s->ln_T0;
    other.ln_rho = dual_plus(s->ln_rho0, dual_log(psi));
    other.T = dual_exp(other.ln_T), other.rho = dual_exp(other.ln_rho);
    fp_dual value = sum_dual(reference->parts, &other, NULL, reference->is_viscosity);
    if (reference->is_viscosity)
        value = dual_minus(value, other.dilute_viscosity);
    const fp_dual warmer = dual_minus(s->ln_T, s->ln_T0),
                  denser = dual_minus(s->ln_rho, s->ln_rho0);
    return times(value, dual_exp(dual_add(multiple(0.5, warmer), 2.0 / 3, denser)));
}

FP_OUTLINE fp_dual form_dual(const fp_contribution *part, dual_state *s, const fp_dual *earlier)
{
    fp_dual slot[FP_TRANSPORT_SLOTS];
    fp_dual *Tr = slot + FP_SLOT_TR, *ln_Tr = slot + FP_SLOT_LN_TR, *delta = slot + FP_SLOT_DELTA;
    *ln_Tr = shifted(part->held ? held_dual(part->held, s->ln_T) : s->ln_T, -part->ln_T);
    *Tr = part->held ? dual_exp(*ln_Tr) : multiple(part->per_T, s->T);
    *delta = multiple(part->per_rho, s->rho);
    slot[FP_SLOT_LN_DELTA] = shifted(s->ln_rho, -part->ln_rho);
    slot[FP_SLOT_ONE] = dual_number(1);
    switch (part->form) {
    case FP_FORM_SERIES:
    case FP_FORM_FORMULA:
        break;
    case FP_FORM_CORRESPONDING_STATES:
        return from_reference_dual(part->reference, s, series_form_dual(part, s, slot));
    case FP_FORM_FREE_VOLUME:
        return free_volume_dual(part, *delta, series_form_dual(part, s, slot));
    case FP_FORM_TABLE:
        return table_form_dual(part, *ln_Tr);
    case FP_FORM_LAMBDA_SCALED:
        return lambda_scaled_dual(part, s);
    case FP_FORM_LENNARD_JONES:
        return lennard_jones_dual(*Tr, *ln_Tr);
    case FP_FORM_MUZNY:
        return muzny_dual(part, *Tr, *delta);
    case FP_FORM_GAUSSIAN:
        return gaussian_dual(part, *Tr, *delta);
    case FP_FORM_HANDS:
        return hands_dual(part, s, *Tr, *delta);
    case FP_FORM_FRIEND:
        return friend_dual(part, s, *Tr, *delta);
    case FP_FORM_OLCHOWY_SENGERS:
    case FP_FORM_CROSSOVER:
        return crossover_form_dual(part, s, *delta, *earlier);
    case FP_FORM_BHATTACHARJEE:
        return bhattacharjee_dual(part, s, *delta, *earlier);
    }
    return series_form_dual(part, s, slot);
}

FP_OUTLINE fp_dual sum_dual(fp_contributions parts, dual_state *s, const fp_dual *unpatched,
                            bool sets_dilute)
{
    fp_dual sum = {0};
    for (const fp_contribution *part = parts.part; part != parts.part + parts.count; part++) {
        const fp_dual weight = part->window ? weight_dual(part->window, s) : dual_number(1);
        const fp_mask counts = fp_above(weight.value, 0.0);
        if (!fp_any(counts))
            continue;
        fp_dual added = multiple(part->scale, form_dual(part, s, &sum));
        if (part->times == FP_TIMES_DILUTE_VISCOSITY)
            added = times(added, s->dilute_viscosity);
        if (part->times == FP_TIMES_UNPATCHED)
            added = times(added, unpatched ? *unpatched : sum);
        if (part->window)
            added = dual_select(counts, times(weight, added), dual_number(0));
        sum = dual_plus(sum, added);
        if (sets_dilute && part == parts.part)
            s->dilute_viscosity = sum;
    }
    return sum;
}

FP_OUTLINE fp_dual correlation_dual(const fp_correlation *c, dual_state *s, bool sets_dilute)
{
    const fp_dual unpatched = sum_dual(c->parts, s, NULL, sets_dilute);
    fp_dual value = unpatched;
    for (const fp_blend_region *patch = c->patch; patch != c->patch + c->patches; patch++) {
        fp_dual kept = dual_number(1);
        for (int w = 0; w < patch->windows; w++)
            kept = times(kept, dual_affine(-1, weight_dual(patch->window + w, s), 1));
        const fp_mask is_patched = fp_below(kept.value, 1.0);
        if (!fp_any(is_patched))
            continue;
        const fp_dual patched = sum_dual(patch->parts, s, &unpatched, false);
        value = dual_select(is_patched,
                            dual_plus(times(kept, value), times(dual_affine(-1, kept, 1), patched)),
                            value);
    }
    return value;
}

FP_INLINE fp_dual if_positive(fp_dual value)
{
    return dual_scaled(fp_select(fp_above(value.value, 0.0), fp_splat(1.0), fp_splat(NAN)), value);
}

void fp_transport_dual(const fp_transport *model, const fp_fluid *fluid,
                       const fp_transport_duals *state, fp_dual *viscosity, fp_dual *conductivity)
{
    dual_state s;
    s.model = model, s.fluid = fluid, s.given = state;
    s.T = state->T, s.rho = state->rho;
    s.ln_T = dual_log(s.T), s.ln_rho = dual_log(s.rho);
    s.has_residual = s.has_corresponding = false;
    s.reference_T = 0;
    s.viscosity = correlation_dual(model->viscosity, &s, true);
    *viscosity = if_positive(s.viscosity);
    if (!conductivity)
        return;
    if (model->conductivity->viscosity)
        s.viscosity = correlation_dual(model->conductivity->viscosity, &s, true);
    *conductivity = if_positive(correlation_dual(model->conductivity, &s, false));
}

FP_OUTLINE fp_dual sum_of_powers(int terms, const double *n, const double *t, fp_dual base)
{
    const fp_dual log = dual_log(base);
    fp_dual sum = {0};
    for (int k = 0; k < terms; k++)
        sum = dual_add(sum, n[k], dual_exp(multiple(t[k], log)));
    return sum;
}

void fp_tension_dual(const fp_surface_tension *c, double Tc, const fp_dual *T, fp_dual *out)
{
    const fp_dual held = dual_min(*T, dual_number(c->T_max));
    fp_dual sum = sum_of_powers(c->terms, c->n, c->t, dual_affine(-1 / c->T_zero, held, 1));
    const fp_mask near = fp_ge(T->value, fp_splat(c->T_max)), cold = fp_below(T->value, c->T_cold);
    if (fp_any(near)) {
        const fp_dual distance = multiple(1 / (c->T_max - Tc), shifted(*T, -Tc));
        sum = dual_select(near, times(sum, dual_pow(distance, FP_TENSION_EXPONENT)), sum);
    }
    if (fp_any(cold))
        sum = dual_select(cold, sum_of_powers(FP_LENGTH(c->n_cold), c->n_cold, c->t_cold, *T), sum);
    *out = dual_select(fp_below(T->value, Tc), sum, dual_number(0));
}
