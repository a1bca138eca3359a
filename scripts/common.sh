# shellcheck shell=bash
# What the scripts share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[[ $target == /* ]] || target=$PWD/$target
venv=${WGCCD_VENV:-$target/venv}

say() { echo "$(basename "$0"): $*" >&2; }
fail() { say "$@"; exit 2; }

command -v cargo >/dev/null || fail "cargo was not found: install Rust, for example with rustup"

# Installs those of these Debian packages that are missing.
install_packages() {
  local package missing=() as_root=()
  command -v apt-get >/dev/null || fail "there is no apt-get here: install this system's equivalent of $*"
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing ${missing[*]} with apt-get"
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# Builds the binary, with any more arguments for `cargo build`, and prints its path.
build_binary() {
  cargo build --manifest-path "$root/Cargo.toml" --bin wgccd --message-format json-render-diagnostics "$@" |
    sed -nE 's|.*"executable":"([^"]*wgccd(\.exe)?)".*|\1|p'
}

# The variables that narrow the choice of adapter say nothing about what the machine has.
has_adapter() { env -u WGPU_BACKEND -u WGPU_ADAPTER_NAME "$@" >/dev/null 2>&1; }

# Installs Mesa's software Vulkan driver, but only if this command fails for want of an adapter.
ensure_adapter() {
  has_adapter "$@" && return
  say "this machine has no usable adapter, so it needs Mesa's software Vulkan driver"
  install_packages libvulkan1 mesa-vulkan-drivers
  has_adapter "$@" || fail "the driver is installed, and there is still no usable adapter"
}

new_venv() {
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3 python3-venv
  python3 -m venv --clear "$1"
}

# Takes a virtual environment, then arguments for `pip install`.
pip_install() { "$1/bin/python" -m pip install --quiet --disable-pip-version-check "${@:2}" >&2; }

# Keeps $venv stocked with what building, testing and linting the Python package need.
ensure_venv() {
  local wanted=$root/bindings/python/requirements-dev.txt
  cmp -s "$wanted" "$venv/requirements.txt" && "$venv/bin/python" -c '' 2>/dev/null && return
  say "installing Python packages into $venv"
  new_venv "$venv"
  pip_install "$venv" --requirement "$wanted"
  cp "$wanted" "$venv/requirements.txt"
}

# Builds the Python package with the dev profile, and prints the wheel's path.
build_wheel() {
  local out=$target/dev-wheel
  rm -rf "$out"
  "$venv/bin/maturin" build --manifest-path "$root/bindings/python/Cargo.toml" --profile dev \
    --interpreter "$venv/bin/python" --out "$out" >&2 || return
  echo "$out"/wgccd-*.whl
}
