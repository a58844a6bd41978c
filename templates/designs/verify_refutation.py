"""Checks a refutation: python3 verify_refutation.py FILE. It needs verify_decomposition.py beside it."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterator

from verify_decomposition import (
    Arc,
    arcs,
    class_types,
    holed_parts,
    listed,
    name_of,
    need,
    read_block,
    read_header,
    sizes,
    terms_of,
)

# The arcs of a block or a class, and the size and the graph of each of its blocks.
Unit = tuple[tuple[Arc, ...], tuple[tuple[int, str], ...]]


def host(name: str) -> tuple[list[str], Counter[Arc], list[set[str]]]:
    """The vertices 0, 1, ..., the arcs, and what a frame's class may lack."""
    if name.startswith("edges "):
        given = listed(name.split()[1:])
        padded = {u: re.sub(r"\d+", lambda x: x[0].zfill(20), u) for arc in given for u in arc}
        at = {u: str(i) for i, u in enumerate(sorted(padded, key=lambda u: (u.startswith("inf"), padded[u])))}
        return list(at.values()), Counter((at[u], at[v]) for u, v in given), []
    once = name.startswith("(")
    name = name[1:].replace(")", "", 1) if once else name
    times, kind, rest = re.split("(K|Circ|C)", name.removesuffix("*"), maxsplit=1)
    if "-K(" in name:
        spots = [(i, j >= a - b) for i, (a, b) in enumerate(holed_parts(name)) for j in range(a)]
        each = [(str(u), *spot) for u, spot in enumerate(spots)]
        joined = [(u, v) for u, i, lost in each for v, j, too in each if i != j and not (lost and too)]
        return [u for u, _, _ in each], Counter(joined * int(times or 1)), []
    order, sign, change = re.split(r"([-+;\[]|$)", rest.strip("()]"), maxsplit=1)
    need(not change.endswith("e"), "this is a packing or a covering")
    n, hole = sum(sizes(order)), int(change[1:]) if change[:1] == "K" else 0
    runs = [int(change)] * n if kind == "C" else sizes(order) if kind == "K" and "(" in rest else [1] * (n - hole)
    runs = [2] * (n // 2) if change == "I" else runs + [hole] * (hole > 0)
    run = [i for i, size in enumerate(runs) for _ in range(size)]

    def count(u: int, v: int) -> int:
        if kind == "Circ":
            return int(min((u - v) % n, (v - u) % n) in sizes(change))
        if kind == "C":
            return int(abs(run[u] - run[v]) in (1, n - 1))
        return 1 if run[u] != run[v] else 2 if sign == "+" else 0

    copies, places = int(times or 1), range(len(run))
    edges = {(u, v): count(u, v) + copies - 1 if once else count(u, v) * copies for u in places for v in places}
    parts = [{str(u) for u in places if run[u] == i} for i in range(len(runs))]
    holes = [] if once or kind != "K" or sign == "+" else parts[-1:] if hole else parts
    return [str(u) for u in places], +Counter({(str(u), str(v)): k for (u, v), k in edges.items() if u != v}), holes


def verify(text: str) -> str:
    header, mark, argument = text.partition("\nexists: no\n")
    claim = read_header(header)
    need(mark and "group" not in claim, "this is no refutation")
    name, terms, lines = claim["graph"], terms_of(claim["blocks"]), iter(argument.strip().split("\n"))
    directed, (vertices, graph, holes) = "*" in name or ">" in name, host(name)
    types = class_types(claim)
    wanted = [given for _, given, _ in types]
    need(holes or not any(frame for frame, _, _ in types), "a frame needs parts or a hole")
    holes = holes if any(frame for frame, _, _ in types) else []
    for free_count in [count for frame, given, count in types if frame and not given]:
        counted_sums = {sum(given) for _, given, count in types if given and (count or free_count)}
        need(all(len(vertices) - len(hole) not in counted_sums for hole in holes), "a class may have two types")

    def shape(size: int, term: str) -> list[tuple[int, int]]:
        return [(int(i), int(j)) for i, j in arcs(tuple(map(str, range(size))), term, directed)]

    def lengths(unit: Unit) -> list[int]:
        return [size for size, _ in unit[1]]

    if roles := re.fullmatch(r"\s*roles (\d+)\s*", argument):
        size, term, _ = terms[0]
        need(len(terms) == 1 and size, "the blocks are not all alike")
        own, role, halves = shape(size, term), int(roles[1]), 1 if directed else 2
        degrees = [sum(arc.count(i) for arc in own) // halves for i in range(size)]
        need(role in degrees, "no such degree")
        totals = 1  # Bit t says whether the vertices so far can have the role just t times.
        for u in vertices:
            degree, sums = sum(k for arc, k in graph.items() if u in arc) // halves, {0}
            for x in range(degree):
                sums |= {x + d for d in degrees if d != role and x in sums}
            before, totals = totals, 0
            for k in range(degree // role + 1):
                totals |= before << k if degree - k * role in sums else 0
        need(not totals >> sum(graph.values()) // len(own) * degrees.count(role) & 1, "the roles add up")
        return f"REFUTED: {name_of(claim)}, by a count of degrees"

    def copies(own: list[tuple[int, int]], size: int, term: str, block: list[str]) -> Iterator[Unit]:
        if len(block) == size:
            yield tuple(sorted([(block[i], block[j]) for i, j in own])), ((size, term),)
        back = [(i, j) for i, j in own if max(i, j) == len(block)] if len(block) < size else None
        for longer in [block + [u] for u in vertices if u not in block and back is not None]:
            if all((longer[i], longer[j]) in graph for i, j in back or []):
                yield from copies(own, size, term, longer)

    def type_of(unit: Unit) -> int | None:
        lacked = set(vertices) - {u for arc in unit[0] for u in arc}
        fits = [(lacked in holes if frame else bool(given) or not lacked) for frame, given, _ in types]
        return next((i for i, own in enumerate(wanted) if fits[i] and own in ([], lengths(unit))), None)

    def classes(unit: Unit, later: list[tuple[Unit, set[str]]]) -> Iterator[Unit]:
        if unit[1] and type_of(unit) is not None:
            yield tuple(sorted(unit[0])), unit[1]
        for i, (block, own) in enumerate(later):
            larger = (unit[0] + block[0], unit[1] + block[1])
            if any(given[: len(larger[1])] in ([], lengths(larger)) for given in wanted):
                yield from classes(larger, [other for other in later[i + 1 :] if own.isdisjoint(other[1])])

    allowed = [(k, term) for size, term, _ in terms for k in ([size] if size else range(2, len(vertices) + 1))]
    useful = [(k, term) for k, term in allowed if not all(wanted) or not types or any(k in own for own in wanted)]
    blocks = [block for size, term in useful for block in set(copies(shape(size, term), size, term, []))]
    units = set(classes(((), ()), [(b, {u for arc in b[0] for u in arc}) for b in blocks]) if types else blocks)
    counted = Counter({term: int(count) for _, term, count in terms if count})
    counted.update({f"type {i}": int(count) for i, (_, _, count) in enumerate(types) if count})

    def tally(unit: Unit) -> Counter[str]:
        keys = [*(term for _, term in unit[1]), f"type {type_of(unit)}"] if counted else []
        return Counter(key for key in keys if key in counted)

    def node(left: Counter[Arc], room: Counter[str], before: set[Unit]) -> None:
        possible = {
            u for u in before if all(arc in left for arc in u[0]) and not Counter(u[0]) - left and not tally(u) - room
        }
        word, *edge = next(lines, "the end").split()
        if word == "counts":
            return need(not left and room, "edges are left, or the counts are right")
        need(word == "edge" and tuple(edge) in left, f"no edge that is left: {word} {edge}")
        maps: list[dict[str, str]] = []
        while (line := next(lines, "the end")) != "end":
            word, _, rest = line.partition(" ")
            if word == "symmetry":
                need(sorted(rest.split()) == sorted(vertices), f"no permutation: {line}")
                maps.append(to := dict(zip(vertices, rest.split())))
                need(all(left[to[u], to[v]] == k for (u, v), k in left.items()), f"no symmetry: {line}")
                need(all({to[u] for u in hole} in holes for hole in holes), f"it breaks a part: {line}")
                continue
            need(word == "case", f"not understood: {line}")
            given = [read_block(block.strip(), terms) for block in rest.split("|")]
            case_arcs = sorted(arc for term, block in given for arc in arcs(block, term, directed))
            case = tuple(case_arcs), tuple(sorted((len(block), term) for term, block in given))
            need(case in possible and tuple(edge) in case[0], f"no open case: {line}")
            node(left - Counter(case[0]), room - tally(case), possible)
            orbit, seen = [case], {case}
            for member in orbit:
                images = {(tuple(sorted([(to[u], to[v]) for u, v in member[0]])), member[1]) for to in maps} - seen
                orbit += images
                seen |= images
            possible -= seen
        need(not any(tuple(edge) in unit[0] for unit in possible), f"a case is missing at the edge {edge}")

    node(graph, counted, units)
    need(next(lines, None) is None, "there are lines after the end")
    return f"REFUTED: {name_of(claim)}, by cases"


if __name__ == "__main__":
    need(len(sys.argv) == 2, "give one file")
    with open(sys.argv[1], encoding="ascii") as file:
        print(verify(file.read()))
