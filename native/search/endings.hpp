// All the ways to end a trail that weigh at most some reach, listed backward from its target.
//
// A trail with no more weight left than that need not be searched further. Its copies are the endings from its last
// vertex that weigh the right amount, which lie side by side, and that keep clear of it, which a few words tell.
#pragma once

#include <array>

#include "search/course.hpp"

namespace pc::search {

class Endings {
 public:
  // Endings have at most 256 vertices among them, numbered as they come.
  static constexpr int kWords = 4;
  using Mask = std::array<u64, kWords>;

  struct Ending {
    Mask inner;  // its vertices but the first and the target
    i64 weight;
    int steps;
    int last;    // its vertex before the target
    int forced;  // how many it meets
    int link;

    bool avoids(const Mask& trail) const {
      u64 common = 0;
#pragma GCC unroll kWords
      for (int w = 0; w < kWords; ++w)
        common |= inner[w] & trail[w];
      return !common;
    }
  };

  // An ending's first step, and the link of the rest, or -1.
  struct Link {
    int slot;
    int rest;
  };

  // Lists about `course.endings`, the lightest, through the vertices that outrank `floor`. No step may weigh under 0.
  void list(const Host& host, const Course& course, int target, int floor, Ticker& ticker);

  int target() const { return target_; }
  i64 reach() const { return reach_; }
  Link link(int index) const { return links_[index]; }

  void toggle(Mask& mask, int v) const {
    if (reach_ >= 0 && numbers_[v] >= 0)
      mask[numbers_[v] / 64] ^= u64(1) << (numbers_[v] % 64);
  }

  // Those from v that weigh from `low` to `high`.
  std::span<const Ending> from(int v, i64 low, i64 high) const {
    if (numbers_[v] < 0)
      return {};
    const Vec<Ending>& all = by_start_[numbers_[v]];
    const auto first = std::ranges::lower_bound(all, low, {}, &Ending::weight);
    return {first, std::ranges::upper_bound(first, all.end(), high, {}, &Ending::weight)};
  }

 private:
  int target_ = -1;
  i64 reach_ = -1;
  Vec<int> numbers_;  // by host vertex, or -1
  Vec<int> starts_;
  Vec<Vec<Ending>> by_start_;  // the lightest first
  Vec<Link> links_;
};

}  // namespace pc::search
