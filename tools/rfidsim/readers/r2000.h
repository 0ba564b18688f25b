/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the R2000 share. */
#ifndef SIM_R2000_H
#define SIM_R2000_H

#include "common.h"
#include "../tags/gen2.h"

/* A handler's status is sent as the only byte, unless it has put data. */
#define OK 0x10
#define ANTENNA_MISSING 0x22
#define NO_TAG 0x36
#define BAD_PARAMETER 0x41

#define PORTS 8
#define FEW_PORTS 4
#define BUFFER_MAX 1000

enum {
	MANUAL_V2_2,
	SECOND_DIALECT,
	D100,
	ONE_ANTENNA,
	FOUR_PORTS,
	BUFFER_END
};

static inline unsigned int r2000_ports(void)
{
	return quirk(FOUR_PORTS) ? FEW_PORTS : PORTS;
}

struct settings {
	u8 detector;
	u8 identifier[12];
	u8 profile;
	u8 power[PORTS];
	u8 region_len;
	u8 region[6];
	u8 beeper;
	u8 drm;
	u8 fast_tid;
};

struct state {
	u8 antenna; /* from 0 */
	u8 power[PORTS];
	bool eight_powers; /* they were last set as eight */
	bool with_phase; /* during an inventory that asks for it */
	u8 fast_tid;
	u8 match_len; /* 0 for none */
	u8 match[RFID_ID_MAX];
	u8 report_code;
	unsigned int buffered;
	struct {
		const struct tag *tag;
		u8 times;
	} buffer[BUFFER_MAX];
};

/* r2000_inventory.c */

/* The working antenna's view of one type of tag. */
struct view r2000_view(const struct node *node, enum tag_type type);
u8 r2000_channel_and_antenna(const struct tag *tag);
/* The top bit of an RSSI or a count, which stands for antennas 5 to 8. */
u8 r2000_upper_antenna(const struct tag *tag);
/* The T of a reply; @data, which may be NULL, goes behind the tag's CRC. */
void r2000_put_tag(struct payload *out, unsigned int count,
		   const struct tag *tag, const struct payload *data);
void r2000_report(struct node *node, struct tag *tag);
int r2000_inventory(struct node *node, struct request *request);
int r2000_switching(struct node *node, struct request *request);
int r2000_buffered(struct node *node, struct request *request);
int r2000_fetch(struct node *node, struct request *request);
int r2000_count(struct node *node, struct request *request);
int r2000_clear(struct node *node, struct request *request);

/* r2000_access.c */

int r2000_set_match(struct node *node, struct request *request);
int r2000_get_match(struct node *node, struct request *request);
int r2000_read(struct node *node, struct request *request);
int r2000_write(struct node *node, struct request *request);
int r2000_lock(struct node *node, struct request *request);
int r2000_kill(struct node *node, struct request *request);
int r2000_6b_inventory(struct node *node, struct request *request);
int r2000_6b_access(struct node *node, struct request *request);

#endif
