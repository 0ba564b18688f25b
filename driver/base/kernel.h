/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the engine and its parts may use of the kernel. The simulation has a
 * file of its own in place of this one.
 */
#ifndef RFID_BASE_KERNEL_H
#define RFID_BASE_KERNEL_H

#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/kfifo.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/random.h>
#include <linux/refcount.h>
#include <linux/sched/signal.h>
#include <linux/siphash.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/uaccess.h>

/* For large allocations on a user's behalf: fail, rather than kill for room. */
#define RFID_GFP_USER (GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

#endif
