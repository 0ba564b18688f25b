/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints along the path from bytes to relay. None shows command data. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM rfid

#if !defined(RFID_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define RFID_TRACE_H

#include <linux/rfid.h>
#include <linux/tracepoint.h>

/* clang-format off */
TRACE_EVENT(rfid_rx,
	    TP_PROTO(u32 device, size_t len),
	    TP_ARGS(device, len),
	    TP_STRUCT__entry(__field(u32, device)
			     __field(u32, len)),
	    TP_fast_assign(__entry->device = device;
			   __entry->len = len;),
	    TP_printk("rfid%u len=%u", __entry->device, __entry->len));

DECLARE_EVENT_CLASS(rfid_whole_frame,
		    TP_PROTO(u32 device, u16 command, u16 len),
		    TP_ARGS(device, command, len),
		    TP_STRUCT__entry(__field(u32, device)
				     __field(u16, command)
				     __field(u16, len)),
		    TP_fast_assign(__entry->device = device;
				   __entry->command = command;
				   __entry->len = len;),
		    TP_printk("rfid%u command=%04X len=%u", __entry->device,
			      __entry->command, __entry->len));

DEFINE_EVENT(rfid_whole_frame, rfid_frame,
	     TP_PROTO(u32 device, u16 command, u16 len),
	     TP_ARGS(device, command, len));

DEFINE_EVENT(rfid_whole_frame, rfid_tx,
	     TP_PROTO(u32 device, u16 command, u16 len),
	     TP_ARGS(device, command, len));

TRACE_EVENT(rfid_tag,
	    TP_PROTO(u32 device, const struct rfid_tag *tag),
	    TP_ARGS(device, tag),
	    TP_STRUCT__entry(__field(u32, device)
			     __field(u8, antenna)
			     __dynamic_array(u8, id, tag->id.len)),
	    TP_fast_assign(__entry->device = device;
			   __entry->antenna = tag->antenna;
			   memcpy(__get_dynamic_array(id), tag->id.bytes,
				  tag->id.len);),
	    TP_printk("rfid%u id=%s antenna=%u", __entry->device,
		      __print_hex_str(__get_dynamic_array(id),
				      __get_dynamic_array_len(id)),
		      __entry->antenna));

TRACE_EVENT(rfid_decision,
	    TP_PROTO(u32 device, bool listed, bool fired),
	    TP_ARGS(device, listed, fired),
	    TP_STRUCT__entry(__field(u32, device)
			     __field(bool, listed)
			     __field(bool, fired)),
	    TP_fast_assign(__entry->device = device;
			   __entry->listed = listed;
			   __entry->fired = fired;),
	    TP_printk("rfid%u listed=%d fired=%d", __entry->device,
		      __entry->listed, __entry->fired));
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH base
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
