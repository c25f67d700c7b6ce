/* How a state's properties change along an isotherm or an isochore, while its phases stay in
 * equilibrium. The Jacobian of split.h tells how the unknowns move. */
#include "mixture/phases.h"

FP_INLINE void slopes_of(const fp_problem *problem, int count, fp_split split, fp_variable moved,
                         const fp_variable variable[2], fp_sloped out[2])
{
    const fp_system *system = problem->system;
    fp_phase phase[FP_MOST_PHASES];
    fp_balance balance;
    fp_split_balance(system, count, problem->z, &split, &balance);
    fp_split_phases(system, count, &split, phase);
    problem->lanes->evaluate(system, count, phase);
    double v = 0;
    for (int k = 0; k < count; k++)
        v += split.share[k] / phase[k].rho;

    const fp_split_point at = {system, count, problem->z, &split, &balance, phase};
    const int unknowns = split_columns_of(&at).residual, width = unknowns + 1;
    double matrix[FP_SPLIT_MATRIX(FP_MOST_PHASES)], change[FP_SPLIT_UNKNOWNS(FP_MOST_PHASES)];
    fp_split_equations(&at, &(fp_targets){{FP_T, FP_D}, {split.T, 1 / v}}, matrix);
    for (int i = 0; i < unknowns; i++) /* the last two rows are those of ln T and ln v */
        matrix[i * width + unknowns] = moved == FP_T ? i == unknowns - 2 : -(i == unknowns - 1);
    fp_linear_solve(unknowns, matrix, change);

    for (int k = 0; k < 2; k++) {
        double row[FP_SPLIT_UNKNOWNS(FP_MOST_PHASES) + 1] = {0};
        const double unit = system->R * (variable[k] == FP_S ? 1 : split.T);
        out[k] = (fp_sloped){split.p, 0};
        if (variable[k] == FP_P)
            split_add_pressure(&at, row, count - 1, phase[count - 1].rho);
        else
            out[k].value = unit * fp_split_extensive(&at, variable[k], row);
        for (int j = 0; j < unknowns; j++)
            out[k].slope += unit * row[j] * change[j];
    }
}

void fp_slopes_of(const fp_problem *problem, const fp_phases *phases, fp_variable moved,
                  const fp_variable variable[2], fp_sloped out[2])
{
    if (phases->count == 2) /* the compiler unrolls this one */
        slopes_of(problem, 2, phases->split, moved, variable, out);
    else
        slopes_of(problem, phases->count, phases->split, moved, variable, out);
}
