/* SPDX-License-Identifier: GPL-2.0-only */
/* In place of the driver's file of this name: the same words, on libc. */
#ifndef SIM_BASE_KERNEL_H
#define SIM_BASE_KERNEL_H

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/types.h>

#include "proto/port.h"

#define U8_MAX UINT8_MAX
#define U32_MAX UINT32_MAX
#define U64_MAX UINT64_MAX
#define S32_MIN INT32_MIN
#define NSEC_PER_MSEC 1000000ULL
#define NSEC_PER_SEC 1000000000ULL
#define BITS_PER_BYTE 8
#define BITS_PER_TYPE(type) (sizeof(type) * BITS_PER_BYTE)
#define BIT(n) (1UL << (n))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define BUILD_BUG_ON(condition) static_assert(!(condition), #condition)
#define WRITE_ONCE(place, value) ((place) = (value))
#define likely(condition) (condition)
#define unlikely(condition) (condition)
#define div_u64(n, d) ((n) / (d))
#define roundup_pow_of_two(n) ((n) < 2 ? 1U : 2U << (31 - __builtin_clz((n)-1)))
#define container_of(pointer, type, member) \
	((type *)((char *)(pointer)-offsetof(type, member)))

/* No part gives these an argument with an effect. */
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))
#define clamp(value, low, high) min(max(value, low), high)

#define kmalloc(size, flags) malloc(size)
#define kvmalloc(size, flags) malloc(size)
#define kzalloc(size, flags) calloc(1, size)
#define kvcalloc(count, size, flags) calloc(count, size)
#define kfree free
#define kvfree free
#define flex_array_size(object, member, count) \
	((count) * sizeof(*(object)->member))
#define struct_size(object, member, count) \
	(sizeof(*(object)) + flex_array_size(object, member, count))
#define ERR_PTR(error) ((void *)(long)(error))
#define PTR_ERR(pointer) ((long)(pointer))
#define IS_ERR(pointer) ((unsigned long)(pointer) > -4096UL)
#define refcount_set(count, value) (*(count) = (value))
#define refcount_dec_and_test(count) (!--*(count))
#define copy_to_user copy_from_user
#define ktime_get_real_seconds() (ktime_get_ns() / NSEC_PER_SEC)
#define u64_to_user_ptr(number) ((void *)(uintptr_t)(number))
#define fatal_signal_pending(task) false
#define cond_resched() ((void)0)
#define get_random_bytes(to, len) memset(to, 0, len)

u64 ktime_get_ns(void);

static inline int copy_from_user(void *to, const void *from, size_t len)
{
	if (len)
		memcpy(to, from, len);
	return 0;
}

static inline void *memchr_inv(const void *bytes, int value, size_t len)
{
	for (const u8 *at = bytes; len--; at++)
		if (*at != value)
			return (void *)at;
	return NULL;
}

typedef u32 hsiphash_key_t;
typedef int refcount_t;

static inline u32 hsiphash(const u8 *bytes, size_t len, const u32 *key)
{
	u32 hash = *key;

	while (len--)
		hash = hash * 33 + *bytes++;
	return hash;
}

#define DECLARE_KFIFO(name, type, size) \
	struct {                        \
		unsigned int in, out;   \
		type slot[size];        \
	} name
#define INIT_KFIFO(fifo) kfifo_reset(&(fifo))
#define kfifo_reset(fifo) ((fifo)->out = (fifo)->in)
#define KFIFO_SLOT(fifo, end) \
	(fifo)->slot[(fifo)->end++ % ARRAY_SIZE((fifo)->slot)]
#define kfifo_put(fifo, value)                                           \
	do {                                                             \
		if ((fifo)->in - (fifo)->out < ARRAY_SIZE((fifo)->slot)) \
			KFIFO_SLOT(fifo, in) = (value);                  \
	} while (0)
#define kfifo_get(fifo, to) \
	((fifo)->in != (fifo)->out && (*(to) = KFIFO_SLOT(fifo, out), true))

#include "lists.h"

#endif
