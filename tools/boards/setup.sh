#!/bin/bash
# Installs and builds what the board tests use, into $BOARDS_HOME. See README.md.
# Whatever cannot be had is named, and its tests skip; under CI=true they fail instead.
set -uo pipefail
kit=$(cd "$(dirname "$0")" && pwd)
home=${BOARDS_HOME:-$HOME/.cache/bandpath-boards}
mkdir -p "$home/build"
log=$home/setup.log
: >"$log"

has() { command -v "$1" >/dev/null; }
attempt() { # what, command...
  echo "setting up $1"
  "${@:2}" >>"$log" 2>&1 || echo "could not set up $1: see $log" >&2
}

missing=()
has qemu-system-arm || missing+=(qemu-system-arm)
has qemu-system-riscv32 || missing+=(qemu-system-misc)
has riscv64-unknown-elf-gcc && [ -d /usr/lib/picolibc/riscv64-unknown-elf ] ||
  missing+=(gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf)
has clang || missing+=(clang)
has avr-gcc && has simavr && has arduino-builder && [ -d /usr/share/arduino/hardware/arduino/avr ] ||
  missing+=(gcc-avr avr-libc simavr arduino-builder arduino-core-avr)
has cmake || missing+=(cmake)
has c++ || missing+=(g++)
has flatc || missing+=(flatbuffers-compiler)
has node && has npm || missing+=(nodejs npm)
has chromium || missing+=(chromium fonts-dejavu-core)
has arm-none-eabi-gcc && [ -f "$(arm-none-eabi-gcc -print-file-name=libm.a)" ] ||
  missing+=(gcc-arm-none-eabi libnewlib-arm-none-eabi)
printf '#include <errno.h>\nint main(void){return 0;}' | cc -m32 -xc - -o "$home/probe" 2>/dev/null ||
  missing+=(gcc-multilib)

install_packages() {
  apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}
if [ ${#missing[@]} -gt 0 ]; then
  if [ "$(id -u)" = 0 ] && has apt-get; then
    attempt "${missing[*]}" install_packages
  else
    echo "missing, by their Debian names: ${missing[*]}" >&2
  fi
fi

# Debian 12 has no micropython: take Debian 13's source, through a private source list.
fetch_source() {
  local apt=$home/apt mirror
  mkdir -p "$apt"/{lists/partial,cache/archives/partial,empty,src}
  first_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p; }
  [ -n "$(first_mirror)" ] || apt-get update
  mirror=$(first_mirror)
  [ -n "$mirror" ] || return 1
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$apt/src.list"
  local private=(-o Dir::Etc::sourcelist="$apt/src.list" -o Dir::Etc::sourceparts="$apt/empty"
    -o Dir::State::lists="$apt/lists" -o Dir::Cache="$apt/cache")
  apt-get "${private[@]}" update &&
    (cd "$apt" && apt-get "${private[@]}" source --download-only micropython &&
      tar xf micropython_*orig.tar.xz -C src --strip-components=1) &&
    rm -f "$home/src" && mv "$apt/src" "$home/src"
}
if [ -n "${MICROPYTHON_SRC:-}" ]; then
  if [ ! -d "$MICROPYTHON_SRC/py" ]; then
    echo "MICROPYTHON_SRC=$MICROPYTHON_SRC is not a MicroPython source tree" >&2
    exit 1
  fi
  if [ ! "$home/src" -ef "$MICROPYTHON_SRC" ]; then
    rm -rf "$home/src" "$home/build"
    ln -s "$(cd "$MICROPYTHON_SRC" && pwd)" "$home/src"
  fi
elif [ ! -d "$home/src/py" ] && has apt-get; then
  attempt "MicroPython's source" fetch_source
fi

if [ -d "$home/src/py" ]; then
  for board in UNIX32 M4F RP RV32; do
    built=$home/build/$board
    [ -f "$built/frozen_content.c" ] || rm -rf "$built"
    [ -f "$built/micropython" ] || [ -f "$built/firmware.elf" ] ||
      attempt "MicroPython for $board" bash "$kit/make.sh" $board "$built"
  done
else
  echo "missing: MicroPython's source; name a tree with MICROPYTHON_SRC=DIR" >&2
fi
[ -d "$home/node_modules/rp2040js" ] || attempt rp2040js npm install --prefix "$home" rp2040js
has actionlint || [ -x "$home/tools/bin/actionlint" ] ||
  attempt actionlint micromamba create -y -p "$home/tools" -c conda-forge actionlint
exit 0
