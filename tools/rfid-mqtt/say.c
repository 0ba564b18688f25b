// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/text.h"
#include "say.h"

void say(const char *format, ...)
{
	char message[1024], safe[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	fprintf(stderr, "rfid-mqtt: %s\n",
		text_escape(safe, sizeof(safe), message, strlen(message)));
}

void say_once(struct problem *told, const char *subject,
	      const struct problem *problem)
{
	if (strcmp(told->text, problem->text))
		say("%s: %s; trying again", subject, problem->text);
	*told = *problem;
}

void *need(void *pointer)
{
	if (!pointer) {
		say("out of memory");
		exit(EXIT_FAILURE);
	}
	return pointer;
}

char *printed(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return need(text);
}
