// On a phone, a table that would scroll sideways is stacked instead: see site.css.
// Tables of figures, which are aligned to the right, read better in columns.
if (matchMedia("(max-width: 46em)").matches) {
  const tooWide = [...document.querySelectorAll("article table.docutils")].filter(
    (table) =>
      table.offsetWidth > table.parentElement.clientWidth + 4 && !table.querySelector(".text-right"),
  );
  for (const table of tooWide) {
    const labels = [...table.querySelectorAll("th")].map((cell) => cell.textContent.trim());
    for (const cell of table.querySelectorAll("td")) {
      if (!cell.textContent.trim()) cell.replaceChildren();
      else if (cell.cellIndex && labels[cell.cellIndex]) cell.dataset.label = labels[cell.cellIndex];
    }
    table.classList.add("stacked");
  }
}
