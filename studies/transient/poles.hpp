#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

namespace emnet {

/// A square matrix's eigenvalues, by falling real and then imaginary part.
std::vector<std::complex<double>> poles_of(Eigen::MatrixXd matrix);

}  // namespace emnet
