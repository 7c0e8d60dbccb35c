// The picture of a frame, and what lies under the pointer.

async function unpacked(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

class FieldView {
  constructor(report) {
    this.report = report;
    this.holder = find("#picture");
    this.hint = { lumped: "Point at a branch for its flux.", solid: "" }[report.kind] ?? "Point at the machine for |B| and the region.";
    this.holder.addEventListener("pointermove", (event) => this.describe(event));
    this.holder.addEventListener("pointerleave", () => find("#pointer").replaceChildren(this.hint));
    find("#pointer").replaceChildren(this.hint);
    find("#layers").hidden = ["lumped", "solid"].includes(report.kind);
    if (report.kind === "solid") this.turning = new TurningView(report);
    for (const box of document.querySelectorAll("[data-layer]")) {
      box.addEventListener("change", () => this.holder.classList.toggle(`no-${box.dataset.layer}`, !box.checked));
    }
  }

  /** Resolves to false if a later frame has overtaken this one. */
  async show(frame) {
    this.wanted = frame;
    const markup = frame.picture && new TextDecoder().decode(await unpacked(frame.picture));
    const levels = frame.raster && (await unpacked(frame.raster.bytes));
    const surface = await TurningView.surfaceOf(frame);
    if (this.wanted !== frame) return false;
    this.turning?.show(surface);
    for (let k = 1; k < levels?.length; ++k) levels[k] += levels[k - 1];
    this.raster = frame.raster && { ...frame.raster, levels };
    if (markup) {
      this.holder.replaceChildren(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
      this.holder.querySelector("svg > title").remove();
      const { width, height } = this.holder.querySelector("svg svg");
      find("#machine").classList.toggle("long", Boolean(frame.raster) && width.baseVal.value > 2 * height.baseVal.value);
    } else {
      this.holder.replaceChildren(element("p", { className: "note" }, this.report.view.missing || "There is no picture here."));
    }
    return true;
  }

  describe(event) {
    const name = event.target.closest("path")?.querySelector("title")?.textContent;
    const plot = this.holder.querySelector("svg svg");
    if (!this.raster || !plot) return find("#pointer").replaceChildren(name ?? this.hint);
    const onPage = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.ownerSVGElement.getScreenCTM().inverse());
    const [x, y] = [onPage.x - plot.x.baseVal.value, onPage.y - plot.y.baseVal.value];
    if (x < 0 || y < 0 || x > plot.width.baseVal.value || y > plot.height.baseVal.value) {
      return find("#pointer").replaceChildren(this.hint);
    }
    const { step, width, top, levels } = this.raster;
    const [column, row] = [Math.min(Math.round(x / step), width - 1), Math.min(Math.round(y / step), levels.length / width - 1)];
    const b = top * (levels[row * width + column] / 255) ** 2;
    const { left, top: upper, pixel } = this.report.view;
    const decimals = Math.max(0, Math.min(12, -Math.floor(Math.log10(pixel))));
    const place = [left + x * pixel, upper - y * pixel].map((value) => value.toFixed(decimals)).join(", ");
    find("#pointer").replaceChildren(
      element("b", {}, `|B| = ${figure(b, b < 1 ? 2 : 3)} T`),
      ` at (${place}) ${this.report.lengthUnit} in `,
      element("b", {}, name ?? "air"),
    );
  }
}

