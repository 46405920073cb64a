"""The programs that machin-verify is timed against, each run as a process of its own."""

import ctypes
import hashlib
import sys
import time
from pathlib import Path

WHEEL = "wheel"


def flint_library(name: str) -> ctypes.CDLL:
    """The FLINT library at a path, or the one inside the python-flint wheel, on two threads."""
    if name == WHEEL:
        import flint

        name = str(next(Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*")))
    library = ctypes.CDLL(name)
    library.flint_set_num_threads(2)
    return library


def zeroed() -> ctypes.Array[ctypes.c_char]:
    """FLINT's integers and balls are zero when all their bytes are."""
    return ctypes.create_string_buffer(64)


def flint_pi(name: str, places: int) -> str:
    """The last digits of π by `arb_const_pi`: scaled, floored and turned into a string."""
    flint, pi, scale, digits = flint_library(name), zeroed(), zeroed(), zeroed()
    bits = ctypes.c_long(int(places * 3.321928094887363) + 128)
    flint.arb_const_pi(pi, bits)
    flint.fmpz_ui_pow_ui(scale, ctypes.c_ulong(10), ctypes.c_ulong(places))
    flint.arb_mul_fmpz(pi, pi, scale, bits)
    flint.arb_floor(pi, pi, bits)
    flint.arb_get_unique_fmpz(digits, pi)
    flint.fmpz_get_str.restype = ctypes.c_char_p
    text: bytes = flint.fmpz_get_str(None, 10, digits)
    return text[-10:].decode()


def flint_product(name: str, limbs: int) -> str:
    """The median seconds of nine `fmpz_mul` of two numbers of this many limbs."""
    flint, a, b, product = flint_library(name), zeroed(), zeroed(), zeroed()
    for factor, base in ((a, 2**64 - 59), (b, 2**64 - 83)):
        flint.fmpz_ui_pow_ui(factor, ctypes.c_ulong(base), ctypes.c_ulong(limbs))
    times = []
    for _ in range(9):
        start = time.perf_counter()
        flint.fmpz_mul(product, a, b)
        times.append(time.perf_counter() - start)
    return str(sorted(times)[4])


def gmpy2_beta2(k: int, beta1: int) -> str:
    """The SHA-256 of the β2 file by gmpy2: the squaring chain and decimal strings, for k > 2."""
    from gmpy2 import mpz

    if beta1 % 2:
        x, y = mpz(beta1 + 1) // 2, mpz(1 - beta1) // 2
    else:
        x, y = mpz(beta1), mpz(1)
    for _ in range(k - 1):
        x, y = (x + y) * (x - y), 2 * x * y
    digest = hashlib.sha256(b"-")
    digest.update(abs(x + y).digits().encode() + b"/")
    digest.update(abs(x - y).digits().encode() + b"\n")
    return digest.hexdigest()


if __name__ == "__main__":
    peer, first, second = sys.argv[1:]
    if peer == "gmpy2":
        print(gmpy2_beta2(int(first), int(second)))
    else:
        print({"pi": flint_pi, "product": flint_product}[peer](first, int(second)))
