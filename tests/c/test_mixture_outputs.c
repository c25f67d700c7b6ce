/* Every output of a mixture, in rows of every kind, solved and read again. */
#include "api/internal.h"
#include "check.h"

enum { ROWS = 11, MOST_KEYS = 800, MEMBERS = FP_MOST_STATE_MEMBERS };

/* T [K], the molar density, and the mole fractions of nitrogen, ethane and propane. */
static const double rows[ROWS][5] = {{300, 100, 0.5, 0.3, 0.2},  /* gas */
                                     {200, 3000, 0.3, 0.3, 0.4}, /* liquid and vapour */
                                     {110, 8000, 0.6, 0.4, 0},   /* two liquids and a vapour */
                                     {250, 16000, 0, 0.9, 0.1},  /* liquid */
                                     {250, 3000, 0, 1, 0},       /* ethane alone, in its dome */
                                     {300, 100, 1, 0, 0},        /* nitrogen alone */
                                     {300, 100, 50, 30, 20},     /* the rest have no answer */
                                     {300, 100, 1.1, -0.1, 0},   {300, 100, NAN, 0.5, 0.5},
                                     {10, 100, 0.5, 0.3, 0.2},   {300, -1, 0.5, 0.3, 0.2}};
enum { FIRST_BAD_ROW = 6 };

static frostprop_key keys[MOST_KEYS];
static size_t count;

static void add_keys(const char *prefix)
{
    char word[64], name[100];
    for (int k = 0; fp_quantity_keys(k, 0); k++) {
        sscanf(fp_quantity_keys(k, 0), "%63s", word);
        if (strstr(word, "crit") || strcmp(word, "glide") == 0) /* each takes a search */
            continue;
        for (int index = -1; index <= 3; index += 2) {
            snprintf(name, sizeof name, "%s%s", prefix, word);
            if (index >= 0)
                snprintf(name, sizeof name, "%s%s[%d]", prefix, word, index);
            if (CHECK(count < MOST_KEYS) && !frostprop_find_key(name, keys + count))
                count++;
        }
    }
    const char *derivatives[] = {"d(Gmolar)/d(T)|D", "d(d(P)/d(T)|D)/d(T)|D", "d(P)/d(T)|sigma",
                                 "d(L)/d(P)|H"};
    for (size_t k = 0; k < COUNT(derivatives); k++) {
        snprintf(name, sizeof name, "%s%s", prefix, derivatives[k]);
        keys[count++] = key(name);
    }
}

int main(void)
{
    const char *prefixes[] = {"", "liquid.", "liquid2.", "liquid3.", "vapor."};
    for (size_t k = 0; k < COUNT(prefixes); k++)
        add_keys(prefixes[k]);
    keys[count++] = key("glide");
    const frostprop_query query = query_of("Nitrogen[0.4]&Ethane[0.3]&Propane[0.3]", "T", "Dmolar");
    const double *const fractions[] = {&rows[0][2], &rows[0][3], &rows[0][4]};
    const ptrdiff_t strides[] = {5, 5, 5};
    frostprop_key members[MEMBERS];
    for (int k = 0; k < MEMBERS; k++)
        members[k] = key(fp_state_member(query.fluid, k));

    static double solved[ROWS * MEMBERS], found[ROWS * MOST_KEYS], again[ROWS * MOST_KEYS];
    uint8_t of_state[ROWS], statuses[ROWS];
    CHECK(frostprop_mixture_states(&query, ROWS, &rows[0][0], 5, &rows[0][1], 5, fractions, strides,
                                   0, MEMBERS, members, solved, MEMBERS,
                                   of_state) == FROSTPROP_BAD_COMPOSITION);
    frostprop_mixture_states(&query, ROWS, &rows[0][0], 5, &rows[0][1], 5, fractions, strides, 0,
                             count, keys, found, (ptrdiff_t)count, statuses);
    fp_read_mixture_states(&query, ROWS, solved, fractions, strides, 0, 0, count, keys, again,
                           NULL);

    for (size_t row = 0; row < ROWS; row++) {
        size_t answers = 0;
        for (size_t k = 0; k < count; k++) {
            const double value = found[row * count + k], other = again[row * count + k];
            snprintf(context, sizeof context, "row %zu, key %zu: %g and %g", row, k, value, other);
            CHECK(isnan(value) ? isnan(other) : near(other, value, 1e-6));
            answers += isfinite(value);
        }
        CHECK((of_state[row] != 0) == (row >= FIRST_BAD_ROW));
        CHECK(of_state[row] ? answers == 0 : answers > 30);
        char text[300];
        CHECK(fp_explain_mixture(&query, rows[row][0], rows[row][1], &rows[row][2], 0, count, keys,
                                 text, sizeof text) == statuses[row]);
    }
    frostprop_release_fluid(query.fluid);
    return finish();
}
