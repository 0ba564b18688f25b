/* SPDX-License-Identifier: GPL-2.0-only */
/* What the framer would make of some bytes, to test a theory about them. */
#ifndef COMMON_STRAY_TRIAL_H
#define COMMON_STRAY_TRIAL_H

#include "proto/proto.h"

struct trial {
	const struct rfid_proto *proto; /* as given, or as "auto" chose */
	size_t framed; /* bytes in good frames */
	size_t tags;
};

/* @proto is NULL for "auto". */
struct trial trial_run(const struct rfid_proto *proto, enum rfid_from from,
		       const u8 *bytes, size_t len);

/* The verdict of @proto's parser on a frame that would start at @bytes. */
int trial_parse(const struct rfid_proto *proto, enum rfid_from from,
		const u8 *bytes, size_t len);

#endif
