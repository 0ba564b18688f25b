# SPDX-License-Identifier: GPL-2.0-only
# A GPIO chip for cli/gpio. Debian's kernels come without gpio-sim, so it is built
# from the cached source, which is that of 6.12.

GPIO_SUPPORT := $(wildcard selftests/cli/support/gpio/*)
GPIO_MODULES := $(O)/module/gpio-6.12

.PHONY: gpio-sim
gpio-sim:
	@mkdir -p $(GPIO_MODULES)
	$(Q)source=$$(tools/guest/kernel source) && ln -sf $(abspath $(GPIO_SUPPORT)) \
		"$$source/drivers/gpio/gpio-sim.c" "$$source/kernel/irq/irq_sim.c" $(GPIO_MODULES)
	+$(Q)$(KBUILD) -C "$$(tools/guest/kernel 6.12)/build" M=$(abspath $(GPIO_MODULES)) \
		CONFIG_DEBUG_INFO_BTF_MODULES= modules
