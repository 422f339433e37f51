# shellcheck shell=bash
# `scripts/wheel --portable` reads this file. It sets the variables under which a build takes nothing from this system
# but Rust, and runs on every x86-64 Linux with AVX2 and glibc 2.17 or later.

if [[ $(uname -sm) != "Linux x86_64" ]]; then
  echo "The portable wheel is built on x86-64 Linux only. Here, use scripts/wheel without --portable." >&2
  exit 1
fi

toolchain=$(scripts/conda-packages portable \
  gcc_impl_linux-64=14 sysroot_linux-64=2.17 binutils make autoconf automake libtool m4 python=3.10)
export PATH=$toolchain/bin:$PATH
export CC=x86_64-conda-linux-gnu-gcc
export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=$CC
export CFLAGS="-O3 -march=x86-64-v3"
unset CPPFLAGS LDFLAGS CARGO_BUILD_TARGET enable_assembly

# FLINT is built again for this compiler, so the build has a target folder of its own.
mkdir -p "${CARGO_TARGET_DIR:-target}/portable/pari"
CARGO_TARGET_DIR=$(cd "${CARGO_TARGET_DIR:-target}/portable" && pwd)
export CARGO_TARGET_DIR

# The curve of a seed depends on PARI's version (docs/limits.md), and those of the releases are from 2.15.
# The linker sees only the static library, so PARI becomes part of the module and of the program.
pari=$(scripts/conda-packages pari-2.15 --no-deps pari=2.15)
ln -sf "$pari/lib/libpari.a" "$CARGO_TARGET_DIR/pari"
export CPATH=$pari/include LIBRARY_PATH=$CARGO_TARGET_DIR/pari

# conda-forge has no static GMP or MPFR, so the crate gmp-mpfr-sys builds them. Its GMP chooses its code at run time.
export RUSTFLAGS="--cfg g2cm_own_gmp" GMP_MPFR_SYS_CACHE=$CARGO_TARGET_DIR/gmp

# FLINT must leave out its assembly code, which needs ADX, and GMP must keep its own. Each configure reads this file.
export CONFIG_SITE=$CARGO_TARGET_DIR/config.site
cat > "$CONFIG_SITE" << 'END'
if test "$PACKAGE_NAME" = FLINT; then enable_assembly=no; fi
END
