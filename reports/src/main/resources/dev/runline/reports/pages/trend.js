// Draws a test's trend. The scripts that follow this one each call addRuns with a block of runs, oldest first.
"use strict";

const trends = new Map();
const metricChoice = document.getElementById("metric");
const spanChoice = document.getElementById("span");
const fromZero = document.getElementById("zero");
const canvas = document.getElementById("chart");

function addRuns(block) {
  for (const [metric, { unit, values }] of Object.entries(block.metrics)) {
    if (!trends.has(metric)) trends.set(metric, { unit, runs: [] });
    const points = new Map(block.points.filter((point) => point.metric === metric).map((point) => [point.run, point]));
    values.forEach(([median, low = median, high = median], index) => {
      const [id, start, commit] = block.runs[index];
      // A run without a value, as when the test failed, is a gap.
      trends.get(metric).runs.push({ id, start, commit, median, low, high, point: points.get(id) });
    });
  }
}

const SCALES = {
  s: [[1, "s"], [1e-3, "ms"], [1e-6, "µs"], [1e-9, "ns"]],
  B: [[1e9, "GB"], [1e6, "MB"], [1e3, "kB"], [1, "B"]],
  "": [[1e9, "G"], [1e6, "M"], [1, ""]],
};

function formatter({ unit, runs }) {
  const largest = Math.max(...runs.map((run) => run.median));
  const [size, name] = SCALES[unit].find(([size]) => largest >= size) ?? SCALES[unit].at(-1);
  return (value) => `${Number((value / size).toPrecision(5))} ${name}`.trim();
}

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);
const day = (run) => new Date(run.start * 1000).toISOString().slice(0, 10);
const addressOf = (run) => `../../../runs/${run.id}/index.html`;

function listPoints(runs) {
  const items = runs.filter((run) => run.point).reverse().map((run) => {
    const { verdict, change, range } = run.point;
    const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const item = element("li");
    item.append(
      element("b", { textContent: `${change} ${verdict}`, className: verdict === "regressed" ? "bad" : "good" }),
      " in ", element("code", { textContent: range }),
      ", first seen in ", element("a", { textContent: `run ${run.id}`, href: addressOf(run) }), ` on ${day(run)}`);
    return item;
  });
  const none = Object.assign(document.createElement("li"), { textContent: "None in this metric." });
  document.getElementById("points").replaceChildren(...(items.length ? items : [none]));
}

function markers(runs) {
  return {
    id: "changePoints",
    afterDatasetsDraw({ ctx, chartArea, scales }) {
      ctx.save();
      ctx.setLineDash([5, 4]);
      ctx.font = "bold 12px system-ui, sans-serif";
      ctx.textAlign = "center";
      runs.forEach(({ point }, index) => {
        if (!point) return;
        const x = (scales.x.getPixelForValue(index) + scales.x.getPixelForValue(Math.max(0, index - 1))) / 2;
        ctx.strokeStyle = ctx.fillStyle = colour(point.verdict === "regressed" ? "--bad" : "--good");
        ctx.beginPath();
        ctx.moveTo(x, chartArea.top);
        ctx.lineTo(x, chartArea.bottom);
        ctx.stroke();
        ctx.fillText(point.change, x, chartArea.top - 5);
      });
      ctx.restore();
    },
  };
}

function draw() {
  const trend = trends.get(metricChoice.value) ?? { unit: "", runs: [] };
  const runs = trend.runs.slice(-Number(spanChoice.value));
  const show = formatter(trend);
  const edge = { borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, backgroundColor: colour("--band") };
  const line = { borderWidth: 2, borderColor: colour("--link"), backgroundColor: colour("--link") };
  const ticks = { color: colour("--quiet") };
  const roomy = canvas.parentElement.clientWidth / runs.length > 10;
  const measured = runs.filter((run) => run.median !== null);
  listPoints(trend.runs);
  canvas.setAttribute("aria-label", `${metricChoice.value} over ${runs.length} runs`
    + (measured.length ? `, from ${show(measured[0].median)} to ${show(measured.at(-1).median)}` : ""));
  Chart.getChart(canvas)?.destroy();
  new Chart(canvas, {
    type: "line",
    data: {
      labels: runs.map((run) => [run.commit.slice(0, 7), day(run)]),
      datasets: [
        { ...line, data: runs.map((run) => run.median), pointRadius: roomy ? 2.5 : 0 },
        { ...edge, data: runs.map((run) => run.low) },
        { ...edge, data: runs.map((run) => run.high), fill: "-1" },
      ],
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { top: 20 } },
      interaction: { mode: "index", intersect: false },
      onClick: (event, [nearest]) => nearest && location.assign(addressOf(runs[nearest.index])),
      scales: {
        x: { offset: runs.length < 3, grid: { display: false }, ticks: { ...ticks, maxRotation: 0, autoSkipPadding: 30 } },
        y: { beginAtZero: fromZero.checked, grace: "5%", grid: { color: colour("--rule") }, ticks: { ...ticks, callback: show } },
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          displayColors: false,
          filter: (item) => item.datasetIndex === 0 && item.raw !== null,
          callbacks: {
            title: (items) => items.map(({ dataIndex }) => `${runs[dataIndex].commit}, ${day(runs[dataIndex])}`),
            label: ({ dataIndex }) => {
              const { median, low, high } = runs[dataIndex];
              return show(median) + (low < high ? ` (${show(low)} to ${show(high)})` : "");
            },
          },
        },
      },
    },
    plugins: [markers(runs)],
  });
}

function followAddress() {
  const wanted = decodeURIComponent(location.hash.slice(1));
  if (trends.has(wanted)) metricChoice.value = wanted;
  draw();
}

addEventListener("DOMContentLoaded", () => {
  // Metrics that only older runs have.
  const listed = new Set(Array.from(metricChoice.options, (option) => option.value));
  trends.forEach((trend, metric) => listed.has(metric) || metricChoice.add(new Option(metric, metric)));
  followAddress();
});
addEventListener("hashchange", followAddress);
metricChoice.addEventListener("change", () => location.replace("#" + encodeURIComponent(metricChoice.value)));
for (const source of [spanChoice, fromZero, matchMedia("(prefers-color-scheme: dark)")]) source.addEventListener("change", draw);
