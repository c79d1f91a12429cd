#include "ranks/sparse.hpp"

#include <numeric>

namespace pc::ranks {

__attribute__((noinline)) void Terms::grow(size_t least) {
  if (least > std::numeric_limits<u32>::max())
    throw std::bad_alloc();
  memory_.resize(std::max(least, 2 * memory_.size()));
}

__attribute__((noinline)) void Scattered::grow() { rows.resize(2 * rows.size() + 1); }

Sparse Scattered::sorted(int row_count, int order) const {
  const Term* listed = terms.data();
  u32 by_power[kMostOrder + 2];
  std::fill_n(by_power, order + 2, 0);
  Sparse out;
  out.starts.assign(row_count + 2, 0);
  for (size_t i = 0; i < terms.size(); ++i) {
    ++by_power[listed[i].power + 1];
    ++out.starts[rows[i] + 2];
  }
  std::partial_sum(by_power, by_power + order + 2, by_power);
  std::partial_sum(out.starts.begin(), out.starts.end(), out.starts.begin());
  Raw<u32> ascending(terms.size());
  for (size_t i = 0; i < terms.size(); ++i)
    ascending[by_power[listed[i].power]++] = u32(i);
  Term* placed = out.terms.room_for(terms.size());
  for (u32 i : ascending)
    placed[out.starts[rows[i] + 1]++] = listed[i];
  out.terms.end_at(placed + terms.size());
  out.starts.pop_back();
  return out;
}

void transpose(const Sparse& matrix, int states, Sparse& out) {
  out.starts.assign(states + 2, 0);
  for (const Term& term : std::span(matrix.terms.data(), matrix.terms.size()))
    ++out.starts[term.state + 2];
  std::partial_sum(out.starts.begin(), out.starts.end(), out.starts.begin());
  out.terms.clear();
  Term* placed = out.terms.room_for(matrix.terms.size());
  for (int row = 0; row < matrix.rows(); ++row)
    for (const Term& term : matrix[row])
      placed[out.starts[term.state + 1]++] = {term.factor, uint16_t(row), term.power, term.tag};
  out.terms.end_at(placed + matrix.terms.size());
  out.starts.pop_back();
}

}  // namespace pc::ranks
