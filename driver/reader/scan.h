/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps one reader's tag reports coming, whatever it needs for that. */
#ifndef RFID_READER_SCAN_H
#define RFID_READER_SCAN_H

#include "hearing.h"
#include "peer.h"

struct rfid_scan_settings {
	u32 poll_ms;
	u32 silence_ms;
	u32 antennas;
	u32 air;
};

enum rfid_scan_mode {
	RFID_SCAN_OFF,
	RFID_SCAN_PAUSED, /* wanted, so its tags do not age */
	RFID_SCAN_ON,
};

enum rfid_scan_phase {
	RFID_PHASE_WAITING,
	RFID_PHASE_ROUND,
	RFID_PHASE_PROBE,
	RFID_PHASE_STREAMING,
};

struct rfid_scanner {
	struct rfid_peer *peer;
	const struct rfid_scan_settings *settings;
	enum rfid_scan_mode mode;
	enum rfid_scan_phase phase;
	struct rfid_hearing hearing;
	struct rfid_scan scan;

	bool started; /* it may be streaming, and needs a stop */
	bool in_sequence; /* it has answered the round's last order */
	bool missed; /* a reply was lost, and nothing has come since */
	bool flawed; /* a frame of this round may have been lost */
	u8 unanswered; /* orders since it was last heard */
	u32 pause_ms; /* before the next try, while it fails */
	u64 paused_ns; /* what the wait for the next round counts from, or 0 */
	u64 round_ns; /* when the round's first order went out, or 0 */
	u64 tag_ns; /* its last tag, or the start of the scan */

	struct rfid_order order;
	struct rfid_job job;
	struct rfid_job stop;
};

void rfid_scanner_init(struct rfid_scanner *scanner, struct rfid_peer *peer,
		       const struct rfid_scan_settings *settings);
void rfid_scanner_set_mode(struct rfid_scanner *scanner,
			   enum rfid_scan_mode mode);
void rfid_scanner_restart(struct rfid_scanner *scanner);
void rfid_scanner_abandon(struct rfid_scanner *scanner);
void rfid_scanner_tick(struct rfid_scanner *scanner);
void rfid_scanner_was_deaf(struct rfid_scanner *scanner);
void rfid_scanner_heard(struct rfid_scanner *scanner,
			const struct rfid_frame *frame, bool with_tag);

#endif
