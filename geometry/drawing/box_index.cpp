#include "geometry/drawing/box_index.hpp"

namespace emnet {

BoxIndex::BoxIndex(std::span<const Box> boxes, const Box& extent)
    : extent_(extent),
      side_(1 + static_cast<int>(std::sqrt(static_cast<double>(boxes.size())) / 2)),
      squares_(side_ * side_) {
  constexpr int most_squares = 64;
  for (int index = 0; index < std::ssize(boxes); ++index) {
    const auto [first_x, last_x, first_y, last_y] = squares_of(boxes[index], 0);
    if ((last_x - first_x + 1) * (last_y - first_y + 1) > most_squares) {
      spread_.push_back(index);
      continue;
    }
    for (int y = first_y; y <= last_y; ++y) {
      for (int x = first_x; x <= last_x; ++x) squares_[y * side_ + x].push_back(index);
    }
  }
}

BoxIndex::Squares BoxIndex::squares_of(const Box& box, double margin) const {
  const auto square = [&](double at, const Interval& along) {
    const double place = side_ * (at - along.low) / along.width();
    return place > 0 ? static_cast<int>(std::min(place, side_ - 1.0)) : 0;
  };
  return {square(box.x.low - margin, extent_.x), square(box.x.high + margin, extent_.x),
          square(box.y.low - margin, extent_.y), square(box.y.high + margin, extent_.y)};
}

void BoxIndex::find_near(const Box& box, double margin, std::vector<int>& found) const {
  const auto [first_x, last_x, first_y, last_y] = squares_of(box, margin);
  found.clear();
  for (int y = first_y; y <= last_y; ++y) {
    for (int x = first_x; x <= last_x; ++x)
      found.insert(found.end(), squares_[y * side_ + x].begin(), squares_[y * side_ + x].end());
  }
  if (first_x != last_x || first_y != last_y) {
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
  }
  const auto middle = found.insert(found.end(), spread_.begin(), spread_.end());
  std::inplace_merge(found.begin(), middle, found.end());
}

}  // namespace emnet
