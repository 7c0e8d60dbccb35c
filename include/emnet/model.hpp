#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/extensions.hpp"
#include "emnet/value.hpp"

namespace emnet_v1 {

namespace detail {
struct ModelState;
struct ParameterHandleState;
}  // namespace detail

/// A parameter whose name has been looked up. It serves every solver of its model.
class ParameterHandle {
 public:
  ParameterHandle(const ParameterHandle&) = default;
  ParameterHandle& operator=(const ParameterHandle&) = default;

 private:
  friend detail::Access;
  explicit ParameterHandle(std::shared_ptr<const detail::ParameterHandleState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::ParameterHandleState> state_;
};

/// A lumped or drawn model. It never changes: copies are cheap, and any number of threads may share one.
///
/// Loading checks what needs no parameter's value. A Solver checks the rest, at each point.
class EMNET_API Model {
 public:
  static Model from_file(const std::filesystem::path& path, const Extensions& extensions = {});

  /// The files that it names are relative to `folder`, or else to the working directory.
  static Model from_string(std::string_view yaml, const std::filesystem::path& folder = {},
                           const Extensions& extensions = {});
  static Model from_value(const Value& value, const std::filesystem::path& folder = {},
                          const Extensions& extensions = {});

  /// Bytes that hold the model and every file that it names. All later releases can unpack them.
  std::string pack() const;

  /// Reads no file. Extensions are code, and so must be given again.
  static Model unpack(std::string_view bytes, const Extensions& extensions = {});

  Model(const Model&) = default;
  Model& operator=(const Model&) = default;

  const std::string& name() const;

  /// Whether it has a `geometry`, and not a `network`.
  bool is_drawn() const;
  /// Whether it is drawn in three dimensions.
  bool is_solid() const;

  /// What loading found doubtful, such as a row of a B-H table that is left out.
  const std::vector<std::string>& warnings() const;

  /// In the model's order.
  const std::vector<std::string>& parameter_names() const;

  /// Their values where none is set, in the units that the model writes them in.
  std::vector<double> parameter_defaults() const;

  ParameterHandle parameter_handle(std::string_view name) const;

 private:
  friend detail::Access;
  explicit Model(std::shared_ptr<const detail::ModelState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::ModelState> state_;
};

}  // namespace emnet_v1
