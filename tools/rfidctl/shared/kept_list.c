// SPDX-License-Identifier: GPL-2.0-only
/*
 * The last good list is kept as its source, so that rules are worked out anew
 * for the day on which it is needed. The file holds a line with its version, a
 * line with the source's size and time, a line KEY=VALUE for each key that bears
 * on the list, an empty line, and the source's bytes.
 */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kept_list.h"
#include "state.h"
#include "subcommand.h"

#define KEPT_LIST ((struct state_file){ STATE_LASTING, "list" })
#define VERSION_LINE "rfidtty last good list 1\n"

struct original {
	const struct config *config;
	const struct list_source *source;
};

static bool bears_on_list(int key)
{
	return key == CONFIG_GATE_MODE ||
	       (key >= CONFIG_LIST && key < CONFIG_ECHO);
}

/* Returns how many bytes there were, or -1. */
static long long copy_rest(FILE *out, FILE *in)
{
	long long copied = 0;
	char block[BUFSIZ];
	size_t len;

	while ((len = fread(block, 1, sizeof(block), in))) {
		if (fwrite(block, 1, len, out) != len)
			return -1;
		copied += len;
	}
	return ferror(in) || fflush(out) ? -1 : copied;
}

static bool write_kept(FILE *out, const void *context)
{
	const struct original *original = context;
	const struct list_source *source = original->source;

	fprintf(out, VERSION_LINE "size %lld modified %lld\n",
		(long long)source->seen.st_size,
		(long long)source->seen.st_mtime);
	for (enum config_key key = 0; key < CONFIG_KEYS; key++) {
		const struct config_value *value =
			&original->config->values[key];

		if (bears_on_list(key) && value->line)
			fprintf(out, "%s=%s\n", config_key_name(key),
				value->text);
	}
	putc('\n', out);
	rewind(source->file);
	if (copy_rest(out, source->file) < 0)
		return false;
	errno = ESTALE;
	return list_source_is_intact(source);
}

static ssize_t compare_written(void *kept, const char *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (getc_unlocked(kept) != (unsigned char)bytes[i])
			return 0;
	return len;
}

/* Spares the flash, and a copy that a full disk could not take again. */
static bool is_kept_already(const char *reader, const struct original *original)
{
	cookie_io_functions_t comparison = { .write = compare_written };
	char path[PATH_MAX];
	FILE *kept = fopen(state_path(path, reader, KEPT_LIST), "re");
	FILE *out = kept ? fopencookie(kept, "w", comparison) : NULL;
	bool same = out && write_kept(out, original) && !ferror(out) &&
		    getc(kept) == EOF;

	if (out)
		fclose(out);
	if (kept)
		fclose(kept);
	return same;
}

void keep_list(const char *reader, const struct config *config,
	       const struct list_source *source)
{
	struct original original = { config, source };
	char path[PATH_MAX];

	state_path(path, reader, KEPT_LIST);
	if (source->file) {
		if (is_kept_already(reader, &original) ||
		    !state_replace(reader, KEPT_LIST, write_kept, &original))
			return;
		fail_errno("warning: cannot keep the last good list in %s",
			   path);
	}
	/* An older one might admit a badge that has been revoked since. */
	if (state_remove(reader, KEPT_LIST) && source->file)
		fail_errno("warning: %s is out of date, and cannot be removed",
			   path);
}

int keep_edited_list(const char *reader, const struct config *config,
		     struct problem *problem)
{
	struct list_source source;
	struct list list;

	if (list_source_read(&source, config, &list, problem))
		return -1;
	list_free(&list);
	keep_list(reader, config, &source);
	list_source_close(&source);
	return 0;
}

bool update_kept_list(const char *reader, const struct config *config)
{
	struct problem ignored;
	char path[PATH_MAX];

	if (access(state_path(path, reader, KEPT_LIST), F_OK))
		return errno != EACCES;
	/* Broken again already: the copy lacks this edit, and must not be used. */
	if (keep_edited_list(reader, config, &ignored))
		state_remove(reader, KEPT_LIST);
	return true;
}

static int refuse_damaged(struct problem *problem)
{
	return problem_set(problem, 0, "it is damaged");
}

static int read_keys(FILE *in, struct config *then, struct problem *problem)
{
	char line[PATH_MAX + 64];

	if (config_set_defaults(then, problem))
		return -1;
	while (fgets(line, sizeof(line), in)) {
		char *end = strchr(line, '\n'), *value = line;
		int key;

		if (end == line)
			return 0;
		if (!end)
			break;
		*end = '\0';
		key = config_key_by_name(strsep(&value, "="));
		if (!value || !bears_on_list(key) ||
		    config_set(then, key, value, 0, problem))
			break;
	}
	return refuse_damaged(problem);
}

/* A list of those who sound no alarm is not one of those who may enter. */
static int check_purpose(const struct config *then, const struct config *now,
			 struct problem *problem)
{
	static const enum config_key keys[] = { CONFIG_LIST, CONFIG_GATE_MODE };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const char *text = then->values[keys[i]].text;

		if (!text)
			return refuse_damaged(problem);
		if (strcmp(text, now->values[keys[i]].text))
			return problem_set(problem, 0, "it was for %s = %s",
					   config_key_name(keys[i]), text);
	}
	return 0;
}

/* From a file like the one it was, as rules depend on that file's time. */
static int read_source(FILE *in, long long size, time_t modified,
		       struct config *then, struct list *list,
		       struct problem *problem)
{
	struct timespec times[] = { { modified, 0 }, { modified, 0 } };
	int fd = memfd_create("list", MFD_CLOEXEC), result;
	FILE *copy = fd < 0 ? NULL : fdopen(fd, "w");
	char path[32];

	if (!copy) {
		problem_set(problem, 0, "%s", strerror(errno));
		if (fd >= 0)
			close(fd);
		return -1;
	}
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	if (copy_rest(copy, in) != size || futimens(fd, times))
		result = refuse_damaged(problem);
	else
		result = config_set(then, CONFIG_LIST, path, 0, problem) ?:
				 config_read_list(then, list, problem);
	fclose(copy);
	return result;
}

static int read_head(FILE *in, long long *size, time_t *modified,
		     struct problem *problem)
{
	long long seconds;
	char line[80];

	if (!fgets(line, sizeof(line), in) || strcmp(line, VERSION_LINE))
		return problem_set(problem, 0,
				   "it is damaged, or of a later version");
	if (!fgets(line, sizeof(line), in) ||
	    sscanf(line, "size %18lld modified %18lld", size, &seconds) != 2 ||
	    *size < 0)
		return refuse_damaged(problem);
	*modified = seconds;
	return 0;
}

int read_kept_list(const char *reader, const struct config *config,
		   struct list *list, time_t *modified, struct problem *problem)
{
	struct config then = { 0 };
	struct problem cause;
	char path[PATH_MAX];
	long long size = 0;
	int result;
	FILE *in;

	in = fopen(state_path(path, reader, KEPT_LIST), "re");
	if (!in)
		return problem_set(problem, 0, "%s: %s", path, strerror(errno));
	result = read_head(in, &size, modified, &cause) ||
		 read_keys(in, &then, &cause) ||
		 check_purpose(&then, config, &cause) ||
		 read_source(in, size, *modified, &then, list, &cause);
	fclose(in);
	config_free(&then);
	return result ? problem_set(problem, 0, "%s: %s", path, cause.text) : 0;
}
