/* The steps that take a guess of one phase to a root of the equation. They do not judge whether
 * that root is the stable one. T is in K, rho in kg/m3 and p in Pa. */
#ifndef FP_FLASH_NEWTON_H
#define FP_FLASH_NEWTON_H

#include "flash/request.h"

/* After a Newton step of this relative size, the error that is left is about its square. */
#define FP_NEWTON_TOLERANCE 1e-8
/* A third-order step ends the iteration when the relative error that it leaves is estimated to be
 * below this. FP_HALLEY_TOLERANCE is for (P, T), and is smaller because a liquid's other properties
 * magnify the error of its density. */
#define FP_CHEBYSHEV_TOLERANCE 4e-15
#define FP_HALLEY_TOLERANCE 2e-16
/* On the crest of a lambda transition d2p/drho2 passes through zero, and the estimate with it,
 * while the next derivative is a million times its usual size. */
#define FP_TRANSITION_TOLERANCE 2e-22

/* dT/T and drho/rho. */
typedef struct {
    fp_vec T, rho;
} newton_step;

/* The Jacobian of two variables by ln T and ln rho. */
FP_INLINE fp_vec fp_jacobian(fp_gradient a, fp_gradient b)
{
    return a.by_T * b.by_rho - a.by_rho * b.by_T;
}

/* The step that changes the variables a and b by da and db, to first order: Cramer's rule. */
FP_INLINE newton_step newton_solve(fp_gradient a, fp_gradient b, fp_vec da, fp_vec db)
{
    const fp_vec inverse = fp_recip(fp_jacobian(a, b));
    return (newton_step){(da * b.by_rho - db * a.by_rho) * inverse,
                         (db * a.by_T - da * b.by_T) * inverse};
}

FP_INLINE fp_vec newton_size(newton_step step) { return fp_abs(step.T) + fp_abs(step.rho); }

/* Take the step, limited to 25 % either way in T, and to -50 % and +25 % in rho. Returns the
 * pressure after it, to first order. */
FP_INLINE fp_vec newton_apply(const fp_thermo *e, newton_step step, fp_vec *T, fp_vec *rho)
{
    const fp_vec p = *rho * (e->p_over_rho + e->T_dp_dT_over_rho * step.T + e->dp_drho * step.rho);
    *T += *T * fp_clamp(step.T, -0.25, 0.25);
    *rho += *rho * fp_clamp(step.rho, -0.5, 0.25);
    return p;
}

/* Newton's method: step = J^-1 (inputs - values), where J holds the derivatives of the two
 * variables by ln T and ln rho. `e` is the equation at (T, rho) on entry. Sets T, rho and p after
 * the step, and returns its relative size. */
FP_INLINE fp_vec fp_newton_step(const fp_request *request, fp_vec input1, fp_vec input2,
                                const fp_thermo *e, fp_vec *T, fp_vec *rho, fp_vec *p)
{
    const fp_gradient a = fp_gradient_of(request->variable1, e, *T, *rho),
                      b = fp_gradient_of(request->variable2, e, *T, *rho);
    const newton_step step = newton_solve(a, b, input1 - a.value, input2 - b.value);
    const fp_vec after = newton_apply(e, step, T, rho);
    *p = request->variable1 == FP_P ? input1 : after;
    return newton_size(step);
}

/* The second-order term of a variable's Taylor series along a step. With A_T = T da/dT and
 * A_r = rho da/drho, the variables are p = rho A_r, s = -A_T/T, u = a - A_T and h = u + A_r. */
FP_INLINE fp_vec newton_second_order(fp_variable variable, const fp_thermo *e,
                                     const fp_third *third, fp_vec T, fp_vec rho, newton_step step)
{
    /* first_T = T d(da/dT) and first_r = rho d(da/drho), to first order. second_T and second_r are
     * twice their second-order terms. */
    const fp_vec TT = step.T * step.T, Tr = 2.0 * step.T * step.rho, rr = step.rho * step.rho;
    const fp_vec first_T = e->T_dp_dT_over_rho * step.rho - T * e->cv * step.T;
    const fp_vec first_r =
        e->T_dp_dT_over_rho * step.T + (e->dp_drho - 2.0 * e->p_over_rho) * step.rho;
    const fp_vec second_T = third->TTT * TT + third->TTr * Tr + third->Trr * rr;
    const fp_vec second_r = third->TTr * TT + third->Trr * Tr + third->rrr * rr;
    switch (variable) {
    case FP_P:
        return rho * (0.5 * second_r + 2.0 * step.rho * first_r + rr * e->p_over_rho);
    case FP_H:
        return 0.5 * (3.0 * step.rho * first_r - step.T * first_T - second_T + second_r);
    case FP_S:
        return -0.5 * second_T * fp_recip(T);
    case FP_U:
        return 0.5 * (step.rho * first_r - step.T * first_T - second_T);
    default:
        return fp_splat(0.0);
    }
}

/* Chebyshev's method, of third order (Traub 1964): Newton's step n, less the correction
 * c = J^-1 (second-order terms along n). It leaves an error of about |n|^3 + |c|^2/|n|, so from a
 * guess good to 1e-6 one step is enough. The correction is dropped where it is not small beside n,
 * or is NaN, as in cold liquid helium, whose equation gives no third derivatives. Sets T, rho and p
 * after the step. Returns |n|, or 0 where it has converged. */
FP_INLINE fp_vec fp_chebyshev_step(fp_variable variable1, fp_variable variable2, fp_vec input1,
                                   fp_vec input2, const fp_thermo *e, const fp_third *third,
                                   fp_vec *T, fp_vec *rho, fp_vec *p)
{
    const fp_gradient a = fp_gradient_of(variable1, e, *T, *rho),
                      b = fp_gradient_of(variable2, e, *T, *rho);
    newton_step step = newton_solve(a, b, input1 - a.value, input2 - b.value);
    const newton_step correction =
        newton_solve(a, b, newton_second_order(variable1, e, third, *T, *rho, step),
                     newton_second_order(variable2, e, third, *T, *rho, step));
    const fp_vec n = newton_size(step), c = newton_size(correction), zero = fp_splat(0.0);
    const fp_mask corrected = fp_lt(c, 0.25 * n);
    const fp_vec p_second =
        fp_select(corrected, newton_second_order(FP_P, e, third, *T, *rho, step), zero);
    step.T -= fp_select(corrected, correction.T, zero);
    step.rho -= fp_select(corrected, correction.rho, zero);
    const fp_vec after = newton_apply(e, step, T, rho) + p_second;
    *p = variable1 == FP_P ? input1 : after;
    const fp_mask done = fp_lt((n * n) * (n * n) + c * c, FP_CHEBYSHEV_TOLERANCE * n) |
                         fp_below(n, FP_NEWTON_TOLERANCE);
    return fp_select(done, zero, n);
}

/* Toward 0 K the h and u of liquid helium-3 go as T^2, and the table's guess of T is poor. This is
 * the temperature after Newton's step in T^2, where that is the better one: in the coldest liquid,
 * and on a long way down to it. NaN in the other lanes. `e` is the equation at (T, rho). */
FP_INLINE fp_vec fp_fermi_liquid_step(const fp_request *request, fp_vec input1, fp_vec input2,
                                      const fp_thermo *e, fp_vec T, fp_vec rho)
{
    const fp_gradient a = fp_gradient_of(request->variable1, e, T, rho),
                      b = fp_gradient_of(request->variable2, e, T, rho);
    const fp_vec step = newton_solve(a, b, input1 - a.value, input2 - b.value).T;
    const fp_mask coldest = fp_below(T, 0.15) & fp_above(fp_abs(step), 1e-4);
    const fp_mask falling = fp_below(T, 0.8) & fp_below(step, -0.25);
    const fp_mask applies = (coldest | falling) & fp_above(rho, request->fluid->rhoc);
    return fp_select(applies, T * fp_sqrt(fp_clamp(1.0 + 2.0 * step, 0.04, 25.0)), fp_splat(NAN));
}

FP_INLINE fp_vec halley_tolerance(const fp_transition *transition, fp_vec T)
{
    if (!transition)
        return fp_splat(FP_HALLEY_TOLERANCE);
    return fp_select(fp_within(T, transition->T_range[0], transition->T_range[1]),
                     fp_splat(FP_TRANSITION_TOLERANCE), fp_splat(FP_HALLEY_TOLERANCE));
}

/* Halley's method, of third order (Traub 1964), for the density at the pressure p on an isotherm:
 *
 *     drho/rho = n/(1 + c),   n = (p - p(rho))/(rho p'),   c = n rho p''/(2 p')
 *
 * It leaves an error of about |n| (n^2 + c^2). `at` is the equation at rho on entry. Only the
 * `active` lanes move. Those that converge are no longer active, and get their dp_drho. */
FP_INLINE void fp_halley_step(const fp_fluid *fluid, fp_vec T, fp_vec p, const fp_pressure *at,
                              fp_vec *rho, fp_vec *dp_drho, fp_mask *active)
{
    const fp_vec compressibility = fp_recip(*rho * at->dp_drho);
    const fp_vec n = (p - *rho * at->p_over_rho) * compressibility;
    const fp_vec c = 0.5 * at->rho_d2p_drho2 * *rho * compressibility * n;
    const fp_vec step = n * fp_recip(1.0 + fp_clamp(c, -0.5, 1.0));
    const fp_vec error = fp_abs(n) * (n * n + c * c);
    const fp_vec tolerance = halley_tolerance(fluid->transition, T);
    *rho = fp_select(*active, *rho + *rho * fp_clamp(step, -0.5, 0.25), *rho);
    *dp_drho = fp_select(*active & fp_lt(error, tolerance), at->dp_drho, *dp_drho);
    *active &= fp_ge(error, tolerance);
}

/* Put a given T or rho in place of its guess. The steps then leave it as it is. */
FP_INLINE void fp_pin_inputs(const fp_request *request, fp_vec input1, fp_vec input2, fp_vec *T,
                             fp_vec *rho)
{
    if (fp_given(request, FP_T))
        *T = fp_input(request, FP_T, input1, input2);
    if (fp_given(request, FP_D))
        *rho = fp_input(request, FP_D, input1, input2);
}

#endif
