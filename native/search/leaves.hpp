// Counts the ways to place three or more classes of twins at once, where few candidates suit several of them.
//
// Each such candidate goes to one of its classes or to none, and the others are chosen by binomials.
#pragma once

#include "search/partial_copy.hpp"

namespace pc::search {

class Leaves {
 public:
  Leaves(const Program& program, int vertices)
      : starts_(program.classes),
        classes_(starts_.empty() ? 0 : int(starts_.size()) - 1),
        suited_(classes_ ? vertices : 0),
        value_(program.limbs) {
    for (int c = 0; c < classes_; ++c) {
      needed_[c] = starts_[c + 1] - starts_[c];
      width_ = std::max(width_, size_t(needed_[c]) + 1);
    }
    binomials_.resize(width_);
    binomials_[0] = 1;
  }

  // The number of steps before the classes, or -1 if there are none.
  int first_step() const { return classes_ ? starts_[0] : -1; }

  // The ways to complete those steps. Null if too many candidates are shared.
  [[gnu::noinline]] const u64* count(PartialCopy& copy) {
    std::array<Ints, kMostClasses> candidates;
    value_[0] = 0;
    for (int c = 0; c < classes_; ++c) {
      candidates[c] = copy.all_candidates(starts_[c]);
      if (int(candidates[c].size()) < needed_[c])
        return value_.data();
    }
    copy.charge(classes_ * kClassWork);
    int shared[kMostShared + 2];
    int sharing = 0;
    for (int c = 0; c < classes_; ++c) {
      for (int v : candidates[c]) {
        const u32 before = suited_[v];
        suited_[v] = u8(before | 1 << c);
        shared[sharing] = v;
        sharing += (before != 0) & !(before & (before - 1)) & (sharing <= kMostShared);
      }
      own_[c] = candidates[c].size();
      extend_binomials(own_[c]);
    }
    for (int i = 0; i < sharing; ++i) {
      shared_[i] = suited_[shared[i]];
      for (u32 suits = shared_[i]; suits; suits &= suits - 1)
        --own_[std::countr_zero(suits)];
    }
    for (int c = 0; c < classes_; ++c) {
      for (int v : candidates[c])
        suited_[v] = 0;
    }
    if (sharing > kMostShared)
      return nullptr;
    products_ = 0;
    value_[0] = ways(sharing);
    copy.charge(products_ * kProductWork);
    return value_.data();
  }

 private:
  static constexpr int kMostClasses = 8;  // the bits of a byte
  static constexpr int kMostShared = 5;   // with more, their choices outnumber the placings that are spared
  static constexpr int kClassWork = 4;    // marking its candidates, in units of work
  static constexpr int kProductWork = 2;

  // Pascal's rule may wrap, but the whole value fits in a word.
  void extend_binomials(size_t candidates) {
    while (binomials_.size() <= candidates * width_)
      [[unlikely]] {
        binomials_.push_back(1);
        for (size_t k = 1; k < width_; ++k)
          binomials_.push_back(binomials_[binomials_.size() - width_] + binomials_[binomials_.size() - width_ - 1]);
      }
  }

  // With so many shared candidates still to give away.
  u64 ways(int left) {
    if (!left) {
      u64 product = 1;
      for (int c = 0; c < classes_; ++c)
        product *= binomials_[own_[c] * width_ + needed_[c]];
      ++products_;
      return product;
    }
    u64 total = ways(left - 1);
    for (u32 suits = shared_[left - 1]; suits; suits &= suits - 1) {
      int& needed = needed_[std::countr_zero(suits)];
      if (needed) {
        --needed;
        total += ways(left - 1);
        ++needed;
      }
    }
    return total;
  }

  Ints starts_;
  int classes_;
  Vec<u8> suited_;  // by host vertex, a bit for each class; all 0 between counts
  Vec<u64> value_;
  size_t width_ = 1;
  Vec<u64> binomials_;  // rows of that width
  std::array<int, kMostClasses> needed_{};
  std::array<size_t, kMostClasses> own_{};  // the candidates that suit no other class
  std::array<u32, kMostShared + 1> shared_{};
  u64 products_ = 0;
};

}  // namespace pc::search
