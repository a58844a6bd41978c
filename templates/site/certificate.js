// Lights a cycle's five edges in the matrices, and draws it. Everything is read from the page.
"use strict";
(() => {
  const PARTS = "ABC";
  const RADIUS = 92;
  const byId = (id) => document.getElementById(id);
  const sizes = document.querySelector("main").dataset.sizes.split(",").map(Number);
  const items = document.querySelector(".cycles").children;
  const [data, drawing, number] = [document.querySelector(".data"), byId("drawing"), byId("number")];
  let selected = 1;
  let lit = [];
  let cursor = null;

  function shape(parent, name, attributes, text = "") {
    const element = document.createElementNS(drawing.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  /** The parts are three arcs of one circle, with a gap between each two. */
  function place(part, index, radius = RADIUS) {
    const angle = ((part + 0.08 + (0.84 * (index + 0.5)) / sizes[part]) * 2 * Math.PI) / 3 - (5 * Math.PI) / 6;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  }

  sizes.forEach((size, part) => {
    for (let index = 0; index < size; index++) {
      const [cx, cy] = place(part, index);
      shape(drawing, "circle", { cx, cy, r: Math.min(2.2, 60 / size), class: `faint part-${PARTS[part]}` });
    }
  });
  const overlay = shape(drawing, "g", {});

  function draw(labels) {
    overlay.replaceChildren();
    const vertices = labels.map((label) => [PARTS.indexOf(label[0]), Number(label.slice(1))]);
    shape(overlay, "polygon", { points: vertices.map((vertex) => place(...vertex)).join(" ") });
    vertices.forEach(([part, index], position) => {
      const [cx, cy] = place(part, index);
      shape(overlay, "circle", { cx, cy, r: 4.5, class: `part-${PARTS[part]}` });
      // Two labels of one part step aside when their vertices are close.
      const twin = vertices.find(([other, at]) => other === part && at !== index);
      const crowding = twin ? Math.max(0, 0.16 * sizes[part] - Math.abs(index - twin[1])) : 0;
      const [x, y] = place(part, index + (twin ? (Math.sign(index - twin[1]) * crowding) / 2 : 0), RADIUS + 20);
      shape(overlay, "text", { x, y, class: `part-${PARTS[part]}` }, labels[position]);
    });
  }

  /** The cell of an edge, with the headers of its row and column. */
  function cellsOf(one, other) {
    const [low, high] = one[0] < other[0] ? [one, other] : [other, one];
    const table = byId(low[0] + high[0]);
    const [row, column] = [table.tBodies[0].rows[low.slice(1)], Number(high.slice(1)) + 1];
    return [row.cells[column], row.cells[0], table.tHead.rows[0].cells[column]];
  }

  function light(cycle) {
    const item = items[cycle - 1];
    if (lit[0] === item) return;
    const [label, ...labels] = item.textContent.trim().split(" ");
    lit.forEach((element) => element.classList.remove("lit"));
    lit = [item, ...labels.flatMap((vertex, i) => cellsOf(vertex, labels[(i + 1) % 5]))];
    lit.forEach((element) => element.classList.add("lit"));
    byId("selected").textContent = `Cycle ${label}\n${labels.join(" ")}`;
    draw(labels);
  }

  /** Keeps a cycle lit, and names it in the address so that the link can be shared. */
  function select(cycle, remember = true) {
    if (!items[cycle - 1]) return;
    selected = number.value = cycle;
    light(cycle);
    if (remember) history.replaceState(null, "", `#c${cycle}`);
  }

  const cycleAt = (target) => parseInt(target.closest(".matrix tbody td, .cycles li")?.textContent, 10);
  const follow = (event) => light(cycleAt(event.target) || selected);
  data.addEventListener("mouseover", follow);
  data.addEventListener("focusin", follow);
  data.addEventListener("mouseleave", () => light(selected));
  data.addEventListener("click", (event) => {
    if (!cycleAt(event.target) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    moveCursor(event.target.closest("td"));
    select(cycleAt(event.target));
  });

  function moveCursor(cell) {
    cursor?.classList.remove("cursor");
    cursor = cell;
    cursor?.classList.add("cursor");
  }

  data.addEventListener("keydown", (event) => {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    const body = event.target.matches(".scroll") && event.target.querySelector("tbody");
    if (!step || !body || event.altKey) return;
    event.preventDefault();
    const cell = body.contains(cursor)
      ? body.rows[cursor.parentElement.sectionRowIndex + step[0]]?.cells[cursor.cellIndex + step[1]]
      : body.rows[0].cells[1];
    if (cell?.tagName !== "TD") return;
    moveCursor(cell);
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
    select(cycleAt(cell));
  });

  byId("previous").addEventListener("click", () => select(selected - 1));
  byId("next").addEventListener("click", () => select(selected + 1));
  number.addEventListener("input", () => select(Number(number.value)));
  const followAddress = () => select(Number(location.hash.match(/^#c(\d+)$/)?.[1] ?? selected), false);
  addEventListener("hashchange", followAddress);
  byId("viewer").hidden = false;
  select(1, false);
  followAddress();
})();
