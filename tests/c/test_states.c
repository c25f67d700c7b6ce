/* Every model through every pair, on sound inputs and on bad ones, at the width that is chosen.
 * Arrays are allocated to size, for AddressSanitizer.
 *
 *     test_states [width to expect, or "any" [share]]
 *
 * Shares 0, 1 and 2 each take a third of the models that differ only in their coefficients, and
 * share 3 none. Every share takes the models that have code of their own. */
#include "api/internal.h"
#include "check.h"

#include <float.h>

enum { T, P, D, H, S, U, Q, VARIABLES, STATES = 51, MOST_KEYS = 256 };

static const char *const names[VARIABLES] = {"T", "P", "D", "H", "S", "U", "Q"};
static frostprop_key variables[VARIABLES], every_key[MOST_KEYS];
static size_t key_count;

static double uniform(void)
{
    static uint64_t seed = 1;
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (double)(seed >> 11) / 9007199254740992.0;
}

static double log_uniform(double low, double high) { return low * pow(high / low, uniform()); }

static double constant(const frostprop_fluid *fluid, const char *name)
{
    double value;
    frostprop_constant(fluid, key(name), &value);
    return value;
}

static void list_keys(void)
{
    static const char *const derivatives[] = {"d(P)/d(T)|D",
                                              "d(d(Hmolar)/d(T)|P)/d(P)|S",
                                              "d(C)/d(T)|P",
                                              "d(Prandtl)/d(P)|H",
                                              "d(Q)/d(H)|P",
                                              "d(P)/d(T)|sigma",
                                              "d(d(D)/d(T)|sigma)/d(T)|sigma"};
    for (int k = 0; k < VARIABLES; k++)
        variables[k] = key(names[k]);
    for (size_t k = 0; k < COUNT(derivatives); k++)
        every_key[key_count++] = key(derivatives[k]);
    for (int k = 0; fp_quantity_keys(k / 2, 0); k++) {
        char first[64];
        if (sscanf(fp_quantity_keys(k / 2, k % 2), "%63s", first) == 1 && key_count < MOST_KEYS)
            every_key[key_count++] = key(first);
    }
}

/* From CoolProp 8.1. */
static void test_known_values(void)
{
    static const struct {
        const char *fluid, *output, *name1, *name2;
        double value1, value2, expected;
    } rows[] = {
        {"Helium", "D", "T", "P", 4.2, 101325, 125.2815361},
        {"ParaHydrogen", "T", "D", "U", 40, 100000, 27.299368109},
        {"R32", "S", "P", "H", 2e+06, 400000, 1662.8653018},
        {"Nitrogen", "A", "P", "S", 5e+06, 5000, 263.22219504},
        {"Argon", "V", "T", "P", 100, 1e+06, 0.00018308141119},
        {"R125", "P", "T", "Q", 280, 0.5, 827821.19813},
        {"Oxygen", "L", "T", "D", 200, 100, 0.022022879966},
    };
    for (size_t k = 0; k < COUNT(rows); k++) {
        const frostprop_query query = query_of(rows[k].fluid, rows[k].name1, rows[k].name2);
        const frostprop_key output = key(rows[k].output);
        double one, many;
        snprintf(context, sizeof context, "%s %s", rows[k].fluid, rows[k].output);
        CHECK(!frostprop_state(&query, rows[k].value1, rows[k].value2, 1, &output, &one));
        CHECK(!frostprop_states(&query, 1, &rows[k].value1, 0, &rows[k].value2, 0, 1, &output,
                                &many, 1, NULL));
        CHECK(near(one, rows[k].expected, 1e-8) && near(many, rows[k].expected, 1e-8));
    }
}

/* Fill rows of the variables, a quarter of them two-phase where the model has such states. */
static void draw_states(const frostprop_fluid *fluid, double *rows)
{
    const double T_min = fmax(constant(fluid, "Tmin"), 0.1), T_max = constant(fluid, "Tmax");
    const double p_max = constant(fluid, "pmax");
    int found = 0;
    for (int tries = 0; found < STATES && tries < 100 * STATES; tries++) {
        const bool two_phase = tries % 4 == 0;
        const frostprop_query query = {
            .fluid = fluid, .input1 = variables[T], .input2 = variables[two_phase ? Q : P]};
        const double second = two_phase ? uniform() : log_uniform(1e-4 * p_max, p_max);
        double *row = rows + found * VARIABLES;
        frostprop_state(&query, log_uniform(T_min, T_max), second, VARIABLES, variables, row);
        found += isfinite(row[T] + row[P] + row[D]);
    }
    CHECK(found == STATES);
}

/* Backwards through the rows, asking for everything. Returns how many states came back. */
static int round_trip(const frostprop_query *query, const double *rows, int x, int y)
{
    double *values = malloc(STATES * key_count * sizeof *values);
    uint8_t *statuses = malloc(STATES);
    const double *last = rows + (STATES - 1) * VARIABLES;
    const int status =
        frostprop_states(query, STATES, last + x, -VARIABLES, last + y, -VARIABLES, key_count,
                         every_key, values, (ptrdiff_t)key_count, statuses);
    size_t at_T = 0;
    while (every_key[at_T] != variables[T])
        at_T++;
    int returned = 0;
    for (int i = 0; i < STATES && status != FROSTPROP_BAD_PAIR; i++) {
        const double *row = last - i * VARIABLES, *found = values + (size_t)i * key_count;
        bool all_finite = true;
        for (size_t k = 0; k < key_count; k++)
            all_finite &= isfinite(found[k]) != 0;
        CHECK(all_finite == !statuses[i]);
        if (isnan(row[x] + row[y]) || (y == Q && row[Q] < 0) || (y == P && row[Q] >= 0) ||
            statuses[i] == FROSTPROP_AMBIGUOUS)
            continue;
        double alone[MOST_KEYS];
        frostprop_state(query, row[x], row[y], i % 8 ? at_T + 1 : key_count, every_key, alone);
        snprintf(context, sizeof context, "%s (%s, %s) = (%.17g, %.17g), status %d",
                 fp_fluid_name(query->fluid), names[x], names[y], row[x], row[y], statuses[i]);
        returned += CHECK(near(found[at_T], row[T], 1e-7) && near(alone[at_T], row[T], 1e-7));
    }
    free(values);
    free(statuses);
    return returned;
}

/* Each bad value beside each other, and beside a sound one. The last state is sound in both. */
static void bad_inputs(const frostprop_query *query, const double *row, int x, int y)
{
    static const double bad[] = {NAN, INFINITY, -INFINITY, 0,     -0.0, -1,     1,
                                 1e9, DBL_MAX,  -DBL_MAX,  1e308, 1e-9, 1e-300, 5e-324};
    enum { SIDE = COUNT(bad) + 1, ALL = SIDE * SIDE };
    double *in = malloc(2 * ALL * sizeof *in), *values = malloc(ALL * Q * sizeof *values), alone[Q];
    uint8_t *statuses = malloc(ALL);
    for (int i = 0; i < ALL; i++) {
        in[i] = i / SIDE < SIDE - 1 ? bad[i / SIDE] : row[x];
        in[ALL + i] = i % SIDE < SIDE - 1 ? bad[i % SIDE] : row[y];
    }
    frostprop_states(query, ALL, in, 1, in + ALL, 1, Q, variables, values, Q, statuses);
    for (int i = 0; i < ALL; i++) {
        snprintf(context, sizeof context, "%s (%s, %s) = (%g, %g), status %d",
                 fp_fluid_name(query->fluid), names[x], names[y], in[i], in[ALL + i], statuses[i]);
        const bool has_state = !statuses[i] || (statuses[i] >= FROSTPROP_UNDEFINED_IN_DOME &&
                                                !isnan(values[i * Q + T]));
        CHECK(has_state ? values[i * Q + T] >= 0 && isfinite(in[i]) && isfinite(in[ALL + i])
                        : isnan(values[i * Q + T]));
        if (i % 7 == 0) {
            char text[100];
            const int status =
                frostprop_explain(query, in[i], in[ALL + i], Q, variables, text, sizeof text);
            CHECK(!status == !statuses[i] && strlen(text) > 10);
        }
    }
    frostprop_states(query, 1, row + x, 0, row + y, 0, Q, variables, alone, 0, NULL);
    for (int k = 0; k < Q; k++)
        CHECK(alone[k] == values[(ALL - 1) * Q + k] ||
              (isnan(alone[k]) && isnan(values[(ALL - 1) * Q + k])));
    free(in);
    free(values);
    free(statuses);
}

/* Most reference equations differ from these only in their coefficients, and take three pairs. */
static bool takes_every_pair(const char *name)
{
    static const char thorough[] =
        " Air Argon CarbonDioxide Deuterium Helium Helium3 Hydrogen Methane "
        "Neon Nitrogen OrthoHydrogen Oxygen ParaHydrogen R123 R124 R125 R134a R32 Water ";
    char word[64];
    if (strncmp(name, "HEOS::", 6) != 0)
        return true;
    snprintf(word, sizeof word, " %s ", name + 6);
    return strstr(thorough, word);
}

static void test_model(int number)
{
    const frostprop_fluid *fluid = fp_fluid_at(number);
    double *rows = calloc(STATES * VARIABLES, sizeof *rows);
    snprintf(context, sizeof context, "%s", fp_fluid_name(fluid));
    draw_states(fluid, rows);
    const bool every_pair = takes_every_pair(fp_fluid_name(fluid));
    int returned = 0;
    for (int x = 0; x < VARIABLES; x++)
        for (int y = x + 1; y < VARIABLES; y++) {
            if (!every_pair && !(x == T && (y == P || y == Q)) && !(x == P && y == H))
                continue;
            frostprop_query query = {
                .fluid = fluid, .input1 = variables[x], .input2 = variables[y]};
            returned += round_trip(&query, rows, x, y);
            if (!every_pair)
                continue;
            query.extrapolate = (x + y) % 2;
            bad_inputs(&query, rows + (x + y) * VARIABLES, x, y);
            if (x == T && y == P + number % 5) { /* an imposed phase is slow: models take turns */
                query.input1 = key(number % 2 ? "T|liquid" : "T|gas");
                bad_inputs(&query, rows, x, y);
            }
        }
    CHECK(returned >= STATES);
    free(rows);
}

static bool is_in_share(int number, int share)
{
    const char *name = fp_fluid_name(fp_fluid_at(number));
    const bool has_kin =
        strstr(name, "HEOS::") || strstr(name, "Weber::") || strstr(name, "MBWR::R1");
    return !has_kin || number % 3 == share;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "any") != 0)
        CHECK(strcmp(frostprop_simd_path(), argv[1]) == 0);
    list_keys();
    CHECK(key_count < MOST_KEYS);
    test_known_values();
    for (int k = 0; fp_fluid_at(k); k++)
        if (argc < 3 || is_in_share(k, atoi(argv[2])))
            test_model(k);
    return finish();
}
