/* SPDX-License-Identifier: GPL-2.0-only */
/* Protocols that people plug in, and that the driver does not speak. */
#ifndef COMMON_STRAY_FOREIGN_H
#define COMMON_STRAY_FOREIGN_H

#include "proto/port.h"

/* Says what sends the frames that hold most of these bytes, or gives NULL. */
const char *foreign_identify(const u8 *bytes, size_t len);

#endif
