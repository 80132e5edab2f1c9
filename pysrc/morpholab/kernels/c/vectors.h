// What every loop shares. There is no C library: a loop allocates nothing and keeps no state.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
// With constant arguments, each call becomes a loop of its own, with no test left inside.
#define INLINE static inline __attribute__((always_inline))

// As TYPE_CODES in twins.py.
typedef enum { UINT8, UINT16, INT32, FLOAT32, FLOAT64 } Type;

INLINE ptrdiff_t size_of(Type type) {
    return type == UINT8 ? 1 : type == UINT16 ? 2 : type == FLOAT64 ? 8 : 4;
}

INLINE double value_at(const void *cells, Type type, ptrdiff_t at) {
    switch (type) {
    case UINT8: return ((const uint8_t *)cells)[at];
    case UINT16: return ((const uint16_t *)cells)[at];
    case INT32: return ((const int32_t *)cells)[at];
    case FLOAT32: return ((const float *)cells)[at];
    default: return ((const double *)cells)[at];
    }
}

// These two are for the integer types alone.
INLINE int32_t whole_at(const void *cells, Type type, ptrdiff_t at) {
    switch (type) {
    case UINT8: return ((const uint8_t *)cells)[at];
    case UINT16: return ((const uint16_t *)cells)[at];
    default: return ((const int32_t *)cells)[at];
    }
}

INLINE void put_whole(void *cells, Type type, ptrdiff_t at, int32_t value) {
    switch (type) {
    case UINT8: ((uint8_t *)cells)[at] = (uint8_t)value; break;
    case UINT16: ((uint16_t *)cells)[at] = (uint16_t)value; break;
    default: ((int32_t *)cells)[at] = value; break;
    }
}

// Calls an INLINE function whose first parameter is an integer type, so that each type gets its own loop.
#define BY_WHOLE_TYPE(function, type, ...)                                                                   \
    ((type) == UINT8    ? function(UINT8, __VA_ARGS__)                                                       \
     : (type) == UINT16 ? function(UINT16, __VA_ARGS__)                                                      \
                        : function(INT32, __VA_ARGS__))

INLINE int32_t lesser(int32_t a, int32_t b) { return a < b ? a : b; }
INLINE int32_t greater(int32_t a, int32_t b) { return a > b ? a : b; }
INLINE int32_t clamped(int32_t value, int32_t low, int32_t high) { return lesser(greater(value, low), high); }

// Dividing to a byte, rounded half up, by a whole number of at most 101². Half a step is added, so the
// quotient is too far from a whole number for the rounding of single precision to matter.
typedef struct {
    float offset, share;
} Divisor;

INLINE Divisor divisor(int32_t by) { return (Divisor){(float)(by - by % 2 + 1) / 2, 1 / (float)by}; }

INLINE uint8_t rounded_quotient(int32_t total, Divisor by) {
    const float whole = __builtin_floorf(((float)total + by.offset) * by.share) + 0x1p23F;
    uint32_t bits = 0;
    __builtin_memcpy(&bits, &whole, sizeof bits);
    return (uint8_t)bits;
}

// A cast between two of these keeps the bits.
typedef uint8_t u8x16 __attribute__((vector_size(16)));
typedef uint16_t u16x8 __attribute__((vector_size(16)));
typedef int16_t i16x8 __attribute__((vector_size(16)));
typedef uint32_t u32x4 __attribute__((vector_size(16)));
typedef int32_t i32x4 __attribute__((vector_size(16)));
typedef uint64_t u64x2 __attribute__((vector_size(16)));
typedef float f32x4 __attribute__((vector_size(16)));
typedef double f64x2 __attribute__((vector_size(16)));
typedef uint8_t u8x8 __attribute__((vector_size(8)));

INLINE u8x16 load(const void *from) {
    u8x16 vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
}

INLINE void store(void *to, u8x16 vector) { __builtin_memcpy(to, &vector, sizeof vector); }

// Eight bytes, each widened to 16 bits.
INLINE u16x8 load_widened(const uint8_t *from) {
    u8x8 bytes;
    __builtin_memcpy(&bytes, from, sizeof bytes);
    return __builtin_convertvector(bytes, u16x8);
}

// One bit for each byte of a comparison's result.
INLINE uint32_t bits_of(u8x16 holds) {
#ifdef __wasm__
    typedef signed char i8x16 __attribute__((vector_size(16)));
    return (uint32_t)__builtin_wasm_bitmask_i8x16((i8x16)holds);
#else
    uint32_t bits = 0;
    for (uint32_t k = 0; k < 16; k++) {
        bits |= (uint32_t)(holds[k] >> 7U) << k;
    }
    return bits;
#endif
}

// Whole numbers from 0 to 2³¹, in lanes 0 and 2. Adding 2⁵² is far faster than WebAssembly's conversion.
INLINE i32x4 as_whole(f64x2 pair) { return (i32x4)(pair + 0x1p52); }
INLINE f64x2 floor_of(f64x2 pair) { return (f64x2){__builtin_floor(pair[0]), __builtin_floor(pair[1])}; }

// The lanes of `yes` where a comparison holds, and of `no` elsewhere.
#define CHOOSE(holds, yes, no) (((u8x16)(holds) & (u8x16)(yes)) | (~(u8x16)(holds) & (u8x16)(no)))

// In each lane `b` if it is smaller than `a` (or larger, for a maximum), and otherwise `a`.
INLINE u8x16 beyond(u8x16 a, u8x16 b, Type type, bool is_maximum) {
    const u8x16 low = is_maximum ? a : b;
    const u8x16 high = is_maximum ? b : a;
    switch (type) {
    case UINT8: return CHOOSE(low < high, b, a);
    case UINT16: return CHOOSE((u16x8)low < (u16x8)high, b, a);
    case INT32: return CHOOSE((i32x4)low < (i32x4)high, b, a);
    case FLOAT32: return CHOOSE((f32x4)low < (f32x4)high, b, a);
    default: return CHOOSE((f64x2)low < (f64x2)high, b, a);
    }
}

// The minimum or maximum in each lane. For floats both orders together keep a NaN, and are faster on x86 than
// WebAssembly's own instruction.
INLINE u8x16 extreme(u8x16 a, u8x16 b, Type type, bool is_maximum) {
    const u8x16 one = beyond(a, b, type, is_maximum);
    return type < FLOAT32 ? one : one | beyond(b, a, type, is_maximum);
}
