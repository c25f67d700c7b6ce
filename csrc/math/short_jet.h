/* Arithmetic on jets that is short enough for a flash: its products are written out, and those with
 * a constant zero are dropped. A formula is written once, with the order as a constant argument. */
#ifndef FP_MATH_SHORT_JET_H
#define FP_MATH_SHORT_JET_H

#include "math/jet.h"

/* The coefficients that are kept: both variables to the second order, y alone to the third, both to
 * the third, or both to the fourth. */
enum { FP_SHORT_SECOND, FP_SHORT_THIRD_IN_Y, FP_SHORT_THIRD, FP_SHORT_FULL };

/* The highest power that is kept. */
FP_INLINE int fp_short_degree(int order)
{
    return order == FP_SHORT_SECOND ? 2 : order == FP_SHORT_FULL ? FP_JET_ORDER : 3;
}

FP_OUTLINE void short_jet_long_fma(const fp_jet *a, const fp_jet *b, fp_jet *c)
{
    *c = fp_jet_add(FP_JET_ORDER, *c, 1, fp_jet_mul(FP_JET_ORDER, *a, *b));
}

/* a b + c. Many coefficients are constant zeros, whose products a compiler may not drop unasked. */
FP_INLINE fp_vec short_jet_term(fp_vec a, fp_vec b, fp_vec c)
{
#define IS_ZERO(x) (__builtin_constant_p(FP_LANE(x, 0)) && FP_LANE(x, 0) == 0)
    return IS_ZERO(a) || IS_ZERO(b) ? c : c + a * b;
#undef IS_ZERO
}

/* a b + c */
FP_INLINE fp_jet fp_short_fma(int order, fp_jet a, fp_jet b, fp_jet c)
{
    if (order == FP_SHORT_FULL) {
        short_jet_long_fma(&a, &b, &c);
        return c;
    }
#define ADD(k, i, j) c.c[k] = short_jet_term(a.c[i], b.c[j], c.c[k])
    ADD(0, 0, 0);
    ADD(2, 0, 2), ADD(2, 2, 0);
    ADD(5, 0, 5), ADD(5, 2, 2), ADD(5, 5, 0);
    if (order != FP_SHORT_SECOND)
        ADD(9, 0, 9), ADD(9, 2, 5), ADD(9, 5, 2), ADD(9, 9, 0);
    if (order == FP_SHORT_THIRD) {
        ADD(6, 0, 6), ADD(6, 1, 3), ADD(6, 3, 1), ADD(6, 6, 0);
        ADD(7, 0, 7), ADD(7, 1, 4), ADD(7, 2, 3), ADD(7, 3, 2), ADD(7, 4, 1), ADD(7, 7, 0);
        ADD(8, 0, 8), ADD(8, 1, 5), ADD(8, 2, 4), ADD(8, 4, 2), ADD(8, 5, 1), ADD(8, 8, 0);
    }
    if (order != FP_SHORT_THIRD_IN_Y) {
        ADD(1, 0, 1), ADD(1, 1, 0);
        ADD(3, 0, 3), ADD(3, 1, 1), ADD(3, 3, 0);
        ADD(4, 0, 4), ADD(4, 1, 2), ADD(4, 2, 1), ADD(4, 4, 0);
    }
#undef ADD
    return c;
}

FP_INLINE fp_jet fp_short_constant(double value) { return (fp_jet){{fp_splat(value)}}; }

FP_INLINE fp_jet fp_short_mul(int order, fp_jet a, fp_jet b)
{
    return fp_short_fma(order, a, b, fp_short_constant(0));
}

/* factor a + constant */
FP_INLINE fp_jet fp_short_affine(double factor, fp_jet a, double constant)
{
    FP_UNROLL
    for (int k = 0; k < FP_JET_SIZE(FP_JET_ORDER); k++)
        a.c[k] *= factor;
    a.c[0] += constant;
    return a;
}

/* f(a), from the Taylor coefficients of f at the value of a. */
FP_INLINE fp_jet fp_short_compose(int order, const fp_vec f[FP_JET_ORDER + 1], fp_jet a)
{
    a.c[0] = fp_splat(0.0);
    fp_jet sum = {{f[fp_short_degree(order)]}};
    FP_UNROLL
    for (int k = fp_short_degree(order) - 1; k >= 0; k--)
        sum = fp_short_fma(order, sum, a, (fp_jet){{f[k]}});
    return sum;
}

FP_INLINE fp_jet fp_short_power(int order, fp_jet a, double exponent, fp_vec value)
{
    const fp_vec inverse = fp_recip(a.c[0]);
    fp_vec f[FP_JET_ORDER + 1] = {value};
    FP_UNROLL
    for (int k = 1; k <= fp_short_degree(order); k++)
        f[k] = f[k - 1] * inverse * ((exponent + 1 - k) / k);
    return fp_short_compose(order, f, a);
}

FP_INLINE fp_jet fp_short_inverse(int order, fp_jet a)
{
    return fp_short_power(order, a, -1, fp_recip(a.c[0]));
}

FP_INLINE fp_jet fp_short_log(int order, fp_jet a)
{
    const fp_vec q = fp_recip(a.c[0]), q2 = q * q;
    const fp_vec f[] = {fp_log(a.c[0]), q, -0.5 * q2, q2 * q * (1.0 / 3), -0.25 * q2 * q2};
    return fp_short_compose(order, f, a);
}

FP_INLINE fp_jet fp_short_exp(int order, fp_jet a)
{
    const fp_vec e = fp_exp(a.c[0]), f[] = {e, e, 0.5 * e, e * (1.0 / 6), e * (1.0 / 24)};
    return fp_short_compose(order, f, a);
}

#endif
