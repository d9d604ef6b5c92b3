# Builds the wheels and the Debian packages, and attaches them to the release of a tag.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  wheels:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: >-
          apt-get update && apt-get install -y git ca-certificates dpkg-dev libdeflate-dev
          libexpat1-dev libsqlite3-dev libtiff-dev sqlite3
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
      - run: ./run --version
      # The wheel for 3.12 is on the stable ABI, and serves every later Python.
      - run: |
          for version in 3.10 3.11 3.12; do
            uv python install "$version"
            packaging/wheel.sh "$(uv python find --managed-python "$version")"
          done
      - uses: actions/upload-artifact@v6
        with:
          name: wheels
          path: dist/*.whl
  deb:
    strategy:
      matrix:
        debian: [12, 13]
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates dpkg-dev file
      - uses: actions/checkout@v5
      - run: ./run --version && tests/install_routes.sh deb
      - run: >-
          cpack --config build/CPackConfig.cmake -B dist
          -D CPACK_DEBIAN_PACKAGE_RELEASE=deb${{ matrix.debian }}
      - uses: actions/upload-artifact@v6
        with:
          name: deb${{ matrix.debian }}
          path: dist/*.deb
  publish:
    if: github.ref_type == 'tag'
    needs: [wheels, deb]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
