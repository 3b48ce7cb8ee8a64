// Strings among the children become text nodes, so no name is ever read as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Integers may have 64 bits, which a number would round.
const exact = (text) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text));
const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const difference = (a, b) => (typeof a === typeof b ? Number(a - b) : Number(a) - Number(b));

// Round values from `low` to `high`, about `count` of them, of the type of `low`.
function roundValues(low, high, count) {
  const rough = difference(high, low) / count;
  if (!(rough > 0 && Number.isFinite(rough))) return [low];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough * 0.8);
  const values = [];
  if (typeof low === "bigint") {
    const whole = BigInt(Math.ceil(step));
    for (let value = (low / whole) * whole; value <= high; value += whole) values.push(value);
  } else {
    const first = Math.ceil(low / step);
    for (let i = 0; i <= 2 * count; i++) values.push(Number(((first + i) * step).toPrecision(12)));
  }
  const within = values.filter((value) => low <= value && value <= high);
  return within.length > 1 ? within : [low, high];
}

// Step lines over logarithmic time. A series is {label, colour, points: [[seconds, value]], end, ring}.
function stepPlot({ title, width, height, series, earliest, limit, low, high, ticks, dots }) {
  const values = roundValues(low, high, ticks);
  const left = 20 + 7 * Math.max(...values.map((value) => String(value).length));
  const [right, top, bottom] = [width - 24, 16, height - 28];
  const x = (time) => left + ((right - left) * Math.log(Math.max(time, earliest) / earliest)) / Math.log(limit / earliest);
  const span = difference(high, low);
  const y = (value) => bottom - 6 - (bottom - 6 - top) * (span > 0 ? difference(value, low) / span : 0.5);
  const plot = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title });

  for (const value of values) {
    plot.append(svg("line", { x1: left, x2: right, y1: y(value), y2: y(value) }));
    plot.append(svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, String(value)));
  }
  const times = [limit];
  for (let power = Math.floor(Math.log10(limit)); power >= -4; power--) {
    for (const factor of width > 600 ? [5, 2, 1] : [1]) {
      const time = Number(`${factor}e${power}`);
      if (time >= earliest && x(times.at(-1)) - x(time) > 40) times.push(time);
    }
  }
  for (const time of times) {
    plot.append(svg("line", { x1: x(time), x2: x(time), y1: top, y2: bottom }));
    plot.append(svg("text", { x: x(time), y: bottom + 17, "text-anchor": "middle" }, `${time} s`));
  }
  for (const { label, colour, points, end, ring } of series) {
    const steps = points.map(([time, value], i) => (i ? `H${x(time)}V${y(value)}` : `M${x(time)} ${y(value)}`));
    const last = points.at(-1)[1];
    plot.append(svg("path", { d: `${steps.join("")}H${x(end)}`, stroke: colour }, svg("title", {}, `${label}: ${last}`)));
    for (const [time, value] of dots && points.length <= 30 ? points : []) {
      const hint = svg("title", {}, `${label}: ${value} at ${time} s`);
      plot.append(svg("circle", { cx: x(time), cy: y(value), r: 2.2, fill: colour }, hint));
    }
    if (ring) {
      const hint = svg("title", {}, `${label}: ${last} proved at ${end} s`);
      plot.append(svg("circle", { class: "ring", cx: x(end), cy: y(last), r: 4, stroke: colour }, hint));
    }
  }
  return plot;
}
