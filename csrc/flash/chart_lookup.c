/* Read a chart, which chart.h describes, and have its bands and cells made on the way.
 *
 * The way from a state to its cell is a chain of loads. So a batch of states takes each step
 * together, and the processor overlaps them. */
#include "flash/chart_parts.h"

enum { BATCH = 64 };

typedef struct {
    double x, y;
    fp_band *band;
    double place[2]; /* t and u */
    fp_cell *cell;   /* NULL while it is in doubt */
} seeker;

/* Some seekers of a batch. */
typedef struct {
    int count;
    seeker *member[BATCH + 1];
} group;

/* With no branch for the processor to guess. */
FP_INLINE void add_if(bool condition, seeker *s, group *g)
{
    g->member[g->count] = s;
    g->count += condition;
}

static fp_band *first_band(fp_chart *chart, double x)
{
    __typeof__(*chart->side) *side = chart->side + (x > 0);
    return x >= side->low && x <= side->high
               ? FP_ONCE(&side->band, fp_make_band(chart, side->low, side->high))
               : NULL;
}

FP_INLINE fp_band *half_of_band(const fp_chart *chart, fp_band *band, double x)
{
    const double middle = band->part.middle;
    return FP_ONCE(band->part.half + (x > middle), x > middle
                                                       ? fp_make_band(chart, middle, band->high)
                                                       : fp_make_band(chart, band->low, middle));
}

/* Take each seeker down to a band that is not halved. `halved` is left empty. */
static void descend_bands(const fp_chart *chart, group *halved, group *arrived)
{
    for (int count; (count = halved->count);) {
        halved->count = 0;
        for (int k = 0; k < count; k++) {
            seeker *s = halved->member[k];
            if (!(s->band = half_of_band(chart, s->band, s->x)))
                continue;
            add_if(s->band->part.kind == FP_HALVED_ACROSS, s, halved);
            add_if(s->band->part.kind == FP_PART_KNOWN, s, arrived);
        }
    }
}

/* Find the whole cell of a seeker in its band. Returns false if it lies in a margin. */
FP_INLINE bool enter_cell(const fp_chart *chart, seeker *s)
{
    fp_band *band = s->band;
    fp_band_isoline line;
    s->place[0] = (s->x - band->part.middle) / (band->high - band->part.middle);
    fp_band_at(band, s->place[0], &line);
    int above = 0;
    for (int k = 0; k < band->breakpoints; k++)
        above += s->y > line.at[k];
    if (!(s->y > line.low[above] && s->y < line.high[above]))
        return false;
    s->place[1] = fp_cell_u(band, line.low[above], line.high[above], s->y);
    if (s->place[1] <= 1)
        s->cell = FP_ONCE(band->cell + above, fp_make_cell(chart, band, above));
    return true;
}

static void descend_cells(const fp_chart *chart, group *halved)
{
    for (int count; (count = halved->count);) {
        halved->count = 0;
        for (int k = 0; k < count; k++) {
            seeker *s = halved->member[k];
            fp_part *part = &s->cell->part;
            const int half = s->place[part->kind == FP_HALVED_ALONG] > part->middle;
            if ((s->cell = FP_ONCE(part->half + half, fp_halve_cell(chart, s->cell, half))))
                add_if(s->cell->part.kind >= FP_HALVED_ACROSS, s, halved);
        }
    }
}

/* The weights of the values at both ends and halfway, in the parabola through them. */
FP_INLINE void weights_at(const double ends[2], double at, double weight[3])
{
    const double s = (at - ends[0]) / (ends[1] - ends[0]);
    weight[0] = (1 - s) * (1 - 2 * s);
    weight[1] = 4 * s * (1 - s);
    weight[2] = s * (2 * s - 1);
}

FP_INLINE fp_charted read_cell(const seeker *s)
{
    const fp_cell *cell = s->cell;
    if (!cell || cell->part.kind != FP_PART_KNOWN)
        return (fp_charted){.outcome = FP_IN_DOUBT};
    fp_charted found = {.outcome = cell->at[0][0].outcome, .radius = cell->radius};
    if (found.outcome & FP_ANSWER ? isinf(found.radius) : found.outcome == FROSTPROP_AMBIGUOUS)
        return found;
    if (!(found.outcome & FP_ANSWER))
        return fp_within(s->y, s->band->metastable[0], s->band->metastable[1])
                   ? (fp_charted){.outcome = FP_IN_DOUBT}
                   : found;
    double across[3], along[3];
    weights_at(cell->t, s->place[0], across);
    weights_at(cell->u, s->place[1], along);
    FP_UNROLL
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 2; k++)
            found.coordinate[k] += across[i] * (along[0] * cell->at[i][0].coordinate[k] +
                                                along[1] * cell->at[i][1].coordinate[k] +
                                                along[2] * cell->at[i][2].coordinate[k]);
    return found;
}

static void read_batch(fp_chart *chart, int states, const double *fixed, const double *sought,
                       fp_charted *found)
{
    seeker seekers[BATCH];
    group halved, arrived;
    halved.count = arrived.count = 0;
    for (int i = 0; i < states; i++)
        seekers[i] = (seeker){.x = fp_chart_x(chart, fixed[i]),
                              .y = chart->y_is_logarithm ? fp_log(sought[i]) : sought[i]};
    for (seeker *s = seekers; s != seekers + states; s++)
        if ((s->band = first_band(chart, s->x))) {
            add_if(s->band->part.kind == FP_HALVED_ACROSS, s, &halved);
            add_if(s->band->part.kind == FP_PART_KNOWN, s, &arrived);
        }
    do {
        descend_bands(chart, &halved, &arrived);
        for (int k = 0; k < arrived.count; k++) {
            seeker *s = arrived.member[k];
            if (!enter_cell(chart, s))
                add_if(s->band->has_finer_halves, s, &halved);
        }
        arrived.count = 0;
    } while (halved.count);
    for (seeker *s = seekers; s != seekers + states; s++)
        add_if(s->cell && s->cell->part.kind >= FP_HALVED_ACROSS, s, &halved);
    descend_cells(chart, &halved);
    for (int i = 0; i < states; i++)
        found[i] = read_cell(seekers + i);
}

void fp_read_chart(fp_chart *chart, int states, const double *input1, const double *input2,
                   fp_charted *found)
{
    const bool first = chart->request.variable1 == chart->fixed;
    for (int i = 0; i < states; i += BATCH)
        read_batch(chart, states - i < BATCH ? states - i : BATCH, (first ? input1 : input2) + i,
                   (first ? input2 : input1) + i, found + i);
}
