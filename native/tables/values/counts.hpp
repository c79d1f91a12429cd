// Exact counts. A coefficient is an unsigned integer, and all those of one table have the same number of limbs.
#pragma once

#include "tables/values/arithmetic.hpp"

namespace pc {

class Counts final : public Arithmetic {
 public:
  // In counts.cpp: from the leaves to the root.
  void signature(int node, std::vector<int>& out) const override;
  void set_unit(Values& unit) const override;
  void prepare_step(int node, Extent extent, Values& from, Values& to) override;
  void prepare_join(Extent extent, Values& left, Values& right, Values& to) override;
  void set_zero(Values& values, u64 first_coefficient, u64 count) const override;
  void add_steps(Links links, const Values& from, Values& to) const override;
  void add_joins(Links links, const Values& left, const Values& right, Values& to) const override;

  // In counts_backward.cpp: from the root to the leaves.
  void select(const KeptTables& tables, Coefficient root, std::span<const u64> index, OnChoice report) const override;
  Vec<u64> by_vertex(const KeptTables& tables, std::span<const u64> seeds, int limbs) const override;
};

}  // namespace pc
