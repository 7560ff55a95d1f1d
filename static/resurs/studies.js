// A map of coolers is one stop for the Tab key, and the arrow keys move within it.

function makeTabStop(map, chosen) {
  for (const cooler of map.querySelectorAll("button")) cooler.tabIndex = cooler === chosen ? 0 : -1;
}

function prepareMaps() {
  for (const map of document.querySelectorAll(".coolers")) {
    const focused = map.contains(document.activeElement);
    makeTabStop(map, focused ? document.activeElement : map.querySelector("button"));
  }
}

document.addEventListener("keydown", (event) => {
  const map = event.target.closest(".coolers");
  if (!map) return;
  const across = getComputedStyle(map.firstElementChild).gridTemplateColumns.split(" ").length;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
  const coolers = [...map.querySelectorAll("button")];
  const next = coolers[coolers.indexOf(event.target) + step];
  if (!next) return;
  event.preventDefault();
  makeTabStop(map, next);
  next.focus();
});

document.addEventListener("htmx:afterSettle", prepareMaps);
prepareMaps();
