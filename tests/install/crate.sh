# Sourced by tests/run. Builds a Rust host outside the checkout: against a git URL, and against the packaged crate.
# shellcheck shell=bash disable=SC2154
away=$(mktemp -d)

# A repository of the files as they are now, committed or not.
git init -q "$away/repository"
git --git-dir="$away/repository/.git" --work-tree="$root" add -A
git -C "$away/repository" -c user.name=test -c user.email=test@example.org commit -qm test

cargo package -q --locked --no-verify --allow-dirty --target-dir "$away"
mkdir "$away/crate"
tar -xzf "$away"/package/nsps-*.crate -C "$away/crate" --strip-components=1

for source in "git = \"file://$away/repository\"" "path = \"$away/crate\""; do
  rm -rf "$away/host"
  mkdir -p "$away/host/src"
  cp examples/fill.rs "$away/host/src/main.rs"
  mkdir "$away/host/src/bin"
  cp tests/install/saved_form.rs "$away/host/src/bin"
  # The lock file lets the host reuse the dependencies that are already built.
  cp Cargo.lock "$away/host"
  cat >"$away/host/Cargo.toml" <<TOML
[package]
name = "host"
version = "0.0.0"
edition = "2021"

[dependencies]
nsps = { $source }
# A host's features must not change the saved form.
rust_decimal = { version = "1", default-features = false, features = ["serde-float"] }

[profile.release.package.nsps]
opt-level = 0
TOML
  # Its own copy of the build folder, so that the libraries under test are not replaced.
  mkdir -p "$away/target/release"
  [[ -d $away/target/release/deps ]] || cp -Rp "$target"/release/{.fingerprint,build,deps} "$away/target/release"
  run=(cargo run -q --release --manifest-path "$away/host/Cargo.toml" --target-dir "$away/target" --bin)
  "${run[@]}" host | grep -- '-> Emmy Noether'
  "${run[@]}" saved_form | grep -F 'Nearest, "0.50"'
done
rm -rf "$away"
