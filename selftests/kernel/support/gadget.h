/* SPDX-License-Identifier: GPL-2.0-only */
/* A USB serial port whose far end is in the same guest: dummy_hcd and g_serial. */
#ifndef SELFTESTS_GADGET_H
#define SELFTESTS_GADGET_H

#define GADGET_FAR_END "/dev/ttyGS0"
#define NO_GADGET "this kernel lacks dummy_hcd, g_serial or the host's driver"

/* These give the host's port, or NULL if the kernel lacks a module. */
const char *gadget_plug_acm(void);
const char *gadget_plug_usb_serial(void);

/* Also gives back USB bus 1, where the FTDI is looked for. */
void gadget_unplug(void);

#endif
