#include "clusters/ratios.hpp"

namespace pc::clusters {

// Each level spends a component. The root and the last call, which has none to spend, make two more.
static size_t most_depth(const Packing& packing) {
  size_t depth = 2;
  for (int limit : packing.limits.first(packing.types))
    depth += limit;
  return depth;
}

Ratios::Ratios(Packing packing)
    : space_(packing, most_depth(packing)),
      series_(space_.rest.packing(), space_.ticker),
      levels_(most_depth(packing)),
      limbs_(packing.limbs) {}

// Adds one item's term to the ratio at this depth.
inline void Ratios::add_item(int item, int monomial, int limit, size_t depth) {
  const int rest = limit - monomial;
  u64* const product = levels_[depth].product.data();
  series_.set_to_factor(product, rest, item);
  if (series_.components(rest)) {
    const Sieve pushed = space_.rest.push_present(packing().denied_with(item));
    for (int u : pushed) {
      space_.rest.present()[u] = 0;
      const bool nonzero = ratio(u, rest, depth + 1);
      if (nonzero)
        series_.divide(product, rest, levels_[depth + 1].ratio.data());
    }
    space_.rest.restore_and_pop(pushed);
  }
  series_.add_shifted(levels_[depth].ratio.data(), monomial, product, rest);
}

// P_v in the monomials that divide `limit`, left in levels_[depth], where v is deleted already. False if it is zero.
bool Ratios::ratio(int v, int limit, size_t depth) {
  if (!series_.components(limit))
    return false;
  Level& level = levels_[depth];
  if (level.ratio.empty()) {
    level.product.resize(series_.series_words());
    level.ratio.resize(series_.series_words());
  }
  u64* const p = level.ratio.data();
  series_.clear(p, limit);
  if (limit > word_order_) {
    bool any = false;
    space_.for_items(v, [&](int item) {
      const int monomial = series_.monomial_within(item, limit);
      if (monomial < 0 || !space_.rest.may_take(item))
        return;
      add_item(item, monomial, limit, depth);
      any = true;
    });
    return any;
  }
  u64 words[kMostWordOrder];
  ratio_in_words(space_, v, limit, words);
  for (int i = 0; i < limit; ++i)
    series_.extend(p + size_t(i + 1) * limbs_, &words[i], 1);
  return words[0] != 0 || packing().signs;
}

// Deletes the root, and gives its ratio: in all the variables if `mixed`, or else in the first. Null if it is zero.
const u64* Ratios::at_root(int root, bool mixed) {
  root_limit_ = mixed ? series_.greatest() : packing().limits[0];
  word_order_ = mixed ? 0 : std::min(packing().word_order, kMostWordOrder);
  space_.ticker.tick();
  space_.memo.forget_if_full();
  space_.rest.present()[root] = 0;
  const bool nonzero = ratio(root, root_limit_, 0);
  return nonzero ? levels_[0].ratio.data() : nullptr;
}

// Adds E P / (1 - P) for one root to `total`. `sums` is room for a series.
void Ratios::add_limb_sums(int root, bool mixed, u64* sums, u64* total) {
  const u64* const p = at_root(root, mixed);
  if (!p)
    return;
  const size_t limbs = limbs_;
  if (limbs == 1) {
    for (int t = 0; t <= root_limit_; ++t)
      sums[t] = p[t] * series_.components(t);
  } else {
    std::fill_n(sums, (root_limit_ + 1) * limbs, 0);
    for (int t = 0; t <= root_limit_; ++t) {
      const u64 components = series_.components(t);
      add_product(sums + t * limbs, limbs_, p + t * limbs, limbs_, &components, 1);
    }
  }
  series_.divide(sums, root_limit_, p);
  for (int t = 0; t <= root_limit_; ++t) {
    u64* const longer = total + t * (limbs + 1);
    add_to(longer, limbs_ + 1, sums + t * limbs, limbs_);
    longer[limbs] -= packing().signs && is_negative(sums + t * limbs, limbs_);
  }
}

// The same in one variable and one limb: the usual case, in which most roots are so cheap that the general
// bookkeeping would show.
void Ratios::add_word_sums(int root, u64* total) {
  const int order = packing().limits[0];
  if (!order)
    return;
  space_.ticker.tick();
  space_.memo.forget_if_full();
  u64 p[kMostWordOrder];
  ratio_in_words(space_, root, order, p);
  if (!p[0])
    return;
  u64 sums[kMostWordOrder];
  for (int t = 0; t < order; ++t) {
    u64 sum = p[t] * (t + 1);
    for (int i = 0; i < t; ++i)
      sum += p[i] * sums[t - 1 - i];
    sums[t] = sum;
    u64* const two_limbs = total + 2 * (t + 1);
    two_limbs[0] += sum;
    const bool carry = two_limbs[0] < sum;
    two_limbs[1] += carry;
  }
}

Vec<u64> Ratios::power_sums(int begin, int end, int stride) {
  const bool fits_words = limbs_ == 1 && !packing().signs && packing().limits[0] <= kMostWordOrder;
  Vec<u64> total(size_t(series_.size()) * (limbs_ + 1));
  Vec<u64> sums(series_.series_words());
  space_.for_roots(begin, end, stride, [&](int root, bool mixed) {
    if (fits_words && !mixed)
      add_word_sums(root, total.data());
    else
      add_limb_sums(root, mixed, sums.data(), total.data());
  });
  return total;
}

// Adds each coefficient times its seed, for the monomials from 1 to `greatest`.
void Ratios::add_weight(u64* weight, const u64* from_first, int greatest, std::span<const u64> seeds) const {
  const int seed_limbs = int(seeds.size() / series_.size());
  for (size_t t = 1; t <= size_t(greatest); ++t)
    add_seeded(weight, seed_limbs, from_first + (t - 1) * limbs_, limbs_, &seeds[t * seed_limbs], packing().signs);
}

Vec<u64> Ratios::weigh_credits(std::span<const u64> rows, std::span<const u64> mixed_rows, std::span<const u64> seeds) {
  const size_t seed_limbs = seeds.size() / series_.size();
  Vec<u64> weights(packing().items() * seed_limbs);
  for (const bool mixed : {false, true}) {
    const int greatest = mixed ? series_.greatest() : packing().limits[0];
    const size_t length = 1 + size_t(greatest) * limbs_;
    for (auto rest = mixed ? mixed_rows : rows; !rest.empty(); rest = rest.subspan(length)) {
      if (rest.size() < length || rest[0] >= packing().items())
        throw std::invalid_argument("these are not credits of this packing");
      space_.ticker.tick(greatest);
      add_weight(&weights[rest[0] * seed_limbs], rest.data() + 1, greatest, seeds);
    }
  }
  return weights;
}

Vec<u64> Ratios::weigh(int begin, int end, std::span<const u64> seeds) {
  const size_t seed_limbs = seeds.size() / series_.size();
  const bool mixed = !packing().monomials.empty();
  Vec<u64> weights((end - begin) * seed_limbs);
  Vec<u64> odds;
  space_.rest.restore_all();
  uint16_t* const present = space_.rest.present();
  for (int root = begin; root < end; ++root) {
    if (!present[root])
      continue;
    const u64* const p = at_root(root, mixed);
    present[root] = 1;
    if (!p)
      continue;
    odds.assign(p, p + series_.series_words());
    series_.divide(odds.data(), series_.greatest(), p);
    add_weight(&weights[(root - begin) * seed_limbs], odds.data() + limbs_, series_.greatest(), seeds);
  }
  return weights;
}

Vec<u64> Ratios::weigh_items(int begin, int end, std::span<const u64> seeds) {
  const Packing& all = packing();
  const size_t seed_limbs = seeds.size() / series_.size();
  const int first_slot = all.holders.start[begin];
  Vec<u64> weights((all.holders.start[end] - first_slot) * seed_limbs);
  Vec<u64> ratio_at_root;
  space_.rest.restore_all();
  uint16_t* const present = space_.rest.present();
  for (int root = begin; root < end; ++root) {
    if (!present[root])
      continue;
    const u64* const p = at_root(root, !all.monomials.empty());
    if (p)
      ratio_at_root.assign(p, p + series_.series_words());
    for (int slot = all.holders.start[root]; p && slot < all.holders.start[root + 1]; ++slot) {
      const int item = all.holders.target[slot];
      const int monomial = series_.monomial_within(item, root_limit_);
      if (monomial < 0 || all.denied_by(item)[0] != root)
        continue;
      u64* const term = levels_[0].ratio.data();
      series_.clear(term, root_limit_);
      add_item(item, monomial, root_limit_, 0);
      series_.divide(term, root_limit_, ratio_at_root.data());
      add_weight(&weights[(slot - first_slot) * seed_limbs], term + limbs_, root_limit_, seeds);
    }
    present[root] = 1;
  }
  return weights;
}

}  // namespace pc::clusters
