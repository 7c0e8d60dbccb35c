#include "networks/drawing/slip_watch.hpp"

namespace emnet {
namespace {

EntryLayout own_layout(const Model& model, const DrawnShape& shape) {
  try {
    std::vector<Dual> parameters;
    model.parameters().evaluate({}, {}, parameters);
    if (!shape.reader.fits(parameters)) {
      const DrawnShape own(model, parameters, {});
      return {own.domain.drawing, own.domain.layout};
    }
  } catch (const InputError&) {
    return {{}, {}};  // a model need not be valid at its own values
  }
  return {shape.domain.drawing, shape.domain.layout};
}

}  // namespace

const Warnings& SlipWatch::warnings_for(const Model& model, const DrawnShape& shape) {
  const Domain& domain = shape.domain;
  if (last_ == domain.layout && last_region_count_ == domain.drawing.regions.size()) return warnings_;
  if (!own_) own_ = own_layout(model, shape);
  warnings_ = find_slips(domain.drawing, domain.layout, *own_);
  last_ = domain.layout;
  last_region_count_ = domain.drawing.regions.size();
  return warnings_;
}

}  // namespace emnet
