// Sorts and filters the table of certificates. Without this script the whole table is still there.
"use strict";
(() => {
  const ROWS_A_STEP = 500;
  const table = document.getElementById("certificates");
  const [filter, shown, more] = ["filter", "shown", "more"].map((id) => document.getElementById(id));
  const headers = Array.from(table.tHead.rows[0].cells).slice(0, -1);
  // A project's own table may have the columns that 5-cycles have always had, with no keys.
  const usual = ["position", "edges", "blocks", "xa", "xb", "xc", "digest"];
  const columns = headers.map((header, index) => header.dataset.key ?? (headers[0].dataset.key ? `column${index}` : usual[index]));
  const NUMBERS = ["edges", "blocks", "xa", "xb", "xc"];
  const spelt = (text) => text.normalize("NFKC").toLowerCase().replace(/[_{}\u200B]/g, "").replace(/\s*−\s*/g, "-").replace(/\s*([<>=,;^]+)\s*/g, "$1");

  const entries = Array.from(table.tBodies[0].rows, (row, position) => {
    const [r, s, t] = row.dataset.sizes?.split(",").map(Number) ?? [];
    const entry = { row, r, s, t };
    columns.forEach((key, index) => {
      const text = row.cells[index].textContent.trim();
      entry[key] = NUMBERS.includes(key) ? parseInt(text.replaceAll(",", "")) : text;
    });
    // A number alone is a part size in a row of 5-cycles, and a digest is known by its start.
    const texts = row.dataset.sizes ? [] : columns.map((key, index) => (key === "digest" ? "" : row.cells[index].textContent));
    const counts = row.dataset.sizes ? [] : [entry.edges, entry.blocks];
    return { ...entry, position, cycles: entry.blocks, claim: spelt([row.dataset.claim, ...texts, ...counts].join(" | ")) };
  });
  let limit = ROWS_A_STEP;

  const comparisons = {
    "=": (a, b) => a === b,
    "<": (a, b) => a < b,
    ">": (a, b) => a > b,
    "<=": (a, b) => a <= b,
    ">=": (a, b) => a >= b,
  };

  /** Whether a text has a word, with no number of the word running on into a longer one. */
  function has(text, word) {
    const [before, after] = [/^\d/.test(word) ? "(?<!\\d)" : "", /\d$/.test(word) ? "(?!\\d)" : ""];
    return new RegExp(before + word.replace(/[^\w\s]/g, "\\$&") + after).test(text);
  }

  /** A test for one word of the filter: a comparison, a position, part of a claim or a name, or a digest's start. */
  function test(typed) {
    const word = spelt(typed);
    const [, key, sign, bound] = word.match(/^(r|s|t|edges|cycles|blocks|x[abc])([<>]=?|=)(\d+)$/) ?? [];
    if (key) return (entry) => comparisons[sign](entry[key], Number(bound));
    const sizes = typed.replace(/[k(){}]/g, "").split(/[,_]/).filter(Boolean).join(",");
    return (entry) =>
      has(entry.claim, word) ||
      ("boundary".startsWith(word) && entry.xc === 0) ||
      ("interior".startsWith(word) && entry.xc > 0) ||
      ((!word.startsWith("k") || sizes.includes(",")) && `,${entry.row.dataset.sizes},`.includes(`,${sizes},`)) ||
      (word.length > 5 && entry.digest.startsWith(word));
  }

  function show() {
    // `mod 7`, `frame 3^4` and `11 x 3^5` are one word each.
    const text = filter.value.toLowerCase().replace(/\s*([<>=,;^]+)\s*/g, "$1").replace(/\s+/g, " ").replace(/mod(?=[\d(])/g, "mod ");
    const words = text.match(/(?:(?:mod|frame|\d+ x) )*\S+/g) ?? [];
    const tests = words.map(test);
    const matching = entries.filter((entry) => tests.every((passes) => passes(entry)));
    table.tBodies[0].replaceChildren(...matching.slice(0, limit).map((entry) => entry.row));
    shown.value = `${matching.length} of ${entries.length}`;
    more.hidden = matching.length <= limit;
  }

  const alphabetical = new Intl.Collator("en", { numeric: true }).compare;
  const order = (a, b) => (typeof a === "string" ? alphabetical(a, b) : (a || 0) - (b || 0));
  headers.forEach((header, index) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const direction = header.ariaSort === "ascending" ? -1 : 1;
      headers.forEach((other) => (other.ariaSort = null));
      header.ariaSort = direction > 0 ? "ascending" : "descending";
      const key = columns[index];
      entries.sort((a, b) => direction * order(a[key], b[key]) || a.position - b.position);
      show();
    });
  });
  headers[0].ariaSort = "ascending";
  filter.addEventListener("input", () => {
    limit = ROWS_A_STEP;
    history.replaceState({ filter: filter.value }, "");
    show();
  });
  more.addEventListener("click", () => {
    limit += ROWS_A_STEP;
    show();
  });
  filter.value = history.state?.filter ?? "";
  filter.parentElement.hidden = false;
  show();
})();
