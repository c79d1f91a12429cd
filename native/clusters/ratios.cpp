#include "clusters/ratios.hpp"

namespace pc {

Ratios::Ratios(Packing packing)
    : packing_(packing), limbs_(packing.limbs), rank_(packing.rank.begin(), packing.rank.end()), codes_{0}, components_{0} {
  packing_.word_order = packing.monomials.empty() ? std::min(packing.word_order, kMostWordOrder) : 0;
  // A code holds the powers in bit fields, each under a guard bit that a negative difference sets.
  int shift = 0;
  size_t depth = 2, widest = 0;
  for (int variable = 0; variable < int(packing.limits.size()); ++variable) {
    int limit = packing.limits[variable], type = variable < packing.types;
    for (int i = 0; i < size_ * limit; ++i)
      codes_.push_back(codes_[i] + (u64(1) << shift)), components_.push_back(components_[i] + type);
    size_ *= limit + 1, depth += limit * type;
    if (limit) shift += std::bit_width(unsigned(limit)), guards_ |= u64(1) << shift++;
  }
  const Rows lists = packing.kind == Packing::kAny ? packing.denied : packing.host;
  for (int i = 0; i < lists.size(); ++i) widest = std::max<size_t>(widest, lists.degree(i));
  divisors_.resize(size_), levels_.resize(2 * depth), pending_.resize(depth * widest + 1), top_ = pending_.data();
}

const std::vector<int>& Ratios::divisors(int monomial) {
  std::vector<int>& found = divisors_[monomial];
  if (found.empty())
    for (int i = 0; i <= monomial; ++i)
      if (divides(i, monomial)) found.push_back(i);
  return found;
}

// Whether all of an item's vertices but v are present.
inline bool Ratios::is_free(int item, int v) const {
  const int* row = packing_.denied[item].data();
  bool free = true;
  for (int i = 1; i <= row[0]; ++i) free &= (rank_[row[i]] > floor_) | (row[i] == v);
  return free;
}

// Pushes those that are present, and returns where they start.
inline int* Ratios::present(Ints vertices) {
  int *const first = top_, *last = first;
  const int floor = floor_, *const rank = rank_.data();
  for (int u : vertices) *last = u, last += rank[u] > floor;
  top_ = last;
  return first;
}

// The loop's length is hard to predict, so it goes in whole groups, and the slots past the row count for nothing.
inline u64 Ratios::count_present(int v) const {
  const int floor = floor_, *const rank = rank_.data(), *const target = packing_.host.target.data();
  int slot = packing_.host.start[v], count = 0;
  const int end = packing_.host.start[v + 1];
  if (size_t(end) + 2 * kPad > packing_.host.target.size()) [[unlikely]] {
    for (; slot < end; ++slot) count += rank[target[slot]] > floor;
    return count;
  }
  do {
#pragma GCC unroll 4
    for (int i = 0; i < kPad; ++i) count += (rank[target[slot + i]] > floor) & (slot + i < end);
  } while ((slot += kPad) < end);
  return count;
}

// The coefficients 1..order of P_v, in p[0..order), where v is deleted already. Low orders are unrolled.
template <Packing::Kind Kind, int Order>
inline void Ratios::in_words(int v, int given, u64* p) {
  const int order = Order == kAnyOrder ? given : Order;
  u64 below[Order == kAnyOrder ? kMostWordOrder : Order], product[Order == kAnyOrder ? kMostWordOrder : Order];
  auto divide_by = [&](u64* a, int u) {
    if constexpr (Order == kAnyOrder) in_words<Kind>(u, order - 1, below);
    if constexpr (Order > 1) in_words<Kind, Order - 1>(u, 0, below);
#pragma GCC unroll 8
    for (int i = 1; i < order; ++i) {
      u64 sum = a[i] + (Kind == Packing::kIndependentSets ? a[i - 1] : below[0] * a[i - 1]);
#pragma GCC unroll 8
      for (int j = 1; j < i; ++j) sum += below[j] * a[i - 1 - j];
      a[i] = sum;
    }
  };
  auto set = [&](u64* a, u64 constant) {
    a[0] = constant;
    for (int i = 1; i < order; ++i) a[i] = 0;
  };
  auto product_over = [&](Ints vertices, u64* a) {
    int *const first = present(vertices), *const last = top_;
    set(a, 1);
    for (int* u = first; u != last; ++u) flip(*u), divide_by(a, *u);
    for (int* u = first; u != last; ++u) flip(*u);
    top_ = first;
  };
  if constexpr (Order == kAnyOrder || Order > 2 + (Kind == Packing::kIndependentSets)) ticker_.tick(packing_.host.degree(v));
  if constexpr (Kind == Packing::kIndependentSets) {
    p[0] = 1;
    if constexpr (Order == 2) p[1] = count_present(v);
    if constexpr (Order > 2 || Order == kAnyOrder) product_over(packing_.host[v], p);
  } else if constexpr (Kind == Packing::kMatchings && Order == 1) {
    p[0] = count_present(v);
  } else if constexpr (Kind == Packing::kMatchings) {
    int *const first = present(packing_.host[v]), *const last = top_;
    set(p, 0);
    for (int* u = first; u != last; ++u) {
      set(product, 1);
      flip(*u), divide_by(product, *u), flip(*u);
      for (int i = 0; i < order; ++i) p[i] += product[i];
    }
    top_ = first;
  } else {
    set(p, 0);
    ticker_.tick(packing_.holders.degree(v));
    for (int item : packing_.holders[v]) {
      if constexpr (Order == 1) {
        p[0] += is_free(item, v);
      } else if (is_free(item, v)) {
        product_over(packing_.denied[item].subspan(1), product);
        for (int i = 0; i < order; ++i) p[i] += product[i];
      }
    }
  }
}

template <Packing::Kind Kind>
void Ratios::in_words(int v, int order, u64* p) {
  switch (order) {
    case 1: return in_words<Kind, 1>(v, 0, p);
    case 2: return in_words<Kind, 2>(v, 0, p);
    case 3: return in_words<Kind, 3>(v, 0, p);
    case 4: return in_words<Kind, 4>(v, 0, p);
    case 5: return in_words<Kind, 5>(v, 0, p);
    case 6: return in_words<Kind, 6>(v, 0, p);
    case 7: return in_words<Kind, 7>(v, 0, p);
    default: return in_words<Kind, kAnyOrder>(v, order, p);
  }
}

void Ratios::in_words(int v, int order, u64* p) {
  switch (packing_.kind) {
    case Packing::kIndependentSets: return in_words<Packing::kIndependentSets>(v, order, p);
    case Packing::kMatchings: return in_words<Packing::kMatchings>(v, order, p);
    default: return in_words<Packing::kAny>(v, order, p);
  }
}

// a /= 1 - p, in the monomials that divide `limit`.
void Ratios::divide(u64* a, int limit, const u64* p) {
  const size_t limbs = limbs_;
  for (int t : divisors(limit)) {
    const Ints below = Ints(divisors(t)).subspan(1);
    ticker_.tick(below.size() / 8);
    if (limbs == 1) {
      u64 sum = a[t];
      for (int i : below) sum += p[i] * a[t - i];
      a[t] = sum;
    } else {
      for (int i : below) add_product(a + t * limbs, limbs_, p + i * limbs, limbs_, a + (t - i) * limbs, limbs_);
    }
  }
}

// P_v in the monomials that divide `limit`, left in levels_[depth]. False if it is zero.
bool Ratios::in_limbs(int v, int limit, size_t depth) {
  if (!components_[limit]) return false;
  const size_t limbs = limbs_;
  levels_[depth].resize(size_ * limbs), levels_[depth + 1].resize(size_ * limbs);
  u64 *p = levels_[depth].data(), *product = levels_[depth + 1].data();
  auto clear = [&](u64* a, int within) {
    for (int i : divisors(within))
      for (size_t j = 0; j < limbs; ++j) a[i * limbs + j] = 0;
  };
  clear(p, limit);
  if (limit <= packing_.word_order) {
    u64 words[kMostWordOrder];
    in_words(v, limit, words);
    for (int i = 0; i < limit; ++i) p[(i + 1) * limbs] = words[i];
    return words[0];
  }
  bool any = false;
  auto add_item = [&](int monomial, Ints denied) {
    const int rest = limit - monomial;
    any = true, clear(product, rest), product[0] = 1;
    int *const first = present(components_[rest] ? denied : Ints()), *const last = top_;
    for (int* u = first; u != last; ++u)
      if (flip(*u), in_limbs(*u, rest, depth + 2)) divide(product, rest, levels_[depth + 2].data());
    for (int* u = first; u != last; ++u) flip(*u);
    top_ = first;
    for (int i : divisors(rest)) add_to(p + (i + monomial) * limbs, limbs_, product + i * limbs, limbs_);
  };
  ticker_.tick(packing_.host.degree(v));
  if (packing_.kind == Packing::kIndependentSets) {
    add_item(1, packing_.host[v]);
  } else if (packing_.kind == Packing::kMatchings) {
    for (const int& u : packing_.host[v])
      if (rank_[u] > floor_) add_item(1, {&u, 1});
  } else {
    ticker_.tick(packing_.holders.degree(v));
    for (int item : packing_.holders[v]) {
      const int monomial = packing_.monomials.empty() ? 1 : packing_.monomials[item];
      if (monomial >= 0 && divides(monomial, limit) && is_free(item, v)) add_item(monomial, packing_.denied[item].subspan(1));
    }
  }
  return any;
}

// Null if no item holds the root.
const u64* Ratios::at_root(int root, int floor) {
  floor_ = floor;
  ticker_.tick();
  flip(root);
  const bool any = in_limbs(root, size_ - 1, 0);
  flip(root);
  return any ? levels_[0].data() : nullptr;
}

Vec<u64> Ratios::power_sums(Ints roots) {
  const size_t limbs = limbs_;
  Vec<u64> total(size_ * (limbs + 1)), sums(size_ * limbs);
  for (int root : roots) {
    const u64* p = at_root(root, rank_[root]);
    if (!p) continue;
    if (limbs == 1) {
      for (int t = 0; t < size_; ++t) sums[t] = p[t] * components_[t];
    } else {
      std::ranges::fill(sums, 0);
      for (int t = 0; t < size_; ++t) add_product(&sums[t * limbs], limbs_, p + t * limbs, limbs_, &components_[t], 1);
    }
    divide(sums.data(), size_ - 1, p);
    for (int t = 0; t < size_; ++t) add_to(&total[t * (limbs + 1)], limbs_ + 1, &sums[t * limbs], limbs_);
  }
  return total;
}

Vec<u64> Ratios::weigh(Ints roots, std::span<const u64> seeds) {
  const size_t length = seeds.size() / size_, limbs = limbs_;
  Vec<u64> weights(roots.size() * length), odds;
  for (size_t i = 0; i < roots.size(); ++i) {
    const u64* p = at_root(roots[i], 0);
    if (!p) continue;
    odds.assign(p, p + size_ * limbs);
    divide(odds.data(), size_ - 1, p);
    for (int t = 0; t < size_; ++t)
      add_product(&weights[i * length], int(length), &odds[t * limbs], limbs_, &seeds[t * length], int(length));
  }
  return weights;
}

}  // namespace pc
