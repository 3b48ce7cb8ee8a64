const byId = (id) => document.getElementById(id);
const { limit, limits, solvers, runs } = JSON.parse(byId("data").textContent);
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

const instances = new Map();
for (const run of runs) instances.set(run.instance, [...(instances.get(run.instance) ?? []), run]);

// By label and not by rank, so that a solver keeps its colour as results come in.
const PALETTE = ["#e07b1a", "#2b74d6", "#17a072", "#c657a0", "#7d62d9", "#3fb3d1", "#a3921c", "#d6453d"];
const labels = solvers.map((solver) => solver.label).sort();
const colours = new Map(labels.map((label, i) => [label, PALETTE[i] ?? `hsl(${(i * 137) % 360} 55% 50%)`]));
const swatch = (label) => html("span", { class: "swatch", style: `background: ${colours.get(label)}` });
const named = (label) => html("span", {}, swatch(label), label);

const soonest = runs.reduce(
  (least, run) => Math.min(least, run.finished_seconds ?? limit, run.trace[0]?.[0] ?? limit), limit / 10);
const earliest = Math.max(soonest, 0.001) * 0.8;

// Folders that all names start with are left out. The rest is a problem and its files.
const folders = runs.map((run) => run.instance.split(":")[0].split("/").slice(0, -1));
let shared = 0;
while (folders.every((parts) => parts.length > shared && parts[shared] === folders[0][shared])) shared++;
function titled(instance, remark = "") {
  const parts = instance.split("/").slice(shared);
  const depth = instance.split(":")[0].split("/").length - shared - 1;
  const [problem, files] = [parts.slice(0, depth).join("/"), parts.slice(depth).join("/")];
  return [html("div", { title: instance }, (problem || files) + remark), html("small", {}, problem ? files : "")];
}

// A column is {name, key, show, kind}. Rows without a key sort last in both directions.
function sortableTable(table, columns, rows) {
  const cell = ({ key, show, kind }, row) => html("td", { class: kind ?? "" }, (show ?? key)(row) ?? "");
  const lines = rows.map((row) => ({ row, node: html("tr", {}, columns.map((column) => cell(column, row))) }));
  const body = html("tbody", {}, lines.map((line) => line.node));
  const headings = columns.map(({ name, key, kind }) => {
    const heading = html("th", { class: kind ?? "" }, html("button", {}, name));
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      lines.sort((first, second) => {
        const [a, b] = [key(first.row), key(second.row)];
        return (a === null) - (b === null) || sign * order(a, b);
      });
      for (const line of lines) body.append(line.node);
    };
    return heading;
  });
  table.append(html("thead", {}, html("tr", {}, headings)), body);
  return lines;
}
const toned = (tone, text) => html("span", { class: tone }, text);
const numbers = (name, key, digits = 0) => ({ name, key, kind: "number", show: (row) => key(row)?.toFixed(digits) });
const tally = (name, key, tone) => ({ ...numbers(name, key), show: (row) => toned(key(row) ? tone : "faint", key(row)) });

byId("conditions").textContent =
  `${count(instances.size, "instance")} and ${count(solvers.length, "solver")}, with ${limits} for each run.` +
  (runs.length < instances.size * solvers.length ? " Some runs are missing: solvers score only where both have run." : "");
for (const legend of document.querySelectorAll(".legend")) fill(legend, {}, labels.map(named));

for (const run of runs.filter((run) => run.check === "wrong" || run.contradicted)) {
  byId("disputes").hidden = false;
  byId("disputes").lastElementChild.append(html("li", {}, html("b", {}, run.solver), ` on ${run.instance} — ${run.notes}`));
}

const scoreBar = ({ label, complete }) => {
  const width = (100 * complete) / Math.max(1, instances.size * (solvers.length - 1));
  const bar = html("span", { style: `width: ${width}%; background: ${colours.get(label)}` });
  return [html("b", {}, complete.toFixed(2)), html("span", { class: "bar" }, bar)];
};
sortableTable(byId("scores"), [
  { name: "Solver", kind: "wraps", key: (s) => s.label, show: (s) => [named(s.label), html("small", {}, s.description)] },
  { name: "Score", kind: "number", key: (s) => s.complete, show: scoreBar },
  numbers("Incomplete", (s) => s.incomplete, 2),
  numbers("Runs", (s) => s.runs),
  numbers("Finished", (s) => s.finished),
  numbers("Answered", (s) => s.answered),
  tally("Faults", (s) => s.faults, "warning"),
  tally("Wrong", (s) => s.wrong, "bad"),
  tally("Unchecked", (s) => s.unchecked, "warning"),
], solvers);

const cactus = labels.map((label) => {
  const finished = runs.filter((run) => run.solver === label && run.finished_seconds !== null && run.check !== "wrong");
  const times = finished.map((run) => run.finished_seconds).sort(order);
  const points = [[earliest, 0n], ...times.map((time, i) => [time, BigInt(i + 1)])];
  return { label, colour: colours.get(label), points, end: limit };
});
const mostFinished = BigInt(Math.max(1, ...solvers.map((solver) => solver.finished)));
byId("cactus").append(stepPlot({
  title: "Instances finished over time", width: 1200, height: 340,
  series: cactus, earliest, limit, low: 0n, high: mostFinished, ticks: 6,
}));

const TONES = { right: "good", wrong: "bad", unchecked: "warning" };
const statusTone = (run) => (run.status === "unknown" ? "faint" : run.finished_seconds !== null && run.check !== "wrong" ? "good" : "");
const lines = sortableTable(byId("runs"), [
  { name: "Instance", kind: "wraps", key: (run) => run.instance, show: (run) => titled(run.instance) },
  { name: "Solver", key: (run) => run.solver, show: (run) => named(run.solver) },
  { name: "Goal", key: (run) => run.goal || null },
  { name: "Status", key: (run) => run.status, show: (run) => toned(statusTone(run), run.status) },
  { name: "Objective", kind: "number", key: (run) => run.objective && exact(run.objective), show: (run) => run.objective },
  numbers("Finished, s", (run) => run.finished_seconds, 2),
  numbers("MiB", (run) => run.peak_memory_mib),
  numbers("Score", (run) => run.score, 2),
  { name: "Check", key: (run) => run.check, show: (run) => toned(TONES[run.check] ?? "", run.check ?? "") },
  { name: "Notes", kind: "wraps", key: (run) => run.notes || null, show: (run) => html("small", {}, run.notes) },
], runs);

const figures = new Map();
for (const [instance, all] of instances) {
  const series = all.filter((run) => run.trace.length).map((run) => ({
    label: run.solver,
    colour: colours.get(run.solver),
    points: run.trace.map(([time, value]) => [time, exact(value)]),
    end: run.finished_seconds ?? Math.min(run.elapsed_seconds, limit),
    ring: run.status === "optimal" && run.check !== "wrong",
  }));
  if (!series.length) continue;
  const values = series.flatMap(({ points }) => points.map(([, value]) => value)).sort(order);
  const plot = stepPlot({
    title: instance, width: 300, height: 170,
    series, earliest, limit, low: values[0], high: values.at(-1), ticks: 3, dots: true,
  });
  const caption = html("figcaption", {}, titled(instance, all[0].goal && ` · ${all[0].goal}`));
  const ends = series.map(({ label, points }) => html("span", { title: label }, swatch(label), String(points.at(-1)[1])));
  figures.set(instance, html("figure", { class: "card" }, caption, plot, html("footer", {}, ends)));
}
fill(byId("plots"), {}, [...figures.values()]);
byId("objectives").hidden = !figures.size;

byId("filter").oninput = () => {
  const words = byId("filter").value.toLowerCase().split(/\s+/);
  const shown = [];
  for (const { row, node } of lines) {
    const text = [row.instance, row.solver, row.goal, row.status, row.check, row.notes].join(" ").toLowerCase();
    node.hidden = !words.every((word) => text.includes(word));
    if (!node.hidden) shown.push(row.instance);
  }
  const visible = new Set(shown);
  for (const [instance, figure] of figures) figure.hidden = !visible.has(instance);
  byId("shown").textContent = `${shown.length} of ${count(runs.length, "run")}`;
};
byId("filter").oninput();
