// The view of a solid that turns: its camera and its controls. They stay as they are when the frame changes.

/** Right, up and at the viewer, who looks from +x, -y and +z, as in `emnet draw`. */
function firstAxes() {
  const [cosine, sine] = [Math.sqrt(3) / 2, 0.5];
  const [right, up] = [[cosine, sine, 0], [-sine * sine, sine * cosine, cosine]];
  return [right, up, cross(right, up)];
}

class TurningView {
  constructor(report) {
    this.report = report;
    this.canvas = find("#turning canvas");
    this.zoom = find("#zoom");
    this.axes = firstAxes();
    this.hiddenParts = new Set();
    const boxes = Object.values(report.frames).flatMap(({ surface }) => (surface ? [surface] : []));
    this.ranges = [0, 1, 2].map((k) => [Math.min(...boxes.map(({ corner }) => corner[k])), Math.max(...boxes.map(({ corner, size }) => corner[k] + size[k]))]);
    const { step, colours } = report.view.scale;
    this.bands = colours.map(channels);
    find("#scale span").append(...colours.map((colour) => element("i", { style: `background: ${colour}` })));
    find("#scale").append(`${Number((step * colours.length).toPrecision(6))} T`);
    find("#turning").hidden = false;
    find("#machine").classList.add("solid");
    this.listen();
    this.describe();
  }

  listen() {
    const { canvas } = this;
    canvas.addEventListener("pointerdown", (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.held = event;
      this.describe(event);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (event.pointerId !== this.held?.pointerId) return this.describe(event);
      const perPixel = Math.PI / canvas.clientHeight;
      this.turn(perPixel * (event.clientX - this.held.clientX), perPixel * (event.clientY - this.held.clientY));
      this.held = event;
    });
    canvas.addEventListener("lostpointercapture", (event) => event.pointerId === this.held?.pointerId && (this.held = undefined));
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.describe());
    const step = Math.PI / 12;
    const keys = {
      ArrowLeft: () => this.turn(-step, 0),
      ArrowRight: () => this.turn(step, 0),
      ArrowUp: () => this.turn(0, -step),
      ArrowDown: () => this.turn(0, step),
      "+": () => this.zoom.stepUp(2),
      "-": () => this.zoom.stepDown(2),
      Home: () => this.reset(),
    };
    canvas.addEventListener("keydown", (event) => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
      this.paintSoon();
    });
    find("#reset").addEventListener("click", () => this.reset());
    find("#turning").addEventListener("input", () => this.paintSoon());
    new ResizeObserver(() => this.paintSoon()).observe(canvas);
  }

  reset() {
    this.axes = firstAxes();
    this.zoom.value = 0;
    this.paintSoon();
  }

  /** The near side of the solid moves right and down by these angles. */
  turn(rightward, downward) {
    const turned = (a, b, angle) => a.map((value, k) => Math.cos(angle) * value + Math.sin(angle) * b[k]);
    const right = turned(this.axes[0], this.axes[2], rightward);
    const up = turned(this.axes[1], cross(right, this.axes[1]), -downward);
    this.axes = [right, up, cross(right, up)];
    this.describe();
    this.paintSoon();
  }

  static async surfaceOf({ surface }) {
    return surface && new Surface(surface, JSON.parse(new TextDecoder().decode(await unpacked(surface.faces))), await unpacked(surface.points));
  }

  show(surface) {
    this.surface = surface;
    const entry = ({ name, colour }) => {
      const box = element("input", { type: "checkbox", checked: !this.hiddenParts.has(name) });
      box.addEventListener("input", () => this.hiddenParts[box.checked ? "delete" : "add"](name));
      return element("label", {}, box, element("i", { style: `background: ${colour}` }), name);
    };
    const byName = (a, b) => a.name.localeCompare(b.name, "en", { numeric: true });
    find("#parts").replaceChildren(...[...(surface?.parts ?? [])].sort(byName).map(entry));
    this.describe();
    this.paint();
  }

  paintSoon() {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      this.paint();
    });
  }

  /** Without zoom, the box round all frames fills the first view. */
  camera(width, height) {
    const extent = (axis) => dot(axis.map(Math.abs), this.ranges.map(([low, high]) => high - low));
    const [right, up] = firstAxes();
    const scale = 0.96 * Math.min(width / extent(right), height / extent(up)) * 2 ** this.zoom.valueAsNumber;
    return { axes: this.axes, centre: this.ranges.map(([low, high]) => (low + high) / 2), scale };
  }

  paint() {
    const { canvas, surface } = this;
    const density = Math.min(devicePixelRatio, 1.5); // more pixels would make the drag slow
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.max(1, Math.round(density * size)));
    Object.assign(canvas, { width, height }); // which also clears it
    const byField = find("#by-field").checked;
    find("#turning").classList.toggle("by-field", byField);
    if (!surface) return;
    if (this.projection?.width !== width || this.projection.height !== height) this.projection = new Projection(width, height);
    this.projection.project(surface, this.camera(width, height), surface.parts.map(({ name }) => !this.hiddenParts.has(name)));
    const ofParts = surface.parts.map(({ colour }) => channels(colour));
    const { step } = this.report.view.scale;
    const ofField = (_, b) => this.bands[Math.min(Math.floor(b / step), this.bands.length - 1)];
    const context = canvas.getContext("2d", { willReadFrequently: true }); // keeps it in the memory that the pixels come from
    const look = byField ? [ofField, channels("#a8a4b4"), 0.2] : [(part) => ofParts[part], channels("#22262b"), 0.4];
    context.putImageData(this.projection.image(...look), 0, 0);
    context.setTransform(density, 0, 0, density, 44 * density, height - 44 * density);
    this.paintAxes(context);
  }

  paintAxes(context) {
    Object.assign(context, { font: "13px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", strokeStyle: "#5b6470", fillStyle: "#22262b" });
    [..."xyz"].forEach((name, k) => {
      const [x, y] = [this.axes[0][k], -this.axes[1][k]];
      context.stroke(new Path2D(`M0 0L${26 * x} ${26 * y}`));
      context.fillText(name, 35 * x, 35 * y);
    });
  }

  describe(event) {
    const { canvas } = this;
    const pixel = (offset) => Math.floor((offset * canvas.width) / canvas.clientWidth);
    const found = event && this.surface && this.projection.at(pixel(event.offsetX), pixel(event.offsetY));
    if (!found) return find("#turning output").replaceChildren("Drag to turn, or use the arrow keys. Point at a part for |B|.");
    const decimals = Math.max(0, Math.min(12, Math.ceil(Math.log10(this.projection.camera.scale))));
    find("#turning output").replaceChildren(
      element("b", {}, `|B| = ${figure(found.b, 2)} T`),
      ` at (${found.position.map((value) => value.toFixed(decimals)).join(", ")}) ${this.report.lengthUnit} in `,
      element("b", {}, found.part.name),
    );
  }
}

