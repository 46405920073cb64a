# shellcheck shell=bash
# The targets, and what building for each needs on x86-64 Debian or Ubuntu. Sourced from the project's root.

LINUX=x86_64-unknown-linux-gnu
ARM=aarch64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-gnu

# Static, so that it runs whatever the system's C library is.
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="-C target-feature=+crt-static"
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc

# need COMMAND PACKAGE...
need() {
    command -v "$1" >/dev/null && return
    local apt=(apt-get)
    [ "$(id -u)" = 0 ] || apt=(sudo apt-get)
    "${apt[@]}" update --quiet
    "${apt[@]}" install --quiet --yes "${@:2}"
}

prepare() {
    case "$1" in
        "$LINUX") return ;;
        "$ARM") need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
        "$WINDOWS") need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64 ;;
        *) echo "unknown target $1; expected $LINUX, $ARM or $WINDOWS" >&2 && exit 2 ;;
    esac
    rustup target add "$1"
}
