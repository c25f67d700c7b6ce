/* Tables that are filled on first use. Threads that meet an empty slot each build the table, and
 * all but the first throw theirs away. With no lock to inherit, fork is safe at any moment. */
#ifndef FP_EQUILIBRIUM_CACHE_H
#define FP_EQUILIBRIUM_CACHE_H

#include "equilibrium/fluid.h"

#include <stdlib.h>

static inline void *fp_once_get(const fp_cache *cache, int slot)
{
    return __atomic_load_n(&cache->slot[slot], __ATOMIC_ACQUIRE);
}

/* Takes over a table from malloc, or NULL, and returns the one that stays. */
static inline void *fp_once_put(const fp_cache *cache, int slot, void *table)
{
    void *first = NULL;
    if (__atomic_compare_exchange_n((void **)&cache->slot[slot], &first, table, 0, __ATOMIC_ACQ_REL,
                                    __ATOMIC_ACQUIRE))
        return table;
    free(table);
    return first;
}

/* For a cache that no other thread can reach. */
static inline void fp_cache_free(fp_cache *cache)
{
    for (int k = 0; k < FP_CACHE_SLOTS; k++)
        free(cache->slot[k]);
}

#endif
