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
    description: The revision to compare with. If empty, the first parent of a pull request's merge commit, or the commit before the push.
    default: ""
  head:
    description: The revision that is judged.
    default: HEAD
  verify:
    description: Whether to fail on any new wrong answer, crash or hang, in the scorecard and a short search.
    default: "true"
  cases:
    description: A folder of saved failures, which the head must pass if the base does. It need not exist yet.
    default: ""
  submodules:
    description: Whether to check out each revision's submodules.
    default: "true"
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
        hash=$(find /etc/os-release algorithms cli cmake datasets harness oracles platform python \
          reports terrain -xtype f -print0 | sort -z | xargs -0 cat | sha256sum)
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
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/tinbench-ccache
        key: ${{ steps.sources.outputs.key }}
        restore-keys: tinbench-${{ runner.arch }}-
    - name: Build tinbench
      if: inputs.wheel == ''
      shell: bash
      run: CCACHE_DIR=$RUNNER_TEMP/tinbench-ccache "$GITHUB_ACTION_PATH/run" --version
    # Saved at once, since a job that fails the gate would not save it at its end.
    - if: inputs.wheel == '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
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
        TINBENCH_BASE: ${{ inputs.base }}
        TINBENCH_EVENT_BASE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
        TINBENCH_PROPOSED: ${{ github.event.pull_request.head.sha }}
        TINBENCH_VERIFY: ${{ inputs.verify }}
        TINBENCH_CASES: ${{ inputs.cases }}
        TINBENCH_SUBMODULES: ${{ inputs.submodules }}
        TINBENCH_HEAD: ${{ inputs.head }}
        TINBENCH_OPTIONS: ${{ inputs.options }}
      run: '"$GITHUB_ACTION_PATH/.github/gate.sh"'
    - if: always()
      uses: actions/upload-artifact@v6
      with:
        name: ${{ inputs.report }}
        path: ${{ runner.temp }}/tinbench-report
        if-no-files-found: ignore
