#include "clusters/ratios.hpp"

namespace pc {

Ratios::Ratios(Rows conflicts, Ints rank, Monomials monomials)
    : graph_(conflicts), monomials_(monomials), limbs_(monomials.limbs), rank_(rank.begin(), rank.end()),
      codes_{0}, components_{0} {
  monomials_.word_order = monomials.of_item.empty() ? std::min(monomials.word_order, kMostWordOrder) : -1;
  // A code holds the powers in bit fields, each under a guard bit that a negative difference sets.
  int shift = 0, depth = 2;
  for (int variable = 0; variable < int(monomials.limits.size()); ++variable) {
    int limit = monomials.limits[variable], type = variable < monomials.types;
    for (int i = 0; i < size_ * limit; ++i)
      codes_.push_back(codes_[i] + (u64(1) << shift)), components_.push_back(components_[i] + type);
    size_ *= limit + 1, depth += limit * type;
    if (limit) shift += std::bit_width(unsigned(limit)), guards_ |= u64(1) << shift++;
  }
  divisors_.resize(size_), levels_.resize(depth);
  size_t degree = 0;
  for (int v = 0; v < graph_.size(); ++v) degree = std::max<size_t>(degree, graph_.degree(v));
  pending_.resize(depth * degree + 1), top_ = pending_.data();
}

const std::vector<int>& Ratios::divisors(int monomial) {
  std::vector<int>& found = divisors_[monomial];
  if (found.empty())
    for (int i = 0; i <= monomial; ++i)
      if (divides(i, monomial)) found.push_back(i);
  return found;
}

// A_v up to this order, where v is deleted already.
template <int Order>
inline void Ratios::unrolled(int v, u64* a) {
  int* const rank = rank_.data();
  const int floor = floor_;
  a[0] = 1;
  if constexpr (Order == 1) {
    u64 degree = 0;
    for (int u : graph_[v]) degree += rank[u] > floor;
    a[1] = degree;
  } else {
    int *const first = top_, *last = first;
    for (int u : graph_[v]) *last = u, last += rank[u] > floor;
    for (int i = 1; i <= Order; ++i) a[i] = 0;
    if constexpr (Order > 2) ticker_.tick(last - first);
    top_ = last;
    for (int* u = first; u != last; ++u) {
      rank[*u] = -rank[*u];
      u64 b[Order];
      unrolled<Order - 1>(*u, b);
      for (int i = 1; i <= Order; ++i) {
        a[i] += a[i - 1];
        for (int j = 1; j < i; ++j) a[i] += b[j] * a[i - 1 - j];
      }
    }
    for (int* u = first; u != last; ++u) rank[*u] = -rank[*u];
    top_ = first;
  }
}

void Ratios::in_words(int v, int order, u64* a) {
  switch (order) {
    case 0: a[0] = 1; return;
    case 1: return unrolled<1>(v, a);
    case 2: return unrolled<2>(v, a);
    case 3: return unrolled<3>(v, a);
    case 4: return unrolled<4>(v, a);
    case 5: return unrolled<5>(v, a);
    case 6: return unrolled<6>(v, a);
    case 7: return unrolled<7>(v, a);
  }
  int *const first = top_, *last = first;
  for (int u : graph_[v]) *last = u, last += rank_[u] > floor_;
  top_ = last;
  ticker_.tick(last - first);
  a[0] = 1;
  std::fill_n(a + 1, order, 0);
  u64 b[kMostWordOrder];
  for (int* u = first; u != last; ++u) {
    rank_[*u] = -rank_[*u];
    in_words(*u, order - 1, b);
    for (int i = 1; i <= order; ++i) {
      u64 sum = a[i];
      for (int j = 0; j < i; ++j) sum += b[j] * a[i - 1 - j];
      a[i] = sum;
    }
  }
  for (int* u = first; u != last; ++u) rank_[*u] = -rank_[*u];
  top_ = first;
}

// a /= 1 - factor * b, in the monomials that divide `limit`.
void Ratios::divide(u64* a, int limit, int factor, const u64* b) {
  const size_t limbs = limbs_;
  for (int t : divisors(limit - factor)) {
    const std::vector<int>& below = divisors(t);
    ticker_.tick(below.size() / 8);
    if (limbs == 1) {
      for (int i : below) a[t + factor] += b[i] * a[t - i];
    } else {
      for (int i : below)
        add_product(a + (t + factor) * limbs, limbs_, b + i * limbs, limbs_, a + (t - i) * limbs, limbs_);
    }
  }
}

// A_v in the monomials that divide `limit`, left in levels_[depth].
void Ratios::in_limbs(int v, int limit, size_t depth) {
  levels_[depth].resize(size_t(size_) * limbs_);
  u64* a = levels_[depth].data();
  for (int i : divisors(limit)) std::fill_n(a + size_t(i) * limbs_, limbs_, 0);
  if (limit <= monomials_.word_order) {
    u64 words[kMostWordOrder + 1];
    in_words(v, limit, words);
    for (int i = 0; i <= limit; ++i) a[i * limbs_] = words[i];
    return;
  }
  a[0] = 1;
  if (!components_[limit]) return;
  int *const first = top_, *last = first;
  for (int u : graph_[v]) *last = u, last += rank_[u] > floor_ && divides(monomial(u), limit);
  top_ = last;
  ticker_.tick(last - first + 1);
  for (int* u = first; u != last; ++u) {
    rank_[*u] = -rank_[*u];
    in_limbs(*u, limit - monomial(*u), depth + 1);
    divide(a, limit, monomial(*u), levels_[depth + 1].data());
  }
  for (int* u = first; u != last; ++u) rank_[*u] = -rank_[*u];
  top_ = first;
}

u64* Ratios::at_root(int root, int floor) {
  floor_ = floor;
  ticker_.tick();
  rank_[root] = -rank_[root];
  in_limbs(root, size_ - 1 - monomial(root), 0);
  rank_[root] = -rank_[root];
  return levels_[0].data();
}

Vec<u64> Ratios::power_sums(Ints roots) {
  const int total_limbs = limbs_ + 1;
  Vec<u64> total(size_t(size_) * total_limbs), sums(size_t(size_) * limbs_);
  for (int root : roots) {
    const u64* a = at_root(root, rank_[root]);
    const int factor = monomial(root);
    const std::vector<int>& below = divisors(size_ - 1 - factor);
    std::fill(sums.begin(), sums.end(), 0);
    for (int t : below)
      add_product(&sums[size_t(t + factor) * limbs_], limbs_, a + size_t(t) * limbs_, limbs_, &components_[t + factor], 1);
    divide(sums.data(), size_ - 1, factor, a);
    for (int t : below)
      add_to(&total[size_t(t + factor) * total_limbs], total_limbs, &sums[size_t(t + factor) * limbs_], limbs_);
  }
  return total;
}

Vec<u64> Ratios::weigh(Ints roots, std::span<const u64> seeds) {
  const size_t length = seeds.size() / size_;
  Vec<u64> weights(roots.size() * length), odds(size_t(size_) * limbs_);
  for (size_t i = 0; i < roots.size(); ++i) {
    const u64* a = at_root(roots[i], 0);
    const int factor = monomial(roots[i]);
    const std::vector<int>& below = divisors(size_ - 1 - factor);
    std::fill(odds.begin(), odds.end(), 0);
    for (int t : below) std::copy_n(a + size_t(t) * limbs_, limbs_, &odds[size_t(t + factor) * limbs_]);
    divide(odds.data(), size_ - 1, factor, a);
    for (int t : below)
      add_product(&weights[i * length], int(length), &odds[size_t(t + factor) * limbs_], limbs_,
                  &seeds[(t + factor) * length], int(length));
  }
  return weights;
}

}  // namespace pc
