#!/usr/bin/env python3
"""Check that a file splits the edges of K(r,s,t) into 5-cycles.

Usage: python3 verify_c5_tripartite.py k9_19_23_decomposition.txt
"""

import os
import re
import sys

Vertex = tuple[str, int]
NAME = re.compile(r"[kK]([1-9][0-9]*)_([1-9][0-9]*)_([1-9][0-9]*)")
LABEL = re.compile(r"[ABC](0|[1-9][0-9]{0,8})")


def require(condition: object, fault: str) -> None:
    if not condition:  # Not an assert, which python -O would skip.
        raise ValueError(fault)


def verify(path: str) -> str:
    name = NAME.match(os.path.basename(path))
    if name is None:
        raise ValueError("the name must begin like k9_19_23")
    r, s, t = (int(digits) for digits in name.groups())
    size = {"A": r, "B": s, "C": t}
    used: dict[frozenset[Vertex], int] = {}
    with open(path, encoding="ascii") as lines:
        for number, line in enumerate(lines, start=1):
            at, labels = f"line {number}:", line.split()
            require(len(labels) in (0, 5), f"{at} not five labels")
            require(all(map(LABEL.fullmatch, labels)), f"{at} bad label")
            cycle = [(label[0], int(label[1:])) for label in labels]
            require(len(set(cycle)) == len(cycle), f"{at} vertex twice")
            for u, v in zip(cycle, cycle[1:] + cycle[:1]):
                require(u[1] < size[u[0]], f"{at} label out of range")
                require(u[0] != v[0], f"{at} edge inside a part")
                first = used.setdefault(frozenset((u, v)), number)
                require(first == number, f"{at} edge of line {first}")
    # All are different edges of the graph, so counting them is enough.
    m = r * s + r * t + s * t
    require(len(used) == m, f"only {len(used)} of {m} edges are used")
    return f"VERIFIED: K_{{{r},{s},{t}}}, {m // 5} cycles, {m} edges"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        print(verify(sys.argv[1]))
    except (OSError, ValueError) as fault:
        sys.exit(f"REFUSED: {sys.argv[1]}: {fault}")
