// Draws each figure of templates/widgets/chart.html, also those that htmx brings in later.
(() => {
  const { plotly: address, locale } = document.currentScript.dataset;
  const axis = { automargin: true, gridcolor: "#e8ecf0", linecolor: "#c6cfd8", zeroline: false };
  const template = {
    layout: {
      colorway: ["#1d5c96", "#b26a00", "#0f7f83", "#6b4fa1", "#b3261e", "#1e7a46", "#6b7683"],
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1b2733" },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
      margin: { l: 8, r: 12, t: 12, b: 8 },
      hoverlabel: { namelength: -1 },
      // A finger on a chart must scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
      xaxis: axis,
      yaxis: axis,
    },
  };
  let loading;

  function load() {
    loading ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      document.head.append(Object.assign(script, { src: address, onload: resolve, onerror: reject }));
    }).then(() => Plotly.register({ moduleType: "locale", name: "page", format: JSON.parse(locale) }));
    return loading;
  }

  async function draw(plot) {
    plot.dataset.drawing = "";
    const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
    await load();
    if (!plot.isConnected) return;
    const config = { responsive: true, displayModeBar: false, showTips: false, locale: "page" };
    await Plotly.newPlot(plot, data, { template, ...layout }, config);
    plot.on("plotly_click", ({ points: [point] }) => {
      const link = point.data.meta?.links?.[point.pointNumber];
      if (link) window.location.assign(link);
      else plot.dispatchEvent(new CustomEvent("chart:click", { bubbles: true, detail: point }));
    });
    plot.dataset.drawn = "";
  }

  const drawAll = () => document.querySelectorAll(".plot:not([data-drawing])").forEach(draw);
  document.addEventListener("htmx:load", drawAll);
  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (target.matches?.(".plot[data-drawn]")) Plotly.purge(target);
  });
  drawAll();
})();
