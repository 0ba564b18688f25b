/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of the typed calls share. */
#ifndef SELFTESTS_TYPED_H
#define SELFTESTS_TYPED_H

#include <errno.h>
#include <kselftest_harness.h>

#include "simulator.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 300

/* A variant of @fixture; the rest are further members. */
#define READER(fixture, name, number, ...)                      \
	FIXTURE_VARIANT_ADD(fixture, name)                      \
	{                                                       \
		.protocol = RFID_PROTOCOL_##number, __VA_ARGS__ \
	}

#define ID(...)                                                       \
	((struct rfid_id){ .len = sizeof((uint8_t[]){ __VA_ARGS__ }), \
			   .bytes = { __VA_ARGS__ } })

/* These need a fixture with a struct simulator named sim. */
#define ENDS_WITH(error, call)                                               \
	do {                                                                 \
		int ended_with = (call) < 0 ? errno : 0;                     \
                                                                             \
		ASSERT_EQ((int)(error), ended_with)                          \
		TH_LOG("%s", rfid_reader_get_error(self->sim.reader) ?: ""); \
	} while (0)
#define SUCCEEDS(call) ENDS_WITH(0, call)
#define LOGS(start) ({ ASSERT_TRUE(simulator_logs(&self->sim, start)); })
#define TELL(words) ({ ASSERT_TRUE(simulator_tell(&self->sim, words)); })

/* The call fails without a command to the reader. */
#define REFUSED(error, call)                                  \
	do {                                                  \
		TELL("state");                                \
		ENDS_WITH(error, call);                       \
		ASSERT_EQ(0, simulator_commands(&self->sim)); \
	} while (0)

static inline bool same_id(const struct rfid_id *a, const struct rfid_id *b)
{
	return a->len == b->len && !memcmp(a->bytes, b->bytes, a->len);
}

#endif
