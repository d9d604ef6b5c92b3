# Gates a pull request on correctness and time. Copy it to .github/workflows/timing.yml, and set the
# repository variable TINBENCH_URL to the git address of tinbench. Change BUILD and ARTEFACT to suit.
name: timing
on: pull_request
permissions:
  contents: read
jobs:
  twin:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      BUILD: c++ -O2 -shared -fPIC -I /opt/tinbench/harness/plugin mine.cpp -o mine.so
      ARTEFACT: mine.so
      BASE: ${{ github.event.pull_request.base.sha }}
      TINBENCH_URL: ${{ vars.TINBENCH_URL }}
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global safe.directory '*' && git clone "$TINBENCH_URL" /opt/tinbench
      - name: Compare with the base branch
        run: /opt/tinbench/run twin "git:$BASE" git:HEAD --build "$BUILD" --artefact "$ARTEFACT" -o twin
      - if: always()
        run: cat twin/report.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: twin
          path: twin
