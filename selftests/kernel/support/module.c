// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base.h"
#include "module.h"

int module_load(const char *parameters)
{
	const char *path = getenv("RFID_MODULE");
	int fd, error;

	if (!path)
		fail("RFID_MODULE is not set; these tests belong in a guest");
	fd = MUST(open(path, O_RDONLY | O_CLOEXEC));
	error = ERRNO(syscall(SYS_finit_module, fd, parameters, 0));
	close(fd);
	return error;
}

int module_unload(void)
{
	return ERRNO(syscall(SYS_delete_module, "n_rfid", O_NONBLOCK));
}

void module_reload(const char *parameters)
{
	AWAIT(!module_unload() || errno == ENOENT);
	errno = module_load(parameters);
	if (errno)
		fail("cannot load the module: %m");
}
