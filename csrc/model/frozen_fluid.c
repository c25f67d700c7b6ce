/* Put together the pure fluid of a frozen ortho fraction: see frozen.h. */
#include "equilibrium/point.h"
#include "model/frozen.h"

/* Append Planck-Einstein terms, and return the new end. */
static struct fp_planck_einstein *add_terms(struct fp_planck_einstein *to, const fp_ideal_gas *gas,
                                            double weight, double per_theta)
{
    for (int k = 0; weight != 0 && k < gas->planck_einsteins; k++) {
        const struct fp_planck_einstein term = gas->planck_einstein[k];
        *to++ = (struct fp_planck_einstein){weight * term.n, per_theta * term.theta, term.c};
    }
    return to;
}

/* The isomers' terms take the place of the base fluid's. Its a1 and a2 stay, so that its guesses
 * from h and s still serve, and `absolute` makes up the difference. */
static void mix_ideal_gases(const fp_isomers *isomers, double x, fp_frozen_fluid *out)
{
    fp_equation *equation = &out->pure.fluid.equation;
    fp_ideal_gas *ideal = &equation->ideal;
    struct fp_planck_einstein *end = out->term;
    double a1 = isomers->translation - 1.5 * fp_log(out->dome.T_ratio), energy = 0;
    for (int k = FP_PARA; k <= FP_ORTHO; k++) {
        const double share = k == FP_ORTHO ? x : 1 - x;
        end = add_terms(end, isomers->internal + k, share, 1 / equation->T_reducing);
        a1 += share * (isomers->internal[k].a1 + fp_log(fp_max(share, 1e-300)));
        energy += share * isomers->internal[k].a2;
    }
    const int own = (int)(end - out->term), all = (int)(add_terms(end, ideal, -1, 1) - out->term);
    out->dome.added = (fp_ideal_gas){
        .power = ideal->power, .planck_einsteins = all, .planck_einstein = out->term};
    ideal->planck_einsteins = own;
    ideal->planck_einstein = out->term;
    equation->columns = NULL; /* they hold the base fluid's ideal gas */
    out->absolute = (fp_reference_state){equation->R * (energy - ideal->a2 * equation->T_reducing),
                                         equation->R * (ideal->a1 - a1)};
}

/* The triple point rises faster with x than the ratio does. So the scaled dome ends sooner, and the
 * scaled melting line is moved to meet it. */
static void move_triple_point(double T_triple, fp_frozen_fluid *out)
{
    fp_fluid *fluid = &out->pure.fluid;
    const double ratio = out->dome.T_ratio, dT = T_triple - ratio * fluid->T_min;
    double dp = 0;
    fluid->T_lowest = fluid->T_min = fluid->T_bubble_min = T_triple;
    fluid->p_triple *= ratio;
    if (dT > 0) {
        dp = fp_tie_line(fluid, T_triple, FP_LIQUID).p - fluid->p_triple;
        fluid->p_triple += dp;
        fluid->by_T.end = fp_min(fluid->by_T.end, fp_theta(fluid, T_triple));
        fluid->by_p.end = fp_min(fluid->by_p.end, fp_sqrt(fp_log(fluid->pc / fluid->p_triple)));
    }
    for (int k = 0; k < fluid->melting.pieces; k++) {
        fp_melting_piece *piece = out->melting + k;
        *piece = fluid->melting.piece[k];
        piece->T_max = ratio * piece->T_max + dT;
        piece->p_floor = ratio * piece->p_floor + (k ? dp : 0);
        piece->p0 = ratio * piece->p0 + dp;
        piece->T0 *= ratio;
        piece->shift += dT / piece->T0;
        for (int j = 0; j < piece->terms; j++)
            piece->a[j] *= ratio;
    }
    fluid->melting.piece = out->melting;
}

/* Append a conductivity's parts, of which the first is the dilute gas. */
static void add_parts(fp_frozen_fluid *out, const fp_correlation *from, double dilute, double dense)
{
    for (int k = 0; k < from->parts.count; k++)
        if (k ? dense != 0 : dilute != 0) {
            fp_contribution *part = out->part + out->conductivity.parts.count++;
            *part = from->parts.part[k];
            part->scale *= k ? dense : dilute;
        }
}

/* Between the base fluid and the normal one the conductivity is linear in x. Beyond the normal
 * fluid only that of the dilute gas goes on changing. */
static void mix_transport(const fp_pure_fluid *normal, double x, fp_frozen_fluid *out)
{
    fp_transport *transport = &out->pure.transport;
    if (transport->conductivity != normal->transport.conductivity) {
        const double w = x / normal->ortho_fraction;
        out->conductivity = *transport->conductivity;
        out->conductivity.parts = (fp_contributions){0, out->part};
        add_parts(out, transport->conductivity, 1 - w, 1 - fp_min(w, 1));
        add_parts(out, normal->transport.conductivity, w, fp_min(w, 1));
        transport->conductivity = &out->conductivity;
    }
    out->tension = *transport->surface_tension;
    out->tension.T_zero *= out->dome.T_ratio;
    out->tension.T_max *= out->dome.T_ratio;
    for (int k = 0; k < out->tension.terms; k++)
        out->tension.n[k] *= out->dome.T_ratio;
    transport->surface_tension = &out->tension;
}

void fp_frozen_fluid_at(const fp_frozen *frozen, double x, fp_frozen_fluid *out)
{
    const fp_isomers *isomers = frozen->normal->isomers;
    const double ratio = out->dome.T_ratio = 1 + x * isomers->T_ratio_slope;
    fp_fluid *fluid = &out->pure.fluid;
    out->pure = *(const fp_pure_fluid *)frozen->base->data;
    out->pure.ortho_fraction = x;
    fluid->borrowed = &out->dome;
    fluid->cache = NULL;
    out->model = *frozen->base;
    out->model.data = &out->pure;
#define CONSTANT(quantity) out->model.constant[FP_OF_##quantity - FP_FIRST_CONSTANT]
    double *const scaled[] = {&fluid->equation.T_reducing,
                              &fluid->T_search,
                              &fluid->p_search,
                              &fluid->Tc,
                              &fluid->pc,
                              &out->pure.T_critical,
                              &out->pure.p_critical,
                              &CONSTANT(T_CRITICAL),
                              &CONSTANT(P_CRITICAL),
                              &CONSTANT(T_REDUCING),
                              &CONSTANT(P_REDUCING)};
    for (int k = 0; k < FP_LENGTH(scaled); k++)
        *scaled[k] *= ratio;
    mix_ideal_gases(isomers, x, out);
    move_triple_point(fluid->T_min + x * isomers->triple_slope, out);
    mix_transport(frozen->normal, x, out);
    CONSTANT(T_MIN) = fluid->T_min;
    CONSTANT(P_TRIPLE) = fluid->p_triple;
#undef CONSTANT
}

/* The fluid's range lies within the scaled one, and the solvers hold their roots to its own. */
void fp_frozen_bounds(const fp_frozen_fluid *frozen, const fp_bounds *base, fp_bounds *out)
{
    const fp_fluid *fluid = &frozen->pure.fluid;
    const double ratio = frozen->dome.T_ratio;
    memcpy(out, base, offsetof(fp_bounds, dome));
    for (int k = 0; k < FP_BOUND_NODES; k++)
        out->T[k] = k ? ratio * base->T[k] : fluid->T_min;
    out->anomaly.T_max *= ratio;
    out->anomaly.p_max *= ratio;
    out->melting_base *= ratio;
    out->bins_per_kelvin /= ratio;

    /* The bins start from a higher triple point, so each spans two of the base fluid's. */
    const double shift = (fluid->T_min / ratio - base->T[0]) * base->bins_per_kelvin;
    for (int k = 0, cold = (int)shift; k <= FP_BOUND_BINS; k++, cold++) {
        if (cold >= FP_BOUND_BINS) {
            memcpy(out->dome[k], base->dome[FP_BOUND_BINS], sizeof out->dome[k]);
            continue;
        }
        const int warm = cold + (cold < FP_BOUND_BINS - 1);
        out->dome[k][FP_LIQUID].p = ratio * base->dome[warm][FP_LIQUID].p;
        out->dome[k][FP_LIQUID].rho = base->dome[warm][FP_LIQUID].rho;
        out->dome[k][FP_VAPOUR].p = ratio * base->dome[cold][FP_VAPOUR].p;
        out->dome[k][FP_VAPOUR].rho = base->dome[warm][FP_VAPOUR].rho;
    }
}
