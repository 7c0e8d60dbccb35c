// Charts, by Chart.js. A series is {name, colour, points: [[x, y], ...]}, and may be `markers` or the `present` point.

Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Chart.defaults.color = "#3c434b";

function dataset(series) {
  const isLine = !series.markers && !series.present;
  return {
    label: series.name,
    data: series.points.map(([x, y]) => ({ x, y })),
    showLine: isLine,
    borderColor: series.present ? "#fff" : series.colour,
    backgroundColor: series.markers ? "transparent" : series.colour,
    borderWidth: isLine ? 2 : 1.4,
    borderJoinStyle: "round",
    pointRadius: series.present ? 5.5 : series.markers ? 4 : series.points.length === 1 ? 2 : 0,
    pointStyle: isLine && series.points.length > 1 ? "line" : "circle",
    pointHitRadius: 6,
    clip: 8,
    order: isLine ? 1 : 0,
  };
}

function tickText(value, _, ticks) {
  const largest = Math.max(Math.abs(ticks[0].value), Math.abs(ticks.at(-1).value));
  if (Math.abs(value) < 1e-9 * largest) return "0";
  const round = Number(value.toPrecision(8));
  return largest < 1e-3 || largest >= 1e7 ? round.toExponential() : String(round);
}

/** For an axis that ends on its data, where Chart.js would count from the first value. */
function placeRoundTicks(axis) {
  const least = (axis.max - axis.min) / 8;
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least);
  const first = Math.ceil(axis.min / step - 1e-9);
  const length = Math.floor(axis.max / step + 1e-9) - first + 1;
  if (length > 0 && length < 20) axis.ticks = Array.from({ length }, (_, k) => ({ value: (first + k) * step }));
}

function scale(title, more) {
  const ticks = { callback: tickText, maxTicksLimit: 9, maxRotation: 0 };
  return { type: "linear", title: { display: true, text: title }, grid: { color: "#e9ecef" }, ticks, ...more };
}

/** A constant is not blown up until its noise fills the plot. */
function leastRange(allSeries) {
  let [low, high] = [Infinity, -Infinity];
  for (const [, y] of allSeries.flatMap((series) => series.points)) {
    if (y !== null) [low, high] = [Math.min(low, y), Math.max(high, y)];
  }
  const reach = 0.01 * Math.max(Math.abs(low), Math.abs(high));
  return high - low < 2 * reach ? { suggestedMin: (low + high) / 2 - reach, suggestedMax: (low + high) / 2 + reach } : {};
}

class Plot {
  constructor(container, title) {
    const canvas = element("canvas", { role: "img", ariaLabel: title });
    container.append(element("figure", {}, element("h3", {}, title), element("div", { className: "plot" }, canvas)));
    const legend = {
      position: "bottom",
      labels: { usePointStyle: true, boxHeight: 9, filter: (item) => item.text, sort: (a, b) => a.datasetIndex - b.datasetIndex },
    };
    const label = ({ dataset: { label }, parsed: { x, y } }) => `${label ? `${label}: ` : ""}${figure(y, 5)} at ${x}`;
    this.chart = new Chart(canvas, {
      type: "scatter",
      options: {
        animation: false,
        maintainAspectRatio: false,
        devicePixelRatio: Math.max(2, devicePixelRatio), // for print
        interaction: { mode: "nearest", intersect: false },
        plugins: { legend, tooltip: { callbacks: { label } } },
      },
    });
  }

  show({ x, y, series }) {
    this.chart.data.datasets = series.map(dataset);
    this.chart.options.scales = { x: scale(x, { bounds: "data", afterBuildTicks: placeRoundTicks }), y: scale(y, leastRange(series)) };
    this.chart.update();
  }
}

function showCharts(section, charts) {
  section.hidden = false;
  for (const chart of charts) new Plot(section.querySelector(".charts"), chart.title).show(chart);
}

// A chart is drawn at about its size on paper, so that its text stays legible.
addEventListener("beforeprint", () => Object.values(Chart.instances).forEach((chart) => chart.resize(420, 200)));
addEventListener("afterprint", () => Object.values(Chart.instances).forEach((chart) => chart.resize()));

