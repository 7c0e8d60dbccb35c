#include "formats/svg/network_picture.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/core/constants.hpp"
#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "formats/svg/graph_layout.hpp"
#include "formats/svg/label_space.hpp"
#include "formats/svg/svg.hpp"
#include "formats/svg/symbols.hpp"

namespace emnet {
namespace {

constexpr int most_nodes = 2000;
constexpr size_t most_branches = 10'000;

/// A branch as it is drawn: a cubic from node to node.
struct Edge {
  size_t instance;
  int from, to;
  double flux = 0;
  std::vector<Winding> windings;
  std::array<Point, 4> controls;

  Point at(double t) const {
    const double s = 1 - t;
    return s * s * (s * controls[0] + 3 * t * controls[1]) + t * t * (3 * s * controls[2] + t * controls[3]);
  }
  Point heading(double t) const {
    const Point step = at(t + 0.01) - at(t - 0.01);
    return step == Point{} ? Point{1, 0} : unit(step);
  }
};

std::string coil_symbol(Point at, Point heading, std::string_view colour) {
  const Point along = 5 * heading;
  const Point across = 8 * left_of(heading);
  svg::Path path;
  path.polyline(std::array{at - along - across, at + along - across, at + along + across, at - along + across}).close();
  for (const double turn : {-0.33, 0.33}) path.move(at + turn * along - across).line(at + turn * along + across);
  return path.element(svg::filled(colour) + svg::stroked(svg::ink, 0.7));
}

std::string source_symbol(Point at, std::string_view type) {
  return svg::Path().circle(at, 8).element(svg::filled("#fff") + svg::stroked(svg::ink, 1.2)) +
         svg::text(at, type == "mmf_source" ? "F" : "\u03A6", svg::Anchor::middle);
}

std::string direction_symbol(Point at, Point heading) {
  const Point wing = 3 * left_of(heading);
  const std::array corners{at + 4 * heading, at - 3 * heading + wing, at - 3 * heading - wing};
  return svg::Path().polyline(corners).close().element(svg::filled(svg::ink) + svg::stroked("#fff", 0.5));
}

/// A gap has one edge for each pair of nodes that it joins at this position.
std::vector<Edge> edges_of(const Model& model, const NetworkSolver& solver, bool with_field) {
  std::vector<Edge> edges;
  const Circuit& circuit = solver.placed().circuit();
  if (circuit.node_count > most_nodes || circuit.branches.size() > most_branches) {
    model.root().at("network").fail(
        fmt::format("this network has {}; a picture can show at most {} nodes and {} branches", solver.summary(),
                    most_nodes, most_branches));
  }
  const std::vector<PlacedNetwork::Extent>& extents = solver.placed().extents();
  std::vector<size_t> edge_of(circuit.branches.size());
  for (size_t k = 0; k < solver.network().instances.size(); ++k) {
    const bool has_many = extents[k + 1].first_branch - extents[k].first_branch > 1;
    std::map<std::pair<int, int>, size_t> own;
    for (int b = extents[k].first_branch; b < extents[k + 1].first_branch; ++b) {
      const Branch& branch = circuit.branches[b];
      if (has_many && branch.law == Branch::Law::linear && branch.permeance.value == 0) continue;
      const auto [place, is_new] = own.try_emplace({branch.from, branch.to}, edges.size());
      if (is_new) edges.push_back({k, branch.from, branch.to});
      edge_of[b] = place->second;
      if (with_field) edges[place->second].flux += solver.state().flux()[b];
    }
  }
  for (const Winding& winding : circuit.windings) {
    if (winding.turns.value != 0) edges[edge_of[winding.branch]].windings.push_back(winding);
  }
  return edges;
}

class NetworkPainter {
 public:
  NetworkPainter(const Model& model, const NetworkSolver& solver, bool with_field, const Heading& heading,
                 const NetworkLook* look)
      : model_(model),
        look_(look),
        solver_(solver),
        network_(solver.network()),
        colours_(material_colours(network_.materials)),
        with_field_(with_field),
        page_{heading} {}

  std::string run() {
    edges_ = edges_of(model_, solver_, with_field_);
    place_nodes();
    route_edges();
    if (with_field_) {
      double largest = 0;
      for (const Edge& edge : edges_) largest = std::max(largest, flux_density(edge).value_or(0));
      page_.scale = look_ != nullptr ? look_->scale() : ColourScale::up_to(largest);
    }
    LabelSpace space(page_.plot_size);
    std::string lines;
    std::string marks;
    for (const Edge& edge : edges_) {
      lines += line_of(edge, space);
      marks += marks_of(edge, space);
    }
    std::string nodes;
    for (size_t n = 0; n < nodes_.size(); ++n) {
      nodes += svg::Path()
                   .circle(nodes_[n], 4)
                   .element(svg::filled("#fff") + svg::stroked(svg::ink, 1.4), network_.node_names[n]);
      space.take(nodes_[n], {4, 4});
    }
    page_.plot = svg::group("branches", lines) + svg::group("marks", marks, R"(pointer-events="none")") +
                 svg::group("nodes", nodes) + svg::group("names", names(space));
    add_legend();
    return page_.svg();
  }

 private:
  const Network::Instance& instance_of(const Edge& edge) const { return network_.instances[edge.instance]; }
  const std::string& type_of(const Edge& edge) const { return instance_of(edge).entry->at("type").text; }

  std::optional<double> flux_density(const Edge& edge) const {
    return with_field_ ? flux_density_in(solver_, edge.instance) : std::nullopt;
  }

  void place_nodes() {
    std::vector<std::pair<int, int>> ends;
    ends.reserve(edges_.size());
    for (const Edge& edge : edges_) ends.emplace_back(edge.from, edge.to);
    const bool is_placed = look_ != nullptr && !look_->places().empty();
    nodes_ = is_placed ? look_->places() : lay_out_graph(solver_.placed().circuit().node_count, ends);
    Box box;
    box.include(Point{});
    for (const Point p : nodes_) box.include(p);
    const Point room = look_ != nullptr ? Point{560, 520} : Point{1100, 800};
    double edge_length =
        std::clamp(std::min(room.x / (box.x.width() + 0.1), room.y / (box.y.width() + 0.1)), 60.0, 320.0);
    edge_length = std::min(edge_length, 4000 / (box.half_diagonal() + 0.1));
    for (Point& p : nodes_) p = edge_length * p;
  }

  /// Parallel branches bow apart, and loops are petals. The plot is then fitted round them.
  void route_edges() {
    std::map<std::pair<int, int>, std::vector<Edge*>> bundles;
    for (Edge& edge : edges_) bundles[std::minmax(edge.from, edge.to)].push_back(&edge);
    for (const auto& [ends, bundle] : bundles) {
      const auto count = static_cast<double>(bundle.size());
      for (int k = 0; k < std::ssize(bundle); ++k) {
        Edge& edge = *bundle[k];
        const Point a = nodes_[edge.from];
        const Point b = nodes_[edge.to];
        if (edge.from == edge.to) {
          const double outwards = angle_of(a) + k * std::min(1.3, 2 * pi / count);
          const double spread = std::min(0.55, 2.5 / count);
          edge.controls = {a, a + 110 * direction(outwards - spread), a + 110 * direction(outwards + spread), a};
        } else {
          const Point aside = left_of(nodes_[ends.second] - nodes_[ends.first]);
          const Point bow = (k - (count - 1) / 2) * std::min(0.33, 2 / count) * aside;
          edge.controls = {a, (3 * a + b) / 4 + bow, (a + 3 * b) / 4 + bow, b};
        }
      }
    }
    Box box;
    box.include(Point{});
    for (const Point p : nodes_) box.include(p);
    for (const Edge& edge : edges_) box.include(edge.at(0.5));
    constexpr Point margin{105, 44};
    const Point shift = margin - Point{box.x.low, box.y.low};
    for (Point& p : nodes_) p += shift;
    for (Edge& edge : edges_) {
      for (Point& p : edge.controls) p += shift;
    }
    page_.plot_size = Point{box.x.width(), box.y.width()} + 2 * margin;
  }

  /// The legend's words for the branch's kind, and its stroke.
  std::pair<std::string, std::string> kind_of(const Edge& edge) const {
    const int material = instance_of(edge).material;
    const std::optional<double> b = flux_density(edge);
    const auto stroke = [&](std::string_view colour, double width) {
      return svg::stroked(b ? page_.scale->colour(page_.scale->band_of(*b)) : colour, width);
    };
    if (colours_[material] != colours_[0])
      return {with_field_ ? "iron or magnet" : network_.materials[material].name(), stroke(colours_[material], 7)};
    if (instance_of(edge).element->has_section()) return {"air tube", stroke("#4a90d0", 3)};
    if (type_of(edge).ends_with("_source")) return {"", stroke(svg::ink, 1.2)};
    if (type_of(edge).ends_with("_gap"))
      return {"air gap", stroke(with_field_ ? "#7d8692" : "#4a90d0", 1.3) + R"( stroke-dasharray="5 2")"};
    return {"permeance or leakage", stroke("#5b6470", 1.5) + R"( stroke-dasharray="1.5 2.5")"};
  }

  std::string tooltip_of(const Edge& edge) const {
    const Network::Instance& instance = instance_of(edge);
    std::vector<std::string> facts{
        fmt::format("{} from {} to {}", type_of(edge), network_.node_names[edge.from], network_.node_names[edge.to])};
    if (instance.material != 0) facts.push_back(network_.materials[instance.material].name());
    for (const Winding& winding : edge.windings)
      facts.push_back(fmt::format("coil {}, {:g} turns", model_.coils()[winding.coil].name(), winding.turns.value));
    if (with_field_) facts.push_back(fmt::format("{:.4g} Wb", edge.flux));
    if (const std::optional<double> b = flux_density(edge)) facts.push_back(fmt::format("{:.4g} T", *b));
    return fmt::format("{}{}{} (line {})", instance.name, instance.name.empty() ? "" : ": ", joined(facts),
                       instance.entry->where.line);
  }

  std::string line_of(const Edge& edge, LabelSpace& space) {
    const auto [kind, stroke] = kind_of(edge);
    if (!kind.empty()) kinds_.try_emplace(kind, line_symbol(stroke));
    const auto& [a, first, second, b] = edge.controls;
    const int steps = 1 + static_cast<int>((length(first - a) + length(second - first) + length(b - second)) / 5);
    for (int step = 0; step <= steps; ++step) space.take(edge.at(1.0 * step / steps), {1, 1});
    return svg::Path(10).move(a).curve(first, second, b).element(stroke, tooltip_of(edge));
  }

  /// Side by side about the branch's middle.
  std::string marks_of(const Edge& edge, LabelSpace& space) {
    const bool is_magnet = network_.materials[instance_of(edge).material].is_magnet();
    const bool is_source = type_of(edge).ends_with("_source");
    const Point heading = edge.heading(0.5);
    const double own_room = is_magnet ? 26 : (is_source ? 18 : 0);
    constexpr double coil_room = 12;
    Point next = edge.at(0.5) - (own_room + coil_room * static_cast<double>(edge.windings.size())) / 2 * heading;
    const auto take = [&](double room) {
      next += room * heading;
      space.take(next - room / 2 * heading, {8, 8});
      return next - room / 2 * heading;
    };
    std::string markup;
    if (is_magnet) {
      const Point at = take(own_room);
      markup += arrow_symbol(at - 12 * heading, at + 12 * heading, "#fff");
      key_.try_emplace("magnetization", arrow_symbol({-11, 0}, {11, 0}, "#fff"));
    } else if (is_source) {
      markup += source_symbol(take(own_room), type_of(edge));
      kinds_.try_emplace(type_of(edge), source_symbol({}, type_of(edge)));
    }
    for (const Winding& winding : edge.windings) {
      markup += coil_symbol(take(coil_room), heading, coil_colour(winding.coil));
      coils_.insert(winding.coil);
    }
    if (is_magnet || (!is_source && edge.windings.empty() && instance_of(edge).name.empty())) return markup;
    key_.try_emplace("positive flux", direction_symbol({}, {1, 0}));
    return markup + direction_symbol(edge.at(0.78), edge.heading(0.78));
  }

  /// Beside the point, on the first side from `preferred` round where it has room and none of the `rivals` is nearer.
  static std::string name_near(Point at, Point preferred, std::span<const Point> rivals, const std::string& name,
                               std::string_view style, LabelSpace& space) {
    const std::string shown = svg::shortened(name, 24);
    const Point half{svg::text_width(shown) / 2, svg::font_size / 2};
    for (const int eighths : {0, 4, 1, -1, 3, -3, 2, -2}) {
      const Point side = turned(preferred, direction(eighths * pi / 4));
      const Point corner{std::clamp(3 * side.x, -1.0, 1.0) * half.x, std::clamp(3 * side.y, -1.0, 1.0) * half.y};
      const Point centre = at + 13 * side + corner;
      const auto distance = [&](Point p) {
        return length(
            Point{std::max(0.0, std::abs(p.x - centre.x) - half.x), std::max(0.0, std::abs(p.y - centre.y) - half.y)});
      };
      const auto is_rival = [&](Point p) { return p != at && distance(p) < 1.7 * distance(at); };
      if (std::ranges::none_of(rivals, is_rival) && space.take_if_free(centre, half))
        return svg::text(centre, shown, svg::Anchor::middle, style);
    }
    return {};
  }

  std::string names(LabelSpace& space) const {
    std::vector<Point> landmarks = nodes_;
    for (const Edge& edge : edges_) landmarks.push_back(edge.at(0.5));
    std::string markup;
    for (size_t e = 0; e < edges_.size(); ++e) {
      const Edge& edge = edges_[e];
      if (instance_of(edge).name.empty() || (e > 0 && edges_[e - 1].instance == edge.instance)) continue;
      Point side = left_of(edge.heading(0.5));
      if (dot(side, edge.at(0.5) - (edge.controls[0] + edge.controls[3]) / 2) < 0) side = -side;
      markup += name_near(edge.at(0.5), side, landmarks, instance_of(edge).name, svg::filled(svg::ink), space);
    }
    const std::string style = svg::filled("#5b6470") + R"( font-style="italic")";
    for (size_t n = 0; n < nodes_.size(); ++n) {
      const Point outwards = direction(angle_of(nodes_[n] - page_.plot_size / 2));
      markup += name_near(nodes_[n], outwards, nodes_, network_.node_names[n], style, space);
    }
    return markup;
  }

  void add_legend() {
    page_.legend = {{"Branches"}, {"Coils"}, {"Key"}};
    for (const auto& [kind, symbol] : kinds_) page_.legend[0].entries.push_back({symbol, kind});
    for (const int coil : coils_)
      page_.legend[1].entries.push_back({coil_symbol({}, {1, 0}, coil_colour(coil)), model_.coils()[coil].name()});
    for (const auto& [meaning, symbol] : key_) page_.legend[2].entries.push_back({symbol, meaning});
  }

  const Model& model_;
  const NetworkLook* look_;
  const NetworkSolver& solver_;
  const Network& network_;
  std::vector<std::string_view> colours_;
  bool with_field_;
  Page page_;
  std::vector<Edge> edges_;
  std::vector<Point> nodes_;
  std::map<std::string, std::string> kinds_, key_;  // symbols by their meaning
  std::set<int> coils_;
};

}  // namespace

std::optional<double> flux_density_in(const NetworkSolver& solver, size_t instance) {
  const PlacedNetwork::Extent& extent = solver.placed().extents()[instance];
  if (!solver.network().instances[instance].element->has_section() || extent.section <= 0) return std::nullopt;
  return std::abs(solver.state().flux()[extent.first_branch]) / extent.section;
}

void NetworkLook::include(const Model& model, const NetworkSolver& solver) {
  node_counts_.insert(solver.placed().circuit().node_count);
  for (const Edge& edge : edges_of(model, solver, true)) {
    edges_.emplace(edge.from, edge.to);
    largest_b_ = std::max(largest_b_, flux_density_in(solver, edge.instance).value_or(0));
  }
}

void NetworkLook::lay_out() {
  if (node_counts_.size() == 1)
    places_ = lay_out_graph(*node_counts_.begin(), std::vector(edges_.begin(), edges_.end()));
}

std::string network_picture(const Model& model, const NetworkSolver& solver, bool with_field, const Heading& heading,
                            const NetworkLook* look) {
  const PhaseTimer timer(Phase::output);
  return NetworkPainter(model, solver, with_field, heading, look).run();
}

}  // namespace emnet
