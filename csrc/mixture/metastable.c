#include "mixture/metastable.h"

#include "flash/roots.h"
#include "mixture/brackets.h"
#include "mixture/branch.h"

/* The longest step in delta. A step that leaves the phase is halved, down to this share of delta.
 */
#define LONGEST_STEP 0.05
#define SHORTEST_STEP 1e-9

enum { MOST_POINTS = 160 };

/* The isotherm over the molar density. The scan takes its rounding from a pure fluid, so the
 * residual is per kilogram of the first component. */
typedef struct {
    fp_isoline isoline;
    const fp_problem *problem;
    double per_mole; /* [kg] */
} isotherm;

static bool solve_at(const isotherm *line, double rho, fp_phases *phases)
{
    const fp_targets targets = {{FP_T, FP_D}, {line->isoline.fixed, rho}};
    return !fp_flash_imposed(line->problem, &targets, line->isoline.side, phases);
}

/* The residual is NaN where the phase has ended. */
static fp_sample isotherm_at(fp_isoline *isoline, double rho)
{
    const isotherm *line = (const isotherm *)isoline;
    fp_phases phases;
    if (!solve_at(line, rho, &phases))
        return (fp_sample){.t = rho, .residual = NAN};
    fp_sloped measured[2];
    fp_slopes_of(line->problem, &phases, FP_D, (fp_variable[]){isoline->sought, FP_P}, measured);
    const double residual = measured[0].value / line->per_mole - isoline->target;
    return (fp_sample){rho,
                       measured[1].slope > 0 ? residual : NAN,
                       measured[0].slope / (rho * line->per_mole),
                       {isoline->fixed, rho, measured[1].value, FP_ONE_PHASE}};
}

/* Sample the phase up to its end, and return the number of points. */
static int fill_grid(isotherm *line, double rho, fp_sample *grid)
{
    const fp_problem *problem = line->problem;
    const bool is_gas = line->isoline.side == FP_VAPOUR;
    const double tau = problem->T_reducing / line->isoline.fixed,
                 per_delta = 1 / problem->v_reducing;
    double step = per_delta * (is_gas ? fmin(fp_thin_end(tau), LONGEST_STEP) : -LONGEST_STEP),
           growth = 1.5;
    grid[0] = isotherm_at(&line->isoline, rho);
    int points = !isnan(grid[0].residual);
    while (points && points < MOST_POINTS && fabs(step) > SHORTEST_STEP * rho) {
        const double next = rho + step;
        const bool is_on_side = (next > per_delta) != is_gas;
        if (is_on_side && !isnan((grid[points] = isotherm_at(&line->isoline, next)).residual)) {
            points++;
            rho = next;
        } else {
            growth = 0.5; /* from here on, the steps bisect for the end */
        }
        step = copysign(fmin(fabs(step) * growth, LONGEST_STEP * per_delta), step);
    }
    return points;
}

void fp_add_metastable_roots(const fp_problem *problem, fp_side side, double T, double rho,
                             fp_variable sought, double target, fp_mixture_roots *roots)
{
    const fp_fluid *fluid = &problem->system->component[0].pure->fluid;
    const double per_mole = problem->system->R / fluid->equation.R;
    isotherm line = {
        {isotherm_at, fluid, T, sought, target / per_mole, .side = side}, problem, per_mole};
    fp_sample grid[MOST_POINTS];
    const int points = fill_grid(&line, rho, grid);
    fp_roots found;
    fp_roots_clear(&found);
    if (points > 1)
        fp_scan(&line.isoline, grid, points, 0, &found);
    for (const fp_state *root = found.root; root != found.root + found.count; root++) {
        bool is_known = false;
        for (int k = 0; k < roots->count; k++)
            is_known |= fabs(roots->root[k].bulk.rho / root->rho - 1) < 1e-6;
        fp_phases phases;
        if (!is_known && roots->count < FP_MOST_MIXTURE_ROOTS &&
            solve_at(&line, root->rho, &phases))
            fp_equilibrium_of(problem, &phases, roots->root + roots->count++);
    }
}
