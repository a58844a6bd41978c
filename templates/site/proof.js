// Says how the induction gives the order that a reader types, and the orders which that one needs.
for (const builder of document.querySelectorAll(".builder[hidden]")) {
  const { size, period, residues, exceptions, direct, steps } = JSON.parse(builder.dataset.induction);
  const MOST_LINES = 12;

  const explain = (order, waiting) => {
    if (order <= 1) return "needs no blocks";
    if (order < size || !residues.includes(order % period)) return "fails the necessary conditions";
    if (exceptions.includes(order)) return "is an exception; see the theorem";
    if (direct.includes(order)) return "has a certificate";
    const row = steps.findIndex((step) => order === step.order || (order > step.order && (order - step.order) % step.stride === 0));
    const { order: first, stride, fillings } = steps[row];
    const t = stride ? (order - first) / stride : 0;
    const needs = [...new Set(fillings.map(([start, growth]) => start + t * growth))].filter((own) => own > 1);
    waiting.push(...needs.filter((own) => !waiting.includes(own)));
    return `is row ${row + 1}${stride ? ` with t = ${t}` : ""}${needs.length ? `, and needs ${needs.join(" and ")}` : ""}`;
  };

  const input = builder.querySelector("input");
  input.oninput = () => {
    const waiting = input.value !== "" && input.validity.valid ? [input.valueAsNumber] : [];
    const lines = [];
    for (const order of waiting) {
      lines.push(lines.length < MOST_LINES ? `${order} ${explain(order, waiting)}.` : "And so on.");
      if (lines.length > MOST_LINES) break;
    }
    builder.querySelector("output").textContent = lines.join("\n");
  };
  builder.hidden = false;
}
