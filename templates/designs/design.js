// Lights a block or a factor in the drawing, and steps it through its orbit. Without this script the first one is lit.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const { points, radius, names, units, edges, generators, directed } = JSON.parse(byId("design").textContent);
  const items = Array.from(document.querySelectorAll(".blocks li"));
  const dots = Array.from(byId("vertices").children);
  const orbits = new Map();
  let kept = 0;
  let image = 0;

  // A block is the number of its kind, and its vertices.
  const edgesOf = ([kind, vertices]) => edges[kind].map(([i, j]) => [vertices[i], vertices[j]]);

  /** The distinct images of a listed block or factor. Two are the same if their blocks have the same edges. */
  function orbit(position) {
    const edgeKey = ([u, v]) => (directed || u < v ? `${u}-${v}` : `${v}-${u}`);
    const key = (unit) => unit.map((block) => edgesOf(block).map(edgeKey).sort().join()).sort().join(";");
    if (!orbits.has(position)) {
      const found = new Map([[key(units[position]), units[position]]]);
      for (const unit of found.values()) {
        for (const images of generators) {
          const moved = unit.map(([kind, vertices]) => [kind, vertices.map((vertex) => images[vertex])]);
          if (!found.has(key(moved))) found.set(key(moved), moved);
        }
      }
      orbits.set(position, [...found.values()]);
    }
    return orbits.get(position);
  }

  /** An edge, which goes round any other vertex of its block. An arc has the head of an arrow just short of its end. */
  function stroke([u, v], block) {
    const [[x, y], [toX, toY]] = [points[u], points[v]];
    const isInTheWay = (w) => {
      const [dx, dy] = [points[w][0] - x, points[w][1] - y];
      const share = (dx * (toX - x) + dy * (toY - y)) / ((toX - x) ** 2 + (toY - y) ** 2);
      return w !== u && w !== v && share > 0 && share < 1 && Math.hypot(dx - share * (toX - x), dy - share * (toY - y)) < radius;
    };
    const bend = block.some(isInTheWay) ? 1 / 4 : 0;
    const [viaX, viaY] = [(x + toX) / 2 + bend * (toY - y), (y + toY) / 2 - bend * (toX - x)];
    const length = Math.hypot(toX - viaX, toY - viaY);
    const [dx, dy] = [(toX - viaX) / length, (toY - viaY) / length];
    const at = (back, aside) => `${toX - dx * (radius + back) - dy * aside} ${toY - dy * (radius + back) + dx * aside}`;
    return `M${x} ${y}Q${viaX} ${viaY} ${toX} ${toY}` + (directed ? `M${at(70, 26)}L${at(12, 0)}L${at(70, -26)}` : "");
  }

  function show(position, step) {
    const unit = step === 0 ? units[position] : orbit(position)[step];
    byId("lit").innerHTML = unit.map((block, index) => `<path class="tint${(index % 7) + 1}" d="${edgesOf(block).map((edge) => stroke(edge, block[1])).join("")}"/>`).join("");
    const touched = new Set(unit.flatMap(([, vertices]) => vertices));
    dots.forEach((dot, vertex) => dot.classList.toggle("on", touched.has(vertex)));
    document.querySelector(".blocks .lit")?.classList.remove("lit");
    items[position].classList.add("lit");
    const spell = ([, vertices]) => `(${vertices.map((vertex) => names[vertex]).join(",\u200B")})`;
    byId("selected").innerHTML = step === 0 ? items[position].innerHTML : unit.map(spell).join(", ");
    if (generators.length) byId("image").value = `${step + 1} of ${orbit(position).length}`;
  }

  function keep(position, step) {
    kept = (position + units.length) % units.length;
    image = step === 0 ? 0 : (step + orbit(kept).length) % orbit(kept).length;
    show(kept, image);
  }

  items.forEach((item, position) => {
    item.tabIndex = 0;
    item.addEventListener("pointerenter", () => show(position, position === kept ? image : 0));
    item.addEventListener("pointerleave", () => show(kept, image));
    for (const event of ["click", "focus"]) item.addEventListener(event, () => keep(position, 0));
  });
  byId("previous").addEventListener("click", () => keep(kept - 1, 0));
  byId("next").addEventListener("click", () => keep(kept + 1, 0));
  byId("back")?.addEventListener("click", () => keep(kept, image - 1));
  byId("forth")?.addEventListener("click", () => keep(kept, image + 1));
  byId("controls").hidden = byId("hint").hidden = false;
  keep(0, 0);
})();
