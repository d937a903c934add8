# The kernel as a native .mpy. Run it from an empty folder:
#   make -f THIS_FILE MPY_DIR=a/micropython/tree ARCH=armv7emsp
# WITHOUT=SWEEP leaves out the general sweep, and with it windows, streams and detectors with k > 1.
# WITHOUT=CLASSES leaves out classes.
# It needs that architecture's gcc, and the Python packages pyelftools and ar.
HERE := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
VPATH = $(HERE) $(HERE)../core
MOD = _native
OF_SWEEP = banded.c decide.c lagged.c memory.c stream.c sweep.c window.c
OF_CLASSES = classes.c confidence.c joined.c network.c
LEFT_OUT = messages.c miqo.c $(foreach part,$(WITHOUT),$(OF_$(part)))
SRC = module.c support.c softfloat.c $(filter-out $(LEFT_OUT),$(notdir $(sort $(wildcard $(HERE)../core/*.c))))
CFLAGS_EXTRA = -I$(HERE)../core -isystem $(MPY_DIR) -Wextra -DBP_NO_LIBC -fno-math-errno
CFLAGS_EXTRA += $(addprefix -DBP_NO_,$(WITHOUT))
CFLAGS_EXTRA += $(if $(filter x86,$(ARCH)),-msse2 -mfpmath=sse)
# The linker orders names by their hashes.
export PYTHONHASHSEED = 0
include $(MPY_DIR)/py/dynruntime.mk
# Float routines come from libgcc, and from softfloat.c where a module cannot take them from there.
MPY_LD_FLAGS += $(if $(filter x86 x64,$(ARCH)),,-l$(realpath $(shell $(CROSS)gcc $(CFLAGS) --print-libgcc-file-name)))
