# shellcheck shell=bash disable=SC2154
# Gets compilers and drivers that the machine lacks. Source it after common.sh.

# The release that is taken from conda-forge where rustup cannot add a target.
conda_rust=1.96.0

# Takes a folder, then arguments for `micromamba create`. It does nothing if it has done so before.
conda_install() {
  local prefix=$1
  shift
  [ "$(cat "$prefix/wanted" 2>/dev/null)" != "$*" ] || return 0
  command -v micromamba >/dev/null || fail "micromamba was not found, and is needed to install $*"
  say "installing from conda-forge into $prefix: $*"
  rm -rf "$prefix"
  micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2
  echo "$*" >"$prefix/wanted"
}

has_targets() {
  local triple
  for triple in "$@"; do
    compgen -G "$(rustc --print target-libdir --target "$triple")/libstd-*" >/dev/null || return
  done
}

# Sees to it that `cargo` builds for these targets. Their builds go to $cross, so as not to disturb the host's.
cross=$target/cross
ensure_targets() {
  local triple packages=()
  has_targets "$@" && return
  if [ ! -e "$target/conda-rust/wanted" ]; then
    say "adding $* with rustup"
    rustup target add "$@" >&2 && has_targets "$@" && return
    command -v micromamba >/dev/null || fail "add the targets $* to your Rust, for example with rustup"
    say "rustup could not, so Rust $conda_rust from conda-forge will build for them"
  fi
  # One toolchain serves all the scripts. It links with the system's C compiler, so it needs none of its own.
  for triple in "$(rustc --print host-tuple)" wasm32-unknown-unknown aarch64-apple-darwin x86_64-pc-windows-msvc; do
    packages+=("rust-std-$triple=$conda_rust")
  done
  conda_install "$target/conda-rust" --no-deps "rust=$conda_rust" "${packages[@]}"
  export PATH=$target/conda-rust/bin:$PATH
  has_targets "$@" || fail "conda-forge's Rust lacks one of $*"
}
