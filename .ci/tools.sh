# shellcheck shell=bash
# The programs that CI needs. A machine's first run installs them from conda-forge, into its cache.

# Makes FOLDER/environment hold these packages, and links in FOLDER/bin the programs that are named as they are.
install_packages() {
  local folder=$1 package
  shift
  if [[ $(cat "$folder/packages" 2>/dev/null) != "$*" ]]; then
    command -v micromamba >/dev/null || {
      echo "Install micromamba: it fetches $*." >&2
      return 1
    }
    rm -rf "$folder"
    micromamba create --yes --quiet --prefix "$folder/environment" --override-channels --channel conda-forge "$@"
    # Only the tools themselves, so that their Python and OpenSSL do not hide the machine's.
    mkdir "$folder/bin"
    for package in "$@"; do
      [[ ! -x $folder/environment/bin/${package%=*} ]] || ln -s "../environment/bin/${package%=*}" "$folder/bin/"
    done
    echo "$*" >"$folder/packages"
  fi
}

# Puts the checkers, grpcurl and restic on the PATH.
use_tools() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/infocommit/ci-tools
  install_packages "$folder" buf=1.66.0 grpcurl=1.9.3 mypy=2.3.0 restic=0.18.1 ruff=0.16.9 shellcheck=0.11.0 || return
  export PATH=$folder/bin:$PATH
}

# Tells RecipesIT where to find Rscript, and a python with statsmodels and scikit-learn.
use_statistics() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/infocommit/ci-statistics
  install_packages "$folder" r-base=4.6.1 scikit-learn=1.9.1 statsmodels=0.15.0 || return
  export INFOCOMMIT_TEST_STATISTICS=$folder/environment/bin
}
