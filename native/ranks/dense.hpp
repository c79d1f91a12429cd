// Dense matrices of residues, and their products with sparse matrices of series. Most of a meeting's time goes here.
#pragma once

#include "ranks/effort.hpp"
#include "ranks/residues.hpp"

namespace pc::ranks {

// Columns lie in panels, each of which holds its part of all the rows, and fits the first-level cache in the usual
// case.
class Matrix {
 public:
  static constexpr int kPanel = 16;

  // The entries are left unset. Memory is kept from one shape to the next.
  void shape(int rows, int columns);
  void clear() { rows_ = columns_ = 0; }

  bool empty() const { return !rows_ || !columns_; }
  int rows() const { return rows_; }
  int columns() const { return columns_; }
  size_t bytes() const { return memory_.size() * sizeof(float); }

  // An entry lies at the sum of the offsets of its row and its column.
  static size_t row_offset(int row) { return size_t(row) * kPanel; }
  size_t column_offset(size_t column) const { return column / kPanel * rows_ * kPanel + column % kPanel; }
  PackedLanes* data() { return entries_; }
  const PackedLanes* data() const { return entries_; }

 private:
  Raw<float> memory_;
  PackedLanes* entries_ = nullptr;
  int rows_ = 0;
  int columns_ = 0;
};

// Combinations of a matrix's rows. A series takes consecutive rows, so its multiples are the same summands moved on.
struct Combinations {
  struct Summand {
    PackedLanes factor[2];  // twice, to fill a wide vector
    int row;                // that it reads when it is moved by 0; it is used only when moved by `power` or more
    int power;
  };
  struct Sum {
    u32 begin, end;  // among the summands
    int moved;
  };

  Raw<Summand> summands;
  Raw<Sum> sums;

  void clear() {
    summands.clear();
    sums.clear();
  }
  void add(const PackedLanes& factor, int first_row, int power) {
    summands.push_back({{factor, factor}, first_row - power, power});
  }
  // Adds the sums for one series of this length, from the summands since `first`, which ascend in power.
  void end_series(u32 first, int length);
};

// Combination c of the source's rows becomes column c of `out`, from this row on.
void combine(const Field& field, const Matrix& source, const Combinations& combinations, Matrix& out, int first_row,
             Effort& effort);

// The offsets of an entry in each of two matrices, or of its row or its column.
struct Offsets {
  size_t first, second;
};

// The sum of the products of the two entries at each outer pair of offsets plus each inner pair.
Residues pair_up(const Field& field, const Matrix& first, const Matrix& second, std::span<const Offsets> outer,
                 std::span<const Offsets> inner, Effort& effort);

}  // namespace pc::ranks
