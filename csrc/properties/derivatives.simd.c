#include "properties/derivatives.h"

/* Below this density or pressure, which only helium-3 has, a product of two underflows. */
#define LEAST_FACTOR 1e-140

/* The Maxwell relations give the derivatives of the entropy and the Helmholtz energy. */
FP_INLINE fp_dual local_entropy(const fp_local *at, fp_dual u, fp_dual pv)
{
    const fp_vec per_T = fp_recip(at->T);
    return (fp_dual){at->slopes.s,         per_T * u.x,  -per_T * pv.x,
                     per_T * (u.xx - u.x), per_T * u.xy, per_T * (pv.x - pv.xy)};
}

FP_INLINE fp_dual local_helmholtz(const fp_local *at, fp_dual u, fp_dual pv)
{
    const fp_vec Ts = at->T * at->slopes.s;
    return (fp_dual){u.value - Ts, -Ts, pv.value, -Ts - u.x, pv.x, pv.y - pv.value};
}

/* In a liquid at low pressure p/rho is mostly rounding, so the value is the state's own. */
FP_INLINE fp_dual local_pressure(const fp_local *at, fp_dual pv)
{
    const fp_vec dp_drho = pv.value + pv.y, rho = at->rho;
    return (fp_dual){at->p,       rho * pv.x,           rho * dp_drho,
                     rho * pv.xx, rho * (pv.x + pv.xy), rho * (2.0 * pv.y + pv.yy)};
}

/* The quantities that are themselves derivatives, or come from a correlation. */
FP_INLINE fp_dual local_response(const fp_local *at, fp_quantity quantity)
{
    const fp_dual T = dual_exp_x(at->T), rho = dual_times_y(at->rho);
    if (quantity == FP_OF_VISCOSITY || quantity == FP_OF_CONDUCTIVITY)
        return quantity == FP_OF_VISCOSITY ? at->viscosity : at->conductivity;
    if (quantity == FP_OF_KINEMATIC_VISCOSITY)
        return dual_over(at->viscosity, rho);
    const fp_vec *u = at->slopes.u, *pv = at->slopes.pv;
    const fp_dual cv = dual_over(fp_slope_dual(u, 1, 0), T);
    if (quantity == FP_OF_CV)
        return cv;
    const fp_dual dp_drho = fp_slope_dp_drho(&at->slopes);
    const fp_dual dp_dT_over_rho = dual_over(fp_slope_dual(pv, 1, 0), T);
    const fp_dual gap = dual_times(dp_dT_over_rho, fp_slope_dual(pv, 1, 0));
    fp_dual over, under;
    if (quantity == FP_OF_SOUND || quantity == FP_OF_ISENTROPIC_EXPONENT) {
        const fp_dual sound_squared = dual_plus(dp_drho, dual_over(gap, cv));
        if (quantity == FP_OF_SOUND)
            return dual_sqrt(sound_squared);
        over = sound_squared, under = fp_slope_dual(pv, 0, 0);
        under.value = at->p / at->rho;
    } else if (quantity == FP_OF_COMPRESSIBILITY) {
        over = dual_inverse(rho), under = dp_drho;
    } else if (quantity == FP_OF_EXPANSIVITY) {
        over = dp_dT_over_rho, under = dp_drho;
    } else if (quantity == FP_OF_JOULE_THOMSON) {
        over = dual_plus(fp_slope_by_ln_rho(u), fp_slope_by_ln_rho(pv));
        under = dual_times(dual_times_y(-at->rho), dual_plus(dual_times(dp_drho, cv), gap));
    } else {
        const fp_dual cp = dual_plus(cv, dual_over(gap, dp_drho));
        if (quantity == FP_OF_CP)
            return cp;
        if (quantity == FP_OF_PRANDTL)
            over = dual_times(at->viscosity, cp), under = at->conductivity;
        else
            over = at->conductivity, under = dual_times(rho, cp);
    }
    return dual_over(over, under);
}

FP_INLINE fp_dual local_dual(const fp_local *at, fp_quantity quantity)
{
    const fp_dual u = fp_slope_dual(at->slopes.u, 0, 0), pv = fp_slope_dual(at->slopes.pv, 0, 0);
    switch (quantity) {
    case FP_OF_T:
        return dual_exp_x(at->T);
    case FP_OF_P:
        return local_pressure(at, pv);
    case FP_OF_D:
        return dual_times_y(at->rho);
    case FP_OF_H:
        return dual_plus(u, pv);
    case FP_OF_S:
        return local_entropy(at, u, pv);
    case FP_OF_U:
        return u;
    case FP_OF_G:
        return dual_plus(local_helmholtz(at, u, pv), pv);
    case FP_OF_HELMHOLTZ:
        return local_helmholtz(at, u, pv);
    case FP_OF_TAU:
        return dual_over(dual_fixed(at->T_reducing), dual_exp_x(at->T));
    case FP_OF_DELTA:
        return dual_times_y(at->rho * at->v_reducing);
    case FP_OF_Z:
        return dual_scaled(fp_recip(at->R * at->T),
                           (fp_dual){pv.value, -u.y, pv.y, u.y - u.xy, -u.y - u.yy, pv.yy});
    default:
        return fp_quantities[quantity].flags & FP_NOT_IN_DOME ? local_response(at, quantity)
                                                              : dual_number(FP_ONE_PHASE);
    }
}

FP_INLINE void store_first_order(fp_dual *out, fp_dual f)
{
    out->value = f.value, out->x = f.x, out->y = f.y;
}

FP_OUTLINE void local_first(const fp_local *phase, fp_quantity quantity, fp_dual *out)
{
    store_first_order(out, local_dual(phase, quantity));
}

FP_OUTLINE void local_second(const fp_local *phase, fp_quantity quantity, fp_dual *out)
{
    *out = local_dual(phase, quantity);
}

void fp_local_dual(const fp_local *phase, fp_quantity quantity, int order, fp_dual *out)
{
    (order == 1 ? local_first : local_second)(phase, quantity, out);
}

/* a b - c d, which is 0 if only rounding tells the products apart. So the Jacobian of two
 * quantities that fix each other is 0, whether or not a multiplication is fused. */
FP_INLINE fp_vec cross(fp_vec a, fp_vec b, fp_vec c, fp_vec d)
{
    const fp_vec product = c * d, difference = a * b - product;
    return fp_select(fp_lt(fp_abs(difference), 1e-15 * fp_abs(product)), fp_splat(0.0), difference);
}

FP_INLINE fp_vec partial(const fp_dual *of, const fp_dual *by, const fp_dual *held)
{
    return cross(of->x, held->y, of->y, held->x) / cross(by->x, held->y, by->y, held->x);
}

/* The same as a dual number of the first order. With g for its value, the Jacobian of `of` - g `by`
 * and `held` is zero, and the derivative of that Jacobian gives the derivative of g. */
FP_INLINE fp_dual partial_dual(const fp_dual *of, const fp_dual *by, const fp_dual *held)
{
    const fp_vec g = partial(of, by, held);
    const fp_vec inverse = fp_recip(cross(by->x, held->y, by->y, held->x));
    const fp_dual f = dual_minus(*of, dual_scaled(g, *by));
    const fp_vec x = cross(f.xx, held->y, f.y, held->xx) + cross(f.x, held->xy, f.xy, held->x);
    const fp_vec y = cross(f.xy, held->y, f.y, held->xy) + cross(f.x, held->yy, f.yy, held->x);
    return (fp_dual){.value = g, .x = x * inverse, .y = y * inverse};
}

fp_vec fp_derivative_of_duals(int order, const fp_dual field[FP_KEY_FIELDS])
{
    if (order == 1)
        return partial(field, field + 1, field + 2);
    const fp_dual first = partial_dual(field, field + 1, field + 2);
    return partial(&first, field + 3, field + 4);
}

fp_vec fp_derivative_in_phase(const fp_local *phase, const fp_derivative *d)
{
    fp_dual field[FP_KEY_FIELDS];
    for (int k = 0; k <= 2 * d->order; k++)
        fp_local_dual(phase, d->field[k], k < 3 ? d->order : 1, field + k);
    return fp_select(fp_above(phase->rho, LEAST_FACTOR), fp_derivative_of_duals(d->order, field),
                     fp_splat(NAN));
}

FP_INLINE fp_dual dual_of_along(fp_along f) { return (fp_dual){f.value, .x = f.x, .xx = f.xx}; }

/* A phase's quantity as that phase moves with the tie line, by the chain rule. */
FP_INLINE fp_vec slope_along(const struct fp_dome_side *side, fp_dual f)
{
    return f.x * side->ln_T.x + f.y * side->drho.x;
}

FP_INLINE fp_vec curvature_along(const struct fp_dome_side *side, fp_dual f)
{
    return dual_chain(f, dual_of_along(side->ln_T), dual_of_along(side->drho)).xx;
}

/* Each phase's density moves so that its own pressure follows the dome's. In equilibrium that comes
 * from Clapeyron's equation, dp/dln T = (h_v - h_l)/(v_v - v_l), which gives p to one order more
 * than the phases are known. */
void fp_dome_move(fp_dome *dome, const fp_local phase[2], int order)
{
    struct fp_dome_side *liquid = dome->side + FP_LIQUID, *vapour = dome->side + FP_VAPOUR;
    dome->R = phase->R, dome->T_reducing = phase->T_reducing, dome->v_reducing = phase->v_reducing;
    FP_UNROLL
    for (int k = FP_LIQUID; k <= FP_VAPOUR; k++) {
        dome->side[k].T.value = phase[k].T;
        dome->side[k].v.value = fp_recip(phase[k].rho);
        dome->side[k].s.value = phase[k].slopes.s;
        if (dome->in_equilibrium)
            dome->side[k].h.value = local_dual(phase + k, FP_OF_H).value;
    }
    const fp_vec per_gap = fp_recip(vapour->v.value - liquid->v.value);
    if (dome->in_equilibrium) {
        const fp_vec latent_heat = vapour->h.value - liquid->h.value;
        dome->p.value = phase->p;
        dome->p.x = latent_heat * per_gap;
        vapour->s.value = liquid->s.value + latent_heat * fp_recip(phase->T);
    }
    FP_UNROLL
    for (int k = FP_LIQUID; k <= FP_VAPOUR; k++) {
        struct fp_dome_side *side = dome->side + k;
        const fp_dual p = local_dual(phase + k, FP_OF_P);
        side->drho.x = (dome->p.x - p.x * side->ln_T.x) * fp_recip(p.y);
        side->T.x = side->T.value * side->ln_T.x;
        side->v.x = -side->v.value * side->drho.x;
        side->h.x = slope_along(side, local_dual(phase + k, FP_OF_H));
        side->s.x = slope_along(side, local_dual(phase + k, FP_OF_S));
    }
    if (order == 1)
        return;
    if (dome->in_equilibrium)
        dome->p.xx =
            (vapour->h.x - liquid->h.x - dome->p.x * (vapour->v.x - liquid->v.x)) * per_gap;
    for (int k = FP_LIQUID; k <= FP_VAPOUR; k++) {
        struct fp_dome_side *side = dome->side + k;
        const fp_dual p = local_dual(phase + k, FP_OF_P);
        side->drho.xx = fp_splat(0.0);
        side->drho.xx = (dome->p.xx - curvature_along(side, p)) * fp_recip(p.y);
        side->T.xx = side->T.x * side->ln_T.x + side->T.value * side->ln_T.xx;
        side->v.xx = -2.0 * side->v.x * side->drho.x - side->v.value * side->drho.xx;
        side->h.xx = curvature_along(side, local_dual(phase + k, FP_OF_H));
        side->s.xx = curvature_along(side, local_dual(phase + k, FP_OF_S));
    }
}

/* `moves` is 1, or 0 where Q is held. The slopes by Q are then left out: in helium-3's coldest
 * states they overflow. */
FP_INLINE fp_dual lever_rule(fp_vec Q, double moves, fp_along liquid, fp_along vapour)
{
#define MEAN(m) (1.0 - Q) * liquid.m + Q *vapour.m
    return (fp_dual){MEAN(value), MEAN(x), moves * (vapour.value - liquid.value), MEAN(xx),
                     .xy = moves * (vapour.x - liquid.x)};
#undef MEAN
}

FP_INLINE fp_dual dome_dual(const fp_dome *dome, fp_quantity quantity, double moves)
{
#define WHOLE(m) lever_rule(dome->Q, moves, dome->side[FP_LIQUID].m, dome->side[FP_VAPOUR].m)
    const fp_dual p = dual_of_along(dome->p);
    switch (quantity) {
    case FP_OF_T:
        return WHOLE(T);
    case FP_OF_P:
        return p;
    case FP_OF_D:
    case FP_OF_DELTA:
        return dual_over(dual_fixed(quantity == FP_OF_D ? fp_splat(1.0) : dome->v_reducing),
                         WHOLE(v));
    case FP_OF_H:
        return WHOLE(h);
    case FP_OF_S:
        return WHOLE(s);
    case FP_OF_U:
        return dual_minus(WHOLE(h), dual_times(p, WHOLE(v)));
    case FP_OF_G:
    case FP_OF_HELMHOLTZ: {
        fp_dual g = dual_minus(WHOLE(h), dual_times(WHOLE(T), WHOLE(s)));
        if (dome->in_equilibrium)
            g.y = g.xy = fp_splat(0.0);
        return quantity == FP_OF_G ? g : dual_minus(g, dual_times(p, WHOLE(v)));
    }
    case FP_OF_TAU:
        return dual_over(dual_fixed(dome->T_reducing), WHOLE(T));
    case FP_OF_Z:
        return dual_over(dual_times(p, WHOLE(v)), dual_scaled(dome->R, WHOLE(T)));
    case FP_OF_LATENT_HEAT:
        return dual_minus(dual_of_along(dome->side[FP_VAPOUR].h),
                          dual_of_along(dome->side[FP_LIQUID].h));
    case FP_OF_VOID_FRACTION: {
        const fp_along none = {0};
        const fp_dual vapour = lever_rule(dome->Q, moves, none, dome->side[FP_VAPOUR].v);
        const fp_dual liquid = lever_rule(dome->Q, moves, dome->side[FP_LIQUID].v, none);
        /* The smaller share keeps its digits. */
        const fp_mask is_dry = fp_gt(vapour.value, liquid.value);
        const fp_dual share = dual_over(dual_select(is_dry, liquid, vapour), WHOLE(v));
        return dual_select(is_dry, dual_affine(-1, share, 1), share);
    }
    case FP_OF_SURFACE_TENSION:
        return dome->surface_tension;
    default:
        return fp_quantities[quantity].flags & FP_QUALITY ? dual_y(dome->Q) : dual_number(NAN);
    }
#undef WHOLE
}

FP_OUTLINE void dome_first(const fp_dome *dome, fp_quantity quantity, double moves, fp_dual *out)
{
    store_first_order(out, dome_dual(dome, quantity, moves));
}

FP_OUTLINE void dome_second(const fp_dome *dome, fp_quantity quantity, double moves, fp_dual *out)
{
    *out = dome_dual(dome, quantity, moves);
}

void fp_dome_dual(const fp_dome *dome, fp_quantity quantity, int order, fp_dual *out)
{
    (order == 1 ? dome_first : dome_second)(dome, quantity, 1, out);
}

/* Turn a dual number of the saturated phase, at Q = 0 or 1, into one of the dome. */
FP_OUTLINE void follow_phase(const fp_dome *dome, int order, fp_dual *f)
{
    const fp_mask is_vapour = fp_above(dome->Q, 0.5);
    const struct fp_dome_side *liquid = dome->side + FP_LIQUID, *vapour = dome->side + FP_VAPOUR;
    fp_dual along = dual_fixed(f->value);
    along.x = fp_select(is_vapour, slope_along(vapour, *f), slope_along(liquid, *f));
    if (order == 2)
        along.xx = fp_select(is_vapour, curvature_along(vapour, *f), curvature_along(liquid, *f));
    *f = along;
}

/* A field that the saturated phase gives, at constant Q. Of Z it is only the vapour's, whose
 * difference from 1 the lever rule would lose. */
FP_OUTLINE void own_field(const fp_dome *dome, const fp_local *own, fp_quantity quantity, int order,
                          fp_dual *field)
{
    fp_dual f = {0};
    fp_local_dual(own, quantity, order, &f);
    follow_phase(dome, order, &f);
    const fp_mask is_own = quantity == FP_OF_Z ? fp_ge(dome->Q, fp_splat(1.0)) : fp_all_lanes(true);
    *field = dual_select(is_own, f, *field);
}

fp_vec fp_derivative_in_dome(const fp_dome *dome, const fp_local *own, const fp_derivative *d,
                             bool two_phase_imposed)
{
    fp_dual field[FP_KEY_FIELDS];
    for (int k = 0; k <= 2 * d->order; k++) {
        const fp_quantity quantity = d->field[k];
        const int order = k < 3 ? d->order : 1;
        (order == 1 ? dome_first : dome_second)(dome, quantity, !d->is_along, field + k);
        if (own && (d->is_along || (d->follows_phase && k == 3)) &&
            (quantity == FP_OF_Z || fp_quantities[quantity].flags & FP_NOT_IN_DOME))
            own_field(dome, own, quantity, order, field + k);
    }
    fp_vec value = fp_derivative_of_duals(d->order, field);
    if (!d->is_along)
        value = fp_select(fp_above(dome->p.value, LEAST_FACTOR), value, fp_splat(NAN));
    if (!own || !d->follows_phase || two_phase_imposed)
        return value;
    for (int k = 0; k < 3; k++)
        local_second(own, d->field[k], field + k);
    fp_dual first = partial_dual(field, field + 1, field + 2);
    follow_phase(dome, 1, &first);
    return fp_select(fp_above(dome->Q, 0.0) & fp_below(dome->Q, 1.0), value, first.x / field[3].x);
}
