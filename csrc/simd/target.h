/* The targets that each file named *.simd.c is compiled for, and the names of what it defines.
 *
 * Any other C file is compiled once, with one lane, and calls the scalar target's functions. */
#ifndef FP_SIMD_TARGET_H
#define FP_SIMD_TARGET_H

/* FP_FUSED has one lane and fused multiply-add, for single states. The last three are x86's. */
typedef enum { FP_SCALAR, FP_128, FP_FUSED, FP_AVX2, FP_AVX512, FP_TARGETS } fp_target;

/* A name with this target's suffix. A header that declares a function of a *.simd.c file says
 *     #define fp_function FP_SIMD(fp_function)
 * so that each caller gets the function of its own target. */
#ifndef FP_SIMD
#define FP_SIMD(name) name##_scalar
#define FP_THIS_TARGET FP_SCALAR
#define FP_IS_SCALAR_TARGET
#endif

#if defined(__x86_64__)
#define FP_OF_ALL_TARGETS(prefix, name)                                                            \
    prefix name##_scalar, prefix name##_128, prefix name##_fused, prefix name##_avx2,              \
        prefix name##_avx512
#else
#define FP_OF_ALL_TARGETS(prefix, name) prefix name##_scalar, prefix name##_128
#endif

/* Define this target's version of a constant struct, and `name`, the array of pointers to all
 * versions. Through it, code that is compiled once reaches the target chosen at run time. */
#ifdef FP_IS_SCALAR_TARGET
#define FP_DEFINE_FOR_TARGET(type, name, ...)                                                      \
    extern const type FP_OF_ALL_TARGETS(, name);                                                   \
    const type *const name[FP_TARGETS] = {FP_OF_ALL_TARGETS(&, name)};                             \
    const type FP_SIMD(name) = __VA_ARGS__
#else
#define FP_DEFINE_FOR_TARGET(type, name, ...) const type FP_SIMD(name) = __VA_ARGS__
#endif

/* The same for a mixture's files. They fill the lanes even for a single state, so they are not
 * compiled for FP_FUSED, and the scalar version stands in its place. */
#if defined(FP_IS_SCALAR_TARGET) && defined(__x86_64__)
#define FP_DEFINE_FOR_ARRAY_TARGET(type, name, ...)                                                \
    extern const type name##_scalar, name##_128, name##_avx2, name##_avx512;                       \
    const type *const name[FP_TARGETS] = {&name##_scalar, &name##_128, &name##_scalar,             \
                                          &name##_avx2, &name##_avx512};                           \
    const type FP_SIMD(name) = __VA_ARGS__
#else
#define FP_DEFINE_FOR_ARRAY_TARGET FP_DEFINE_FOR_TARGET
#endif

#endif
