#pragma once

#include <memory>

#include "base/core/large_pages.hpp"

namespace emnet {

/// Room for plain values that are written before they are read. Unlike a vector it neither clears nor copies them.
template <class T>
class Buffer {
 public:
  /// Loses the values if it must grow.
  void make_room(size_t size) {
    if (size <= capacity_) return;
    values_.reset();
    capacity_ = 0;
    values_.reset(new T[size + size / 8]);
    capacity_ = size + size / 8;
    prefer_large_pages(values_.get(), capacity_ * sizeof(T));
  }

  T* data() { return values_.get(); }
  const T* data() const { return values_.get(); }
  T& operator[](size_t index) { return values_[index]; }
  const T& operator[](size_t index) const { return values_[index]; }

 private:
  std::unique_ptr<T[]> values_;
  size_t capacity_ = 0;
};

}  // namespace emnet
