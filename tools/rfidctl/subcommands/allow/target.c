// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <errno.h>
#include <rfidtty/door.h>
#include <string.h>
#include <unistd.h>

#include "common/list/edit/file.h"
#include "rfidctl/shared/device.h"
#include "rfidctl/shared/plan.h"
#include "rfidctl/shared/subcommand.h"
#include "target.h"

/* Gives the name of the reader that @word stands for, if it has a file. */
static bool find_name(const char *word, char name[RFID_NAME_SIZE])
{
	int device = rfid_device_find(word);
	char path[PATH_MAX];

	if (device >= 0) {
		if (rfid_device_get_setting(device, "name", name,
					    RFID_NAME_SIZE) < 0)
			return false;
		word = name;
	}
	if (!is_reader_name(word, strlen(word)))
		return false;
	memmove(name, word, strlen(word) + 1);
	config_path(path, name);
	return !access(path, F_OK) || errno == EACCES;
}

bool is_configured_reader(const char *word)
{
	char name[RFID_NAME_SIZE];

	return find_name(word, name);
}

static struct target_reader *new_reader(const char *name)
{
	struct target_reader *reader = calloc(1, sizeof(*reader));

	if (!reader)
		exit(fail_errno("%s", name));
	snprintf(reader->name, sizeof(reader->name), "%s", name);
	return reader;
}

static void free_reader(struct target_reader *reader)
{
	rfid_reader_close(reader->handle);
	list_free(&reader->list);
	config_free(&reader->config);
	free(reader);
}

/* NULL if its file cannot be used, which is told after @lead. */
static struct target_reader *read_reader(const char *name, const char *lead)
{
	struct target_reader *reader = new_reader(name);
	struct problem problem;
	char path[PATH_MAX];

	config_path(path, name);
	if (config_read_file(&reader->config, path, &problem)) {
		note("%s%s: %s", lead, path, problem.text);
		free_reader(reader);
		return NULL;
	}
	reader->configured = true;
	reader->options = config_list_options(&reader->config);
	return reader;
}

static bool goes_by(const struct target_reader *reader, const char *path)
{
	const char *list = reader->config.values[CONFIG_LIST].text;
	char one[PATH_MAX], other[PATH_MAX];

	return list && edit_file_resolve(list, one) &&
	       edit_file_resolve(path, other) && !strcmp(one, other);
}

/* A badge that is revoked must stop at every door that shares the list. */
static void add_sharers(struct target *target, const char *named)
{
	struct target_reader **end = &target->readers, *reader;
	struct dirent **files = NULL;
	int count = scandir(config_directory(), &files, NULL, alphasort);

	while (*end)
		end = &(*end)->next;
	for (int i = 0; i < count; free(files[i++])) {
		char *name = files[i]->d_name, *dot = strrchr(name, '.');

		if (!dot || strcmp(dot, CONFIG_SUFFIX))
			continue;
		*dot = '\0';
		if (!is_reader_name(name, dot - name) || !strcmp(name, named))
			continue;
		reader = read_reader(
			name,
			"warning: this reader is left out, should it share the list: ");
		if (reader && goes_by(reader, target->path)) {
			*end = reader;
			end = &reader->next;
		} else if (reader) {
			free_reader(reader);
		}
	}
	free(files);
}

/* Sets the path, and the first reader if @word is one. */
static int find_path(struct target *target, const char *path, const char *word,
		     char name[RFID_NAME_SIZE])
{
	bool configured = word && find_name(word, name);
	bool attached = word && rfid_device_find(word) >= 0;

	if (configured) {
		target->readers = read_reader(name, "");
		if (!target->readers)
			return EXIT_FAILURE;
		path = path ?: target->readers->config.values[CONFIG_LIST].text;
		if (!path)
			return fail(
				"%s has no list; add list = FILE to %s/%s" CONFIG_SUFFIX,
				name, config_directory(), name);
		target->readers->configured = goes_by(target->readers, path);
	} else if (word && path) {
		target->readers = new_reader(word);
	} else if (attached) {
		return fail(
			"%s has no file in %s that names its list; give that with --list",
			word, config_directory());
	} else if (word && access(word, F_OK)) {
		return fail(
			"%s is neither a reader in %s nor a file; --list makes a new one",
			word, config_directory());
	}
	if (!configured)
		*name = '\0';
	snprintf(target->path, sizeof(target->path), "%s", path ?: word);
	return EXIT_SUCCESS;
}

int target_find(struct target *target, const struct allow_request *request,
		const char *word)
{
	struct target_reader *first;
	char name[RFID_NAME_SIZE];

	*target = (struct target){ .options = request->options };
	if (find_path(target, request->list, word, name))
		return EXIT_FAILURE;
	add_sharers(target, name);
	first = target->readers;
	while (first && !first->configured)
		first = first->next;
	if (first) {
		if (request->options_given ||
		    (request->options.rules && !first->options.rules))
			return usage_error(
				"%s/%s" CONFIG_SUFFIX
				" says how %s is read; set options such as list_rules = on there",
				config_directory(), first->name, target->path);
		target->options = first->options;
	}
	if (target->readers && !target->readers->configured)
		target->readers->options = target->options;
	return EXIT_SUCCESS;
}

/* A forgotten option must not let every expired badge in. */
static bool would_lose_rules(const struct target_reader *reader)
{
	struct rfid_doors doors;

	if (reader->configured || reader->options.rules ||
	    rfid_reader_get_doors(reader->handle, &doors) ||
	    !(doors.list_flags & RFID_RULES_GRANTS))
		return false;
	fail("%s has a list with rules, which would then be ignored; give --rules",
	     reader->name);
	return true;
}

static bool is_detached(struct rfid_reader *handle)
{
	struct rfid_doors doors;

	return rfid_reader_get_doors(handle, &doors) && errno == ENODEV;
}

bool target_open_reader(struct target_reader *reader)
{
	if (reader->handle &&
	    !(reader->configured && is_detached(reader->handle)))
		return true;
	rfid_reader_close(reader->handle);
	reader->handle = NULL;
	if (reader->configured && rfid_device_find(reader->name) < 0 &&
	    errno == ENOENT)
		return true;
	reader->handle = open_reader(reader->name, RFID_OPEN_WRITE);
	return reader->handle && !would_lose_rules(reader);
}

bool target_open_readers(struct target *target)
{
	for (struct target_reader *reader = target->readers; reader;
	     reader = reader->next)
		if (!target_open_reader(reader))
			return false;
	return true;
}

void target_free(struct target *target)
{
	while (target->readers) {
		struct target_reader *reader = target->readers;

		target->readers = reader->next;
		free_reader(reader);
	}
}
