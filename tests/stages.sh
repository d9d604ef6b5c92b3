# The stages of `./run test`, which sources this file. `./run test lint unit` runs only those.
# shellcheck shell=bash disable=SC2154
cd "$root"
venv=$build/venv/bin

# A plain `./run` builds neither the tests nor the Python package.
[ "$(grep -cxE 'TINBENCH_(PYTHON|TESTS):BOOL=ON' "$build/CMakeCache.txt")" = 2 ] ||
  quietly cmake -B "$build" -DTINBENCH_TESTS=ON -DTINBENCH_PYTHON=ON -DPython_EXECUTABLE="$venv/python"

sources() { find algorithms platform datasets oracles reports harness terrain cli tests examples python -type f "$@"; }

# tests_by_file FOLDER COMMAND...: the unit tests under a folder, one file at a time on each core.
tests_by_file() {
  find "$1" -name '*_test.cpp' -printf '[#%f]\n' | sed 's/\.cpp//' | sort |
    xargs -n 1 -P "$(nproc)" "${@:2}" -#
}

stage_unit() {
  compile "$build" all
  ctest --test-dir "$build" --output-on-failure
}

stage_cli() {
  compile "$build" all
  rm -rf "$build/package"
  quietly cmake --install "$build" --component python --prefix "$build/package"
  "$venv/python" -m pytest -q -n "$(nproc)" --dist loadfile
}

# Takes every branch that is marked as a fallback, and runs the library's tests without AVX2.
stage_fallbacks() {
  compile "$build" tinbench_twins tinbench_tests
  local counts=$build/tests/CMakeFiles/counted_algorithms.dir
  find "$counts" -name '*.gcda' -delete
  "$build/tests/tinbench_twins"
  "$venv/python" tests/check_fallbacks.py "$counts"
  TINBENCH_TUNING=avx2=0 quietly tests_by_file tests/algorithms "$build/tests/tinbench_tests"
}

# `./run test soak` is a seeded slice. A time such as 20m may follow, or options of soak.py.
stage_soak() { PYTHONPATH=$root/tests/cli "$venv/python" tests/soak/soak.py "${soak_options[@]}"; }

# The quick routes. `tests/install_routes.sh` by itself takes them all.
stage_install() {
  compile "$build" tinbench
  tests/install_routes.sh cmake deb
}

stage_lint() {
  sources -regex '.*\.\(c\|cpp\|hpp\|h\|cu\)' -print0 | xargs -0 "$venv/clang-format" --dry-run --Werror
  "$venv/ruff" check --no-cache .
  "$venv/ruff" format --no-cache --check .
  "$venv/mypy"
  "$venv/python" tests/check_layers.py
}

# What the compiler is given: single files and batches, with every source of ours among them.
compiled_files() {
  "$venv/python" - "$build/compile_commands.json" <<'END'
import json, sys
files = {entry["file"] for entry in json.load(open(sys.argv[1]))}
print("\n".join(sorted(f for f in files if f.endswith((".cpp", ".cxx")) and "/nanobind/" not in f)))
END
}

# Templates are parsed late because CGAL 5.5 has unused ones that newer compilers reject.
stage_tidy() {
  local unchecked  # Only version 2 of Catch2 needs our main.cpp.
  unchecked=$(comm -23 <(sources -name '*.cpp' ! -path tests/support/main.cpp -printf "$root/%p\n" | sort) \
    <({ compiled_files; compiled_files | grep '\.cxx$' | xargs -d '\n' cut -sd '"' -f 2; } | sort))
  has_nvcc || unchecked=$(grep -v /tests/cuda/ <<<"$unchecked" || true)
  [ -z "$unchecked" ] || { echo "No target compiles $unchecked"; return 1; }
  compiled_files | xargs -d '\n' -n 1 -P "$(nproc)" "$venv/clang-tidy" -p "$build" --quiet \
    --extra-arg=-w --extra-arg=-fdelayed-template-parsing 2> >(grep -v 'warnings* generated' >&2)
}

stage_asan() {
  compile "$build" catch_main
  configure asan "$build/asan"
  compile "$build/asan" tinbench_tests
  quietly tests_by_file tests "$build/asan/tests/tinbench_tests"
}

stage_tsan() {
  configure tsan "$build/tsan"
  compile "$build/tsan"
  # setarch turns off address randomisation, which this sanitizer cannot bear on newer kernels.
  local threads=(setarch -R "$build/tsan/tests/tinbench_threads")
  TSAN_OPTIONS=ignore_noninstrumented_modules=1 "${threads[@]}"
  [[ $(TSAN_OPTIONS=ignore_noninstrumented_modules=1 "${threads[@]}" race 2>&1) == *'data race'* ]]
}

has_nvcc() { [ -d "$build/tests/cuda" ]; }

stage_cuda() {
  has_nvcc || { echo "Skipped, since nvcc was not found."; return; }
  compile "$build" cuda_checks
  "$venv/python" -m pytest -q tests/cuda/check_back_end.py
}

unwritten_formats='vrt json vtu msh 2dm npy wkt indices'

# fuzz_parser FOLDER RUNS PARSER
fuzz_parser() {
  local corpus=$1/corpus-$3
  rm -rf "$corpus" && mkdir "$corpus"
  find tests/fuzzers/seeds -name "*.$3" -exec cp {} "$corpus" ';'
  if [[ " $unwritten_formats " != *" $3 "* ]]; then
    quietly "$build/tinbench" convert "$1/seed.tin" -o "$corpus/text.$3"
    quietly "$build/tinbench" convert "$1/seed.tin" --binary -o "$corpus/binary.$3"
  fi
  PARSER=$3 quietly setarch -R "$1/tests/tinbench_parser_fuzzer" "$corpus" -seed=1 -runs="$2" \
    -max_len=2048 -timeout=20 -malloc_limit_mb=512 -artifact_prefix="$1/"
  echo "$3: no failure in $2 inputs"
}

# fuzz_parsers PRESET RUNS
fuzz_parsers() {
  local folder=$build/$1 parser
  configure "$1" "$folder" -DCMAKE_C_COMPILER="clang$clang" -DCMAKE_CXX_COMPILER="clang++$clang"
  compile "$folder" tinbench_parser_fuzzer
  quietly "$build/tinbench" triangulate grid:4 -o "$folder/seed.tin"
  for parser in ${PARSERS:-csv las off obj ply vtk wrl ele node poly xml tin stl dxf $unwritten_formats}; do
    fuzz_parser "$folder" "$2" "$parser"
  done
}

stage_fuzz() { fuzz_parsers fuzz "${FUZZ_RUNS:-3000}"; }

# Not run by default.
stage_long-fuzz() { fuzz_parsers long-fuzz "${FUZZ_RUNS:-1000000}"; }

# Not run by default, since it downloads a gigabyte of other projects' libraries.
stage_league() {
  "$build/tinbench" league --install
  "$build/tinbench" league --quick -o "$build/league"
  "$build/tinbench" accuracy -m peer:pykrige,natural-neighbor,gwr -d franke:2k -o "$build/league/accuracy"
}

# Not run by default. A wrong result fails it; a time, or a parent that does not build, does not.
stage_twin() {
  git rev-parse --quiet --verify HEAD~1 >/dev/null || return 0
  local status=0
  "$build/tinbench" twin git:HEAD~1 "$build" --time 10 -o "$build/twin" --cache "$build/worktrees" \
    --build './run --version' || status=$?
  [ "$status" != 1 ]
}

# shellcheck source=tests/slow_stages.sh
source tests/slow_stages.sh

soak_options=()
if [ "${1:-}" = soak ] && [[ ${2:-} =~ ^[-0-9] ]]; then
  soak_options=("${@:2}")
  [[ $2 == -* ]] || soak_options=(--time "${@:2}")
  set -- soak
fi

# In a full run, clang-tidy works in the time that the other stages leave a core idle.
if [ $# = 0 ]; then
  set -- unit fallbacks cli soak install lint asan tsan cuda fuzz tidy
  set -m
  (renice -n 19 -p "$BASHPID" >/dev/null && stage_tidy) </dev/null >"$build/tidy.log" 2>&1 &
  tidy=$!
  set +m
  trap 'kill -- "-$tidy" 2>/dev/null || true' EXIT
  stage_tidy() { wait "$tidy" || { cat "$build/tidy.log"; return 1; }; }
fi
for stage; do
  declare -F "stage_$stage" >/dev/null || { echo "There is no stage '$stage'." >&2; exit 2; }
  echo "== $stage (at $SECONDS s)"
  "stage_$stage"
done
echo "== passed: $* ($SECONDS s)"
