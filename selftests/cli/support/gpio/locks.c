// SPDX-License-Identifier: GPL-2.0-only
/* What a board's device tree would say: two locks, on lines of the chip "doors". */
#include <linux/gpio/machine.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static struct gpiod_lookup_table lines = {
	.dev_id = "leds-gpio",
	.table = { GPIO_LOOKUP_IDX("doors", 0, NULL, 0, GPIO_ACTIVE_HIGH),
		   GPIO_LOOKUP_IDX("doors", 1, NULL, 1, GPIO_ACTIVE_HIGH),
		   {} },
};

static const struct gpio_led leds[] = { { .name = "front" },
					{ .name = "back" } };
static const struct gpio_led_platform_data board = {
	.num_leds = ARRAY_SIZE(leds),
	.leds = leds,
};

static struct platform_device *device;

static int __init locks_init(void)
{
	gpiod_add_lookup_table(&lines);
	device = platform_device_register_data(
		NULL, "leds-gpio", PLATFORM_DEVID_NONE, &board, sizeof(board));
	if (IS_ERR(device))
		gpiod_remove_lookup_table(&lines);
	return PTR_ERR_OR_ZERO(device);
}

static void __exit locks_exit(void)
{
	platform_device_unregister(device);
	gpiod_remove_lookup_table(&lines);
}

module_init(locks_init);
module_exit(locks_exit);
MODULE_DESCRIPTION("Door locks for rfidtty's tests");
MODULE_LICENSE("GPL");
