// Sorts and filters the table of certificates. Without this script the whole table is still there.
"use strict";
(() => {
  const ROWS_A_STEP = 500;
  const table = document.getElementById("certificates");
  const [filter, shown, more] = ["filter", "shown", "more"].map((id) => document.getElementById(id));
  const columns = ["sizes", "edges", "cycles", "xa", "xb", "xc", "digest"];

  const entries = Array.from(table.tBodies[0].rows, (row, position) => {
    const [r, s, t] = row.dataset.sizes.split(",").map(Number);
    const [edges, cycles, xa, xb, xc] = [1, 2, 3, 4, 5].map((i) => Number(row.cells[i].textContent.replaceAll(",", "")));
    return { row, sizes: position, r, s, t, edges, cycles, xa, xb, xc, digest: row.cells[6].textContent };
  });
  let limit = ROWS_A_STEP;

  const comparisons = {
    "=": (a, b) => a === b,
    "<": (a, b) => a < b,
    ">": (a, b) => a > b,
    "<=": (a, b) => a <= b,
    ">=": (a, b) => a >= b,
  };

  /** A test for one word of the filter: a comparison, a position, part sizes or a digest's start. */
  function test(word) {
    const [, key, sign, bound] = word.replace("_", "").match(/^(r|s|t|edges|cycles|x[abc])([<>]=?|=)(\d+)$/) ?? [];
    if (key) return (entry) => comparisons[sign](entry[key], Number(bound));
    if ("boundary".startsWith(word)) return (entry) => entry.xc === 0;
    if ("interior".startsWith(word)) return (entry) => entry.xc > 0;
    const sizes = `,${word.replace(/[k(){}]/g, "").split(/[,_]/).filter(Boolean).join(",")},`;
    return (entry) => sizes === ",," || `,${entry.row.dataset.sizes},`.includes(sizes) || (word.length > 5 && entry.digest.startsWith(word));
  }

  function show() {
    const words = filter.value.toLowerCase().replace(/\s*([<>=,]+)\s*/g, "$1").split(/\s+/).filter(Boolean);
    const tests = words.map(test);
    const matching = entries.filter((entry) => tests.every((passes) => passes(entry)));
    table.tBodies[0].replaceChildren(...matching.slice(0, limit).map((entry) => entry.row));
    shown.value = `${matching.length} of ${entries.length}`;
    more.hidden = matching.length <= limit;
  }

  const headers = Array.from(table.tHead.rows[0].cells).slice(0, columns.length);
  headers.forEach((header, index) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const direction = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach((other) => (other.ariaSort = null));
      header.ariaSort = direction > 0 ? "ascending" : "descending";
      const key = columns[index];
      entries.sort((a, b) => direction * ((a[key] > b[key]) - (a[key] < b[key])) || a.sizes - b.sizes);
      show();
    });
  });
  headers[0].ariaSort = "ascending";
  filter.addEventListener("input", () => {
    limit = ROWS_A_STEP;
    show();
  });
  more.addEventListener("click", () => {
    limit += ROWS_A_STEP;
    show();
  });
  filter.parentElement.hidden = false;
  show();
})();
