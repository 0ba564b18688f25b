// SPDX-License-Identifier: GPL-2.0-only
/* Reaching a device, and saying what to do when that fails. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "device.h"
#include "out.h"
#include "subcommand.h"

bool module_loaded(void)
{
	return !access("/sys/module/n_rfid/parameters", F_OK);
}

int fail_no_module(void)
{
	return fail(
		"the n_rfid module is not loaded; run 'sudo modprobe n_rfid'");
}

int fail_no_netlink(void)
{
	if (!module_loaded())
		return fail_no_module();
	return fail(
		"the driver's netlink is in the host's network namespace only");
}

int find_device(const char *name)
{
	int device = rfid_device_find(name), error = errno;

	if (device >= 0)
		return device;
	if (!module_loaded())
		fail("%s: no such reader, as the n_rfid module is not loaded; run 'sudo modprobe n_rfid', then 'rfidctl attach TTY'",
		     name);
	else if (error == ENOTTY)
		fail("%s is not a reader's device; a serial port becomes /dev/rfidN with 'rfidctl attach', and 'rfidctl list' shows those",
		     name);
	else if (error == ENOENT)
		fail("%s: no such reader; 'rfidctl list' shows those attached",
		     name);
	else
		fail("%s: %s", name, strerror(error));
	return -1;
}

int fail_open(const char *name)
{
	if (errno == EACCES)
		return fail(
			"%s: permission denied; join the group rfid, or use sudo",
			name);
	return fail_errno("cannot open %s", name);
}

struct rfid_reader *open_reader(const char *name, unsigned int flags)
{
	struct rfid_reader *reader;

	if (find_device(name) < 0)
		return NULL;
	reader = rfid_reader_open(name, flags);
	if (!reader)
		fail_open(name);
	return reader;
}

struct rfid_device_list *list_devices(void)
{
	struct rfid_device_list *list = rfid_device_list_new();

	if (!list && errno == ENOENT)
		fail_no_netlink();
	else if (!list)
		fail_errno("cannot list the readers");
	return list;
}

int device_index(const struct rfid_device_list *list, unsigned int device)
{
	const struct rfid_info *info;
	int i;

	for (i = 0; (info = rfid_device_list_get_info(list, i)); i++)
		if (info->device == device)
			return i;
	return -1;
}

int fail_no_setting(unsigned int device, const char *name)
{
	return fail("there is no setting '%s'; 'rfidctl get rfid%u' shows them",
		    name, device);
}

int set_setting(unsigned int device, const char *name, const char *value)
{
	if (!rfid_device_set_setting(device, name, value))
		return EXIT_SUCCESS;
	if (errno == ENOENT)
		return fail_no_setting(device, name);
	if (errno == EACCES && !geteuid())
		return fail("rfid%u: %s is read-only", device, name);
	if (errno == EACCES)
		return fail("rfid%u: no permission to set %s; use sudo", device,
			    name);
	if (errno == EINVAL || errno == ERANGE)
		return fail("rfid%u: '%s' is not a valid value for %s", device,
			    value, name);
	return fail_errno("rfid%u: cannot set %s to '%s'", device, name, value);
}

const char *protocol_name(unsigned int protocol)
{
	const char *name = rfid_protocol_name(protocol);

	return name ? name : "unknown";
}

char *tty_path(char path[TTY_PATH_SIZE], const struct rfid_info *info)
{
	/* The kernel calls /dev/pts/0 "pts0". */
	if (!strncmp(info->tty, "pts", strlen("pts")))
		snprintf(path, TTY_PATH_SIZE, "/dev/pts/%s",
			 info->tty + strlen("pts"));
	else
		snprintf(path, TTY_PATH_SIZE, "/dev/%s", info->tty);
	return path;
}

void out_device(struct out *out, const struct rfid_info *info)
{
	char device[32];

	snprintf(device, sizeof(device), "rfid%u", info->device);
	out_string(out, "device", device);
	if (*info->name)
		out_string(out, "name", info->name);
	out_string(out, "tty", info->tty);
	out_string(out, "protocol", protocol_name(info->protocol));
	out_uint(out, "baud", info->baud);
	out_bool(out, "scanning", info->flags & RFID_INFO_SCANNING);
	out_bool(out, "silent", info->flags & RFID_INFO_SILENT);
	out_bool(out, "claimed", info->flags & RFID_INFO_CLAIMED);
}
