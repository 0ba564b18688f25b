/* SPDX-License-Identifier: GPL-2.0-only */
/* In place of the driver's file of this name: there are no tracepoints here. */
#ifndef SIM_BASE_TRACE_H
#define SIM_BASE_TRACE_H

#define trace_rfid_tag(device, tag)
#define trace_rfid_decision(device, listed, fired)

#endif
