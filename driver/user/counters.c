// SPDX-License-Identifier: GPL-2.0-only
/* The counters, and their directory in sysfs. */

#include "device/device.h"
#include "sysfs.h"

struct counter_attribute {
	struct device_attribute attribute;
	enum rfid_counter counter;
};

static ssize_t counter_show(struct device *device,
			    struct device_attribute *attribute, char *text)
{
	const struct counter_attribute *file =
		container_of(attribute, struct counter_attribute, attribute);
	struct rfid_status status;

	return rfid_device_get_status(rfid_device_of(device), &status) ?:
		       sysfs_emit(text, "%llu\n", status.counters[file->counter]);
}

#define COUNTER(name, id)                                               \
	(&((struct counter_attribute){                                  \
		   .attribute = __ATTR(name, 0444, counter_show, NULL), \
		   .counter = RFID_COUNTER_##id })                      \
		  .attribute.attr)

static struct attribute *counter_attributes[] = {
	COUNTER(bytes, BYTES),
	COUNTER(frames, FRAMES),
	COUNTER(tags, TAGS),
	COUNTER(skipped_bytes, SKIPPED_BYTES),
	COUNTER(bad_checks, BAD_CHECKS),
	COUNTER(bad_lengths, BAD_LENGTHS),
	COUNTER(timeouts, TIMEOUTS),
	COUNTER(line_errors, LINE_ERRORS),
	COUNTER(undecodable, UNDECODABLE),
	COUNTER(quirks, QUIRKS),
	COUNTER(lost_records, LOST_RECORDS),
	COUNTER(lost_netlink, LOST_NETLINK),
	COUNTER(sent_bytes, SENT_BYTES),
	COUNTER(sent_frames, SENT_FRAMES),
	COUNTER(send_stalls, SEND_STALLS),
	COUNTER(echoes, ECHOES),
	COUNTER(unanswered, UNANSWERED),
	COUNTER(late_replies, LATE_REPLIES),
	COUNTER(silences, SILENCES),
	COUNTER(arrivals, ARRIVALS),
	COUNTER(departures, DEPARTURES),
	COUNTER(evictions, EVICTIONS),
	COUNTER(untracked, UNTRACKED),
	COUNTER(allowed, ALLOWED),
	COUNTER(denied, DENIED),
	COUNTER(pulses, PULSES),
	COUNTER(relay_failures, RELAY_FAILURES),
	NULL,
};

/* One file for each counter but the padding, and the NULL. */
static_assert(ARRAY_SIZE(counter_attributes) == RFID_COUNTER_MAX);

const struct attribute_group rfid_counters_group = {
	.name = "statistics",
	.attrs = counter_attributes,
};
