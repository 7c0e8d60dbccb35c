#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/dual.hpp"

namespace emnet_v1 {

namespace detail {
struct ExtensionsState;
struct InputsState;
struct KeyState;
struct TubeState;
}  // namespace detail

/// A key that a model gives to an element or a law of yours, as a number or an expression.
class EMNET_API Key {
 public:
  /// Written in the model's unit of length, and received in metres.
  static Key length(std::string name);
  /// Written in degrees, and received in radians.
  static Key angle(std::string name);
  /// Received as it is written.
  static Key number(std::string name);

  Key(const Key&) = default;
  Key& operator=(const Key&) = default;

  // Each of these returns a changed copy.
  [[nodiscard]] Key positive() const;
  [[nodiscard]] Key not_negative() const;
  /// `value` is received where the model leaves the key out.
  [[nodiscard]] Key or_default(double value) const;

 private:
  friend detail::Access;
  explicit Key(std::shared_ptr<const detail::KeyState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::KeyState> state_;
};

/// The values of the keys at one point: finite, in SI units, and of the sign that each asked for.
class EMNET_API Inputs {
 public:
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;

  Dual operator[](std::string_view key) const;

 private:
  friend detail::Access;
  explicit Inputs(const detail::InputsState* state) : state_(state) {}

  const detail::InputsState* state_;
};

/// A flux tube being described, as slices in series, in each of which B is uniform.
class EMNET_API Tube {
 public:
  Tube(const Tube&) = delete;
  Tube& operator=(const Tube&) = delete;

  /// The length in m must not be negative, and the area in m^2 must be positive.
  void add_slice(Dual length, Dual area);

 private:
  friend detail::Access;
  explicit Tube(detail::TubeState* state) : state_(state) {}

  detail::TubeState* state_;
};

/// Element types and material laws of your own. A model keeps a copy of those that it was loaded with.
///
/// The functions must depend on their arguments alone, and may be called from several threads at once. To refuse its
/// inputs, one throws a std::exception, whose text becomes an Error at the model's line.
class EMNET_API Extensions {
 public:
  using Permeance = std::function<Dual(const Inputs&)>;
  using Shape = std::function<void(const Inputs&, Tube&)>;
  using Law = std::function<Dual(const Inputs&, Dual)>;

  Extensions();
  Extensions(const Extensions&) = default;
  Extensions& operator=(const Extensions&) = default;

  /// A branch `{type: TYPE, from: ..., to: ...}` with this permeance, in H.
  Extensions& add_permeance(std::string type, const std::vector<Key>& keys, Permeance permeance);

  /// A branch of this shape, which takes a `material` and saturates with it.
  Extensions& add_tube(std::string type, const std::vector<Key>& keys, Shape shape);

  /// A soft material `{law: LAW}`, for lumped and drawn models, as B(H) or as H(B) in T and A/m. It is sampled into a
  /// table, at arguments from 0 up.
  Extensions& add_b_of_h(std::string law, const std::vector<Key>& keys, Law b);
  Extensions& add_h_of_b(std::string law, const std::vector<Key>& keys, Law h);

 private:
  friend detail::Access;
  std::shared_ptr<const detail::ExtensionsState> state_;
};

}  // namespace emnet_v1
