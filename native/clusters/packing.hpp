// What the ratio kernel takes. An item is a copy of one component of the pattern.
#pragma once

#include "graph/graph.hpp"

namespace pc::clusters {

// The longest series that is worked out in single words, in arrays on the stack.
constexpr int kMostWordOrder = 64;

// The two widths that `padded` may have.
constexpr int kNarrowRow = 4;
constexpr int kWideRow = 8;

struct Packing {
  enum Kind { kAny, kIndependentSets, kMatchings };  // the last two need only the host

  Kind kind;
  Rows host;
  Rows holders;    // for each host vertex, the items that hold it
  Rows denied;     // for each item: how many vertices it has, those, and then its neighbours if it is induced
  Ints monomials;  // each item's, or -1 if it passes the limits; empty if there is one variable
  Ints order;      // the vertices that are there, in the order in which they are deleted
  Ints padded;     // the host's rows at a fixed width, filled up with the absent vertex n; a longer row starts with -1
  Ints limits;     // each variable's highest power
  int types;       // the first variables count components, and the others vertices in regions
  int word_order;  // in the first variable alone: the coefficients of P up to this order fit in a word
  int limbs;       // enough for every result
  int diameter;    // the largest of any item
  bool induced;
  int mixed_roots;               // once so many are deleted, every item left has just the first variable
  std::span<const u64> factors;  // each item's, in two's complement if there are signs; empty if all are 1
  int factor_limbs;
  bool signs;  // whether any is negative; every number is then in two's complement

  const u64* factor(int item) const { return factors.data() + size_t(item) * factor_limbs; }
  Ints denied_by(int item) const { return denied[item].subspan(1); }
  bool narrow() const { return padded.size() == kNarrowRow * size_t(host.size()); }

  // These take every kind. The items of independent sets are the vertices, and those of matchings the slots.
  size_t items() const { return kind == kAny ? denied.size() : kind == kMatchings ? host.target.size() : host.size(); }
  Ints denied_with(int item) const {
    return kind == kAny ? denied_by(item) : kind == kMatchings ? host.target.subspan(item, 1) : host[item];
  }
};

}  // namespace pc::clusters
