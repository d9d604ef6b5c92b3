# The stages of `./run test` that install on other systems. None is run by default.
# shellcheck shell=bash disable=SC2154
# shellcheck source=tests/clean_root.sh
source "$root/tests/clean_root.sh"

use_wheel() {
  in_root python3 -m venv env &&
    in_root env/bin/pip install "./$1" &&
    in_root env/bin/tinbench compare &&
    in_root env/bin/tinbench verify -a default &&
    in_root env/bin/tinbench grid tile.laz --cell 1 -o dem.tif
}

cells_of() { gdal_translate -q -of XYZ "$1" /vsistdout/; }

# From Gauss-Krueger to UTM takes a datum grid.
reprojects_alike() {
  local tiles=$clean/work/tiles
  mkdir "$tiles"
  quietly "$build/tinbench" convert - --crs EPSG:25832 -o "$tiles/a.xyz" <<<'500000 5600000 1'
  quietly "$build/tinbench" convert - --crs EPSG:31467 -o "$tiles/b.xyz" <<<'3500100 5601900 2'
  quietly "$build/tinbench" convert "$tiles" -o "$clean/work/expected.xyz"
  quietly in_root env/bin/tinbench convert tiles -o merged.xyz
  cmp "$clean"/work/{merged,expected}.xyz
}

# Without a driver the kernels load and say so; with the stand-in for the runtime, they run.
has_cuda_kernels() {
  local said
  ! said=$(in_root env/bin/tinbench gpu dunes:1k 2>&1) || [ -e /dev/nvidiactl ]
  [[ $said == *'no usable CUDA device'* || $said == *'bit for bit'* ]]
  has_nvcc || return 0
  compile "$build" stand_in
  cp "$build/tests/cuda/libstand_in.so" "$clean/work"
  said=$(in_root env LD_PRELOAD=./libstand_in.so env/bin/tinbench gpu dunes:1k)
  [[ $said == *'bit for bit'*Stand-in* ]]
}

# Tries the wheel where there is Python and nothing else, or without root, on this system. PYTHON
# builds it, and SUITE is the Debian release that tries it.
stage_wheel() {
  local wheel python=${PYTHON:-/usr/bin/python3}
  install_debian dpkg-dev libdeflate-dev libexpat1-dev libsqlite3-dev libtiff-dev python3-dev sqlite3
  wheel=$(packaging/wheel.sh "$python" 2>"$build/wheel.log") ||
    { tail -40 "$build/wheel.log"; return 1; }
  du -h "$wheel"
  if [ "$(id -u)" = 0 ]; then
    make_root "${SUITE:-$(. /etc/os-release && echo "$VERSION_CODENAME")}" python3-venv
  else
    clean=$build/roots/here
    rm -rf "$clean"
    in_root() { env -C "$clean/work" PATH=/usr/bin "$@"; }
  fi
  mkdir -p "$clean/work"
  cp "$wheel" "$clean/work"
  quietly "$build/tinbench" convert lidar:500k --crs EPSG:32632 -o "$clean/work/tile.laz"
  timed "Installing, compare, verify -a and LAZ to GeoTIFF" use_wheel "$(basename "$wheel")"
  [[ $(gdalinfo "$clean/work/dem.tif") == *'UTM zone 32N'* ]]
  quietly "$build/tinbench" grid "$clean/work/tile.laz" --cell 1 -o "$clean/work/expected.tif"
  cmp <(cells_of "$clean/work/dem.tif") <(cells_of "$clean/work/expected.tif")
  reprojects_alike
  has_cuda_kernels
  in_root env/bin/python -c '
import tinbench
assert tinbench.triangulate([[0, 0], [1, 0], [0, 1], [1, 1]]).nsimplex == 2
assert len(tinbench.read("dem.tif").points) > 0'
  rm -rf "$clean"
  PATH=$(dirname "$python"):$PATH TINBENCH_TEST_WHEEL=$wheel \
    "$venv/python" -m pytest -q tests/cli/test_action.py -k wheel
}

a_user_is_told_what_to_install() {
  local said
  install -D -o nobody -t "$clean/tmp/user" run
  chown nobody "$clean/tmp/user"
  ! said=$(in_root setpriv --reuid=nobody /tmp/user/run test 2>&1) || return 1
  [ "$(grep -c '^  apt-get install .*libcgal-dev.* catch2' <<<"$said")" = 1 ]
}

# readme_in_root SUITE [CLANG_VERSION]: both commands of the README. STAGES limits the second.
readme_in_root() {
  local compiler=()
  make_root "$1" ${2:+"clang-$2"}
  [ -z "${2:-}" ] || compiler=("CC=clang-$2" "CXX=clang++-$2")
  a_user_is_told_what_to_install
  clone_into_root
  timed "./run compare" in_root "${compiler[@]}" ./run compare
  # shellcheck disable=SC2086
  timed "./run test ${STAGES:-}" in_root "${compiler[@]}" ./run test ${STAGES:-}
  rm -rf "$clean"
}

stage_debian12() { readme_in_root bookworm; }
stage_debian12-clang() { readme_in_root bookworm 16; }
stage_debian13() { readme_in_root trixie; }
stage_debian13-clang() { readme_in_root trixie 19; }

# same_on_arm64 COMMAND DATA EXTENSION
same_on_arm64() {
  quietly "$build/tinbench" "$1" "$2" -o "$clean/work/here.$3"
  quietly in_root qemu-aarch64 build/tinbench "$1" "$2" -o "arm64.$3"
  cmp "$clean"/work/{here,arm64}."$3"
}

# Cross-compiles everything, runs the library's tests under qemu, and compares with this build.
stage_arm64() {
  local data generators
  make_root bookworm
  in_root dpkg --add-architecture arm64
  quietly in_root apt-get update
  quietly in_root apt-get install -y --no-install-recommends crossbuild-essential-arm64 cmake \
    ninja-build qemu-user catch2 libcli11-dev libeigen3-dev libfast-float-dev nlohmann-json3-dev \
    lib{benchmark,cgal,fmt,gdal,png,pugixml,qhull,rapidcheck,tbb}-dev:arm64
  clone_into_root
  quietly in_root cmake --preset release -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
    -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++
  timed Cross-compiling in_root ninja -C build -j "$(nproc)" tinbench tinbench_tests tinbench_threads
  in_root qemu-aarch64 build/tests/tinbench_threads
  basename -s .cpp tests/algorithms/*_test.cpp | sed 's/.*/[#&]/' |
    in_root xargs -n 1 -P "$(nproc)" qemu-aarch64 build/tests/tinbench_tests -#
  generators=$("$build/tinbench" list | sed -n '/^generators/,/^$/s/^  \([a-z-]*\) .*/\1:20k/p')
  [ -n "$generators" ]
  for data in $generators; do
    same_on_arm64 convert "$data" xyz
    same_on_arm64 triangulate "$data" off
    echo "$data: the same points and triangles"
  done
  rm -rf "$clean"
}
