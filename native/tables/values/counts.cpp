#include "tables/values/counts.hpp"

#include "dispatch.hpp"
#include "tables/values/numbers.hpp"

namespace pc {
namespace {

constexpr int kLimbBits = 64;
constexpr int kAnyLimbs = 0;  // in place of a number of limbs: the tables may have any, and need not agree

// If fewer of its products are not zero, a join is faster by looking for them than by adding all in registers.
constexpr double kLeastFullShare = 0.2;

int limbs_for(int bits) { return (bits + kLimbBits - 1) / kLimbBits; }

// A sum of so many terms is at most this many bits longer than the longest of them.
int bits_to_sum(u64 terms) { return int(std::bit_width(terms - 1)); }

// Lowers the table's bound on its bits to the truth.
void measure_bits(Values& values) {
  for (int limb = limbs_for(values.bits) - 1; limb >= 0; --limb) {
    u64 any = 0;
    for (size_t i = limb; i < values.words.size(); i += values.limbs)
      any |= values.words[i];
    values.bits = std::max(1, kLimbBits * limb + int(std::bit_width(any)));
    if (any)
      return;
  }
}

double share_not_zero(const Values& values) {
  size_t words = 0;
  for (size_t i = 0; i < values.words.size(); i += values.limbs)
    words += is_zero(&values.words[i], values.limbs) ? 0 : values.limbs;
  return double(words) / double(values.words.size() + 1);
}

void make_room(Values& values, u64 coefficients, int bits) {
  values.bits = bits;
  values.limbs = limbs_for(bits);
  fit(values.words, coefficients * values.limbs);
}

inline u128 load_pair(const u64* at) { return u128(at[1]) << kLimbBits | at[0]; }

inline void store_pair(u64* at, u128 value) {
  at[0] = u64(value);
  at[1] = u64(value >> kLimbBits);
}

template <int Limbs>
inline void add_fixed(u64* __restrict sum, const u64* __restrict term) {
  if constexpr (Limbs == 1) {
    sum[0] += term[0];
  } else {
    u128 low;
    const u64 carry = __builtin_add_overflow(load_pair(sum), load_pair(term), &low);
    store_pair(sum, low);
    if constexpr (Limbs == 3)
      sum[2] += term[2] + carry;
    if constexpr (Limbs == 4)
      store_pair(sum + 2, load_pair(sum + 2) + load_pair(term + 2) + carry);
  }
}

// Adds a run of coefficients to another.
template <int Limbs>
inline void add_run(u64* __restrict sums, size_t sum_limbs, const u64* __restrict terms, size_t term_limbs,
                    size_t count) {
  for (size_t i = 0; i < count; ++i) {
    if constexpr (Limbs == kAnyLimbs)
      add_to(sums + i * sum_limbs, int(sum_limbs), terms + i * term_limbs, int(term_limbs));
    else
      add_fixed<Limbs>(sums + i * Limbs, terms + i * Limbs);
  }
}

template <int Limbs>
void add_unsized_steps(Links links, const Values& from, Values& to) {
  u64* const sums = to.words.data();
  const u64* const terms = from.words.data();
  const size_t sum_limbs = Limbs == kAnyLimbs ? to.limbs : Limbs;
  const size_t term_limbs = Limbs == kAnyLimbs ? from.limbs : Limbs;
  for (const Link& link : links) {
    if (link.to != Link::kDropped)
      add_run<Limbs>(sums + link.to * sum_limbs, sum_limbs, terms + link.from * term_limbs, term_limbs, 1);
  }
}

template <int Limbs>
void add_sized_steps(Links links, const Values& from, Values& to) {
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped)
      continue;
    const Row& source = from.rows[link.from];
    const Row& target = to.rows[link.to];
    const Sizes sizes = shifted_overlap(source, link.shift, target);
    if (sizes.high < sizes.low)
      continue;
    const int count = sizes.high - sizes.low + 1;
    u64* const sums = to.at(target, sizes.low + link.shift);
    const u64* const terms = from.at(source, sizes.low);
    ticker.tick(count);
    add_run<Limbs>(sums, to.limbs, terms, from.limbs, count);
  }
}

template <int Limbs>
void add_steps_of(Links links, const Values& from, Values& to) {
  if (to.sized)
    add_sized_steps<Limbs>(links, from, to);
  else
    add_unsized_steps<Limbs>(links, from, to);
}

template <int Limbs>
inline u128 load_short(const u64* at) {
  return Limbs == 2 ? load_pair(at) : u128(at[0]);
}

// Where every sum fits in two limbs, so that it stays in registers. The factors fit in LeftLimbs and RightLimbs.
template <int LeftLimbs, int RightLimbs>
void add_short_joins(Links links, const Values& left, const Values& right, Values& to) {
  const size_t left_stride = left.limbs;
  const size_t right_stride = right.limbs;
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped)
      continue;
    const Row x = left.rows[link.from];
    const Row y = right.rows[link.other];
    const Row target = to.rows[link.to];
    const u64* const left_series = left.at(x, x.low);
    const u64* const right_series = right.at(y, y.low);
    const int largest = std::min(target.high, x.high + y.high);
    for (int size = std::max(target.low, x.low + y.low); size <= largest; ++size) {
      const int first = std::max(y.low, size - x.high);
      const int last = std::min(y.high, size - x.low);
      u64* const sum = to.at(target, size);
      u128 total = to.limbs == 2 ? load_pair(sum) : sum[0];
      for (int right_size = first; right_size <= last; ++right_size) {
        const u128 left_factor = load_short<LeftLimbs>(left_series + (size - right_size - x.low) * left_stride);
        const u128 right_factor = load_short<RightLimbs>(right_series + (right_size - y.low) * right_stride);
        total += left_factor * right_factor;
      }
      // The low limb goes last, as with one limb the two are the same word.
      sum[to.limbs - 1] = u64(total >> kLimbBits);
      sum[0] = u64(total);
      ticker.tick(last - first + 1);
    }
  }
}

void add_long_joins(Links links, const Values& left, const Values& right, Values& to) {
  const int left_limbs = limbs_for(left.bits);
  const int right_limbs = limbs_for(right.bits);
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped)
      continue;
    const Row x = left.rows[link.from];
    const Row y = right.rows[link.other];
    const Row target = to.rows[link.to];
    for_products(x, y, target, [&](int left_size, int right_size) {
      ticker.tick(to.limbs);
      u64* const sum = to.at(target, left_size + right_size);
      add_product(sum, to.limbs, right.at(y, right_size), right_limbs, left.at(x, left_size), left_limbs);
    });
  }
}

template <class Numbers>
void add_factored_steps(Links links, Tolls tolls, const Values& from, Values& to) {
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped)
      continue;
    const Row source = to.sized ? from.rows[link.from] : Row{0, 0, link.from};
    const Row target = to.sized ? to.rows[link.to] : Row{0, 0, link.to};
    const Sizes sizes = shifted_overlap(source, link.shift, target);
    const Vec<u64>& factor = tolls.of(link).factor;
    for (int size = sizes.low; size <= sizes.high; ++size) {
      u64* const sum = to.at(target, size + link.shift);
      ticker.tick(to.limbs);
      if (link.uses)
        Numbers::add_product(sum, to.limbs, factor.data(), int(factor.size()), from.at(source, size), from.limbs);
      else
        Numbers::add(sum, to.limbs, from.at(source, size), from.limbs);
    }
  }
}

template <class Numbers>
void add_sparse_joins(Links links, const Values& left, const Values& right, Values& to) {
  Ticker ticker;
  Vec<int> buffer;
  for (const Link& link : links) {
    if (link.to == Link::kDropped)
      continue;
    const Row x = left.rows[link.from];
    const Row y = right.rows[link.other];
    const Row target = to.rows[link.to];
    ticker.tick(u64(x.length()) * y.length());
    for_nonzero_products(link, left, right, target, buffer, [&](int left_size, int right_size) {
      u64* const sum = to.at(target, left_size + right_size);
      Numbers::add_product(sum, to.limbs, right.at(y, right_size), right.limbs, left.at(x, left_size), left.limbs);
    });
  }
}

constexpr int kRoundedBits = Rounded::kWords * kLimbBits;

}  // namespace

void Counts::set_unit(Values& unit) const {
  if (problem_.tariff.rounded) {
    make_room(unit, 1, kRoundedBits);
    return Rounded::set(unit.words.data(), u128(1) << kLimbBits, -kLimbBits);
  }
  make_room(unit, 1, 1);
  unit.words[0] = 1;
}

// Measuring takes a pass over the child, so it waits until the bound would cost another limb.
void Counts::prepare_step(int node, Extent extent, Values& from, Values& to) {
  node_ = node;
  if (problem_.tariff.rounded)
    return make_room(to, extent.coefficients, kRoundedBits);
  const int growth = bits_to_sum(extent.most_links) + extent.factor_bits;
  const bool outgrows_limbs = limbs_for(from.bits + growth) > from.limbs;
  if (outgrows_limbs)
    measure_bits(from);
  make_room(to, extent.coefficients, from.bits + growth);
}

// A link adds to each coefficient at most one product for each size of the right child's row.
void Counts::prepare_join(Extent extent, Values& left, Values& right, Values& to) {
  if (problem_.tariff.rounded)
    return make_room(to, extent.coefficients, kRoundedBits);
  int longest_row = 1;
  for (const Row& row : right.rows)
    longest_row = std::max(longest_row, row.length());
  measure_bits(left);
  measure_bits(right);
  const int growth = bits_to_sum(extent.most_links) + bits_to_sum(longest_row);
  make_room(to, extent.coefficients, left.bits + right.bits + growth);
  const bool may_have_gaps = problem_.tariff.weighed && !problem_.tariff.heaviest;
  skips_zeros_ = may_have_gaps && (to.limbs > 2 || share_not_zero(left) * share_not_zero(right) < kLeastFullShare);
}

void Counts::set_zero(Values& values, u64 first_coefficient, u64 count) const {
  std::fill_n(values.words.data() + first_coefficient * values.limbs, count * values.limbs, 0);
}

// Only sums of one limb have no carries, so only they gain from vectors.
void Counts::add_steps(Links links, const Values& from, Values& to) const {
  if (problem_.tariff.rounded)
    return add_factored_steps<Rounded>(links, {problem_, spec_, node_}, from, to);
  if (!problem_.tariff.factors.empty())
    return add_factored_steps<Exact>(links, {problem_, spec_, node_}, from, to);
  const int common_limbs = from.limbs == to.limbs ? to.limbs : kAnyLimbs;
  switch (common_limbs) {
    case 1:
      return dispatch([&] { add_steps_of<1>(links, from, to); });
    case 2:
      return add_steps_of<2>(links, from, to);
    case 3:
      return add_steps_of<3>(links, from, to);
    case 4:
      return add_steps_of<4>(links, from, to);
    default:
      return add_steps_of<kAnyLimbs>(links, from, to);
  }
}

// If the products fit in two limbs, at most one of the factors needs two.
void Counts::add_joins(Links links, const Values& left, const Values& right, Values& to) const {
  if (problem_.tariff.rounded)
    add_sparse_joins<Rounded>(links, left, right, to);
  else if (skips_zeros_)
    add_sparse_joins<Exact>(links, left, right, to);
  else if (to.limbs > 2)
    add_long_joins(links, left, right, to);
  else if (left.bits > kLimbBits)
    add_short_joins<2, 1>(links, left, right, to);
  else if (right.bits > kLimbBits)
    add_short_joins<1, 2>(links, left, right, to);
  else
    add_short_joins<1, 1>(links, left, right, to);
}

}  // namespace pc
