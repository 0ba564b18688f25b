// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding a device, and its settings, through sysfs. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../base/private.h"

#define CLASS_DIR "/sys/class/rfid"

/* N if @name is exactly "rfidN", else -1. */
static int device_number(const char *name)
{
	const char *digits = name + strlen("rfid");
	size_t len;

	if (strncmp(name, "rfid", strlen("rfid")))
		return -1;
	len = strspn(digits, "0123456789");
	if (!len || len > 9 || digits[len] || (len > 1 && *digits == '0'))
		return -1;
	return atoi(digits);
}

static bool device_exists(unsigned int device)
{
	char path[64];

	snprintf(path, sizeof(path), CLASS_DIR "/rfid%u", device);
	return !access(path, F_OK);
}

/* The lowest-numbered device whose @setting reads as @wanted. */
static int find_by_setting(const char *setting, const char *wanted)
{
	DIR *dir = opendir(CLASS_DIR);
	const struct dirent *entry;
	int found = -1;

	if (!dir)
		return -1;
	while ((entry = readdir(dir))) {
		int device = device_number(entry->d_name);
		char value[RFID_NAME_SIZE];

		if (device < 0 || (found >= 0 && found < device))
			continue;
		if (!rfid_device_get_setting(device, setting, value,
					     sizeof(value)) &&
		    !strcmp(value, wanted))
			found = device;
	}
	closedir(dir);
	return found < 0 ? rfid_fail(ENOENT) : found;
}

/* Without opening it, which on a serial port would move the modem lines. */
static int find_by_node(const char *path)
{
	struct stat node;
	char numbers[32];
	int device;

	if (stat(path, &node))
		return -1;
	if (!S_ISCHR(node.st_mode))
		return rfid_fail(ENOTTY);
	snprintf(numbers, sizeof(numbers), "%u:%u", major(node.st_rdev),
		 minor(node.st_rdev));
	device = find_by_setting("dev", numbers);
	return device < 0 ? rfid_fail(ENOTTY) : device;
}

int rfid_device_find(const char *name)
{
	int device = device_number(name);
	char link[PATH_MAX];

	if (device >= 0)
		return device_exists(device) ? device : rfid_fail(ENOENT);
	if (strchr(name, '/'))
		return find_by_node(name);
	if (!*name || strlen(name) >= RFID_NAME_SIZE)
		return rfid_fail(ENOENT);

	/* sysfs knows a name before udev has made its link, and without udev. */
	device = find_by_setting("name", name);
	if (device >= 0)
		return device;
	snprintf(link, sizeof(link), "/dev/rfid/%s", name);
	return find_by_node(link);
}

static int setting_path(char path[PATH_MAX], unsigned int device,
			const char *name)
{
	/* A name cannot lead out of the device's directory. */
	if (!*name || strlen(name) > NAME_MAX ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")])
		return rfid_fail(ENOENT);
	snprintf(path, PATH_MAX, CLASS_DIR "/rfid%u/%s", device, name);
	return 0;
}

/* Tells a device that has gone from a setting that never was. */
static int setting_failed(unsigned int device)
{
	int error = errno == EISDIR ? ENOENT : errno;

	return rfid_fail(device_exists(device) ? error : ENODEV);
}

int rfid_device_get_setting(unsigned int device, const char *name, char *value,
			    size_t size)
{
	char path[PATH_MAX];

	if (setting_path(path, device, name) ||
	    rfid_read_file(path, value, size))
		return setting_failed(device);
	return 0;
}

int rfid_device_set_setting(unsigned int device, const char *name,
			    const char *value)
{
	char path[PATH_MAX], line[1024];
	ssize_t written;
	int fd, len;

	/* The newline makes an empty value a write that sysfs passes on. */
	len = snprintf(line, sizeof(line), "%s\n", value);
	if (len < 0 || (size_t)len >= sizeof(line))
		return rfid_fail(EINVAL);
	if (setting_path(path, device, name))
		return -1;
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return setting_failed(device);
	written = write(fd, line, len);
	rfid_close_fd(fd);
	return written < 0 ? setting_failed(device) : 0;
}
