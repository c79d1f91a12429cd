// Tests halves for overlap, a block at a time.
//
// One group gives the rows and the other the columns. Each local vertex has a bit for each column of the block that it
// clashes with, so a row costs one AND for each of its vertices.
#pragma once

#include "dispatch.hpp"
#include "search/half_lists.hpp"

namespace pc::search {

class Matcher {
 public:
  // A cycle's halves share their last vertex, which is no clash.
  Matcher(bool closed, bool induced) : shared_ends_(closed), induced_(induced) {}

  // After each listing.
  void make_room(const HalfLists& lists) {
    const size_t words = lists.seen().size() * kMostWords;
    if (holders_.size() < words) {
      holders_.resize(words);
      near_.resize(words);
    }
  }

  static constexpr int kMostWords = 4;  // a block of 256 columns fills one vector register

  // The number of pairs. Each row's are also added to `by_row`, unless that is null.
  [[gnu::noinline]] u64 match(const HalfLists& lists, HalfGroup rows, HalfGroup columns, u64* by_row = nullptr) {
    u64 pairs = 0;
    dispatch([&] {
      pairs = columns.count <= 64 ? match_blocks<1>(lists, rows, columns, by_row)
                                  : match_blocks<kMostWords>(lists, rows, columns, by_row);
    });
    return pairs;
  }

 private:
  template <int Words>
  u64 match_blocks(const HalfLists& lists, HalfGroup rows, HalfGroup columns, u64* by_row) {
    u64 total = 0;
    constexpr size_t kBlock = 64 * Words;
    const u64* const clashes = induced_ ? near_.data() : holders_.data();
    const int own_vertices = rows.length - shared_ends_;
    for (size_t from = 0; from < columns.count; from += kBlock) {
      const HalfGroup block{columns[from], std::min(kBlock, columns.count - from), columns.length};
      u64 all[Words] = {};
      set_holders<Words>(block, all);
      if (induced_)
        set_near<Words>(lists);
      for (size_t r = 0; r < rows.count; ++r) {
        const int* const row = rows[r];
        u64 free[Words];
        std::copy_n(all, Words, free);
        for (int i = 0; i < own_vertices; ++i) {
          for (int w = 0; w < Words; ++w)
            free[w] &= ~clashes[row[i] * Words + w];
        }
        u64 pairs = 0;
        for (u64 word : free)
          pairs += std::popcount(word);
        total += pairs;
        if (by_row)
          by_row[r] += pairs;
      }
      ticker_.tick(rows.count);
      if (induced_)
        clear_near<Words>();
      clear_holders<Words>(block, lists.seen().size());
    }
    return total;
  }

  // Also sets each column's bit in `all`.
  template <int Words>
  void set_holders(HalfGroup block, u64* all) {
    u64* const holders = holders_.data();
    const int own_vertices = block.length - shared_ends_;
    for (size_t c = 0; c < block.count; ++c) {
      const u64 bit = u64(1) << (c % 64);
      all[c / 64] |= bit;
      for (int i = 0; i < own_vertices; ++i)
        holders[block[c][i] * Words + c / 64] |= bit;
    }
  }

  template <int Words>
  void set_near(const HalfLists& lists) {
    const Ints seen = lists.seen();
    u64* const near = near_.data();
    for (size_t x = 0; x < seen.size(); ++x) {
      const u64* const held = holders_.data() + x * Words;
      if (is_zero(held, Words))
        continue;
      auto spread_to = [&](int y) {
        for (int w = 0; w < Words; ++w)
          near[y * Words + w] |= held[w];
        touched_.push_back(y);
      };
      spread_to(int(x));
      for (int u : lists.host()[seen[x]]) {
        if (lists.local_of(u) >= 0)
          spread_to(lists.local_of(u));
      }
    }
  }

  template <int Words>
  void clear_near() {
    for (int y : touched_)
      std::fill_n(near_.data() + y * Words, Words, 0);
    touched_.clear();
  }

  template <int Words>
  void clear_holders(HalfGroup block, size_t vertices) {
    u64* const holders = holders_.data();
    const int own_vertices = block.length - shared_ends_;
    const bool fewer_bits_than_words = block.count * own_vertices < vertices * Words;
    if (!fewer_bits_than_words) {
      std::fill_n(holders, vertices * Words, 0);
      return;
    }
    for (size_t c = 0; c < block.count; ++c) {
      for (int i = 0; i < own_vertices; ++i)
        holders[block[c][i] * Words + c / 64] = 0;
    }
  }

  int shared_ends_;
  bool induced_;
  // Both are zero between blocks.
  Vec<u64> holders_;  // for a local vertex, the columns that hold it
  Vec<u64> near_;     // if induced: those that hold it or a neighbour
  Vec<int> touched_;  // the local vertices that are set in `near_`
  Ticker ticker_;
};

}  // namespace pc::search
