name: tinbench
description: Gates a pull request on the correctness and the time of a triangulation or terrain algorithm.
branding:
  icon: triangle
  color: green
inputs:
  build:
    description: A shell command that builds a revision. It finds tinbench_plugin.h without a flag.
    required: true
  artefact:
    description: What the command makes, such as mine.so; or cmd:COMMAND or python:FILE:FUNCTION, with {root} for the checkout.
    required: true
  family:
    description: The problem. If empty, it is inferred.
    default: ""
  base:
    description: The revision to compare with. If empty, the pull request's base, or the commit before the push.
    default: ""
  head:
    description: The revision that is judged.
    default: HEAD
  options:
    description: More options for `tinbench twin`, such as -d uniform:200k --explain.
    default: ""
  wheel:
    description: The path or address of a tinbench wheel, which is installed in place of a build.
    default: ""
  report:
    description: The name under which the report is uploaded. Each job of a matrix needs its own.
    default: tinbench-report
outputs:
  status:
    description: The exit status of `tinbench twin`.
    value: ${{ steps.twin.outputs.status }}
runs:
  using: composite
  steps:
    - id: sources
      name: Identify tinbench's sources
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find /etc/os-release algorithms cli cmake datasets harness oracles reports terrain \
          -xtype f -print0 | sort -z | xargs -0 cat | sha256sum)
        echo "key=tinbench-$RUNNER_ARCH-${hash:0:16}" >> "$GITHUB_OUTPUT"
    - name: Install the wheel
      if: inputs.wheel != ''
      shell: bash
      env:
        TINBENCH_WHEEL: ${{ inputs.wheel }}
      run: |
        python3 -m venv --system-site-packages "$RUNNER_TEMP/tinbench-env"
        "$RUNNER_TEMP/tinbench-env/bin/pip" install --quiet "$TINBENCH_WHEEL"
    - id: restore
      if: inputs.wheel == ''
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/tinbench-ccache
        key: ${{ steps.sources.outputs.key }}
    - name: Build tinbench
      if: inputs.wheel == ''
      shell: bash
      run: CCACHE_DIR=$RUNNER_TEMP/tinbench-ccache "$GITHUB_ACTION_PATH/run" --version
    # Saved at once, since a job that fails the gate would not save it at its end.
    - if: inputs.wheel == '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/tinbench-ccache
        key: ${{ steps.sources.outputs.key }}
    - id: twin
      name: Compare with the base
      shell: bash
      env:
        TINBENCH_BUILD_COMMAND: ${{ inputs.build }}
        TINBENCH_ARTEFACT: ${{ inputs.artefact }}
        TINBENCH_WHEEL: ${{ inputs.wheel }}
        TINBENCH_FAMILY: ${{ inputs.family }}
        TINBENCH_BASE: ${{ inputs.base || github.event.pull_request.base.sha || github.event.before }}
        TINBENCH_HEAD: ${{ inputs.head }}
        TINBENCH_OPTIONS: ${{ inputs.options }}
      run: '"$GITHUB_ACTION_PATH/.github/gate.sh"'
    - if: always()
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.report }}
        path: ${{ runner.temp }}/tinbench-report
        if-no-files-found: ignore
