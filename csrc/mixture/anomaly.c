/* Where a liquid contracts as it is heated, so that (P, D) and (T, S) can have several answers.
 * Water does so below 4 C. So do some equations in their coldest corner, and two liquids that
 * shrink as they dissolve each other. */
#include "mixture/solve.h"
#include "mixture/stability.h"
#include "mixture/table.h"

enum { ISOTHERMS = 32, ISOBARS = 7 };
static const double T_STEP = 1.04;
/* With more water than this, every state is searched. */
static const double MUCH_WATER = 0.7;
/* Over the highest pressure, and falling. */
static const double PRESSURES[ISOBARS] = {1, 0.8, 0.6, 0.4, 0.2, 0.08, 0.01};

/* Bounds on the inputs of all states that share them with one that contracts. */
typedef struct {
    double water; /* its fraction, or -1 if it is no component */
    double T_lowest, T_top;
    double p_low, rho_low;
    double s_high[ISOTHERMS + 1]; /* from the isotherm at T_lowest T_STEP^k to the next */
    int isotherms;
    fp_equilibrium top[ISOTHERMS]; /* at the highest pressure; without phases if there is none */
} anomaly;

/* A state of the survey; NaN where it has no answer or holds a vapour. */
typedef struct {
    double rho, s;
    bool is_split, contracts;
} liquid;

static liquid liquid_at(const fp_problem *problem, double T, double p, fp_equilibrium *state)
{
    fp_phases phases;
    state->phases = 0;
    if (fp_flash_TP(problem, T, p, &phases) ||
        !fp_phase_is_liquid(problem, &phases, phases.count - 1))
        return (liquid){NAN, NAN, false, false};
    fp_equilibrium_of(problem, &phases, state);
    fp_sloped measured[2];
    fp_slopes_of(problem, &phases, FP_D, (fp_variable[]){FP_S, FP_P}, measured);
    return (liquid){fp_value_of(problem, &phases, FP_D), measured->value, phases.count > 1,
                    measured->slope > 0};
}

/* Widen the bounds by the states around the one on the isotherm k and the isobar m. */
static void include(const fp_problem *problem, const liquid *isotherm, int k, int m, anomaly *found)
{
    const double R = problem->system->R;
    const bool has_lower = m + 1 < ISOBARS && !isnan(isotherm[m + 1].rho);
    const liquid *lower = isotherm + m + has_lower;
    found->p_low = fmin(found->p_low, has_lower ? PRESSURES[m + 1] * problem->range.p_max : 0);
    found->rho_low = fmin(found->rho_low, 0.98 * lower->rho);
    found->T_top = found->T_lowest * pow(T_STEP, k + 1);
    for (int j = k ? k - 1 : 0; j <= k; j++)
        found->s_high[j] = fmax(found->s_high[j], fmax(lower->s, isotherm[m].s) + R);
}

static double water_in(const fp_mixture *mixture)
{
    for (int i = 0; i < mixture->system.components; i++)
        if (fp_is_water(mixture->system.component + i))
            return mixture->z[i];
    return -1;
}

/* Flash isotherms from the coldest up, for as long as one has two liquids or contracts. */
static void survey(const fp_mixture *mixture, anomaly *found)
{
    const fp_problem problem = fp_problem_of(&mixture->system, mixture->z, false);
    *found = (anomaly){.water = water_in(mixture),
                       .T_lowest = problem.range.T_lowest,
                       .p_low = INFINITY,
                       .rho_low = INFINITY};
    for (int k = 0; k <= ISOTHERMS; k++)
        found->s_high[k] = -INFINITY;
    liquid colder[ISOBARS], own[ISOBARS];
    bool goes_on = found->water <= MUCH_WATER;
    for (int k = 0; k < ISOTHERMS && goes_on; k++) {
        const double T = found->T_lowest * pow(T_STEP, k);
        for (int m = ISOBARS - 1; m >= 0; m--)
            own[m] = liquid_at(&problem, T, PRESSURES[m] * problem.range.p_max, found->top + k);
        found->isotherms++;
        goes_on = isnan(own->rho);
        for (int m = 0; m < ISOBARS; m++) {
            if (own[m].contracts || (k && own[m].rho > colder[m].rho))
                include(&problem, own, k, m, found);
            goes_on |= own[m].contracts || own[m].is_split;
        }
        goes_on &= T < problem.T_reducing;
        memcpy(colder, own, sizeof own);
    }
}

/* NULL if there is no memory. */
static const anomaly *anomaly_of(const fp_mixture *mixture)
{
    anomaly *found = fp_once_get(&mixture->cache, FP_ANOMALY_SLOT);
    if (found)
        return found;
    found = malloc(sizeof *found);
    if (found)
        survey(mixture, found);
    return fp_once_put(&mixture->cache, FP_ANOMALY_SLOT, found);
}

/* Whether the inputs are too warm or too thin for any liquid of the survey. */
static bool is_no_liquid(const fp_mixture_request *request, double first, double second)
{
    const fp_system *system = &request->mixture->system;
    const double *z = request->mixture->z;
    const double v_reducing = fp_reducing_value(system, FP_V_REDUCING, z);
    if (request->variable[0] == FP_P)
        return second * v_reducing < 1.5;
    if (!(second < 1.1 * fp_reducing_value(system, FP_T_REDUCING, z)))
        return true;
    fp_alpha ideal;
    fp_ideal_mixture(system, z, &second, true, &ideal);
    return first > system->R * (ideal.t - ideal.a + log(v_reducing * system->components));
}

bool fp_needs_scan(const fp_mixture_request *request, double first, double second)
{
    const fp_mixture *mixture = request->mixture;
    if (request->variable[0] == FP_T)
        return true;
    /* The survey costs as much as a table, which a single state should be spared. */
    if (request->is_single && water_in(mixture) < 0 && is_no_liquid(request, first, second))
        return false;
    const anomaly *found = anomaly_of(mixture);
    if (!found)
        return true;
    if (found->water > MUCH_WATER || (request->has_fractions && found->water >= 0))
        return true;
    if (request->variable[0] == FP_P)
        return first >= found->p_low && second >= found->rho_low;
    return second >= found->T_lowest * (1 - 1e-9) && second < found->T_top &&
           first < found->s_high[(int)(log(second / found->T_lowest) / log(T_STEP))];
}

const fp_equilibrium *fp_densest_near(const fp_mixture *mixture, double T)
{
    const anomaly *found = anomaly_of(mixture);
    const double place = found ? log(T / found->T_lowest) / log(T_STEP) + 0.5 : -1;
    return place >= 0 && place < found->isotherms && found->top[(int)place].phases
               ? found->top + (int)place
               : NULL;
}
