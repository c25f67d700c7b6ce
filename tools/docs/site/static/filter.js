// Adds a box to the table of fluids that hides the rows which do not match it.
const fluids = document.getElementById("table-of-fluids");
if (fluids) {
  // As in a fluid's name, case and hyphens do not matter.
  const folded = (text) => text.toLowerCase().replaceAll("-", "");
  const box = document.createElement("p");
  box.className = "filter";
  box.innerHTML = `<input type="search" aria-label="Filter the fluids"
    placeholder="Filter: R32, CO2, glycol, 7727-37-9"><output></output>`;
  fluids.querySelector("section").before(box);
  const [input, count] = box.children;

  const filter = () => {
    const words = folded(input.value).split(/\s+/);
    for (const row of fluids.querySelectorAll("tbody tr")) {
      const text = folded(row.textContent);
      row.hidden = !words.every((word) => text.includes(word));
    }
    const shown = "tbody tr:not([hidden])";
    for (const section of fluids.querySelectorAll("section"))
      section.hidden = !section.querySelector(shown);
    count.value = `${fluids.querySelectorAll(shown).length} of ${fluids.querySelectorAll("tbody tr").length} models`;
  };
  input.addEventListener("input", filter);
  // Start from the words of the search that led here, if any row has them.
  input.value = localStorage.getItem("sphinx_highlight_terms") ?? "";
  filter();
  if (count.value.startsWith("0")) input.value = "";
  filter();
}
