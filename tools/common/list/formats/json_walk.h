/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Steps through the outer arrays and objects of JSON text, and has Jansson parse
 * one item at a time. As one tree, a million records would take a gigabyte.
 */
#ifndef COMMON_LIST_JSON_WALK_H
#define COMMON_LIST_JSON_WALK_H

#include <jansson.h>
#include <stdbool.h>

#include "common/problem.h"

/* A place in the text. A copy can look ahead. */
struct json_walk {
	const char *at;
	const char *end; /* a NUL is there */
	unsigned long line;
	struct problem *problem;
};

/* The first character of what comes next; 0 at the end. */
char json_walk_peek(struct json_walk *walk);

/* Parses the next value, of up to LIST_ROW_MAX bytes. NULL after a problem. */
json_t *json_walk_value(struct json_walk *walk);

/* Passes the next value, and checks only that it ends. Returns 0 or -1. */
int json_walk_skip(struct json_walk *walk);

/* The items of an array or an object, or values that just follow each other. */
struct json_items {
	char closer; /* ], } or 0 */
	unsigned long count;
	json_t *key; /* of an object's item; json_items_end() frees the last */
};

/* Enters the array or object that comes next. */
struct json_items json_items_enter(struct json_walk *walk);

/* Returns 1 before the value of the next item, 0 after the closer, or -1. */
int json_items_next(struct json_items *items, struct json_walk *walk);
void json_items_end(struct json_items *items);

#endif
