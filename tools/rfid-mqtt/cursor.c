// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cursor.h"
#include "say.h"

#define MAGIC "rfid-mqtt-cursor"
#define VERSION 1

int cursor_load(struct cursor *cursor, const char *path,
		struct problem *problem)
{
	FILE *in = fopen(path, "re");
	unsigned int version = 0;
	char end = 0;
	int fields;

	*cursor = (struct cursor){ 0 };
	if (!in)
		return errno == ENOENT ?
			       0 :
			       problem_set(problem, 0, "%s", strerror(errno));
	fields = fscanf(in, MAGIC " %9u %16s %18" SCNd64 " %63s%c", &version,
			cursor->identity, &cursor->number, cursor->event_id,
			&end);
	fclose(in);
	if (version > VERSION)
		return problem_set(
			problem, 0,
			"the cursor has version %u, and this program knows only %d",
			version, VERSION);
	if (fields != 5 || end != '\n' || cursor->number < 0) {
		say("%s is damaged; the whole log is sent again", path);
		*cursor = (struct cursor){ 0 };
	}
	return 0;
}

/* If a power cut undoes the rename, events are repeated, and none is lost. */
int cursor_save(const struct cursor *cursor, const char *path,
		struct problem *problem)
{
	char *fresh = printed("%s.new", path);
	FILE *out = fopen(fresh, "we");
	bool written =
		out &&
		fprintf(out, MAGIC " %d %s %" PRId64 " %s\n", VERSION,
			cursor->identity, cursor->number,
			*cursor->event_id ? cursor->event_id : "-") > 0 &&
		!fflush(out) && !fsync(fileno(out)) && !rename(fresh, path);

	if (!written)
		problem_set(problem, 0, "%s", strerror(errno));
	if (out)
		fclose(out);
	free(fresh);
	return written ? 0 : -1;
}
