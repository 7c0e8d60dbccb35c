#include "networks/format/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/core/text.hpp"
#include "base/core/warning_pool.hpp"
#include "networks/field/field_view.hpp"
#include "networks/field/solid_view.hpp"

namespace emnet {
namespace {

constexpr std::string_view section_name = "outputs";

/// The formulas' variables are the parameters, then the outputs, then the solver's results that they name.
class OutputSolver final : public ModelSolver {
 public:
  OutputSolver(std::shared_ptr<const Model> model, const YamlNode& section, SolveOptions options,
               const SolverFactory& make)
      : model_(std::move(model)),
        only_(options.only),
        first_output_(model_->parameters().names().size()),
        first_source_(first_output_ + section.map("'outputs'").size()) {
    read(section);
    mark_needed();
    for (const Source& source : sources_) {
      if (source.needed) options.read.push_back(source.path);
      if (source.needed && !only_.empty()) options.only.push_back(source.path);
    }
    solver_ = make(std::move(options));
  }

  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override {
    follow(solver_->layout_at(settings));
    return layout_;
  }

  const Results& prepare(std::span<const Setting> settings) override {
    copy(solver_->prepare(settings));
    return results_;
  }

  const Results& solve(std::span<const Setting> settings) override {
    copy(solver_->solve(settings));
    if (results_.convergence.converged) evaluate(settings);
    return results_;
  }

  const Results* solve_on_same_mesh(std::span<const Setting> settings, bool in_full) override {
    const Results* solved = solver_->solve_on_same_mesh(settings, in_full);
    if (solved == nullptr) return nullptr;
    copy(*solved);
    if (in_full && results_.convergence.converged) evaluate(settings);
    return &results_;
  }

  std::string summary() const override { return solver_->summary(); }
  std::unique_ptr<const FieldView> field() override { return solver_->field(); }
  std::unique_ptr<SolidView> solid_view() override { return solver_->solid_view(); }

 private:
  struct Output {
    std::string name;
    Formula formula;
    bool needed = false;
  };

  /// One of the solver's results that an output reads.
  struct Source {
    std::string path;
    const YamlNode* first_use;
    size_t index = 0;
    bool needed = false;
  };

  void read(const YamlNode& section) {
    std::unordered_map<std::string, size_t> variables;
    std::vector<Measure> measures(section.members.size());  // of the outputs, and then of the sources
    for (const YamlNode::Member& member : section.members) {
      const std::string& name = member.key->text;
      if (!Expression::is_variable_name(name)) {
        member.key->fail(
            fmt::format("'{}' cannot name an output: use letters, digits and _, a letter first, and not 'pi'", name));
      }
      const auto resolve = [&](std::string_view word) {
        const std::string path(word);
        if (const auto known = variables.find(path); known != variables.end()) return static_cast<int>(known->second);
        if (path.starts_with(path_of(""))) refuse_output(section, path.substr(path_of("").size()));
        if (path != "coenergy" && path.find('.') == std::string::npos) return parameter(section, path);
        sources_.push_back({path, member.value});
        measures.push_back(unit_by_name(path).empty() ? Measure() : Measure::implied(unit_by_name(path)));
        return static_cast<int>(variables[path] = first_source_ + sources_.size() - 1);
      };
      outputs_.push_back({name, Formula(*member.value, member.value->text, name, resolve)});
      measures[outputs_.size() - 1] =
          outputs_.back().formula.settle_units(model_->parameters().scope(&measures), any_unit);
      variables[path_of(name)] = first_output_ + outputs_.size() - 1;
    }
  }

  static std::string path_of(const std::string& name) { return fmt::format("{}.{}", section_name, name); }

  int parameter(const YamlNode& section, const std::string& name) const {
    if (!model_->parameters().find(name) && section.find(name) != nullptr) {
      throw ValueError(fmt::format("unknown parameter '{}'; the output of that name is '{}'", name, path_of(name)));
    }
    return model_->parameters().index_of(name);
  }

  [[noreturn]] void refuse_output(const YamlNode& section, const std::string& name) const {
    if (section.find(name) != nullptr) {
      throw ValueError(fmt::format("an output may use only those above it, and '{}' is not one of them", name));
    }
    std::vector<std::string> known;
    known.reserve(outputs_.size());
    for (const Output& output : outputs_) known.push_back(output.name);
    throw ValueError(unknown_name("output", name, known));
  }

  void add_outputs_to(ResultLayout& layout) const {
    for (const Output& output : outputs_) layout.add({std::string(section_name), output.name}, "");
  }

  void mark_needed() {
    ResultLayout layout(*model_, only_);
    const size_t first = layout.names().size();
    add_outputs_to(layout);
    for (const size_t index : layout.wanted()) {
      if (index >= first) outputs_[index - first].needed = true;
    }
    for (size_t k = outputs_.size(); k-- > 0;) {
      if (!outputs_[k].needed) continue;
      for (const size_t variable : outputs_[k].formula.parameters()) {
        if (variable >= first_source_) {
          sources_[variable - first_source_].needed = true;
        } else if (variable >= first_output_) {
          outputs_[variable - first_output_].needed = true;
        }
      }
    }
  }

  /// Keeps our layout in step with the solver's, which changes with the names of branches and regions.
  void follow(const std::shared_ptr<const ResultLayout>& inner) {
    if (inner == followed_) return;
    followed_.reset();
    std::vector<std::string> paths;
    for (const ResultName& name : inner->names()) paths.push_back(name.path());
    for (Source& source : sources_) {
      source.index = std::ranges::find(paths, source.path) - paths.begin();
      if (source.needed && source.index == paths.size()) {
        source.first_use->fail(fmt::format("unknown result '{}'{}", source.path, did_you_mean(source.path, paths)));
      }
    }
    auto layout = std::make_shared<ResultLayout>(*model_, only_);
    for (const ResultName& name : std::span(inner->names()).subspan(layout->names().size())) {
      layout->add(name.parts, name.unit, name.in_list);
    }
    add_outputs_to(*layout);
    layout_ = std::move(layout);
    followed_ = inner;
  }

  void copy(const Results& inner) {
    follow(inner.layout);
    results_.values = inner.values;
    results_.convergence = inner.convergence;
    results_.failure = inner.failure;
    results_.errors = inner.errors;
    warning_pool_.assign(results_.warnings, inner.warnings);
    results_.layout = layout_;
    results_.values.resize(layout_->names().size());
  }

  void evaluate(std::span<const Setting> settings) {
    model_->parameters().evaluate(settings, {}, variables_);
    variables_.resize(first_source_);
    for (const Source& source : sources_) variables_.emplace_back(source.needed ? results_.values[source.index] : 0);
    for (size_t k = 0; k < outputs_.size(); ++k) {
      if (!outputs_[k].needed) continue;
      const double value = outputs_[k].formula.evaluate(variables_).value;
      variables_[first_output_ + k] = value;
      results_.values[followed_->names().size() + k] = value;
    }
  }

  std::shared_ptr<const Model> model_;
  std::vector<std::string> only_;
  size_t first_output_, first_source_;
  std::vector<Output> outputs_;
  std::vector<Source> sources_;
  std::unique_ptr<ModelSolver> solver_;
  std::shared_ptr<const ResultLayout> followed_, layout_;
  std::vector<Dual> variables_;
  WarningPool warning_pool_;
  Results results_;
};

}  // namespace

std::unique_ptr<ModelSolver> with_outputs(std::shared_ptr<const Model> model, SolveOptions options,
                                          const SolverFactory& make) {
  const YamlNode* section = model->root().find(section_name);
  if (section == nullptr || section->kind == YamlNode::Kind::null) return make(std::move(options));
  return std::make_unique<OutputSolver>(std::move(model), *section, std::move(options), make);
}

}  // namespace emnet
