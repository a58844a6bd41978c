"""Checks a certificate in canonical text: python3 verify_decomposition.py FILE"""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterable
from itertools import combinations

Arc = tuple[str, str]  # An edge is a pair of opposite arcs.
Block = tuple[str, tuple[str, ...]]  # The name of its graph, and its vertices.

# The canonical spellings. Any other might mean something else here than it does to c5cert.
N, TWO = "[1-9][0-9]{0,17}", "([2-9]|[1-9][0-9]{1,17})"
LABEL = rf"(?!(infinity|Infinity|infty|Inf|INF|oo)(?![a-zA-Z])|inf[0-9]|_|')(_?([a-zA-Z']|(0|{N})(?![0-9])))+"
SIZES = rf"{N}(\^{TWO})?(,{N}(\^{TWO})?)*"
CHANGE, MODULI = f"([-+]I|-K{N})", rf"\(({TWO}|-)(,({TWO}|-))+\)"
PARTS = rf"K\((?={N}[,^]){SIZES}\)"
SIMPLE = rf"K{N}{CHANGE}?|{PARTS}(-{PARTS})?|C(?![12]\[){N}\[{N}\]|Circ\({N};{N}(,{N})*\)"
SUM = rf"(0|({N}|{TWO}?[a-z])(\+({N}|{TWO}?[a-z]))*)"
LINEAR = rf"[a-z] -> {SUM} mod {TWO}|\([a-z](,[a-z])+\) -> \({SUM}(,{SUM})+\) mod {MODULI}"
MAP = rf"([+*]{N} )?mod {TWO}|mod {MODULI}|{LINEAR}"
CYCLES = rf"(\({LABEL}( {LABEL})+\))+"
EDGES = f"{N}[->]{N}( {N}[->]{N})*"
SHAPE = rf"([CKP]{TWO}|\({EDGES}\))"
TERMS = {
    "format": "[12]",
    "graph": rf"({TWO}?({SIMPLE})|\({TWO}K{N}\){CHANGE})\*?|{TWO}?K{N}\*?[-+]{N}e"
    f"|edges( {LABEL}-{LABEL})+|edges( {LABEL}>{LABEL})+",
    "blocks": rf"C(\^{N})?|{SHAPE}( {SHAPE})*|{SHAPE}\^{N}( {SHAPE}\^{N})*|{EDGES}",
    "factors": f"({N} x )?(any|frame|(frame )?{SIZES})",
    "group": f"({MAP})( with {CYCLES})?|{CYCLES}",
}


def need(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(f"REFUSED: {fault}")


def as_written(text: str) -> list[int]:
    terms = [(term + "^1").split("^") for term in text.split(",")]
    return [int(t[0]) for t in terms for _ in range(int(t[1]))]


def sizes(text: str) -> list[int]:
    return sorted(as_written(text))


def holed_parts(name: str) -> list[tuple[int, int]]:
    """The size of each part of K(...)-K(...), and that of its share of the hole."""
    parts, hole = (as_written(own) for own in re.findall(r"\((.*?)\)", name))
    pairs = list(zip(parts, [0] * (len(parts) - len(hole)) + hole))
    need(len(hole) <= len(parts) and all(b < a for a, b in pairs), "the hole is too large")
    need(pairs == sorted(pairs, key=lambda pair: (pair[1] > 0, pair)), "the parts are not canonical")
    return pairs


def both(pairs: Iterable[Arc]) -> list[Arc]:
    return [arc for u, v in pairs for arc in ((u, v), (v, u))]


def listed(terms: list[str]) -> list[Arc]:
    ends = [re.split("([->])", term) for term in terms]
    edges = both((u, v) for u, sign, v in ends if sign == "-")
    return edges + [(u, v) for u, sign, v in ends if sign == ">"]


def terms_of(shapes: str) -> list[tuple[int, str, str]]:
    """For each block graph: its order or else 0, its name, and its count unless that is free."""
    found = re.findall(r"([CKP]\d*|\(.*?\))\^?(\d*)", f"({shapes})" if shapes[0].isdigit() else shapes)
    return [(max(map(int, re.findall(r"\d+", name)), default=0), name, count) for name, count in found]


def read_block(line: str, terms: list[tuple[int, str, str]]) -> Block:
    mark, _, labels = line.rpartition(": ")
    block = tuple(labels.split(" "))
    names = [name for size, name, _ in terms if size in (0, len(block))]
    need(mark in names if len(names) > 1 else names and not mark, f"the size or the mark of {line}")
    return mark or names[0], block


def read_header(header: str) -> dict[str, str]:
    lines = [line.partition(": ") for line in header.split("\n")]
    claim = {key: value for key, _, value in lines}
    need(len(claim) == len(lines) and claim.keys() <= TERMS.keys(), "a key is unknown, or stands twice")
    need("graph" in claim and claim.keys() & {"blocks", "factors"}, "the header lacks a key")
    for key, value in claim.items():
        terms = value.split("; ") if key in ("factors", "group") else [value]
        need(all(re.fullmatch(TERMS[key], term) for term in terms), f"the {key}: not canonical; use c5cert canon")
    name, shapes = claim["graph"], claim.setdefault("blocks", "C")
    first, *others = [int(x) for x in re.findall("[0-9]+", name.lstrip("(0123456789"))] or [0]
    need(not name.rstrip("*").endswith("I") or name.startswith("edges") or first % 2 == 0, "there is no matching")
    need("-K" not in name or "-K(" in name or name.startswith("edges") or others[0] < first, "the hole is too large")
    if "Circ(" in name:
        need(others == sorted(set(others)) and 2 * others[-1] <= first, "the differences are not canonical")
    graphs = [(size, own) for size, own, _ in terms_of(shapes)]
    patterns = [(size, listed(own.strip("()").split())) for size, own in graphs if own[0] == "("]
    for edges in [listed(name.split()[1:])] + [edges for _, edges in patterns]:
        need(all(u != v for u, v in edges), "there is a loop")
    are_whole = all(len({u for arc in edges for u in arc}) == size for size, edges in patterns)
    need(are_whole and graphs == sorted(set(graphs)), "the blocks are not canonical")
    types = [(frame, own) for frame, own, _ in class_types(claim)]
    need(types == sorted(types) and all(1 not in own for _, own in types), "the types are not canonical")
    for (frame, own), (other_frame, other) in combinations(types, 2):
        need(own != other if own and other else frame != other_frame, "a type stands twice")
    return claim


def class_types(claim: dict[str, str]) -> list[tuple[bool, list[int], str]]:
    """For each type: whether it is a frame's, its sizes unless they are free, and its count unless that is."""
    terms = [term.rpartition(" x ") for term in claim["factors"].split("; ")] if "factors" in claim else []
    return [("frame" in t, sizes(t.split()[-1]) if t[-1].isdigit() else [], count) for count, _, t in terms]


def name_of(claim: dict[str, str]) -> str:
    graph = claim["graph"] if len(claim["graph"]) < 40 else "the listed graph"
    return f"{graph} into {claim['blocks']}" + (f", in factors {claim['factors']}" if "factors" in claim else "")


def arcs(block: tuple[str, ...], shape: str, directed: bool) -> list[Arc]:
    need(len(set(block)) == len(block) > 1, f"{block} is no block")
    if shape[0] not in "CKP":
        need(directed or ">" not in shape, "the graph has no arcs")
        return [(block[int(i) - 1], block[int(j) - 1]) for i, j in listed(shape.strip("()").split())]
    if shape[0] == "K":
        return both(combinations(block, 2))
    walk = list(zip(block, block[1:] + block[: int(shape[0] == "C")]))
    return walk if directed else both(walk)


def linear(label: str, generator: str) -> str:
    names, images, moduli = (side.strip("()").split(",") for side in re.split(" -> | mod ", generator))
    need(len(set(names)) == len(names) == len(images) == len(moduli), f"{generator} is no map")
    pieces = re.split(r"(\d+)", label)
    values = [int(x) for x in pieces[1::2]][: 1 if len(names) == 1 else None]
    if len(values) != len(names) or re.match("inf(?![a-zA-Z])", label):
        return label
    if all(m == "-" or x < int(m) for x, m in zip(values, moduli)):
        known = {"": 1, **dict(zip(names, values))}
        for place, (formula, m) in enumerate(zip(images, moduli)):
            terms = [re.split("([a-z]|$)", term)[:2] for term in formula.split("+")]
            y = sum(int(factor or 1) * known[name] for factor, name in terms)
            pieces[2 * place + 1] = str(y if m == "-" else y % int(m))
    return "".join(pieces)


def image(label: str, generator: str, place: int) -> str:
    if " with " in generator:
        formula, permutation = generator.split(" with ")
        moved = image(label, permutation, 0), image(label, formula, place)
        need(label in moved, f"both sides of `with` move {label}")
        return moved[moved[0] == label]
    if "->" in generator:
        return linear(label, generator)
    if generator.startswith("("):
        cycles = [cycle.split() for cycle in re.findall(r"\((.*?)\)", generator)]
        moves: dict[str, str] = {u: v for c in cycles for u, v in zip(c, c[1:] + c[:1])}
        need(len(moves) == sum(map(len, cycles)), "a permutation has a label twice")
        return moves.get(label, label)
    step, moduli = generator.split("mod ")
    modulus = moduli.strip("()").split(",")[place]
    pieces = re.split(r"(\d+)", label)
    count, at = len(pieces) // 2, 2 * place + 1
    fits = count == moduli.count(",") + 1 if "," in moduli else count > 0
    if fits and modulus != "-" and not re.match("inf(?![a-zA-Z])", label):
        x, m = int(pieces[at]), int(modulus)
        y = x * int(step[1:]) if step[:1] == "*" else x + int(step or 1)
        pieces[at] = str(y % m if x < m else x)
    return "".join(pieces)


def graph(name: str, used: Counter[Arc]) -> tuple[Counter[Arc], list[set[str]]]:
    """The graph's arcs, and what a frame's class may lack. The used arcs only suggest where its parts lie."""
    if name.startswith("edges "):
        return Counter(listed(name.split()[1:])), []
    once = name.startswith("(")
    name = name[1:].replace(")", "", 1) if once else name
    times, kind, rest = re.split("(K|Circ|C)", name.removesuffix("*"), maxsplit=1)
    copies, labels = int(times or 1), sorted({u for arc in used for u in arc})
    if "-K(" in name:
        apart = {u: {v for v in labels if not used[u, v]} for u in labels}
        own = {u: min((apart[v] for v in apart[u] if u in apart[v] <= apart[u]), key=len) for u in labels}
        lost = {u for u in labels if own[u] != apart[u]}
        groups = {frozenset(group) for group in own.values()}
        need(sum(map(len, groups)) == len(labels) and all(u in own[u] for u in labels), "the parts overlap")
        need(sorted((len(g), len(g & lost)) for g in groups) == sorted(holed_parts(name)), "the parts or the hole")
        joined = [(u, v) for u in labels for v in labels if v not in own[u] and not {u, v} <= lost]
        return Counter(joined * copies), []
    order, _, change = re.split(r"([-+;\[]|$)", rest.strip("()]"), maxsplit=1)
    n = int(order) * int(change) if kind == "C" else sum(sizes(order))
    need(len(labels) == n, f"there are {len(labels)} vertices, not {n}")
    pairs = both(combinations(labels, 2))
    if kind == "Circ":
        need({int(u) % n for u in labels} == set(range(n)), "the labels")
        steps = {sign * d % n for d in sizes(change) for sign in (1, -1)}
        return Counter([(u, v) for u, v in pairs if (int(u) - int(v)) % n in steps] * copies), []
    if kind == "C":
        size, ring = int(change), labels[:1]
        near = {u: {v for v in labels if used[u, v]} for u in labels}
        while len(ring) < n:
            fits = (lambda u: near[u] == near[ring[-1]]) if len(ring) % size else near[ring[-1]].__contains__
            ring.append(max((u for u in labels if u not in ring), key=fits))
        at = {u: i // size for i, u in enumerate(ring)}
        return Counter([(u, v) for u, v in pairs if abs(at[u] - at[v]) in (1, int(order) - 1)] * copies), []
    odd = {pair for pair in pairs if used[pair] != copies}
    part = {u: min(v for v in labels if v == u or (u, v) in odd) for u in labels}
    hole = int(change[1:]) if change[:1] == "K" else 1
    parts = [2] * (n // 2) if change == "I" else [1] * (n - hole) + [hole]
    found = sorted(Counter(part.values()).values())
    need(found == (sizes(order) if "(" in rest else parts), f"the parts are {found}")
    inner = Counter([(u, v) for u, v in pairs if part[u] == part[v]] * (1 if once else copies))
    holes = [{u for u in labels if part[u] == least} for least in set(part.values())]
    if "+" in rest:
        return Counter(pairs * copies) + inner, []
    return Counter(pairs * copies) - inner, [] if once else [own for own in holes if len(own) >= hole]


def packing(name: str, used: Counter[Arc]) -> tuple[int, list[set[str]]]:
    """Checks a packing or a covering. Gives its order, and what a frame's class may lack."""
    times, order, star, change = re.split(r"K(\d+)(\*?)", name.removesuffix("e"))
    copies, n, excess = int(times or 1), int(order), int(change) * (1 if star else 2)
    vertices = {u for arc in used for u in arc}
    need(len(vertices) <= n, f"there are {len(vertices)} vertices, not {n}")
    need(sum(max(count - copies, 0) for count in used.values()) == max(excess, 0), "the repeated edges")
    need(sum(used.values()) == copies * n * (n - 1) + excess, "the number of edges")
    return n, [{u} for u in vertices] + [set()] * (len(vertices) == n - 1)


def verify(text: str) -> str:
    header, *paragraphs = text.strip().split("\n\n")
    need(": " in header, "there is no header; verify_c5_tripartite.py is for 5-cycles")
    claim = read_header(header)
    name, terms, types = claim["graph"], terms_of(claim["blocks"]), class_types(claim)
    directed = "*" in name or ">" in name
    units = [[read_block(line, terms) for line in p.split("\n")] for p in paragraphs]
    for label in {u for unit in units for _, block in unit for u in block}:
        need(re.fullmatch(LABEL, label), f"the label {label!r} is not canonical")
    units = units if types else [[block] for unit in units for block in unit]
    maps = []
    for generator in claim["group"].split("; ") if "group" in claim else []:
        moduli = re.match(r"mod \((.*?)\)", generator)
        places = [i for i, m in enumerate(moduli[1].split(",")) if m != "-"] if moduli else [0]
        need(len(places) == 1 or places and " with " not in generator, "`with` takes one map")
        maps += [(generator, place) for place in places]

    def key(unit: list[Block]) -> str:
        return str(sorted((shape, sorted(arcs(block, shape, directed))) for shape, block in unit))

    classes = []
    for unit in units:
        orbit, seen = [unit], {key(unit)}
        for member in orbit:
            for generator, place in maps:
                moved = [(shape, tuple(image(u, generator, place) for u in block)) for shape, block in member]
                if key(moved) not in seen:
                    seen.add(key(moved))
                    orbit.append(moved)
        classes += orbit
    blocks = [block for unit in classes for block in unit]
    used = Counter(arc for shape, block in blocks for arc in arcs(block, shape, directed))
    vertices = {u for arc in used for u in arc}
    if re.fullmatch(r"\d*K\d+\*?[-+]\d+e", name):
        order, holes = packing(name, used)
    else:
        (wanted, holes), order = graph(name, used), len(vertices)
        need(used == wanted, f"these are wrong: {list((used - wanted) + (wanted - used))[:4]}")
    for generator, place in maps:
        images = [image(u, generator, place) for u in vertices]
        need(set(images) == vertices and images != list(vertices), f"{generator} is no permutation, or moves nothing")
    for _, shape, count in terms:
        found = sum(own == shape for own, _ in blocks)
        need(count in ("", str(found)), f"{found} blocks are {shape}")
    found_types: Counter[int] = Counter()
    for unit in classes if types else []:
        own, lengths = {u for _, block in unit for u in block}, sorted(len(block) for _, block in unit)
        need(len(own) == sum(lengths), f"{unit} overlap")
        lacks_hole = any(vertices - own == hole and len(own) + max(len(hole), 1) == order for hole in holes)
        for i, (frame, given, _) in enumerate(types):
            if (lacks_hole if frame else given or len(own) == order) and given in ([], lengths):
                found_types[i] += 1
                break
        else:
            need(False, f"a class has the type {lengths}")
    for i, (_, _, count) in enumerate(types):
        need(count in ("", str(found_types[i])), f"{found_types[i]} classes have type {i + 1}")
    return f"VERIFIED: {name_of(claim)}, {len(blocks)} blocks"


if __name__ == "__main__":
    need(len(sys.argv) == 2, "give one file")
    with open(sys.argv[1], encoding="ascii") as file:
        print(verify(file.read()))
