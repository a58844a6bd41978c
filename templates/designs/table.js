// Sorts and filters the table of certificates. Without this script the whole table is still there.
"use strict";
(() => {
  const table = document.getElementById("certificates");
  const [filter, shown] = ["filter", "shown"].map((id) => document.getElementById(id));
  const rows = Array.from(table.tBodies[0].rows);
  const squeezed = (text) => text.toLowerCase().replace(/[\s_(){}]/g, "").replaceAll("−", "-");
  const order = new Intl.Collator("en", { numeric: true }).compare;

  function show() {
    const words = filter.value.split(/\s+/).map(squeezed);
    const matching = rows.filter((row) => words.every((word) => Array.from(row.cells).some((cell) => squeezed(cell.textContent).includes(word))));
    table.tBodies[0].replaceChildren(...matching);
    shown.value = `${matching.length} of ${rows.length}`;
  }

  const headers = Array.from(table.tHead.rows[0].cells);
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const direction = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach((other) => (other.ariaSort = null));
      header.ariaSort = direction > 0 ? "ascending" : "descending";
      rows.sort((a, b) => direction * order(a.cells[column].textContent, b.cells[column].textContent));
      show();
    });
  });
  filter.addEventListener("input", show);
  filter.parentElement.hidden = false;
  show();
})();
