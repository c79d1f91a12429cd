#include "clusters/ratios.hpp"

namespace pc {

Ratios::Ratios(Packing packing)
    : packing_(packing),
      memo_(packing.host, packing.diameter, packing.diameter + packing.induced),
      limbs_(packing.limbs),
      present_(packing.host.size() + 1),
      codes_{0},
      components_{0} {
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
  divisors_.resize(size_), levels_.resize(2 * depth), pending_.resize(depth * (widest + 8)), top_ = pending_.data();
}

const std::vector<int>& Ratios::divisors(int monomial) {
  std::vector<int>& found = divisors_[monomial];
  if (found.empty())
    for (int i = 0; i <= monomial; ++i)
      if (divides(i, monomial)) found.push_back(i);
  return found;
}

// Whether an item lacks just one vertex: the one that is being expanded.
inline bool Ratios::is_free(int item) const {
  const int* row = packing_.denied[item].data();
  int missing = row[0];
  if (missing == 3) return present_[row[1]] + present_[row[2]] + present_[row[3]] == 2;
  for (int i = 1; i <= row[0]; ++i) missing -= present_[row[i]];
  return missing == 1;
}

// Returns where they start.
inline int* Ratios::push_present(Ints vertices) {
  int *const first = top_, *last = first;
  for (int u : vertices) *last = u, last += present_[u];
  top_ = last;
  return first;
}

// A row's length is hard to predict, and a fixed one is not.
template <int Width, class Visit>
inline void Ratios::for_neighbours(int v, Visit visit) const {
  const int* row = packing_.padded.data() + size_t(v) * Width;
  if (row[0] < 0) [[unlikely]] {
    for (int u : packing_.host[v]) visit(u);
  } else {
#pragma GCC unroll 8
    for (int i = 0; i < Width; ++i) visit(row[i]);
  }
}

// The coefficients 1..order of P_v, in p[0..order), where v is deleted already. Low orders are unrolled.
template <Packing::Kind Kind, int Width, int Order>
inline void Ratios::in_words(int v, int given, u64* p) {
  constexpr bool kSets = Kind == Packing::kIndependentSets;
  constexpr int kLength = Order == kAnyOrder ? kMostWordOrder : Order;
  const int order = Order == kAnyOrder ? given : Order;
  uint16_t* const present = present_.data();
  auto divide_by = [&](u64* a, int u) __attribute__((always_inline)) {
    u64 below[kLength];
    auto compute = [&]() __attribute__((always_inline)) {
      if constexpr (Order == kAnyOrder) in_words<Kind, Width>(u, order - 1, below);
      if constexpr (Order > 1) in_words<Kind, Width, Order - 1>(u, 0, below);
    };
    // Calls seldom repeat unless items overlap in several ways.
    if constexpr (Kind == Packing::kAny && kLength > Memo::kLeastOrder) {
      memo_.recall(u, order - 1, present, below, ticker_, compute);
    } else {
      compute();
    }
#pragma GCC unroll 12
    for (int i = 1; i < order; ++i) {
      u64 sum = a[i] + (kSets ? a[i - 1] : below[0] * a[i - 1]);
#pragma GCC unroll 12
      for (int j = 1; j < i; ++j) sum += below[j] * a[i - 1 - j];
      a[i] = sum;
    }
  };
  auto set = [&](u64* a, u64 constant) __attribute__((always_inline)) {
    a[0] = constant;
#pragma GCC unroll 12
    for (int i = 1; i < order; ++i) a[i] = 0;
  };
  auto product_from = [&](int* first, u64* a) __attribute__((always_inline)) {
    int* const last = top_;
    set(a, 1);
    for (int* u = first; u != last; ++u) present[*u] = 0, divide_by(a, *u);
    for (int* u = first; u != last; ++u) present[*u] = 1;
    top_ = first;
  };
  auto push_neighbours = [&]() __attribute__((always_inline)) {
    int *const first = top_, *last = first;
    for_neighbours<Width>(v, [&](int u) { *last = u, last += present[u]; });
    top_ = last;
    if constexpr (Order == kAnyOrder || Order > 2 + kSets) ticker_.tick(last - first + 1);
    return first;
  };
  u64 sum[kLength], product[kLength];
  set(sum, kSets);
  if constexpr (Kind != Packing::kAny && Order == 1 + kSets) {
    for_neighbours<Width>(v, [&](int u) { sum[kSets] += present[u]; });
  } else if constexpr (kSets && Order != 1) {
    product_from(push_neighbours(), sum);
  } else if constexpr (Kind == Packing::kMatchings) {
    int *const first = push_neighbours(), *const last = top_;
    for (int* u = first; u != last; ++u) {
      set(product, 1);
      present[*u] = 0, divide_by(product, *u), present[*u] = 1;
#pragma GCC unroll 12
      for (int i = 0; i < order; ++i) sum[i] += product[i];
    }
    top_ = first;
  } else if constexpr (Kind == Packing::kAny) {
    if constexpr (Order != 1) ticker_.tick(packing_.holders.degree(v) * (Order == 2 ? 3 : 1) + 1);
    for (int item : packing_.holders[v]) {
      if constexpr (Order == 1) {
        sum[0] += is_free(item);
      } else if (is_free(item)) {
        product_from(push_present(packing_.denied[item].subspan(1)), product);
        for (int i = 0; i < order; ++i) sum[i] += product[i];
      }
    }
  }
#pragma GCC unroll 12
  for (int i = 0; i < order; ++i) p[i] = sum[i];
}

template <Packing::Kind Kind, int Width>
void Ratios::in_words(int v, int order, u64* p) {
  switch (order) {
    case 1: return in_words<Kind, Width, 1>(v, 0, p);
    case 2: return in_words<Kind, Width, 2>(v, 0, p);
    case 3: return in_words<Kind, Width, 3>(v, 0, p);
    case 4: return in_words<Kind, Width, 4>(v, 0, p);
    case 5: return in_words<Kind, Width, 5>(v, 0, p);
    case 6: return in_words<Kind, Width, 6>(v, 0, p);
    case 7: return in_words<Kind, Width, 7>(v, 0, p);
  }
  if constexpr (Kind != Packing::kAny) {
    switch (order) {
      case 8: return in_words<Kind, Width, 8>(v, 0, p);
      case 9: return in_words<Kind, Width, 9>(v, 0, p);
      case 10: return in_words<Kind, Width, 10>(v, 0, p);
      case 11: return in_words<Kind, Width, 11>(v, 0, p);
      case 12: return in_words<Kind, Width, 12>(v, 0, p);
    }
  }
  in_words<Kind, Width, kAnyOrder>(v, order, p);
}

void Ratios::in_words(int v, int order, u64* p) {
  const bool narrow = packing_.padded.size() == 4 * size_t(packing_.host.size());
  constexpr auto kSets = Packing::kIndependentSets, kMatchings = Packing::kMatchings;
  switch (packing_.kind) {
    case kSets: return narrow ? in_words<kSets, 4>(v, order, p) : in_words<kSets, 8>(v, order, p);
    case kMatchings: return narrow ? in_words<kMatchings, 4>(v, order, p) : in_words<kMatchings, 8>(v, order, p);
    default: return in_words<Packing::kAny, 0>(v, order, p);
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
  if (limit <= word_order_) {
    u64 words[kMostWordOrder];
    in_words(v, limit, words);
    for (int i = 0; i < limit; ++i) p[(i + 1) * limbs] = words[i];
    return words[0];
  }
  bool any = false;
  auto add_item = [&](int monomial, Ints denied) {
    const int rest = limit - monomial;
    any = true, clear(product, rest), product[0] = 1;
    int *const first = push_present(components_[rest] ? denied : Ints()), *const last = top_;
    for (int* u = first; u != last; ++u)
      if (present_[*u] = 0; in_limbs(*u, rest, depth + 2)) divide(product, rest, levels_[depth + 2].data());
    for (int* u = first; u != last; ++u) present_[*u] = 1;
    top_ = first;
    for (int i : divisors(rest)) add_to(p + (i + monomial) * limbs, limbs_, product + i * limbs, limbs_);
  };
  ticker_.tick(packing_.host.degree(v));
  if (packing_.kind == Packing::kIndependentSets) {
    add_item(1, packing_.host[v]);
  } else if (packing_.kind == Packing::kMatchings) {
    for (const int& u : packing_.host[v])
      if (present_[u]) add_item(1, {&u, 1});
  } else {
    ticker_.tick(packing_.holders.degree(v));
    for (int item : packing_.holders[v]) {
      const int monomial = packing_.monomials.empty() ? 1 : packing_.monomials[item];
      if (monomial >= 0 && divides(monomial, limit) && is_free(item))
        add_item(monomial, packing_.denied[item].subspan(1));
    }
  }
  return any;
}

// Deletes the root. Null if no item holds it.
const u64* Ratios::at_root(int root, bool mixed) {
  limit_ = mixed ? size_ - 1 : packing_.limits[0];
  word_order_ = mixed ? 0 : std::min(packing_.word_order, kMostWordOrder);
  ticker_.tick();
  memo_.forget_if_full();
  present_[root] = 0;
  return in_limbs(root, limit_, 0) ? levels_[0].data() : nullptr;
}

void Ratios::restore() {
  for (int v : packing_.order) present_[v] = 1;
}

// The usual case, in which most roots are so cheap that the general bookkeeping would show.
void Ratios::add_word_sums(int root, u64* total) {
  const int order = packing_.limits[0];
  u64 p[kMostWordOrder], sums[kMostWordOrder];
  if (!order) return;
  ticker_.tick(), memo_.forget_if_full();
  in_words(root, order, p);
  for (int t = 0; p[0] && t < order; ++t) {
    u64 sum = p[t] * (t + 1);
    for (int i = 0; i < t; ++i) sum += p[i] * sums[t - 1 - i];
    total[2 * t + 3] += __builtin_add_overflow(total[2 * t + 2], sums[t] = sum, &total[2 * t + 2]);
  }
}

Vec<u64> Ratios::power_sums(int begin, int end, int stride) {
  const size_t limbs = limbs_;
  Vec<u64> total(size_ * (limbs + 1)), sums(size_ * limbs);
  restore();
  for (int wait = stride / 2, deleted = 0; int root : packing_.order) {
    present_[root] = 0, ++deleted;
    if (u32(root - begin) >= u32(end - begin) || wait--) continue;
    wait = stride - 1;
    if (deleted > packing_.mixed_roots && limbs == 1 && packing_.limits[0] <= kMostWordOrder) {
      add_word_sums(root, total.data());
      continue;
    }
    const u64* p = at_root(root, deleted <= packing_.mixed_roots);
    if (!p) continue;
    if (limbs == 1) {
      for (int t = 0; t <= limit_; ++t) sums[t] = p[t] * components_[t];
    } else {
      std::fill_n(sums.begin(), (limit_ + 1) * limbs, 0);
      for (int t = 0; t <= limit_; ++t)
        add_product(&sums[t * limbs], limbs_, p + t * limbs, limbs_, &components_[t], 1);
    }
    divide(sums.data(), limit_, p);
    for (int t = 0; t <= limit_; ++t) add_to(&total[t * (limbs + 1)], limbs_ + 1, &sums[t * limbs], limbs_);
  }
  return total;
}

Vec<u64> Ratios::weigh(int begin, int end, std::span<const u64> seeds) {
  const size_t length = seeds.size() / size_, limbs = limbs_;
  Vec<u64> weights((end - begin) * length), odds;
  restore();
  for (int root = begin; root < end; ++root) {
    if (!present_[root]) continue;
    const u64* p = at_root(root, !packing_.monomials.empty());
    present_[root] = 1;
    if (!p) continue;
    odds.assign(p, p + size_ * limbs);
    divide(odds.data(), size_ - 1, p);
    for (int t = 0; t < size_; ++t)
      add_product(&weights[(root - begin) * length], int(length), &odds[t * limbs], limbs_, &seeds[t * length],
                  int(length));
  }
  return weights;
}

}  // namespace pc
