/* SPDX-License-Identifier: GPL-2.0-only */
/* The family "rfid" on a bare socket, so that 32-bit tests need no libnl. */
#ifndef SELFTESTS_GENL_H
#define SELFTESTS_GENL_H

#include <linux/genetlink.h>
#include <linux/rfid.h>

#include "base.h"

#define NO_DEVICE (-1)

struct genl {
	int fd;
	u16 family;
	u32 reads_group;
	u32 events_group;

	/* The message that genl_next() gave last. */
	u8 command;
	int error; /* of the last acknowledgement or end of a dump */
	const struct nlattr *attributes[RFID_A_MAX + 1];

	size_t used;
	size_t len;
	u32 buffer[8192];
};

struct genl *genl_open(void);
struct genl *genl_try_open(void); /* NULL without the module */
struct genl *genl_socket(void); /* without looking the family up */
void genl_close(struct genl *genl);
int genl_join(const struct genl *genl, u32 group); /* 0 or an errno */

void genl_send(const struct genl *genl, u8 command, u16 flags,
	       const void *attributes, size_t len);
void genl_ask(const struct genl *genl, u8 command, u16 flags, int device);

/* False for an error, an acknowledgement or the end of a dump. */
bool genl_next(struct genl *genl);
void genl_expect(struct genl *genl, u8 command);

/* Reads to the end of an answer; gives how many messages it had. */
unsigned int genl_drain(struct genl *genl);

bool genl_has(const struct genl *genl, int attribute);
u64 genl_number(const struct genl *genl, int attribute);
const char *genl_string(const struct genl *genl, int attribute);
const char *genl_hex(const struct genl *genl, int attribute);
u64 genl_counter(const struct genl *genl, enum rfid_counter which);

#endif
