# Clean Debian systems, made by debootstrap, for the stages that install from nothing. Needs root.
# shellcheck shell=bash disable=SC2154

# make_root SUITE [PACKAGE...] sets `clean` to a new system with those packages.
make_root() {
  local mirror file
  install_debian debootstrap debian-archive-keyring
  clean=$build/roots/$1
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -1)
  rm -rf "$clean"
  mkdir -p "$build/roots/packages-$1"
  quietly debootstrap --variant=minbase --include=ca-certificates \
    --cache-dir="$build/roots/packages-$1" "$1" "$clean" ${mirror:+"$mirror"}
  # It reaches the package indexes as this machine does.
  for file in /etc/{hosts,resolv.conf,pip.conf} /usr/local/share/ca-certificates/*; do
    [ ! -f "$file" ] || cp -L --parents "$file" "$clean"
  done
  apt-config dump Acquire | grep -iE 'proxy|Check-' >"$clean/etc/apt/apt.conf.d/99host" || true
  quietly in_root update-ca-certificates
  quietly in_root apt-get update
  [ $# = 1 ] || quietly in_root apt-get install -y --no-install-recommends "${@:2}"
}

# Runs a command in /work of the system, with a bare environment. Its mounts end with it.
in_root() {
  mkdir -p "$clean/work"
  # shellcheck disable=SC2016
  unshare --mount sh -c '
    mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && mount --rbind /sys "$0/sys" &&
      exec chroot "$0" "$@"' "$clean" \
    env -i -C /work HOME=/root PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
    PIP_CERT=/etc/ssl/certs/ca-certificates.crt "$@"
}

# Puts a clone of HEAD in /work.
clone_into_root() {
  rm -rf "$clean/work"
  git clone -q --no-hardlinks "$root" "$clean/work"
}

# timed TITLE COMMAND...
timed() {
  local start=$SECONDS
  quietly "${@:2}"
  echo "$1: $((SECONDS - start)) s"
}
