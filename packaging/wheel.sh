#!/usr/bin/env bash
# wheel.sh [PYTHON]: builds a self-contained wheel into dist/, and prints its path. With Python 3.12
# or later it is on the stable ABI.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=${1:-python3}
bundle=$root/build/bundle
work=$root/build/wheel
exec 3>&1 >&2

# These are compiled into the program, so no scan of its libraries finds them.
compiled_in=("$(dpkg-query -S /usr/include/boost/version.hpp | cut -d: -f1)" libcgal-dev
  libcli11-dev libeigen3-dev libfast-float-dev librapidcheck-dev nlohmann-json3-dev)

# add_licences UNPACKED_WHEEL
add_licences() {
  local folder library package
  folder=$(echo "$1"/*.dist-info)/licenses/bundled
  mkdir -p "$folder"
  cp "$bundle"/licences/* /usr/share/common-licenses/{Apache-2.0,GPL-2,GPL-3,LGPL-3,MPL-2.0} "$folder"
  cp "$work"/env/lib/python*/site-packages/nanobind-*.dist-info/licenses/LICENSE "$folder/nanobind.txt"
  {
    printf '%s\n' "${compiled_in[@]}"
    for library in "$1"/tinbench.libs/*; do
      dpkg-query -S "*/$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')" | head -1 | cut -d: -f1
    done
  } | sort -u | while read -r package; do
    cp "/usr/share/doc/$package/copyright" "$folder/$package.txt"
    dpkg-query -Wf '${source:Package} ${source:Version}\n' "$package"
  done | sort -u >>"$folder/debian-sources.txt"
}

rm -rf "$work"/{env,plain,repaired,unpacked}
"$python" -m venv "$work/env"
PATH=$work/env/bin:$PATH
pip install -q -r "$root/packaging/requirements.txt"
if ! cmp -s {"$root/packaging","$bundle"}/small_gdal.sh; then
  "$root/packaging/small_gdal.sh" "$bundle"
  cp "$root/packaging/small_gdal.sh" "$bundle"
fi

CUDACXX=$(echo "$work"/env/lib/python*/site-packages/nvidia/cu13/bin/nvcc)
export CUDACXX CUDAFLAGS=-L${CUDACXX%/bin/nvcc}/lib
pip wheel --no-deps --no-build-isolation -w "$work/plain" "$root" \
  --config-settings=build-dir="$work/build/{wheel_tag}" \
  --config-settings=cmake.define.TINBENCH_{BUNDLE="$bundle",CUDA=ON,BUILD_PYTHON=}
auditwheel repair --strip --exclude libcudart.so.13 -w "$work/repaired" "$work"/plain/*.whl
wheel unpack -d "$work/unpacked" "$work"/repaired/*.whl
add_licences "$work"/unpacked/*
mkdir -p "$root/dist"
wheel pack -d "$root/dist" "$work"/unpacked/*
echo "$root/dist/$(basename "$work"/repaired/*.whl)" >&3
