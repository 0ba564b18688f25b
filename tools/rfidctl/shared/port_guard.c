// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps other programs from stopping, detaching or hanging up a held port.
 *
 * TIOCEXCL keeps out all but root. Root can still do harm by accident: a session
 * leader that opens a tty makes it its terminal, and hangs it up when it exits.
 * That does not happen to a tty that is some session's terminal already, so an
 * idle child, the keeper, takes it as that.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "port_guard.h"
#include "subcommand.h"

/* It holds no file but the leash, so that the port closes with its holder. */
static _Noreturn void keep(int tty, int leash)
{
	int error = 0;
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	prctl(PR_SET_NAME, "rfid-keeper");
	if (setsid() < 0 || ioctl(tty, TIOCSCTTY, 0))
		error = errno;
	dup2(leash, STDIN_FILENO);
	closefrom(STDIN_FILENO + 1);
	if (write(STDIN_FILENO, &error, sizeof(error)) == sizeof(error))
		while (read(STDIN_FILENO, &error, sizeof(error)) > 0)
			;

	/* Or its own exit would hang up whoever else has the port open. */
	tty = open("/dev/tty", O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (tty >= 0)
		ioctl(tty, TIOCNOTTY);
	_exit(EXIT_SUCCESS);
}

int port_guard_begin(struct port_guard *guard, int tty, const char *name)
{
	int ends[2], error;

	guard->tty = fcntl(tty, F_DUPFD_CLOEXEC, 0);
	if (guard->tty < 0 || ioctl(tty, TIOCEXCL) ||
	    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		return fail_errno("cannot keep others off %s", name);
	guard->keeper = fork();
	if (!guard->keeper)
		keep(tty, ends[1]);
	close(ends[1]);
	guard->leash = ends[0];
	if (guard->keeper < 0 ||
	    read(guard->leash, &error, sizeof(error)) != sizeof(error))
		return fail_errno("cannot start a process to keep %s", name);
	if (error)
		note("warning: %s is the terminal of another session, and is hung up when that ends",
		     name);
	return EXIT_SUCCESS;
}

void port_guard_end(struct port_guard *guard)
{
	if (guard->tty < 0)
		return;
	ioctl(guard->tty, TIOCNXCL);
	if (guard->leash >= 0)
		close(guard->leash);
	if (guard->keeper > 0)
		waitpid(guard->keeper, NULL, 0);
	close(guard->tty);
}
