#pragma once

#include <map>
#include <set>
#include <tuple>

#include "geometry/drawing/layout.hpp"

namespace emnet {

/// A layout by the entries of the model's file, so that it can be compared with one that has other counts of repeats.
class EntryLayout {
 public:
  /// Where a region is written. All its repeats share this.
  using Entry = std::tuple<const SourceFile*, int, int>;

  EntryLayout(const Drawing& drawing, const Layout& layout);

  static Entry entry_of(const Region& region) { return {region.where.file, region.where.line, region.where.column}; }

  bool has_area(const Region& region) const { return with_area_.contains(entry_of(region)); }
  bool overlap(const Region& upper, const Region& lower, bool directly) const;
  bool is_buried(const Region& source) const;
  size_t piece_count(const Region& iron) const;

 private:
  std::set<Entry> with_area_;
  std::map<std::pair<Entry, Entry>, bool> overlaps_;  // the lesser entry first; whether some lie directly on each other
  std::map<Entry, bool> is_buried_;
  std::map<Entry, std::set<int>> pieces_;
};

/// Warns of loose iron, and of coils and magnets that overlap or break through a surface: where that is unlikely to be
/// meant in any model, and where it differs from `own`, the layout at the model's own values of its parameters.
Warnings find_slips(const Drawing& drawing, const Layout& layout, const EntryLayout& own);

}  // namespace emnet
