#include <array>
#include <mutex>

#include "census/census.hpp"

namespace pc {
namespace {

// A permutation of the vertices, applied to a code one byte at a time.
class Renumbering {
 public:
  template <class Permutation>
  Renumbering(int k, Permutation to) {
    for (int b = 1; b < k; ++b) {
      for (int a = 0; a < b; ++a)
        move_bit(bit_of(k, a, b), bit_of(k, to(a), to(b)));
    }
  }

  int operator()(int code) const {
    return images_[0][code & 255] | images_[1][(code >> 8) & 255] | images_[2][code >> 16];
  }

 private:
  static constexpr int kBytes = 3;
  static_assert(code_bits(kLargestCensus) <= 8 * kBytes);

  // The place of a pair in a code on k vertices, from the lowest bit.
  static int bit_of(int k, int a, int b) {
    const int pairs_before = code_bits(std::max(a, b)) + std::min(a, b);
    return code_bits(k) - 1 - pairs_before;
  }

  void move_bit(int from, int to) {
    for (int byte = 0; byte < 256; ++byte) {
      const bool is_set = (byte >> (from % 8)) & 1;
      if (is_set)
        images_[from / 8][byte] |= 1 << to;
    }
  }

  std::array<std::array<int, 256>, kBytes> images_{};
};

// A swap and a rotation generate all permutations, so a flood along them fills one shape's numberings.
Shapes classify(int k) {
  constexpr uint16_t kUnseen = 0xffff;
  const Renumbering swap(k, [](int v) { return v < 2 ? 1 - v : v; });
  const Renumbering rotate(k, [k](int v) { return (v + 1) % k; });
  Shapes found{{}, Vec<uint16_t>(size_t(1) << code_bits(k), kUnseen)};
  Vec<int> flood;
  for (int code = int(found.index.size()) - 1; code >= 0; --code) {
    if (found.index[code] != kUnseen)
      continue;
    const uint16_t shape = uint16_t(found.codes.size());
    found.codes.push_back(code);
    found.index[code] = shape;
    flood.assign(1, code);
    for (size_t i = 0; i < flood.size(); ++i) {
      for (int next : {swap(flood[i]), rotate(flood[i])}) {
        if (found.index[next] != kUnseen)
          continue;
        found.index[next] = shape;
        flood.push_back(next);
      }
    }
  }
  return found;
}

}  // namespace

const Shapes& shapes(int k) {
  static std::array<Shapes, kLargestCensus + 1> known;
  static std::array<std::once_flag, kLargestCensus + 1> made;
  if (k < kSmallestCensus || k > kLargestCensus)
    throw std::invalid_argument("a census takes 3 to 7 vertices");
  std::call_once(made[k], [k] { known[k] = classify(k); });
  return known[k];
}

}  // namespace pc
