// Products of dense matrices of residues.
#pragma once

#include "ranks/vectors.hpp"

namespace pc::determinant {

using ranks::Field;
using ranks::kLanes;
using ranks::Lanes;
using ranks::Residues;

// A matrix from some cell on. Rows are `stride` cells apart.
struct Cells {
  Residues* first;
  size_t stride;

  Residues& operator()(int i, int j) const { return first[i * stride + j]; }
  Cells from(int i, int j) const { return {first + i * stride + j, stride}; }
};

// So many products can be summed before a reduction, with room left for what was assembled in the cell.
constexpr int kPanel = ranks::kMostProducts - 2;

// sum -= left * right, which leaves it reduced, even if the depth is 0. The factors must be reduced.
void subtract_product(const Field& field, Cells sum, Cells left, Cells right, int height, int width, int depth);

// Multiplies a row of reduced cells.
void scale(const Field& field, Residues* row, int width, const Residues& factor);

}  // namespace pc::determinant
