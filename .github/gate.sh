#!/usr/bin/env bash
# The step of action.yml that runs `twin` in the user's checkout, and writes the job summary.
set -euo pipefail
report=$RUNNER_TEMP/tinbench-report
rm -rf "$report"
export CPATH=$GITHUB_ACTION_PATH/harness/plugin${CPATH:+:$CPATH}
# In a container, the checkout belongs to another user.
count=${GIT_CONFIG_COUNT:-0}
export "GIT_CONFIG_KEY_$count=safe.directory" "GIT_CONFIG_VALUE_$count=*" GIT_CONFIG_COUNT=$((count + 1))

# The push of a new branch has a base of zeros.
base=$TINBENCH_BASE
[[ ! $base =~ ^0*$ ]] || base=$TINBENCH_HEAD~1
# A checkout is shallow unless the workflow asks for more.
has_base() { git rev-parse --quiet --verify "$base^{commit}" >/dev/null; }
if ! has_base; then
  if git fetch --quiet --no-tags origin "$base" 2>/dev/null; then
    base=$(git rev-parse FETCH_HEAD)
  else
    git fetch --quiet --no-tags --unshallow origin || true
  fi
fi

# xargs splits the options at spaces and honours quotes, but runs nothing that they name.
mapfile -d '' options < <(xargs -r printf '%s\0' <<<"$TINBENCH_OPTIONS")
wait $!
[ -z "$TINBENCH_FAMILY" ] || options+=(--family "$TINBENCH_FAMILY")
status=0
program=$GITHUB_ACTION_PATH/run
[ -z "$TINBENCH_WHEEL" ] || program=$RUNNER_TEMP/tinbench-env/bin/tinbench
"$program" twin "git:$base" "git:$TINBENCH_HEAD" --build "$TINBENCH_BUILD_COMMAND" \
  --artefact "$TINBENCH_ARTEFACT" --cache "$RUNNER_TEMP/tinbench-worktrees" -o "$report" \
  "${options[@]}" || status=$?

echo "status=$status" >>"$GITHUB_OUTPUT"
if [ -e "$report/report.md" ]; then
  cat "$report/report.md"
else
  echo "tinbench ended with status $status before it measured anything. The log has the cause."
fi >>"$GITHUB_STEP_SUMMARY"
exit "$status"
