#include "mixture/line.h"

/* The nodes around a critical point, in units of a spacing at which the error of their polynomial
 * is about that of their rounding. */
static const double CRITICAL_SPACING = 0.01;
static const int NODE_PLACE[FP_CRITICAL_NODES] = {3, 2, 1, -1, -2, -3};

static int length_of(const fp_problem *problem) { return FP_AT_LN_K + problem->system->components; }

static fp_line_point point_of(const fp_problem *problem, const fp_split *split)
{
    fp_line_point point = {.at = {log(split->T), log(split->p), split->ln_delta[0],
                                  split->ln_delta[1], split->share[1]}};
    memcpy(point.at + FP_AT_LN_K, split->ln_K[1],
           (size_t)problem->system->components * sizeof(double));
    return point;
}

static void phases_of(const fp_problem *problem, const fp_line *line, const fp_line_point *point,
                      fp_phases *phases)
{
    const double *at = point->at;
    const bool is_exact = line->variable == FP_Q || line->Q == 0 || line->Q == 1;
    const double Q = is_exact ? line->Q : fmin(fmax(at[FP_AT_Q], 0), 1);
    fp_split *split = &phases->split;
    phases->count = 2;
    split->T = exp(at[FP_AT_LN_T]), split->p = exp(at[FP_AT_LN_P]);
    split->share[0] = 1 - Q, split->share[1] = Q;
    split->ln_delta[0] = at[FP_AT_LN_LIQUID], split->ln_delta[1] = at[FP_AT_LN_VAPOUR];
    memcpy(split->ln_K[1], at + FP_AT_LN_K, (size_t)problem->system->components * sizeof(double));
}

/* Likewise with the fractions and the densities, for a point that needs no solving. */
static void complete(const fp_problem *problem, const fp_line *line, const fp_line_point *point,
                     fp_phases *phases)
{
    fp_balance balance;
    phases_of(problem, line, point, phases);
    fp_split_balance(problem->system, 2, problem->z, &phases->split, &balance);
    fp_split_densities(problem->system, 2, &phases->split);
}

/* A variable that can lead along the line, or for T and p its logarithm. */
static double coordinate(const fp_line_point *point, int parameter)
{
    const double *at = point->at;
    return parameter == FP_T               ? at[FP_AT_LN_T]
           : parameter == FP_P             ? at[FP_AT_LN_P]
           : parameter == FP_DENSITY_RATIO ? at[FP_AT_LN_LIQUID] - at[FP_AT_LN_VAPOUR]
                                           : at[FP_AT_LN_K + parameter - FP_LN_K];
}

/* The polynomial through some points, where the parameter has this value. */
static fp_line_point interpolate(const fp_problem *problem, int count, const fp_line_point *point,
                                 int parameter, double value)
{
    fp_line_point sum = {.parameter = parameter};
    for (int k = 0; k < count; k++) {
        double weight = 1;
        for (int m = 0; m < count; m++)
            if (m != k)
                weight *= (value - coordinate(point + m, parameter)) /
                          (coordinate(point + k, parameter) - coordinate(point + m, parameter));
        for (int j = 0; j < length_of(problem); j++)
            sum.at[j] += weight * point[k].at[j];
    }
    return sum;
}

/* Solve from a guess, at its value of its parameter. Returns the number of steps, or 0. */
static int correct(const fp_problem *problem, const fp_line *line, const fp_line_point *guess,
                   double value, fp_phases *phases)
{
    const int parameter = guess->parameter;
    const fp_targets targets = {{parameter, line->variable},
                                {parameter <= FP_P ? exp(value) : value, line->Q}};
    phases_of(problem, line, guess, phases);
    const int steps = fp_converge(problem, &targets, 10, phases);
    return phases->split.p > 0 ? steps : 0;
}

/* The length of a step, in units of the longest that is wanted, and the variable that changes
 * most along it. */
static double step_length(const fp_problem *problem, const fp_line_point *from,
                          const fp_line_point *to, int *parameter)
{
    const double ratio = fabs(coordinate(from, FP_DENSITY_RATIO));
    const int variables[] = {FP_DENSITY_RATIO, FP_T, FP_P};
    const double unit[] = {0.1 + 0.15 * ratio, 0.06, 0.2 + 0.2 * ratio};
    double longest = 0;
    for (int k = 0; k < 3 + problem->system->components; k++) {
        const int variable = k < 3 ? variables[k] : FP_LN_K + k - 3;
        const double own = coordinate(from, variable);
        const double length =
            fabs(coordinate(to, variable) - own) / (k < 3 ? unit[k] : 0.15 + 0.2 * fabs(own));
        if (length > longest && (k < 3 || problem->z[k - 3] > 0))
            longest = length, *parameter = variable;
    }
    return longest;
}

static int critical_parameter(const fp_problem *problem, const fp_line_point *point)
{
    return fp_critical_variable(problem, coordinate(point, FP_DENSITY_RATIO),
                                point->at + FP_AT_LN_K);
}

/* Solve the nodes from the last two points, and add the three before the critical point. */
static bool add_nodes(const fp_problem *problem, int parameter, double unit, fp_line *line)
{
    fp_line_point known[2 + FP_CRITICAL_NODES], *last = line->point + line->count - 1;
    known[0] = last[-1], known[1] = last[0];
    for (int k = 0; k < FP_CRITICAL_NODES; k++) {

        const double value = unit * NODE_PLACE[k];
        const fp_line_point guess = interpolate(problem, 2 + k, known, parameter, value);
        fp_phases phases;
        if (!correct(problem, line, &guess, value, &phases))
            return false;
        known[2 + k] = point_of(problem, &phases.split);
        known[2 + k].parameter = parameter;
    }
    memcpy(line->node, known + 2, sizeof line->node);
    memcpy(last + 1, line->node, 3 * sizeof *last);
    last->parameter = parameter;
    line->count += 3;
    return true;
}

/* Whether the polynomial between the innermost nodes is as good as Newton's method there. */
static bool is_smooth(const fp_problem *problem, int parameter, double unit, const fp_line *line)
{
    const fp_line_point guess =
        interpolate(problem, FP_CRITICAL_NODES, line->node, parameter, unit / 2);
    fp_phases phases;
    return !correct(problem, line, &guess, unit / 2, &phases) ||
           fabs(phases.split.ln_delta[0] - guess.at[FP_AT_LN_LIQUID]) < 1e-10;
}

/* End the line at the critical point. The non-analytic terms of CO2 and water can make it rough
 * there, and the nodes then close in. */
static bool close_line(const fp_problem *problem, int parameter, fp_line *line)
{
    double unit = copysign(CRITICAL_SPACING, coordinate(line->point + line->count - 1, parameter));
    if (!add_nodes(problem, parameter, unit, line))
        return false;
    for (int k = 0;
         k < 2 && problem->has_non_analytic && !is_smooth(problem, parameter, unit, line); k++)
        if (!add_nodes(problem, parameter, unit /= 3.5, line))
            break;
    line->point[line->count++] = interpolate(problem, FP_CRITICAL_NODES, line->node, parameter, 0);
    return true;
}

/* Add a point `length` units on from the last, along the chord of the last two. Returns Newton's
 * number of steps, or 0 if it failed or strayed. */
static int advance(const fp_problem *problem, double length, fp_line *line, fp_phases *phases)
{
    fp_line_point *last = line->point + line->count - 1;
    int parameter = FP_T, ignored;
    const double factor = length / step_length(problem, last, last - 1, &parameter);
    const double value = coordinate(last, parameter) +
                         factor * (coordinate(last, parameter) - coordinate(last - 1, parameter));
    const fp_line_point guess = interpolate(problem, 2, last - 1, parameter, value);
    const int steps = correct(problem, line, &guess, value, phases);
    if (!steps)
        return 0;
    last[1] = point_of(problem, &phases->split);
    /* In a sharp bend the chord is off by a share of any step, so a short one may stray further. */
    if (!(step_length(problem, last + 1, &guess, &ignored) < (length < 0.03 ? 3 : 0.5) * length))
        return 0;
    last->parameter = parameter;
    line->count++;
    return steps;
}

/* Go on from the last two points, until the line ends or has `most` points. */
static fp_line_end trace(const fp_problem *problem, int most, fp_line *line)
{
    const fp_mixture_range *range = &problem->range;
    const double spacing = CRITICAL_SPACING;
    for (double length = 0.7; length > 1e-3 && line->count < most;) {
        const fp_line_point *last = line->point + line->count - 1;
        int ignored;
        const int parameter = critical_parameter(problem, last);
        const double distance = coordinate(last, parameter),
                     before = coordinate(last - 1, parameter);
        if (fabs(before) > fabs(distance) && distance * before > 0) {
            /* The steps stop a little short of the outermost node. */
            const double room = fabs(distance) - 3.5 * spacing;
            const bool is_too_close = room < 0.1 * spacing;
            line->count -= room < -0.2 * spacing && line->count > 2;
            if (room < 1.5 * spacing && close_line(problem, parameter, line))
                return FP_AT_CRITICAL_POINT;
            if (is_too_close)
                break;
            length = fmin(length, room / fabs(before - distance) *
                                      step_length(problem, last, last - 1, &ignored));
        }
        fp_phases phases;
        const int steps = advance(problem, length, line, &phases);
        length = !steps ? length / 2.5 : steps <= 4 ? fmin(1.6 * length, 1) : length;
        if (!steps)
            continue;
        const fp_split *split = &phases.split;
        const double *now = last[1].at, *then = last[0].at;
        if ((split->T < range->T_lowest && now[FP_AT_LN_T] < then[FP_AT_LN_T]) ||
            split->T > range->T_max || split->p < FP_LOWEST_PRESSURE ||
            (split->p > range->p_max && now[FP_AT_LN_P] > then[FP_AT_LN_P]))
            return FP_LEAVES_RANGE;
        if (fp_phase_is_liquid(problem, &phases, 1))
            break;
    }
    return FP_LOSES_A_PHASE;
}

static void reverse(fp_line *line)
{
    fp_line_point *point = line->point;
    for (int k = line->count - 1; k > 0; k--)
        point[k].parameter = point[k - 1].parameter;
    for (int k = 0, m = line->count - 1; k < m; k++, m--) {
        const fp_line_point moved = point[k];
        point[k] = point[m], point[m] = moved;
    }
}

/* The cold way led to a critical point, so the start was retrograde: trace the other way, and make
 * that the line's beginning. Only one end can have the nodes. If the other way leads to a critical
 * point of lower pressure, give up the first and return false. */
static bool trace_retrograde(const fp_problem *problem, int parameter, fp_line *line)
{
    const fp_line near_part = *line;
    line->point[0] = near_part.point[1], line->point[1] = near_part.point[0];
    line->point[0].parameter = parameter;
    line->count = 2;
    const fp_line_end far_end = trace(problem, FP_MOST_TRACED / 2 - 20, line);
    if (far_end == FP_AT_CRITICAL_POINT &&
        line->point[line->count - 1].at[FP_AT_LN_P] <
            near_part.point[near_part.count - 1].at[FP_AT_LN_P]) {
        *line = near_part;
        line->count--, line->end[0] = FP_LOSES_A_PHASE;
        return false;
    }
    line->count -= far_end == FP_AT_CRITICAL_POINT;
    reverse(line);
    memcpy(line->point + line->count - 2, near_part.point,
           (size_t)near_part.count * sizeof *line->point);
    memcpy(line->node, near_part.node, sizeof line->node);
    line->count += near_part.count - 2;
    line->end[0] = far_end == FP_AT_CRITICAL_POINT ? FP_LOSES_A_PHASE : far_end;
    line->end[1] = FP_AT_CRITICAL_POINT;
    return true;
}

void fp_trace_line(const fp_problem *problem, const fp_phases *start, bool both_ways, fp_line *line)
{
    line->end[0] = FP_NOT_TRACED, line->end[1] = FP_LOSES_A_PHASE;
    line->point[0] = point_of(problem, &start->split);
    line->count = 1;
    /* A first neighbour. Near the critical point it has the phases further apart, and otherwise
     * it is colder. */
    fp_line_point guess = line->point[0];
    const int near = critical_parameter(problem, &guess);
    const bool is_near = fabs(coordinate(&guess, near)) < 0.6;
    guess.parameter = is_near ? near : FP_T;
    const double value = is_near ? 1.03 * coordinate(&guess, near) : guess.at[FP_AT_LN_T] - 2e-3;
    fp_phases phases;
    if (!correct(problem, line, &guess, value, &phases))
        return;
    line->point[0].parameter = guess.parameter;
    line->point[line->count++] = point_of(problem, &phases.split);
    if (both_ways)
        line->end[0] = trace(problem, FP_MOST_TRACED / 2, line);
    if (line->end[0] == FP_AT_CRITICAL_POINT && trace_retrograde(problem, guess.parameter, line))
        return;
    reverse(line);
    line->end[1] = trace(problem, FP_MOST_TRACED - 10, line);
}

void fp_line_distances(const fp_problem *problem, const fp_line *line, double *distance)
{
    int ignored;
    distance[0] = 0;
    for (int k = 1; k < line->count; k++)
        distance[k] = distance[k - 1] + 1e-9 +
                      step_length(problem, line->point + k, line->point + k - 1, &ignored);
}

bool fp_line_at(const fp_problem *problem, const fp_line *line, double place, fp_phases *phases)
{
    const int interval = place < line->count - 1 ? (int)place : line->count - 2;
    const fp_line_point *from = line->point + (interval > 0 ? interval : 0);
    const double fraction = place - (double)(from - line->point);
    fp_line_point point = from[fraction == 1];
    if (fraction > 0 && fraction < 1) {
        const int parameter = from->parameter;
        const double value = (1 - fraction) * coordinate(from, parameter) +
                             fraction * coordinate(from + 1, parameter);
        if (line->end[1] != FP_AT_CRITICAL_POINT || interval < line->count - 4) {
            point = interpolate(problem, 2, from, parameter, value);
            return correct(problem, line, &point, value, phases);
        }
        point = interpolate(problem, FP_CRITICAL_NODES, line->node, parameter, value);
    }
    complete(problem, line, &point, phases);
    return true;
}
