/* The outline of a phase's metastable states, as a polygon: the saturation line, the coldest
 * isotherm, and the spinodal. It is measured on first use.
 *
 * To follow a phase until it fails takes a thousand evaluations of the equation. The outline mostly
 * shows beforehand that it would. */
#ifndef FP_FLASH_METASTABLE_OUTLINE_H
#define FP_FLASH_METASTABLE_OUTLINE_H

#include "flash/request.h"

typedef enum { FP_ON_SATURATION_LINE, FP_ON_COLDEST_ISOTHERM, FP_ON_SPINODAL } fp_outline_part;

#define FP_MAX_CROSSINGS 16

/* Where an isoline crosses the outline. */
typedef struct {
    bool contracts; /* whether some of the metastable states contract on heating */
    int count;
    struct fp_crossing {
        double value, margin; /* of the sought variable; the margin exceeds its error */
        fp_outline_part part;
        bool is_near_miss; /* it only passes close by the end of a side */
    } crossing[FP_MAX_CROSSINGS];
} fp_crossings;

/* Find those of the isoline on which `fixed` has this value. Returns false if they are not known:
 * the fluid lasts for one call, there is no memory, or they are too many. */
bool fp_cross_outline(const fp_fluid *fluid, fp_side side, fp_variable fixed, double value,
                      fp_variable sought, fp_crossings *found);

/* Set `span` to two values between which `sought` lies in every metastable state whose `fixed` is
 * from `low` to `high`. They are infinite if that is not known, and in falling order if there is no
 * such state. */
void fp_span_of_outline(const fp_fluid *fluid, fp_side side, fp_variable fixed, double low,
                        double high, fp_variable sought, double span[2]);

#endif
