/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernel versions that the driver builds for. */
#ifndef RFID_COMPAT_H
#define RFID_COMPAT_H

#include <linux/device.h>
#include <linux/kfifo.h>
#include <linux/version.h>
#include <linux/workqueue.h>
#include <net/genetlink.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define rfid_tty_flag char
#define rfid_tty_count int
#define rfid_dump_attrs(cb) (genl_dumpit_info(cb)->attrs)
#else
#define rfid_tty_flag u8
#define rfid_tty_count size_t
#define rfid_dump_attrs(cb) (genl_info_dump(cb)->attrs)
#endif

/*
 * Renamed in 6.8, and in some stable kernels before it. Later ones ignore the
 * old flag, so there a missing name must stop the build, not open the groups.
 */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0) && \
	!defined(GENL_MCAST_CAP_NET_ADMIN)
#define GENL_MCAST_CAP_NET_ADMIN GENL_UNS_ADMIN_PERM
#endif

/* Named in 6.10; the older call does the same. */
#ifndef kfifo_skip_count
#define kfifo_skip_count kfifo_dma_out_finish
#endif

#endif
