# Sourced by tests/run. Packs the C# binding with the .NET SDK, and installs it into a new project outside the checkout.
# shellcheck shell=bash disable=SC2154
away=$(mktemp -d)
cp -R bindings/csharp/Nsps "$away/Nsps"
mkdir -p "$away/Nsps/runtimes/unix/native" "$away/Host" "$away/feed"
find -L "$stage/lib" \( -name libnsps.so -o -name libnsps.dylib \) -exec cp {} "$away/Nsps/runtimes/unix/native" \;
cp examples/csharp/*.cs tests/install/Host.csproj "$away/Host"
(
  cd "$away" || exit
  export DOTNET_CLI_HOME=$away NUGET_PACKAGES=$away/packages DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
  offline=(--source "$away/feed" --disable-build-servers --verbosity quiet)
  # The SDK carries the reference assemblies of netstandard2.1. Those of 2.0 would have to be downloaded.
  sed -i.old 's/netstandard2.0/netstandard2.1/' Nsps/Nsps.csproj
  "$dotnet" pack Nsps/Nsps.csproj -o feed "${offline[@]}"
  "$dotnet" build Host -o built "${offline[@]}"
  "$dotnet" built/Host.dll | grep 'Dunmarsh, Feb 2024'
)
rm -rf "$away"
