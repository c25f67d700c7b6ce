/* The pairs without Q that may have several answers. T or the density is held, and the other is
 * searched by tangents.h. Every sample is a flash at T and the density. The searches of a group of
 * states go in step, so that those flashes fill the vectors. What the table cannot settle starts
 * from the phases of a neighbouring sample. */
#include "frostprop.h"
#include "mixture/brackets.h"
#include "mixture/branch.h"
#include "mixture/metastable.h"
#include "mixture/solve.h"
#include "mixture/tangents.h"

enum { GROUP = 32, ISOCHORE_PARTS = 20 };

/* The rounding of the sought variable, relative to its size. */
static const double TOLERANCE = 1e-13;
/* A gas of this reduced density is ideal to rounding. */
static const double THINNEST = 1e-47;

typedef struct {
    int index; /* in the caller's block */
    double z[FP_MOST_COMPONENTS];
    fp_problem problem;
    fp_targets targets;
    double held, target, scale; /* the search's function is (value - target) scale */
    int cause;                  /* of a sample that had no state */
    int status;                 /* if it is known before the search ends */
    bool is_near_critical;
    bool has_negative_cv; /* in some sample */
    fp_wanted_sample wanted;
    fp_tangents search;
    fp_equilibrium state[FP_MOST_TANGENTS]; /* by the sample's order */
} isoline;

typedef struct {
    const fp_mixture_request *request;
    fp_mixture_roots *roots;
    fp_variable measured[2]; /* the sought variable, and the entropy */
    bool holds_T;
    bool lists_all; /* every root is needed, whatever the request's choice */
    /* The samples that wait for a flash. */
    isoline *owner[GROUP];
    fp_mixture_block block;
    int lines;
    isoline line[];
} scanner;

static fp_targets sample_targets(const scanner *s, const isoline *line, double at)
{
    return (fp_targets){
        {FP_T, FP_D},
        {s->holds_T ? line->held : at, s->holds_T ? at / line->problem.v_reducing : line->held}};
}

static fp_tangent tangent_of(const scanner *s, const isoline *line, const fp_equilibrium *state,
                             const fp_sloped measured[2])
{
    /* Where a liquid's entropy falls only slowly, it may rise nearby, as cold water's does. */
    const bool boils = state->phases > 1 && state->has_vapour;
    const bool has_parts = s->holds_T && s->measured[0] != FP_S &&
                           measured[1].slope < (boils ? 0 : -0.5 * line->problem.system->R);
    return (fp_tangent){
        .at = s->holds_T ? state->bulk.rho * line->problem.v_reducing : state->bulk.T,
        .f = (measured->value - line->target) * line->scale,
        .slope = measured->slope * line->scale,
        .falling = has_parts ? state->bulk.T * measured[1].value * line->scale : NAN,
        .phases = state->phases,
        .boils = boils};
}

static fp_tangent measure(const scanner *s, const isoline *line, const fp_equilibrium *state,
                          fp_phases *phases)
{
    fp_sloped measured[2];
    fp_phases_of(&line->problem, state, phases);
    fp_slopes_of(&line->problem, phases, s->holds_T ? FP_D : FP_T, s->measured, measured);
    return tangent_of(s, line, state, measured);
}

/* The tangent at a solved sample. A flash counts a state within rounding of the envelope as on it,
 * which in a liquid at a low pressure would hide a root. So unless the sample is a root as it is,
 * it loses the phase that has no share. */
static fp_tangent tangent_at(const scanner *s, isoline *line, double at, fp_equilibrium *state)
{
    const fp_problem *problem = &line->problem;
    fp_phases phases;
    fp_tangent tangent = measure(s, line, state, &phases);
    if (phases.count == 1)
        return tangent;
    /* Two like phases round worse, as the inverse square of their distance. */
    const double separation = fp_split_separation(problem->system, problem->z, &phases.split, 1);
    const double least = 1.5 * fp_rounding_distance(problem);
    const double rounding = 3e-14 * problem->roughness / fmax(separation, least * least);
    if (separation < 0.1 && fabs(tangent.f) < rounding)
        tangent.f = 0, line->is_near_critical = true;
    if (s->holds_T && fabs(tangent.f) < 3e-12 * fabs(tangent.slope)) /* the flash's own tolerance */
        tangent.f = 0;
    for (int k = 0; k < phases.count && fabs(tangent.f) > line->search.tolerance; k++)
        if (phases.split.share[k] == 0) {
            const fp_targets targets = sample_targets(s, line, at);
            fp_remove_phase(problem, k, &phases);
            if (!fp_converge(problem, &targets, 4, &phases))
                break;
            fp_equilibrium_of(problem, &phases, state);
            return measure(s, line, state, &phases);
        }
    return tangent;
}

/* The stable state with these targets, from that of a sample. */
static bool settle_from(const isoline *line, const fp_tangent *sample, const fp_targets *targets,
                        fp_phases *phases)
{
    if (isnan(sample->f))
        return false;
    fp_phases_of(&line->problem, line->state + sample->order, phases);
    if (phases->count == 1 && targets->variable[1] == FP_D && targets->variable[0] == FP_T)
        phases->split.ln_delta[0] = log(targets->target[1] * line->problem.v_reducing);
    return fp_settle(&line->problem, targets, phases);
}

/* Go from the source of Newton's step straight to the root, which spares tests of stability. */
static bool reach_root(const scanner *s, isoline *line, fp_equilibrium *state, fp_tangent *tangent)
{
    const fp_tangent *low = line->search.sample + line->wanted.low;
    fp_phases phases;
    if (line->wanted.source < 0 ||
        !settle_from(line, line->search.sample + line->wanted.source, &line->targets, &phases) ||
        fp_range_status(&line->problem.range, phases.split.T, phases.split.p))
        return false;
    fp_equilibrium_of(&line->problem, &phases, state);
    *tangent = measure(s, line, state, &phases);
    const bool is_root =
        fabs(tangent->f) < 1e-11 && tangent->at > low[0].at && tangent->at < low[1].at;
    tangent->f = 0;
    return is_root;
}

/* Solve a sample that the table left. `hint` may be NULL. Returns a status. */
static int solve_sample(const scanner *s, const isoline *line, double at,
                        const fp_equilibrium *hint, fp_equilibrium *state)
{
    const fp_problem *problem = &line->problem;
    const fp_targets targets = sample_targets(s, line, at);
    const fp_tangent *sample = line->search.sample, *high = sample,
                     *end = sample + line->search.count;
    while (high < end && high->at < at)
        high++;
    const fp_tangent *low = high > sample ? high - 1 : high;
    high = high < end ? high : low;
    const bool is_high_first =
        line->search.count &&
        (low->phases != high->phases ? high->phases > low->phases : at * at > low->at * high->at);
    fp_phases phases;
    if (hint)
        fp_phases_of(problem, hint, &phases);
    const bool is_solved =
        (hint && fp_settle(problem, &targets, &phases)) ||
        (line->search.count && settle_from(line, is_high_first ? high : low, &targets, &phases)) ||
        (low != high && settle_from(line, is_high_first ? low : high, &targets, &phases));
    const int status = is_solved ? fp_range_status(&problem->range, phases.split.T, phases.split.p)
                                 : fp_flash_pair(problem, &targets, &phases);
    if (!status)
        fp_equilibrium_of(problem, &phases, state);
    return status;
}

/* The densest state of an isotherm. If it has none, `at` gets a delta that lies beyond. */
static int solve_top(const scanner *s, const isoline *line, double *at, fp_equilibrium *state)
{
    const fp_problem *problem = &line->problem;
    fp_phases phases;
    const fp_targets targets = {{FP_P, FP_T}, {problem->range.p_max, line->held}};
    const fp_equilibrium *hint = s->request->is_single || s->request->has_fractions
                                     ? NULL
                                     : fp_densest_near(s->request->mixture, line->held);
    if (hint)
        fp_phases_of(problem, hint, &phases);
    const int status = hint && fp_settle(problem, &targets, &phases)
                           ? FROSTPROP_OK
                           : fp_flash_TP(problem, line->held, problem->range.p_max, &phases);
    if (status) {
        fp_trial root[2];
        fp_homogeneous_roots(problem, line->held, problem->range.p_max, root);
        *at = root->fate == FP_TRIAL_LOST ? 5 : 1.02 * exp(root->ln_delta);
    } else {
        fp_equilibrium_of(problem, &phases, state);
    }
    return status;
}

static bool is_physical(const isoline *line, const fp_equilibrium *state)
{
    fp_phases phases;
    fp_phases_of(&line->problem, state, &phases);
    return fp_is_thermally_stable(&line->problem, &phases);
}

/* Complete the sample that a line wanted, from the state k of the scanner's block. */
static void take_sample(scanner *s, int k, bool is_top, bool has_hint, const fp_sloped measured[2])
{
    const fp_mixture_block *block = &s->block;
    isoline *line = s->owner[k];
    fp_equilibrium *state = line->state + line->search.count;
    double at = line->wanted.at;
    fp_tangent tangent = {.f = NAN, .slope = NAN, .falling = NAN};
    if (!block->status[k] && block->Q[k] < 0) {
        state->phases = 1;
        state->bulk =
            (fp_state){.T = block->T[k], .rho = block->rho[k], .p = block->p[k], .Q = FP_ONE_PHASE};
        tangent = tangent_of(s, line, state, measured);
    } else if (!block->status[k]) {
        *state = block->split[k];
        tangent = tangent_at(s, line, at, state);
    } else if (reach_root(s, line, state, &tangent)) {
        at = tangent.at;
    } else {
        const int status =
            is_top ? solve_top(s, line, &at, state)
                   : solve_sample(s, line, at, has_hint ? block->split + k : NULL, state);
        line->cause = status ? status : line->cause;
        tangent = status ? (fp_tangent){.at = at, .f = NAN, .slope = NAN, .falling = NAN}
                         : tangent_at(s, line, at, state);
    }
    if (block->status[k] && !isnan(tangent.f) && !is_physical(line, state))
        line->has_negative_cv = true, line->search.wanted = FP_ONLY_ROOT;
    tangent.at = is_top ? tangent.at : at;
    const fp_mixture_range *range = &line->problem.range;
    const bool is_end = is_top || (!s->holds_T && (at == range->T_lowest || at == range->T_max));
    if (is_end && fabs(tangent.f) < 30 * line->search.tolerance) /* rounding may put it beyond */
        tangent.f = 0;
    fp_tangents_add(&line->search, &line->wanted, tangent);
}

/* Take the sample that each waiting line wants; or with `is_top`, that at the highest pressure. */
static void take_samples(scanner *s, int count, bool is_top)
{
    fp_mixture_block *block = &s->block;
    fp_mixture_request request = *s->request;
    request.variable[0] = is_top ? FP_P : FP_T, request.variable[1] = is_top ? FP_T : FP_D;
    request.options.phase = FP_ANY_PHASE;
    block->count = count;
    for (int k = 0; k < count; k++) {
        const isoline *line = s->owner[k];
        const fp_targets targets = sample_targets(s, line, line->wanted.at);
        block->input[0][k] = is_top ? line->problem.range.p_max : targets.target[0];
        block->input[1][k] = is_top ? line->held : targets.target[1];
        for (int i = 0; request.has_fractions && i < line->problem.system->components; i++)
            block->z[i][k] = line->z[i];
    }
    bool has_hint[FP_MIXTURE_PADDED];
    fp_sloped measured[GROUP][2];
    const fp_block_kernels *kernels = fp_mixture_blocks[fp_array_target()];
    kernels->try_table(&request, block, has_hint);
    kernels->measure(&request, block, s->holds_T ? FP_D : FP_T, s->measured, measured);
    for (int k = 0; k < count; k++)
        take_sample(s, k, is_top, has_hint[k], measured[k]);
}

/* An isotherm runs from an ideal gas to the highest pressure. An isochore is sampled more closely
 * in the cold, where its pressure may turn. */
static void take_first_samples(scanner *s)
{
    for (int part = 0; part <= (s->holds_T ? 1 : ISOCHORE_PARTS); part++) {
        int count = 0;
        for (isoline *line = s->line; line < s->line + s->lines; line++) {
            const fp_mixture_range *range = &line->problem.range;
            const double share = (double)part / ISOCHORE_PARTS;
            line->wanted.low = 0, line->wanted.source = -1;
            line->wanted.at =
                s->holds_T   ? THINNEST
                : share == 1 ? range->T_max
                             : range->T_lowest * pow(range->T_max / range->T_lowest, share * share);
            s->owner[count++] = line;
        }
        take_samples(s, count, s->holds_T && part);
    }
}

/* A thin gas has the ideal gas's energy at any density. */
static bool has_ideal_energy(const scanner *s, const isoline *line)
{
    return s->holds_T && s->measured[0] != FP_S && s->request->options.phase != FP_AS_LIQUID &&
           fabs(line->search.sample[0].f) < 300 * TOLERANCE;
}

static bool wants_more(const scanner *s, isoline *line)
{
    const fp_root_choice choice = s->request->options.root;
    if (choice != FP_LAST_ROOT && has_ideal_energy(s, line))
        line->status = FROSTPROP_ILL_CONDITIONED;
    else if (choice == FP_ONLY_ROOT && !s->lists_all && !line->has_negative_cv &&
             fp_tangents_crossings(&line->search) > 1)
        line->status = FROSTPROP_AMBIGUOUS;
    return !line->status && fp_tangents_next(&line->search, &line->wanted);
}

static int cause_of_miss(const scanner *s, const isoline *line)
{
    const fp_tangent *first = line->search.sample, *last = first + line->search.count - 1;
    if (line->cause)
        return line->cause;
    if (!s->holds_T)
        return first->f > 0 ? FROSTPROP_T_TOO_LOW : FROSTPROP_T_TOO_HIGH;
    return last->f * last->slope < 0 ? FROSTPROP_P_TOO_HIGH : FROSTPROP_NO_STATE;
}

/* Whether a root's density is fixed to 0.1 %. At a few mPa, a bubble of vapour holds so little that
 * the energy stays within its rounding while the bubble grows. */
static bool fixes_density(const scanner *s, isoline *line, const fp_equilibrium *root)
{
    const fp_state *bulk = &root->bulk;
    if (!s->holds_T || bulk->p > 1e-8 * bulk->rho * line->problem.system->R * bulk->T)
        return true;
    const double at = (1 - 7e-4) * bulk->rho * line->problem.v_reducing;
    fp_equilibrium beside;
    fp_phases ignored;
    return solve_sample(s, line, at, NULL, &beside) ||
           fabs(measure(s, line, &beside, &ignored).f) > 2 * line->search.tolerance;
}

/* Give a root the inputs to their last digits. */
static void refine(const isoline *line, const fp_tangent *sample, fp_equilibrium *root)
{
    fp_phases phases;
    if (settle_from(line, sample, &line->targets, &phases) &&
        fabs(fp_value_of(&line->problem, &phases, FP_D) / root->bulk.rho - 1) < 1e-4 &&
        fabs(phases.split.T / root->bulk.T - 1) < 1e-6)
        fp_equilibrium_of(&line->problem, &phases, root);
}

static bool has_imposed_phase(const isoline *line, fp_imposed imposed, const fp_state *state)
{
    if (imposed == FP_ANY_PHASE || state->Q >= 0)
        return imposed == FP_ANY_PHASE || imposed == FP_AS_TWO_PHASE;
    return imposed <= FP_AS_GAS &&
           fp_is_on_side(imposed == FP_AS_GAS, line->problem.T_reducing / state->T,
                         log(state->rho * line->problem.v_reducing));
}

/* As in a pure fluid, an imposed phase admits metastable states if no stable one has the inputs, or
 * if a root is chosen. They lie beyond the stable sample of that phase that is nearest the
 * envelope. */
static void add_metastable(const scanner *s, const isoline *line, fp_mixture_roots *roots)
{
    const fp_options *options = &s->request->options;
    const bool is_gas = options->phase == FP_AS_GAS;
    if (!s->holds_T || !(is_gas || options->phase == FP_AS_LIQUID) ||
        (roots->count && !options->root))
        return;
    const fp_state *last = NULL;
    for (int k = 0; k < line->search.count; k++) {
        const fp_tangent *sample = line->search.sample + (is_gas ? k : line->search.count - 1 - k);
        const fp_state *state = &line->state[sample->order].bulk;
        if (isnan(sample->f) || !has_imposed_phase(line, options->phase, state))
            break;
        last = state;
    }
    if (last)
        fp_add_metastable_roots(&line->problem, is_gas ? FP_VAPOUR : FP_LIQUID, line->held,
                                last->rho, s->measured[0], line->target, roots);
}

/* List a line's roots, and choose one. Returns a status. */
static int conclude(const scanner *s, isoline *line, fp_mixture_roots *roots,
                    const fp_equilibrium **chosen)
{
    const fp_tangent *sample[FP_MOST_MIXTURE_ROOTS];
    roots->count = 0;
    if (line->status)
        return line->status;
    if (line->search.count == FP_MOST_TANGENTS) /* it may not have found them all */
        return line->cause ? line->cause : FROSTPROP_NO_STATE;
    const int found = fp_tangents_roots(&line->search, FP_MOST_MIXTURE_ROOTS, sample);
    int miss = found ? FROSTPROP_WRONG_PHASE : cause_of_miss(s, line);
    for (int k = 0; k < found; k++) {
        fp_equilibrium *root = roots->root + roots->count;
        const fp_equilibrium *state = line->state + sample[k]->order;
        if (state->phases > 1)
            *root = *state;
        else
            root->phases = 1, root->bulk = state->bulk;
        if (!s->holds_T || line->is_near_critical || fabs(sample[k]->f) > line->search.tolerance)
            refine(line, sample[k], root);
        if (!s->holds_T)
            root->bulk.p = line->target, root->bulk.rho = line->held;
        if (line->has_negative_cv && !is_physical(line, root))
            miss = FROSTPROP_UNSTABLE;
        else
            roots->count += has_imposed_phase(line, s->request->options.phase, &root->bulk);
    }
    add_metastable(s, line, roots);
    const int status = roots->count ? fp_choose_root(s->request, roots, chosen) : miss;
    if (has_ideal_energy(s, line) &&
        (!roots->count || (*chosen)->bulk.rho * line->problem.v_reducing < 0.01))
        return FROSTPROP_ILL_CONDITIONED;
    if (!status && (*chosen)->phases == FP_MOST_PHASES && !(*chosen)->has_vapour)
        return FROSTPROP_TOO_MANY_PHASES; /* no key names a fourth liquid */
    return status || fixes_density(s, line, *chosen) ? status : FROSTPROP_ILL_CONDITIONED;
}

static void scan_group(scanner *s, fp_mixture_block *block)
{
    take_first_samples(s);
    for (int count = s->lines; count;) {
        const int waiting = count;
        count = 0;
        for (int k = 0; k < waiting; k++)
            if (wants_more(s, s->owner[k]))
                s->owner[count++] = s->owner[k];
        if (count)
            take_samples(s, count, false);
    }
    for (isoline *line = s->line; line < s->line + s->lines; line++) {
        fp_mixture_roots own;
        const fp_equilibrium *chosen = NULL;
        const int status = conclude(s, line, s->roots ? s->roots : &own, &chosen);
        if (status) {
            fp_block_refuse(block, line->index, status);
        } else {
            block->split[line->index] = *chosen;
            fp_block_set(block, line->index, &chosen->bulk);
        }
    }
    s->lines = 0;
}

/* Set up the next line for the state k. Returns the status of its inputs. */
static int add_line(scanner *s, const fp_mixture_block *block, int k)
{
    const fp_mixture_request *request = s->request;
    const fp_system *system = &request->mixture->system;
    const double input[2] = {block->input[0][k], block->input[1][k]};
    isoline *line = s->line + s->lines;
    fp_feed_of(request, block, k, line->z);
    line->problem = fp_problem_of(system, line->z, request->options.extrapolate);
    const int status = fp_input_status(request, &line->problem, input);
    if (status)
        return status;
    const int held = request->variable[0] != FP_T;
    line->index = k, line->cause = line->status = 0,
    line->is_near_critical = line->has_negative_cv = false;
    line->problem.ignores_cv = s->holds_T;
    line->targets =
        (fp_targets){{request->variable[0], request->variable[1]}, {input[0], input[1]}};
    line->held = input[held], line->target = input[!held];
    const double energy = system->R * line->problem.T_reducing;
    const double unit = s->measured[0] == FP_P   ? line->held * energy
                        : s->measured[0] == FP_S ? system->R
                                                 : energy;
    line->scale = 1 / (10 * unit + fabs(line->target));
    fp_tangents *search = &line->search;
    search->is_isotherm = s->holds_T, search->has_light_gas = line->problem.has_light_gas;
    search->wanted = s->lists_all ? FP_ONLY_ROOT : request->options.root;
    search->tolerance = TOLERANCE * line->problem.cold_roughness, search->count = 0;
    s->lines++;
    return FROSTPROP_OK;
}

void fp_scan_states(const fp_mixture_request *request, fp_mixture_block *block, int count,
                    const uint8_t *index, fp_mixture_roots *roots)
{
    scanner *s = malloc(sizeof *s + (size_t)(count < GROUP ? count : GROUP) * sizeof(isoline));
    if (s) {
        const int held = request->variable[0] != FP_T;
        s->request = request, s->roots = roots, s->lines = 0;
        s->measured[0] = (fp_variable)request->variable[!held], s->measured[1] = FP_S;
        s->holds_T = request->variable[held] == FP_T;
        s->lists_all = roots || request->options.phase != FP_ANY_PHASE;
    }
    for (int m = 0; m < count; m++) {
        const int status = s ? add_line(s, block, index[m]) : FROSTPROP_NO_MEMORY;
        if (status)
            fp_block_refuse(block, index[m], status);
        if (s && s->lines && (s->lines == GROUP || m == count - 1))
            scan_group(s, block);
    }
    free(s);
}
