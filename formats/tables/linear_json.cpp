#include "formats/tables/linear_json.hpp"

#include <nlohmann/json.hpp>

namespace emnet {
namespace {

using Json = nlohmann::ordered_json;

Json matrix_json(const Eigen::MatrixXd& matrix) {
  Json rows = Json::array();
  for (int r = 0; r < matrix.rows(); ++r) {
    Json& row = rows.emplace_back(Json::array());
    for (int c = 0; c < matrix.cols(); ++c) row.push_back(matrix(r, c) + 0.0);  // no -0
  }
  return rows;
}

Json named(const Eigen::MatrixXd& matrix, const std::vector<std::string>& rows,
           const std::vector<std::string>& columns) {
  Json table = Json::object();
  for (int r = 0; r < matrix.rows(); ++r) {
    Json& row = table[rows[r]] = Json::object();
    for (int c = 0; c < matrix.cols(); ++c) row[columns[c]] = matrix(r, c) + 0.0;
  }
  return table;
}

}  // namespace

std::string linear_model_as_json(const LinearModel& model) {
  Json root{{"equilibrium", Json::object()}};
  const auto list = [&](const char* key, const std::vector<LinearModel::Variable>& variables) {
    root[key] = Json::array();
    for (const auto& [name, value] : variables) {
      root[key].push_back(name);
      root["equilibrium"][name] = value + 0.0;
    }
  };
  list("states", model.states);
  list("inputs", model.inputs);
  list("outputs", model.outputs);
  root["A"] = matrix_json(model.a);
  root["B"] = matrix_json(model.b);
  root["C"] = matrix_json(model.c);
  root["D"] = matrix_json(model.d);
  root["stiffness"]["current"] = named(model.force_by_current, model.motions, model.coils);
  root["stiffness"]["displacement"] = named(model.force_by_position, model.motions, model.motions);
  root["poles"] = Json::array();
  for (const std::complex<double> pole : model.poles) {
    root["poles"].push_back({{"real", pole.real() + 0.0}, {"imag", pole.imag() + 0.0}});
  }
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace emnet
