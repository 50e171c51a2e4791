// Makes each table sortable and filterable. Without scripts the pages are whole, and only lack that.
"use strict";

const collator = new Intl.Collator("en", { numeric: true });

function sortBy(section, heading) {
  const column = heading.cellIndex;
  const numeric = heading.classList.contains("number");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  section.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = section.querySelector("tbody");
  const keyed = Array.from(body.rows, (row) => {
    const cell = row.cells[column];
    return { row, key: numeric ? Number(cell.dataset.n) : cell.textContent };
  });
  // A cell without a number goes last in both directions.
  const byNumber = (a, b) => Number.isNaN(a.key) - Number.isNaN(b.key) || sign * (a.key - b.key) || 0;
  keyed.sort(numeric ? byNumber : (a, b) => sign * collator.compare(a.key, b.key));
  body.replaceChildren(...keyed.map(({ row }) => row));
}

function filterBy(section, text) {
  const words = text.toLowerCase().split(/\s+/);
  const rows = Array.from(section.querySelector("tbody").rows);
  for (const row of rows) {
    const content = Array.from(row.cells, (cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every((word) => content.includes(word));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  section.querySelector("[role=status]").textContent = text ? `${shown} of ${rows.length} rows` : "";
}

for (const section of document.querySelectorAll(".grid")) {
  for (const heading of section.querySelectorAll("th")) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortBy(section, heading));
    if (heading.classList.contains("number")) {
      const others = section.querySelectorAll(`td:nth-child(${heading.cellIndex + 1}):not([data-n])`);
      others.forEach((cell) => cell.classList.add("number"));
    }
  }
  const filter = section.querySelector("input");
  if (filter) {
    filter.hidden = false;
    filter.addEventListener("input", () => filterBy(section, filter.value));
  }
}

function openTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}
addEventListener("hashchange", openTarget);
openTarget();
