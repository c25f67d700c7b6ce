/* Write a message into a buffer. What does not fit is cut off. */
#ifndef FP_MODEL_TEXT_H
#define FP_MODEL_TEXT_H

#include "properties/key.h"

typedef struct {
    char *at;
    size_t room; /* at least 1 */
} fp_text;

/* As printf. */
__attribute__((format(printf, 2, 3))) void fp_say(fp_text *text, const char *format, ...);

/* A key, as a user writes it. */
void fp_say_key(fp_text *text, frostprop_key key);

/* Such as "T = 300 K". */
void fp_say_input(fp_text *text, frostprop_key key, double value);

void fp_say_state(fp_text *text, const fp_state *state);

/* What else to ask for, in place of an output that is undefined in the dome; often nothing. */
void fp_say_instead_in_dome(fp_text *text, frostprop_key key);

/* How far above its range a model can go. It follows a sentence on that range. */
void fp_say_extrapolation(fp_text *text, bool extrapolate);

#endif
