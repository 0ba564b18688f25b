/* SPDX-License-Identifier: GPL-2.0-only */
/* The attachments that the recorder has open, as readers come and go. */
#ifndef RFIDCTL_LOG_SOURCES_H
#define RFIDCTL_LOG_SOURCES_H

#include <rfidtty.h>
#include <sys/queue.h>

struct source {
	TAILQ_ENTRY(source) link;
	struct rfid_reader *reader; /* NULL once it had to be given up */
	uint64_t attachment;
	unsigned int device;
	char name[RFID_NAME_SIZE];
	uint64_t name_due_ns; /* until then, a new reader may yet get its name */
	bool detached;
	bool ready; /* it may have events */
	const struct rfid_record *visit; /* read, and not yet recorded */
};

struct sources {
	TAILQ_HEAD(source_list, source) list; /* oldest first */
	char **names; /* ends with NULL; none means every reader */
	bool visits;
	int inotify;
	uint64_t alert_until_ns; /* /dev has just changed */
	int trouble; /* the errno with which the last search failed, or 0 */
	int told; /* and the one that the user knows of */
};

/* Returns EXIT_SUCCESS, or EXIT_FAILURE after a message. */
int sources_start(struct sources *sources, char **names, bool visits);
void sources_end(struct sources *sources);
/* Opens new readers, and notes the names and the ends of the others. */
void sources_search(struct sources *sources);
/* How soon to search again. */
unsigned int sources_interval_ms(const struct sources *sources);
/* Waits for @other_fd, for /dev, and for events if @listen. True if /dev changed. */
bool sources_wait(struct sources *sources, int other_fd, bool listen,
		  int timeout_ms);
void sources_remove(struct sources *sources, struct source *source);
/* True only if it is sure that this attachment can no longer be read. */
bool sources_lack(const struct sources *sources, uint64_t attachment,
		  unsigned int device);
/* Notes its name, or its end. */
void source_refresh(struct source *source);
bool source_awaits_name(const struct source *source);

#endif
