/* The temperature at which a model's fluid melts. */
#ifndef FP_MODEL_MELTING_H
#define FP_MODEL_MELTING_H

#include "model/model.h"

/* At the pressure p [Pa]. Returns a status. Of helium-3's two temperatures it is the warmer. */
int fp_melting_temperature(const fp_model *model, double p, double *T);

/* Add the cause to a message that it failed. */
void fp_explain_melting(const fp_model *model, fp_text *text);

#endif
