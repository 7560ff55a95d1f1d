// Folds and unfolds the branches of the tree page.
document.addEventListener("click", ({ target }) => {
  const twist = target.closest("button.twist");
  if (!twist) return;
  twist.ariaExpanded = String(twist.ariaExpanded !== "true");
  let foldedAt = Infinity;
  for (const row of twist.closest("ul").children) {
    const depth = Number(row.dataset.depth);
    row.hidden = depth > foldedAt;
    if (!row.hidden) foldedAt = row.querySelector("[aria-expanded=false]") ? depth : Infinity;
  }
});
