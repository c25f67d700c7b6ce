/* Up to eight functions of one variable, as piecewise polynomials that share their pieces.
 *
 * A lane evaluates all of its functions at once, as one row, so no coefficient is gathered. */
#ifndef FP_MATH_PIECEWISE_H
#define FP_MATH_PIECEWISE_H

#include "simd/vec.h"

#define FP_CURVE_TERMS 12
#define FP_CURVE_BINS 256

typedef struct {
    int pieces;
    double end, bins_per_unit; /* the variable runs from 0 to `end` */
    const uint16_t *first;     /* the first piece in each of the equal bins */
    const struct fp_span {
        double middle, inverse_half, high;
    } *span;
    const double (*coefficient)[FP_CURVE_TERMS][FP_ROW]; /* [piece][power][function] */
} fp_piecewise;

/* Every function at `at`, and its first two derivatives unless they are NULL. Beyond an end they
 * are that end's. */
FP_INLINE void fp_piecewise_with_curvature(const fp_piecewise *curves, fp_vec at, fp_vec *value,
                                           fp_vec *slope, fp_vec *curvature)
{
    double place[FP_WIDTH];
    fp_store(place, fp_clamp(at, 0.0, curves->end));
    fp_rows values, slopes, curvatures;
    for (int lane = 0; lane < FP_WIDTH; lane++) {
        int piece = curves->first[(int)(place[lane] * curves->bins_per_unit)];
        while (place[lane] > curves->span[piece].high)
            piece++;
        const struct fp_span *span = curves->span + piece;
        const double t = (place[lane] - span->middle) * span->inverse_half;
        for (int part = 0; part < FP_ROW_PARTS; part++) {
            const double (*c)[FP_ROW] = curves->coefficient[piece];
            fp_vec sum = fp_load(c[FP_CURVE_TERMS - 1] + part * FP_WIDTH), rise = fp_splat(0.0);
            fp_vec bend = rise;
            FP_UNROLL
            for (int k = FP_CURVE_TERMS - 2; k >= 0; k--) {
                bend = bend * t + rise;
                rise = rise * t + sum;
                sum = sum * t + fp_load(c[k] + part * FP_WIDTH);
            }
            values.part[part][lane] = sum;
            if (slope)
                slopes.part[part][lane] = rise * span->inverse_half;
            if (curvature)
                curvatures.part[part][lane] = bend * (2 * span->inverse_half * span->inverse_half);
        }
    }
    fp_columns(&values, value);
    if (slope)
        fp_columns(&slopes, slope);
    if (curvature)
        fp_columns(&curvatures, curvature);
}

FP_INLINE void fp_piecewise_at(const fp_piecewise *curves, fp_vec at, fp_vec *value, fp_vec *slope)
{
    fp_piecewise_with_curvature(curves, at, value, slope, NULL);
}

#endif
