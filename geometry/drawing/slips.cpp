#include "geometry/drawing/slips.hpp"

#include <fmt/core.h>

#include "base/core/warnings.hpp"

namespace emnet {
namespace {

std::string with_line(const Region& region) {
  return fmt::format("{} on line {}", region.described(), region.where.line);
}

class SlipSearch {
 public:
  SlipSearch(const Drawing& drawing, const Layout& layout, const EntryLayout& own)
      : drawing_(drawing), layout_(layout), own_(own), now_(drawing, layout) {}

  Warnings run() {
    for (const Layout::Overlap& overlap : layout_.overlaps) check(overlap);
    for (const Layout::Source& source : layout_.sources) check(source);
    for (const Layout::Iron& iron : layout_.irons) check(iron);
    return std::move(warnings_);
  }

 private:
  void warn(const Region& region, const std::string& what, Slip::Kind slip) {
    // A drawing that is written out region by region would repeat one slip for each of them.
    constexpr int most_of_a_kind = 5;
    const size_t before = warnings_.size();
    if (counts_[slip] == most_of_a_kind) return;
    warn_once(warnings_, located(region.where, fmt::format("{} {}; if that is meant, give it 'allow: {}'",
                                                           region.described(), what, slip_names[slip])));
    if (warnings_.size() > before) ++counts_[slip];
  }

  void check(const Layout::Overlap& overlap) {
    const Region& upper = drawing_.regions[overlap.upper];
    const Region& lower = drawing_.regions[overlap.lower];
    const bool is_comparable = own_.has_area(upper) && own_.has_area(lower);
    if (upper.is_source() && lower.is_source()) {
      // A magnet may trim a coil to its slot, as a tooth does; and a ring is often drawn as a disc on a disc.
      const bool is_unlikely = !overlap.is_nested && (upper.coil != no_coil || lower.coil == no_coil);
      const bool is_new = is_comparable && !own_.overlap(upper, lower, false);
      if (upper.allows[Slip::overlap] || lower.allows[Slip::overlap] || !(is_unlikely || is_new)) return;
      const bool is_repeat = EntryLayout::entry_of(upper) == EntryLayout::entry_of(lower);
      return warn(upper, is_repeat ? "overlaps its own repeats" : "overlaps " + with_line(lower), Slip::overlap);
    }
    if (!overlap.is_direct || !is_comparable || own_.overlap(upper, lower, true)) return;
    if (upper.allows[Slip::break_through] || lower.allows[Slip::break_through]) return;
    const bool is_upper = upper.is_source();
    warn(is_upper ? upper : lower, "breaks into the iron of " + with_line(is_upper ? lower : upper),
         Slip::break_through);
  }

  void check(const Layout::Source& source) {
    const Region& region = drawing_.regions[source.region];
    if (!source.outside_iron || !source.in_iron || !own_.is_buried(region) || region.allows[Slip::break_through])
      return;
    for (const Layout::Overlap& overlap : layout_.overlaps) {
      const Region& iron = drawing_.regions[overlap.lower];
      if (overlap.upper != source.region || !iron.is_iron()) continue;
      if (!iron.allows[Slip::break_through])
        warn(region, "breaks through the surface of " + with_line(iron), Slip::break_through);
      return;
    }
  }

  bool is_coil_that_sticks_out(int index) const {
    const auto source = std::ranges::lower_bound(layout_.sources, index, {}, &Layout::Source::region);
    return drawing_.regions[index].coil != no_coil && source != layout_.sources.end() && source->region == index &&
           source->in_iron && source->outside_iron;
  }

  void check(const Layout::Iron& iron) {
    const Region& region = drawing_.regions[iron.region];
    const size_t count = now_.piece_count(region);
    const auto any_cutter = [&](auto holds) { return std::ranges::any_of(iron.cutters, holds); };
    if (count < 2 || region.allows[Slip::loose_pieces]) return;

    // Two halves and equal segments are common designs. Bits that fall off a main part are not.
    const bool is_unlikely = (iron.pieces.size() > 2 && iron.has_main_piece) ||
                             any_cutter([&](int cutter) { return is_coil_that_sticks_out(cutter); });
    // A region that has no area at the model's own values is a gap that is meant to open.
    const bool is_new = own_.piece_count(region) == 1 && (iron.pieces.size() > 1 || count > 2) &&
                        !any_cutter([&](int cutter) { return !own_.has_area(drawing_.regions[cutter]); });
    if (!is_unlikely && !is_new) return;
    if (!reported_.insert(EntryLayout::entry_of(region)).second) return;
    warn(region, fmt::format("falls into {} loose pieces{}", count, cutters_in_words(iron)), Slip::loose_pieces);
  }

  std::string cutters_in_words(const Layout::Iron& iron) const {
    constexpr size_t most_named = 3;
    std::set<std::pair<int, std::string>> names;
    for (const int cutter : iron.cutters) {
      const Region& region = drawing_.regions[cutter];
      if (names.size() < most_named) names.emplace(region.where.line, with_line(region));
    }
    std::string words;
    for (const auto& name : names) words += (words.empty() ? ", cut by " : " and ") + name.second;
    return words;
  }

  const Drawing& drawing_;
  const Layout& layout_;
  const EntryLayout& own_;
  EntryLayout now_;
  std::set<EntryLayout::Entry> reported_;  // as loose
  std::array<int, slip_names.size()> counts_{};
  Warnings warnings_;
};

}  // namespace

EntryLayout::EntryLayout(const Drawing& drawing, const Layout& layout) {
  const auto entry = [&](int region) { return entry_of(drawing.regions[region]); };
  for (const Region& region : drawing.regions) {
    if (!region.outline.curves().empty()) with_area_.insert(entry_of(region));
  }
  for (const Layout::Overlap& overlap : layout.overlaps)
    overlaps_[std::minmax({entry(overlap.upper), entry(overlap.lower)})] |= overlap.is_direct;
  for (const Layout::Source& source : layout.sources)
    is_buried_.try_emplace(entry(source.region), true).first->second &= !source.outside_iron;
  for (const Layout::Iron& iron : layout.irons)
    pieces_[entry(iron.region)].insert(iron.pieces.begin(), iron.pieces.end());
}

bool EntryLayout::overlap(const Region& upper, const Region& lower, bool directly) const {
  const auto found = overlaps_.find(std::minmax({entry_of(upper), entry_of(lower)}));
  return found != overlaps_.end() && (found->second || !directly);
}

bool EntryLayout::is_buried(const Region& source) const {
  const auto found = is_buried_.find(entry_of(source));
  return found != is_buried_.end() && found->second;
}

size_t EntryLayout::piece_count(const Region& iron) const {
  const auto found = pieces_.find(entry_of(iron));
  return found == pieces_.end() ? 0 : found->second.size();
}

Warnings find_slips(const Drawing& drawing, const Layout& layout, const EntryLayout& own) {
  return SlipSearch(drawing, layout, own).run();
}

}  // namespace emnet
