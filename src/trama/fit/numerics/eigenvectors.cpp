#include "trama/fit/numerics/eigenvectors.h"

#include <Eigen/Eigenvalues>

namespace trama {

Eigenvectors eigenvectors(const Matrix& symmetric) {
  const auto size = static_cast<Eigen::Index>(symmetric.rows());
  Eigenvectors result{std::vector<float>(size), Matrix(size, size)};
  if (size == 0) return result;
  const Eigen::MatrixXd input =
      Eigen::Map<const Eigen::MatrixXf>(symmetric.values().data(), size, size).cast<double>();
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(input);
  for (Eigen::Index i = 0; i < size; ++i) {
    const auto vector = solver.eigenvectors().col(size - 1 - i);
    const double sign = vector.sum() < 0 ? -1 : 1;
    result.values[i] = static_cast<float>(std::max(solver.eigenvalues()[size - 1 - i], 0.0));
    for (Eigen::Index j = 0; j < size; ++j)
      result.vectors(i, j) = static_cast<float>(sign * vector[j]);
  }
  return result;
}

}  // namespace trama
