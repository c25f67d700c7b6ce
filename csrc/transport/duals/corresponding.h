/* transport/corresponding.h, on dual numbers. Each step of its search is differentiated, so these
 * are the derivatives of its result, even where that stops short of the solution. */
#ifndef FP_TRANSPORT_DUALS_CORRESPONDING_H
#define FP_TRANSPORT_DUALS_CORRESPONDING_H

#include "transport/duals/state.h"

typedef struct {
    fp_dual miss, by_T, by_rho;
} dual_condition;

FP_INLINE fp_dual squared_slope(const dual_condition *c)
{
    return dual_plus(square_of(c->by_T), square_of(c->by_rho));
}

FP_OUTLINE void scale_condition(dual_condition *c, fp_dual square)
{
    const fp_dual scale = inverse_of(root_of(square));
    *c = (dual_condition){times(c->miss, scale), times(c->by_T, scale), times(c->by_rho, scale)};
}

FP_OUTLINE void corresponding_step_dual(const fp_alpha_duals *own, const fp_alpha_duals *at,
                                        fp_dual drift, fp_dual step[2])
{
    dual_condition a = {dual_minus(at->a, own->a), multiple(-1, at->t), at->d};
    dual_condition b = {dual_minus(dual_minus(at->d, own->d), a.miss), dual_minus(at->t, at->dt),
                        dual_minus(at->dd, at->d)};
    const fp_dual square = squared_slope(&a);
    scale_condition(&a, square);
    scale_condition(&b,
                    dual_add(squared_slope(&b), CORRESPONDING_THIN * CORRESPONDING_THIN, square));
#define DOT(left, right) dual_plus(times(a.left, a.right), times(b.left, b.right))
    const fp_dual miss = root_of(shifted(DOT(miss, miss), 1e-40)); /* it has no slope at 0 */
    const fp_dual far = square_of(square_of(drift));
    const fp_dual damping = shifted(
        times(miss, dual_affine(CORRESPONDING_DRIFT_DAMPING, far, CORRESPONDING_DAMPING)), 1e-9);
    const fp_dual TT = dual_plus(DOT(by_T, by_T), damping), Tr = DOT(by_T, by_rho),
                  rr = dual_plus(DOT(by_rho, by_rho), damping);
    const fp_dual by_T = DOT(miss, by_T), by_rho = DOT(miss, by_rho);
#undef DOT
    const fp_dual determinant = dual_minus(times(TT, rr), square_of(Tr));
    step[0] = over(dual_minus(times(rr, by_T), times(Tr, by_rho)), determinant);
    step[1] = over(dual_minus(times(TT, by_rho), times(Tr, by_T)), determinant);
}

FP_OUTLINE void find_corresponding_dual(dual_state *s)
{
    if (s->has_corresponding)
        return;
    s->has_corresponding = true;
    const fp_corresponding *c = s->model->corresponding;
    const fp_alpha_duals *own = own_residual_dual(s);
    const fp_dual square = square_of(multiple(c->per_rho, s->rho));
    const fp_dual central =
        over(square, times(shifted(square, 0.05), dual_affine(0.2, square_of(square), 1)));
    const fp_dual start = dual_affine(c->exponent, shifted(s->ln_T, -c->ln_T), c->ln_T0);
    s->ln_T0 = dual_add(start, CORRESPONDING_WARMER, central);
    s->ln_rho0 = dual_add(shifted(s->ln_rho, c->ln_density_ratio), CORRESPONDING_DENSER, central);
    fp_mask moves = fp_above(s->rho.value, CORRESPONDING_LEAST_RHO);
    for (int steps = 0; steps < CORRESPONDING_STEPS && fp_any(moves); steps++) {
        const fp_dual T = dual_exp(s->ln_T0), rho = dual_exp(s->ln_rho0);
        fp_alpha_duals at;
        fp_dual step[2];
        fp_residual_duals(c->equation, &T, &rho, &at);
        corresponding_step_dual(own, &at, dual_minus(s->ln_T0, start), step);
        s->ln_T0 = dual_select(moves, dual_minus(s->ln_T0, step[0]), s->ln_T0);
        s->ln_rho0 = dual_select(moves, dual_minus(s->ln_rho0, step[1]), s->ln_rho0);
        moves &= fp_above(step[0].value * step[0].value + step[1].value * step[1].value,
                          CORRESPONDING_SETTLED * CORRESPONDING_SETTLED);
    }
}

#endif
