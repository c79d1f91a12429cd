// The monomials within a limit on each variable's power. They are numbered in mixed radix, so products are sums.
#pragma once

#include <bit>

#include "graph/graph.hpp"

namespace pc::clusters {

class Monomials {
 public:
  // The first `types` variables count components.
  Monomials(Ints limits, int types) {
    int shift = 0;
    for (int variable = 0; variable < int(limits.size()); ++variable) {
      const int limit = limits[variable];
      const int multiples = size() * limit;
      for (int i = 0; i < multiples; ++i) {
        codes_.push_back(codes_[i] + (u64(1) << shift));
        components_.push_back(components_[i] + (variable < types));
      }
      if (limit) {
        shift += std::bit_width(unsigned(limit));
        guards_ |= u64(1) << shift;
        ++shift;
      }
    }
    divisors_.resize(size());
  }

  int size() const { return int(codes_.size()); }
  int greatest() const { return size() - 1; }
  u64 components(int monomial) const { return components_[monomial]; }
  bool divides(int a, int b) const { return !((codes_[b] - codes_[a]) & guards_); }

  // Ascending, so the constant monomial is first.
  Ints divisors(int monomial) {
    if (divisors_[monomial].empty()) [[unlikely]]
      find_divisors(monomial);
    return divisors_[monomial];
  }

 private:
  [[gnu::noinline]] void find_divisors(int monomial) {
    for (int i = 0; i <= monomial; ++i) {
      if (divides(i, monomial))
        divisors_[monomial].push_back(i);
    }
  }

  // A code holds the powers in bit fields, each under a guard bit that a negative difference sets.
  Vec<u64> codes_{0};
  u64 guards_ = 0;
  Vec<u64> components_{0};
  Vec<Vec<int>> divisors_;
};

}  // namespace pc::clusters
