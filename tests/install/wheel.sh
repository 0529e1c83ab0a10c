# Sourced by tests/run. Installs the Python package from a git URL, outside the checkout.
# shellcheck shell=bash disable=SC2154
away=$(mktemp -d)
git init -q "$away/repository"
git --git-dir="$away/repository/.git" --work-tree="$root" add -A
git -C "$away/repository" -c user.name=test -c user.email=test@example.org commit -qm test

# Its own copy of the build folder, so that the dependencies are reused and the libraries under test are not replaced.
mkdir -p "$away/target/release" "$away/.cargo" "$away/tmp"
cp -Rp "$target"/release/{.fingerprint,build,deps} "$away/target/release"
printf '[profile.release.package.nsps]\nopt-level = 0\ncodegen-units = 16\n' >"$away/.cargo/config.toml"
TMPDIR=$away/tmp CARGO_TARGET_DIR=$away/target "$python" -m pip install -q --no-deps --target "$away/site" \
  "git+file://$away/repository#subdirectory=bindings/python"
cp examples/python/fill.py "$away"
(cd "$away" && PYTHONPATH=$away/site "$python" fill.py) | grep -- '-> Eskell, H.'
rm -rf "$away"
