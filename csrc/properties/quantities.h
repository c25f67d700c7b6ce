/* Everything that can be asked of a state or a fluid. */
#ifndef FP_PROPERTIES_QUANTITIES_H
#define FP_PROPERTIES_QUANTITIES_H

#include "flash/request.h"
#include "transport/refusal.h"
#include "simd/ieee.h"

/* What a quantity needs, and where it is defined. */
enum {
    FP_THERMO = 1,              /* the equation's neutral struct */
    FP_ENTROPY = 2 | FP_THERMO, /* with its entropy */
    FP_BY_LEVER_RULE = 4,       /* the saturation line, for a state in the dome */
    FP_NOT_IN_DOME = 8,         /* undefined for 0 < Q < 1 */
    FP_ONLY_SATURATED = 16,     /* undefined outside the dome */
    FP_CONSTANT = 32,           /* of the fluid, not of a state */
    FP_TRANSPORT = 64,          /* from the transport correlations */
    FP_OF_HE_II = 128,          /* of superfluid helium-4 */
    FP_OF_PHASES = 256,         /* a mixture's kind gives it, and model/phases.c for the others */
    FP_OF_COMPONENT = 512,      /* it may have the index of a component */
    FP_OF_SPIN = 1024,          /* of hydrogen and deuterium */
    FP_DIFFERENTIABLE = 2048,   /* it can stand in a derivative */
    FP_QUALITY = 4096,          /* the vapour's share */
    FP_FREE_ENERGY = 8192,      /* its derivatives hold the entropy */
    FP_DERIVATIVE = 16384,      /* properties/derivatives.h gives it */
    FP_THIRD = 32768,           /* such a one needs the equation's third derivatives */
    FP_TWICE = 65536,           /* and is a second derivative */
    FP_LOCAL = FP_THERMO | FP_NOT_IN_DOME
};

/* X(identifier, its keys, its molar keys, the power of the molar mass that makes it molar, flags).
 * Keys are separated by blanks. The first seven are the flash's variables, in their order. */
/* clang-format off */
#define FP_QUANTITIES(X) \
    X(T, "T", "", 0, FP_DIFFERENTIABLE) \
    X(P, "P", "", 0, FP_DIFFERENTIABLE) \
    X(D, "D Dmass", "Dmolar", -1, FP_DIFFERENTIABLE) \
    X(H, "H Hmass", "Hmolar", 1, FP_THERMO | FP_BY_LEVER_RULE | FP_DIFFERENTIABLE) \
    X(S, "S Smass", "Smolar", 1, FP_ENTROPY | FP_BY_LEVER_RULE | FP_DIFFERENTIABLE) \
    X(U, "U Umass", "Umolar", 1, FP_THERMO | FP_BY_LEVER_RULE | FP_DIFFERENTIABLE) \
    X(Q, "Q", "", 0, FP_QUALITY | FP_DIFFERENTIABLE) \
    X(G, "G Gmass", "Gmolar", 1, \
      FP_ENTROPY | FP_BY_LEVER_RULE | FP_FREE_ENERGY | FP_DIFFERENTIABLE) \
    X(HELMHOLTZ, "Helmholtzmass", "Helmholtzmolar", 1, \
      FP_ENTROPY | FP_BY_LEVER_RULE | FP_FREE_ENERGY | FP_DIFFERENTIABLE) \
    X(TAU, "Tau", "", 0, FP_DIFFERENTIABLE) \
    X(DELTA, "Delta", "", 0, FP_DIFFERENTIABLE) \
    X(Z, "Z", "", 0, FP_DIFFERENTIABLE) \
    X(CP, "C Cpmass", "Cpmolar", 1, FP_LOCAL | FP_DIFFERENTIABLE) \
    X(CV, "O Cvmass", "Cvmolar", 1, FP_LOCAL | FP_DIFFERENTIABLE) \
    X(SOUND, "A speed_of_sound", "", 0, FP_LOCAL | FP_DIFFERENTIABLE) \
    X(PHASE, "Phase", "", 0, 0) \
    X(CP0, "Cp0mass", "Cp0molar", 1, 0) \
    X(COMPRESSIBILITY, "isothermal_compressibility", "", 0, FP_LOCAL | FP_DIFFERENTIABLE) \
    X(EXPANSIVITY, "isobaric_expansion_coefficient", "", 0, FP_LOCAL | FP_DIFFERENTIABLE) \
    X(ISENTROPIC_EXPONENT, "isentropic_expansion_coefficient", "", 0, \
      FP_LOCAL | FP_DIFFERENTIABLE) \
    X(LATENT_HEAT, "latent_heat", "", 0, FP_ONLY_SATURATED | FP_DIFFERENTIABLE) \
    X(VOID_FRACTION, "void_fraction", "", 0, FP_ONLY_SATURATED | FP_DIFFERENTIABLE) \
    X(EQUILIBRIUM_SOUND, "equilibrium_sound_speed", "", 0, FP_DERIVATIVE | FP_THERMO) \
    X(PSEUDO_LATENT_HEAT, "pseudo_latent_heat", "", 0, FP_DERIVATIVE | FP_THERMO) \
    /* Of helium-4. The order matters to properties/superfluid.h. */ \
    X(SUPERFLUID_FRACTION, "superfluid_fraction", "", 0, FP_OF_HE_II | FP_NOT_IN_DOME) \
    X(NORMAL_FRACTION, "normal_fraction", "", 0, FP_OF_HE_II | FP_NOT_IN_DOME) \
    X(SUPERFLUID_DENSITY, "superfluid_density", "", 0, FP_OF_HE_II | FP_NOT_IN_DOME) \
    X(NORMAL_DENSITY, "normal_density", "", 0, FP_OF_HE_II | FP_NOT_IN_DOME) \
    X(SECOND_SOUND, "second_sound", "", 0, FP_OF_HE_II | FP_ENTROPY | FP_LOCAL) \
    X(FOURTH_SOUND, "fourth_sound", "", 0, FP_OF_HE_II | FP_ENTROPY | FP_LOCAL) \
    X(FOUNTAIN, "fountain_coefficient", "", 0, FP_OF_HE_II | FP_ENTROPY | FP_LOCAL) \
    X(GORTER_MELLINK, "gorter_mellink", "", 0, FP_OF_HE_II | FP_NOT_IN_DOME) \
    X(LAMBDA_TEMPERATURE, "lambda_temperature", "", 0, FP_OF_HE_II) \
    /* Of its excitations, in the Landau model. Energies of one excitation are in K. */ \
    X(PHONON_DENSITY, "phonon_density", "", 0, FP_OF_HE_II) \
    X(ROTON_DENSITY, "roton_density", "", 0, FP_OF_HE_II) \
    X(ROTON_GAP, "roton_gap", "", 0, FP_OF_HE_II) \
    X(ROTON_MASS, "roton_mass", "", 0, FP_OF_HE_II) \
    X(ROTON_WAVENUMBER, "roton_wavenumber", "", 0, FP_OF_HE_II) \
    X(MAXON_ENERGY, "maxon_energy", "", 0, FP_OF_HE_II) \
    X(PHONON_SPEED, "phonon_speed", "", 0, FP_OF_HE_II) \
    X(GRUNEISEN, "gruneisen", "", 0, FP_OF_HE_II) \
    X(EXCITATION_GIBBS, "excitation_gibbs", "", 0, FP_OF_HE_II) \
    X(EXCITATION_ENTHALPY, "excitation_enthalpy", "", 0, FP_OF_HE_II | FP_THERMO) \
    X(EXCITATION_HELMHOLTZ, "excitation_helmholtz", "", 0, FP_OF_HE_II) \
    /* From the series of the Helmholtz energy: */ \
    X(JOULE_THOMSON, "joule_thomson joule_thomson_coefficient", "", 0, \
      FP_LOCAL | FP_DIFFERENTIABLE) \
    X(GAMMA, "fundamental_derivative_of_gas_dynamics", "", 0, FP_NOT_IN_DOME) \
    X(PIP, "PIP", "", 0, FP_NOT_IN_DOME) \
    X(FUGACITY, "fugacity", "", 0, FP_OF_COMPONENT) \
    X(FUGACITY_COEFFICIENT, "fugacity_coefficient", "", 0, FP_OF_COMPONENT) \
    X(H_RESIDUAL, "Hmass_residual", "Hmolar_residual", 1, FP_NOT_IN_DOME) \
    X(S_RESIDUAL, "Smass_residual", "Smolar_residual", 1, FP_NOT_IN_DOME) \
    X(G_RESIDUAL, "Gmass_residual", "Gmolar_residual", 1, FP_NOT_IN_DOME) \
    X(H_IDEAL, "Hmass_idealgas", "Hmolar_idealgas", 1, 0) \
    X(S_IDEAL, "Smass_idealgas", "Smolar_idealgas", 1, 0) \
    X(U_IDEAL, "Umass_idealgas", "Umolar_idealgas", 1, 0) \
    X(B, "Bvirial", "", 0, 0) \
    X(C, "Cvirial", "", 0, 0) \
    X(ACOUSTIC_VIRIAL, "acoustic_virial", "", 0, 0) \
    X(B_BY_T, "dBvirial_dT", "", 0, 0) \
    X(C_BY_T, "dCvirial_dT", "", 0, 0) \
    X(ALPHAR, "alphar", "", 0, FP_NOT_IN_DOME) \
    X(ALPHAR_TAU, "dalphar_dtau_constdelta", "", 0, FP_NOT_IN_DOME) \
    X(ALPHAR_DELTA, "dalphar_ddelta_consttau", "", 0, FP_NOT_IN_DOME) \
    X(ALPHA0, "alpha0", "", 0, 0) \
    X(ALPHA0_TAU, "dalpha0_dtau_constdelta", "", 0, 0) \
    X(ALPHA0_DELTA, "dalpha0_ddelta_consttau", "", 0, 0) \
    X(ALPHA0_DELTA2, "d2alpha0_ddelta2_consttau", "", 0, 0) \
    X(ALPHA0_DELTA3, "d3alpha0_ddelta3_consttau", "", 0, 0) \
    /* From the transport correlations: */ \
    X(VISCOSITY, "viscosity V", "", 0, FP_TRANSPORT | FP_NOT_IN_DOME | FP_DIFFERENTIABLE) \
    X(KINEMATIC_VISCOSITY, "kinematic_viscosity", "", 0, \
      FP_TRANSPORT | FP_NOT_IN_DOME | FP_DIFFERENTIABLE) \
    X(CONDUCTIVITY, "conductivity L", "", 0, FP_TRANSPORT | FP_LOCAL | FP_DIFFERENTIABLE) \
    X(THERMAL_DIFFUSIVITY, "thermal_diffusivity", "", 0, \
      FP_TRANSPORT | FP_LOCAL | FP_DIFFERENTIABLE) \
    X(PRANDTL, "Prandtl", "", 0, FP_TRANSPORT | FP_LOCAL | FP_DIFFERENTIABLE) \
    X(SURFACE_TENSION, "surface_tension I", "", 0, \
      FP_TRANSPORT | FP_ONLY_SATURATED | FP_DIFFERENTIABLE) \
    X(REFRACTIVE_INDEX, "refractive_index", "", 0, FP_TRANSPORT | FP_NOT_IN_DOME) \
    /* Of the spin isomers: */ \
    X(ORTHO_FRACTION, "ortho_fraction", "", 0, FP_OF_SPIN) \
    X(CONVERSION_RATE, "conversion_rate", "", 0, FP_OF_SPIN) \
    /* Of the phases and the components: */ \
    X(Q_BY_MASS, "Qmass", "", 0, FP_OF_PHASES | FP_QUALITY | FP_DIFFERENTIABLE) \
    X(PHASE_COUNT, "phase_count", "", 0, FP_OF_PHASES) \
    X(PHASE_FRACTION, "phase_fraction", "", 0, FP_OF_PHASES) \
    X(GLIDE, "glide", "", 0, FP_OF_PHASES) \
    X(MELTING_TEMPERATURE, "melting_temperature", "", 0, FP_OF_PHASES) \
    X(MOLE_FRACTION, "mole_fraction", "", 0, FP_OF_PHASES | FP_OF_COMPONENT) \
    X(MASS_FRACTION, "mass_fraction", "", 0, FP_OF_PHASES | FP_OF_COMPONENT) \
    X(CHEMICAL_POTENTIAL, "chemical_potential", "", 0, FP_OF_PHASES | FP_OF_COMPONENT) \
    /* Of the fluid: */ \
    X(MOLAR_MASS, "M molar_mass molarmass molemass", "", 0, FP_CONSTANT) \
    X(GAS_CONSTANT, "gas_constant", "", 0, FP_CONSTANT) \
    X(ACENTRIC, "acentric", "", 0, FP_CONSTANT) \
    X(T_CRITICAL, "Tcrit T_critical", "", 0, FP_CONSTANT) \
    X(P_CRITICAL, "pcrit Pcrit p_critical", "", 0, FP_CONSTANT) \
    X(D_CRITICAL, "rhocrit rhomass_critical", "rhomolar_critical", -1, FP_CONSTANT) \
    X(T_REDUCING, "T_reducing", "", 0, FP_CONSTANT) \
    X(P_REDUCING, "p_reducing", "", 0, FP_CONSTANT) \
    X(D_REDUCING, "rhomass_reducing", "rhomolar_reducing", -1, FP_CONSTANT) \
    X(T_MIN, "Tmin T_min Ttriple T_triple", "", 0, FP_CONSTANT) \
    X(T_MAX, "Tmax T_max", "", 0, FP_CONSTANT) \
    X(P_TRIPLE, "ptriple p_triple pmin P_min", "", 0, FP_CONSTANT) \
    X(T_FREEZE, "T_freeze", "", 0, FP_CONSTANT) \
    X(FRACTION_MIN, "fraction_min", "", 0, FP_CONSTANT) \
    X(FRACTION_MAX, "fraction_max", "", 0, FP_CONSTANT) \
    X(P_MAX, "pmax P_max", "", 0, FP_CONSTANT)
/* clang-format on */

typedef enum {
#define FP_IDENTIFIER(id, keys, molar_keys, molar_power, flags) FP_OF_##id,
    FP_QUANTITIES(FP_IDENTIFIER)
#undef FP_IDENTIFIER
        FP_QUANTITY_COUNT
} fp_quantity;

typedef struct {
    const char *keys[2]; /* by mass, by mole */
    int molar_power, flags;
} fp_quantity_info;

extern const fp_quantity_info fp_quantities[FP_QUANTITY_COUNT];

/* CoolProp's phase codes. */
enum {
    FP_PHASE_LIQUID,
    FP_PHASE_SUPERCRITICAL,
    FP_PHASE_SUPERCRITICAL_GAS,
    FP_PHASE_SUPERCRITICAL_LIQUID,
    FP_PHASE_CRITICAL_POINT,
    FP_PHASE_GAS,
    FP_PHASE_TWO_PHASE,
    /* The rest are ours; 7 and 8 are CoolProp's "unknown" and "not imposed". */
    FP_PHASE_SUPERFLUID = 9,
    FP_PHASE_THREE_PHASE
};

/* The code of one phase, from whether its T, p and density are above the critical ones. */
FP_INLINE fp_vec fp_one_phase_code(fp_mask hot, fp_mask compressed, fp_mask dense)
{
    fp_vec code = fp_select(dense, fp_splat(FP_PHASE_LIQUID), fp_splat(FP_PHASE_GAS));
    code = fp_select(hot, fp_splat(FP_PHASE_SUPERCRITICAL_GAS), code);
    code = fp_select(compressed, fp_splat(FP_PHASE_SUPERCRITICAL_LIQUID), code);
    return fp_select(hot & compressed, fp_splat(FP_PHASE_SUPERCRITICAL), code);
}

static inline bool fp_can_be_input(fp_quantity quantity)
{
    return quantity <= FP_OF_Q || quantity == FP_OF_Q_BY_MASS;
}

/* The constants come last. */
enum {
    FP_FIRST_CONSTANT = FP_OF_MOLAR_MASS,
    FP_CONSTANT_COUNT = FP_QUANTITY_COUNT - FP_FIRST_CONSTANT
};

/* The reference state, as what it adds to the model's own h [J/kg] and s [J/(kg K)]. */
typedef struct {
    double h, s;
} fp_reference_state;

/* The correlations that a quantity rests on, as the bits of transport/refusal.h. */
static inline int fp_transport_needs(fp_quantity quantity)
{
    const bool conducts = quantity >= FP_OF_CONDUCTIVITY && quantity <= FP_OF_PRANDTL;
    const bool is_viscous = quantity == FP_OF_VISCOSITY || quantity == FP_OF_KINEMATIC_VISCOSITY ||
                            quantity == FP_OF_PRANDTL;
    return conducts * FP_NEEDS_CONDUCTIVITY | is_viscous * FP_NEEDS_VISCOSITY;
}

#endif
