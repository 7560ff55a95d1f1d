// Rows of a generated form: add, remove, and paste a block of cells from a spreadsheet.

const FLAGS = new Map([["1", "true"], ["0", "false"]]);

const controls = (row) => [...row.querySelectorAll("input, select, textarea")];

function empty(row) {
  row.querySelectorAll(".invalid-feedback").forEach((error) => error.remove());
  for (const control of controls(row)) {
    control.value = "";
    control.classList.remove("is-invalid");
    control.removeAttribute("aria-invalid");
  }
}

// A list would drop a cell that is none of its choices, and its default would then stand for it.
// Such a cell becomes a choice of its own, for the server to refuse.
function fill(control, cell) {
  control.value = cell;
  if (!control.options) return;
  const wanted = (FLAGS.get(cell) ?? cell).toLowerCase();
  const matches = ({ value, text }) => [value, text].some((name) => name.toLowerCase() === wanted);
  ([...control.options].find(matches) ?? control.appendChild(new Option(cell))).selected = true;
}

function addRow(list) {
  const last = [...list.querySelectorAll(":scope > [data-row]")].at(-1);
  const before = last.dataset.row;
  const row = last.cloneNode(true);
  row.dataset.row = before.replace(/\d+$/, (number) => Number(number) + 1);
  for (const element of row.querySelectorAll("*")) {
    for (const name of ["name", "id", "for", "aria-describedby"]) {
      const value = element.getAttribute(name);
      if (value) element.setAttribute(name, value.replaceAll(`${before}.`, `${row.dataset.row}.`));
    }
  }
  empty(row);
  last.after(row);
  return row;
}

document.addEventListener("click", ({ target }) => {
  const list = target.closest("[data-rows]");
  if (target.closest("[data-add-row]")) controls(addRow(list))[0].focus();
  if (!target.closest("[data-remove-row]")) return;
  const row = target.closest("[data-row]");
  if (list.querySelectorAll(":scope > [data-row]").length > 1) row.remove();
  else empty(row);
  list.querySelector(":scope > [data-add-row]").focus();
  list.dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("paste", (event) => {
  let row = event.target.closest?.("[data-row]");
  const text = event.clipboardData.getData("text").trimEnd();
  if (!row || !event.target.matches("input") || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const list = row.parentElement;
  const first = controls(row).indexOf(event.target);
  for (const line of text.split(/\r?\n/)) {
    if (!row.dataset.row) row = addRow(list);
    const cells = line.split("\t");
    controls(row).slice(first, first + cells.length).forEach((control, at) => fill(control, cells[at].trim()));
    row = row.nextElementSibling;
  }
  list.dispatchEvent(new Event("input", { bubbles: true }));
});
