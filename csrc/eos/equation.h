/* An equation of state as data: the Helmholtz energy a(T, rho), in SI units per kilogram.
 *
 *     a/(R T) = alpha0(tau, delta) + alphar(tau, delta)
 *
 * with tau = T_reducing/T and delta = rho/rho_reducing. tools/build fills these structs from the
 * files in fluids/. */
#ifndef FP_EOS_EQUATION_H
#define FP_EOS_EQUATION_H

#include "eos/helium3/data.h"
#include "eos/helium4/data.h"

#include <stdint.h>

/* The ideal-gas part:
 *
 *     alpha0 = ln delta + a1 + a2 tau + (log_tau + tau_log_tau tau) ln tau + sum n tau^t
 *              + sum n ln(1 - c exp(-theta tau))
 *
 * The last are Planck-Einstein terms, in which c is mostly 1. */
typedef struct {
    double a1, a2, log_tau, tau_log_tau;
    double inverse[3]; /* the n of t = -1, -2 and -3, which need no exp */
    int powers, planck_einsteins;
    const struct fp_ideal_power {
        double n, t;
    } *power;
    const struct fp_planck_einstein {
        double n, theta, c;
    } *planck_einstein;
} fp_ideal_gas;

/* A residual term as papers print it:
 *
 *     n delta^d tau^t exp(-g delta^l - g_tau tau^m - eta (delta - epsilon)^2 - beta (tau -
 * gamma)^2)
 *
 * It has no delta^l where l = 0, and no tau^m where m = 0. Where b is not 0, it is a term of Gao et
 * al. (2023), whose exponent ends in + 1/(beta (tau - gamma)^2 + b) instead. */
typedef struct {
    double n, t, g, m, g_tau, eta, epsilon, beta, gamma, b;
    int d, l;
} fp_term;

/* A term n delta^d tau^t. Its derivatives by ln delta and ln tau are multiples of it, so it holds
 * n times each such factor: `ddt` is n d d t. */
typedef struct {
    struct {
        double a, d, dd, ddd, t, tt, dt, ddt, dtt, ttt;
    } n;
    int d, slot; /* tau^t stands in this slot of the table of powers */
} fp_power_term;

#define FP_MAX_SLOTS 64
#define FP_MAX_D 16

/* The terms of a multiparameter equation, arranged for speed.
 *
 * Powers of tau are worked out once, in a table. Its slots 0 and 1 are 1 and tau. Then come the
 * `exponents`, which take an exp each, and then the `products` of two earlier slots. Power terms
 * stand in groups that share a factor exp(-g delta^l), or have none if l = 0. */
typedef struct {
    int exponents, products, groups, gaussians, max_d;
    const double *exponent;
    const uint8_t (*product)[2];
    const struct fp_group {
        int l, count;
        double g;
    } *group;
    const fp_power_term *power;
    const fp_term *gaussian; /* and any other term whose exponential depends on tau */
} fp_helmholtz;

/* The terms once more, for a single state: see across.h. Each member of fp_term is a column, which
 * is filled with zeros to a multiple of eight. g is 0 where l is, and g_tau where m is. */
typedef struct {
    int count;
    int first_shaped; /* those before it have no more than powers and exp(-g delta^l) */
    const double *n, *d, *t, *g, *l, *eta, *epsilon, *beta, *gamma;
    const double *m, *g_tau, *b; /* NULL if no term has them */
    int planck_einsteins;
    const double *n_ideal, *theta, *c;
} fp_term_columns;

/* The non-analytic terms, n Delta^b delta psi. With z = delta - 1:
 *
 *     Delta = theta^2 + B |z|^(2 a)        theta = 1 - tau + A |z|^(1/beta)
 *     psi = exp(-C z^2 - D (tau - 1)^2)
 *
 * All share theta. They stand in groups that share the distance function Delta too. */
typedef struct {
    double A, over_beta;
    double least_C, least_D; /* of the terms */
    int distances;
    const struct fp_distance {
        double B;
        int twice_a, count;
    } *distance;
    const struct fp_non_analytic_term {
        double n, b, C, D;
    } *term;
} fp_non_analytic;

/* Z - 1 = sum n delta^d tau^t, times exp(-delta^2) in the last 13, in the published order. */
typedef struct {
    double n[32];
} fp_mbwr;

/* A second equation that takes over in the cold liquid: see blend.h. */
typedef struct {
    double T[2];    /* [K] it holds alone below the first, and has no share above the second */
    double rho_min; /* [kg/m3] nor below this density */
    /* One of these is the equation, and the other is NULL. */
    const fp_helium4 *cold;
    const fp_helium3 *helium3;
} fp_blend;

typedef enum { FP_HELMHOLTZ, FP_MBWR } fp_family;

typedef struct {
    double R, molar_mass; /* J/(kg K), kg/mol */
    double T_reducing, rho_reducing;
    fp_ideal_gas ideal;
    fp_family family;
    const void *residual; /* an fp_helmholtz or an fp_mbwr */
    int terms;
    const fp_term *term;                 /* the residual part again, as published, for series.h */
    const fp_term_columns *columns;      /* or NULL */
    const fp_non_analytic *non_analytic; /* more of the residual part, or NULL */
    const fp_blend *blend;               /* or NULL */
} fp_equation;

#endif
