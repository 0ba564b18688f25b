// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "choice.h"
#include "common/list/words.h"
#include "common/text.h"

void choice_add(struct choice *choice, const char *name)
{
	size_t used = strlen(choice->names);

	if (!choice->count++)
		snprintf(choice->first, sizeof(choice->first), "%s", name);
	if (used < sizeof(choice->names) - 60)
		sprintf(choice->names + used, "%s\"%.40s\"", used ? ", " : "",
			name);
	else if (choice->names[used - 1] == '"')
		strcpy(choice->names + used, ", ...");
}

int choice_check(const struct choice *choice, struct table *table)
{
	if (choice->count > 1)
		return problem_set(
			table->problem, 0,
			"the %ss %s could each be the list; name one with %s",
			choice->kind, choice->names, choice->hint);
	if (words_refuse(choice->first))
		return problem_set(
			table->problem, 0,
			"the %s %s reads as if its ids are not to get in; if they are, name it with %s",
			choice->kind, choice->names, choice->hint);
	return 0;
}

int choice_refuse(const struct choice *choice, struct table *table,
		  const char *wanted)
{
	return problem_set(table->problem, 0, "there is no %s \"%.60s\"%s%s",
			   choice->kind, wanted, choice->count ? ", only " : "",
			   choice->names);
}

void choice_tell(const struct choice *choice, struct table *table,
		 const char *name)
{
	char part[sizeof(table->list->part)];

	snprintf(part, sizeof(part), "%s \"%.60s\"", choice->kind, name);
	text_escape(table->list->part, sizeof(table->list->part), part,
		    strlen(part));
}
