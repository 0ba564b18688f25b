/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The little that this directory needs, from the kernel or from libc. */
#ifndef RFID_PROTO_PORT_H
#define RFID_PROTO_PORT_H

#ifdef __KERNEL__
#include <linux/errno.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <errno.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef __u8 u8;
typedef __s8 s8;
typedef __u16 u16;
typedef __s16 s16;
typedef __u32 u32;
typedef __s32 s32;
typedef __u64 u64;
#endif

#endif
