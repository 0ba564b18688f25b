// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the names of each reader's list, and reads them again when it changes. */
#include <string.h>
#include <sys/stat.h>

#include "holders.h"
#include "plan.h"
#include "signals.h"
#include "subcommand.h"

/* However fast tags come, the files are looked at no more often. */
#define LOOK_EVERY_NS 20000000
#define SOURCES_MAX 256

struct source {
	char reader[RFID_NAME_SIZE];
	const char *path; /* of the list; NULL if there is none */
	struct config config;
	struct list_options options;
	struct stat config_status;
	struct stat list_status;
	uint64_t next_look_ns;
	struct list_names names;
};

static struct source *sources[SOURCES_MAX];
static struct source given;

/* What is no regular file counts as missing: a FIFO would hold up the events. */
static bool has_changed(const char *path, struct stat *known)
{
	struct stat before = *known;

	if (stat(path, known) || !S_ISREG(known->st_mode))
		memset(known, 0, sizeof(*known));
	return known->st_ino != before.st_ino ||
	       known->st_size != before.st_size ||
	       known->st_ctim.tv_sec != before.st_ctim.tv_sec ||
	       known->st_ctim.tv_nsec != before.st_ctim.tv_nsec;
}

/* A list with a mistake leaves the old names, as it leaves the old list. */
static bool read_names(struct source *source, struct problem *problem)
{
	struct list_options options = source->options;
	struct list_names names = { 0 };
	struct list list;

	options.rules = false;
	options.allow_empty = true;
	list_names_collect(&names, &options);
	if (list_read_file(&list, source->path, &options, problem)) {
		list_names_free(&names);
		return false;
	}
	list_free(&list);
	if (!names.text.len)
		list_names_free(&names);
	list_names_free(&source->names);
	source->names = names;
	return true;
}

static void follow_config(struct source *source)
{
	struct problem ignored;
	struct config config;
	char path[PATH_MAX];

	config_path(path, source->reader);
	if (!has_changed(path, &source->config_status) ||
	    !source->config_status.st_mode)
		return;
	if (config_read_file(&config, path, &ignored)) {
		config_free(&config);
		return;
	}
	config_free(&source->config);
	source->config = config;
	source->path = config.values[CONFIG_LIST].text;
	source->options = config_list_options(&config);
	memset(&source->list_status, 0, sizeof(source->list_status));
	if (!source->path)
		list_names_free(&source->names);
}

static struct source *find_source(const char *reader)
{
	if (!reader || !is_reader_name(reader, strlen(reader)))
		return NULL;
	for (size_t i = 0; i < SOURCES_MAX; i++) {
		if (!sources[i]) {
			sources[i] = calloc(1, sizeof(*sources[i]));
			if (sources[i])
				strcpy(sources[i]->reader, reader);
		}
		if (!sources[i] || !strcmp(sources[i]->reader, reader))
			return sources[i];
	}
	return NULL;
}

const struct list_names *holders_of(const char *reader)
{
	struct source *source = given.path ? &given : find_source(reader);
	struct problem ignored;

	if (!source)
		return &given.names;
	if (monotonic_ns() < source->next_look_ns)
		return &source->names;
	if (source != &given)
		follow_config(source);
	if (source->path && has_changed(source->path, &source->list_status) &&
	    source->list_status.st_mode)
		read_names(source, &ignored);
	source->next_look_ns = monotonic_ns() + LOOK_EVERY_NS;
	return &source->names;
}

const char *holder_of(const char *reader, const struct rfid_id *id)
{
	const struct list_names *names = holders_of(reader);

	return names->text.len ? list_names_find(names, id) : NULL;
}

bool holders_use_file(const char *path)
{
	struct problem problem;

	given.path = path;
	/* Names open no door, so digits alone may pass for hex. */
	given.options.format_given = true;
	has_changed(path, &given.list_status);
	if (read_names(&given, &problem))
		return true;
	fail("%s: %s", path, problem.text);
	return false;
}
