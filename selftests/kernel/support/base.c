// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base.h"

#define TEXT_SIZE 4200

void note(const char *format, ...)
{
	char line[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	fprintf(stderr, "# %s\n", line);
}

void fail(const char *format, ...)
{
	char line[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	note("%s", line);
	_exit(EXIT_FAILURE);
}

long must(long result, const char *call, const char *file, int line)
{
	if (result < 0)
		fail("%s:%d: %s: %m", file, line, call);
	return result;
}

void keep_waiting(u64 since_ms, const char *what, const char *file, int line)
{
	if (now_ms() - since_ms > PATIENCE_MS)
		fail("%s:%d: gave up waiting for %s", file, line, what);
	sleep_ms(2);
}

u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

u64 now_ms(void)
{
	return now_ns() / 1000000;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

int poll_one(int fd, short events, int timeout_ms)
{
	struct pollfd entry = { .fd = fd, .events = events };

	MUST(TEMP_FAILURE_RETRY(poll(&entry, 1, timeout_ms)));
	return entry.revents;
}

unsigned int rounds(unsigned int usual, unsigned int soak)
{
	const char *value = getenv("RFID_SOAK");

	return value && !strcmp(value, "1") ? soak : usual;
}

u64 test_seed(void)
{
	const char *value = getenv("RFID_SEED");

	return value ? strtoull(value, NULL, 0) : 1;
}

bool all_zero(const void *buffer, size_t len)
{
	const u8 *bytes = buffer;

	while (len && !bytes[len - 1])
		len--;
	return !len;
}

static char *next_text(void)
{
	static __thread char ring[8][TEXT_SIZE];
	static __thread unsigned int used;

	return ring[used++ % 8];
}

const char *text(const char *format, ...)
{
	char *out = next_text();
	va_list args;

	va_start(args, format);
	vsnprintf(out, TEXT_SIZE, format, args);
	va_end(args);
	return out;
}

const char *to_hex(const void *bytes, size_t len)
{
	static const char digits[] = "0123456789ABCDEF";
	const u8 *in = bytes;
	char *out = next_text();

	if (2 * len >= TEXT_SIZE)
		fail("%zu bytes are too many to print", len);
	for (size_t i = 0; i < len; i++) {
		out[2 * i] = digits[in[i] >> 4];
		out[2 * i + 1] = digits[in[i] & 15];
	}
	out[2 * len] = '\0';
	return out;
}

size_t from_hex(const char *hex, u8 *out)
{
	size_t len = 0;

	for (hex += strspn(hex, " "); *hex; hex += strspn(hex, " ")) {
		const char pair[] = { hex[0], hex[1], '\0' };
		char *end;

		out[len++] = strtoul(pair, &end, 16);
		if (end != pair + 2)
			fail("not hex: %s", hex);
		hex += 2;
	}
	return len;
}

const char *read_text(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	char *out = next_text();
	ssize_t len;

	if (fd < 0)
		return NULL;
	len = read(fd, out, TEXT_SIZE - 1);
	close(fd);
	if (len < 0)
		return NULL;
	out[len - (len && out[len - 1] == '\n')] = '\0';
	return out;
}

int write_text(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error;

	if (fd < 0)
		return errno;
	error = ERRNO(write(fd, value, strlen(value)));
	close(fd);
	return error;
}

void write_all(int fd, const void *bytes, size_t len)
{
	const u8 *next = bytes;

	while (len) {
		size_t done = MUST(write(fd, next, len));

		next += done;
		len -= done;
	}
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

pid_t start_child(void)
{
	pid_t pid = MUST(fork());

	if (!pid)
		MUST(prctl(PR_SET_PDEATHSIG, SIGKILL));
	return pid;
}

pid_t start_program(const char *const argv[])
{
	pid_t pid = start_child();

	if (!pid) {
		/* Keep its output out of the TAP stream. */
		MUST(dup2(MUST(open("/dev/null", O_WRONLY)), STDOUT_FILENO));
		execvp(argv[0], (char *const *)argv);
		fail("%s: %m", argv[0]);
	}
	return pid;
}

int finish_child(pid_t pid)
{
	int status;

	MUST(TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)));
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void kill_child(pid_t pid)
{
	int status;

	MUST(kill(pid, SIGKILL));
	status = finish_child(pid);
	if (status != 128 + SIGKILL)
		fail("process %d had ended by itself, with %d", pid, status);
}

int run_program(const char *const argv[])
{
	return finish_child(start_program(argv));
}

bool sleeps_in(pid_t pid, long syscall_number)
{
	const char *line = read_text(text("/proc/%d/syscall", pid));
	char *end;

	if (!line || strtol(line, &end, 10) != syscall_number || end == line)
		return false;
	line = read_text(text("/proc/%d/stat", pid));
	return line && (strstr(line, ") S ") || strstr(line, ") D "));
}

void become_nobody(void)
{
	MUST(setgroups(0, NULL));
	MUST(setresgid(NOBODY, NOBODY, NOBODY));
	MUST(setresuid(NOBODY, NOBODY, NOBODY));
}

static long meminfo_kib(const char *meminfo, const char *name)
{
	const char *line = meminfo ? strstr(meminfo, name) : NULL;

	if (!line)
		fail("/proc/meminfo has no %s", name);
	return strtol(line + strlen(name), NULL, 10);
}

long kernel_memory_kib(void)
{
	const char *meminfo;

	/* This also empties the per-CPU counts and KASAN's quarantine. */
	write_text("/proc/sys/vm/drop_caches", "6");
	write_text("/proc/sys/vm/stat_refresh", "1");
	meminfo = read_text("/proc/meminfo");
	return meminfo_kib(meminfo, "SUnreclaim:") +
	       meminfo_kib(meminfo, "VmallocUsed:");
}

int log_open(void)
{
	int log = MUST(open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC));

	MUST(lseek(log, 0, SEEK_END));
	return log;
}

unsigned int log_count(int log, const char *needle)
{
	unsigned int count = 0;
	char line[8192];
	ssize_t len;

	while ((len = read(log, line, sizeof(line) - 1)) > 0) {
		line[len] = '\0';
		count += !!strcasestr(line, needle);
	}
	if (errno != EAGAIN)
		fail("the kernel's log overflowed: %m");
	return count;
}
