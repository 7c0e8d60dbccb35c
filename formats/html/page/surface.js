// A solid's surface as triangles, and its picture from any side. It needs no WebGL, so it also prints.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

class Surface {
  /** `bytes` are those of `given.points`: the differences along x, y, z and |B| in turn, as low and then high bytes. */
  constructor(given, faces, bytes) {
    const count = bytes.length / 8;
    const words = (plane) => {
      let sum = 0;
      const next = (_, k) => (sum = (sum + bytes[2 * plane * count + k] + 256 * bytes[(2 * plane + 1) * count + k]) % 65536);
      return Float64Array.from({ length: count }, next);
    };
    this.parts = given.parts;
    this.coordinates = given.corner.map((low, axis) => words(axis).map((steps) => low + steps * given.step));
    this.b = words(3).map((level) => given.top * (level / 255) ** 2);
    this.triangles = [];
    for (let face = 0, first = 0; face < faces.length; face += 3) {
      const [part, columns, rows] = faces.slice(face, face + 3);
      for (let k = 0; k < columns * (rows - 1); ++k) {
        if (k % columns < columns - 1) this.addQuadrilateral(part, first + k, first + k + 1, first + k + columns + 1, first + k + columns);
      }
      first += columns * rows;
    }
  }

  addQuadrilateral(part, a, b, c, d) {
    const diagonal = (from, to) => this.coordinates.map((values) => values[to] - values[from]);
    const area = cross(diagonal(a, c), diagonal(b, d));
    const size = Math.hypot(...area);
    if (size === 0) return;
    const normal = area.map((value) => value / size);
    this.triangles.push({ part, normal, a, b, c }, { part, normal, a, b: c, c: d });
  }
}

/** What each pixel shows of a surface, by a depth buffer. `camera.axes` point right, up and at the viewer. */
class Projection {
  constructor(width, height) {
    Object.assign(this, { width, height });
    this.triangle = new Int32Array(width * height);
    this.nearness = new Float32Array(width * height); // in pixels
    this.b = new Float32Array(width * height);
  }

  project(surface, camera, isShown) {
    Object.assign(this, { surface, camera });
    this.triangle.fill(-1);
    this.nearness.fill(-Infinity);
    const [xs, ys, zs] = surface.coordinates;
    const along = (axis, scale, middle) => {
      const offset = middle - scale * dot(axis, camera.centre);
      return xs.map((x, k) => offset + scale * (axis[0] * x + axis[1] * ys[k] + axis[2] * zs[k]));
    };
    // The middle of a pixel has whole coordinates.
    const x = along(camera.axes[0], camera.scale, this.width / 2 - 0.5);
    const y = along(camera.axes[1], -camera.scale, this.height / 2 - 0.5);
    const z = along(camera.axes[2], camera.scale, 0);
    surface.triangles.forEach((triangle, index) => isShown[triangle.part] && this.fill(index, triangle, x, y, z, surface.b));
  }

  fill(index, { a, b, c }, x, y, z, field) {
    const [xb, yb, xc, yc] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]];
    const area = xb * yc - xc * yb;
    if (Math.abs(area) < 1e-9) return;
    // Neighbouring faces are cut at different points. A quarter of a pixel's overlap closes the cracks between them.
    const slack = (dx, dy) => -Math.min(0.5, (0.25 * Math.hypot(dx, dy)) / Math.abs(area));
    const [leastA, leastB, leastC] = [slack(xc - xb, yc - yb), slack(xc, yc), slack(xb, yb)];
    const left = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c]) - 0.25));
    const right = Math.min(this.width - 1, Math.max(x[a], x[b], x[c]) + 0.25);
    const bottom = Math.min(this.height - 1, Math.max(y[a], y[b], y[c]) + 0.25);
    for (let row = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]) - 0.25)); row <= bottom; ++row) {
      for (let column = left; column <= right; ++column) {
        const ofB = ((column - x[a]) * yc - xc * (row - y[a])) / area;
        const ofC = (xb * (row - y[a]) - (column - x[a]) * yb) / area;
        const ofA = 1 - ofB - ofC;
        if (ofA < leastA || ofB < leastB || ofC < leastC) continue;
        const pixel = row * this.width + column;
        // Less a pixel in the overlap, where a face that is hidden would stick out.
        const nearness = ofA * z[a] + ofB * z[b] + ofC * z[c] - (ofA < 0 || ofB < 0 || ofC < 0 ? 1 : 0);
        if (nearness <= this.nearness[pixel]) continue;
        this.nearness[pixel] = nearness;
        this.triangle[pixel] = index;
        this.b[pixel] = Math.max(0, ofA * field[a] + ofB * field[b] + ofC * field[c]);
      }
    }
  }

  /** Whether another part, a crease or a face well behind begins between two neighbouring pixels. */
  hasEdge(pixel, next, facing) {
    const [own, other] = [this.triangle[pixel], this.triangle[next]];
    if (own === other) return false;
    if (own < 0 || other < 0) return true;
    const [first, second] = [this.surface.triangles[own], this.surface.triangles[other]];
    const steepest = 3 / Math.max(0.05, Math.min(facing[own], facing[other]));
    return first.part !== second.part || Math.abs(dot(first.normal, second.normal)) < 0.7 || Math.abs(this.nearness[pixel] - this.nearness[next]) > steepest;
  }

  /** `colourOf(part, b)` gives red, green and blue. `contrast`, from 0 to 1, is that of the shading. */
  image(colourOf, contrast) {
    const { width, height, surface } = this;
    const [right, up, toViewer] = this.camera.axes;
    const lamp = toViewer.map((value, k) => 0.74 * value + 0.6 * up[k] - 0.3 * right[k]);
    const lights = surface.triangles.map(({ normal }) => 1 - contrast * (1 - Math.abs(dot(normal, lamp))));
    const facing = surface.triangles.map(({ normal }) => Math.abs(dot(normal, toViewer)));
    const image = new ImageData(width, height);
    const ink = channels("#22262b");
    for (let row = 0; row < height - 1; ++row) {
      for (let pixel = row * width; pixel < (row + 1) * width - 1; ++pixel) {
        const index = this.triangle[pixel];
        const isEdge = this.hasEdge(pixel, pixel + 1, facing) || this.hasEdge(pixel, pixel + width, facing);
        if (index < 0 && !isEdge) continue;
        const colour = isEdge ? ink : colourOf(surface.triangles[index].part, this.b[pixel]);
        for (let k = 0; k < 3; ++k) image.data[4 * pixel + k] = colour[k] * (isEdge ? 1 : lights[index]);
        image.data[4 * pixel + 3] = 255;
      }
    }
    return image;
  }

  /** The part, |B| and the position that a pixel shows, if any. */
  at(column, row) {
    if (column < 0 || column >= this.width) return undefined;
    const pixel = row * this.width + column;
    const triangle = this.surface.triangles[this.triangle[pixel]];
    if (!triangle) return undefined;
    const { axes, centre, scale } = this.camera;
    const seen = [column + 0.5 - this.width / 2, this.height / 2 - row - 0.5, this.nearness[pixel]];
    const position = centre.map((middle, k) => middle + dot(seen, axes.map((axis) => axis[k])) / scale);
    return { part: this.surface.parts[triangle.part], b: this.b[pixel], position };
  }
}

