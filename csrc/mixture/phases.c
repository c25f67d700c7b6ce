#include "mixture/phases.h"

#include "mixture/branch.h"

static double caloric_value(const fp_problem *problem, const fp_phases *phases, int variable)
{
    const fp_system *system = problem->system;
    fp_split split = phases->split;
    fp_phase phase[FP_MOST_PHASES];
    fp_balance balance;
    double row[FP_SPLIT_UNKNOWNS(FP_MOST_PHASES) + 1] = {0};
    fp_split_balance(system, phases->count, problem->z, &split, &balance);
    fp_split_phases(system, phases->count, &split, phase);
    problem->lanes->evaluate(system, phases->count, phase);
    const fp_split_point at = {system, phases->count, problem->z, &split, &balance, phase};
    return fp_split_extensive(&at, variable, row) * system->R * (variable == FP_S ? 1 : split.T);
}

double fp_value_of(const fp_problem *problem, const fp_phases *phases, int variable)
{
    const fp_split *split = &phases->split;
    const int last = phases->count - 1;
    double v = 0;
    switch (variable) {
    case FP_T:
        return split->T;
    case FP_P:
        return split->p;
    case FP_D:
        for (int k = 0; k <= last; k++)
            v += split->share[k] / split->rho[k];
        return 1 / v;
    case FP_H:
    case FP_S:
    case FP_U:
        return caloric_value(problem, phases, variable);
    case FP_Q:
        return split->share[last];
    case FP_Q_BY_MASS:
        return split->share[last] * fp_molar_mass_of(problem->system, split->x[last]) /
               fp_molar_mass_of(problem->system, problem->z);
    case FP_DENSITY_RATIO:
        return split->ln_delta[0] - split->ln_delta[1];
    default:
        return split->ln_K[1][variable - FP_LN_K];
    }
}

void fp_phases_to_list(const fp_problem *problem, const fp_phases *phases, fp_trial *list)
{
    const fp_split *split = &phases->split;
    for (int i = 0; i < problem->system->components; i++) {
        double total = split->share[0];
        for (int k = 1; k < phases->count; k++)
            total += split->share[k] * fp_exp(split->ln_K[k][i]);
        const double first = total > 0 ? -fp_log(total) : 0;
        for (int k = 0; k < phases->count; k++) {
            list[k].ln_K[i] = k ? first + split->ln_K[k][i] : first;
            list[k].x[i] = split->x[k][i];
        }
    }
    for (int k = 0; k < phases->count; k++) {
        list[k].ln_delta = split->ln_delta[k];
        list[k].is_liquid = split->ln_delta[k] > 0;
    }
}

/* ln(delta T_r): it tells a vapour from a liquid even where their densities are alike. */
static double condensedness(const fp_problem *problem, const double *x, double ln_delta)
{
    return ln_delta + fp_log(fp_reducing_value(problem->system, FP_T_REDUCING, x));
}

bool fp_has_vapour_last(const fp_problem *problem, const fp_phases *phases)
{
    const fp_split *split = &phases->split;
    return condensedness(problem, split->x[0], split->ln_delta[0]) >
           condensedness(problem, split->x[1], split->ln_delta[1]);
}

int fp_critical_variable(const fp_problem *problem, double ratio, const double *ln_K)
{
    int variable = FP_DENSITY_RATIO;
    double largest = 0.8 * fabs(ratio);
    for (int i = 0; i < problem->system->components; i++) {
        const double size = sqrt(problem->z[i]) * fabs(ln_K[i]);
        if (size > largest)
            largest = size, variable = FP_LN_K + i;
    }
    return variable;
}

void fp_phases_from_list(const fp_problem *problem, double T, double p, int count,
                         const fp_trial *list, const double *share, fp_phases *phases)
{
    const int n = problem->system->components;
    int order[FP_MOST_PHASES] = {0};
    double rank[FP_MOST_PHASES], total = 0;
    for (int k = 0; k < count; k++) {
        rank[k] = count > 1 ? condensedness(problem, list[k].x, list[k].ln_delta) : 0;
        total += share[k];
        int place = k;
        for (; place && rank[order[place - 1]] < rank[k]; place--)
            order[place] = order[place - 1];
        order[place] = k;
    }
    fp_split *split = &phases->split;
    phases->count = count;
    split->T = T, split->p = p;
    for (int k = 0; k < count; k++) {
        const fp_trial *own = list + order[k];
        split->share[k] = count > 1 ? share[order[k]] / total : 1;
        split->ln_delta[k] = own->ln_delta;
        for (int i = 0; i < n; i++) {
            split->ln_K[k][i] = own->ln_K[i] - list[order[0]].ln_K[i];
            split->x[k][i] = count > 1 ? own->x[i] : problem->z[i];
        }
    }
    fp_split_densities(problem->system, count, split);
}

double fp_phase_distance(const fp_problem *problem, const fp_trial *a, const fp_trial *b)
{
    double sum = (a->ln_delta - b->ln_delta) * (a->ln_delta - b->ln_delta);
    for (int i = 0; i < problem->system->components; i++)
        sum += (a->x[i] - b->x[i]) * (a->ln_K[i] - b->ln_K[i]);
    return sum;
}

int fp_absent_phase(const fp_problem *problem, const fp_phases *phases)
{
    const fp_split *split = &phases->split;
    int absent = -1;
    double worst = -FP_SHARE_ROUNDING;
    for (int k = 0; k < phases->count; k++) {
        /* Its share of the moles, of the volume or of a component, whichever is largest. */
        double weight = 1;
        for (int m = 0; m < phases->count; m++)
            if (split->rho[m] > 10 * split->rho[k])
                weight = fmax(weight, FP_VOLUME_WEIGHT * split->rho[m] / split->rho[k]);
        for (int i = 0; i < problem->system->components; i++)
            if (problem->z[i] > 0)
                weight = fmax(weight, split->x[k][i] / problem->z[i]);
        if (split->share[k] * weight < worst)
            worst = split->share[k] * weight, absent = k;
    }
    return absent;
}

void fp_remove_phase(const fp_problem *problem, int absent, fp_phases *phases)
{
    fp_trial list[FP_MOST_PHASES];
    double share[FP_MOST_PHASES];
    fp_phases_to_list(problem, phases, list);
    for (int k = 0; k < phases->count; k++)
        share[k] = fmax(phases->split.share[k], 1e-30);
    const int count = phases->count - 1;
    list[absent] = list[count], share[absent] = share[count];
    fp_phases_from_list(problem, phases->split.T, phases->split.p, count, list, share, phases);
}

bool fp_phase_is_liquid(const fp_problem *problem, const fp_phases *phases, int k)
{
    const fp_split *split = &phases->split;
    if (!problem->has_light_gas && split->ln_delta[k] > log(2.5))
        return true;
    const double T_reducing = fmin(fp_reducing_value(problem->system, FP_T_REDUCING, split->x[k]),
                                   1.05 * fp_mean_critical_T(problem->system, split->x[k]));
    return fp_is_liquid(T_reducing / split->T, fp_exp(split->ln_delta[k]));
}

void fp_phases_of(const fp_problem *problem, const fp_equilibrium *state, fp_phases *phases)
{
    if (state->phases == 1) { /* only its bulk need be set */
        const fp_trial whole = {.ln_delta = log(state->bulk.rho * problem->v_reducing)};
        fp_phases_from_list(problem, state->bulk.T, state->bulk.p, 1, &whole, (double[]){1},
                            phases);
        return;
    }
    fp_trial list[FP_MOST_PHASES];
    double share[FP_MOST_PHASES];
    for (int k = 0; k < state->phases; k++) {
        const fp_coexisting *phase = state->phase + k;
        for (int i = 0; i < problem->system->components; i++) {
            list[k].x[i] = phase->x[i];
            list[k].ln_K[i] = problem->z[i] > 0 ? log(phase->x[i] / problem->z[i] + 1e-130) : 0;
        }
        list[k].ln_delta =
            log(phase->rho * fp_reducing_value(problem->system, FP_V_REDUCING, phase->x));
        share[k] = phase->share;
    }
    fp_phases_from_list(problem, state->bulk.T, state->bulk.p, state->phases, list, share, phases);
}

void fp_equilibrium_of(const fp_problem *problem, const fp_phases *phases, fp_equilibrium *out)
{
    const fp_split *split = &phases->split;
    const int last = phases->count - 1;
    double total = 0, v = 0;
    for (int k = 0; k <= last; k++)
        total += fmax(split->share[k], 0);
    for (int k = 0; k <= last; k++) {
        fp_coexisting *phase = out->phase + k;
        phase->share = fmax(split->share[k], 0) / total;
        phase->rho = split->rho[k];
        memcpy(phase->x, split->x[k], (size_t)problem->system->components * sizeof(double));
        v += phase->share / phase->rho;
    }
    out->phases = phases->count;
    out->has_vapour = !fp_phase_is_liquid(problem, phases, last);
    const int liquids = phases->count - out->has_vapour;
    for (int k = 1; k < liquids; k++)
        for (fp_coexisting *phase = out->phase + k; phase > out->phase; phase--)
            if (phase->rho * fp_molar_mass_of(problem->system, phase->x) >
                phase[-1].rho * fp_molar_mass_of(problem->system, phase[-1].x)) {
                const fp_coexisting heavier = *phase;
                *phase = phase[-1], phase[-1] = heavier;
            }
    const double Q = !last ? FP_ONE_PHASE : out->has_vapour ? out->phase[last].share : 0;
    out->bulk =
        (fp_state){.T = split->T, .rho = last ? 1 / v : split->rho[0], .p = split->p, .Q = Q};
}
