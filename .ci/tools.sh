# shellcheck shell=bash
# Puts the checkers, grpcurl and restic on the PATH. A machine's first run installs them from conda-forge, into its cache.

use_tools() {
  local packages=(buf=1.66.0 grpcurl=1.9.3 mypy=2.3.0 restic=0.18.1 ruff=0.16.9 shellcheck=0.11.0)
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/infocommit/ci-tools package
  if [[ $(cat "$folder/packages" 2>/dev/null) != "${packages[*]}" ]]; then
    command -v micromamba >/dev/null || {
      echo "Install micromamba: it fetches ${packages[*]}." >&2
      return 1
    }
    rm -rf "$folder"
    micromamba create --yes --quiet --prefix "$folder/environment" --channel conda-forge "${packages[@]}"
    # Only the tools themselves, so that their Python and OpenSSL do not hide the machine's.
    mkdir "$folder/bin"
    for package in "${packages[@]}"; do
      ln -s "../environment/bin/${package%=*}" "$folder/bin/"
    done
    echo "${packages[*]}" >"$folder/packages"
  fi
  export PATH=$folder/bin:$PATH
}
