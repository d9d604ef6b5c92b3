#!/usr/bin/env bash
# Installs tinbench by each route into a temporary folder, and uses it from there.
#   tests/install_routes.sh [cmake] [deb] [fetch] [wheel] [pip]    (all of them)
# `cmake` and `deb` take the build that ./run made; the others build the last commit. As root, `deb`
# installs the package and removes it again; otherwise it only unpacks it.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${TINBENCH_BUILD:-$root/build}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH TINBENCH_PYTHON

quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log"; return 1; }; }

compares() {
  quietly "$1" compare -a default,cgal -d lidar:2k --rounds 1 -o "$work/report"
  [ "$(grep -c '"status": "ok"' "$work/report/results.json")" = 2 ]
  rm -r "$work/report"
}

# Builds and runs the example of the library, with these CMake options.
links() {
  cp -r "$root/examples/library" consumer
  quietly cmake -S consumer -B consumer/build -G Ninja -DCMAKE_BUILD_TYPE=Release "$@"
  quietly cmake --build consumer/build
  [ "$(consumer/build/square)" = "4 triangles, volume 4" ]
  rm -rf consumer
}

# Sets `url` to a repository whose main is the checkout's HEAD.
publish() {
  url=file://$work/origin.git
  [ ! -d origin.git ] || return 0
  git init -q --bare -b main origin.git
  git -C origin.git fetch -q --update-shallow "$root" HEAD:main
}

# pip builds below this folder, so that ccache knows the files from any other checkout.
pip_builds() {
  local launcher=()
  ! command -v ccache >/dev/null || launcher=(CMAKE_CXX_COMPILER_LAUNCHER=ccache)
  quietly env TMPDIR="$work" CCACHE_BASEDIR="$work" "${launcher[@]}" "$@"
}

works_from_python() {
  compares "$1/bin/tinbench"
  "$1/bin/tinbench" info "$root/tests/samples/four-points.laz" --json 2>&1 | grep -q '"points": 4'
  quietly "$1/bin/python" -c '
import tinbench
assert tinbench.triangulate([[0, 0], [1, 0], [0, 1], [1, 1]]).nsimplex == 2
assert tinbench.compare(lambda points: tinbench.triangulate(points), "uniform:100", rounds=1).ok'
}

route_cmake() {
  quietly cmake --install "$build" --prefix "$work/first"
  mv first prefix
  compares prefix/bin/tinbench
  links -DCMAKE_PREFIX_PATH="$work/prefix"
  [ -f prefix/include/tinbench/tinbench_plugin.h ]
  if grep -rlE --include='*.cmake' "$root|$work|[:;\"]/[^;]*libcudart" prefix; then return 1; fi
}

route_deb() {
  quietly cpack --config "$build/CPackConfig.cmake" -B "$work/packages"
  dpkg-deb -f packages/*.deb Depends | grep -q 'libqhull'
  dpkg-deb --fsys-tarfile packages/*.deb | tar -xO ./usr/share/doc/tinbench/copyright >notice
  grep -q '^License: GPL-3+' notice
  if [ "$(id -u)" = 0 ] && ! dpkg-query -s tinbench >/dev/null 2>&1; then
    trap 'dpkg -r tinbench >/dev/null 2>&1; rm -rf "$work"' EXIT
    quietly apt-get install -y --no-install-recommends "$work"/packages/*.deb
    compares /usr/bin/tinbench
    links
    quietly dpkg -r tinbench
  else
    dpkg-deb -x packages/*.deb unpacked
    compares unpacked/usr/bin/tinbench
    links -DCMAKE_PREFIX_PATH="$work/unpacked/usr"
  fi
}

route_fetch() {
  publish
  links -DTINBENCH_URL="$url"
}

route_wheel() {
  publish
  git clone -q "$url" source
  python3 -m venv wheel-env
  pip_builds wheel-env/bin/pip wheel --no-deps -w dist ./source
  rm -rf source
  quietly wheel-env/bin/pip install dist/*.whl
  works_from_python wheel-env
}

route_pip() {
  publish
  python3 -m venv pip-env
  pip_builds pip-env/bin/pip install "tinbench[dask] @ git+file://localhost$work/origin.git"
  works_from_python pip-env
  pip-env/bin/python -c 'import distributed'
}

[ $# -gt 0 ] || set -- cmake deb fetch wheel pip
for route; do
  declare -F "route_$route" >/dev/null || { echo "There is no route '$route'." >&2; exit 2; }
  start=$SECONDS
  "route_$route"
  echo "$route: works ($((SECONDS - start)) s)"
done
