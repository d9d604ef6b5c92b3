# The stages of `./run test` that install on other systems. None is run by default.
# shellcheck shell=bash disable=SC2154
# shellcheck source=tests/clean_root.sh
source "$root/tests/clean_root.sh"

use_wheel() {
  in_root python3 -m venv env
  in_root env/bin/pip install --no-index --find-links wheels tinbench
  in_root env/bin/tinbench compare -d uniform:20k -o report
  in_root env/bin/tinbench verify -a default -o scorecard
  in_root env/bin/tinbench grid four-points.laz --crs EPSG:32632 --cell 0.25 -o dem.tif
}

# Tries the wheel where there is Python and nothing else, or without root, on this system.
stage_wheel() {
  local wheel
  install_debian dpkg-dev libdeflate-dev libsqlite3-dev libtiff-dev python3-dev sqlite3
  wheel=$(packaging/wheel.sh "${PYTHON:-python3}" 2>"$build/wheel.log") ||
    { tail -40 "$build/wheel.log"; return 1; }
  du -h "$wheel"
  if [ "$(id -u)" = 0 ]; then
    make_root "${SUITE:-bookworm}" python3-venv
  else
    clean=$build/roots/here
    rm -rf "$clean"
    in_root() { env -C "$clean/work" "$@"; }
  fi
  mkdir -p "$clean/work/wheels"
  cp "$wheel" "$clean/work/wheels"
  cp tests/samples/four-points.laz "$clean/work"
  quietly in_root python3 -m venv downloader
  quietly in_root downloader/bin/pip download -d wheels "wheels/$(basename "$wheel")"
  timed "Installing, compare, verify -a and LAZ to GeoTIFF" use_wheel
  gdalinfo "$clean/work/dem.tif" | grep -q 'UTM zone 32N'
  in_root env/bin/python -c '
import tinbench
assert tinbench.triangulate([[0, 0], [1, 0], [0, 1], [1, 1]]).nsimplex == 2
assert len(tinbench.read("dem.tif").points) > 0'
}

# readme_in_root SUITE [CLANG_VERSION]: both commands of the README. STAGES limits the second.
readme_in_root() {
  local compiler=()
  make_root "$1" ${2:+"clang-$2"}
  [ -z "${2:-}" ] || compiler=("CC=clang-$2" "CXX=clang++-$2")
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

# Cross-compiles everything, runs the library's tests under qemu, and compares with this build.
stage_arm64() {
  local arm=(in_root qemu-aarch64) data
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
  "${arm[@]}" build/tests/tinbench_threads
  "${arm[@]}" build/tests/tinbench_tests -# "$(basename -s .cpp tests/algorithms/*_test.cpp | sed 's/.*/[#&]/' | paste -sd,)"
  for data in $("$build/tinbench" list | sed -n '/^generators/,/^$/s/^  \([a-z-]*\) .*/\1:20k/p'); do
    cmp <("$build/tinbench" convert "$data" -o -) <("${arm[@]}" build/tinbench convert "$data" -o -)
    quietly "$build/tinbench" triangulate "$data" -o "$clean/work/x86.off"
    quietly "${arm[@]}" build/tinbench triangulate "$data" -o arm.off
    cmp "$clean"/work/{x86,arm}.off
    echo "$data: the same points and triangles"
  done
  rm -rf "$clean"
}
