# SPDX-License-Identifier: GPL-2.0-only
# The test programs. mk/test.mk runs them.

CLANG ?= clang
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all \
	-fno-omit-frame-pointer -O1

# kselftest_harness.h comes from the cached kernel source.
HARNESS := $(O)/obj/kselftest
TEST_CFLAGS := -isystem $(HARNESS) -Iselftests -Wno-unused-parameter

$(HARNESS):
	@mkdir -p $(@D)
	$(Q)source=$$(tools/guest/kernel source) && \
		ln -sfn "$$source/tools/testing/selftests" $@

programs = $(patsubst %.c,$(O)/%,$(wildcard selftests/$(1).c))
support = $(wildcard selftests/$(1)/support/*.c)

HOST_PROGRAMS := $(call programs,host/*) $(O)/selftests/host/simulation-fast
FUZZ_PROGRAMS := $(call programs,fuzz/*)
KERNEL_PROGRAMS := $(call programs,kernel/*) \
	$(addsuffix -32,$(call programs,kernel/abi_*))
BENCH_PROGRAMS := $(call programs,bench/*)

$(O)/obj/plain/selftests/%.o: selftests/%.c | build-deps $(HARNESS)
	$(call compile,$(CC) $(COMPILE) $(TEST_CFLAGS))

$(O)/obj/m32/%.o: %.c | $(HARNESS)
	$(call compile,$(CC) -m32 $(COMPILE) $(TEST_CFLAGS) \
		-idirafter /usr/include/x86_64-linux-gnu)

$(O)/obj/asan/%.o: %.c | build-deps $(HARNESS)
	$(call compile,$(CC) $(COMPILE) $(SANITIZE) \
		$(if $(filter selftests/%,$<),$(TEST_CFLAGS)))

$(O)/obj/fuzz/%.o: %.c | build-deps $(HARNESS)
	$(call compile,$(CLANG) $(COMPILE) $(SANITIZE) -fsanitize=fuzzer-no-link \
		$(if $(filter selftests/%,$<),$(TEST_CFLAGS)))

# Archives, so that a test links only what it uses.
HOST_SRC := $(LIB_SRC) $(COMMON_SRC) $(call support,host)

$(O)/obj/asan/all.a: $(call objects,asan,$(HOST_SRC))
	$(archive)
$(O)/obj/fuzz/all.a: $(call objects,fuzz,$(HOST_SRC) $(call support,fuzz))
	$(archive)
$(O)/obj/plain/kernel.a: \
		$(call objects,plain,$(call support,kernel) \
			$(call support,host) $(COMMON_SRC))
	$(archive)
$(O)/obj/plain/bench.a: $(call objects,plain,$(call support,bench))
	$(archive)
$(O)/obj/m32/kernel.a: $(call objects,m32,$(call support,kernel))
	$(archive)

$(O)/selftests/host/%: $(O)/obj/asan/selftests/host/%.o $(O)/obj/asan/all.a
	$(call link,$(CC) $(SANITIZE),$(TOOL_LIBS))

$(O)/selftests/host/top_census: \
	$(O)/obj/asan/tools/rfidctl/subcommands/top/census.o

$(O)/selftests/fuzz/%: $(O)/obj/fuzz/selftests/fuzz/%.o $(O)/obj/fuzz/all.a
	$(call link,$(CLANG) $(SANITIZE) -fsanitize=fuzzer,$(TOOL_LIBS))

$(O)/selftests/kernel/%-32: $(O)/obj/m32/selftests/kernel/%.o \
		$(O)/obj/m32/kernel.a
	$(call link,$(CC) -m32,-pthread)

$(O)/selftests/kernel/%: $(O)/obj/plain/selftests/kernel/%.o \
		$(O)/obj/plain/kernel.a $(STATIC_LIB)
	$(call link,$(CC) $(CFLAGS),$(TOOL_LIBS))

$(O)/selftests/bench/%: $(O)/obj/plain/selftests/bench/%.o \
		$(O)/obj/plain/bench.a $(O)/obj/plain/kernel.a $(STATIC_LIB)
	$(call link,$(CC) $(CFLAGS),$(TOOL_LIBS))

# The simulation has files of its own in place of driver/base/kernel.h and trace.h.
ENGINE_SRC := driver/device/engine.c \
	$(wildcard $(patsubst %,driver/%/*.c,link reader gate))
SIM_SRC := selftests/host/simulation.c $(wildcard selftests/sim/*.c) $(ENGINE_SRC)
SIM_CFLAGS := -iquote selftests/sim -Iselftests -Wno-unused-parameter \
	-Wno-sign-compare -Wno-missing-field-initializers

$(O)/obj/sim-asan/%.o: %.c
	$(call compile,$(CC) $(COMPILE) $(SANITIZE) $(SIM_CFLAGS))

$(O)/obj/sim/%.o: %.c
	$(call compile,$(CC) $(COMPILE) $(SIM_CFLAGS))

$(O)/selftests/host/simulation: $(call objects,sim-asan,$(SIM_SRC)) \
		$(O)/obj/asan/all.a
	$(call link,$(CC) $(SANITIZE))

$(O)/selftests/host/simulation-fast: $(call objects,sim,$(SIM_SRC) \
		selftests/host/support/reports.c $(wildcard driver/proto/*.c))
	$(call link,$(CC) $(CFLAGS))
