"""The programs that machin-verify is timed against, each run as a process of its own."""

import hashlib
import sys


def flint_pi(places: int) -> str:
    """π from the python-flint wheel on two threads: scaled, floored and turned into a string."""
    from flint import arb, ctx, fmpz

    ctx.threads = 2
    ctx.prec = int(places * 3.321928094887363) + 128
    digits = str((arb.pi() * fmpz(10) ** places).floor().unique_fmpz())
    return digits[-10:]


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
    peer, *arguments = sys.argv[1:]
    numbers = [int(argument) for argument in arguments]
    print(flint_pi(*numbers) if peer == "flint" else gmpy2_beta2(*numbers))
