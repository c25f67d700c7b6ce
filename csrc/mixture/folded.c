#include "mixture/folded.h"

#include "mixture/reducing.h"
#include "mixture/table.h"

#include <stdlib.h>

/* An fp_helmholtz has room for only so many powers of tau, so the terms are dealt into several. */
enum { PART_TERMS = 160, PART_SLOTS = FP_MAX_SLOTS - 2 };
/* A power of tau may be the product of two others, but not of a longer chain than this. */
enum { DEEPEST_PRODUCT = 3 };

typedef struct {
    fp_equation equation;
    fp_helmholtz terms;
    double exponent[PART_SLOTS];
    uint8_t product[PART_SLOTS][2];
    struct fp_group group[PART_TERMS];
    fp_power_term power[PART_TERMS];
} part;

/* One block: the parts, and after them the terms, to which the Gaussian parts point. */
typedef struct {
    fp_folded folded;
    part part[];
} block;

static bool is_gaussian(const fp_term *k) { return k->m != 0 || k->eta != 0 || k->beta != 0; }

static int compare(double a, double b) { return (a > b) - (a < b); }

static int by_group(const void *first, const void *second)
{
    const fp_term *a = first, *b = second;
    const int order[] = {a->l - b->l, compare(a->g, b->g), a->d - b->d, compare(a->t, b->t),
                         compare(a->n, b->n)};
    int k = 0;
    while (k < 4 && !order[k])
        k++;
    return order[k];
}

/* The power terms come first, by rising t. */
static int by_exponent(const void *first, const void *second)
{
    const fp_term *a = first, *b = second;
    const int kind = is_gaussian(a) - is_gaussian(b);
    return kind ? kind : a->t != b->t ? compare(a->t, b->t) : by_group(a, b);
}

/* Plan the powers of tau for terms of rising t, and set the t of each slot. */
static void plan_powers(const fp_term *term, int count, part *out, double *t_of_slot)
{
    struct {
        double t;
        int depth, factor[2], slot;
    } power[FP_MAX_SLOTS] = {{0, 0, {0}, 0}, {1, 0, {0}, 1}};
    int known = 2;
    for (const fp_term *k = term; k < term + count; k++) {
        if (k->t == 0 || k->t == 1 || k->t == power[known - 1].t)
            continue;
        __typeof__(*power) *own = power + known;
        own->t = k->t;
        for (int a = 1; a < known; a++)
            for (int b = a; b < known; b++) {
                const int depth =
                    1 + (power[a].depth > power[b].depth ? power[a].depth : power[b].depth);
                if (power[a].t + power[b].t == k->t && depth <= DEEPEST_PRODUCT &&
                    (!own->depth || depth < own->depth))
                    own->depth = depth, own->factor[0] = a, own->factor[1] = b;
            }
        if (!own->depth) {
            own->slot = 2 + out->terms.exponents;
            out->exponent[out->terms.exponents++] = k->t;
        }
        known++;
    }
    for (int k = 0; k < known; k++) {
        if (power[k].depth) {
            power[k].slot = 2 + out->terms.exponents + out->terms.products;
            for (int m = 0; m < 2; m++)
                out->product[out->terms.products][m] = (uint8_t)power[power[k].factor[m]].slot;
            out->terms.products++;
        }
        t_of_slot[power[k].slot] = power[k].t;
    }
}

static void fill_power_terms(fp_term *term, int count, part *out)
{
    double t_of_slot[FP_MAX_SLOTS];
    plan_powers(term, count, out, t_of_slot);
    qsort(term, (size_t)count, sizeof *term, by_group);
    fp_power_term *next = out->power;
    for (const fp_term *k = term; k < term + count; k++) {
        const bool has_new_group = k == term || k->l != k[-1].l || k->g != k[-1].g;
        if (has_new_group)
            out->group[out->terms.groups++] = (struct fp_group){k->l, 0, k->g};
        if (has_new_group || k->d != k[-1].d || k->t != k[-1].t) {
            out->group[out->terms.groups - 1].count++;
            for (next->d = k->d; t_of_slot[next->slot] != k->t;)
                next->slot++;
            next++;
        }
        const double n = next[-1].n.a + k->n, d = k->d, t = k->t;
        next[-1].n = (__typeof__(next->n)){
            n,         n * d,     n * d * d,     n * d * d * d, n * t,
            n * t * t, n * d * t, n * d * d * t, n * d * t * t, n * t * t * t};
    }
}

/* How many of these terms, which are in the order of by_exponent, go into the next part. */
static int part_length(const fp_term *term, int count)
{
    int length = 1;
    for (int slots = 1;
         length < count && length < PART_TERMS && is_gaussian(term + length) == is_gaussian(term);
         length++)
        if ((slots += is_gaussian(term) || term[length].t != term[length - 1].t) > PART_SLOTS)
            break;
    return length;
}

static part *add_part(block *all, double weight)
{
    fp_system *system = &all->folded.system;
    part *out = all->part + system->departures;
    out->terms = (fp_helmholtz){.max_d = 1,
                                .exponent = out->exponent,
                                .product = (const uint8_t (*)[2])out->product,
                                .group = out->group,
                                .power = out->power};
    out->equation.residual = &out->terms;
    all->folded.weight[system->departures] = weight;
    system->departure[system->departures++] = &out->equation;
    return out;
}

static block *fold(const fp_mixture *mixture)
{
    const fp_system *system = &mixture->system;
    const int n = system->components;
    double weight[FP_MOST_COMPONENTS + FP_MOST_DEPARTURES] = {0};
    memcpy(weight, mixture->z, (size_t)n * sizeof *weight);
    FP_EACH_BINARY (system, i, j, pair)
        if (system->binary[pair].departure >= 0)
            weight[n + system->binary[pair].departure] +=
                system->binary[pair].F * mixture->z[i] * mixture->z[j];
    int count = 0, parts = 2;
    for (int k = 0; k < n + system->departures; k++)
        if (weight[k] != 0)
            count += fp_part_equation(system, k)->terms,
                parts += fp_part_equation(system, k)->non_analytic != NULL;
    parts += count / PART_SLOTS;
    block *all = parts > FP_MOST_DEPARTURES ? NULL
                                            : calloc(1, sizeof *all + (size_t)parts * sizeof(part) +
                                                            (size_t)count * sizeof(fp_term));
    if (!all)
        return NULL;
    all->folded.system.R = system->R;
    fp_term *term = (fp_term *)(all->part + parts), *next = term;
    for (int k = 0; k < n + system->departures; k++) {
        const fp_equation *equation = fp_part_equation(system, k);
        for (int m = 0; weight[k] != 0 && m < equation->terms; m++) {
            *next = equation->term[m];
            next++->n *= weight[k];
        }
        if (weight[k] != 0 && equation->non_analytic)
            add_part(all, weight[k])->equation.non_analytic = equation->non_analytic;
    }
    qsort(term, (size_t)count, sizeof *term, by_exponent);
    for (int length; count; term += length, count -= length) {
        part *out = add_part(all, 1);
        length = part_length(term, count);
        for (const fp_term *k = term; k < term + length; k++)
            out->terms.max_d = (int)fmax(out->terms.max_d, fmax(k->d, k->l));
        if (is_gaussian(term))
            out->terms.gaussians = length, out->terms.gaussian = term;
        else
            fill_power_terms(term, length, out);
    }
    return all;
}

const fp_folded *fp_folded_of(const fp_mixture *mixture)
{
    const fp_folded *folded = fp_once_get(&mixture->cache, FP_FOLDED_SLOT);
    return folded ? folded : fp_once_put(&mixture->cache, FP_FOLDED_SLOT, fold(mixture));
}
