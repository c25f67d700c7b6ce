#include "mixture/outputs/constants.h"

#include "mixture/flash.h"
#include "mixture/phase.h"

#include <stdlib.h>

enum { CRITICAL_SLOT = FP_CACHE_SLOTS - 1 };

/* NaN if there is none. Threads that race to find it agree. */
static fp_state critical_point(const fp_mixture *mixture)
{
    const fp_state *known = fp_once_get(&mixture->cache, CRITICAL_SLOT);
    if (known)
        return *known;
    fp_state critical, *kept = malloc(sizeof *kept);
    if (!fp_critical_point_of(&mixture->system, mixture->z, &critical))
        critical = FP_NO_STATE;
    if (kept) {
        *kept = critical;
        fp_once_put(&mixture->cache, CRITICAL_SLOT, kept);
    }
    return critical;
}

static double reducing(const fp_mixture *mixture, fp_reducing which)
{
    fp_composition composition;
    memcpy(composition.x, mixture->z, sizeof composition.x);
    fp_compose(&mixture->system, &composition);
    return composition.reducing[which];
}

double fp_mixture_constant(const fp_mixture *mixture, fp_quantity quantity)
{
    switch (quantity) {
    case FP_OF_MOLAR_MASS:
        return mixture->molar_mass;
    case FP_OF_GAS_CONSTANT:
        return mixture->system.R;
    case FP_OF_T_CRITICAL:
        return critical_point(mixture).T;
    case FP_OF_P_CRITICAL:
        return critical_point(mixture).p;
    case FP_OF_D_CRITICAL:
        return critical_point(mixture).rho * mixture->molar_mass;
    case FP_OF_T_REDUCING:
        return reducing(mixture, FP_T_REDUCING);
    case FP_OF_D_REDUCING:
        return mixture->molar_mass / reducing(mixture, FP_V_REDUCING);
    case FP_OF_T_MIN:
        return fp_range_of(&mixture->system, mixture->z).T_min;
    case FP_OF_T_MAX:
        return fp_range_of(&mixture->system, mixture->z).T_max;
    case FP_OF_P_MAX:
        return fp_range_of(&mixture->system, mixture->z).p_max;
    default:
        return NAN;
    }
}

double fp_constant_at_fractions(const fp_system *system, const double *z, fp_quantity quantity)
{
    fp_mixture other = {.system = *system, .molar_mass = fp_molar_mass_of(system, z)};
    memcpy(other.z, z, (size_t)system->components * sizeof *z);
    const double value = fp_mixture_constant(&other, quantity);
    fp_cache_free(&other.cache);
    return value;
}
