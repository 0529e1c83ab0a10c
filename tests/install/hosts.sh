# Sourced by tests/run. Builds each example outside the checkout, against an installed tree alone.
# shellcheck shell=bash disable=SC2154
away=$(mktemp -d)
make -s -C bindings/c install PREFIX=/opt/nsps DESTDIR="$away/staged"
grep -qx 'prefix=/opt/nsps' "$away/staged/opt/nsps/lib/pkgconfig/nsps.pc"
mkdir "$away/prefix"
tar -xzf "$(make -s -C bindings/c archive | tail -n 1)" -C "$away/prefix" --strip-components=1
diff <(cd "$away/staged/opt/nsps" && find . | sort) <(cd "$away/prefix" && find . | sort)
if command -v readelf >/dev/null; then
  readelf -d "$away/prefix/lib/libnsps.so" | grep 'SONAME.*libnsps\.so\.1]'
  for library in "$away/prefix/lib/libnsps.so" "$target/release/libnsps.so"; do
    readelf -d "$library" | grep 'FLAGS_1.*NODELETE'
  done
fi
make -s -C bindings/c package-config SYSTEM_NAME=Darwin | grep -- '^Libs:.* -Wl,-rpath,..libdir'
cp -R examples bindings "$away"
export PKG_CONFIG_PATH=$away/prefix/lib/pkgconfig

if needs "an installed CMake project" "install cmake and g++" cmake c++; then
  cmake -S "$away/examples/cpp" -B "$away/build" -DCMAKE_PREFIX_PATH="$away/prefix" >/dev/null
  cmake --build "$away/build" >/dev/null
  "$away/build/fill" | grep -- 'D6 -> 30.8 as'
  "$away/build/fill-static" | grep -- 'D6 -> 30.8 as'
fi
if needs "an installed pkg-config program" "install pkg-config" pkg-config; then
  read -ra flags < <(pkg-config --cflags --libs nsps)
  cc "$away/examples/c/fill.c" -o "$away/fill" "${flags[@]}"
  LD_LIBRARY_PATH=$away/prefix/lib "$away/fill" | grep 'Saunders, M\.'
fi
if needs "an installed Go module" "install golang-go and pkg-config" go pkg-config; then
  (cd "$away/examples/go" && LD_LIBRARY_PATH=$away/prefix/lib go run .) | grep -- '-> 2018-09-04'
fi
if needs "an installed C# program" "install mono-devel" mcs mono; then
  make -s -C "$away/bindings/csharp" OUT="$away"
  mcs -r:"$away/Nsps.Net.dll" -out:"$away/Host.exe" "$away"/examples/csharp/*.cs
  LD_LIBRARY_PATH=$away/prefix/lib mono "$away/Host.exe" | grep 'Dunmarsh, Feb 2024'
fi
unset PKG_CONFIG_PATH
rm -rf "$away"
