// Counts the ways to place a program's tail, one or two classes of twins, without placing it.
#pragma once

#include "limbs.hpp"
#include "search/partial_copy.hpp"

namespace pc::search {

class Tail {
 public:
  Tail(const Program& program, bool induced)
      : ways_(program.ways),
        limbs_(program.limbs),
        first_step_(program.core),
        second_step_(program.second),
        first_size_(program.second - program.core),
        second_size_(program.size() - program.second),
        must_be_apart_(induced && program.size() - program.core > 1),
        zero_(limbs_),
        value_(limbs_),
        share_(limbs_) {}

  // The ways to complete a placed core. Null where the candidates of an induced tail touch one another, as no
  // binomial counts those.
  const u64* count(PartialCopy& copy) {
    first_ = copy.all_candidates(first_step_);
    if (int(first_.size()) < first_size_)
      return zero_.data();
    if (second_size_) {
      second_ = copy.all_candidates(second_step_);
      shared_ = count_common(first_, second_);
      value_[0] = split_ways(only_first(), shared_, only_second());
      return value_.data();
    }
    if (must_be_apart_ && has_edge(copy.host(), first_))
      return nullptr;
    return binomial(first_.size());
  }

  // Whether `count` found too few candidates for the first class. Other values may be zero too.
  bool fell_short(const u64* value) const { return value == zero_.data(); }

  // Each class's candidates, at the last count.
  std::array<Ints, 2> candidates() const { return {first_, second_}; }

  // After a count that is not zero, calls credit(a class's first step, v, the completions that have v in that class),
  // for each class's candidates in ascending order. Those are all the completions but the ones that do without it.
  template <class Credit>
  void share_out(Credit credit) {
    std::array<std::array<const u64*, 2>, 2> shares{{{share_.data()}}};  // by class, and by whether both could have v
    u64 words[2][2];
    if (!second_size_) {
      std::copy_n(binomial(first_.size()), limbs_, share_.begin());
      subtract_from(share_.data(), binomial(first_.size() - 1), limbs_);
    }
    for (int both = 0; second_size_ && both <= (shared_ > 0); ++both) {
      const int first = only_first(), second = only_second();
      words[0][both] = both || first ? value_[0] - split_ways(first - !both, shared_ - both, second + both) : 0;
      words[1][both] = both || second ? value_[0] - split_ways(first + both, shared_ - both, second - !both) : 0;
      shares[0][both] = &words[0][both];
      shares[1][both] = &words[1][both];
    }
    for (int second = 0; second <= (second_size_ > 0); ++second) {
      const Ints others = second ? first_ : second_;
      auto other = others.begin();
      for (int v : second ? second_ : first_) {
        while (shared_ && other != others.end() && *other < v)
          ++other;
        const bool both = shared_ && other != others.end() && *other == v;
        credit(second ? second_step_ : first_step_, v, shares[second][both]);
      }
    }
  }

 private:
  static bool contains(Ints ascending, int v) { return std::binary_search(ascending.begin(), ascending.end(), v); }

  // A merge of two ascending lists, without branches.
  static int count_common(Ints first, Ints second) {
    int common = 0;
    auto a = first.begin();
    auto b = second.begin();
    while (a != first.end() && b != second.end()) {
      const int x = *a;
      const int y = *b;
      common += x == y;
      a += x <= y;
      b += y <= x;
    }
    return common;
  }

  static bool has_edge(const Host& host, Ints ascending) {
    for (int v : ascending) {
      for (int u : host[v]) {
        if (contains(ascending, u))
          return true;
      }
    }
    return false;
  }

  int only_first() const { return int(first_.size()) - shared_; }
  int only_second() const { return int(second_.size()) - shared_; }

  // With one class: the ways to fill it from so many candidates.
  const u64* binomial(size_t candidates) const { return &ways_[candidates * limbs_]; }

  // With two: the ways to fill them from candidates that suit only the first, both, or only the second.
  u64 split_ways(int first, int shared, int second) const {
    const int width = std::max(first_size_, second_size_) + 1;
    auto choose = [&](int n, int k) { return ways_[size_t(n) * width + k]; };
    if (!shared)
      return choose(first, first_size_) * choose(second, second_size_);
    u64 ways = 0;
    for (int taken = 0; taken <= first_size_ && taken <= shared; ++taken) {
      const u64 first_ways = choose(shared, taken) * choose(first, first_size_ - taken);
      ways += first_ways * choose(second + shared - taken, second_size_);
    }
    return ways;
  }

  std::span<const u64> ways_;
  int limbs_;
  int first_step_;
  int second_step_;
  int first_size_;
  int second_size_;
  bool must_be_apart_;
  Ints first_;  // each class's candidates
  Ints second_;
  int shared_ = 0;  // how many are in both
  Vec<u64> zero_;
  Vec<u64> value_;
  Vec<u64> share_;
};

}  // namespace pc::search
