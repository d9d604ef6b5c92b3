#!/usr/bin/env bash
# The step of action.yml that runs `twin` in the user's checkout, and writes the job summary.
set -euo pipefail
report=$RUNNER_TEMP/tinbench-report
rm -rf "$report"
export CPATH=$GITHUB_ACTION_PATH/harness/plugin${CPATH:+:$CPATH}
# In a container, the checkout belongs to another user.
count=${GIT_CONFIG_COUNT:-0}
export "GIT_CONFIG_KEY_$count=safe.directory" "GIT_CONFIG_VALUE_$count=*" GIT_CONFIG_COUNT=$((count + 1))

# A pull request is checked out as its merge into the target's tip, which may be newer than the event's
# base. The commit object names its parents even in a shallow clone.
mapfile -t parents < <(git cat-file commit "$TINBENCH_HEAD" | sed -n '/^$/q; s/^parent //p')
base=${TINBENCH_BASE:-$TINBENCH_EVENT_BASE}
is_unmerged=false
if [ -z "$TINBENCH_BASE" ] && [ -n "$TINBENCH_PROPOSED" ]; then
  if [ "${parents[1]:-}" = "$TINBENCH_PROPOSED" ]; then base=${parents[0]}; else is_unmerged=true; fi
fi
# The push of a new branch has a base of zeros.
[[ ! $base =~ ^0*$ ]] || base=${parents[0]:-$TINBENCH_HEAD}
# A checkout is shallow unless the workflow asks for more.
has_base() { git rev-parse --quiet --verify "$base^{commit}" >/dev/null; }
if ! has_base; then
  if git fetch --quiet --no-tags origin "$base" 2>/dev/null; then
    base=$(git rev-parse FETCH_HEAD)
  else
    git fetch --quiet --no-tags --unshallow origin || true
  fi
fi

# A workflow that checks out the branch itself is compared with where that left the target.
if $is_unmerged; then
  git fetch --quiet --no-tags --unshallow origin "$base" "$TINBENCH_PROPOSED" 2>/dev/null || true
  base=$(git merge-base "$base" "$TINBENCH_HEAD" || echo "$base")
fi

# xargs splits the options at spaces and honours quotes, but runs nothing that they name.
mapfile -d '' options < <(xargs -r printf '%s\0' <<<"$TINBENCH_OPTIONS")
wait $!
[ -z "$TINBENCH_FAMILY" ] || options+=(--family "$TINBENCH_FAMILY")
[ "$TINBENCH_VERIFY" = false ] || [[ " ${options[*]} " = *' --verify '* ]] || options+=(--verify)
[ "$TINBENCH_SUBMODULES" != false ] || options+=(--no-submodules)
if [ -e "$TINBENCH_CASES" ]; then
  options+=(--cases "$TINBENCH_CASES")
elif [ -n "$TINBENCH_CASES" ]; then
  echo "There are no saved cases in $TINBENCH_CASES yet."
fi

# ./run installs Valgrind when it is needed, and a wheel cannot.
if [ -n "$TINBENCH_WHEEL" ] && [[ " ${options[*]} " =~ \ --(explain|instruction-threshold)[\ =] ]] &&
  ! command -v valgrind >/dev/null; then
  as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -q && "${as_root[@]}" apt-get install -qy valgrind || true
fi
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
