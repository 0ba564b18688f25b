// SPDX-License-Identifier: GPL-2.0-only
/* irq_sim.c is not written as a module, and so names no licence. */
#include <linux/module.h>

MODULE_DESCRIPTION("The kernel's interrupt simulator");
MODULE_LICENSE("GPL");
