/* The forms that depend on temperature and density alone. */
#ifndef FP_TRANSPORT_BACKGROUND_H
#define FP_TRANSPORT_BACKGROUND_H

#include "transport/steps.h"

FP_INLINE void fp_series_form(const fp_contribution *part, int vectors, fp_slot *slot,
                              fp_vec *value)
{
    fp_vec sum[FP_BATCH];
    if (part->terms.count)
        fp_slot_sum(part->terms, vectors, slot, value);
    else
        FP_EACH (v, vectors)
            value[v] = fp_splat(1.0);
    if (part->factor.count) {
        fp_slot_sum(part->factor, vectors, slot, sum);
        FP_EACH (v, vectors)
            value[v] *= sum[v];
    }
    if (part->over.count) {
        fp_slot_sum(part->over, vectors, slot, sum);
        FP_EACH (v, vectors)
            value[v] *= fp_recip(sum[v]);
    }
    if (part->exponent.count) {
        fp_slot_sum(part->exponent, vectors, slot, sum);
        FP_EACH (v, vectors)
            value[v] *= fp_exp(sum[v]);
    }
}

FP_INLINE const fp_cubic *fp_table_piece(const fp_contribution *part, double ln_T)
{
    const fp_cubic *piece = part->cubic;
    for (int left = part->cubics; left > 1; left -= left / 2)
        piece += piece[left / 2].start <= ln_T ? left / 2 : 0;
    return piece;
}

FP_INLINE double fp_cubic_at(const fp_cubic *piece, double u)
{
    return piece->c[0] + u * (piece->c[1] + u * (piece->c[2] + u * piece->c[3]));
}

/* Beyond its nodes a table keeps its last value. */
FP_OUTLINE fp_vec fp_table_form(const fp_contribution *part, fp_vec ln_T)
{
    fp_vec x = fp_clamp(ln_T, part->cubic[0].start, part->cubic[part->cubics - 1].start);
    for (int lane = 0; lane < FP_WIDTH; lane++) {
        const fp_cubic *piece = fp_table_piece(part, FP_LANE(x, lane));
        FP_LANE(x, lane) = fp_cubic_at(piece, FP_LANE(x, lane) - piece->start);
    }
    return fp_exp(x);
}

/* That of Neufeld, Janzen and Aziz (1972): a Tr^b, and then two terms a exp(b Tr). */
static const double FP_COLLISION_INTEGRAL[3][2] = {
    {1.16145, -0.14874}, {0.52487, -0.77320}, {2.16178, -2.43787}};

/* sqrt(Tr) over the collision integral. */
FP_INLINE fp_vec fp_lennard_jones_form(fp_vec Tr, fp_vec ln_Tr)
{
    const double (*c)[2] = FP_COLLISION_INTEGRAL;
    const fp_vec omega = c[0][0] * fp_exp(c[0][1] * ln_Tr) + c[1][0] * fp_exp(c[1][1] * Tr) +
                         c[2][0] * fp_exp(c[2][1] * Tr);
    return fp_sqrt(Tr) * fp_recip(omega);
}

/* The pole at close packing lies within the range of some equations of state, in their coldest,
 * densest corner. Just short of it the curve goes on along its tangent. */
FP_INLINE fp_vec fp_free_volume_form(const fp_contribution *part, fp_vec delta, fp_vec packed)
{
    const fp_vec gap = packed - delta;
    const fp_vec held = fp_max(gap, fp_splat(part->constants.free_volume.least_gap));
    const fp_vec pole = fp_recip(held),
                 value = pole + (held - gap) * pole * pole - fp_recip(packed);
    return part->constants.free_volume.power != 0 ? delta * value : value;
}

/* Muzny, Huber and Kazakov (2013). */
FP_INLINE fp_vec fp_muzny_form(const fp_contribution *part, fp_vec Tr, fp_vec delta)
{
    const __typeof__(part->constants.muzny) *c = &part->constants.muzny;
    const fp_vec square = delta * delta;
    return square * fp_exp(c->c2 * Tr + c->c3 * fp_recip(Tr) +
                           square * (c->c4 * fp_recip(c->c5 + Tr) + c->c6 * square * square));
}

/* Laesecke, Perkins and Howley (1996). */
FP_INLINE fp_vec fp_gaussian_form(const fp_contribution *part, fp_vec Tr, fp_vec delta)
{
    const fp_vec cold = fp_recip(Tr) - 1.0, dense = delta - 1.0;
    return fp_exp(part->constants.gaussian.a * (cold * cold) * (cold * cold) +
                  part->constants.gaussian.b * dense * dense);
}

#endif
