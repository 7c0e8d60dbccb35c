// The public interface's values as Python's.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cstdint>
#include <cstring>

#include "emnet/emnet.hpp"

namespace emnet::python {

namespace nb = nanobind;

/// A model's file need not be valid UTF-8, and neither need a message that quotes it.
inline nb::str text(std::string_view bytes) {
  PyObject* decoded = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

inline nb::list texts(const std::vector<std::string>& all) {
  nb::list list;
  for (const std::string& one : all) list.append(text(one));
  return list;
}

inline std::string_view view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

template <class Number>
nb::bytearray buffer(std::span<const Number> numbers) {
  return nb::bytearray(numbers.data(), numbers.size_bytes());
}

inline std::vector<double> numbers_in(const nb::bytes& bytes) {
  std::vector<double> values(bytes.size() / sizeof(double));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
  return values;
}

/// Of an Outcome or of Results.
template <class Study>
nb::tuple outcome_of(const Study& study) {
  constexpr std::array names{"solved", "inaccurate", "not_converged", "cancelled", "invalid"};
  return nb::make_tuple(names.at(static_cast<size_t>(study.status())), text(study.message()), texts(study.warnings()));
}

/// Each result's index and unit, by its name.
inline nb::dict layout_of(const Results& results) {
  nb::dict layout;
  for (size_t k = 0; k < results.names().size(); ++k) {
    const std::string& name = results.names()[k];
    layout[text(name)] = nb::make_tuple(k, text(results.unit(name)));
  }
  return layout;
}

inline nb::bytes values_of(const Results& results) {
  return nb::bytes(results.values().data(), results.values().size_bytes());
}

/// Each one's name, unit and values.
inline nb::list columns_of(const Table& table) {
  nb::list columns;
  for (const std::string& name : table.names()) {
    columns.append(nb::make_tuple(text(name), text(table.unit(name)), buffer(table[name])));
  }
  return columns;
}

/// The message of each row that is not solved.
inline nb::dict failures_of(const Table& table) {
  nb::dict failures;
  for (size_t row = 0; row < table.size(); ++row) {
    if (table.status(row) != Status::solved) failures[nb::int_(row)] = text(table.message(row));
  }
  return failures;
}

}  // namespace emnet::python
