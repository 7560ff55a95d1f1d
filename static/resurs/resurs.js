// Small behaviours that any page asks for with a data attribute.

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("change", (event) => {
  const name = event.target.dataset.selectAll;
  if (!name) return;
  for (const box of document.getElementsByName(name)) box.checked = event.target.checked;
});

let suggesting;
document.addEventListener("input", ({ target: input }) => {
  if (!input.dataset.suggest) return;
  clearTimeout(suggesting);
  suggesting = setTimeout(() => suggest(input).catch(() => {}), 150);
});

async function suggest(input) {
  const response = await fetch(`${input.dataset.suggest}?q=${encodeURIComponent(input.value)}`);
  const { results } = await response.json();
  if (!input.list) {
    const list = Object.assign(document.createElement("datalist"), { id: `${input.id}_list` });
    input.after(list);
    input.setAttribute("list", list.id);
  }
  input.list.replaceChildren(...results.map(([code, name]) => new Option(name, code)));
}
