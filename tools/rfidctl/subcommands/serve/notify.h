/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling systemd how the service is. */
#ifndef RFIDCTL_SERVE_NOTIFY_H
#define RFIDCTL_SERVE_NOTIFY_H

/* Does nothing under another init system. */
void notify_systemd(const char *state);

#endif
