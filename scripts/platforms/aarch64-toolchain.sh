# shellcheck shell=bash
# `scripts/platforms/aarch64` reads this file, on Debian or Ubuntu for x86-64.
# It sets the variables under which cargo and scripts/wheel build for aarch64, and under which qemu runs the result.

scripts/system-packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
source scripts/platforms/rust-for-targets.sh

mkdir -p "${CARGO_TARGET_DIR:-target}/aarch64"
CARGO_TARGET_DIR=$(cd "${CARGO_TARGET_DIR:-target}/aarch64" && pwd)
export CARGO_TARGET_DIR
sysroot=$CARGO_TARGET_DIR/sysroot

# Unpacks the distribution's packages for arm64 into a folder. apt keeps its state there too, so the system stays as it is.
unpack_libraries() {
  local root=$1 apt=$1/apt package link
  rm -rf "$root"
  mkdir -p "$apt"/{lists,archives}/partial
  touch "$apt/status"
  local options=(-qq -o Dir::State="$apt" -o Dir::State::status="$apt/status" -o Dir::Cache="$apt"
    -o APT::Architecture=arm64 -o APT::Architectures=arm64)
  apt-get "${options[@]}" update
  apt-get "${options[@]}" install --yes --download-only --no-install-recommends libpari-dev libgmp-dev libmpfr-dev python3
  for package in "$apt"/archives/*.deb; do
    dpkg --extract "$package" "$root"
  done
  # An absolute link would point into this system.
  while read -r link; do
    ln -sfn "$root$(readlink "$link")" "$link"
  done < <(find "$root" -type l -lname '/*')
  rm -rf "$apt"
}

export CC=$sysroot/cc
if [[ ! -x $CC ]]; then
  unpack_libraries "$sysroot" >&2
  printf '#!/bin/sh\nexec aarch64-linux-gnu-gcc --sysroot="%s" "$@"\n' "$sysroot" > "$CC"
  chmod +x "$CC"
fi

# The variable host_alias is what the option --host of FLINT's configure would set.
export host_alias=aarch64-linux-gnu CFLAGS="-O3 -march=armv8-a"
export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=$CC CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
export QEMU_LD_PREFIX=$sysroot AUDITWHEEL_LD_LIBRARY_PATH=$sysroot/usr/lib/aarch64-linux-gnu:$sysroot/lib/aarch64-linux-gnu
