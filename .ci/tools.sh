# Sourced by the other scripts here: installing programs, and a Rust compiler for other targets.
# shellcheck shell=bash
target=${CARGO_TARGET_DIR:-$PWD/target}
tools=$target/ci
as_root=()
((EUID == 0)) || as_root=(sudo)

apt_install() {
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_packages() {
  dpkg -s "$@" >/dev/null 2>&1 || apt_install "$@"
}

# LET came in version 24.8, which Debian 12 has only in its backports.
need_libreoffice() {
  local version suite parts=(libreoffice-calc python3-uno libreoffice-script-provider-python)
  version=$(dpkg-query -W -f '${Version}' libreoffice-calc 2>/dev/null || true)
  if dpkg --compare-versions "${version:-0}" ge 4:24.8 && dpkg -s "${parts[@]}" >/dev/null 2>&1; then
    return
  fi
  suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  if [[ $suite != bookworm ]]; then
    apt_install "${parts[@]}"
    return
  fi
  "${as_root[@]}" apt-get update -qq
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE)-backports main' "Release: $suite" 'Origin: Debian' |
    sed -n 1p | "${as_root[@]}" tee /etc/apt/sources.list.d/nsps-backports.list >/dev/null
  apt_install -t "$suite-backports" "${parts[@]}"
}

# Wine's 32-bit half comes from Debian's i386 packages, which not every machine can have.
need_wine() {
  need_packages wine wine64
  ! dpkg -s wine32:i386 >/dev/null 2>&1 || return 0
  "${as_root[@]}" dpkg --add-architecture i386
  apt_install --no-remove wine32:i386 || echo "Wine's 32-bit half could not be installed"
}

# Sets DOTNET to a host of the .NET 8 SDK. Debian has none, so a missing one comes from conda-forge.
need_dotnet() {
  export DOTNET=${DOTNET:-dotnet}
  ! "$DOTNET" --list-sdks 2>/dev/null | grep -q '^8\.' || return 0
  DOTNET=$tools/dotnet-sdk/lib/dotnet/dotnet
  [[ ! -x $DOTNET ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "The C# tests need the .NET 8 SDK: install it, or micromamba to fetch it." >&2
    return 1
  fi
  micromamba create -q -y -p "$tools/dotnet-sdk" --override-channels -c conda-forge 'dotnet-sdk=8'
}

# Debian 12's Node is too old, so a missing one comes from conda-forge.
need_node() {
  local version
  version=$(node --version 2>/dev/null || echo v0)
  ! dpkg --compare-versions "${version#v}" ge 20.19 || return 0
  [[ -x $tools/node/bin/node ]] || micromamba create -q -y -p "$tools/node" --override-channels -c conda-forge 'nodejs=22'
  export PATH=$tools/node/bin:$PATH
}

# Readies Cargo for these targets, and sets `cross_flags` to what it must be given. Where rustup cannot fetch them, Debian's
# compiler builds their standard library. Its packages are only unpacked, since installing them conflicts with rustup.
# shellcheck disable=SC2034
need_targets() {
  cross_flags=()
  ! timeout 300 rustup target add "$@" 2>/dev/null || return 0
  local home=$tools/rust package parts
  if [[ ! -e $home/ready ]]; then
    mapfile -t parts < <(apt-cache depends libstd-rust-web-dev | awk '$1 == "Depends:" && /libstd-rust/ { print $2 }')
    # shellcheck disable=SC2046
    apt_install $(apt-cache depends "${parts[@]}" | awk '$1 == "Depends:" && /libllvm/ { print $2 }')
    mkdir -p "$home"
    (cd "$home" && apt-get download -qq rustc-web rust-web-src libstd-rust-web-dev "${parts[@]}" 2>/dev/null)
    for package in "$home"/*.deb; do dpkg -x "$package" "$home"; done
    rm "$home"/*.deb
    touch "$home/ready"
  fi
  export RUSTC=$home/usr/bin/rustc RUSTC_BOOTSTRAP=1
  export LD_LIBRARY_PATH=$home/usr/lib:$home/usr/lib/x86_64-linux-gnu${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  cross_flags=(-Zbuild-std=std)
}
