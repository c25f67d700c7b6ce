/* Tables that are filled on first use. Threads that meet an empty slot each build the table, and
 * all but the first throw theirs away. With no lock to inherit, fork is safe at any moment. */
#ifndef FP_EQUILIBRIUM_CACHE_H
#define FP_EQUILIBRIUM_CACHE_H

#include "equilibrium/fluid.h"

#include <stdlib.h>

static inline void *fp_slot_get(void *const *slot)
{
    return __atomic_load_n(slot, __ATOMIC_ACQUIRE);
}

/* Takes over a table from malloc, or NULL, and returns the one that stays. */
static inline void *fp_slot_put(void **slot, void *table)
{
    void *first = NULL;
    if (__atomic_compare_exchange_n(slot, &first, table, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return table;
    free(table);
    return first;
}

/* The table in a slot. If that is empty, the expression `make` gives it. */
#define FP_ONCE(slot, make) (fp_slot_get(slot) ?: fp_slot_put(slot, make))

static inline void *fp_once_get(const fp_cache *cache, int slot)
{
    return fp_slot_get(cache->slot + slot);
}

static inline void *fp_once_put(const fp_cache *cache, int slot, void *table)
{
    return fp_slot_put((void **)cache->slot + slot, table);
}

/* For a cache that no other thread can reach. */
static inline void fp_cache_free(fp_cache *cache)
{
    for (int k = 0; k < FP_CACHE_SLOTS; k++)
        free(cache->slot[k]);
}

#endif
