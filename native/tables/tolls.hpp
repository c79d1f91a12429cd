// What the moves of one step add to the weight and to the product of a copy.
#pragma once

#include <array>

#include "tables/values/values.hpp"

namespace pc {

// See `parts` in spec.hpp.
class TakesParts {
 public:
  virtual ~TakesParts() = default;
  virtual void parts(int node, u32 choice, Vec<int>& out) const = 0;
};

struct Toll {
  u32 choice = 0;
  bool allowed = true;  // whether it takes all the forced edges that are due
  i64 weight = 0;
  u64 tally = 0;
  Vec<u64> factor;      // empty if there are no factors
  int factor_bits = 0;  // that it can add to an exact number
  Vec<int> entries;     // in the tariff: the vertex, and its parts
};

// Works out each toll when it is first asked for. Every thread has its own. A join's links have no tolls.
class Tolls {
 public:
  Tolls(const Problem& problem, const TakesParts& spec, int node);

  // Tolls are numbered as they are met. The first is that of leaving the vertex out.
  size_t number(const Link& link) {
    if (!link.uses)
      return 0;
    u32& hint = hints_[(link.other * kScatter) >> kHintShift];
    if (hint == 0 || tolls_[hint].choice != link.other)
      hint = find(link.other);
    return hint;
  }

  // These are valid until the next new toll.
  const Toll& operator[](size_t number) const { return tolls_[number]; }
  const Toll& of(const Link& link) { return (*this)[number(link)]; }

  int most_factor_bits(Links links);

 private:
  static constexpr u32 kScatter = 0x9e3779b9;
  static constexpr int kHintShift = 25;  // leaves 128 hints; few steps have more choices

  u32 find(u32 choice);
  void multiply(Toll& toll, int entry) const;

  const Problem& problem_;
  const TakesParts& spec_;
  int node_;
  int vertex_;
  Vec<Toll> tolls_;
  std::array<u32, (size_t(1) << (32 - kHintShift))> hints_ = {};
};

}  // namespace pc
