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

// Pairs of coefficients whose sizes have one sum. From each pair to the next, the left one rises and the right one
// falls.
struct Pairs {
  const u64* left;
  const u64* right;
  int count;
  int left_limbs;
  int right_limbs;
};

// Links that arrive at one state with one shift, as the places of their two factors.
class Run {
 public:
  static constexpr size_t kMostLinks = 64;  // enough to make up for the carries after them

  // Takes the first of these links, and as many more as belong with it.
  Run(std::span<const Link> tails, size_t left_stride, size_t right_stride) {
    const size_t most = std::min(tails.size(), kMostLinks);
    for (; size_ < most && tails[size_].out == tails[0].out && tails[size_].shift == tails[0].shift; ++size_)
      places_[size_] = {tails[size_].left * left_stride, tails[size_].right * right_stride};
  }

  size_t size() const { return size_; }

  // Adds up the products of so many limbs from each side. They are few, so that their columns stay in registers.
  template <int Left, int Right>
  [[gnu::always_inline]] void add_tile(const Pairs& pairs, int left_limb, int right_limb, u128* columns) const {
    u128 sums[Left + Right - 1] = {};
    for (int pair = 0; pair < pairs.count; ++pair) {
      const u64* const left = pairs.left + pair * pairs.left_limbs + left_limb;
      const u64* const right = pairs.right - pair * pairs.right_limbs + right_limb;
      for (const Places& place : std::span(places_, size_)) {
#pragma GCC unroll 4
        for (int k = 0; k < Left * Right; ++k)
          sums[k / Right + k % Right] += u128(left[place.left + k / Right]) * right[place.right + k % Right];
      }
    }
#pragma GCC unroll 3
    for (int k = 0; k < Left + Right - 1; ++k)
      columns[left_limb + right_limb + k] += sums[k];
  }

  template <int Right>
  [[gnu::always_inline]] void add_tiles(const Pairs& pairs, int left_limbs, int right_limb, u128* columns) const {
    int limb = 0;
    for (; limb + 2 <= left_limbs; limb += 2)
      add_tile<2, Right>(pairs, limb, right_limb, columns);
    if (limb < left_limbs)
      add_tile<1, Right>(pairs, limb, right_limb, columns);
  }

 private:
  struct Places {
    size_t left;
    size_t right;
  };

  Places places_[kMostLinks];
  size_t size_ = 0;
};

// Sums of products, with a column of 128 bits for each limb of the result.
class Multiplier {
 public:
  Multiplier(const Values& left, const Values& right, int limbs)
      : left_limbs_(left.limbs_in_use()), right_limbs_(right.limbs_in_use()), limbs_(limbs) {
    most_pairs = int(kMostProducts / Run::kMostLinks) / std::min(left_limbs_, right_limbs_);
    if (!most_pairs)
      throw Tangled();
    columns_.resize(std::max(left_limbs_ + right_limbs_, limbs));
  }

  int most_pairs;  // in one call of `add`

  // The columns past the result's limbs stay zero, as its bits are bounded.
  [[gnu::always_inline]] void add(const Run& run, const Pairs& pairs, u64* sum) {
    u128* const columns = columns_.data();
    int j = 0;
    for (; j + 2 <= right_limbs_; j += 2)
      run.add_tiles<2>(pairs, left_limbs_, j, columns);
    if (j < right_limbs_)
      run.add_tiles<1>(pairs, left_limbs_, j, columns);
    u128 carry = 0;
    for (int k = 0; k < limbs_; ++k) {
      carry += columns[k] + sum[k];
      columns[k] = 0;
      sum[k] = u64(carry) & kLimbMask;
      carry >>= kLimbBits;
    }
  }

 private:
  const int left_limbs_;
  const int right_limbs_;
  const int limbs_;
  std::vector<u128> columns_;
};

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
  Multiplier multiplier(left, right, to.limbs);
  Ticker ticker;
  auto add_series = [&](const Run& run, Link head, Link first) {
    const u64* const lefts = left.words.data() + head.left * left.stride();
    const u64* const rights = right.words.data() + head.right * right.stride();
    u64* const sums = to.words.data() + first.out * to.stride();
    const int rise = left.low + right.low + int(first.shift) - to.low;
    for (int place = std::max(rise, 0); place < to.coefficients; ++place) {
      const int both = place - rise;  // the sum of two factors' places
      const int end = std::min(left.occupied, both + 1);
      for (int i = std::max(both - right.occupied + 1, 0); i < end; i += multiplier.most_pairs) {
        const int count = std::min(end - i, multiplier.most_pairs);
        const Pairs pairs{lefts + i * left.limbs, rights + (both - i) * right.limbs, count, left.limbs, right.limbs};
        multiplier.add(run, pairs, sums + place * to.limbs);
        ticker.tick(run.size() * count);
      }
    }
  };
  dispatch([&] {
    for (const Links::Head& head : block.heads) {
      for (std::span<const Link> tails = links.tails(head); !tails.empty();) {
        const Run run(tails, left.stride(), right.stride());
        add_series(run, head.link, head.link + tails[0]);
        tails = tails.subspan(run.size());
      }
    }
  });
}

}  // namespace pc::dense
