/* SPDX-License-Identifier: GPL-2.0-only */
#include <linux/irq.h>

#define irq_to_desc(irq) irq_data_to_desc(irq_get_irq_data(irq))
