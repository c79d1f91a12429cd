#include "dense/sums.hpp"

#include <algorithm>
#include <bit>

#include "dispatch.hpp"

namespace pc::dense {
namespace {

constexpr size_t kMostProducts = 1 << 15;  // of two limbs, that add up within 128 bits

[[gnu::always_inline]] inline void add_words(u64* __restrict sum, const u64* __restrict term, size_t count) {
  for (size_t i = 0; i < count; ++i)
    sum[i] += term[i];
}

// The usual step: a state's words go to another's as they are. A stride of 0 is one that is not known in advance.
template <size_t Stride>
void add_alike(const Links& links, const Links::Block& block, Pages::Places from, u64* sums, size_t any_stride) {
  const size_t stride = Stride ? Stride : any_stride;
  from.bytes = stride * sizeof(u64);
  for (const Links::Head& head : links.heads(block)) {
    const u32 first = head.link.left;
    for (const Link& tail : links.tails(head))
      add_words(sums + tail.out * stride, from[first + tail.left], stride);
  }
}

// The coefficients of a left value that have a place in the sums, if their sizes grow by so much.
struct Overlap {
  Overlap(const Values& from, const Values& to, int growth) {
    const int rise = from.low + growth - to.low;
    const int first = std::max(-rise, 0);
    count = std::min(from.occupied, to.coefficients - rise) - first;
    term = size_t(first) * from.limbs;
    sum = size_t(first + rise) * to.limbs;
  }

  int count;
  size_t term;  // where they start, in the words of a state
  size_t sum;
};

// Adds the first `limbs` of each of so many coefficients.
[[gnu::always_inline]] inline void add_series(u64* sum, size_t sum_limbs, const u64* term, size_t term_limbs,
                                              size_t limbs, int count) {
  if (limbs == sum_limbs && limbs == term_limbs)
    return add_words(sum, term, count * limbs);
  for (size_t limb = 0; limb < limbs; ++limb) {
    for (int i = 0; i < count; ++i)
      sum[i * sum_limbs + limb] += term[i * term_limbs + limb];
  }
}

void add_shifted(const Links& links, const Links::Block& block, const Values from, const Values to, u64* sums) {
  const Pages::Places terms = from.pages->places();
  const size_t limbs = std::min(from.limbs, to.limbs);
  for (const Links::Head& head : links.heads(block)) {
    for (const Link& tail : links.tails(head)) {
      const Overlap overlap(from, to, int(head.link.shift + tail.shift));
      if (overlap.count > 0)
        add_series(sums + tail.out * to.stride() + overlap.sum, to.limbs,
                   terms[head.link.left + tail.left] + overlap.term, from.limbs, limbs, overlap.count);
    }
  }
}

// A rounded number, or a sum of them.
struct Doubles {
  double leading = 0;
  double rest = 0;

  static Doubles at(const u64* words) { return {std::bit_cast<double>(words[0]), std::bit_cast<double>(words[1])}; }

  void put(u64* words) const {
    words[0] = std::bit_cast<u64>(leading);
    words[1] = std::bit_cast<u64>(rest);
  }

  // What the leading sum loses is found exactly, by Knuth's two-sum.
  [[gnu::always_inline]] void add_product(Doubles a, Doubles b) {
    const double term = a.leading * b.leading;
    const double sum = leading + term;
    const double taken = sum - leading;
    const double lost = (leading - (sum - taken)) + (term - taken);
    rest += lost + (a.leading * b.rest + a.rest * (b.leading + b.rest));
    leading = sum;
  }
};

// The links of one head, with a part of their common factor.
struct Multiples {
  std::span<const Link> tails;
  Pages::Places terms;
  u32 first;
  u64* sums;
  size_t stride;
  Overlap overlap;

  template <class Add>
  [[gnu::always_inline]] void for_each(Add add) const {
    for (const Link& tail : tails)
      add(sums + tail.out * stride + overlap.sum, terms[first + tail.left] + overlap.term, overlap.count);
  }
};

[[gnu::always_inline]] inline void add_rounded_multiples(const Multiples multiples, Doubles factor) {
  multiples.for_each([=](u64* sum, const u64* term, int count) {
    for (int i = 0; i < 2 * count; i += 2) {
      Doubles total = Doubles::at(sum + i);
      total.add_product(Doubles::at(term + i), factor);
      total.put(sum + i);
    }
  });
}

// For a factor so small that the words have room for it.
[[gnu::always_inline]] inline void add_small_multiples(const Multiples multiples, u64 factor, size_t limbs) {
  multiples.for_each([=](u64* __restrict sum, const u64* __restrict term, int count) {
    for (size_t i = 0; i < count * limbs; ++i)
      sum[i] += term[i] * u32(factor);
  });
}

// The factor is a limb at this place. Whatever would pass the last limb of a sum is zero, as its bits are bounded.
[[gnu::always_inline]] inline void add_exact_multiples(const Multiples multiples, u64 factor, size_t place,
                                                       const Values& from, size_t sum_limbs) {
  constexpr int kSpare = 64 - kLimbBits;
  const size_t term_limbs = from.limbs;
  const size_t limbs = std::min(term_limbs, sum_limbs - place);
  if (factor == 1) {
    return multiples.for_each([=](u64* sum, const u64* term, int count) {
      add_series(sum + place, sum_limbs, term, term_limbs, limbs, count);
    });
  }
  // Both sides are moved up, so that the product's upper word is its second limb.
  const u64 raised = factor << kSpare / 2;
  multiples.for_each([=](u64* sum, const u64* term, int count) {
    for (sum += place; count--; sum += sum_limbs, term += term_limbs) {
      u64 carry = 0;
      for (size_t limb = 0; limb < limbs; ++limb) {
        const u128 product = u128(term[limb] << kSpare / 2) * raised;
        sum[limb] += (u64(product) >> kSpare) + carry;
        carry = u64(product >> 64);
      }
      if (place + limbs < sum_limbs)
        sum[limbs] += carry;
    }
  });
}

// Gathers pairs of states whose products go to one sum with one shift, and then adds them up at once.
class Run {
 public:
  static constexpr size_t kMostLinks = 64;  // enough to make up for the carries after them

  explicit Run(const Operands& operands)
      : left_(operands.left), right_(operands.right), to_(operands.to), moduli_(operands.moduli) {
    if (to_.rounded || moduli_)
      return;
    left_limbs_ = left_.limbs_in_use();
    right_limbs_ = right_.limbs_in_use();
    most_pairs_ = int(kMostProducts / kMostLinks) / std::min(left_limbs_, right_limbs_);
    if (!most_pairs_)
      throw Tangled();
    columns_.resize(std::max(left_limbs_ + right_limbs_, to_.limbs));
  }

  // At most `kMostLinks`, from a head's ranks in the two tables.
  [[gnu::always_inline]] void gather(std::span<const Link> tails, Pages::Places lefts, u32 left, Pages::Places rights,
                                     u32 right, u32 Link::*in_right) {
    Factors* next = factors_ + size_;
    size_ += tails.size();
    for (const Link& tail : tails)
      *next++ = {lefts[left + tail.left], rights[right + tail.*in_right]};
  }

  void add_to(u64* sums, u32 shift) {
    const int rise = left_.low + right_.low + int(shift) - to_.low;
    for (int place = std::max(rise, 0); place < to_.coefficients; ++place) {
      const int both = place - rise;  // the sum of two factors' places
      const int end = std::min(left_.occupied, both + 1);
      for (int i = std::max(both - right_.occupied + 1, 0); i < end; i += most_pairs_) {
        const Pairs pairs{size_t(i) * left_.limbs, size_t(both - i) * right_.limbs, std::min(end - i, most_pairs_)};
        if (to_.rounded)
          add_rounded(pairs, sums + place * to_.limbs);
        else if (moduli_)
          add_residues(pairs, sums + place * to_.limbs);
        else
          add_exact(pairs, sums + place * to_.limbs);
        ticker_.tick(size_ * pairs.count);
      }
    }
    size_ = 0;
  }

 private:
  struct Factors {
    const u64* left;
    const u64* right;
  };

  // Pairs of coefficients whose sizes have one sum. From each pair to the next, the left one rises and the right one
  // falls.
  struct Pairs {
    size_t left;
    size_t right;
    int count;
  };

  void add_rounded(Pairs pairs, u64* sum) const {
    Doubles total = Doubles::at(sum);
    for (int i = 0; i < 2 * pairs.count; i += 2) {
      for (const Factors& factors : std::span(factors_, size_))
        total.add_product(Doubles::at(factors.left + pairs.left + i), Doubles::at(factors.right + pairs.right - i));
    }
    total.put(sum);
  }

  // Under so many moduli from the first on. They are few, so that their sums stay in registers.
  template <int Count>
  [[gnu::always_inline]] void add_some_residues(Pairs pairs, int first, u64* sum) const {
    u128 sums[Count] = {};
    for (int pair = 0; pair < pairs.count; ++pair) {
      const size_t left = pairs.left + pair * left_.limbs + first;
      const size_t right = pairs.right - pair * right_.limbs + first;
      for (const Factors& factors : std::span(factors_, size_)) {
        const u64* const a = factors.left + left;
        const u64* const b = factors.right + right;
#pragma GCC unroll 3
        for (int i = 0; i < Count; ++i)
          sums[i] += u128(a[i]) * b[i];
      }
    }
#pragma GCC unroll 3
    for (int i = 0; i < Count; ++i)
      sum[first + i] = moduli_->reduced(sums[i] + sum[first + i], first + i);
  }

  [[gnu::noinline]] void add_residues(Pairs pairs, u64* sum) const {
    int first = 0;
    for (; first + 3 <= to_.limbs; first += 3)
      add_some_residues<3>(pairs, first, sum);
    for (; first < to_.limbs; ++first)
      add_some_residues<1>(pairs, first, sum);
  }

  // Adds up the products of so many limbs from each side. They are few, so that their columns stay in registers.
  template <int Left, int Right>
  [[gnu::always_inline]] void add_tile(Pairs pairs, int left_limb, int right_limb) {
    constexpr bool kKaratsuba = Left == 2 && Right == 2;  // three products do for four; its sum may wrap on the way
    u128 sums[Left + Right - 1] = {};
    for (int pair = 0; pair < pairs.count; ++pair) {
      const size_t left = pairs.left + pair * left_.limbs + left_limb;
      const size_t right = pairs.right - pair * right_.limbs + right_limb;
      for (const Factors& factors : std::span(factors_, size_)) {
        const u64* const a = factors.left + left;
        const u64* const b = factors.right + right;
        sums[0] += u128(a[0]) * b[0];
        if constexpr (Left + Right > 2)
          sums[Left + Right - 2] += u128(a[Left - 1]) * b[Right - 1];
        if constexpr (kKaratsuba)
          sums[1] += u128(a[0] + a[1]) * (b[0] + b[1]);
      }
    }
    if constexpr (kKaratsuba)
      sums[1] -= sums[0] + sums[2];
#pragma GCC unroll 3
    for (int k = 0; k < Left + Right - 1; ++k)
      columns_[left_limb + right_limb + k] += sums[k];
  }

  template <int Right>
  [[gnu::always_inline]] void add_tiles(Pairs pairs, int right_limb) {
    int limb = 0;
    for (; limb + 2 <= left_limbs_; limb += 2)
      add_tile<2, Right>(pairs, limb, right_limb);
    if (limb < left_limbs_)
      add_tile<1, Right>(pairs, limb, right_limb);
  }

  // The columns past the result's limbs stay zero, as its bits are bounded.
  [[gnu::always_inline]] void add_exact(Pairs pairs, u64* sum) {
    int j = 0;
    for (; j + 2 <= right_limbs_; j += 2)
      add_tiles<2>(pairs, j);
    if (j < right_limbs_)
      add_tiles<1>(pairs, j);
    u128 carry = 0;
    for (int k = 0; k < to_.limbs; ++k) {
      carry += columns_[k] + sum[k];
      columns_[k] = 0;
      sum[k] = u64(carry) & kLimbMask;
      carry >>= kLimbBits;
    }
  }

  const Values& left_;
  const Values& right_;
  const Values& to_;
  const Moduli* moduli_;
  int left_limbs_ = 0;
  int right_limbs_ = 0;
  int most_pairs_ = kMostProducts / kMostLinks;  // that are added up before a carry
  Vec<u128> columns_;                            // one for each limb of the result
  Factors factors_[kMostLinks];
  size_t size_ = 0;
  Ticker ticker_;
};

// The first of these links, and as many more as arrive with it.
std::span<const Link> first_run(std::span<const Link> tails) {
  const size_t most = std::min(tails.size(), Run::kMostLinks);
  size_t size = 1;
  while (size < most && tails[size].out == tails[0].out && tails[size].shift == tails[0].shift)
    ++size;
  return tails.first(size);
}

// The first of these heads, and those with the same tails and shift.
std::span<const Links::Head> first_alike(std::span<const Links::Head> heads, size_t most) {
  size_t size = 1;
  while (size < std::min(heads.size(), most) && heads[size].node == heads[0].node &&
         heads[size].link.shift == heads[0].link.shift)
    ++size;
  return heads.first(size);
}

}  // namespace

void add_sums(const Operands& operands, const Links::Block& block, u64* sums) {
  const Links& links = operands.links;
  const Values& from = operands.left;
  const Values& to = operands.to;
  const bool alike =
      !links.most_shift && from.low == to.low && from.coefficients == to.coefficients && from.limbs == to.limbs;
  const Pages::Places terms = from.pages->places();
  dispatch([&] {
    if (!alike)
      return add_shifted(links, block, from, to, sums);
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

void add_multiples(const Operands& operands, const Links::Block& block, u64* sums) {
  const Values& from = operands.left;
  const Values& factors = operands.right;
  const Values& to = operands.to;
  const bool small = from.limbs == to.limbs && !to.rounded && factors.bits < 64 - kLimbBits &&
                     (operands.links.fan_in * factors.occupied << factors.bits) <= kMostLoad;
  dispatch([&] {
    for (const Links::Head& head : operands.links.heads(block)) {
      const std::span<const Link> tails = operands.links.tails(head);
      const Link link = head.link + tails[0];
      const u64* factor = factors.pages->places()[link.right];
      for (int i = 0; i < factors.occupied; ++i, factor += factors.limbs) {
        const Overlap overlap(from, to, int(link.shift) + factors.low + i);
        const Multiples multiples{tails, from.pages->places(), head.link.left, sums, to.stride(), overlap};
        if (overlap.count > 0 && to.rounded && factor[0])
          add_rounded_multiples(multiples, Doubles::at(factor));
        for (int limb = 0; overlap.count > 0 && !to.rounded && limb < factors.limbs_in_use(); ++limb) {
          if (small && factor[0] > 1)
            add_small_multiples(multiples, factor[0], to.limbs);
          else if (factor[limb])
            add_exact_multiples(multiples, factor[limb], limb, from, to.limbs);
        }
      }
    }
  });
}

void add_products(const Operands& operands, const Links::Block& block, u64* sums) {
  const Pages::Places lefts = operands.left.pages->places();
  const Pages::Places rights = operands.right.pages->places();
  Run run(operands);
  for (std::span<const Links::Head> heads = operands.links.heads(block); !heads.empty();) {
    std::span<const Link> tails = operands.links.tails(heads[0]);
    const size_t longest = first_run(tails).size();
    const std::span<const Links::Head> alike = first_alike(heads, Run::kMostLinks / longest);
    while (!tails.empty()) {
      const std::span<const Link> some = first_run(tails.first(std::min(tails.size(), Run::kMostLinks / alike.size())));
      for (const Links::Head& head : alike)
        run.gather(some, lefts, head.link.left, rights, head.link.right, &Link::right);
      run.add_to(sums + some[0].out * operands.to.stride(), alike[0].link.shift + some[0].shift);
      tails = tails.subspan(some.size());
    }
    heads = heads.subspan(alike.size());
  }
}

void add_credits(const Operands& operands, const Links::Block& block, u32 spared, u64* sums) {
  const Pages::Places lefts = operands.left.pages->places();
  const Pages::Places rights = operands.right.pages->places();
  Run run(operands);
  for (const Links::Head& head : operands.links.heads(block)) {
    std::span<const Link> tails = operands.links.tails(head);
    const Link link = head.link + tails[0];
    while (link.right != spared && !tails.empty()) {
      const std::span<const Link> some = tails.first(std::min(tails.size(), Run::kMostLinks));
      run.gather(some, lefts, head.link.left, rights, head.link.out, &Link::out);
      run.add_to(sums + link.right * operands.to.stride(), link.shift);
      tails = tails.subspan(some.size());
    }
  }
}

}  // namespace pc::dense
