/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands and replies as lines of text. A line has up to three columns, parted
 * by '|', of words parted by spaces; double quotes keep spaces in a word.
 */
#ifndef SELFTESTS_TRANSCRIPT_H
#define SELFTESTS_TRANSCRIPT_H

#include <rfidtty/commands.h>
#include <stdio.h>

#define TRANSCRIPT_COLUMNS 3
#define TRANSCRIPT_WORDS 40
#define TRANSCRIPT_REPLY_SIZE 16384

struct transcript {
	FILE *file;
	unsigned int number; /* of the line */
	char *words[TRANSCRIPT_COLUMNS][TRANSCRIPT_WORDS]; /* NULL ends each */
	char text[1024];
};

/* @name is a file in selftests/data/commands, without ".txt". Exits on failure. */
void transcript_open(struct transcript *transcript, const char *name);
/* Skips comments. At the end it closes the file and gives false. */
bool transcript_next(struct transcript *transcript);

/* From NAME FIELD=VALUE...; NULL, with a message, if the library refuses. */
struct rfid_values *transcript_request(unsigned int protocol, char **words);
/*
 * An rfid_reply_fn that adds a line FIELD=VALUE[,VALUE...] for each field to
 * @text, which has TRANSCRIPT_REPLY_SIZE bytes and starts as "\n".
 */
void transcript_add_reply(const struct rfid_values *reply, void *text);
/* Whether @text has this word as a line. A final '*' stands for any rest. */
bool transcript_reply_has(const char *text, const char *word);

#endif
