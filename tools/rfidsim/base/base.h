/* SPDX-License-Identifier: GPL-2.0-only */
/* What every file uses. The simulator has one thread. */
#ifndef SIM_BASE_H
#define SIM_BASE_H

#include "proto/proto.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define BIT(n) (1U << (n))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define container_of(pointer, type, member) \
	((type *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(n) __attribute__((format(printf, n, (n) + 1)))

#define NS_PER_MS 1000000ULL
#define NS_PER_S 1000000000ULL

#endif
