/* SPDX-License-Identifier: GPL-2.0-only */
/* Loading and unloading $RFID_MODULE. */
#ifndef SELFTESTS_MODULE_H
#define SELFTESTS_MODULE_H

/* Both give 0 or an errno. */
int module_load(const char *parameters);
int module_unload(void);

void module_reload(const char *parameters);

#endif
