/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as people paste them: from logs, interpreters, dumps and programs. */
#ifndef COMMON_PASTE_H
#define COMMON_PASTE_H

#include <regex.h>
#include <stdio.h>

#include "common/problem.h"
#include "proto/proto.h"

enum paste_notation {
	PASTE_ANY,
	PASTE_HEX,
	PASTE_DECIMAL,
	PASTE_OCTAL,
	PASTE_CHARACTERS, /* as od -c prints them */
};

struct paste_options {
	/* Where text can be read in several ways, its frames decide. */
	const struct rfid_proto *proto; /* NULL for "auto" */
	enum rfid_from from; /* of the lines that name no direction */

	enum paste_notation notation;
	bool prefixed; /* a time or an offset is none of the bytes, though hex */
	const regex_t
		*match; /* or NULL; its group, or what follows it, is read */

	void (*take)(const u8 *bytes, size_t len, enum rfid_from from,
		     void *context);
	void *context;
};

/* What the user should hear of. Lines count from 1, and 0 is none. */
struct paste_report {
	unsigned long skipped; /* lines of text without bytes */
	unsigned long first_skipped;
	unsigned long prefix_taken; /* as bytes, for want of @prefixed */
	bool turned; /* the frames overruled the directions that lines name */
};

/*
 * Hands the bytes to @options->take as soon as they are certain. Returns 0, or
 * -1 with the line and what would settle it in @problem.
 */
int paste_read(FILE *in, const struct paste_options *options,
	       struct paste_report *report, struct problem *problem);

#endif
