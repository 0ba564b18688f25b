// SPDX-License-Identifier: GPL-2.0-only
/* A module that is wrong on request, to show that the guest runner notices. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>

static char *bug = "";
module_param(bug, charp, 0);

static DEFINE_MUTEX(first);
static DEFINE_MUTEX(second);

/* Keeps the compiler from seeing through the bugs. */
static char *memory;

static void lock_both(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

static int planted_init(void)
{
	int i;

	if (!strcmp(bug, "warning")) {
		WARN_ON(1);
	} else if (!strcmp(bug, "oops")) {
		*READ_ONCE(memory) = 1;
	} else if (!strcmp(bug, "breakpoint")) {
		asm volatile("int3");
	} else if (!strcmp(bug, "use-after-free")) {
		WRITE_ONCE(memory, kmalloc(32, GFP_KERNEL));
		kfree(memory);
		pr_info("%d\n", *READ_ONCE(memory));
	} else if (!strcmp(bug, "shift")) {
		pr_info("%d\n", 1 << (strlen(bug) * 8));
	} else if (!strcmp(bug, "lock-order")) {
		lock_both(&first, &second);
		lock_both(&second, &first);
	} else if (!strcmp(bug, "leak")) {
		/* Several, as a stale copy of a pointer can hide one. */
		for (i = 0; i < 8; i++)
			WRITE_ONCE(memory, kmalloc(1000, GFP_KERNEL));
	}
	return 0;
}
module_init(planted_init);

MODULE_DESCRIPTION("Planted bugs");
MODULE_LICENSE("GPL");
