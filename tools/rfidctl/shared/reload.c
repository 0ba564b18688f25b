// SPDX-License-Identifier: GPL-2.0-only
/*
 * To connect to a reader's socket is to ask for a reload. The answer is one
 * packet: a character for the result, and the messages of the reload.
 */
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "reload.h"
#include "state.h"
#include "subcommand.h"

#define SOCKET_FILE ((struct state_file){ STATE_RUNNING, "reload" })
#define ANSWER_MAX 32768
#define SUCCEEDED '0'
#define FAILED '1'

static int make_socket(const char *reader, struct sockaddr_un *address,
		       int flags)
{
	char path[PATH_MAX];

	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (!memccpy(address->sun_path, state_path(path, reader, SOCKET_FILE),
		     '\0', sizeof(address->sun_path))) {
		errno = ENAMETOOLONG;
		return -1;
	}
	return socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | flags, 0);
}

int reload_listen(const char *reader)
{
	struct sockaddr_un address;
	int fd = make_socket(reader, &address, SOCK_NONBLOCK);

	/* Only those who may signal the process may connect. */
	if (fd >= 0 && !state_make_directory(reader, STATE_RUNNING) &&
	    !state_remove(reader, SOCKET_FILE) &&
	    !bind(fd, (struct sockaddr *)&address, sizeof(address)) &&
	    !chmod(address.sun_path, 0600) && !listen(fd, SOMAXCONN))
		return fd;
	fail_errno("warning: only SIGHUP can reload, as there is no socket");
	if (fd >= 0)
		close(fd);
	return -1;
}

void reload_stop_listening(const char *reader, int listener)
{
	if (listener < 0)
		return;
	close(listener);
	state_remove(reader, SOCKET_FILE);
}

void reload_answer(int listener, bool (*reload)(void *context), void *context)
{
	int client = accept(listener, NULL, NULL);
	char answer[ANSWER_MAX] = "";
	FILE *messages;

	if (client < 0)
		return;
	messages = fmemopen(answer + 1, sizeof(answer) - 2, "w");
	copy_messages_to(messages);
	*answer = reload(context) ? SUCCEEDED : FAILED;
	copy_messages_to(NULL);
	if (messages)
		fclose(messages);
	send(client, answer, strlen(answer), MSG_DONTWAIT | MSG_NOSIGNAL);
	close(client);
}

int reload_ask(const char *reader)
{
	struct sockaddr_un address;
	int fd = make_socket(reader, &address, 0), error;
	char answer[ANSWER_MAX];
	ssize_t len;

	if (fd < 0)
		return -1;
	if (connect(fd, (struct sockaddr *)&address, sizeof(address))) {
		error = errno;
		close(fd);
		errno = error;
		return -1;
	}
	len = recv(fd, answer, sizeof(answer), 0);
	close(fd);
	if (len <= 0)
		return fail("%s ended before it had reloaded", reader);
	fwrite(answer + 1, 1, len - 1, stderr);
	return *answer == SUCCEEDED ? EXIT_SUCCESS : EXIT_FAILURE;
}
