// Long figures can overflow even a wide window. A table then leaves out its spare columns, from the right, until it fits.
function fitTable(box) {
  box.querySelectorAll(".dropped").forEach(cell => cell.classList.remove("dropped"));
  for (const heading of [...box.querySelectorAll("th.spare")].reverse()) {
    if (box.scrollWidth <= box.clientWidth) return;
    box.querySelectorAll(`tr > :nth-child(${heading.cellIndex + 1})`).forEach(cell => cell.classList.add("dropped"));
  }
}

const fitTables = () => document.querySelectorAll(".wide").forEach(fitTable);
addEventListener("resize", fitTables);
fitTables();
