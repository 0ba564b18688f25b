/* SPDX-License-Identifier: GPL-2.0-only */
/* Every way to read a paste, until its lines or its frames leave one. */
#ifndef COMMON_PASTE_CHOICE_H
#define COMMON_PASTE_CHOICE_H

#include "reading.h"

#define READINGS 10

struct choice {
	const struct paste_options *options;
	struct reading readings[READINGS]; /* the most usual first */
	bool plain; /* all lines were plain hex, which then stays hex */
	bool directed; /* some line's direction was more than a weak arrow */
	unsigned long held_since; /* the first line on which readings differ */
	size_t handed; /* of each reading's bytes */
	size_t judged; /* bytes held when the frames were last asked */
};

#define for_each_alive(reading, choice)                          \
	for (struct reading *reading = (choice)->readings;       \
	     reading < (choice)->readings + READINGS; reading++) \
		if (reading->alive)

void choice_init(struct choice *choice, const struct paste_options *options);
void choice_free(struct choice *choice);

/*
 * Hands on the bytes if they are certain now. With @last they have to be, or it
 * returns -1.
 */
int choice_settle(struct choice *choice, unsigned long line, bool last,
		  struct problem *problem);

struct reading *choice_first(struct choice *choice);

#endif
