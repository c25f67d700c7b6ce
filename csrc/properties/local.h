/* Formulas for properties that every kind of model shares. */
#ifndef FP_PROPERTIES_LOCAL_H
#define FP_PROPERTIES_LOCAL_H

#include "eos/thermo.h"

/* cp = cv + T (dp/dT)^2/(rho^2 dp/drho) */
FP_INLINE fp_vec fp_cp(const fp_thermo *e, fp_vec T, fp_vec drho_dp)
{
    return e->cv + e->T_dp_dT_over_rho * e->T_dp_dT_over_rho * drho_dp / T;
}

/* For an fp_thermo per kilogram. */
FP_INLINE fp_vec fp_sound_squared(const fp_thermo *e, fp_vec T)
{
    return e->dp_drho + e->T_dp_dT_over_rho * e->T_dp_dT_over_rho / (T * e->cv);
}

/* The vapour's share of the volume, if the phases move together. Q is by mass. */
FP_INLINE fp_vec fp_void_fraction(fp_vec Q, fp_vec rho_liquid, fp_vec rho_vapour)
{
    return Q * rho_liquid / (Q * rho_liquid + (1.0 - Q) * rho_vapour);
}

#endif
