#include "tables/values.hpp"

#include <utility>

#include "dispatch.hpp"

namespace pc {
namespace {

// Calls visit(size) for the sizes in `from` that lie in `to` once shifted.
template <class Visit>
inline void for_sizes(const Row& from, int shift, const Row& to, Visit visit) {
  for (int size = std::max(from.low, to.low - shift), last = std::min(from.high, to.high - shift); size <= last; ++size)
    visit(size);
}

template <int Limbs>
inline void add_fixed(u64* __restrict sum, const u64* __restrict term, size_t count) {
  for (size_t i = 0; i < count * Limbs; i += Limbs) {
    if constexpr (Limbs == 1) {
      sum[i] += term[i];
    } else {
      u128 low = u128(sum[i + 1]) << 64 | sum[i];
      u64 carry = __builtin_add_overflow(low, u128(term[i + 1]) << 64 | term[i], &low);
      sum[i] = u64(low), sum[i + 1] = u64(low >> 64);
      if constexpr (Limbs == 3) sum[i + 2] += term[i + 2] + carry;
      if constexpr (Limbs == 4) {
        u128 high = (u128(sum[i + 3]) << 64 | sum[i + 2]) + (u128(term[i + 3]) << 64 | term[i + 2]) + carry;
        sum[i + 2] = u64(high), sum[i + 3] = u64(high >> 64);
      }
    }
  }
}

// With Limbs 0, the tables may have any lengths.
template <int Limbs>
void add_steps(std::span<const Link> links, const Values& from, Values& to) {
  if (!to.sized) {
    u64* const sums = to.words.data();
    const u64* const terms = from.words.data();
    const size_t sum_limbs = Limbs ? Limbs : to.limbs, term_limbs = Limbs ? Limbs : from.limbs;
    for (const Link& link : links) {
      if (link.to == Link::kDropped) continue;
      if constexpr (Limbs) add_fixed<Limbs>(sums + link.to * sum_limbs, terms + link.from * term_limbs, 1);
      if constexpr (!Limbs)
        add_to(sums + link.to * sum_limbs, int(sum_limbs), terms + link.from * term_limbs, int(term_limbs));
    }
    return;
  }
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped) continue;
    const Row &source = from.rows[link.from], &target = to.rows[link.to];
    int first = std::max(source.low, target.low - link.shift);
    const int last = std::min(source.high, target.high - link.shift);
    if (last < first) continue;
    int count = last - first + 1;
    u64* sum = to.at(target, first + link.shift);
    const u64* term = from.at(source, first);
    ticker.tick(count);
    if constexpr (Limbs) {
      add_fixed<Limbs>(sum, term, count);
    } else {
      for (; count--; sum += to.limbs, term += from.limbs) add_to(sum, to.limbs, term, from.limbs);
    }
  }
}

// Calls visit(left size, right size, joined size) for each product that a join's link adds.
template <class Visit>
inline void for_products(const Link& link, const Row& left, const Row& right, const Row& to, Visit visit) {
  for (int b = right.low; b <= right.high; ++b)
    for_sizes(left, b + link.shift, to, [&](int a) { visit(a, b, a + b + link.shift); });
}

// Where every sum fits in 128 bits. A factor is one limb long, or two if it is wide.
template <bool WideLeft, bool WideRight>
void add_short_joins(std::span<const Link> links, const Values& left, const Values& right, Values& to) {
  auto load = [](const u64* at, bool wide) { return wide ? u128(at[1]) << 64 | at[0] : u128(at[0]); };
  const size_t left_limbs = left.limbs, right_limbs = right.limbs;
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped) continue;
    const Row x = left.rows[link.from], y = right.rows[link.other], z = to.rows[link.to];
    const u64 *const as = left.at(x, x.low), *const bs = right.at(y, y.low);
    for (int c = std::max(z.low, x.low + y.low), last = std::min(z.high, x.high + y.high); c <= last; ++c) {
      const int from = std::max(y.low, c - x.high), until = std::min(y.high, c - x.low);
      u64* const sum = to.at(z, c);
      u128 total = load(sum, to.limbs > 1);
      for (int b = from; b <= until; ++b)
        total += load(as + (c - b - x.low) * left_limbs, WideLeft) * load(bs + (b - y.low) * right_limbs, WideRight);
      sum[to.limbs - 1] = u64(total >> 64), sum[0] = u64(total);
      ticker.tick(until - from + 1);
    }
  }
}

// Leaves the remainder in `number`.
std::vector<u64> divide(std::vector<u64>& number, const u64* divisor, int divisor_limbs) {
  const int limbs = int(number.size());
  std::vector<u64> quotient(limbs), rest(limbs + 1), by(limbs + 1);
  std::copy_n(divisor, std::min(limbs, divisor_limbs), by.begin());
  int top = limbs;
  while (top > 1 && !number[top - 1]) --top;
  if (top == 1 && is_zero(by.data() + 1, limbs)) return quotient[0] = number[0] / by[0], number[0] %= by[0], quotient;
  for (int bit = 64 * top; bit--;) {
    add_to(rest.data(), limbs + 1, rest.data(), limbs + 1);
    rest[0] |= number[bit / 64] >> bit % 64 & 1;
    if (less(rest.data(), by.data(), limbs + 1)) continue;
    subtract_from(rest.data(), by.data(), limbs + 1);
    quotient[bit / 64] |= u64(1) << bit % 64;
  }
  std::copy_n(rest.begin(), limbs, number.begin());
  return quotient;
}

}  // namespace

void Values::measure() {
  for (int limb = (bits - 1) / 64; limb >= 0; --limb) {
    u64 any = 0;
    for (size_t i = limb; i < words.size(); i += limbs) any |= words[i];
    bits = std::max(1, 64 * limb + int(std::bit_width(any)));
    if (any) return;
  }
}

void Values::make_room(u64 coefficients, u64 links, Values& left, Values* right) {
  int extra = std::bit_width(links - 1);
  if (right) {
    int longest = 0;
    for (const Row& row : right->rows) longest = std::max(longest, row.high - row.low);
    right->measure();
    extra += right->bits + std::bit_width(unsigned(longest));
  }
  if (right || left.bits + extra > 64 * left.limbs) left.measure();
  sized = left.sized, bits = left.bits + extra, limbs = (bits + 63) / 64;
  fit(words, coefficients * limbs);
}

void add_steps(std::span<const Link> links, const Values& from, Values& to) {
  switch (from.limbs == to.limbs ? to.limbs : 0) {
    case 1: return dispatch([&] { add_steps<1>(links, from, to); });
    case 2: return add_steps<2>(links, from, to);
    case 3: return add_steps<3>(links, from, to);
    case 4: return add_steps<4>(links, from, to);
    default: return add_steps<0>(links, from, to);
  }
}

void add_joins(std::span<const Link> links, const Values& left, const Values& right, Values& to) {
  const int left_limbs = (left.bits + 63) / 64, right_limbs = (right.bits + 63) / 64;
  if (to.limbs <= 2) {
    if (left_limbs > 1) return add_short_joins<true, false>(links, left, right, to);
    return (right_limbs > 1 ? add_short_joins<false, true> : add_short_joins<false, false>)(links, left, right, to);
  }
  Ticker ticker;
  for (const Link& link : links) {
    if (link.to == Link::kDropped) continue;
    const Row x = left.rows[link.from], y = right.rows[link.other], z = to.rows[link.to];
    for_products(link, x, y, z, [&](int a, int b, int c) {
      ticker.tick(to.limbs);
      add_product(to.at(z, c), to.limbs, right.at(y, b), right_limbs, left.at(x, a), left_limbs);
    });
  }
}

void Outcome::select(int state, int size, std::vector<u64> index, Vec<int>& out) {
  for (size_t i = 0; !sorted_ && i < layers.size(); ++i)
    poll(), std::ranges::stable_sort(layers[i].links, {}, &Link::to);
  sorted_ = true;
  struct Visit {
    int node;
    u32 state;
    int size;
    std::vector<u64> index;
  };
  // The index is below the sum of the links' weights, so none of them is longer than it.
  const int limbs = int(index.size());
  std::vector<u64> weight(limbs);
  std::vector<Visit> pending{{int(layers.size()) - 1, u32(state), size, std::move(index)}};
  auto passes = [&](Visit& visit, const u64* a, int a_limbs, const u64* b, int b_limbs) {
    std::ranges::fill(weight, 0);
    add_product(weight.data(), limbs, a, a_limbs, b, b_limbs);
    bool beyond = !less(visit.index.data(), weight.data(), limbs);
    if (beyond) subtract_from(visit.index.data(), weight.data(), limbs);
    return beyond;
  };
  auto descend = [&](Visit& visit) {
    const Node& node = schedule->nodes[visit.node];
    const Values &left = values(node.left), &right = values(node.right);
    for (const Link& link : std::ranges::equal_range(layers[visit.node].links, visit.state, {}, &Link::to)) {
      const Row &x = left.rows[link.from], &y = right.rows[node.right < 0 ? 0 : link.other];
      for (int b = y.low; b <= y.high; ++b) {
        int a = visit.size - link.shift - b;
        if (a < x.low || a > x.high || passes(visit, left.at(x, a), left.limbs, right.at(y, b), right.limbs)) continue;
        if (node.right < 0) {
          if (link.uses) describe(visit.node, link.other, out);
        } else {
          std::vector<u64> quotient = divide(visit.index, right.at(y, b), right.limbs);
          pending.push_back({node.right, link.other, b, std::exchange(visit.index, std::move(quotient))});
        }
        visit.node = node.left, visit.state = link.from, visit.size = a;
        return;
      }
    }
    throw std::out_of_range("the index is past the number of copies");
  };
  poll();
  while (!pending.empty()) {
    Visit visit = std::move(pending.back());
    for (pending.pop_back(); visit.node >= 0;) descend(visit);
  }
}

// The tables are linear in each child's, so one pass from the root gives every coefficient's weight in the answer.
Vec<u64> Outcome::by_vertex(std::span<const u64> seeds, int limbs) const {
  Vec<u64> counts(size_t(schedule->vertices) * limbs);
  if (layers.empty()) return counts;
  std::vector<Vec<u64>> weights(layers.size());
  weights.back().assign(seeds.begin(), seeds.end());
  Ticker ticker;
  for (size_t i = layers.size(); i--;) {
    const Node& node = schedule->nodes[i];
    const Values &left = values(node.left), &right = values(node.right), &own = layers[i].values;
    Vec<u64> above = std::move(weights[i]), to_left(left.words.size() / left.limbs * limbs),
             to_right(right.words.size() / right.limbs * limbs);
    auto in = [limbs](Vec<u64>& table, const Row& row, int size) {
      return &table[(row.start + (size - row.low)) * limbs];
    };
    for (const Link& link : layers[i].links) {
      const Row &x = left.rows[link.from], &z = own.rows[link.to];
      ticker.tick(x.high - x.low + 1);
      if (node.right < 0) {
        u64* count = &counts[size_t(node.vertex) * limbs];
        for_sizes(x, link.shift, z, [&](int a) {
          const u64* weight = in(above, z, a + link.shift);
          add_to(in(to_left, x, a), limbs, weight, limbs);
          if (link.uses) add_product(count, limbs, left.at(x, a), left.limbs, weight, limbs);
        });
        continue;
      }
      const Row& y = right.rows[link.other];
      for_products(link, x, y, z, [&](int a, int b, int c) {
        add_product(in(to_left, x, a), limbs, right.at(y, b), right.limbs, in(above, z, c), limbs);
        add_product(in(to_right, y, b), limbs, left.at(x, a), left.limbs, in(above, z, c), limbs);
      });
    }
    if (node.left >= 0) weights[node.left] = std::move(to_left);
    if (node.right >= 0) weights[node.right] = std::move(to_right);
  }
  return counts;
}

}  // namespace pc
