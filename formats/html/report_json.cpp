#include "formats/html/report_json.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <utility>

#include "base/core/text.hpp"

namespace emnet {
namespace {

double to_seven_digits(double value) { return parse_number(fmt::format("{:.7g}", value)).value_or(value) + 0.0; }

/// Deflated, and in base 64 (RFC 4648).
std::string packed(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::vector<Bytef> deflated(size + 2);
  if (compress(deflated.data(), &size, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != Z_OK)
    throw std::bad_alloc();
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < size; at += 3) {
    const unsigned bits = (deflated[at] * 256U + deflated[at + 1]) * 256U + deflated[at + 2];
    for (unsigned k = 0; k < 4; ++k) text += at + k <= size ? digits[bits >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

/// Each byte less the one before it, which deflates to about half the size.
std::string as_differences(std::string bytes) {
  for (size_t at = bytes.size(); at-- > 1;) bytes[at] = static_cast<char>(bytes[at] - bytes[at - 1]);
  return bytes;
}

/// The differences along each quantity in turn: all their low bytes, then all their high bytes.
Json surface_json(const SolidSurface& surface) {
  std::string bytes;
  for (const std::vector<std::uint16_t>& values : surface.points) {
    for (const unsigned shift : {0U, 8U}) {
      std::uint16_t last = 0;
      for (const std::uint16_t value : values)
        bytes += static_cast<char>(static_cast<unsigned>(value - std::exchange(last, value)) >> shift);
    }
  }
  Json json{{"step", surface.step},
            {"top", surface.top},
            {"faces", packed(Json(surface.faces).dump())},
            {"points", packed(bytes)}};
  for (size_t axis = 0; axis < 3; ++axis) {
    json["corner"].push_back(surface.corner[axis]);
    json["size"].push_back(surface.step * std::ranges::max(surface.points[axis]));
  }
  for (const auto& [name, colour] : surface.parts) json["parts"].push_back({{"name", name}, {"colour", colour}});
  return json;
}

}  // namespace

Json rounded(const std::vector<double>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(to_seven_digits(value));
  return list;
}

Json charts_json(const std::vector<Chart>& charts) {
  Json list = Json::array();
  for (const Chart& chart : charts) {
    Json curves = Json::array();
    for (size_t k = 0; k < chart.series.size(); ++k) {
      const Series& series = chart.series[k];
      Json points = Json::array();
      for (const Point p : series.points) points.push_back({to_seven_digits(p.x), to_seven_digits(p.y)});
      curves.push_back({{"name", series.name},
                        {"markers", series.style == Series::Style::markers},
                        {"colour", chart.colour_of(k)},
                        {"points", points}});
    }
    list.push_back({{"title", chart.title}, {"x", chart.x.label()}, {"y", chart.y.label()}, {"series", curves}});
  }
  return list;
}

Json frame_json(const Frame& frame) {
  Json json{{"failure", frame.results.failure},
            {"summary", frame.summary},
            {"results", Json::array()},
            {"iron", Json::array()}};
  if (!frame.svg.empty()) json["picture"] = packed(frame.svg);
  if (const Raster& raster = frame.raster; raster.width > 0) {
    json["raster"] = {{"step", Raster::step},
                      {"width", raster.width},
                      {"top", raster.top},
                      {"bytes", packed(as_differences(raster.bytes))}};
  }
  if (!frame.surface.faces.empty()) json["surface"] = surface_json(frame.surface);
  for (const IronPart& part : frame.iron) {
    json["iron"].push_back({{"name", part.name},
                            {"material", part.material},
                            {"mean", to_seven_digits(part.mean_b)},
                            {"peak", to_seven_digits(part.peak_b)},
                            {"knee", to_seven_digits(part.knee)},
                            {"share", to_seven_digits(part.saturated_share)}});
  }
  if (!frame.results.convergence.converged) return json;
  constexpr std::array shown{"coenergy", "coils", "bodies", "inductance", "accuracy", "outputs"};
  const std::vector<ResultName>& names = frame.results.layout->names();
  for (size_t k = 0; k < names.size(); ++k) {
    if (std::ranges::count(shown, names[k].parts[0]) == 0) continue;
    json["results"].push_back(
        {{"path", names[k].parts}, {"unit", names[k].unit}, {"value", frame.results.values[k] + 0.0}});
  }
  return json;
}

std::string as_script_text(const Json& value) {
  std::string text = value.dump(-1, ' ', true, Json::error_handler_t::replace);
  replace_all(text, "<", "\\u003c");
  return text;
}

}  // namespace emnet
