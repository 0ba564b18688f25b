// SPDX-License-Identifier: GPL-2.0-only
/* Names the fields of each record. Scripts depend on every word in here. */
#include <stdarg.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#include "device.h"
#include "holders.h"
#include "row.h"
#include "signals.h"
#include "subcommand.h"

const struct key_info keys[KEY_END] = {
	[KEY_TYPE] = { "type", VALUE_STRING, true },
	[KEY_DEVICE] = { "device", VALUE_STRING, true },
	[KEY_PROTOCOL] = { "protocol", VALUE_STRING },
	[KEY_FROM] = { "from", VALUE_STRING },
	[KEY_ID] = { "id", VALUE_STRING, true },
	[KEY_ID_TEXT] = { "id_text", VALUE_STRING, true },
	[KEY_URI] = { "uri", VALUE_STRING },
	[KEY_HOLDER] = { "holder", VALUE_STRING },
	[KEY_STATE] = { "state", VALUE_STRING },
	[KEY_TTY] = { "tty", VALUE_STRING },
	[KEY_SOURCE] = { "source", VALUE_STRING },
	[KEY_ACTION] = { "action", VALUE_STRING },
	[KEY_UID] = { "uid", VALUE_NUMBER },
	[KEY_DECISION] = { "decision", VALUE_STRING },
	[KEY_ADDRESS] = { "address", VALUE_NUMBER },
	[KEY_COMMAND] = { "command", VALUE_CODE },
	[KEY_STATUS] = { "status", VALUE_CODE },
	[KEY_DATA] = { "data", VALUE_BYTES },
	[KEY_QUIRK] = { "quirk", VALUE_BOOL },
	[KEY_ANTENNA] = { "antenna", VALUE_NUMBER },
	[KEY_SUB_ANTENNA] = { "sub_antenna", VALUE_NUMBER },
	[KEY_RSSI_DBM] = { "rssi_dbm", VALUE_HUNDREDTHS },
	[KEY_RSSI_RAW] = { "rssi_raw", VALUE_NUMBER },
	[KEY_AIR] = { "air", VALUE_STRING, true },
	[KEY_PC] = { "pc", VALUE_CODE, true },
	[KEY_TID] = { "tid", VALUE_BYTES },
	[KEY_FREQUENCY_KHZ] = { "frequency_khz", VALUE_NUMBER },
	[KEY_CHANNEL] = { "channel", VALUE_NUMBER, true },
	[KEY_PHASE] = { "phase", VALUE_NUMBER, true },
	[KEY_READ_COUNT] = { "read_count", VALUE_NUMBER },
	[KEY_EAS] = { "eas", VALUE_NUMBER },
	[KEY_DSFID] = { "dsfid", VALUE_CODE },
	[KEY_STORED] = { "stored", VALUE_BOOL },
	[KEY_DIRECTION] = { "direction", VALUE_STRING },
	[KEY_READS] = { "reads", VALUE_NUMBER },
	[KEY_DURATION_MS] = { "duration_ms", VALUE_NUMBER },
	[KEY_FIRST_SEEN] = { "first_seen", VALUE_STRING, true },
	[KEY_LAST_SEEN] = { "last_seen", VALUE_STRING, true },
	[KEY_FIRST_ANTENNA] = { "first_antenna", VALUE_NUMBER },
	[KEY_LAST_ANTENNA] = { "last_antenna", VALUE_NUMBER },
	[KEY_PEAK_RSSI_DBM] = { "peak_rssi_dbm", VALUE_HUNDREDTHS },
	[KEY_PEAK_RSSI_RAW] = { "peak_rssi_raw", VALUE_NUMBER },
	[KEY_PEAK_TIME] = { "peak_time", VALUE_STRING, true },
	[KEY_REASON] = { "reason", VALUE_STRING },
	[KEY_ALARM] = { "alarm", VALUE_BOOL },
	[KEY_FIRED] = { "fired", VALUE_BOOL },
	[KEY_RELAY] = { "relay", VALUE_NUMBER },
	[KEY_RELEASE] = { "release", VALUE_BOOL },
	[KEY_ERROR] = { "error", VALUE_STRING },
	[KEY_DECISION_NS] = { "decision_ns", VALUE_NUMBER, true },
	[KEY_INPUTS] = { "inputs", VALUE_CODE },
	[KEY_PORT] = { "port", VALUE_NUMBER },
	[KEY_LEVEL] = { "level", VALUE_NUMBER },
	[KEY_COUNT] = { "count", VALUE_NUMBER },
	[KEY_READER_TIME_US] = { "reader_time_us", VALUE_NUMBER, true },
	[KEY_READER_SEQ] = { "reader_seq", VALUE_NUMBER, true },
	[KEY_FRAME] = { "frame", VALUE_BYTES, true },
	[KEY_TIME] = { "time", VALUE_STRING, true },
	[KEY_LOCAL_TIME] = { "local_time", VALUE_STRING, true },
	[KEY_TIME_NS] = { "time_ns", VALUE_NUMBER, true },
	[KEY_HOST] = { "host", VALUE_STRING, true },
	[KEY_NAME] = { "name", VALUE_STRING, true },
	[KEY_SEQ] = { "seq", VALUE_NUMBER, true },
	[KEY_TYPE_SEQ] = { "type_seq", VALUE_NUMBER, true },
};

const char *const record_type_names[RFID_RECORD_JUNK + 1] = {
	[RFID_RECORD_LOST] = "lost",	 [RFID_RECORD_FRAME] = "frame",
	[RFID_RECORD_READ] = "read",	 [RFID_RECORD_ARRIVE] = "arrive",
	[RFID_RECORD_DEPART] = "depart", [RFID_RECORD_GATE] = "gate",
	[RFID_RECORD_INPUT] = "input",	 [RFID_RECORD_DEVICE] = "device",
	[RFID_RECORD_SENT] = "sent",	 [RFID_RECORD_JUNK] = "junk",
};

static const char *const airs[] = {
	[RFID_AIR_GEN2] = "gen2",
	[RFID_AIR_ISO18000_6B] = "iso18000-6b",
	[RFID_AIR_GB] = "gb",
	[RFID_AIR_ISO14443A] = "iso14443a",
	[RFID_AIR_ISO15693] = "iso15693",
	[RFID_AIR_EM4100] = "em4100",
};

static const char *const directions[] = {
	[RFID_DIRECTION_IN] = "in",
	[RFID_DIRECTION_OUT] = "out",
	[RFID_DIRECTION_TURNED_BACK] = "turned-back",
};

static const char *const states[] = {
	[RFID_STATE_ATTACHED] = "attached", [RFID_STATE_PROTOCOL] = "protocol",
	[RFID_STATE_SILENT] = "silent",	    [RFID_STATE_BACK] = "back",
	[RFID_STATE_DETACHED] = "detached",
};

static const char *const reasons[] = {
	[RFID_DEPART_UNSEEN] = "unseen",
	[RFID_DEPART_EVICTED] = "evicted",
	[RFID_DEPART_DETACHED] = "detached",
};

static const char *const sources[] = {
	[RFID_GATE_SOURCE_DRIVER] = "driver",
	[RFID_GATE_SOURCE_READER] = "reader",
	[RFID_GATE_SOURCE_RELAY] = "relay",
	[RFID_GATE_SOURCE_USER] = "user",
	[RFID_GATE_SOURCE_INPUT] = "input",
};

const char *const denial_names[RFID_DENIAL_CLOCK + 1] = {
	[RFID_DENIAL_UNLISTED] = "unlisted",
	[RFID_DENIAL_INACTIVE] = "inactive",
	[RFID_DENIAL_NOT_YET] = "not-yet",
	[RFID_DENIAL_EXPIRED] = "expired",
	[RFID_DENIAL_HOURS] = "hours",
	[RFID_DENIAL_DOOR] = "door",
	[RFID_DENIAL_LOCKED] = "locked",
	[RFID_DENIAL_CLOCK] = "clock",
};

const char *const action_names[RFID_DOOR_HELD_OPEN + 1] = {
	[RFID_DOOR_OPEN] = "open",
	[RFID_DOOR_HOLD] = "hold",
	[RFID_DOOR_LOCK] = "lock",
	[RFID_DOOR_AUTO] = "auto",
	[RFID_DOOR_EXIT] = "exit",
	[RFID_DOOR_OPENED] = "opened",
	[RFID_DOOR_CLOSED] = "closed",
	[RFID_DOOR_FORCED_OPEN] = "forced-open",
	[RFID_DOOR_HELD_OPEN] = "held-open",
};

static const char *const decisions[] = {
	[RFID_DECISION_ALLOW] = "allow",
	[RFID_DECISION_DENY] = "deny",
};

static void put(struct row *row, enum key key, int64_t number)
{
	row->values[key] = (struct value){ .present = true, .number = number };
}

static void put_if(struct row *row, bool present, enum key key, int64_t number)
{
	if (present)
		put(row, key, number);
}

static void put_bytes(struct row *row, enum key key, const void *bytes,
		      size_t len)
{
	row->values[key] =
		(struct value){ .present = true, .bytes = bytes, .len = len };
}

/* Leaves the key out for NULL and for an empty string. */
static void put_string(struct row *row, enum key key, const char *string)
{
	if (string && *string)
		put_bytes(row, key, string, strlen(string));
}

#define put_word(row, key, words, index) \
	put_string(row, key,             \
		   (index) < ARRAY_SIZE(words) ? (words)[index] : NULL)

PRINTF_LIKE(3)
static void put_printed(struct row *row, enum key key, const char *format, ...)
{
	size_t room = sizeof(row->strings) - row->strings_len;
	char *string = row->strings + row->strings_len;
	va_list args;
	int len;

	va_start(args, format);
	len = vsnprintf(string, room, format, args);
	va_end(args);
	if (len < 0 || (size_t)len >= room)
		return;
	row->strings_len += len + 1;
	put_string(row, key, string);
}

static void put_time(struct row *row, enum key key, uint64_t time_ns)
{
	uint64_t wall_ns = time_ns + row->clock_offset_ns;
	time_t seconds = wall_ns / 1000000000;
	char text[32];
	struct tm utc;

	if (gmtime_r(&seconds, &utc) &&
	    strftime(text, sizeof(text), "%FT%T", &utc))
		put_printed(row, key, "%s.%06uZ", text,
			    (unsigned int)(wall_ns % 1000000000 / 1000));
}

static void put_id(struct row *row, const struct printer *printer,
		   const struct rfid_id *id, unsigned int air)
{
	/* Programs that read JSON can count on hex. */
	bool both = printer->style == PRINT_JSON;
	char text[ID_TEXT_SIZE];

	id_to_text(text, both ? ID_FORMAT_HEX : printer->id_format, id->bytes,
		   id->len);
	put_printed(row, KEY_ID, "%s", text);
	if (printer->id_format != ID_FORMAT_HEX &&
	    id_to_text(text, printer->id_format, id->bytes, id->len))
		put_printed(row, KEY_ID_TEXT, "%s", text);
	if ((air == RFID_AIR_GEN2 || air == RFID_AIR_UNKNOWN) &&
	    id_to_text(text, ID_FORMAT_GS1, id->bytes, id->len))
		put_printed(row, KEY_URI, "%s", text);
	if (printer->live)
		put_string(row, KEY_HOLDER,
			   holder_of(row->values[KEY_NAME].bytes, id));
	put_word(row, KEY_AIR, airs, air);
}

static void put_tag(struct row *row, const struct printer *printer,
		    const struct rfid_tag *tag)
{
	uint32_t has = tag->fields;

	put_id(row, printer, &tag->id, tag->air);
	put_if(row, has & RFID_HAS_ADDRESS, KEY_ADDRESS, tag->address);
	put_if(row, has & RFID_HAS_ANTENNA, KEY_ANTENNA, tag->antenna);
	put_if(row, has & RFID_HAS_SUB_ANTENNA, KEY_SUB_ANTENNA,
	       tag->sub_antenna);
	put_if(row, has & RFID_HAS_RSSI, KEY_RSSI_DBM, tag->rssi_mbm);
	put_if(row, has & RFID_HAS_RSSI_RAW, KEY_RSSI_RAW, tag->rssi_raw);
	put_if(row, has & RFID_HAS_PC, KEY_PC, tag->pc);
	if (has & RFID_HAS_TID)
		put_bytes(row, KEY_TID, tag->tid.bytes, tag->tid.len);
	put_if(row, has & RFID_HAS_FREQUENCY, KEY_FREQUENCY_KHZ,
	       tag->frequency_khz);
	put_if(row, has & RFID_HAS_CHANNEL, KEY_CHANNEL, tag->channel);
	put_if(row, has & RFID_HAS_PHASE, KEY_PHASE, tag->phase);
	put_if(row, has & RFID_HAS_WIDE_PHASE, KEY_PHASE, tag->wide_phase);
	put_if(row, has & RFID_HAS_READ_COUNT, KEY_READ_COUNT, tag->read_count);
	put_if(row, has & RFID_HAS_EAS, KEY_EAS, tag->eas);
	put_if(row, has & RFID_HAS_DSFID, KEY_DSFID, tag->dsfid);
	put_if(row, has & RFID_HAS_READER_TIME, KEY_READER_TIME_US,
	       tag->reader_time_us);
	put_if(row, has & RFID_HAS_READER_SEQ, KEY_READER_SEQ, tag->reader_seq);
	put_if(row, tag->flags & RFID_TAG_STORED, KEY_STORED, true);
}

static void put_visit(struct row *row, const struct printer *printer,
		      const struct rfid_visit *visit)
{
	uint32_t has = visit->fields;

	put_id(row, printer, &visit->id, visit->air);
	put_if(row, has & RFID_HAS_ADDRESS, KEY_ADDRESS, visit->address);
	put_word(row, KEY_DIRECTION, directions, visit->direction);
	put(row, KEY_READS, visit->reads);
	put(row, KEY_DURATION_MS, (visit->last_ns - visit->first_ns) / 1000000);
	put_time(row, KEY_FIRST_SEEN, visit->first_ns);
	put_time(row, KEY_LAST_SEEN, visit->last_ns);
	put_if(row, has & RFID_HAS_ANTENNA, KEY_FIRST_ANTENNA,
	       visit->first_antenna);
	put_if(row, has & RFID_HAS_ANTENNA, KEY_LAST_ANTENNA,
	       visit->last_antenna);
	put_if(row, has & RFID_HAS_RSSI, KEY_PEAK_RSSI_DBM,
	       visit->peak_rssi_mbm);
	put_if(row, has & RFID_HAS_RSSI_RAW, KEY_PEAK_RSSI_RAW,
	       visit->peak_rssi_raw);
	if (has & (RFID_HAS_RSSI | RFID_HAS_RSSI_RAW))
		put_time(row, KEY_PEAK_TIME, visit->peak_ns);
	put_word(row, KEY_REASON, reasons, visit->reason);
}

static void put_gate(struct row *row, const struct printer *printer,
		     const struct rfid_gate_record *record)
{
	const struct rfid_gate_event *gate = &record->gate;
	uint32_t has = gate->fields;

	if (has & RFID_HAS_ID)
		put_id(row, printer, &gate->id, RFID_AIR_UNKNOWN);
	put_word(row, KEY_SOURCE, sources, gate->source);
	put_word(row, KEY_ACTION, action_names, gate->action);
	put_if(row, has & RFID_HAS_UID, KEY_UID, gate->uid);
	put_word(row, KEY_DECISION, decisions, gate->decision);
	if (gate->decision == RFID_DECISION_DENY)
		put_word(row, KEY_REASON, denial_names, gate->denial);
	put_word(row, KEY_DIRECTION, directions, gate->direction);
	put_if(row, has & RFID_HAS_ADDRESS, KEY_ADDRESS, gate->address);
	put_if(row, has & RFID_HAS_ANTENNA, KEY_ANTENNA, gate->antenna);
	put_if(row, has & RFID_HAS_ALARM, KEY_ALARM, gate->alarm);
	put_if(row, has & RFID_HAS_INPUTS, KEY_INPUTS, gate->inputs);
	put_if(row, has & RFID_HAS_READER_TIME, KEY_READER_TIME_US,
	       gate->reader_time_us);
	put_if(row,
	       gate->source == RFID_GATE_SOURCE_DRIVER ||
		       (gate->flags & RFID_GATE_FIRED),
	       KEY_FIRED, gate->flags & RFID_GATE_FIRED);
	put_if(row, gate->source == RFID_GATE_SOURCE_RELAY, KEY_RELEASE,
	       gate->flags & RFID_GATE_RELEASE);
	put_if(row, gate->relay, KEY_RELAY, gate->relay);
	if (gate->error)
		put_string(row, KEY_ERROR, strerror(gate->error));
	put_if(row, gate->decided_ns, KEY_DECISION_NS,
	       gate->decided_ns - record->header.time_ns);
}

static void put_input(struct row *row, const struct rfid_input *input)
{
	put_if(row, input->fields & RFID_HAS_ADDRESS, KEY_ADDRESS,
	       input->address);
	put(row, KEY_PORT, input->port);
	put(row, KEY_LEVEL, input->level);
	put_if(row, input->fields & RFID_HAS_READER_TIME, KEY_READER_TIME_US,
	       input->reader_time_us);
}

static void put_device(struct row *row, const struct rfid_device_record *record)
{
	put_word(row, KEY_STATE, states, record->state);
	put_string(row, KEY_PROTOCOL, protocol_name(record->protocol));
	put_if(row, record->fields & RFID_HAS_ADDRESS, KEY_ADDRESS,
	       record->address);
	put_string(row, KEY_TTY, record->tty);
	put_string(row, KEY_NAME, record->name);
}

static void put_frame(struct row *row, const struct rfid_frame_record *frame)
{
	put_string(row, KEY_TYPE, record_type_names[RFID_RECORD_FRAME]);
	put_string(row, KEY_PROTOCOL, protocol_name(frame->protocol));
	if (frame->header.type == RFID_RECORD_SENT)
		put_string(row, KEY_FROM, "host");
	put_if(row, frame->flags & RFID_FRAME_HAS_ADDRESS, KEY_ADDRESS,
	       frame->address);
	put(row, KEY_COMMAND, frame->command);
	put_if(row, frame->flags & RFID_FRAME_HAS_STATUS, KEY_STATUS,
	       frame->status);
	put_bytes(row, KEY_DATA, rfid_frame_data(frame), frame->data_len);
	put_if(row, frame->flags & RFID_FRAME_QUIRK, KEY_QUIRK, true);
	put_bytes(row, KEY_FRAME, frame->bytes, frame->len);
}

static void put_body(struct row *row, const struct printer *printer,
		     const struct rfid_record *record)
{
	const struct rfid_visit_record *visit = (const void *)record;
	const struct rfid_input_record *input = (const void *)record;
	const struct rfid_frame_record *frame = (const void *)record;
	const struct rfid_lost_record *lost = (const void *)record;
	const struct rfid_tag_record *tag = (const void *)record;

	switch (record->type) {
	case RFID_RECORD_LOST:
		/* Netlink's have no count, and belong to no device. */
		put_if(row, lost->count, KEY_COUNT, lost->count);
		row->values[KEY_DEVICE].present &= lost->count != 0;
		break;
	case RFID_RECORD_FRAME:
	case RFID_RECORD_SENT:
		put_frame(row, frame);
		break;
	case RFID_RECORD_READ:
	case RFID_RECORD_ARRIVE:
		put_tag(row, printer, &tag->tag);
		break;
	case RFID_RECORD_DEPART:
		put_visit(row, printer, &visit->visit);
		break;
	case RFID_RECORD_GATE:
		put_gate(row, printer, (const void *)record);
		break;
	case RFID_RECORD_INPUT:
		put_input(row, &input->input);
		break;
	case RFID_RECORD_DEVICE:
		put_device(row, (const void *)record);
		break;
	case RFID_RECORD_JUNK:
		put_bytes(row, KEY_DATA, frame->bytes, frame->len);
		break;
	}
}

static void start_row(struct row *row, const char *type)
{
	memset(row, 0, sizeof(*row));
	put_string(row, KEY_TYPE, type);
}

/* The wall clock is read for each record, as it can be set at any time. */
static void put_origin(struct row *row, unsigned int device, const char *name)
{
	static struct utsname system;
	struct timespec wall;

	if (!*system.nodename)
		uname(&system);
	clock_gettime(CLOCK_REALTIME, &wall);
	row->clock_offset_ns =
		wall.tv_sec * 1000000000LL + wall.tv_nsec - monotonic_ns();
	put_printed(row, KEY_DEVICE, "rfid%u", device);
	put_string(row, KEY_HOST, system.nodename);
	put_string(row, KEY_NAME, name);
}

bool row_from_record(struct row *row, const struct printer *printer,
		     const struct rfid_record *record, const char *name)
{
	if (record->type >= ARRAY_SIZE(record_type_names))
		return false;
	start_row(row, record_type_names[record->type]);
	if (printer->live) {
		put_origin(row, record->device, name);
		if (printer->clock_offset_ns)
			row->clock_offset_ns = printer->clock_offset_ns;
		put(row, KEY_TIME_NS, record->time_ns);
		put_if(row, record->seq, KEY_SEQ, record->seq);
		put_if(row, record->seq, KEY_TYPE_SEQ, record->type_seq);
	}
	if (printer->live || printer->dated) {
		row->time_ns = record->time_ns + row->clock_offset_ns;
		put_time(row, KEY_TIME, record->time_ns);
	}
	put_body(row, printer, record);
	return true;
}

void row_from_visit(struct row *row, const struct printer *printer,
		    const struct rfid_visit *visit, unsigned int device,
		    const char *name)
{
	start_row(row, "present");
	put_origin(row, device, name);
	row->time_ns = visit->last_ns + row->clock_offset_ns;
	put_time(row, KEY_TIME, visit->last_ns);
	put_visit(row, printer, visit);
}

void row_from_tag(struct row *row, const struct rfid_tag *tag)
{
	static const struct printer plain;

	start_row(row, NULL);
	put_tag(row, &plain, tag);
}
