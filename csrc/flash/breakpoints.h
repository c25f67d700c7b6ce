/* The breakpoints of an isoline: the values of the sought variable at its ends, at its extrema, and
 * where it meets the dome. Between two breakpoints the number of roots does not change. */
#ifndef FP_FLASH_BREAKPOINTS_H
#define FP_FLASH_BREAKPOINTS_H

#include "flash/request.h"
#include "flash/roots.h"

#define FP_MAX_BREAKPOINTS 20

typedef struct fp_breakpoints {
    int count; /* it goes on counting when the list is full */
    /* A melting line may have a short step at a joint of two pieces. This number changes whenever
     * an end of the isoline passes a joint, and the breakpoints are smooth only in between. */
    int joints;
    struct fp_breakpoint {
        double value;
        double margin; /* within this, rounding and the tolerances of the range decide */
    } point[FP_MAX_BREAKPOINTS];
} fp_breakpoints;

/* Those of the isoline on which one of the request's variables, `fixed`, has this value. They are
 * in no order. Where a phase is imposed, the list has those of its metastable part too. It lacks
 * the limits of extrapolation. */
void fp_find_breakpoints(const fp_request *request, fp_variable fixed, double value,
                         fp_breakpoints *list);

/* Add those of a scan's grid. */
void fp_add_breakpoints(fp_isoline *isoline, const fp_sample *grid, int points, int limits,
                        fp_breakpoints *list);

#endif
