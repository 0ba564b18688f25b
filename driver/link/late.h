/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands that were given up, but whose replies may still come. */
#ifndef RFID_LINK_LATE_H
#define RFID_LINK_LATE_H

#include "job.h"

#define RFID_LATE_MAX 48

/* As much of a command as it takes to know its reply. */
struct rfid_stub {
	struct rfid_message message;
	u8 data[16];
};

struct rfid_late {
	struct rfid_stub stub;
	u32 serial;
	u8 owed; /* replies */
	u64 expected_ns; /* until when one is likely */
	u64 possible_ns;
};

/* Zero at first. */
struct rfid_lates {
	unsigned int count;
	struct rfid_late entries[RFID_LATE_MAX];
};

void rfid_stub_set(struct rfid_stub *stub, const struct rfid_message *message);

void rfid_late_add(struct rfid_lates *lates, const struct rfid_message *message,
		   const struct rfid_terms *terms, u64 now_ns);
u64 rfid_late_expected(const struct rfid_lates *lates,
		       const struct rfid_proto *proto,
		       const struct rfid_message *message);
enum rfid_match rfid_late_take(struct rfid_lates *lates,
			       const struct rfid_proto *proto,
			       const struct rfid_frame *frame,
			       bool only_expected);
bool rfid_late_rivals(struct rfid_lates *lates, const struct rfid_proto *proto,
		      const struct rfid_frame *frame,
		      const struct rfid_message *message, u32 serial);

#endif
