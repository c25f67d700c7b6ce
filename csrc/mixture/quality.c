#include "mixture/quality.h"

#include "frostprop.h"
#include "mixture/scan.h"

/* Whether a solution is stable and in range, as a status. If another liquid would condense first,
 * as water may before a hydrocarbon, the solution with that liquid is tried in its place. */
static int check(const fp_problem *problem, const fp_targets *targets, fp_phases *phases)
{
    for (int attempt = 0; attempt < 3; attempt++) {
        const fp_split *split = &phases->split;
        const int status = fp_range_status(&problem->range, split->T, split->p);
        if (status && attempt == 0 && targets->target[1] < 1)
            return status;
        if (fp_phase_is_liquid(problem, phases, 1) || !fp_are_on_branches(problem, phases))
            break;
        fp_stability test;
        fp_test_stability(problem, phases, &test);
        if (test.is_stable || test.refusal)
            return status ? status : test.refusal;
        const fp_trial other[2] = {test.lowest[0], test.known[1]};
        const double share[2] = {split->share[0], split->share[1]};
        if (share[1] < 0.5)
            break;
        fp_phases_from_list(problem, split->T, split->p, 2, other, share, phases);
        if (!fp_converge(problem, targets, 30, phases))
            return status ? status : FROSTPROP_SECOND_LIQUID;
    }
    return FROSTPROP_SECOND_LIQUID;
}

static bool is_listed(const fp_problem *problem, const fp_phases *phases,
                      const fp_mixture_roots *roots)
{
    const double rho = fp_value_of(problem, phases, FP_D);
    for (const fp_equilibrium *other = roots->root; other < roots->root + roots->count; other++)
        if (fabs(other->bulk.T / phases->split.T - 1) + fabs(other->bulk.rho / rho - 1) < 1e-7)
            return true;
    return false;
}

static int add_root(const fp_problem *problem, const fp_targets *targets, fp_phases *phases,
                    fp_mixture_roots *roots)
{
    const int status =
        is_listed(problem, phases, roots) ? FROSTPROP_OK : check(problem, targets, phases);
    if (!status && !is_listed(problem, phases, roots) && roots->count < FP_MOST_MIXTURE_ROOTS)
        fp_equilibrium_of(problem, phases, roots->root + roots->count++);
    return status;
}

/* How far the first variable is above its target, as a number of order one. */
static double miss_of(const fp_problem *problem, const fp_targets *targets, const fp_phases *phases)
{
    const int variable = targets->variable[0];
    const double value = fp_value_of(problem, phases, variable), target = targets->target[0];
    return variable <= FP_D
               ? log(value / target)
               : (value - target) /
                     (problem->system->R * (variable == FP_S ? 10 : 10 * problem->T_reducing));
}

static double miss_at(const fp_problem *problem, const fp_targets *targets, const fp_line *line,
                      double place)
{
    fp_phases phases;
    return fp_line_at(problem, line, place, &phases) ? miss_of(problem, targets, &phases) : NAN;
}

/* Why a whole line misses the target. It comes nearest at one of its ends, or in between. */
static int cause_of_miss(const fp_problem *problem, const fp_targets *targets, const fp_line *line,
                         const fp_scan *scan)
{
    int nearest = 0;
    for (int k = 1; k < scan->count; k++)
        nearest = fabs(scan->sample[k].f) < fabs(scan->sample[nearest].f) ? k : nearest;
    const bool is_cold = nearest == 0, is_at_end = is_cold || nearest == scan->count - 1;
    const int variable = targets->variable[0];
    if (is_at_end && line->end[!is_cold] == FP_LOSES_A_PHASE)
        return FROSTPROP_SECOND_LIQUID;
    /* A metastable line may turn back shortly before it ends. */
    if (variable <= FP_P && scan->sample[nearest].f > 0 && line->end[0] == FP_LOSES_A_PHASE &&
        !problem->has_light_gas)
        return FROSTPROP_SECOND_LIQUID;
    if (is_at_end && line->end[!is_cold] == FP_LEAVES_RANGE) {
        const double *at = line->point[is_cold ? 0 : line->count - 1].at;
        const double *inner = line->point[is_cold ? 1 : line->count - 2].at;
        if (at[FP_AT_LN_P] > inner[FP_AT_LN_P] + 10 * fabs(at[FP_AT_LN_T] - inner[FP_AT_LN_T]))
            return FROSTPROP_P_TOO_HIGH;
        return variable == FP_P && scan->sample[nearest].f > 0 ? FROSTPROP_BELOW_TRIPLE
                                                               : FROSTPROP_T_TOO_LOW;
    }
    return variable <= FP_P && scan->sample[nearest].f < 0 ? FROSTPROP_ABOVE_CRITICAL
                                                           : FROSTPROP_NO_STATE;
}

/* The place at a distance along a line, given those of its points. */
static double place_at(const fp_line *line, const double *distance, double x)
{
    int k = 0;
    while (k < line->count - 2 && distance[k + 1] <= x)
        k++;
    return k + fmin((x - distance[k]) / (distance[k + 1] - distance[k]), 1);
}

/* Whether a phase passes the reducing density after this point. A non-analytic term has a cusp
 * there, around which the line wiggles. */
static bool passes_cusp(const fp_problem *problem, const fp_line_point *point)
{
    for (int k = FP_AT_LN_LIQUID; problem->has_non_analytic && k <= FP_AT_LN_VAPOUR; k++)
        if (fabs(point[0].at[k] + point[1].at[k]) < 2 * fabs(point[0].at[k] - point[1].at[k]))
            return fabs(point->at[FP_AT_LN_T] - log(problem->T_reducing)) < 0.1;
    return false;
}

/* A bound on that wiggle, in the units of miss_of. It is some five times that of R472A. */
static double wiggle_of(const fp_problem *problem, int variable)
{
    double sum = 0;
    for (int i = 0; i < problem->system->components; i++)
        sum += problem->system->component[i].pure->fluid.equation.non_analytic ? problem->z[i] : 0;
    return sum * (variable == FP_T ? 2e-4 : variable == FP_P ? 1e-3 : 4e-3);
}

static int scan_line(const fp_problem *problem, const fp_targets *targets, const fp_line *line,
                     fp_mixture_roots *roots)
{
    const int last = line->count - 1;
    double distance[FP_MOST_TRACED], miss[FP_MOST_TRACED];
    fp_scan scan;
    scan.tolerance = 1e-12,
    scan.touch = targets->variable[0] == FP_T ? 2e-10 : 3e-9 * cbrt(problem->roughness),
    scan.resolution = 3e-6 * problem->roughness;
    scan.count = 0;
    fp_line_distances(problem, line, distance);
    for (int k = 0; k <= last; k++)
        fp_scan_add(&scan, distance[k], miss[k] = miss_at(problem, targets, line, k));
#define SAMPLE(x)                                                                                  \
    fp_scan_add(&scan, x, miss_at(problem, targets, line, place_at(line, distance, x)))
    const double wiggle = wiggle_of(problem, targets->variable[0]);
    for (int k = 0; k < last; k++)
        if (fabs(miss[k] + miss[k + 1]) < fabs(miss[k] - miss[k + 1]) + 2 * wiggle &&
            passes_cusp(problem, line->point + k))
            for (double x = distance[k] + 0.04;
                 x < distance[k + 1] - 0.01 && scan.count < FP_MOST_TRACED + 40; x += 0.04)
                SAMPLE(x);
    /* Where the line is flat and near its target, it may turn twice between two samples. */
    for (int k = 0;
         k < scan.count - 1 && scan.count < FP_MOST_TRACED + 80 && targets->variable[0] > FP_P;) {
        const struct fp_sample *at = scan.sample + k;
        const double width = at[1].x - at[0].x, middle = at[0].x + 0.5 * width;
        if (width > 4e-3 && fabs(at[0].f) + fabs(at[1].f) < 4e-3 * width * width * width)
            SAMPLE(middle);
        else
            k++;
    }
    /* A turn may lie very close to either end. */
    for (double gap = 0.1; gap > 1e-5 && line->end[1] == FP_AT_CRITICAL_POINT; gap /= 10)
        SAMPLE(distance[last] - gap * (distance[last] - distance[last - 1]));
    if (fabs(miss[0]) < fabs(miss[1]))
        SAMPLE(0.01 * distance[1]);
    for (double x; fp_scan_next(&scan, &x);)
        SAMPLE(x);
#undef SAMPLE
    double x[FP_MOST_MIXTURE_ROOTS];
    const int found = fp_scan_roots(&scan, FP_MOST_MIXTURE_ROOTS, x);
    int status = cause_of_miss(problem, targets, line, &scan);
    fp_phases rough = {.count = 0}; /* a near miss, which counts only if nothing hits */
    for (int k = 0; k < found; k++) {
        fp_phases phases;
        if (!fp_line_at(problem, line, place_at(line, distance, x[k]), &phases))
            continue;
        /* The vector stages round worse than a line, so their states may lie just beyond its turn.
         * They give none this near to the critical point, where a line fixes T and p best. */
        const double separation =
            fp_split_separation(problem->system, problem->z, &phases.split, 1);
        const double off = fabs(miss_of(problem, targets, &phases)) / 3e-11;
        if (targets->variable[0] <= FP_P && off > problem->roughness &&
            !problem->has_non_analytic && sqrt(separation) < fp_rounding_distance(problem))
            continue;
        if (off > 1 && fp_polish(problem, targets, &phases) > 2e-10 * problem->roughness)
            rough = phases;
        else
            status = add_root(problem, targets, &phases, roots);
    }
    if (rough.count && !roots->count)
        status = add_root(problem, targets, &rough, roots);
    return roots->count ? FROSTPROP_OK : status;
}

/* Whether T or p is far below the critical point. */
static bool is_well_subcritical(const fp_problem *problem, int variable, double value)
{
    return variable == FP_T ? value < 0.95 * problem->T_reducing
                            : variable == FP_P && value < 0.75 * problem->p_pseudo_critical;
}

/* Whether T and p both rise along a line up to this point. They need not where a main component is
 * supercritical, and dissolves the better the warmer it is. */
static bool is_simple_up_to(const fp_problem *problem, const fp_phases *phases)
{
    return !problem->has_light_gas && (problem->is_narrow || phases->split.T < problem->T_volatile);
}

/* Trace the line through a point, and add its answers. Returns why there is none, or else 0. */
static int follow(const fp_problem *problem, const fp_targets *targets, const fp_phases *start,
                  fp_line *line, fp_mixture_roots *roots)
{
    const int variable = targets->variable[0];
    const bool is_above = variable <= FP_P && is_simple_up_to(problem, start) &&
                          targets->target[0] > fp_value_of(problem, start, variable);
    fp_trace_line(problem, start, !is_above, line);
    return line->count < 2 ? FROSTPROP_NO_STATE : scan_line(problem, targets, line, roots);
}

/* A second liquid can break a line into parts. Follow one that starts in the cold. */
static void follow_cold_part(const fp_problem *problem, const fp_targets *targets, fp_line *line,
                             fp_mixture_roots *roots)
{
    const fp_targets coldest = {{FP_T, line->variable}, {1.01 * problem->range.T_lowest, line->Q}};
    fp_phases start;
    if (line->Q <= 0.5 || !fp_start_split(problem, &coldest, &start))
        return;
    fp_phases stable = start;
    follow(problem, targets, check(problem, &coldest, &stable) ? &start : &stable, line, roots);
}

/* Whether the state at this p, well above the critical temperature of the volatile component, has
 * two phases of some size. */
static bool splits_at(const fp_problem *problem, double p, fp_phases *phases)
{
    const double T = fmax(1.25 * problem->T_volatile, problem->range.T_lowest);
    return p < problem->range.p_max && !fp_flash_TP(problem, T, p, phases) && phases->count == 2 &&
           fmin(phases->split.share[0], phases->split.share[1]) > 0.02;
}

bool fp_splits_when_compressed(const fp_problem *problem, double p_critical)
{
    fp_phases ignored;
    return !problem->is_narrow && !problem->has_light_gas &&
           splits_at(problem, 1.5 * p_critical, &ignored);
}

/* Follow the parts of a line that pass near such compressed splits. */
static void follow_dense_parts(const fp_problem *problem, const fp_targets *targets,
                               double p_critical, fp_line *line, fp_mixture_roots *roots)
{
    for (double p = 1.5 * p_critical; p > 0.6 * p_critical; p *= 0.75) {
        const fp_targets nearby = {{FP_P, line->variable}, {p, line->Q}};
        fp_phases start;
        if (splits_at(problem, p, &start) && fp_converge(problem, &nearby, 20, &start) &&
            fp_split_separation(problem->system, problem->z, &start.split, 1) > 0.1)
            follow(problem, targets, &start, line, roots);
    }
}

/* Seek answers on any other part, from stable states along the given isobar or isotherm. */
static void search_isoline(const fp_problem *problem, const fp_targets *targets,
                           fp_mixture_roots *roots)
{
    enum { POINTS = 24 };
    const bool has_T = targets->variable[0] == FP_T;
    double low = has_T ? 0.05 * problem->p_pseudo_critical : problem->range.T_lowest, high = 0;
    for (int i = 0; i < problem->system->components; i++)
        high = fmax(high, problem->z[i] > 0 ? problem->system->component[i].pure->fluid.Tc : 0);
    high = has_T ? fmin(50 * problem->p_pseudo_critical, problem->range.p_max) : high;
    for (int k = 0; k < POINTS; k++) {
        const double part = (k + 0.5) / POINTS;
        const double free = low * pow(high / low, has_T ? part : 1 - part),
                     given = targets->target[0];
        fp_phases phases;
        if (fp_flash_TP(problem, has_T ? given : free, has_T ? free : given, &phases))
            return; /* it would only get colder, or more compressed */
        if (phases.count == 2 && !fp_phase_is_liquid(problem, &phases, 1) &&
            fp_converge(problem, targets, 20, &phases) &&
            fp_split_separation(problem->system, problem->z, &phases.split, 1) > 1e-3 &&
            fp_has_vapour_last(problem, &phases))
            add_root(problem, targets, &phases, roots);
    }
}

/* Why no point of a line can be found. Water has no liquid to condense to where it is very cold. */
static int cause_of_no_line(const fp_problem *problem, double Q)
{
    for (int i = 0; Q > 0.5 && i < problem->system->components; i++)
        if (problem->z[i] > 0 && problem->z[i] < 1e-3 &&
            fp_is_water(problem->system->component + i))
            return FROSTPROP_SOLID;
    return problem->has_light_gas ? FROSTPROP_NO_STATE : FROSTPROP_SECOND_LIQUID;
}

int fp_flash_quality(const fp_problem *problem, const fp_targets *targets, fp_mixture_roots *roots)
{
    const int variable = targets->variable[0];
    fp_phases start;
    if (!problem->has_light_gas && is_well_subcritical(problem, variable, targets->target[0]) &&
        fp_start_split(problem, targets, &start) && is_simple_up_to(problem, &start)) {
        const int status = add_root(problem, targets, &start, roots);
        if (status != FROSTPROP_SECOND_LIQUID)
            return status == FROSTPROP_T_TOO_LOW && variable == FP_P ? FROSTPROP_BELOW_TRIPLE
                                                                     : status;
    }
    fp_line line;
    line.variable = targets->variable[1], line.Q = targets->target[1];
    line.end[0] = line.end[1] = FP_LOSES_A_PHASE;
    int status = cause_of_no_line(problem, line.Q);
    if (fp_start_line(problem, line.variable, line.Q, &start)) {
        const int cause = follow(problem, targets, &start, &line, roots);
        status = status == FROSTPROP_SOLID && cause == FROSTPROP_SECOND_LIQUID ? status : cause;
    }
    bool is_whole = line.end[1] == FP_AT_CRITICAL_POINT;
    const double p_critical = is_whole ? exp(line.point[line.count - 1].at[FP_AT_LN_P]) : NAN;
    const bool has_dense_part = is_whole && fp_splits_when_compressed(problem, p_critical);
    is_whole &= !has_dense_part;
    if (status == FROSTPROP_SECOND_LIQUID ||
        (line.end[0] == FP_LOSES_A_PHASE && (variable > FP_P || !roots->count)))
        follow_cold_part(problem, targets, &line, roots);
    if (has_dense_part)
        follow_dense_parts(problem, targets, p_critical, &line, roots);
    if (variable <= FP_P && !problem->is_narrow &&
        (!is_whole || !roots->count || problem->has_light_gas))
        search_isoline(problem, targets, roots);
    return roots->count ? FROSTPROP_OK : status;
}
