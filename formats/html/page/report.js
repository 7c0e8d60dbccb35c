// The page: its sliders choose a frame, and all else follows.

const KINDS = { planar: "Planar drawing", rotary: "Rotary drawing", axisymmetric: "Axisymmetric drawing", solid: "Solid", lumped: "Lumped network" };

const under = (frame, ...prefix) => frame.results.filter(({ path }) => prefix.every((part, k) => path[k] === part));
const valueOf = (frame, ...path) => under(frame, ...path)[0]?.value;
const namesUnder = (frame, group) => [...new Set(under(frame, group).map(({ path }) => path[1]))];

function resultCell(frame, ...path) {
  const value = valueOf(frame, ...path);
  const rounding = path[0] === "bodies" ? 1e-10 * Math.abs(valueOf(frame, "coenergy")) : undefined;
  const error = valueOf(frame, "accuracy", `${path.at(-1).replace(/_[xyz]$/, "")}_error`) ?? rounding;
  const cell = element("td", { title: String(value) }, figure(value, 5));
  cell.dataset.result = path.join(".");
  if (Math.abs(value) <= error) Object.assign(cell, { className: "within-error", title: `${value}, within its error of zero` });
  return cell;
}

function showValues(frame) {
  const tables = [];
  for (const body of namesUnder(frame, "bodies")) {
    const row = (label, field, unit) => [label, resultCell(frame, "bodies", body, field), unit];
    const force = (axis) => row(`force along ${axis}`, `force_${axis}`, "N");
    const rows = [row("torque", "torque", "N m"), force("x"), force("y")];
    if (valueOf(frame, "bodies", body, "force_z") !== undefined) {
      rows.push(force("z"), ...["x", "y"].map((axis) => row(`torque about ${axis}`, `torque_${axis}`, "N m")));
    }
    tables.push(table([body, "", ""], rows));
  }
  const coil = (name) => [name, resultCell(frame, "coils", name, "current"), resultCell(frame, "coils", name, "flux_linkage")];
  const coils = namesUnder(frame, "coils").map(coil);
  if (coils.length) tables.push(table(["coil", "current (A)", "flux linkage (Wb)"], coils));
  const others = namesUnder(frame, "outputs").map((name) => [name, resultCell(frame, "outputs", name)]);
  if (frame.results.length) tables.push(table(["other results", ""], [["co-energy (J)", resultCell(frame, "coenergy")], ...others]));
  find("#values").replaceChildren(...tables);
  Object.assign(find("#failure"), { hidden: !frame.failure, textContent: frame.failure });
}

function showAccuracy(report, frame) {
  const estimate = valueOf(frame, "accuracy", "estimate");
  if (estimate === undefined) {
    const lumped = `A lumped network (${frame.summary}) has no mesh, and so no error estimate. Its accuracy depends on the flux paths that the model lists.`;
    return find("#accuracy").replaceChildren(report.kind === "lumped" && frame.summary ? lumped : "");
  }
  const bounds = under(frame, "accuracy")
    .filter(({ path, value }) => path[1].endsWith("_error") && value > 0)
    .map(({ path, value, unit }) => `${figure(value, 2)}\u00a0${unit.replace(" ", "\u00a0")} of ${path[1].slice(0, -6).replace("_", " ")}`);
  find("#accuracy").replaceChildren(
    "The estimated error is ",
    element("b", {}, percent(estimate)),
    `, where ${Number((100 * report.accuracy).toPrecision(3))}% was asked for${bounds.length ? `: ${bounds.join(", ")}` : ""}. `,
    `The network has ${valueOf(frame, "accuracy", "loops").toLocaleString("en")} loops. A grey value is within its error of zero.`,
  );
}

function showInductances(frame) {
  const kind = find("#inductance select").value;
  const coils = namesUnder(frame, "coils");
  const entries = under(frame, "inductance", kind).map(({ value }) => value);
  find("#inductance").hidden = !coils.length;
  const largest = entries.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [unit, size] = [["H", 1], ["mH", 1e-3], ["\u00b5H", 1e-6]].find(([, own]) => largest >= own) ?? ["nH", 1e-9];
  const decimals = Math.max(0, Math.min(6, 4 - Math.floor(Math.log10(largest / size || 1))));
  const text = (value) => (value / size).toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  const cell = (j, k) => element("td", { className: j === k ? "strong" : "" }, text(entries[j * coils.length + k]));
  find("#inductance .scroll").replaceChildren(table([unit, ...coils], coils.map((name, j) => [name, ...coils.map((_, k) => cell(j, k))])));
  find("#inductance .note").textContent =
    kind === "incremental"
      ? "The derivative of the row's flux linkage by the column's current."
      : "The row's flux linkage for each ampere in the column, at frozen permeability.";
}

function showIron(report, frame) {
  const MOST_ROWS = 12;
  const parts = [...frame.iron].sort((a, b) => b.share - a.share || b.peak - a.peak);
  const share = (part) => {
    const cell = element("td", { className: part.share > 0.005 ? "share" : "" }, part.knee === null ? "linear" : `${(100 * part.share).toFixed(1)}%`);
    cell.style.setProperty("--share", percent(part.share));
    return cell;
  };
  const row = (part) => [part.name, part.material, part.mean.toFixed(2), part.peak.toFixed(2), part.knee?.toFixed(2) ?? "", share(part)];
  const lumped = report.kind === "lumped";
  find("#iron").hidden = !parts.length;
  find("#iron .scroll").replaceChildren(
    table([lumped ? "branches" : "region", "material", "mean B (T)", "peak B (T)", "knee (T)", "past the knee"], parts.slice(0, MOST_ROWS).map(row)),
  );
  find("#iron .note").textContent =
    "At the knee, the permeability has fallen to a fifth of its highest. " +
    (lumped ? "The share is of an entry's repeats." : "The share is of the section, and a peak may be that of a sharp corner.") +
    (parts.length > MOST_ROWS ? ` These are the ${MOST_ROWS} hardest driven of ${parts.length}.` : "");
}

function showReference({ file, worst, places, columns, charts }) {
  find("#reference .note").textContent =
    `${file}: ${places.length} points, with a worst error of ${percent(worst)}. A value near zero is judged against the larger ones of its kind.`;
  const row = (column) => [
    labelled(column.path, column.unit), percent(column.rms), percent(column.worst),
    figure(column.result, 5), figure(column.values[column.worstRow], 5), column.at,
  ];
  find("#reference .scroll").append(table(["result", "RMS error", "worst error", "emnet there", "reference", "at"], columns.map(row)));
  showCharts(find("#reference"), charts);
}

class Page {
  constructor(report) {
    this.report = report;
    this.field = new FieldView(report);
    const kept = new URLSearchParams(location.hash.slice(1)); // so that reloading keeps the place
    this.sliders = report.axes.map((axis) => {
      const input = element("input", { type: "range", name: axis.name, min: 0, max: axis.stops.length - 1 });
      const stop = axis.stops.findIndex((k) => String(axis.values[k]) === kept.get(axis.name));
      input.value = stop >= 0 ? stop : Math.floor(axis.stops.length / 2);
      input.addEventListener("input", () => this.update());
      const output = element("output");
      find("#sliders").append(element("label", {}, output, input));
      return { axis, input, output };
    });
    find("#sliders").hidden = !report.axes.length;
    find("#along").hidden = report.axes.length < 2;
    this.along = find("#along select");
    this.along.append(...report.axes.map(({ name }) => element("option", {}, name)));
    this.along.selectedIndex = report.axes.reduce((best, axis, k) => (axis.values.length > report.axes[best].values.length ? k : best), 0);
    for (const select of document.querySelectorAll("select")) select.addEventListener("change", () => this.update());
    find("#curves").hidden = !report.curves.length;
    this.plots = report.curves.map(({ title }) => new Plot(find("#curves .charts"), title));
  }

  pointAt(place) {
    return place.reduce((point, k, axis) => point * this.report.axes[axis].values.length + k, 0);
  }

  /** The reference's points that lie on the curve through `place`. */
  referenceAlong(along, place, path) {
    const { axes, reference } = this.report;
    const values = reference?.columns.find((column) => column.path === path)?.values ?? [];
    const range = [Math.min(...axes[along].values), Math.max(...axes[along].values)];
    const fits = (value, k) =>
      k === along ? value >= range[0] && value <= range[1] : Math.abs(value - axes[k].values[place[k]]) <= 1e-9 * Math.abs(value);
    return values.flatMap((y, row) => (y !== null && reference.places[row]?.every(fits) ? [[reference.places[row][along], y]] : []));
  }

  showCurves(place) {
    const { axes, curves } = this.report;
    const along = this.along.selectedIndex;
    const axis = axes[along];
    const pointOf = (k) => this.pointAt(place.map((own, index) => (index === along ? k : own)));
    curves.forEach((curve, index) => {
      const series = curve.series.flatMap(({ name, path, colour, values }) => [
        { name, colour, points: axis.values.map((x, k) => [x, values[pointOf(k)]]).sort((a, b) => a[0] - b[0]) },
        { name: "", colour, present: true, points: [[axis.values[place[along]], values[this.pointAt(place)]]] },
        { name: "", colour, markers: true, points: this.referenceAlong(along, place, path) },
      ]);
      if (series.some(({ markers, points }) => markers && points.length)) series.push({ name: "reference", colour: "#5b6470", markers: true, points: [] });
      this.plots[index].show({ x: labelled(axis.name, axis.unit), y: curve.y, series });
    });
    const held = axes.map((other, k) => setting(other.name, other.values[place[k]], other.unit)).filter((_, k) => k !== along);
    find("#curves .note").textContent = `${held.length ? `At ${held.join(", ")}. ` : ""}The dots mark the point in the picture.`;
  }

  async update() {
    const place = this.sliders.map(({ axis, input }) => axis.stops[input.valueAsNumber]);
    const chosen = this.sliders.map(({ axis }, k) => [axis.name, axis.values[place[k]]]);
    this.sliders.forEach(({ axis, input, output }, k) => (input.ariaValueText = output.textContent = setting(...chosen[k], axis.unit)));
    clearTimeout(this.remembering); // browsers limit how often the address may change
    if (chosen.length) this.remembering = setTimeout(() => location.replace(`#${new URLSearchParams(chosen)}`), 200);
    const frame = this.report.frames[this.pointAt(place)];
    showValues(frame);
    showAccuracy(this.report, frame);
    showInductances(frame);
    showIron(this.report, frame);
    if (this.plots.length) this.showCurves(place);
    if (await this.field.show(frame)) document.body.dataset.point = this.pointAt(place);
  }
}

function showReport(report) {
  find("#content").hidden = false;
  find("#name").textContent = report.name;
  const settings = report.settings.map(({ name, value, unit }) => setting(name, value, unit));
  find("#subtitle").textContent = [KINDS[report.kind], report.file, ...settings].join(" \u00b7 ");
  const notices = [
    ...report.failures.map((text) => element("li", { className: "failure" }, `Error: ${text}`)),
    ...report.warnings.map((text) => element("li", {}, `Warning: ${text}`)),
  ];
  find("#notices").hidden = !notices.length;
  find("#notices").append(...notices);
  find("footer").textContent =
    `Made by ${report.program}, with charts by Chart.js. The field is magnetostatic, without eddy currents or hysteresis` +
    (["lumped", "solid"].includes(report.kind) ? "." : ", and two-dimensional, without end effects.");
  new Page(report).update();
  if (report.reference) showReference(report.reference);
  if (report.waveforms) showCharts(find("#waveforms"), report.waveforms);
}

/** A page from a file cannot fetch another, but can run it. */
function follow({ script, version }) {
  const poll = element("script", { src: `${encodeURIComponent(script)}?${Date.now()}` });
  poll.onload = () => {
    poll.remove();
    window.emnetVersion === version ? setTimeout(follow, 400, { script, version }) : location.reload();
  };
  document.head.append(poll);
}

const report = JSON.parse(find("#report").textContent);
const watch = JSON.parse(find("#watch").textContent);
Object.assign(find("#fault"), { hidden: !watch.error, textContent: `Error: ${watch.error}` });
if (report) showReport(report);
if (watch.script) follow(watch);
