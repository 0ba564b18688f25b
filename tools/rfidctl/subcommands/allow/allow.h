/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the options of rfidctl allow and its actions. */
#ifndef RFIDCTL_ALLOW_H
#define RFIDCTL_ALLOW_H

#include <rfidtty.h>

#include "common/list/edit/edit.h"

struct allow_request {
	struct list_options options;
	bool options_given; /* any of those but --rules */
	const char *list; /* --list */
	const char *cells[LIST_FIELDS]; /* as in struct edit */
	bool also;
	bool json;
	const char *at;
	int address; /* or -1 */
	unsigned int timeout_ms;
};

/* Each returns the exit status. @reader is NULL if only --list was given. */

/* load.c. Without a @device, the list is printed. */
int allow_load(const struct allow_request *request, const char *device,
	       const char *path);
int allow_clear(const char *device);

int allow_test(const struct allow_request *request, const char *source,
	       const char *id);
int allow_show(const struct allow_request *request, const char *device,
	       const char *id);

/* change.c */
int allow_change(const struct allow_request *request, const char *reader,
		 const char *id, enum edit_kind kind);

int allow_enrol(const struct allow_request *request, const char *reader);

/* load.c, for the others. "-" is standard input. False after a message. */
bool read_list_argument(struct list *list, const char *path,
			const struct list_options *options);
void tell_warnings(const char *name, const struct list *list);

/* values.c. A wrong value is reported, and exits with EXIT_USAGE. */

/* A tag's id in hex, or a number as a list with @options has them; or a prefix. */
struct list_entry entry_argument(const char *text,
				 const struct list_options *options);
struct rfid_id tag_argument(const char *text,
			    const struct list_options *options);
/* What a list with @options has for the tag. False if its id is too short. */
bool cut_to_list(struct list_entry *entry, const struct list_options *options);
int64_t time_argument(const char *what, const char *text);
/* For cells from cell_argument(), which may be NULL. */
void expect_in_order(const char *from, const char *until);
/* Returns the text for the cell. */
const char *cell_argument(const char *what, char *text, enum list_field field);

#endif
