/* Dual numbers of the second order in two variables, x and y: a value with its first and second
 * derivatives. Arithmetic on them applies the chain rule. The first derivatives of a result never
 * depend on second ones, so the compiler drops those where nothing reads them. */
#ifndef FP_MATH_DUAL_H
#define FP_MATH_DUAL_H

#include "simd/elementary.h"

typedef struct {
    fp_vec value, x, y, xx, xy, yy;
} fp_dual;

#define FP_DUAL_OF(EACH) ((fp_dual){EACH(value), EACH(x), EACH(y), EACH(xx), EACH(xy), EACH(yy)})

FP_INLINE fp_dual dual_fixed(fp_vec value) { return (fp_dual){.value = value}; }
FP_INLINE fp_dual dual_number(double value) { return dual_fixed(fp_splat(value)); }

/* Without its second derivatives. */
FP_INLINE fp_dual dual_first_order(fp_dual a)
{
    return (fp_dual){.value = a.value, .x = a.x, .y = a.y};
}

FP_INLINE fp_dual dual_plus(fp_dual a, fp_dual b)
{
#define EACH(m) a.m + b.m
    return FP_DUAL_OF(EACH);
#undef EACH
}

FP_INLINE fp_dual dual_minus(fp_dual a, fp_dual b)
{
#define EACH(m) a.m - b.m
    return FP_DUAL_OF(EACH);
#undef EACH
}

FP_INLINE fp_dual dual_scaled(fp_vec factor, fp_dual a)
{
#define EACH(m) factor *a.m
    return FP_DUAL_OF(EACH);
#undef EACH
}

/* factor a + constant */
FP_INLINE fp_dual dual_affine(double factor, fp_dual a, double constant)
{
    a = dual_scaled(fp_splat(factor), a);
    a.value += constant;
    return a;
}

/* a + factor b */
FP_INLINE fp_dual dual_add(fp_dual a, double factor, fp_dual b)
{
    return dual_plus(a, dual_scaled(fp_splat(factor), b));
}

FP_INLINE fp_dual dual_select(fp_mask where, fp_dual yes, fp_dual no)
{
#define EACH(m) fp_select(where, yes.m, no.m)
    return FP_DUAL_OF(EACH);
#undef EACH
}

FP_INLINE fp_dual dual_times(fp_dual a, fp_dual b)
{
    return (fp_dual){a.value * b.value,
                     a.x * b.value + a.value * b.x,
                     a.y * b.value + a.value * b.y,
                     a.xx * b.value + 2.0 * a.x * b.x + a.value * b.xx,
                     a.xy * b.value + a.x * b.y + a.y * b.x + a.value * b.xy,
                     a.yy * b.value + 2.0 * a.y * b.y + a.value * b.yy};
}

FP_INLINE fp_dual dual_square(fp_dual a) { return dual_times(a, a); }

/* No power of b is formed, so nothing overflows that the result does not. */
FP_INLINE fp_dual dual_over(fp_dual a, fp_dual b)
{
    const fp_vec inverse = fp_recip(b.value), q = a.value * inverse;
    const fp_vec x = (a.x - q * b.x) * inverse, y = (a.y - q * b.y) * inverse;
    return (fp_dual){q,
                     x,
                     y,
                     (a.xx - 2.0 * x * b.x - q * b.xx) * inverse,
                     (a.xy - x * b.y - y * b.x - q * b.xy) * inverse,
                     (a.yy - 2.0 * y * b.y - q * b.yy) * inverse};
}

FP_INLINE fp_dual dual_inverse(fp_dual a) { return dual_over(dual_number(1), a); }

/* f(a), from the value of f and its first two derivatives at the value of a. */
FP_INLINE fp_dual dual_compose(fp_dual a, fp_vec f, fp_vec first, fp_vec second)
{
    return (fp_dual){f,
                     first * a.x,
                     first * a.y,
                     first * a.xx + second * a.x * a.x,
                     first * a.xy + second * a.x * a.y,
                     first * a.yy + second * a.y * a.y};
}

/* f(a, b), where f is a dual number whose own variables are a and b. */
FP_INLINE fp_dual dual_chain(fp_dual f, fp_dual a, fp_dual b)
{
    const fp_vec by_a_x = f.xx * a.x + f.xy * b.x, by_b_x = f.xy * a.x + f.yy * b.x;
    const fp_vec by_a_y = f.xx * a.y + f.xy * b.y, by_b_y = f.xy * a.y + f.yy * b.y;
    return (fp_dual){f.value,
                     f.x * a.x + f.y * b.x,
                     f.x * a.y + f.y * b.y,
                     by_a_x * a.x + by_b_x * b.x + f.x * a.xx + f.y * b.xx,
                     by_a_x * a.y + by_b_x * b.y + f.x * a.xy + f.y * b.xy,
                     by_a_y * a.y + by_b_y * b.y + f.x * a.yy + f.y * b.yy};
}

FP_INLINE fp_dual dual_sqrt(fp_dual a)
{
    const fp_vec root = fp_sqrt(a.value), half = 0.5 * fp_recip(root);
    const fp_vec x = half * a.x, y = half * a.y;
    return (fp_dual){root,
                     x,
                     y,
                     half * (a.xx - 2.0 * x * x),
                     half * (a.xy - 2.0 * x * y),
                     half * (a.yy - 2.0 * y * y)};
}

/* exp(a), given its value. */
FP_INLINE fp_dual dual_exp_is(fp_dual a, fp_vec value)
{
    return dual_compose(a, value, value, value);
}

FP_OUTLINE fp_dual dual_exp(fp_dual a) { return dual_exp_is(a, fp_exp(a.value)); }

/* Where fp_log holds. */
FP_OUTLINE fp_dual dual_log(fp_dual a)
{
    return dual_compose(dual_scaled(fp_recip(a.value), a), fp_log(a.value), fp_splat(1.0),
                        fp_splat(-1.0));
}

FP_INLINE fp_dual dual_pow(fp_dual a, double exponent)
{
    return dual_exp(dual_affine(exponent, dual_log(a), 0));
}

FP_INLINE fp_dual dual_abs(fp_dual a)
{
    return dual_scaled(fp_copysign(fp_splat(1.0), a.value), a);
}

/* NaN gives b, as in fp_min and fp_max. */
FP_INLINE fp_dual dual_min(fp_dual a, fp_dual b)
{
    return dual_select(fp_lt(a.value, b.value), a, b);
}

FP_INLINE fp_dual dual_max(fp_dual a, fp_dual b)
{
    return dual_select(fp_gt(a.value, b.value), a, b);
}

FP_INLINE fp_dual dual_clamp(fp_dual a, double low, double high)
{
    return dual_select(fp_within(a.value, low, high), a, dual_fixed(fp_clamp(a.value, low, high)));
}

/* Its coefficients list the constant first. */
FP_OUTLINE fp_dual dual_polynomial(const double *c, int terms, fp_dual a)
{
    fp_vec sum = fp_splat(c[terms - 1]), first = fp_splat(0.0), half_second = first;
    for (int k = terms - 2; k >= 0; k--) {
        half_second = half_second * a.value + first;
        first = first * a.value + sum;
        sum = sum * a.value + c[k];
    }
    return dual_compose(a, sum, first, 2.0 * half_second);
}

/* The variables themselves; and value times exp(x), or times 1 + y. */
FP_INLINE fp_dual dual_x(fp_vec value) { return (fp_dual){.value = value, .x = fp_splat(1.0)}; }
FP_INLINE fp_dual dual_y(fp_vec value) { return (fp_dual){.value = value, .y = fp_splat(1.0)}; }
FP_INLINE fp_dual dual_exp_x(fp_vec value) { return (fp_dual){value, .x = value, .xx = value}; }
FP_INLINE fp_dual dual_times_y(fp_vec value) { return (fp_dual){value, .y = value}; }

#endif
