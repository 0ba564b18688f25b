/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests in which the driver and rfidsim both keep time. If the guest stalls,
 * the driver rightly takes the reader for slow or the card for gone. So such a
 * test gets another try if it fails, but only if a stall was seen meanwhile.
 */
#ifndef SELFTESTS_STEADY_H
#define SELFTESTS_STEADY_H

#include "base.h"

/* The body runs in a process of its own, and fails through CHECK() or fail(). */
#define STEADY_TEST(name)                  \
	static void name##_body(void);     \
	TEST(name)                         \
	{                                  \
		run_steadily(name##_body); \
	}                                  \
	static void name##_body(void)

void run_steadily(void (*body)(void));

#define CHECK(condition)                                              \
	do {                                                          \
		if (!(condition))                                     \
			fail("%s:%d: not so: %s", __FILE__, __LINE__, \
			     #condition);                             \
	} while (0)

#define CHECK_EQ(wanted, got) check_equal(wanted, got, #got, __FILE__, __LINE__)
void check_equal(long long wanted, long long got, const char *what,
		 const char *file, int line);

#endif
