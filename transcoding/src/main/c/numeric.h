/* Arithmetic that the codecs share. */
#ifndef NUMERIC_H
#define NUMERIC_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define PI 3.14159265358979323846
#define PI_F ((float) PI)

/*
 * Compiles a function twice and picks one at load. Other processors vectorise well with their baseline.
 * Clang, which builds the fuzzer, cannot link such a function from another file.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

static inline float clamp(float value, float low, float high) {
    return value < low ? low : value > high ? high : value;
}

#endif
