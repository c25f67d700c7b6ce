/* Lines of constant quality and the critical point, for diagrams and constants. */
#include "mixture/flash.h"
#include "mixture/line.h"

static bool trace_whole(const fp_problem *problem, double Q, bool both_ways, fp_line *line)
{
    fp_phases start;
    line->variable = FP_Q, line->Q = Q;
    if (!fp_start_line(problem, FP_Q, Q, &start))
        return false;
    fp_trace_line(problem, &start, both_ways, line);
    return line->count > 1;
}

static bool is_sound(const fp_problem *problem, const fp_line *line, double place,
                     fp_phases *phases)
{
    if (!fp_line_at(problem, line, place, phases) ||
        fp_range_status(&problem->range, phases->split.T, phases->split.p) ||
        fp_phase_is_liquid(problem, phases, 1))
        return false;
    fp_stability test;
    fp_test_stability(problem, phases, &test);
    return test.is_stable;
}

/* The last sound point between a place that is sound and one that is not. */
static void find_edge(const fp_problem *problem, const fp_line *line, double sound, double unsound,
                      fp_phases *phases)
{
    for (int k = 0; k < 16; k++) {
        const double middle = (sound + unsound) / 2;
        *(is_sound(problem, line, middle, phases) ? &sound : &unsound) = middle;
    }
    fp_line_at(problem, line, sound, phases);
}

int fp_mixture_line(const fp_mixture *mixture, double Q, fp_equilibrium out[FP_MOST_LINE_POINTS])
{
    const fp_problem problem = fp_problem_of(&mixture->system, mixture->z, false);
    fp_line line;
    if (!trace_whole(&problem, Q, true, &line))
        return 0;
    /* The traced points are too far apart to draw. Of several stable stretches the longest counts.
     */
    const int parts = (FP_MOST_LINE_POINTS - 3) / (line.count - 1) < 4
                          ? (FP_MOST_LINE_POINTS - 3) / (line.count - 1)
                          : 4;
    const int last = parts * (line.count - 1);
    int first = 0, length = 0;
    fp_phases phases;
    for (int k = 0, run = 0; k <= last; k++) {
        run = is_sound(&problem, &line, (double)k / parts, &phases) ? run + 1 : 0;
        if (run)
            fp_equilibrium_of(&problem, &phases, out + 1 + k);
        if (run > length)
            length = run, first = k + 1 - run;
    }
    const bool has_cold_edge = length && first, has_warm_edge = length && first + length <= last;
    memmove(out + has_cold_edge, out + 1 + first, (size_t)length * sizeof *out);
    if (has_cold_edge) {
        find_edge(&problem, &line, (double)first / parts, (first - 1.0) / parts, &phases);
        fp_equilibrium_of(&problem, &phases, out);
    }
    if (has_warm_edge) {
        const double end = first + length;
        find_edge(&problem, &line, (end - 1) / parts, end / parts, &phases);
        fp_equilibrium_of(&problem, &phases, out + has_cold_edge + length);
    }
    return has_cold_edge + length + has_warm_edge;
}

bool fp_critical_point_of(const fp_system *system, const double *z, fp_state *critical)
{
    const fp_problem problem = fp_problem_of(system, z, false);
    static const double qualities[] = {0.5, 1, 0};
    for (size_t k = 0; k < sizeof qualities / sizeof *qualities; k++) {
        fp_line line;
        fp_phases phases;
        if (trace_whole(&problem, qualities[k], problem.has_light_gas, &line) &&
            line.end[1] == FP_AT_CRITICAL_POINT &&
            is_sound(&problem, &line, line.count - 1, &phases)) {
            *critical = (fp_state){.T = phases.split.T,
                                   .rho = phases.split.rho[0],
                                   .p = phases.split.p,
                                   .Q = FP_ONE_PHASE};
            return true;
        }
    }
    return false;
}
