/* Taylor series in two variables, x and y, cut off after a given total order, at most the fourth.
 * Arithmetic on them yields derivatives that are analytic, with none worked out by hand.
 * Coefficients above the order that a function was given are zero in its result. */
#ifndef FP_MATH_JET_H
#define FP_MATH_JET_H

#include "simd/elementary.h"

#define FP_JET_ORDER 4
#define FP_JET_SIZE(order) (((order) + 1) * ((order) + 2) / 2)
#define FP_JET_AT(jet, i, j) ((jet).c[FP_JET_SIZE((i) + (j) - 1) + (j)]) /* of x^i y^j */

typedef struct {
    fp_vec c[FP_JET_SIZE(FP_JET_ORDER)];
} fp_jet;

/* value + by_x x + by_y y */
static inline fp_jet fp_jet_linear(fp_vec value, fp_vec by_x, fp_vec by_y)
{
    return (fp_jet){{value, by_x, by_y}};
}

static inline fp_jet fp_jet_constant(fp_vec value) { return (fp_jet){{value}}; }

/* a + factor b */
static inline fp_jet fp_jet_add(int order, fp_jet a, double factor, fp_jet b)
{
    fp_jet sum = {0};
    for (int k = 0; k < FP_JET_SIZE(order); k++)
        sum.c[k] = a.c[k] + factor * b.c[k];
    return sum;
}

static inline fp_jet fp_jet_scale(int order, fp_vec factor, fp_jet a)
{
    fp_jet product = {0};
    for (int k = 0; k < FP_JET_SIZE(order); k++)
        product.c[k] = factor * a.c[k];
    return product;
}

FP_INLINE fp_jet fp_jet_mul(int order, fp_jet a, fp_jet b)
{
    fp_jet product = {0};
    FP_UNROLL
    for (int i = 0; i <= FP_JET_ORDER; i++)
        FP_UNROLL
    for (int j = 0; j <= FP_JET_ORDER; j++)
        FP_UNROLL
    for (int k = 0; k <= FP_JET_ORDER; k++)
        FP_UNROLL
    for (int l = 0; l <= FP_JET_ORDER; l++)
        if (i + j + k + l <= order)
            FP_JET_AT(product, i + k, j + l) += FP_JET_AT(a, i, j) * FP_JET_AT(b, k, l);
    return product;
}

/* f(a), from the Taylor coefficients of f at the value of a. */
FP_INLINE fp_jet fp_jet_compose(int order, const fp_vec *f, fp_jet a)
{
    a.c[0] = fp_splat(0.0);
    fp_jet sum = fp_jet_scale(order, f[order], a);
    for (int k = order - 1; k > 0; k--) {
        sum.c[0] = f[k];
        sum = fp_jet_mul(order, sum, a);
    }
    sum.c[0] = f[0];
    return sum;
}

static inline fp_jet fp_jet_select(fp_mask m, fp_jet yes, fp_jet no)
{
    for (int k = 0; k < FP_JET_SIZE(FP_JET_ORDER); k++)
        yes.c[k] = fp_select(m, yes.c[k], no.c[k]);
    return yes;
}

#endif
