# shellcheck shell=bash
# The scripts for other targets read this file. It puts a Rust on the path that has their standard libraries.

rust=$(scripts/conda-packages rust \
  rust=1.94.0 rust-std-aarch64-unknown-linux-gnu=1.94.0 rust-std-aarch64-apple-darwin=1.94.0)
export PATH=$rust/bin:$PATH
