// The inner loops. Each adds up the links of one block, into `sums`, which have the shape of `to`.
#pragma once

#include "dense/links.hpp"
#include "dense/moduli.hpp"

namespace pc::dense {

struct Operands {
  const Links& links;
  const Values& left;
  const Values& right;
  const Values& to;
  const Moduli* moduli = nullptr;  // if the values and the sums are residues. Only `add_products` takes those
};

// For exact values, if every right value is 1. A word of the sums takes one limb for each link.
void add_sums(const Operands& operands, const Links::Block& block, u64* sums);

// For links that are split by their right states. A word takes two limbs for each link and each limb in a right value.
void add_multiples(const Operands& operands, const Links::Block& block, u64* sums);

// For any links, and fast if many in a row arrive at one state.
void add_products(const Operands& operands, const Links::Block& block, u64* sums);

// For split links, read the other way: here `right` has the states of the block, and `sums` all the right states.
// The right state `spared` gets nothing.
void add_credits(const Operands& operands, const Links::Block& block, u32 spared, u64* sums);

}  // namespace pc::dense
