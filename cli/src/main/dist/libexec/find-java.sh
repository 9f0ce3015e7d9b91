# shellcheck shell=bash
# Finds Java 25 or newer. It reads each candidate's `release` file, because starting a JVM to ask is slow.

# is_java_25 HOME TOOL
is_java_25() {
  local line
  [[ -x $1/bin/$2 && -r $1/release ]] || return 1
  while IFS= read -r line || [[ -n $line ]]; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      ((BASH_REMATCH[1] >= 25))
      return
    fi
  done <"$1/release"
  return 1
}

# find_java TOOL: sets java_home to an installation that has TOOL (java, or javac for a JDK), or says how to get one.
find_java() {
  local tool=$1 on_path
  java_home=${JAVA_HOME:-}
  [[ -n $java_home ]] && is_java_25 "$java_home" "$tool" && return

  if on_path=$(command -v "$tool"); then
    java_home=$(readlink -f "$on_path") || true
    java_home=${java_home%/bin/*}
    is_java_25 "$java_home" "$tool" && return
  fi

  for java_home in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/{.sdkman/candidates/java,.jdks,.asdf/installs/java,.local/share/mise/installs/java}/*; do
    is_java_25 "$java_home" "$tool" && return
  done

  echo "infocommit: found no $tool of version 25 or newer." >&2
  echo "Install a JDK 25 (https://adoptium.net/installation), or set JAVA_HOME to one." >&2
  return 1
}
