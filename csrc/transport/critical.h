/* The forms that need the equation of state: the critical enhancements, in W/(m K) or Pa s. */
#ifndef FP_TRANSPORT_CRITICAL_H
#define FP_TRANSPORT_CRITICAL_H

#include "eos/eos.h"
#include "eos/ideal.h"
#include "equilibrium/saturation.h"
#include "transport/region.h"
#include "transport/steps.h"

#define FP_BOLTZMANN 1.380649e-23

/* For x >= 0, to about 1e-16. The polynomial comes from: python -m tools.fit.elementary */
FP_INLINE fp_vec critical_atan(fp_vec x)
{
    static const double c[] = {0.02275052699336167,  -0.04483334622272886, 0.05736332165907643,
                               -0.06649613695291669, 0.0769105515839315,   -0.09090852557176049,
                               0.11111109636534361,  -0.1428571426609662,  0.19999999999898407,
                               -0.3333333333333325};
    const fp_mask middle = fp_above(x, 0.41421356237309503), high = fp_above(x, 2.414213562373095);
    const fp_vec one = fp_splat(1.0);
    const fp_vec base =
        fp_select(high, one * (FP_PI / 2), fp_select(middle, one * (FP_PI / 4), one * 0));
    const fp_vec r = fp_select(high, -one, fp_select(middle, x - 1.0, x)) *
                     fp_recip(fp_select(high, x, fp_select(middle, x + 1.0, one)));
    const fp_vec z = r * r, z2 = z * z;
    fp_vec tail = c[0] * z + c[1];
    FP_UNROLL
    for (int k = 2; k < 10; k += 2)
        tail = tail * z2 + (c[k] * z + c[k + 1]);
    return base + (r + r * z * tail);
}

/* The upper half of the 24-point Gauss-Legendre rule: node, weight. */
static const double CRITICAL_RULE[12][2] = {
    {0.06405689286260563, 0.12793819534675202}, {0.1911188674736163, 0.12583745634682825},
    {0.3150426796961634, 0.1216704729278033},   {0.4337935076260451, 0.11550566805372552},
    {0.5454214713888396, 0.10744427011596556},  {0.6480936519369755, 0.09761865210411393},
    {0.7401241915785544, 0.0861901615319532},   {0.820001985973903, 0.07334648141108016},
    {0.8864155270044011, 0.05929858491543636},  {0.9382745520027328, 0.04427743881741941},
    {0.9747285559713095, 0.02853138862893356},  {0.9951872199970213, 0.01234122979998869}};

/* That rule on (0, 1), with its weights doubled. */
enum { FP_CRITICAL_NODES = 24 };
FP_INLINE double critical_node(int k)
{
    return 0.5 + (k & 1 ? 0.5 : -0.5) * CRITICAL_RULE[k / 2][0];
}
FP_INLINE double critical_weight(int k) { return CRITICAL_RULE[k / 2][1]; }

/* (Omega - Omega_0) pi/2 of the full crossover: Kayser (1993), Appendix B, as the integral that its
 * closed form stands for. x is q_D xi, and y_D is arctan(x), which the report misprints as x. */
FP_OUTLINE fp_vec critical_full(const fp_transport_state *s, fp_vec xi, fp_vec x, fp_vec background,
                                fp_vec cutoff)
{
    const fp_vec root = fp_sqrt(1.0 + x * x), y_D = critical_atan(x);
    const fp_vec y_delta = (critical_atan(x / root) - y_D) / root;
    const fp_vec y_alpha =
        FP_BOLTZMANN / (8 * FP_PI) * s->T * s->rho / (s->viscosity * s->viscosity * xi);
    const fp_vec y_beta = background / (s->viscosity * (s->cp - s->cv));
    const fp_vec y_gamma = s->cv / (s->cp - s->cv);
    /* Over u = tan(theta/2) = end (1 - v^2): near the critical point the integrand peaks at the
     * end. */
    const fp_vec end = x / (1.0 + root);
    fp_vec integral = fp_splat(0.0);
    for (int k = 0; k < FP_CRITICAL_NODES; k++) {
        const double v = critical_node(k);
        const fp_vec u = end * (1 - v * v), slope = 2.0 * fp_recip(1.0 + u * u), c = slope - 1.0;
        const fp_vec A = c * c + y_gamma;
        const fp_vec P = A * (c * c + y_alpha * (y_D * c + y_delta)) + y_beta * c * c;
        integral += critical_weight(k) * v * slope * A * A / P;
    }
    return end * integral / (1.0 + y_gamma) -
           cutoff / (1.0 + y_alpha * y_D + y_beta / (1.0 + y_gamma));
}

/* Set each state's reference_dp_drho. */
FP_INLINE void critical_reference(fp_transport_batch *batch, double T_ref)
{
    if (!batch->fluid || batch->evaluated_T == T_ref)
        return;
    const int vectors = batch->vectors;
    fp_vec T[FP_BATCH], rho[FP_BATCH];
    fp_pressure far[FP_BATCH];
    for (int v = 0; v < FP_BATCH; v++) {
        T[v] = fp_splat(T_ref);
        rho[v] = batch->state[v < vectors ? v : 0].rho;
    }
    if (batch->reference_T != T_ref)
        fp_eos_isotherm(&batch->fluid->equation, vectors, T, batch->reference);
    batch->reference_T = batch->evaluated_T = T_ref;
    fp_eos_on_isotherm(&batch->fluid->equation, vectors, batch->reference, T, rho, far);
    FP_EACH (v, vectors)
        batch->state[v].reference_dp_drho = far[v].dp_drho;
}

/* The correlation length xi [m]. It `exists` where the fluid is more compressible than on the
 * reference isotherm, and that isotherm is stable; the result says whether it does in any lane.
 * `none` becomes zero, or NaN at the critical point. */
FP_INLINE bool critical_length(const fp_contribution *part, fp_transport_batch *batch,
                               const fp_vec *delta, fp_vec *xi, fp_mask *exists, fp_vec *none)
{
    const fp_scaling *c = &part->constants.crossover;
    const fp_transport_state *s = batch->state;
    const int vectors = batch->vectors;
    fp_mask some = fp_all_lanes(false);
    critical_reference(batch, c->T_ref_K);
    FP_EACH (v, vectors) {
        const fp_vec far = s[v].reference_dp_drho;
        xi[v] = c->pc_Pa * part->per_rho / c->Gamma * delta[v] *
                (s[v].drho_dp - c->T_ref_K * fp_recip(s[v].T * far));
        some |= exists[v] = fp_above(xi[v], 1e-30) & fp_above(far, 0.0);
        none[v] = 0.0 * s[v].drho_dp;
    }
    if (!fp_any(some))
        return false;
    FP_EACH (v, vectors)
        xi[v] = fp_log(fp_select(exists[v], xi[v], fp_splat(1.0)));
    FP_EACH (v, vectors)
        xi[v] = c->xi0_m * fp_exp(c->nu / c->gamma * xi[v]);
    return true;
}

/* The function Y of IAPWS R12-08, Eq. 16, where C = q_C xi and D = q_D xi. */
FP_INLINE fp_vec critical_viscosity_function(fp_vec C, fp_vec D)
{
    const fp_vec psi = critical_atan(D), cosine = fp_recip(fp_sqrt(1.0 + D * D)), sine = D * cosine;
    const fp_vec excess = fp_abs(C * C - 1.0), root = fp_sqrt(excess), per_C = fp_recip(C);
    const fp_vec w = root * sine * fp_recip((C + 1.0) * (1.0 + cosine));
    const fp_vec L =
        fp_select(fp_above(C, 1.0), fp_log((1.0 + w) * fp_recip(1.0 - w)), 2.0 * critical_atan(w));
    return sine * (per_C * (per_C - 0.5 * cosine) - 1.0 - sine * sine * (1.0 / 3)) -
           ((1.0 - 1.5 * C * C) * psi - excess * root * L) * (per_C * per_C * per_C);
}

/* Bhattacharjee et al. (1981), as IAPWS R12-08 has it: the background times exp(x_eta Y) - 1. */
FP_OUTLINE void fp_bhattacharjee_form(const fp_contribution *part, fp_transport_batch *batch,
                                      const fp_vec *delta, const fp_vec *background, fp_vec *value)
{
    const fp_scaling *c = &part->constants.bhattacharjee;
    fp_vec xi[FP_BATCH];
    fp_mask exists[FP_BATCH];
    if (!critical_length(part, batch, delta, xi, exists, value))
        return;
    FP_EACH (v, batch->vectors) {
        const fp_vec C = c->qC_per_m * xi[v], D = c->qD_per_m * xi[v], D2 = D * D;
        fp_vec Y = 0.2 * C * D * D2 * D2 * (1.0 - C + C * C - 765.0 / 504 * D2);
        const fp_mask beyond_series = exists[v] & fp_above(xi[v], c->xi_series_m);
        if (fp_any(beyond_series))
            Y = fp_select(beyond_series, critical_viscosity_function(C, D), Y);
        value[v] = fp_select(exists[v], background[v] * (fp_exp(c->x_eta * Y) - 1.0), value[v]);
    }
}

/* The crossover of Olchowy and Sengers, simplified (1989) or in full. */
FP_OUTLINE void fp_crossover_form(const fp_contribution *part, fp_transport_batch *batch,
                                  const fp_vec *delta, const fp_vec *background, fp_vec *value)
{
    const fp_scaling *c = &part->constants.crossover;
    const fp_transport_state *s = batch->state;
    const int vectors = batch->vectors;
    fp_vec xi[FP_BATCH], cutoff[FP_BATCH];
    fp_mask exists[FP_BATCH];
    if (!critical_length(part, batch, delta, xi, exists, value))
        return;
    FP_EACH (v, vectors) {
        const fp_vec x = c->qD_per_m * xi[v], packing = 3.0 * delta[v] * delta[v];
        cutoff[v] = 1.0 - fp_exp(-x * packing * fp_recip(packing + x * x * x));
    }
    for (int v = 0; v < vectors; v++, s++) {
        if (!fp_any(exists[v]))
            continue;
        const fp_vec x = c->qD_per_m * xi[v];
        const fp_vec cp_omega =
            part->form == FP_FORM_CROSSOVER
                ? s->cp * critical_full(s, xi[v], x, background[v], cutoff[v])
                : (s->cp - s->cv) * critical_atan(x) + s->cv * x - s->cp * cutoff[v];
        const fp_vec added = c->R_D * (FP_BOLTZMANN / (3 * FP_PI * FP_PI)) * s->T * s->rho *
                             cp_omega * fp_recip(s->viscosity * xi[v]);
        value[v] = fp_select(exists[v], added, value[v]);
    }
}

/* Hands and Arp (1981): sqrt(kappa_T) (T dp/dT)^2 / (rho eta), damped away from the critical point.
 */
FP_INLINE fp_vec fp_hands_form(const fp_contribution *part, const fp_transport_state *s, fp_vec Tr,
                               fp_vec delta)
{
    const fp_vec hot = Tr - 1.0, dense = (delta - 1.0) * (delta - 1.0);
    const fp_vec damping =
        fp_exp(part->constants.hands.a * hot * hot + part->constants.hands.b * dense * dense);
    return fp_sqrt(s->drho_dp * s->rho) * s->T_dp_dT_over_rho * s->T_dp_dT_over_rho *
           fp_recip(s->viscosity) * damping;
}

/* sqrt(x) for x >= width. Below, the even quartic that meets it with the same slope and curvature.
 */
FP_INLINE fp_vec critical_rounded_root(fp_vec x, fp_vec width)
{
    const fp_vec outer = fp_max(x, width), ratio = x / outer, u = 1.0 - ratio * ratio;
    return fp_sqrt(outer) * (1.0 - u * (0.25 + 3.0 / 32 * u));
}

/* Friend, Ely and Ingham (1989): the dilute gas, the excess term that is scaled by the density of
 * the saturated vapour, and the critical enhancement.
 *
 * As published, the last two have an infinite slope at Tc, at every density. Both are rounded where
 * |1 - Tr| is below a width. This tends to a band far from the critical density. Near it the width
 * is |1 - delta|^3 / 4, which keeps the saturated phases and the critical isochore as published. */
FP_OUTLINE fp_vec fp_friend_form(const fp_contribution *part, const fp_fluid *fluid,
                                 const fp_transport_state *s, fp_vec Tr, fp_vec delta)
{
    const fp_friend *c = &part->constants.friend;
    const fp_vec internal =
        (c->f1 + c->f2_K / s->T) * (fp_ideal_cp(&fluid->equation, s->T) / fluid->equation.R - 2.5);
    const fp_vec dilute = c->dilute * s->dilute_viscosity * (3.75 + internal);

    const fp_vec thin = 1.0 - delta, cube = fp_abs(thin) * thin * thin + 1e-30;
    const fp_vec band =
        fp_select(fp_above(thin, 0.0), fp_splat(c->gas_band), fp_splat(c->liquid_band));
    const fp_vec width = band * cube / (cube + 4.0 * band);

    fp_vec excess = c->j7 * delta * delta;
    const fp_mask vapour = fp_below(s->T, fluid->Tc) & fp_below(s->rho, fluid->rhoc);
    if (fp_any(vapour)) {
        fp_saturation line;
        fp_saturation_at_bubble(fluid, s->T, &line);
        const fp_vec weight = fp_smoothstep((1.0 - s->T / fluid->Tc) / width);
        const fp_vec scaling = 1.0 + weight * (fluid->rhoc / line.rho[FP_VAPOUR] - 1.0);
        excess = fp_select(vapour, excess * scaling, excess);
    }

    const fp_vec chi = c->Zc * fluid->equation.R / part->per_T * delta * s->drho_dp;
    const fp_vec damping =
        c->F_T * critical_rounded_root(fp_abs(1.0 - Tr), width) + (c->F_rho * thin + c->F_A) * thin;
    const fp_vec slope = s->T_dp_dT_over_rho * (part->per_T / fluid->equation.R);
    const fp_vec critical = slope * slope * fp_exp(c->power * fp_log(chi) - damping) / s->viscosity;
    return dilute + excess + c->critical * critical + 0.0 * chi; /* fp_log loses a NaN */
}

#endif
