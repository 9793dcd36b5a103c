"""Counting baselines: what an expert would write on FLINT for one class.

usage: series.py NAME N
"""

import sys
from typing import Any

from flint import ctx, fmpz, fmpz_poly, fmpz_series


def inverse(poly: fmpz_poly, length: int) -> fmpz_poly:
    ctx.cap = length
    return fmpz_poly((1 / fmpz_series(poly.coeffs(), prec=length)).coeffs())


def trees(size: int) -> list[Any]:
    """Rooted trees: the Euler transform by divide and conquer over integer polynomials."""
    forests, weights, sums = [fmpz(1)] + [0] * (size - 1), [0] * (size + 1), [0] * size

    def add_product(a: list[Any], b: list[Any], offset: int, start: int, end: int) -> None:
        product = fmpz_poly(a).mul_low(fmpz_poly(b), end - offset)
        for i in range(start, end):
            sums[i] += product[i - offset]

    def solve(left: int, right: int) -> None:
        if right - left == 1:
            if left:
                forests[left] = (sums[left] + weights[left]) // left
            weight = right * forests[left]
            for multiple in range(right, size + 1, right):
                weights[multiple] += weight
            return
        middle, end = (left + right) // 2, min(right, size)
        solve(left, middle)
        if middle >= end:
            return
        if left:
            add_product(forests[left:middle], weights[: right - left], left, middle, end)
            add_product(weights[left:middle], [0] + forests[1 : right - left], left, middle, end)
        else:
            add_product([0] + forests[1:middle], weights[:middle], 0, middle, end)
        solve(middle, right)

    solve(0, 1 << (size - 1).bit_length())
    return [0] + forests


def algebraic(size: int) -> Any:
    """S = z + z S^2 + z S^3, by Newton's iteration."""
    lengths = [size + 1]
    while lengths[-1] > 2:
        lengths.append((lengths[-1] + 1) // 2)
    z = s = fmpz_poly([0, 1])
    for known, length in zip(lengths[::-1], lengths[-2::-1]):
        square = s.mul_low(s, length)
        error = (
            (z + z * square + z * square.mul_low(s, length) - s).truncate(length).right_shift(known)
        )
        slope = (1 - z * (2 * s + 3 * square)).truncate(length - known)
        s += error.mul_low(inverse(slope, length - known), length - known).left_shift(known)
    return s.coeffs()


def partitions(size: int) -> Any:
    """The inverse of Euler's pentagonal series."""
    euler = [0] * (size + 1)
    for k in range(-size, size + 1):
        if k * (3 * k - 1) // 2 <= size:
            euler[k * (3 * k - 1) // 2] = (-1) ** (k % 2)
    return inverse(fmpz_poly(euler), size + 1).coeffs()


def bell(size: int) -> list[Any]:
    """Set partitions: Aitken's array on FLINT's integers."""
    row, terms = [fmpz(1)], [1]
    for _ in range(size):
        terms.append(row[-1])
        above, row = row, [row[-1]]
        for entry in above:
            row.append(row[-1] + entry)
    return terms


if __name__ == "__main__":
    family = {"trees": trees, "algebraic": algebraic, "partitions": partitions, "bell": bell}[
        sys.argv[1]
    ]
    sys.stdout.writelines(f"{n} {term}\n" for n, term in enumerate(family(int(sys.argv[2]))))
