#include "clusters/ratios.hpp"

#include "limbs.hpp"

namespace pc::clusters {

constexpr int kFirstVariable = 1;  // as a monomial

// Each level spends a component. The root and the last call, which has none to spend, make two more.
Ratios::Ratios(Packing packing)
    : monomials_(packing.limits, packing.types),
      levels_(monomials_.components(monomials_.greatest()) + 2),
      space_(packing, levels_.size()),
      limbs_(packing.limbs) {}

// a = 0, in the monomials that divide `limit`.
inline void Ratios::clear(u64* a, int limit) {
  const size_t limbs = limbs_;
  for (int t : monomials_.divisors(limit)) {
    for (size_t i = 0; i < limbs; ++i)
      a[t * limbs + i] = 0;
  }
}

// a /= 1 - p, in the monomials that divide `limit`.
void Ratios::divide(u64* a, int limit, const u64* p) {
  constexpr size_t kProductsPerWork = 8;  // a product is that much quicker than a step through the host
  const size_t limbs = limbs_;
  for (int t : monomials_.divisors(limit)) {
    const Ints factors = monomials_.divisors(t).subspan(1);
    space_.ticker.tick(factors.size() / kProductsPerWork);
    if (limbs == 1) {
      u64 sum = a[t];
      for (int i : factors)
        sum += p[i] * a[t - i];
      a[t] = sum;
    } else {
      for (int i : factors)
        add_product(a + t * limbs, limbs_, p + i * limbs, limbs_, a + (t - i) * limbs, limbs_);
    }
  }
}

// Sets a number from one of fewer limbs, or of more.
inline void Ratios::extend(u64* number, const u64* shorter, int length) const {
  const u64 filling = packing().signs && is_negative(shorter, length) ? ~u64(0) : 0;
  for (int i = 0; i < limbs_; ++i)
    number[i] = i < length ? shorter[i] : filling;
}

// The item's monomial, or -1 if that does not divide `limit`.
inline int Ratios::monomial_within(int item, int limit) const {
  const int monomial = packing().monomials.empty() ? kFirstVariable : packing().monomials[item];
  return monomial >= 0 && monomials_.divides(monomial, limit) ? monomial : -1;
}

// Adds one item's term to the ratio at this depth.
inline void Ratios::add_item(int monomial, Ints denied, int limit, size_t depth, const u64* factor) {
  const size_t limbs = limbs_;
  const int rest = limit - monomial;
  uint16_t* const present = space_.rest.present();
  u64* const product = levels_[depth].product.data();
  clear(product, rest);
  product[0] = 1;
  if (packing().factor_limbs)
    extend(product, factor, packing().factor_limbs);
  if (monomials_.components(rest)) {
    const Sieve pushed = space_.rest.push_present(denied);
    for (int u : pushed) {
      present[u] = 0;
      const bool nonzero = ratio(u, rest, depth + 1);
      if (nonzero)
        divide(product, rest, levels_[depth + 1].ratio.data());
    }
    for (int u : pushed)
      present[u] = 1;
    space_.rest.pop(pushed);
  }
  u64* const p = levels_[depth].ratio.data();
  for (int t : monomials_.divisors(rest))
    add_to(p + (t + monomial) * limbs, limbs_, product + t * limbs, limbs_);
}

// Adds the terms of all the free items that hold v. False if there is none.
inline bool Ratios::add_items(int v, int limit, size_t depth) {
  const Packing& all = packing();
  space_.ticker.tick(all.host.degree(v));
  if (all.kind == Packing::kIndependentSets) {
    add_item(kFirstVariable, all.host[v], limit, depth);
    return true;
  }
  bool any = false;
  if (all.kind == Packing::kMatchings) {
    for (const int& u : all.host[v]) {
      if (!space_.rest.present()[u])
        continue;
      add_item(kFirstVariable, Ints(&u, 1), limit, depth);
      any = true;
    }
    return any;
  }
  space_.ticker.tick(all.holders.degree(v));
  for (int item : all.holders[v]) {
    const int monomial = monomial_within(item, limit);
    if (monomial < 0 || !space_.rest.is_free(item))
      continue;
    add_item(monomial, all.denied_by(item), limit, depth, all.factor(item));
    any = true;
  }
  return any;
}

// P_v in the monomials that divide `limit`, left in levels_[depth], where v is deleted already. False if it is zero.
bool Ratios::ratio(int v, int limit, size_t depth) {
  if (!monomials_.components(limit))
    return false;
  Level& level = levels_[depth];
  if (level.ratio.empty()) {
    level.product.resize(series_words());
    level.ratio.resize(series_words());
  }
  u64* const p = level.ratio.data();
  clear(p, limit);
  if (limit > word_order_)
    return add_items(v, limit, depth);
  u64 words[kMostWordOrder];
  ratio_in_words(space_, v, limit, words);
  for (int i = 0; i < limit; ++i)
    extend(p + size_t(i + 1) * limbs_, &words[i], 1);
  return words[0] != 0 || packing().signs;
}

// Deletes the root, and gives its ratio: in all the variables if `mixed`, or else in the first. Null if it is zero.
const u64* Ratios::at_root(int root, bool mixed) {
  root_limit_ = mixed ? monomials_.greatest() : packing().limits[0];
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
      sums[t] = p[t] * monomials_.components(t);
  } else {
    std::fill_n(sums, (root_limit_ + 1) * limbs, 0);
    for (int t = 0; t <= root_limit_; ++t) {
      const u64 components = monomials_.components(t);
      add_product(sums + t * limbs, limbs_, p + t * limbs, limbs_, &components, 1);
    }
  }
  divide(sums, root_limit_, p);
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
  Vec<u64> total(size_t(monomials_.size()) * (limbs_ + 1));
  Vec<u64> sums(series_words());
  space_.for_roots(begin, end, stride, [&](int root, int deleted) {
    const bool mixed = deleted <= packing().mixed_roots;
    if (fits_words && !mixed)
      add_word_sums(root, total.data());
    else
      add_limb_sums(root, mixed, sums.data(), total.data());
  });
  return total;
}

// Adds each coefficient times its seed.
void Ratios::add_seeded(u64* weight, const u64* series, std::span<const u64> seeds) const {
  const int seed_limbs = int(seeds.size() / monomials_.size());
  for (size_t t = 0; t < size_t(monomials_.size()); ++t) {
    if (packing().signs)
      add_signed_product(weight, seed_limbs, &series[t * limbs_], limbs_, &seeds[t * seed_limbs]);
    else
      add_product(weight, seed_limbs, &series[t * limbs_], limbs_, &seeds[t * seed_limbs], seed_limbs);
  }
}

Vec<u64> Ratios::weigh(int begin, int end, std::span<const u64> seeds) {
  const size_t seed_limbs = seeds.size() / monomials_.size();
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
    odds.assign(p, p + series_words());
    divide(odds.data(), monomials_.greatest(), p);
    add_seeded(&weights[(root - begin) * seed_limbs], odds.data(), seeds);
  }
  return weights;
}

Vec<u64> Ratios::weigh_items(int begin, int end, std::span<const u64> seeds) {
  const Packing& all = packing();
  const size_t seed_limbs = seeds.size() / monomials_.size();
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
      ratio_at_root.assign(p, p + series_words());
    for (int slot = all.holders.start[root]; p && slot < all.holders.start[root + 1]; ++slot) {
      const int item = all.holders.target[slot];
      const int monomial = monomial_within(item, root_limit_);
      if (monomial < 0 || all.denied_by(item)[0] != root)
        continue;
      u64* const term = levels_[0].ratio.data();
      clear(term, root_limit_);
      add_item(monomial, all.denied_by(item), root_limit_, 0, all.factor(item));
      divide(term, root_limit_, ratio_at_root.data());
      add_seeded(&weights[(slot - first_slot) * seed_limbs], term, seeds);
    }
    present[root] = 1;
  }
  return weights;
}

}  // namespace pc::clusters
