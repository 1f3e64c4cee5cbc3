# `make` builds the ROM, and `make run` runs it.

NDSGX ?= cargo gx
CARGO_TARGET_DIR ?= ../../../target
BUILD ?= $(CARGO_TARGET_DIR)/nds/c

# The library works wherever DTCM is. This is where BlocksDS puts it.
DTCM ?= 0x02FF4000

ifdef DEVKITARM
ARM_NONE_EABI_PATH ?= $(DEVKITARM)/bin/
else ifdef BLOCKSDS
WONDERFUL_TOOLCHAIN ?= /opt/wonderful
ARM_NONE_EABI_PATH ?= $(wildcard $(WONDERFUL_TOOLCHAIN)/toolchain/gcc-arm-none-eabi/bin/)
endif

CC := $(ARM_NONE_EABI_PATH)arm-none-eabi-gcc
CFLAGS := -mcpu=arm946e-s -mthumb -O2 -std=c11 -ffreestanding -Wall -Wextra -Werror
LDFLAGS := -nostdlib -Tlink.ld -Wl,--gc-sections,--use-blx,-z,noexecstack,--defsym=__dtcm=$(DTCM)
LIBRARY := $(CARGO_TARGET_DIR)/armv5te-none-eabi/rom/libfield_c.a

$(BUILD)/field.nds: $(BUILD)/field.elf
	$(NDSGX) pack $< --out $@

# In a libnds program, put the Rust library after -lnds9 and -lc, or its memcpy replaces theirs.
$(BUILD)/field.elf: crt0.s main.c field.h link.ld $(LIBRARY)
	mkdir -p $(BUILD)
	$(CC) $(CFLAGS) $(LDFLAGS) crt0.s main.c $(LIBRARY) -o $@

# Cargo knows best whether there is anything to do.
$(LIBRARY): FORCE
	$(NDSGX) cargo build --package field-c

run: $(BUILD)/field.nds
	$(NDSGX) run $<

.PHONY: run FORCE
