// A solid's surface as quadrilaterals, and its picture from any side. It needs no WebGL, so it also prints.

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
    this.quadrilaterals = [];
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
    const size = Math.sqrt(dot(area, area));
    if (size > 0) this.quadrilaterals.push({ part, normal: area.map((value) => value / size), a, b, c, d });
  }
}

/** The barycentric coordinate of a quarter of a pixel beyond a triangle's side. */
const overlap = (dx, dy, perArea) => -Math.min(0.5, 0.25 * Math.sqrt(dx * dx + dy * dy) * Math.abs(perArea));

/** What each pixel shows of a surface, by a depth buffer. `camera.axes` point right, up and at the viewer. */
class Projection {
  constructor(width, height) {
    Object.assign(this, { width, height });
    this.seen = new Int32Array(width * height); // a quadrilateral's index, or -1
    this.nearness = new Float32Array(width * height); // in pixels
    this.b = new Float32Array(width * height);
  }

  project(surface, camera, isShown) {
    Object.assign(this, { surface, camera });
    this.seen.fill(-1);
    this.nearness.fill(-Infinity);
    const [xs, ys, zs] = surface.coordinates;
    const along = (axis, scale, middle) => {
      const offset = middle - scale * dot(axis, camera.centre);
      const values = new Float64Array(xs.length);
      for (let k = 0; k < xs.length; ++k) values[k] = offset + scale * (axis[0] * xs[k] + axis[1] * ys[k] + axis[2] * zs[k]);
      return values;
    };
    // The middle of a pixel has whole coordinates.
    this.x = along(camera.axes[0], camera.scale, this.width / 2 - 0.5);
    this.y = along(camera.axes[1], -camera.scale, this.height / 2 - 0.5);
    this.z = along(camera.axes[2], camera.scale, 0);
    surface.quadrilaterals.forEach(({ part, a, b, c, d }, index) => {
      if (!isShown[part]) return;
      this.fillTriangle(index, a, b, c);
      this.fillTriangle(index, a, c, d);
    });
  }

  /** Neighbouring faces are cut at different points. A quarter of a pixel's overlap closes the cracks between them. */
  fillTriangle(index, a, b, c) {
    const { x, y, z, width, nearness, surface } = this;
    const xb = x[b] - x[a], yb = y[b] - y[a], xc = x[c] - x[a], yc = y[c] - y[a];
    const perArea = 1 / (xb * yc - xc * yb);
    if (!(Math.abs(perArea) < 1e9)) return;
    const leastA = overlap(xc - xb, yc - yb, perArea), leastB = overlap(xc, yc, perArea), leastC = overlap(xb, yb, perArea);
    const left = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c]) - 0.25)) | 0;
    const right = Math.min(width - 1, Math.max(x[a], x[b], x[c]) + 0.25);
    const bottom = Math.min(this.height - 1, Math.max(y[a], y[b], y[c]) + 0.25);
    for (let row = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]) - 0.25)) | 0; row <= bottom; ++row) {
      for (let column = left; column <= right; ++column) {
        const ofB = ((column - x[a]) * yc - xc * (row - y[a])) * perArea;
        const ofC = (xb * (row - y[a]) - (column - x[a]) * yb) * perArea;
        const ofA = 1 - ofB - ofC;
        if (ofA < leastA || ofB < leastB || ofC < leastC) continue;
        const pixel = row * width + column;
        // Less a pixel in the overlap, where a face that is hidden would stick out.
        const own = ofA * z[a] + ofB * z[b] + ofC * z[c] - (ofA < 0 || ofB < 0 || ofC < 0 ? 1 : 0);
        if (own <= nearness[pixel]) continue;
        nearness[pixel] = own;
        this.seen[pixel] = index;
        this.b[pixel] = Math.max(0, ofA * surface.b[a] + ofB * surface.b[b] + ofC * surface.b[c]);
      }
    }
  }

  /** Whether another part, a crease or a face well behind begins between two neighbouring pixels. */
  hasEdge(pixel, next) {
    if (this.seen[pixel] === this.seen[next]) return false;
    if (this.seen[pixel] < 0 || this.seen[next] < 0) return true;
    const own = this.surface.quadrilaterals[this.seen[pixel]], other = this.surface.quadrilaterals[this.seen[next]];
    if (own.part !== other.part || Math.abs(dot(own.normal, other.normal)) < 0.7) return true;
    const toViewer = this.camera.axes[2];
    const facing = Math.min(Math.abs(dot(own.normal, toViewer)), Math.abs(dot(other.normal, toViewer)));
    return Math.abs(this.nearness[pixel] - this.nearness[next]) > 3 / Math.max(0.05, facing);
  }

  /** `colourOf(part, b)` and `ink` are red, green and blue. `contrast`, from 0 to 1, is that of the shading. */
  image(colourOf, ink, contrast) {
    const { width, height, seen, surface } = this;
    const [right, up, toViewer] = this.camera.axes;
    const lamp = toViewer.map((value, k) => 0.74 * value + 0.6 * up[k] - 0.3 * right[k]);
    const data = new Uint8ClampedArray(4 * width * height);
    for (let row = 0; row < height - 1; ++row) {
      for (let pixel = row * width; pixel < (row + 1) * width - 1; ++pixel) {
        const isEdge = this.hasEdge(pixel, pixel + 1) || this.hasEdge(pixel, pixel + width);
        if (seen[pixel] < 0 && !isEdge) continue;
        const own = isEdge ? undefined : surface.quadrilaterals[seen[pixel]];
        const colour = own ? colourOf(own.part, this.b[pixel]) : ink;
        const light = own ? 1 - contrast * (1 - Math.abs(dot(own.normal, lamp))) : 1;
        for (let k = 0; k < 3; ++k) data[4 * pixel + k] = colour[k] * light;
        data[4 * pixel + 3] = 255;
      }
    }
    return new ImageData(data, width, height);
  }

  /** The part, |B| and the position that a pixel shows, if any. */
  at(column, row) {
    if (column < 0 || column >= this.width) return undefined;
    const pixel = row * this.width + column;
    const own = this.surface.quadrilaterals[this.seen[pixel]];
    if (!own) return undefined;
    const { axes, centre, scale } = this.camera;
    const inView = [column + 0.5 - this.width / 2, this.height / 2 - row - 0.5, this.nearness[pixel]];
    const position = centre.map((middle, k) => middle + dot(inView, axes.map((axis) => axis[k])) / scale);
    return { part: this.surface.parts[own.part], b: this.b[pixel], position };
  }
}

