KERNEL ?= ../../runtime/native/core
BANDPATH ?= bandpath
CFLAGS = -std=c99 -Os -Wall -Wextra -Werror -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard

build/firmware.elf: main.c startup.c build/model.h $(wildcard $(KERNEL)/*)
	arm-none-eabi-gcc $(CFLAGS) -Ibuild -I$(KERNEL) $(filter %.c,$^) -lm --specs=rdimon.specs \
	  -Wl,--section-start=.vectors=0 -o $@

build/model.h: model.toml
	mkdir -p build
	$(BANDPATH) build model.toml -o build/model.bpd
	$(BANDPATH) export build/model.bpd -o $@

.PHONY: run
run: build/firmware.elf
	qemu-system-arm -M mps2-an386 -nographic -nic none -semihosting -kernel $<
