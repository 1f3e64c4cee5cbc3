# `make` builds target/field.nds. It needs BlocksDS, libclang, and `rustup component add rust-src`.

export WONDERFUL_TOOLCHAIN ?= /opt/wonderful
export BLOCKSDS ?= $(WONDERFUL_TOOLCHAIN)/thirdparty/blocksds/core
export PATH := $(WONDERFUL_TOOLCHAIN)/toolchain/gcc-arm-none-eabi/bin:$(PATH)

TARGET := armv5te-nintendo-ds-newlibeabi
ARM7 ?= $(BLOCKSDS)/sys/arm7/main_core/arm7_maxmod.elf

target/field.nds: FORCE
	RUSTC_BOOTSTRAP=1 cargo build --release --target $(TARGET).json -Zbuild-std=core -Zjson-target-spec
	$(BLOCKSDS)/tools/ndstool/ndstool -c $@ -7 $(ARM7) -9 target/$(TARGET)/release/field-libnds.elf

.PHONY: FORCE
