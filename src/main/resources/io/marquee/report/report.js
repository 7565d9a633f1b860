// Draws each figure from its data-plot attribute.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#7f3fbf"];
const DASHES = [[], [8, 4], [2, 3]];
const HEIGHT = 300;
const FEW_POINTS = 30;
const [LINEAR, LOG] = [1, 3];

function figureText(value) {
  if (value == null) return "";
  const notation = Math.abs(value) >= 1e5 ? "compact" : "standard";
  return value.toLocaleString("en", { notation, maximumSignificantDigits: 4 });
}

function utcText(seconds) {
  return seconds == null ? "" : new Date(seconds * 1000).toISOString().slice(0, 16).replace("T", " ");
}

// uPlot wants ascending x values without repeats; of repeats, the last stands.
function columns({ x, y }) {
  const points = [...new Map(x.map((value, i) => [value, y[i]]))].sort((a, b) => a[0] - b[0]);
  return [points.map((point) => point[0]), points.map((point) => point[1])];
}

function draw(figure) {
  const plot = JSON.parse(figure.dataset.plot);
  const ticks = (_, values) => values.map(figureText);
  const options = {
    width: figure.clientWidth,
    height: HEIGHT,
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    focus: { alpha: 0.25 },
    cursor: { focus: { prox: 16 } },
    scales: {
      x: { time: plot.timeX, distr: plot.logX ? LOG : LINEAR },
      y: { distr: plot.logY ? LOG : LINEAR },
    },
    axes: [
      { label: plot.labelX, ...(plot.timeX ? {} : { values: ticks }) },
      { label: plot.labelY, values: ticks, size: 60 },
    ],
    series: [
      { label: plot.labelX, value: (_, x) => (plot.timeX ? utcText(x) : figureText(x)) },
      ...plot.series.map((series, i) => ({
        label: series.label,
        stroke: COLOURS[i % COLOURS.length],
        dash: DASHES[Math.floor(i / COLOURS.length) % DASHES.length],
        width: 1.5,
        spanGaps: true,
        points: { show: series.x.length <= FEW_POINTS },
        value: (_, y) => figureText(y),
        ...(series.steps ? { paths: uPlot.paths.stepped({ align: 1 }) } : {}),
      })),
    ],
  };
  const chart = new uPlot(options, uPlot.join(plot.series.map(columns)), figure);
  addEventListener("resize", () => chart.setSize({ width: figure.clientWidth, height: HEIGHT }));
}

document.querySelectorAll("figure[data-plot]").forEach(draw);
