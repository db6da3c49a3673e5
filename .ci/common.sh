# Sourced by the other scripts: work from the project's root, with a scratch folder.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Make the virtual environment $scratch/NAME and install into it.
environment() {
    local name=$1
    shift
    "${PYTHON:-python3}" -m venv "$scratch/$name"
    "$scratch/$name/bin/pip" install --quiet "$@"
}

# Install those Debian packages that are missing.
debian_packages() {
    dpkg --status "$@" >/dev/null 2>&1 && return
    local sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update -qq
    $sudo apt-get install -y -qq "$@" >/dev/null
}

# Write a C compiler to the file given: Zig's clang for a target, from the environment "tools".
zig_compiler() {
    local file=$1 target=$2
    printf '#!/bin/sh\nexec "%s" -m ziglang cc -target %s "$@"\n' \
        "$scratch/tools/bin/python" "$target" >"$file"
    chmod +x "$file"
}

#: The tests of the kernel itself, which need only NumPy, pytest and Hypothesis.
oracle_tests=(tests/kernel/test_{rank,cells_route,best_few,diversity,copies,hypervolume,rays,far_rows,order,groups_and_boxes,scales,fuzz}.py
    tests/api/test_{results,selection,archive}.py)
kernel_tests=("${oracle_tests[@]}" tests/kernel/test_{memory,threads}.py
    tests/input/test_{arrays,batches,labels}.py tests/api/test_archive_input.py
    tests/bench/test_contenders.py)
