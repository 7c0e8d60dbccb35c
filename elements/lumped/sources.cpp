#include "elements/lumped/sources.hpp"

namespace emnet {
namespace {

/// A branch whose `value` is one of its coefficients, the others being 0.
class GivenValue final : public SingleBranch {
 public:
  GivenValue(Entry& entry, Branch::Law law, Dual Branch::*coefficient, Quantity quantity, Sign sign)
      : SingleBranch(entry, {"value"}),
        law_(law),
        coefficient_(coefficient),
        value_(entry.number("value", quantity, sign)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    circuit.add(from(), to(), law_).*coefficient_ = in[value_];
    return 0;
  }

 private:
  Branch::Law law_;
  Dual Branch::*coefficient_;
  Input value_;
};

}  // namespace

std::unique_ptr<Element> make_permeance(Entry& entry) {
  return std::make_unique<GivenValue>(entry, Branch::Law::linear, &Branch::permeance, Quantity::permeance,
                                      Sign::not_negative);
}

std::unique_ptr<Element> make_mmf_source(Entry& entry) {
  return std::make_unique<GivenValue>(entry, Branch::Law::ideal, &Branch::mmf, Quantity::current, Sign::any);
}

std::unique_ptr<Element> make_flux_source(Entry& entry) {
  return std::make_unique<GivenValue>(entry, Branch::Law::linear, &Branch::source_flux, Quantity::flux, Sign::any);
}

}  // namespace emnet
