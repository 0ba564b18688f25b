// SPDX-License-Identifier: GPL-2.0-only
/* The released layout of every structure. A row here never changes. */
#include <kselftest_harness.h>
#include <linux/rfid.h>
#include <stddef.h>

#define ROW(...)            \
	{                   \
		__VA_ARGS__ \
	}
#define SIZE(type, size) ROW(#type, 0, 0, sizeof(struct type), size)
#define TAIL(type, member, offset) \
	ROW(#type "." #member, offsetof(struct type, member), offset, 0, 0)
#define MEMBER(type, member, offset, size)                            \
	ROW(#type "." #member, offsetof(struct type, member), offset, \
	    sizeof(((struct type *)NULL)->member), size)

static const struct {
	const char *name;
	size_t offset;
	size_t released_offset;
	size_t size;
	size_t released_size;
} rows[] = {
	SIZE(rfid_record, 32),
	MEMBER(rfid_record, size, 0, 2),
	MEMBER(rfid_record, type, 2, 2),
	MEMBER(rfid_record, device, 4, 4),
	MEMBER(rfid_record, seq, 8, 8),
	MEMBER(rfid_record, type_seq, 16, 8),
	MEMBER(rfid_record, time_ns, 24, 8),

	SIZE(rfid_lost_record, 40),
	MEMBER(rfid_lost_record, header, 0, 32),
	MEMBER(rfid_lost_record, count, 32, 8),

	SIZE(rfid_frame_record, 56),
	MEMBER(rfid_frame_record, header, 0, 32),
	MEMBER(rfid_frame_record, protocol, 32, 2),
	MEMBER(rfid_frame_record, flags, 34, 2),
	MEMBER(rfid_frame_record, address, 36, 2),
	MEMBER(rfid_frame_record, command, 38, 2),
	MEMBER(rfid_frame_record, status, 40, 2),
	MEMBER(rfid_frame_record, len, 42, 2),
	MEMBER(rfid_frame_record, data_offset, 44, 2),
	MEMBER(rfid_frame_record, data_len, 46, 2),
	TAIL(rfid_frame_record, bytes, 56),

	SIZE(rfid_id, 64),
	MEMBER(rfid_id, len, 0, 1),
	MEMBER(rfid_id, bytes, 2, 62),

	SIZE(rfid_tag, 184),
	MEMBER(rfid_tag, fields, 0, 4),
	MEMBER(rfid_tag, address, 4, 2),
	MEMBER(rfid_tag, air, 6, 1),
	MEMBER(rfid_tag, antenna, 7, 1),
	MEMBER(rfid_tag, rssi_mbm, 8, 4),
	MEMBER(rfid_tag, rssi_raw, 12, 4),
	MEMBER(rfid_tag, pc, 16, 2),
	MEMBER(rfid_tag, channel, 18, 1),
	MEMBER(rfid_tag, phase, 19, 1),
	MEMBER(rfid_tag, frequency_khz, 20, 4),
	MEMBER(rfid_tag, reader_time_us, 24, 8),
	MEMBER(rfid_tag, reader_seq, 32, 4),
	MEMBER(rfid_tag, read_count, 36, 4),
	MEMBER(rfid_tag, sub_antenna, 40, 1),
	MEMBER(rfid_tag, eas, 41, 1),
	MEMBER(rfid_tag, dsfid, 42, 1),
	MEMBER(rfid_tag, flags, 43, 1),
	MEMBER(rfid_tag, wide_phase, 44, 4),
	MEMBER(rfid_tag, id, 56, 64),
	MEMBER(rfid_tag, tid, 120, 64),

	SIZE(rfid_tag_record, 216),
	MEMBER(rfid_tag_record, header, 0, 32),
	MEMBER(rfid_tag_record, tag, 32, 184),

	SIZE(rfid_visit, 128),
	MEMBER(rfid_visit, fields, 0, 4),
	MEMBER(rfid_visit, address, 4, 2),
	MEMBER(rfid_visit, air, 6, 1),
	MEMBER(rfid_visit, direction, 7, 1),
	MEMBER(rfid_visit, first_antenna, 8, 1),
	MEMBER(rfid_visit, last_antenna, 9, 1),
	MEMBER(rfid_visit, reason, 10, 1),
	MEMBER(rfid_visit, peak_rssi_mbm, 12, 4),
	MEMBER(rfid_visit, peak_rssi_raw, 16, 4),
	MEMBER(rfid_visit, reads, 32, 8),
	MEMBER(rfid_visit, first_ns, 40, 8),
	MEMBER(rfid_visit, last_ns, 48, 8),
	MEMBER(rfid_visit, peak_ns, 56, 8),
	MEMBER(rfid_visit, id, 64, 64),

	SIZE(rfid_visit_record, 160),
	MEMBER(rfid_visit_record, header, 0, 32),
	MEMBER(rfid_visit_record, visit, 32, 128),

	SIZE(rfid_gate_event, 104),
	MEMBER(rfid_gate_event, fields, 0, 4),
	MEMBER(rfid_gate_event, address, 4, 2),
	MEMBER(rfid_gate_event, antenna, 6, 1),
	MEMBER(rfid_gate_event, source, 7, 1),
	MEMBER(rfid_gate_event, decision, 8, 1),
	MEMBER(rfid_gate_event, direction, 9, 1),
	MEMBER(rfid_gate_event, alarm, 10, 1),
	MEMBER(rfid_gate_event, flags, 11, 1),
	MEMBER(rfid_gate_event, inputs, 12, 1),
	MEMBER(rfid_gate_event, relay, 13, 1),
	MEMBER(rfid_gate_event, error, 14, 2),
	MEMBER(rfid_gate_event, reader_time_us, 16, 8),
	MEMBER(rfid_gate_event, decided_ns, 24, 8),
	MEMBER(rfid_gate_event, uid, 32, 4),
	MEMBER(rfid_gate_event, denial, 36, 1),
	MEMBER(rfid_gate_event, action, 37, 1),
	MEMBER(rfid_gate_event, id, 40, 64),

	SIZE(rfid_gate_record, 136),
	MEMBER(rfid_gate_record, header, 0, 32),
	MEMBER(rfid_gate_record, gate, 32, 104),

	SIZE(rfid_input, 24),
	MEMBER(rfid_input, fields, 0, 4),
	MEMBER(rfid_input, address, 4, 2),
	MEMBER(rfid_input, port, 6, 1),
	MEMBER(rfid_input, level, 7, 1),
	MEMBER(rfid_input, reader_time_us, 8, 8),

	SIZE(rfid_input_record, 56),
	MEMBER(rfid_input_record, header, 0, 32),
	MEMBER(rfid_input_record, input, 32, 24),

	SIZE(rfid_device_record, 176),
	MEMBER(rfid_device_record, header, 0, 32),
	MEMBER(rfid_device_record, protocol, 32, 2),
	MEMBER(rfid_device_record, state, 34, 2),
	MEMBER(rfid_device_record, fields, 36, 4),
	MEMBER(rfid_device_record, address, 40, 2),
	MEMBER(rfid_device_record, tty, 48, 64),
	MEMBER(rfid_device_record, name, 112, 64),

	SIZE(rfid_command, 16),
	MEMBER(rfid_command, flags, 0, 2),
	MEMBER(rfid_command, protocol, 2, 2),
	MEMBER(rfid_command, address, 4, 2),
	MEMBER(rfid_command, command, 6, 2),

	SIZE(rfid_request, 64),
	MEMBER(rfid_request, command, 0, 16),
	MEMBER(rfid_request, data, 16, 8),
	MEMBER(rfid_request, reply, 24, 8),
	MEMBER(rfid_request, data_len, 32, 4),
	MEMBER(rfid_request, reply_size, 36, 4),
	MEMBER(rfid_request, timeout_ms, 40, 4),
	MEMBER(rfid_request, seen_bytes, 44, 4),
	MEMBER(rfid_request, seen_frames, 48, 4),

	SIZE(rfid_info, 192),
	MEMBER(rfid_info, device, 0, 4),
	MEMBER(rfid_info, protocol, 4, 2),
	MEMBER(rfid_info, flags, 6, 2),
	MEMBER(rfid_info, baud, 8, 4),
	MEMBER(rfid_info, timeout_ms, 12, 4),
	MEMBER(rfid_info, select, 16, 4),
	MEMBER(rfid_info, queue_size, 20, 4),
	MEMBER(rfid_info, tty, 64, 64),
	MEMBER(rfid_info, name, 128, 64),

	SIZE(rfid_gate_config, 48),
	MEMBER(rfid_gate_config, mode, 0, 4),
	MEMBER(rfid_gate_config, relay, 4, 4),
	MEMBER(rfid_gate_config, pulse_ms, 8, 4),
	MEMBER(rfid_gate_config, list_ids, 12, 4),
	MEMBER(rfid_gate_config, list_prefixes, 16, 4),

	SIZE(rfid_prefix, 64),
	MEMBER(rfid_prefix, bits, 0, 2),
	MEMBER(rfid_prefix, bytes, 2, 62),

	SIZE(rfid_list, 48),
	MEMBER(rfid_list, ids, 0, 8),
	MEMBER(rfid_list, prefixes, 8, 8),
	MEMBER(rfid_list, ids_size, 16, 4),
	MEMBER(rfid_list, id_count, 20, 4),
	MEMBER(rfid_list, prefix_count, 24, 4),
	MEMBER(rfid_list, tail_bytes, 28, 4),

	SIZE(rfid_pulse, 48),
	MEMBER(rfid_pulse, flags, 0, 2),
	MEMBER(rfid_pulse, protocol, 2, 2),
	MEMBER(rfid_pulse, address, 4, 2),
	MEMBER(rfid_pulse, relay, 6, 2),
	MEMBER(rfid_pulse, pulse_ms, 8, 4),
	MEMBER(rfid_pulse, timeout_ms, 12, 4),
	MEMBER(rfid_pulse, reply, 16, 8),
	MEMBER(rfid_pulse, reply_size, 24, 4),

	SIZE(rfid_grant, 12),
	MEMBER(rfid_grant, from, 0, 4),
	MEMBER(rfid_grant, until, 4, 4),
	MEMBER(rfid_grant, hours, 8, 2),
	MEMBER(rfid_grant, doors, 10, 2),

	SIZE(rfid_rules, 96),
	MEMBER(rfid_rules, list, 0, 48),
	MEMBER(rfid_rules, sets, 48, 8),
	MEMBER(rfid_rules, set_words, 56, 4),
	MEMBER(rfid_rules, flags, 60, 4),
	MEMBER(rfid_rules, clock_from, 64, 4),
	MEMBER(rfid_rules, clock_until, 68, 4),

	SIZE(rfid_door_command, 32),
	MEMBER(rfid_door_command, flags, 0, 2),
	MEMBER(rfid_door_command, address, 2, 2),
	MEMBER(rfid_door_command, action, 4, 4),
	MEMBER(rfid_door_command, pulse_ms, 8, 4),

	SIZE(rfid_door_wiring, 32),
	MEMBER(rfid_door_wiring, flags, 0, 2),
	MEMBER(rfid_door_wiring, address, 2, 2),
	MEMBER(rfid_door_wiring, exit_input, 4, 1),
	MEMBER(rfid_door_wiring, contact_input, 5, 1),
	MEMBER(rfid_door_wiring, polarity, 6, 2),
	MEMBER(rfid_door_wiring, held_ms, 8, 4),

	SIZE(rfid_door_status, 48),
	MEMBER(rfid_door_status, wiring, 0, 32),
	MEMBER(rfid_door_status, mode, 32, 4),
	MEMBER(rfid_door_status, state, 36, 4),

	SIZE(rfid_doors, 1600),
	MEMBER(rfid_doors, list_loaded_ns, 0, 8),
	MEMBER(rfid_doors, list_flags, 8, 4),
	MEMBER(rfid_doors, clock_from, 12, 4),
	MEMBER(rfid_doors, clock_until, 16, 4),
	MEMBER(rfid_doors, count, 20, 4),
	MEMBER(rfid_doors, doors, 64, 1536),

	SIZE(rfid_kept, 16),
	MEMBER(rfid_kept, position, 0, 8),
	MEMBER(rfid_kept, real_ns, 8, 8),

	SIZE(rfid_backlog, 48),
	MEMBER(rfid_backlog, position, 0, 8),
	MEMBER(rfid_backlog, attachment, 8, 8),
	MEMBER(rfid_backlog, events, 16, 8),
	MEMBER(rfid_backlog, size, 24, 4),

	SIZE(rfid_present, 32),
	MEMBER(rfid_present, cursor, 0, 8),
	MEMBER(rfid_present, visits, 8, 8),
	MEMBER(rfid_present, count, 16, 4),
};

TEST(sizes_and_offsets)
{
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(rows[i].released_offset, rows[i].offset)
		{
			TH_LOG("%s moved", rows[i].name);
		}
		EXPECT_EQ(rows[i].released_size, rows[i].size)
		{
			TH_LOG("%s changed its size", rows[i].name);
		}
	}
}

TEST_HARNESS_MAIN
