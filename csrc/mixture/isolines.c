/* The pairs without Q that may have several answers. T or the density is held, the other is
 * scanned, and every sample is a flash at T and the density. The scans of a group of states go in
 * step, so that those flashes fill the vectors. */
#include "frostprop.h"
#include "mixture/branch.h"
#include "mixture/problem.h"
#include "mixture/scan.h"
#include "mixture/solve.h"

#include <stdlib.h>

enum { GROUP = 32 };

/* The rounding of the sought variable, relative to its size. */
static const double SCAN_TOLERANCE = 1e-13;

bool fp_needs_scan(const fp_mixture_request *request)
{
    const int first = request->variable[0], second = request->variable[1];
    if (first == FP_T)
        return second == FP_H || second == FP_U;
    const bool may_turn = (first == FP_P && second == FP_D) || (first == FP_S && second == FP_T);
    const fp_mixture *mixture = request->mixture;
    for (int i = 0; may_turn && i < mixture->system.components; i++)
        if (fp_is_water(mixture->system.component + i) &&
            (mixture->z[i] > 0.7 || request->has_fractions))
            return true;
    return false;
}

typedef struct {
    int index; /* in the caller's block */
    double z[FP_MOST_COMPONENTS];
    fp_problem problem;
    double held, target, scale; /* the scan's function is (value - target) scale */
    int cause;                  /* of a sample that had no state */
    bool is_near_critical;
    fp_scan scan; /* by ln delta, or by ln T */
} isoline;

typedef struct {
    fp_mixture_request request; /* at T and the density */
    int sought;
    bool holds_T;
    int lines;
    isoline line[GROUP];
    /* The samples that wait for a flash. */
    isoline *owner[FP_MIXTURE_BLOCK];
    double x[FP_MIXTURE_BLOCK];
    fp_mixture_block block;
} scanner;

static void enqueue(scanner *s, isoline *line, double first, double second)
{
    fp_mixture_block *block = &s->block;
    const int k = block->count++;
    s->owner[k] = line;
    block->input[0][k] = first, block->input[1][k] = second, block->status[k] = FROSTPROP_OK;
    for (int i = 0; s->request.has_fractions && i < line->problem.system->components; i++)
        block->z[i][k] = line->z[i];
}

static void flash(const fp_mixture_request *request, fp_mixture_block *block)
{
    fp_mixture_blocks[fp_array_target()]->flash(request, block);
}

/* Solve the waiting samples, and add them to their scans. */
static void flush(scanner *s)
{
    fp_mixture_block *block = &s->block;
    double value[FP_MIXTURE_PADDED];
    flash(&s->request, block);
    if (s->sought == FP_P)
        memcpy(value, block->p, sizeof value);
    else
        fp_mixture_blocks[fp_array_target()]->caloric(&s->request, block, (fp_variable)s->sought,
                                                      value);
    for (int k = 0; k < block->count; k++) {
        isoline *line = s->owner[k];
        line->cause = block->status[k] ? block->status[k] : line->cause;
        const double miss = block->status[k] ? NAN : (value[k] - line->target) * line->scale;
        fp_scan_add(&line->scan, s->x[k], miss);
        /* Two like phases round worse, as the inverse square of their density ratio. */
        if (block->Q[k] >= 0 && fabs(miss) < 1e-6) {
            const double ratio =
                fmax(fabs(log(block->split[k].phase[0].rho / block->split[k].phase[1].rho)),
                     FP_LEAST_SEPARATION);
            if (ratio < 0.3) {
                line->is_near_critical = true, line->scan.resolution = 1e-6;
                line->scan.tolerance =
                    fmax(line->scan.tolerance, 3e-15 * line->problem.roughness / (ratio * ratio));
            }
        }
    }
    block->count = 0;
}

static void enqueue_at(scanner *s, isoline *line, double x)
{
    s->x[s->block.count] = x;
    if (s->holds_T)
        enqueue(s, line, line->held, exp(x) / line->problem.v_reducing);
    else
        enqueue(s, line, exp(x), line->held);
}

static void ask(scanner *s, isoline *line, double x)
{
    enqueue_at(s, line, x);
    if (s->block.count == FP_MIXTURE_BLOCK)
        flush(s);
}

/* An isotherm runs from a gas that is ideal to rounding up to the highest pressure. */
static void ask_isotherms(scanner *s)
{
    fp_mixture_request at_pressure = s->request;
    at_pressure.variable[0] = FP_P, at_pressure.variable[1] = FP_T;
    for (isoline *line = s->line; line < s->line + s->lines; line++)
        enqueue(s, line, line->problem.range.p_max, line->held);
    flash(&at_pressure, &s->block);
    s->block.count = 0;
    double densest[GROUP];
    memcpy(densest, s->block.rho, sizeof densest);
    for (int k = 0; k < s->lines; k++) {
        isoline *line = s->line + k;
        const double top = isnan(densest[k]) ? 4 : densest[k] * line->problem.v_reducing;
        static const double thin[] = {-110, -25, -12, -7, -4, -2};
        for (size_t m = 0; m < sizeof thin / sizeof *thin; m++)
            ask(s, line, log(top) + thin[m]);
        static const double dense[] = {0.25, 0.4, 0.52, 0.64, 0.74, 0.83, 0.92, 0.9999, 1};
        for (size_t m = 0; m < sizeof dense / sizeof *dense; m++)
            ask(s, line, log(top * dense[m]));
    }
}

static void ask_isochores(scanner *s)
{
    for (isoline *line = s->line; line < s->line + s->lines; line++) {
        const fp_mixture_range *range = &line->problem.range;
        for (int k = 0; k <= 40; k++)
            ask(s, line,
                log(range->T_lowest) +
                    log(range->T_max / range->T_lowest) * (k / 40.0) * (k / 40.0));
    }
}

static int cause_of_miss(const scanner *s, const isoline *line)
{
    const struct fp_sample *first = line->scan.sample, *last = first + line->scan.count - 1;
    if (line->cause)
        return line->cause;
    if (!s->holds_T)
        return first->f > 0 ? FROSTPROP_T_TOO_LOW : FROSTPROP_T_TOO_HIGH;
    return fabs(last->f) < fabs(last[-1].f) ? FROSTPROP_P_TOO_HIGH : FROSTPROP_NO_STATE;
}

/* Solve a line's roots, and write the chosen one to the caller's block. */
static void conclude(scanner *s, const fp_mixture_request *request, isoline *line,
                     fp_mixture_block *block, fp_mixture_roots *roots)
{
    double x[FP_MOST_MIXTURE_ROOTS];
    const int found = fp_scan_roots(&line->scan, FP_MOST_MIXTURE_ROOTS, x);
    const fp_imposed imposed = request->options.phase;
    for (int k = 0; k < found; k++)
        enqueue_at(s, line, x[k]);
    flash(&s->request, &s->block);
    s->block.count = roots->count = 0;
    for (int k = 0; k < found; k++) {
        const fp_mixture_block *own = &s->block;
        const double tau = line->problem.T_reducing / own->T[k],
                     ln_delta = log(own->rho[k] * line->problem.v_reducing);
        const bool is_wanted =
            imposed == FP_ANY_PHASE ||
            (own->Q[k] >= 0
                 ? imposed == FP_AS_TWO_PHASE
                 : imposed <= FP_AS_GAS && fp_is_on_side(imposed == FP_AS_GAS, tau, ln_delta));
        if (own->status[k] || !is_wanted)
            continue;
        fp_equilibrium *root = roots->root + roots->count++;
        if (own->Q[k] >= 0)
            *root = own->split[k];
        else
            root->phases = 1;
        root->bulk = (fp_state){.T = own->T[k],
                                .rho = own->rho[k],
                                .p = s->holds_T ? own->p[k] : line->target,
                                .Q = own->Q[k]};
        if (line->is_near_critical || !s->holds_T)
            fp_refine_root(request, line->z,
                           (double[]){block->input[0][line->index], block->input[1][line->index]},
                           root);
    }
    const fp_equilibrium *chosen;
    int status = roots->count ? fp_choose_root(request, roots, &chosen)
                 : found      ? FROSTPROP_WRONG_PHASE
                              : cause_of_miss(s, line);
    /* A thin gas has the ideal gas's energy at any density. */
    if (s->holds_T && s->sought != FP_S && fabs(line->scan.sample[0].f) < 300 * SCAN_TOLERANCE &&
        imposed != FP_AS_LIQUID &&
        (request->options.root != FP_LAST_ROOT || !roots->count ||
         chosen->bulk.rho * line->problem.v_reducing < 0.01))
        status = FROSTPROP_ILL_CONDITIONED;
    if (status) {
        fp_block_refuse(block, line->index, status);
    } else {
        block->split[line->index] = *chosen;
        fp_block_set(block, line->index, &chosen->bulk);
    }
}

static void scan_group(scanner *s, const fp_mixture_request *request, fp_mixture_block *block,
                       fp_mixture_roots *roots)
{
    if (s->holds_T)
        ask_isotherms(s);
    else
        ask_isochores(s);
    bool is_complete[GROUP] = {false};
    do {
        flush(s);
        for (int k = 0; k < s->lines; k++) {
            double x;
            if (!is_complete[k] && !(is_complete[k] = !fp_scan_next(&s->line[k].scan, &x)))
                ask(s, s->line + k, x);
        }
    } while (s->block.count);
    fp_mixture_roots own;
    for (int k = 0; k < s->lines; k++)
        conclude(s, request, s->line + k, block, roots ? roots : &own);
    s->lines = 0;
}

void fp_scan_block(const fp_mixture_request *request, fp_mixture_block *block,
                   fp_mixture_roots *roots)
{
    const fp_system *system = &request->mixture->system;
    const int held = request->variable[0] == FP_T ? 0 : 1;
    scanner *s = malloc(sizeof *s);
    if (s) {
        s->request = *request;
        s->request.variable[0] = FP_T, s->request.variable[1] = FP_D;
        s->request.options.phase = FP_ANY_PHASE;
        s->sought = request->variable[!held], s->holds_T = request->variable[held] == FP_T;
        s->lines = s->block.count = 0;
    }
    for (int k = 0; k < block->count; k++) {
        double z[FP_MOST_COMPONENTS];
        const double input[2] = {block->input[0][k], block->input[1][k]};
        int status = block->status[k] ? block->status[k] : s ? FROSTPROP_OK : FROSTPROP_NO_MEMORY;
        if (!status) {
            fp_feed_of(request, block, k, z);
            const fp_problem problem = fp_problem_of(system, z, request->options.extrapolate);
            status = fp_input_status(request, &problem, input);
        }
        if (status) {
            fp_block_refuse(block, k, status);
            continue;
        }
        isoline *line = s->line + s->lines++;
        memcpy(line->z, z, sizeof z);
        line->problem = fp_problem_of(system, line->z, request->options.extrapolate);
        line->index = k, line->held = input[held], line->target = input[!held], line->cause = 0,
        line->is_near_critical = false;
        const double unit = s->sought == FP_P
                                ? line->held * system->R * line->problem.T_reducing
                                : system->R * (s->sought == FP_S ? 1 : line->problem.T_reducing);
        line->scale = 1 / (10 * unit + fabs(line->target));
        line->scan.tolerance = SCAN_TOLERANCE * line->problem.cold_roughness, line->scan.touch = 0,
        line->scan.resolution = 1e-13, line->scan.count = 0;
        if (s->lines == GROUP)
            scan_group(s, request, block, roots);
    }
    if (s && s->lines)
        scan_group(s, request, block, roots);
    free(s);
}
