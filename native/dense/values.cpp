#include "dense/values.hpp"

#include <algorithm>
#include <bit>

#include "dispatch.hpp"

namespace pc::dense {
namespace {

constexpr u64 kLimbMask = (u64(1) << kLimbBits) - 1;
constexpr size_t kLeastCarriedWords = 128;  // at once, so that the loops over them pay for their start
constexpr size_t kMostProducts = 1 << 15;   // of two limbs, that add up within 128 bits

[[gnu::always_inline]] inline void add_words(u64* __restrict sum, const u64* __restrict term, size_t count) {
  for (size_t i = 0; i < count; ++i)
    sum[i] += term[i];
}

// The usual step: a state's words go to another's as they are. A stride of 0 is one that is not known in advance.
template <size_t Stride>
void add_alike(const Links& links, const Links::Block& block, const u64* from, u64* to, size_t any_stride) {
  const size_t stride = Stride ? Stride : any_stride;
  for (const Links::Head& head : block.heads) {
    const u64* const terms = from + head.link.left * stride;
    u64* const sums = to + head.link.out * stride;
    for (const Link& tail : links.tails(head))
      add_words(sums + tail.out * stride, terms + tail.left * stride, stride);
  }
}

void add_shifted(const Links& links, const Links::Block& block, const Values& from, Values& to) {
  const size_t from_limbs = from.limbs;
  const size_t to_limbs = to.limbs;
  const size_t from_stride = from.stride();
  const size_t to_stride = to.stride();
  for (const Links::Head& head : block.heads) {
    for (const Link& tail : links.tails(head)) {
      const Link link = head.link + tail;
      const int rise = from.low + int(link.shift) - to.low;  // from a coefficient's place in `from` to that in `to`
      const int first = std::max(-rise, 0);
      const int count = std::min(from.occupied, to.coefficients - rise) - first;
      if (count <= 0)
        continue;
      const u64* const term = from.words.data() + link.left * from_stride + first * from_limbs;
      u64* const sum = to.words.data() + link.out * to_stride + (first + rise) * to_limbs;
      if (from_limbs == to_limbs) {
        add_words(sum, term, count * to_limbs);
        continue;
      }
      for (size_t limb = 0; limb < std::min(from_limbs, to_limbs); ++limb) {
        for (int i = 0; i < count; ++i)
          sum[i * to_limbs + limb] += term[i * from_limbs + limb];
      }
    }
  }
}

// Adds columns of products to a coefficient, with all their carries. Columns past its limbs must be zero.
[[gnu::always_inline]] inline void add_columns(u64* sum, int limbs, const u128* columns, int count) {
  u128 carry = 0;
  for (int i = 0; i < limbs; ++i) {
    carry += sum[i] + (i < count ? columns[i] : 0);
    sum[i] = u64(carry) & kLimbMask;
    carry >>= kLimbBits;
  }
}

// The links of a run arrive at one state with one shift.
std::span<const Link> leading_run(std::span<const Link> tails, size_t most) {
  const size_t end = std::min(tails.size(), most);
  size_t length = 1;
  while (length < end && tails[length].out == tails[0].out && tails[length].shift == tails[0].shift)
    ++length;
  return tails.first(length);
}

// One side of a join, from some state and coefficient on.
struct Factors {
  const u64* words;
  size_t stride;
  int limbs;
};

// Adds to `sum` the products along a run. With few limbs, known in advance, the columns stay in registers.
template <int Left, int Right>
[[gnu::always_inline]] inline void add_short_products(std::span<const Link> run, Factors left, Factors right, u64* sum,
                                                      int limbs) {
  u128 columns[Left + Right - 1] = {};
  for (const Link& link : run) {
    const u64* const a = left.words + link.left * left.stride;
    const u64* const b = right.words + link.right * right.stride;
#pragma GCC unroll 4
    for (int i = 0; i < Left; ++i) {
#pragma GCC unroll 4
      for (int j = 0; j < Right; ++j)
        columns[i + j] += u128(a[i]) * b[j];
    }
  }
  add_columns(sum, limbs, columns, Left + Right - 1);
}

// A column at a time, so that it stays in registers, and its carry goes straight to the next.
void add_long_products(std::span<const Link> run, Factors left, Factors right, u64* sum, int limbs) {
  u128 column = 0;
  for (int k = 0; k < limbs; ++k) {
    const int first = std::max(k - right.limbs + 1, 0);
    const int end = std::min(k + 1, left.limbs);
    for (const Link& link : run) {
      const u64* const a = left.words + link.left * left.stride;
      const u64* const b = right.words + link.right * right.stride + k;
      for (int i = first; i < end; ++i)
        column += u128(a[i]) * b[-i];
    }
    column += sum[k];
    sum[k] = u64(column) & kLimbMask;
    column >>= kLimbBits;
  }
}

constexpr int pair_of(int left_limbs, int right_limbs) { return left_limbs << 16 | right_limbs; }

void add_run(std::span<const Link> run, Factors left, Factors right, u64* sum, int limbs) {
  switch (pair_of(left.limbs, right.limbs)) {
    case pair_of(1, 1):
      return add_short_products<1, 1>(run, left, right, sum, limbs);
    case pair_of(2, 1):
      return add_short_products<2, 1>(run, left, right, sum, limbs);
    case pair_of(1, 2):
      return add_short_products<1, 2>(run, left, right, sum, limbs);
    case pair_of(2, 2):
      return add_short_products<2, 2>(run, left, right, sum, limbs);
    default:
      return add_long_products(run, left, right, sum, limbs);
  }
}

}  // namespace

Carrier::Carrier(const Values& values)
    : seen_((kLeastCarriedWords / values.stride() + 1) * values.stride(), 0), carries_(seen_.size() + 1, 0) {}

// A coefficient's last limb has no carry, as its bits are bounded. So the words need not be told apart.
void Carrier::carry(std::span<u64> words) {
  u64* __restrict const seen = seen_.data();
  u64* __restrict const carries = carries_.data();
  const size_t period = seen_.size();
  dispatch([=] {
    for (size_t first = 0; first < words.size(); first += period) {
      u64* __restrict const some = words.data() + first;
      const size_t count = std::min(period, words.size() - first);
      for (size_t i = 0; i < count; ++i)
        carries[i + 1] = some[i] >> kLimbBits;
      for (size_t i = 0; i < count; ++i) {
        some[i] = (some[i] & kLimbMask) + carries[i];
        seen[i] |= some[i];
      }
    }
  });
}

void Carrier::merge(const Carrier& other) {
  for (size_t i = 0; i < seen_.size(); ++i)
    seen_[i] |= other.seen_[i];
}

// The limbs below the highest are worth less than 2 in it, so 1 more than it has as many bits as any value needs.
void Carrier::describe(Values& values) const {
  int bits = 1;
  int occupied = 0;
  for (size_t i = 0; i < seen_.size(); ++i) {
    if (!seen_[i])
      continue;
    bits = std::max(bits, int(i % values.limbs) * kLimbBits + int(std::bit_width(seen_[i] + 1)));
    occupied = std::max(occupied, int(i % values.stride() / values.limbs) + 1);
  }
  values.bits = std::min(values.bits, bits);
  values.occupied = occupied;
  values.load = 1;
}

void add_sums(const Links& links, const Links::Block& block, const Values& from, Values& to) {
  const bool alike =
      !links.most_shift && from.low == to.low && from.coefficients == to.coefficients && from.limbs == to.limbs;
  const u64* const terms = from.words.data();
  u64* const sums = to.words.data();
  dispatch([&] {
    if (!alike)
      return add_shifted(links, block, from, to);
    switch (to.stride()) {
      case 1:
        return add_alike<1>(links, block, terms, sums, 1);
      case 2:
        return add_alike<2>(links, block, terms, sums, 2);
      case 3:
        return add_alike<3>(links, block, terms, sums, 3);
      case 4:
        return add_alike<4>(links, block, terms, sums, 4);
      default:
        return add_alike<0>(links, block, terms, sums, to.stride());
    }
  });
}

void add_products(const Links& links, const Links::Block& block, const Values& left, const Values& right, Values& to) {
  const int left_limbs = left.limbs_in_use();
  const int right_limbs = right.limbs_in_use();
  if (size_t(std::max(left_limbs, right_limbs)) >= kMostProducts)
    throw Tangled();
  const size_t longest_run = kMostProducts / std::min(left_limbs, right_limbs);
  Ticker ticker;
  for (const Links::Head& head : block.heads) {
    const u64* const lefts = left.words.data() + head.link.left * left.stride();
    const u64* const rights = right.words.data() + head.link.right * right.stride();
    for (std::span<const Link> tails = links.tails(head); !tails.empty();) {
      const std::span<const Link> run = leading_run(tails, longest_run);
      tails = tails.subspan(run.size());
      u64* const sums = to.words.data() + (head.link.out + run[0].out) * to.stride();
      const int rise = left.low + right.low + int(head.link.shift + run[0].shift) - to.low;
      for (int i = 0; i < left.occupied; ++i) {
        const Factors a{lefts + i * left.limbs, left.stride(), left_limbs};
        const int end = std::min(right.occupied, to.coefficients - rise - i);
        for (int j = std::max(-rise - i, 0); j < end; ++j) {
          const Factors b{rights + j * right.limbs, right.stride(), right_limbs};
          add_run(run, a, b, sums + (rise + i + j) * to.limbs, to.limbs);
        }
        ticker.tick(run.size() * right.occupied);
      }
    }
  }
}

}  // namespace pc::dense
