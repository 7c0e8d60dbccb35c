#include "fuzz/targets.hpp"

#include "fuzz/rough_drawings.hpp"
#include "materials/readers/bh_file.hpp"
#include "materials/readers/demagnetization.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/format/extensions.hpp"
#include "studies/transient/simulation.hpp"
#include "support/workbook.hpp"

namespace emnet::test {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

void feed_expression(std::string_view text) {
  constexpr std::string_view names = "xgts";
  Expression expression(text, [&](std::string_view name) {
    if (name.size() != 1 || names.find(name) == std::string_view::npos) throw ValueError("unknown");
    return static_cast<int>(names.find(name));
  });
  const std::array<Measure, 4> measures{Measure(), Measure{Measure::Basis::declared, parse_unit("mm")},
                                        Measure::implied("s"), Measure{Measure::Basis::assumed, parse_unit("A")}};
  expression.settle_units({1e-3, [&](int variable) { return measures.at(variable); }}).unit.dimension.described();
  const std::array<Dual, 4> values{Dual(0.5, {1, 0, 0}), 2, 0, -3};
  expression.evaluate(values);
}

/// A checksum would stop nearly every change to a workbook, so text that starts as XML becomes one's sheet.
void feed_table(std::string_view bytes) {
  const std::string text(bytes);
  SourceFile file{"table", text.starts_with("<row")
                               ? workbook_of({{"a", text}}, "<si><t>H</t></si><si><r><t>1,5</t></r></si>")
                               : text};
  if (!is_workbook(file.text)) file = decode_text(file.name, text);
  try {
    const Table table(file, {.has_header = true});
    require(table.header().empty() || table.header().size() == table.width(), "a heading for each column");
    for (const Table::Row& row : table.rows()) require(row.cells.size() == table.width(), "a cell for each column");
  } catch (const InputError&) {
    // It may still be a library of curves.
  }
  const std::vector<BhPoint> points = read_bh_file(file).points;
  for (size_t k = 1; k < points.size(); ++k)
    require(points[k].h > points[k - 1].h && points[k].b > points[k - 1].b, "a rising curve");
  const std::shared_ptr<const BhCurve> curve = material_from(points, Interpolation::cubic).curve;
  require(std::isfinite(curve->at(points[1].b / 2).slope) && !std::isnan(curve->knee()), "a finite curve");
}

void feed_model(std::string_view bytes) {
  const SourceFile source = decode_text("model", std::string(bytes));
  const NamedFiles::Contents files{{"t.csv", {"t.csv", "0,0\n100,1\n5000,1.6\n"}},
                                   {"a.yaml", {"a.yaml", "parameters: {w: 1 mm}\nmaterials: {s: {bh: t.csv}}"}},
                                   {"self.yaml", source}};
  const auto model = std::make_shared<const Model>(source, NamedFiles(files), std::make_shared<Extensions>());
  make_solver(model, {})->layout_at({});
  if (has_simulation(*model)) read_simulation(model, {});
}

}  // namespace

bool feed_parser(std::string_view target, std::string_view bytes) {
  try {
    if (target == "mesher") return try_mesher(rough_drawing(bytes).text).vertices > 0;
    target == "expression" ? feed_expression(bytes) : (target == "table" ? feed_table(bytes) : feed_model(bytes));
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const ValueError&) {
    if (target != "expression") throw;  // it has no place in a file
    return false;
  }
}

}  // namespace emnet::test
