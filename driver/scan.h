/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps tag reports coming, whatever the reader needs for that. */
#ifndef RFID_SCAN_H
#define RFID_SCAN_H

#include "wire.h"

#define RFID_ADDRESSES_MAX 32

/* One reader on the bus. */
struct rfid_node {
	struct rfid_target target;
	struct rfid_scan scan;
	bool started; /* it may be streaming, and needs a stop */
	bool streaming;
	bool silent;
	u8 unanswered; /* orders since it was last heard */
	u32 pause_ms; /* before the next try, while it fails */
	u64 paused_ns; /* what the wait for the next round counts from, or 0 */
	u64 heard_ns;
	u64 tag_ns; /* its last tag, or the start of the scan */
};

struct rfid_scanner {
	u32 poll_ms;
	u32 silence_ms;
	u32 antennas;
	u32 air;
	bool kept_on; /* by sysfs */
	unsigned int files; /* that asked for it */

	struct rfid_node *in_round; /* or NULL; then @order is not due */
	bool answered; /* the round's last order */
	bool orphaned; /* the job on the wire is of a scan that was reset */
	u64 round_ns;
	struct rfid_order order;
	struct rfid_job job;

	unsigned int turn;
	unsigned int count;
	struct rfid_node nodes[RFID_ADDRESSES_MAX];
};

static inline bool rfid_scan_wanted(const struct rfid_scanner *scanner)
{
	return scanner->kept_on || scanner->files;
}

void rfid_scan_init(struct rfid_device *dev);
bool rfid_scan_silent(const struct rfid_device *dev);
void rfid_scan_demand_changed(struct rfid_device *dev);
void rfid_scan_reset(struct rfid_device *dev);
void rfid_scan_set_addresses(struct rfid_device *dev, const u16 *addresses,
			     unsigned int count);

bool rfid_scan_in_sequence(const struct rfid_device *dev);
struct rfid_job *rfid_scan_next(struct rfid_device *dev);
void rfid_scan_heard(struct rfid_device *dev, const struct rfid_frame *frame);
void rfid_scan_saw_tag(struct rfid_device *dev, const struct rfid_frame *frame);

#endif
