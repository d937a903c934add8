# The kernel as a native .mpy. Run it from an empty folder:
#   make -f THIS_FILE MPY_DIR=a/micropython/tree ARCH=armv7emsp
# It needs that architecture's gcc, and the Python packages pyelftools and ar.
HERE := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))
VPATH = $(HERE) $(HERE)../core
MOD = _native
SRC = module.c support.c softfloat.c $(filter-out messages.c miqo.c,$(notdir $(sort $(wildcard $(HERE)../core/*.c))))
LINK_RUNTIME = $(if $(filter arm%,$(ARCH)),1,0)
CFLAGS_EXTRA = -I$(HERE)../core -isystem $(MPY_DIR) -Wextra -DBP_NO_LIBC -fno-math-errno
CFLAGS_EXTRA += $(if $(filter x86,$(ARCH)),-msse2 -mfpmath=sse)
include $(MPY_DIR)/py/dynruntime.mk
