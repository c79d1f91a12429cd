// Counts, or sums of products. A coefficient is an unsigned integer, and all those of one table have the same number of
// limbs; or else, if the tariff says so, it is Rounded.
#pragma once

#include "tables/tolls.hpp"
#include "tables/values/arithmetic.hpp"

namespace pc {

class Counts final : public Arithmetic {
 public:
  // It borrows the spec.
  Counts(const Problem& problem, const TakesParts& spec) : problem_(problem), spec_(spec) {}

  // In counts.cpp: from the leaves to the root.
  void set_unit(Values& unit) const override;
  void prepare_step(int node, Extent extent, Values& from, Values& to) override;
  void prepare_join(Extent extent, Values& left, Values& right, Values& to) override;
  void set_zero(Values& values, u64 first_coefficient, u64 count) const override;
  void add_steps(Links links, const Values& from, Values& to) const override;
  void add_joins(Links links, const Values& left, const Values& right, Values& to) const override;

  // In counts_backward.cpp: from the root to the leaves.
  // For rounded values, the index is a random word for each node.
  void select(const KeptTables& tables, Coefficient root, std::span<const u64> index, OnChoice report) const override;
  Vec<u64> by_vertex(const KeptTables& tables, std::span<const u64> seeds, int limbs, int parts) const override;

 private:
  Problem problem_;
  const TakesParts& spec_;
  bool skips_zeros_ = false;  // in the join that is being built
  int node_ = -1;             // the step that is being built
};

}  // namespace pc
