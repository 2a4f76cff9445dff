# shellcheck shell=sh
# Sourced by steps, which start in the root of the checkout.

CTEST_PARALLEL_LEVEL=$(getconf _NPROCESSORS_ONLN)
export CTEST_PARALLEL_LEVEL CMAKE_BUILD_PARALLEL_LEVEL="$CTEST_PARALLEL_LEVEL"

# A directory outside the checkout, removed when the step ends.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# The drivers to try. A chroot names fewer.
drivers=${FRUSTA_CI_DRIVERS:-llvmpipe osmesa softpipe zink angle angle-143 lavapipe swiftshader swiftshader-143}
export drivers

# Ends a step that could not check what it is for. That is no pass, and the summary says so.
skip() {
    echo "${0##*/}: skipped: $*" >&2
    exit 77
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || {
        cat "$scratch/log"
        fail "this failed: $*"
    }
}

# build_preset NAME [OPTION]...: the options go to `cmake --build`.
build_preset() {
    echo "Building the preset $1"
    quietly cmake --preset "$1"
    quietly cmake --build --preset "$@"
}

# Prints the URL of a new repository whose one commit is the checkout as it stands, so that a step
# tests uncommitted work too, and nothing that git ignores.
snapshot_url() {
    git init -q -b main "$scratch/frusta.git"
    in_snapshot() {
        git --git-dir="$scratch/frusta.git/.git" --work-tree=. "$@"
    }
    in_snapshot add --all
    in_snapshot -c user.name=ci -c user.email=ci@localhost -c commit.gpgsign=false \
        commit -q --no-verify -m snapshot
    echo "file://$scratch/frusta.git"
}
