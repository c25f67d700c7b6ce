/* A line of constant quality through the region of liquid and vapour, traced by continuation
 * (Michelsen 1980). Its points are solutions of the equations, and may be metastable. */
#ifndef FP_MIXTURE_LINE_H
#define FP_MIXTURE_LINE_H

#include "mixture/stability.h"

/* The unknowns of two phases in one row, with ln p; ln K_i follows the named ones. */
enum { FP_AT_LN_T, FP_AT_LN_P, FP_AT_LN_LIQUID, FP_AT_LN_VAPOUR, FP_AT_Q, FP_AT_LN_K };

typedef struct {
    double at[FP_AT_LN_K + FP_MOST_COMPONENTS];
    int parameter; /* the variable that leads from this point to the next */
} fp_line_point;

/* Why a line ends. */
typedef enum { FP_NOT_TRACED, FP_LEAVES_RANGE, FP_AT_CRITICAL_POINT, FP_LOSES_A_PHASE } fp_line_end;

enum { FP_MOST_TRACED = 200, FP_CRITICAL_NODES = 6 };

typedef struct {
    int variable; /* FP_Q or FP_Q_BY_MASS */
    double Q;
    int count;
    fp_line_point point[FP_MOST_TRACED]; /* from the cold end */
    fp_line_end end[2];
    /* The last three intervals before a critical point are too ill-conditioned for Newton's method.
     * They are a polynomial through these, of which half lie beyond that point, with their phases
     * swapped. */
    fp_line_point node[FP_CRITICAL_NODES];
} fp_line;

/* Liquid and vapour at a quality and a given T or p, from Wilson's estimate: start.c. The second
 * target is the quality. It succeeds mostly, but not near a critical point. */
bool fp_start_split(const fp_problem *problem, const fp_targets *targets, fp_phases *phases);

/* Any point of a line, stable if one can be found: start.c. */
bool fp_start_line(const fp_problem *problem, int variable, double Q, fp_phases *phases);

/* Trace the line through a point toward the critical point, and with `both_ways` away from it. */
void fp_trace_line(const fp_problem *problem, const fp_phases *start, bool both_ways,
                   fp_line *line);

/* How far along the line each of its points lies, in steps of the usual length. */
void fp_line_distances(const fp_problem *problem, const fp_line *line, double *distance);

/* The state at a place on the line, from 0 to count - 1. Returns false if it cannot be solved. */
bool fp_line_at(const fp_problem *problem, const fp_line *line, double place, fp_phases *phases);

#endif
