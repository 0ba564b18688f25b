// SPDX-License-Identifier: GPL-2.0-only
/* Reads a list that editors may be changing at the same time. */
#include "list_source.h"

#define ATTEMPTS 20

static bool is_as_seen(const struct stat *now, const struct stat *seen)
{
	return now->st_dev == seen->st_dev && now->st_ino == seen->st_ino &&
	       now->st_size == seen->st_size &&
	       now->st_mtim.tv_sec == seen->st_mtim.tv_sec &&
	       now->st_mtim.tv_nsec == seen->st_mtim.tv_nsec;
}

bool list_source_is_intact(const struct list_source *source)
{
	struct stat now;

	return source->file && !fstat(fileno(source->file), &now) &&
	       is_as_seen(&now, &source->seen);
}

bool list_source_is_stale(const struct list_source *source,
			  const struct config *config)
{
	struct stat now;

	return source->file && (stat(config->values[CONFIG_LIST].text, &now) ||
				!is_as_seen(&now, &source->seen));
}

void list_source_close(struct list_source *source)
{
	if (source->file)
		fclose(source->file);
	source->file = NULL;
}

int list_source_read(struct list_source *source, const struct config *config,
		     struct list *list, struct problem *problem)
{
	const char *path = config->values[CONFIG_LIST].text;

	for (int attempt = 1;; attempt++) {
		bool regular = path && !stat(path, &source->seen) &&
			       S_ISREG(source->seen.st_mode);
		bool stale;
		int result;

		source->file = regular ? fopen(path, "re") : NULL;
		result = config_read_list(config, list, problem);
		stale = list_source_is_stale(source, config);
		if (result || stale)
			list_source_close(source);
		/* An editor that never rests must not keep the door shut. */
		if (!stale || attempt == ATTEMPTS)
			return result;
		if (!result)
			list_free(list);
	}
}
