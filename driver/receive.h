/* SPDX-License-Identifier: GPL-2.0-only */
/* From received bytes to frames, and from frames to those who want them. */
#ifndef RFID_RECEIVE_H
#define RFID_RECEIVE_H

#include "proto/framer.h"

struct rfid_device;

struct rfid_receiver {
	u32 gap_ms; /* 0 to go by the speed */
	u32 frame_timeout_ms; /* 0 for the protocol's */
	u64 last_byte_ns;
	u64 pause_ns; /* when the pause began, not counting our own delays */
	u64 now_ns; /* later than a frame's time if the frame was held back */
	bool gap_passed;
	bool announce_proto;
	const struct rfid_frame *frame; /* the one being decoded */
	struct rfid_session session;
	struct rfid_sink sink;
	struct rfid_framer framer;
};

/* Takes the lock. A byte is damaged where @errors, if given, is not zero. */
void rfid_receive(struct rfid_device *dev, const u8 *bytes, const u8 *errors,
		  size_t len);

void rfid_receive_init(struct rfid_device *dev, const struct rfid_proto *proto);
void rfid_receive_set_proto(struct rfid_device *dev,
			    const struct rfid_proto *proto);
void rfid_receive_tick(struct rfid_device *dev, u64 now_ns);
void rfid_receive_finish(struct rfid_device *dev);

#endif
