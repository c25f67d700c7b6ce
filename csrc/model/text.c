#include "model/text.h"

#include <stdarg.h>
#include <stdio.h>

void fp_say(fp_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text->at, text->room, format, arguments);
    va_end(arguments);
    const size_t used = length < 0                    ? 0
                        : (size_t)length < text->room ? (size_t)length
                                                      : text->room - 1;
    text->at += used;
    text->room -= used;
}

static void say_field(fp_text *text, const char *before, frostprop_key key, int field)
{
    const bool molar = key >> FP_FIELD_BITS * field & FP_MOLAR;
    const char *keys = fp_quantities[fp_key_quantity(key, field)].keys[molar];
    fp_say(text, "%s%.*s", before, (int)strcspn(keys, " "), keys);
}

void fp_say_key(fp_text *text, frostprop_key key)
{
    const fp_form form = fp_key_form(key);
    const int order = fp_key_order(key);
    fp_say(text, "%s", fp_portion_prefixes[fp_key_portion(key)]);
    say_field(text, order == 2 ? "d(d(" : order ? "d(" : "", key, 0);
    for (int k = 0; k < order; k++) {
        say_field(text, ")/d(", key, 1 + 2 * k);
        if (form >= FP_FIRST_SIGMA)
            fp_say(text, ")|sigma");
        else
            say_field(text, ")|", key, 2 + 2 * k);
    }
    static const char *const phases[] = {"", "|liquid", "|gas", "|twophase", "|superfluid"};
    static const char *const roots[] = {"", "|first", "|last"};
    fp_say(text, "%s%s", phases[fp_key_phase(key)], roots[fp_key_root(key)]);
    if (fp_key_component(key) >= 0)
        fp_say(text, "[%d]", fp_key_component(key));
}

void fp_say_input(fp_text *text, frostprop_key key, double value)
{
    static const char *const units[FP_OF_Q][2] = {{" K", ""},
                                                  {" Pa", ""},
                                                  {" kg/m3", " mol/m3"},
                                                  {" J/kg", " J/mol"},
                                                  {" J/(kg K)", " J/(mol K)"},
                                                  {" J/kg", " J/mol"}};
    fp_say_key(text, key);
    const fp_quantity quantity = fp_key_quantity(key, 0);
    fp_say(text, " = %.12g%s", value,
           quantity < FP_OF_Q ? units[quantity][(key & FP_MOLAR) != 0] : "");
}

void fp_say_state(fp_text *text, const fp_state *state)
{
    fp_say(text, "T = %.10g K, P = %.10g Pa, D = %.10g kg/m3", state->T, state->p, state->rho);
    if (state->Q >= 0)
        fp_say(text, ", Q = %.10g", state->Q);
}

void fp_say_instead_in_dome(fp_text *text, frostprop_key key)
{
    if (fp_key_quantity(key, 0) == FP_OF_SOUND && !fp_key_form(key))
        fp_say(text, "; for phases that stay in equilibrium, ask for equilibrium_sound_speed");
    if (fp_key_form(key) && fp_field_flags(key) & FP_NOT_IN_DOME &&
        fp_field_flags(key) & FP_QUALITY)
        fp_say(text,
               "; a saturated phase's own property has derivatives at constant Q, but not by Q");
}

void fp_say_extrapolation(fp_text *text, bool extrapolate)
{
    fp_say(text, "; %s %g times that temperature and %g times that pressure",
           extrapolate ? "extrapolation ends at"
                       : "the option extrapolate goes above it, at most to",
           FP_T_EXTRAPOLATION, FP_P_EXTRAPOLATION);
}
