"""Print the seconds that SageMath takes to list a family as text, and the number of objects.

usage: sage_listing.py FAMILY N...
"""

import sys
import time
from collections.abc import Iterable
from typing import Any

import passagemath_combinat as sage
import passagemath_modules  # noqa: F401 (necklaces and trees need it loaded)
from sage.combinat.necklace import Necklaces
from sage.combinat.rooted_tree import RootedTrees


def family(name: str, numbers: list[int]) -> Iterable[Any]:
    if name == "cycles":
        # SageMath has no cycles of integers. A part k is a 1 and k - 1 zeros, so these are as many.
        contents = ([ones, numbers[0] - ones] for ones in range(1, numbers[0] + 1))
        return (necklace for content in contents for necklace in Necklaces(content))
    makers = {
        "partitions": sage.Partitions,
        "trees": RootedTrees,
        "setpartitions": sage.SetPartitions,
        "permutations": sage.Permutations,
    }
    objects: Iterable[Any] = Necklaces(numbers) if name == "necklaces" else makers[name](numbers[0])
    return objects


if __name__ == "__main__":
    start = time.perf_counter()
    lines = sum(bool(str(item)) for item in family(sys.argv[1], list(map(int, sys.argv[2:]))))
    print(time.perf_counter() - start, lines)
