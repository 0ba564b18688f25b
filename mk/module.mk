# SPDX-License-Identifier: GPL-2.0-only
# The module. Before 6.13 kbuild writes beside the sources, so each kernel gets
# a directory of links to them.

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE_SRC := Kbuild driver uapi

KBUILD_arm := ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
KBUILD_arm64 := ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-

# O= means something else to kbuild, so it must not inherit our arguments.
KBUILD = env -u O MAKEFLAGS="$$(echo "$$MAKEFLAGS" | sed 's/ *-- .*//')" \
	$(MAKE) $(foreach v,V W C CF CC LLVM ARCH CROSS_COMPILE, \
		$(if $(filter command,$(origin $(v))),$(v)='$($(v))')) \
	$(if $(WERROR),KCFLAGS=-Werror)

# $(call kbuild,KERNEL BUILD DIRECTORY,OUTPUT DIRECTORY,ARGUMENTS)
define kbuild
@mkdir -p $(2) && find $(2) -xtype l -delete
@cp -rsf $(abspath $(MODULE_SRC)) $(2)
+$(Q)$(KBUILD) -C $(1) M=$(abspath $(2)) $(3) modules
endef

.PHONY: module module-kdir
module: module-$(or $(KERNEL),kdir)

module-kdir:
	@test -e $(KDIR)/Makefile || { \
		echo "There are no kernel headers in $(KDIR)."; \
		echo "Install them (Debian: apt install linux-headers-$$(uname -r)),"; \
		echo "or name others with KDIR=. 'make lib tools' needs none, and"; \
		echo "'make demo' and 'make test' bring their own kernels."; \
		exit 1; } >&2
	$(call kbuild,$(KDIR),$(O)/module/kdir)
	$(Q)cp $(O)/module/kdir/n_rfid.ko $(O)/n_rfid.ko

CACHED_KERNELS := 6.1 6.12 rt debug arm arm64
.PHONY: $(CACHED_KERNELS:%=module-%)
$(CACHED_KERNELS:%=module-%): module-%:
	@tools/guest/kernel $* >/dev/null
	$(call kbuild,"$$(tools/guest/kernel $*)/build",$(O)/module/$*, \
		$(KBUILD_$*) CONFIG_DEBUG_INFO_BTF_MODULES=)
