// The numbers in a table. Each state holds a series in the size, and links say which series add up to it.
// If the tariff is weighed, the weight takes the place of the size throughout.
#pragma once

#include "tables/problem.hpp"

namespace pc {

// A state's coefficients, for sizes low..high, start at this coefficient of its table.
struct Row {
  int low;
  int high;
  u64 start;

  bool empty() const { return low > high; }
  int length() const { return high - low + 1; }
  bool has(int size) const { return low <= size && size <= high; }
  u64 coefficient(int size) const { return start + (size - low); }

  void clip(Sizes sizes) {
    low = std::max(low, sizes.low);
    high = std::min(high, sizes.high);
  }
  void widen(Sizes sizes) {
    low = std::min(low, sizes.low);
    high = std::max(high, sizes.high);
  }
};

// Resizes without keeping the contents. Buffers are reused for tables that grow step by step, so it leaves a quarter
// to spare, and it frees the old buffer first so that the two never count against the memory limit together.
template <class T>
void fit(Raw<T>& vector, size_t size) {
  if (vector.capacity() < size) {
    Raw<T>().swap(vector);
    vector.reserve(size + size / 4);
  }
  vector.resize(size);
}

// The engine lays out the rows. The words are an Arithmetic's, which alone knows what they mean.
struct Values {
  bool sized = false;  // if not, state i has just coefficient i, and a step does not read the rows
  Raw<Row> rows;
  Raw<u64> words;
  int limbs = 1;  // the words of each coefficient
  int bits = 1;   // a bound on the length of the numbers in them

  u64* at(const Row& row, int size) { return words.data() + row.coefficient(size) * limbs; }
  const u64* at(const Row& row, int size) const { return words.data() + row.coefficient(size) * limbs; }
};

// A step's link adds a series of the child to one of the table. A join's adds the product of one from each child.
struct Link {
  static constexpr u32 kDropped = ~u32(0);  // in place of `to`: the state was pruned

  u32 from;  // the state of the left child
  u32 to;
  u32 other;       // in a step, the spec's choice; in a join, the state of the right child
  bool uses : 1;   // whether the step's vertex is in the copy
  int shift : 31;  // what a step adds to the size
};

using Links = std::span<const Link>;

// The sizes of `from` that lie in `to` once shifted.
inline Sizes shifted_overlap(const Row& from, int shift, const Row& to) {
  return {std::max(from.low, to.low - shift), std::min(from.high, to.high - shift)};
}

// Calls visit(left size, right size) for each product that a join's link adds.
template <class Visit>
void for_products(const Row& left, const Row& right, const Row& to, Visit visit) {
  for (int right_size = right.low; right_size <= right.high; ++right_size) {
    const Sizes left_sizes = shifted_overlap(left, right_size, to);
    for (int left_size = left_sizes.low; left_size <= left_sizes.high; ++left_size)
      visit(left_size, right_size);
  }
}

}  // namespace pc
