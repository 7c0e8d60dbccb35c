#include "emnet/model.hpp"

#include "interfaces/api/state.hpp"
#include "networks/format/pack.hpp"

namespace emnet_v1 {
namespace {

using detail::Access;
using detail::with_public_errors;

Model load(inner::SourceFile source, inner::NamedFiles files, const Extensions& extensions) {
  return Access::make<Model>(
      std::make_shared<detail::ModelState>(std::move(source), std::move(files), Access::pointer(extensions)));
}

Model load_text(const char* name, std::string_view yaml, const std::filesystem::path& folder,
                const Extensions& extensions) {
  return with_public_errors(
      [&] { return load(inner::decode_text(name, std::string(yaml)), inner::NamedFiles(folder), extensions); });
}

}  // namespace

Model Model::from_file(const std::filesystem::path& path, const Extensions& extensions) {
  return with_public_errors(
      [&] { return load(inner::read_text_file(path), inner::NamedFiles(path.parent_path()), extensions); });
}

Model Model::from_string(std::string_view yaml, const std::filesystem::path& folder, const Extensions& extensions) {
  return load_text("<string>", yaml, folder, extensions);
}

Model Model::from_value(const Value& value, const std::filesystem::path& folder, const Extensions& extensions) {
  return load_text("<value>", value.yaml(), folder, extensions);
}

std::string Model::pack() const { return inner::pack({state_->source(), state_->files().contents()}); }

Model Model::unpack(std::string_view bytes, const Extensions& extensions) {
  return with_public_errors([&] {
    inner::PackedModel packed = inner::unpack(bytes);
    return load(std::move(packed.source), inner::NamedFiles(std::move(packed.files)), extensions);
  });
}

const std::string& Model::name() const { return state_->name(); }
bool Model::is_drawn() const { return state_->is_drawn(); }
bool Model::is_solid() const { return state_->is_solid(); }
const std::vector<std::string>& Model::warnings() const { return state_->warnings(); }
const std::vector<std::string>& Model::parameter_names() const { return state_->parameters().names(); }

std::vector<double> Model::parameter_defaults() const {
  std::vector<inner::Dual> values;
  with_public_errors([&] { state_->parameters().evaluate({}, {}, values); });
  std::vector<double> defaults(values.size());
  std::ranges::transform(values, defaults.begin(), &inner::Dual::value);
  return defaults;
}

ParameterHandle Model::parameter_handle(std::string_view name) const {
  const int index = with_public_errors([&] { return state_->parameters().index_of(name); });
  return Access::make<ParameterHandle>(
      std::make_shared<detail::ParameterHandleState>(detail::ParameterHandleState{state_, index}));
}

}  // namespace emnet_v1
