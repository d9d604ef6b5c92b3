#!/usr/bin/env bash
# small_gdal.sh FOLDER: builds, from Debian's sources, a GDAL with only the drivers that tinbench
# uses and with PROJ inside it. The system's GDAL would bring a hundred libraries into the wheel.
set -euo pipefail
mkdir -p "$1/work"
bundle=$(realpath "$1")
cd "$bundle/work"

# Lists of its own, so that it needs no root and changes nothing in the system.
fetch_sources() {
  local codename options=(-qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache")
  codename=$(. /etc/os-release && echo "$VERSION_CODENAME")
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' |
    grep -E " $codename (main|universe)$" | sort -u >sources.list
  mkdir -p lists/partial
  apt-get "${options[@]}" update
  apt-get "${options[@]}" source gdal proj
}

# make_and_install SOURCE OPTION...
make_and_install() {
  cmake -S "$1" -B "build-$1" -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel -DBUILD_TESTING=OFF \
    -DBUILD_APPS=OFF -DCMAKE_INSTALL_PREFIX="$PWD/prefix" -DCMAKE_PREFIX_PATH="$PWD/prefix" \
    -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5 "${@:2}"
  cmake --build "build-$1" -j "$(nproc)" --target install
}

compgen -G 'proj-*/' >/dev/null || fetch_sources
make_and_install proj-*/ -DBUILD_SHARED_LIBS=OFF -DENABLE_CURL=OFF -DENABLE_TIFF=OFF
make_and_install gdal-*/ -DCMAKE_UNITY_BUILD=OFF -DBUILD_PYTHON_BINDINGS=OFF -DBUILD_JAVA_BINDINGS=OFF \
  -DBUILD_CSHARP_BINDINGS=OFF -DGDAL_USE_EXTERNAL_LIBS=OFF -DGDAL_USE_INTERNAL_LIBS=OFF \
  -DGDAL_USE_{GEOTIFF_INTERNAL,JSONC_INTERNAL,DEFLATE,EXPAT,SQLITE3,TIFF,ZLIB}=ON \
  -D{GDAL,OGR}_BUILD_OPTIONAL_DRIVERS=OFF -DENABLE_GNM=OFF \
  -DGDAL_ENABLE_DRIVER_{AAIGRID,GSG,HFA,RAW,SRTMHGT}=ON -DOGR_ENABLE_DRIVER_{GPKG,GPX,KML,SHAPE,SQLITE}=ON \
  -DCMAKE_SHARED_LINKER_FLAGS='-Wl,--exclude-libs,ALL -Wl,-Bsymbolic'

# Under a name of its own, it cannot be confused with another GDAL in the same process.
mkdir -p "$bundle/lib/tinbench-proj" "$bundle/licences"
cp prefix/share/proj/proj.{db,ini} "$bundle/lib/tinbench-proj"
# The datum grids that the system's PROJ finds, so that both reproject alike.
cp /usr/share/proj/{BETA2007,ntf_r93,nzgd2kgrid0005}.gsb /usr/share/proj/egm96_15.gtx "$bundle/lib/tinbench-proj"
cp gdal-*/debian/copyright "$bundle/licences/gdal.txt"
cp proj-*/debian/copyright "$bundle/licences/proj.txt"
for source in gdal-*/ proj-*/; do
  sed -E '1!d; s/^(\S+) \((\S+)\).*/\1 \2/' "$source/debian/changelog"
done >"$bundle/licences/debian-sources.txt"
strip -o libtinbench_gdal.so prefix/lib/libgdal.so
patchelf --set-soname libtinbench_gdal.so libtinbench_gdal.so
mv libtinbench_gdal.so "$bundle/lib"
rm -rf "$bundle/work"
