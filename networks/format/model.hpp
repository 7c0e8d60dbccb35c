#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/io/yaml.hpp"
#include "networks/format/includes.hpp"
#include "networks/format/material_definition.hpp"
#include "networks/format/parameters.hpp"

namespace emnet {

struct Extensions;

namespace description {
struct Model;
}

struct Coil {
  const YamlNode* key;
  Formula current;
  Formula resistance;  // ohm

  const std::string& name() const { return key->text; }
};

struct Skew {
  const YamlNode* node;
  Formula angle;
  std::array<Formula, 2> shift;
  Formula slices;
};

struct Body {
  const YamlNode* key;
  /// x, y and the turn about z, in the order of a Dual's slopes. A solid's go on with z and the tilts about x and y.
  std::array<Formula, 6> coordinates;
  std::array<Formula, 3> pivot;
  std::optional<Skew> skew{};

  static constexpr bool is_angle(size_t coordinate) { return coordinate == 2 || coordinate > 3; }

  const std::string& name() const { return key->text; }
};

/// A model file, read and checked as far as that needs no parameter's value. It is constant, and threads may share it.
class Model {
 public:
  static std::shared_ptr<const Model> from_file(const std::filesystem::path& path,
                                                const NamedFiles::Observer& observer = {});

  /// The model as if it were saved as `path`, which gives its default name and the folder of the files that it names.
  /// An error points to its value's origin or, without one, into `source()`, which is the description as YAML.
  static std::shared_ptr<const Model> from_description(const description::Model& description,
                                                       const std::filesystem::path& path,
                                                       std::shared_ptr<const Extensions> extensions = nullptr);

  /// Files that the model names are relative to `folder`.
  Model(SourceFile source, const std::filesystem::path& folder);
  Model(SourceFile source, NamedFiles files, std::shared_ptr<const Extensions> extensions);
  Model(std::shared_ptr<const YamlDocument> document, NamedFiles files, std::shared_ptr<const Extensions> extensions,
        const Parameters::Assumed& assumed = {});

  /// A copy in which these parameters have these dimensions, which throws or fails to build where one is used as
  /// another.
  std::shared_ptr<const Model> assuming(const Parameters::Assumed& assumed) const;

  /// A copy with one more parameter for each coil, after the others. It is the coil's current, so that a Setting can
  /// replace that whatever its formula.
  std::shared_ptr<const Model> with_free_currents() const;

  /// A copy of a 2D drawing whose skewed bodies stand at this share of their skews, from -1/2 to 1/2.
  static std::shared_ptr<const Model> slice_of(std::shared_ptr<const Model> whole, double share);
  /// That share. A model that is no slice is drawn as in the middle of its stack.
  std::optional<double> slice() const { return slice_; }

  const std::string& name() const { return name_; }
  const Parameters& parameters() const { return parameters_; }
  const std::vector<Coil>& coils() const { return coils_; }
  const std::vector<Body>& bodies() const { return bodies_; }
  const Warnings& warnings() const { return warnings_; }
  const YamlNode& root() const { return document_->root(); }
  const SourceFile& source() const { return document_->source(); }
  const NamedFiles& files() const { return files_; }
  const Extensions& extensions() const { return *extensions_; }
  bool is_drawn() const { return root().find("geometry") != nullptr; }
  bool is_solid() const;
  /// Throws an InputError for a solid, saying that `what` is for 2D drawings only.
  void refuse_solid(std::string_view what) const;
  bool is_skewed() const;
  /// Throws an InputError for a skewed 2D drawing, saying that `what` holds one cross-section only.
  void refuse_skew(std::string_view what) const;
  /// How many of a body's coordinates there are.
  size_t freedoms() const { return is_solid() ? 6 : 3; }

  /// Finds the file that a value of this model, or of one that it includes, names.
  const Includes& includes() const { return includes_; }

  std::string_view length_unit() const { return length_unit_; }

  /// As it is declared, or else as the parameter is itself a current or a coordinate; empty if neither.
  std::string unit_of_parameter(int parameter) const;

  /// The factor from what the model writes to SI.
  double to_si(Quantity quantity) const;

  /// These throw an InputError at `name`, with the likely one.
  std::shared_ptr<const MaterialDefinition> material(const YamlNode& name) const;
  int coil_index(const YamlNode& name) const;
  int body_index(const YamlNode& name) const;

 private:
  void read_coils(const YamlNode& section);
  void read_bodies(const YamlNode& section);
  Skew read_skew(const YamlNode& node) const;

  std::shared_ptr<const YamlDocument> document_;
  NamedFiles files_;
  Includes includes_;
  std::shared_ptr<const Extensions> extensions_;
  std::string name_;
  std::string_view length_unit_;
  double metres_per_unit_ = 1;
  Parameters parameters_;
  std::map<std::string, std::shared_ptr<const MaterialDefinition>> materials_;
  std::vector<Coil> coils_;
  std::vector<Body> bodies_;
  Warnings warnings_;
  std::optional<double> slice_;
  std::shared_ptr<const Model> whole_;  // of a slice, whose formulas point into its files
};

/// The materials that a network or a drawing uses, numbered from 0 for air.
class UsedMaterials {
 public:
  explicit UsedMaterials(const Model& model) : model_(&model), definitions_{std::make_shared<MaterialDefinition>()} {}

  /// `name` may be null, for air.
  int index_of(const YamlNode* name);

  size_t size() const { return definitions_.size(); }
  const MaterialDefinition& operator[](size_t index) const { return *definitions_[index]; }

 private:
  const Model* model_;
  std::vector<std::shared_ptr<const MaterialDefinition>> definitions_;
  std::map<std::string, int> indices_;
};

}  // namespace emnet
