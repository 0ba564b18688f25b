/* SPDX-License-Identifier: GPL-2.0-only */
/* Plumbing. A helper that cannot do its job ends the test as failed. */
#ifndef SELFTESTS_BASE_H
#define SELFTESTS_BASE_H

#include <errno.h>
#include <stdbool.h>
#include <sys/types.h>

#include "proto/port.h"

/* Only a failing test ever waits this long. */
#define PATIENCE_MS 40000

#define NOBODY 65534

void fail(const char *format, ...)
	__attribute__((noreturn, format(printf, 1, 2)));
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The result of a system call that has to succeed. */
#define MUST(call) must(call, #call, __FILE__, __LINE__)
long must(long result, const char *call, const char *file, int line);

/* 0, or the errno of a system call that failed. */
#define ERRNO(call) ((call) < 0 ? errno : 0)

#define AWAIT(condition)                                                     \
	do {                                                                 \
		u64 since = now_ms();                                        \
		while (!(condition))                                         \
			keep_waiting(since, #condition, __FILE__, __LINE__); \
	} while (0)
void keep_waiting(u64 since_ms, const char *what, const char *file, int line);

u64 now_ns(void);
u64 now_ms(void);
void sleep_ms(unsigned int ms);

/* The events that @fd has, of those asked for, after at most @timeout_ms. */
int poll_one(int fd, short events, int timeout_ms);

/* @soak with RFID_SOAK=1, else @usual. */
unsigned int rounds(unsigned int usual, unsigned int soak);

/* RFID_SEED, or a fixed number. */
u64 test_seed(void);

bool all_zero(const void *buffer, size_t len);

/* Strings are the thread's own, and last for its next seven such calls. */
const char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *to_hex(const void *bytes, size_t len);
const char *read_text(const char *path); /* NULL with errno; no newline */

size_t from_hex(const char *hex, u8 *out);
int write_text(const char *path, const char *value); /* 0 or an errno */
void write_all(int fd, const void *bytes, size_t len);
bool exists(const char *path);

/* Like fork(), but the child dies with its parent. */
pid_t start_child(void);
pid_t start_program(const char *const argv[]);
int finish_child(pid_t pid); /* its exit status, or 128 plus its signal */
void kill_child(pid_t pid);
int run_program(const char *const argv[]);
#define ARGV(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Is this process or thread asleep in that system call? */
bool sleeps_in(pid_t pid, long syscall_number);
void become_nobody(void);

/* Slab and vmalloc memory, once deferred frees have had their chance. */
long kernel_memory_kib(void);

/* Reads the kernel's log from here on; gives how many lines hold @needle. */
int log_open(void);
unsigned int log_count(int log, const char *needle);

#endif
