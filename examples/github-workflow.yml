# Gates a pull request on correctness and time, as .github/workflows/timing.yml. Set the repository
# variable TINBENCH_URL to the git address of tinbench, and change family, build and artefact to suit.
name: timing
# The run on the default branch saves the build cache that every pull request then reads.
on:
  pull_request:
  push:
    branches: [main, master]
permissions:
  contents: read
jobs:
  twin:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates python3-numpy
      - uses: actions/checkout@v5
      - run: git clone --depth 1 "$TINBENCH_URL" .tinbench
        env:
          TINBENCH_URL: ${{ vars.TINBENCH_URL }}
      - uses: ./.tinbench
        with:
          family: triangulate
          build: c++ -O2 -shared -fPIC mine.cpp -o mine.so
          artefact: mine.so
          verify: true
          cases: tinbench-cases
