// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base.h"
#include "gadget.h"

#define GENERIC_NEW_ID "/sys/bus/usb-serial/drivers/generic/new_id"
#define G_SERIAL_ID "0525 a4a6"

static bool load(const char *module, const char *parameter)
{
	return !run_program(ARGV("modprobe", "-q", module, parameter));
}

static bool load_gadget(const char *parameter)
{
	return load("dummy_hcd", NULL) && load("g_serial", parameter);
}

static const char *await_port(const char *path)
{
	AWAIT(exists(path) && exists(GADGET_FAR_END));
	return path;
}

const char *gadget_plug_acm(void)
{
	if (!load("cdc-acm", NULL) || !load_gadget("use_acm=1"))
		return NULL;
	return await_port("/dev/ttyACM0");
}

const char *gadget_plug_usb_serial(void)
{
	if (!load("usbserial", NULL) || !load_gadget("use_acm=0") ||
	    write_text(GENERIC_NEW_ID, G_SERIAL_ID))
		return NULL;
	return await_port("/dev/ttyUSB0");
}

static bool unload(const char *module)
{
	return !exists(text("/sys/module/%s/refcnt", module)) ||
	       !syscall(SYS_delete_module, module, O_NONBLOCK);
}

void gadget_unplug(void)
{
	AWAIT(unload("g_serial") && unload("dummy_hcd"));
}
