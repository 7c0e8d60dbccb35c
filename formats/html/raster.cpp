#include "formats/html/raster.hpp"

namespace emnet {

Raster raster_of(const SampledField& field, Point size) {
  Raster raster{static_cast<int>(size.x) / Raster::step + 1};
  const int height = static_cast<int>(size.y) / Raster::step + 1;
  std::vector<double> values(static_cast<size_t>(raster.width) * height);
  for (const std::array<int, 3>& triangle : field.facets.triangles) {
    std::array<Point, 3> corners;
    Box box;
    for (size_t k = 0; k < 3; ++k) box.include(corners[k] = field.facets.points[triangle[k]] / Raster::step);
    const double area = cross(corners[1] - corners[0], corners[2] - corners[0]);
    for (int y = std::max(0, static_cast<int>(std::ceil(box.y.low))); y <= box.y.high && y < height; ++y) {
      for (int x = std::max(0, static_cast<int>(std::ceil(box.x.low))); x <= box.x.high && x < raster.width; ++x) {
        const Point p{static_cast<double>(x), static_cast<double>(y)};
        double b = 0;
        bool inside = true;
        for (size_t k = 0; k < 3; ++k) {
          const double share = cross(corners[(k + 1) % 3] - p, corners[(k + 2) % 3] - p) / area;
          inside = inside && share > -1e-9;
          b += share * field.b[triangle[k]];
        }
        if (inside && area != 0) values[static_cast<size_t>(y) * raster.width + x] = std::max(b, 0.0);
      }
    }
  }
  raster.top = std::ranges::max(values);
  for (const double b : values)
    raster.bytes += static_cast<char>(b == 0 ? 0 : std::lround(255 * std::sqrt(b / raster.top)));
  return raster;
}

}  // namespace emnet
