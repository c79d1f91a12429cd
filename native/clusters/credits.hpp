// An item's *credit* is its factor times the derivative of -log Z by that factor. It is the series of the packings
// that have the item, over Z. The credits add up to the power sums, and none has a larger bound.
//
// The items of independent sets are the vertices, and an edge of a matching is split between its slots.
#pragma once

#include "clusters/packing.hpp"

namespace pc::clusters {

// A row for each item that was met: a word with its number, then a run of limbs for each monomial from 1 to `greatest`.
class Credits {
 public:
  Credits(const Packing& packing, int greatest) : length_(size_t(greatest) * packing.limbs), ends_(packing.items()) {}

  // Just past the item's last coefficient. Valid until the next new item.
  u64* end_of(int item) {
    if (!ends_[item]) [[unlikely]]
      add_row(item);
    return rows_.data() + ends_[item];
  }

  Vec<u64> rows() && { return std::move(rows_); }

 private:
  [[gnu::noinline]] void add_row(int item) {
    rows_.push_back(item);
    rows_.resize(rows_.size() + length_);
    ends_[item] = rows_.size();
  }

  size_t length_;
  Vec<size_t> ends_;  // by item, or 0
  Vec<u64> rows_;
};

}  // namespace pc::clusters
