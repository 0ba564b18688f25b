// SPDX-License-Identifier: GPL-2.0-only
/* Reads a line's health from its counters. */
#include <inttypes.h>

#include "device.h"
#include "diagnosis.h"
#include "subcommand.h"

/* Attaching in mid-frame skips this much once, and means nothing. */
#define HARMLESS_SKIP 64

#define WRONG_SETTING "the speed or the protocol is probably wrong"

#define SAY(field, ...) snprintf(field, sizeof(field), __VA_ARGS__)

static void advise_probe(struct finding *finding, const struct rfid_info *info,
			 const char *first)
{
	char tty[TTY_PATH_SIZE];

	finding->problem = true;
	SAY(finding->advice,
	    "%s. To find speed and protocol, detach and run 'rfidctl probe %s'",
	    first, tty_path(tty, info));
}

static void judge_quiet_line(struct finding *finding,
			     const struct rfid_info *info, uint64_t sent)
{
	if (sent) {
		SAY(finding->text,
		    "nothing was received, though %" PRIu64
		    " commands were sent as %s at %u baud",
		    sent, protocol_name(info->protocol), info->baud);
		advise_probe(
			finding, info,
			"check the reader's power, wiring and bus address");
		return;
	}
	SAY(finding->text, "nothing was received yet, and nothing sent");
	if (info->protocol == RFID_PROTOCOL_AUTO)
		SAY(finding->advice,
		    "most readers speak only when asked: attach with '--protocol probe --scan'");
	else if (!(info->flags & RFID_INFO_SCANNING))
		SAY(finding->advice,
		    "most readers report tags only after 'rfidctl scan rfid%u on'",
		    info->device);
}

static void judge_working_line(struct finding *finding,
			       const struct rfid_info *info,
			       const uint64_t *counters)
{
	uint64_t skipped = counters[RFID_COUNTER_SKIPPED_BYTES];

	if (info->flags & RFID_INFO_SILENT) {
		finding->problem = true;
		SAY(finding->text, "the reader does not answer the scan");
		SAY(finding->advice,
		    "check its power, wiring and bus address; the scan resumes by itself");
	} else if (skipped > HARMLESS_SKIP &&
		   skipped > counters[RFID_COUNTER_BYTES] / 20) {
		finding->problem = true;
		SAY(finding->text,
		    "%" PRIu64 " of %" PRIu64 " bytes made no frame (%" PRIu64
		    " bad checks, %" PRIu64 " line errors)",
		    skipped, counters[RFID_COUNTER_BYTES],
		    counters[RFID_COUNTER_BAD_CHECKS],
		    counters[RFID_COUNTER_LINE_ERRORS]);
		/* A few frames may be chance, or date from another setting. */
		if (skipped > counters[RFID_COUNTER_BYTES] / 10 * 9)
			advise_probe(finding, info, WRONG_SETTING);
		else
			SAY(finding->advice,
			    "check cable, ground and termination; on two-wire RS-485, run 'rfidctl set rfid%u echo=1'",
			    info->device);
	} else {
		SAY(finding->text,
		    "%" PRIu64 " good %s frames and %" PRIu64
		    " tag reads at %u baud",
		    counters[RFID_COUNTER_FRAMES],
		    protocol_name(info->protocol), counters[RFID_COUNTER_TAGS],
		    info->baud);
	}
}

void judge_line(const struct rfid_device_list *list, size_t index,
		struct finding *finding)
{
	const struct rfid_info *info = rfid_device_list_get_info(list, index);
	uint64_t counters[RFID_COUNTER_MAX + 1];
	unsigned int i;

	for (i = 0; i <= RFID_COUNTER_MAX; i++)
		counters[i] = rfid_device_list_get_counter(list, index, i);
	*finding = (struct finding){ 0 };

	if (!counters[RFID_COUNTER_BYTES]) {
		judge_quiet_line(finding, info,
				 counters[RFID_COUNTER_SENT_FRAMES]);
	} else if (!counters[RFID_COUNTER_FRAMES]) {
		SAY(finding->text,
		    "%" PRIu64
		    " bytes were received, but no frame (%s at %u baud)",
		    counters[RFID_COUNTER_BYTES], protocol_name(info->protocol),
		    info->baud);
		advise_probe(finding, info,
			     counters[RFID_COUNTER_LINE_ERRORS] ?
				     "framing errors point to a wrong speed" :
				     WRONG_SETTING);
	} else {
		judge_working_line(finding, info, counters);
	}
}
