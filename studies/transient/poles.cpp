#include "studies/transient/poles.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace emnet {
namespace {

/// Scales the states so that each row is as large as its column, since webers, metres and their rates differ widely.
void balance(Eigen::MatrixXd& matrix) {
  constexpr int sweeps = 5;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int k = 0; k < matrix.rows(); ++k) {
      const double ratio = matrix.row(k).norm() / matrix.col(k).norm();
      if (!std::isnormal(ratio)) continue;
      const double factor = std::ldexp(1.0, std::ilogb(ratio) / 2);
      matrix.col(k) *= factor;
      matrix.row(k) /= factor;
    }
  }
}

}  // namespace

std::vector<std::complex<double>> poles_of(Eigen::MatrixXd matrix) {
  if (matrix.size() == 0) return {};
  balance(matrix);
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix, false);
  std::vector<std::complex<double>> poles(solver.eigenvalues().begin(), solver.eigenvalues().end());
  std::ranges::sort(poles, std::greater(),
                    [](std::complex<double> pole) { return std::pair(pole.real(), pole.imag()); });
  return poles;
}

}  // namespace emnet
