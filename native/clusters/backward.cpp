#include "clusters/backward.hpp"

#include "clusters/series.hpp"

namespace pc::clusters {
namespace {

// a /= 1 - y q. For a length that is not known, an unrolled loop is slow to compile and no faster.
[[gnu::noinline]] void divide_any(u64* a, int length, const u64* q) {
  for (int i = 1; i < length; ++i) {
    u64 sum = a[i];
    for (int j = i - 1; j >= 0; --j)
      sum += q[j] * a[i - 1 - j];
    a[i] = sum;
  }
}

template <int Order>
[[gnu::always_inline]] inline void divide_at(u64* a, int length, const u64* q) {
  if constexpr (Order == kAnyOrder)
    divide_any(a, length, q);
  else
    divide_series(a, length, q[0], q);
}

[[gnu::always_inline]] inline void start_series(u64* a, int length, u64 constant) {
  for (int i = 0; i < length; ++i)
    a[i] = i ? 0 : constant;
}

// A call's *adjoint* is the derivative of the root's -log(1 - P) by the call's P. It is the product of the terms that
// lead there and of their 1 / (1 - P), so it needs the ratios below before they are visited, but to one order less.
// Those are worked out ahead, at a small share of the cost. The visit then adds only the last coefficient.
template <Packing::Kind Kind>
class Backward {
 public:
  Backward(Workspace& space, Vec<u64>& credits)
      : space_(space),
        packing_(space.rest.packing()),
        present_(space.rest.present()),
        order_(packing_.limits[0]),
        items_(credits.size() / order_),
        last_(credits.data() + credits.size() - items_) {}

  // The root is deleted already.
  [[gnu::noinline]] void add_root(int root) {
    u64 p[kMostWordOrder] = {};
    u64 adjoint[kMostWordOrder];
    tape_.clear();
    if (order_ > 1)
      record(root, order_ - 1, p);
    start_series(adjoint, order_, 1);
    divide_any(adjoint, order_, p);
    visit_at(root, order_, adjoint, order_);
  }

 private:
  // A ratio up to this order is worked out again when it is needed. The others are so few that they are kept.
  static constexpr int kMostUntaped = 2;
  static constexpr int kMostOwnCode = 4;  // orders; nearly all calls are of these

  // Calls body(item, its factor, the other vertices that it denies) for the free items that hold v.
  template <class Body>
  [[gnu::always_inline]] void for_items(int v, Body body) {
    constexpr bool kSets = Kind == Packing::kIndependentSets;
    const Rows lists = Kind == Packing::kAny ? packing_.holders : packing_.host;
    for (int slot = kSets ? v : lists.start[v], end = kSets ? v + 1 : lists.start[v + 1]; slot < end; ++slot) {
      if constexpr (Kind == Packing::kMatchings) {
        if (present_[lists.target[slot]])
          body(slot, 1, lists.target.subspan(slot, 1));
      } else {
        const int item = kSets ? v : lists.target[slot];
        if (!kSets && !space_.rest.is_free(item))
          continue;
        const Sieve pushed = kSets ? push_neighbours(v) : space_.rest.push_present(packing_.denied_by(item));
        body(item, factor(item), Ints(pushed.begin(), pushed.size()));
        space_.rest.pop(pushed);
      }
    }
  }

  bool narrow() const { return packing_.padded.size() == kNarrowRow * size_t(packing_.host.size()); }
  u64 factor(int item) const { return Kind != Packing::kAny || packing_.factors.empty() ? 1 : *packing_.factor(item); }

  [[gnu::noinline, gnu::flatten]] Sieve push_neighbours(int v) {
    return narrow() ? space_.rest.push_present_neighbours<kNarrowRow>(v)
                    : space_.rest.push_present_neighbours<kWideRow>(v);
  }

  template <class Visit>
  [[gnu::always_inline]] void for_neighbours(int v, Visit visit) const {
    if (narrow())
      space_.rest.for_neighbours<kNarrowRow>(v, visit);
    else
      space_.rest.for_neighbours<kWideRow>(v, visit);
  }

  u64 present_neighbours(int v) const {
    u64 count = 0;
    for_neighbours(v, [&](int u) { count += present_[u]; });
    return count;
  }

  void restore(Ints vertices) {
    for (int u : vertices)
      present_[u] = 1;
  }

  // As `ratio_in_words`. On the tape, a call has the end of its records, its coefficients, and the calls below it.
  [[gnu::noinline]] void record(int v, int order, u64* p) {
    if (order <= kMostUntaped)
      return ratio_in_words(space_, v, order, p);
    space_.ticker.tick(packing_.host.degree(v));
    const size_t at = tape_.size();
    tape_.resize(at + 1 + order);
    std::fill_n(p, order, 0);
    for_items(v, [&](int, u64 own_factor, Ints denied) {
      u64 term[kMostWordOrder];
      u64 below[kMostWordOrder];
      start_series(term, order, own_factor);
      for (int u : denied) {
        present_[u] = 0;
        record(u, order - 1, below);
        divide_any(term, order, below);
      }
      restore(denied);
      for (int i = 0; i < order; ++i)
        p[i] += term[i];
    });
    tape_[at] = tape_.size();
    std::copy_n(p, order, &tape_[at + 1]);
  }

  // Credits the items of a call of order 1, and gives its coefficient.
  [[gnu::always_inline]] u64 visit_last(int v, u64 adjoint) {
    u64* const credits = last_;
    u64 sum = 0;
    auto credit = [&](int item, u64 times) {
      credits[item] += adjoint * times;
      sum += times;
    };
    if constexpr (Kind == Packing::kIndependentSets) {
      credit(v, 1);
    } else if constexpr (Kind == Packing::kMatchings) {
      for (int slot = packing_.host.start[v], end = packing_.host.start[v + 1]; slot < end; ++slot)
        credit(slot, present_[packing_.host.target[slot]]);
    } else {
      for (int item : packing_.holders[v])
        credit(item, factor(item) * space_.rest.is_free(item));
    }
    return sum;
  }

  // The same for order 2 of independent sets, with no branch on the neighbours. The vertex n has a spare credit.
  [[gnu::always_inline]] u64 visit_last_two(int v, const u64* adjoint) {
    u64* const credits = last_;
    u64 neighbours = 0;
    auto credit = [&, present = present_](int u) {
      credits[u] += present[u];
      neighbours += present[u];
    };
    for_neighbours(v, credit);
    credits[v] += adjoint[1] + neighbours;
    (credits - items_)[v] += 1;
    return neighbours;
  }

  // And for order 3, where each neighbour's ratio is known ahead to begin with 1.
  [[gnu::flatten]] u64 visit_last_three(int v, const u64* adjoint) {
    const Sieve pushed = push_neighbours(v);
    const u64 neighbours = pushed.size();
    space_.ticker.tick(neighbours + 1);
    const u64 onward[] = {1, adjoint[1] + neighbours + 1};
    u64 last = neighbours * (neighbours + 1) / 2;
    for (int u : pushed) {
      present_[u] = 0;
      last += visit_last_two(u, onward);
    }
    restore(Ints(pushed.begin(), neighbours));
    space_.rest.pop(pushed);
    last_[v] += adjoint[2] + adjoint[1] * neighbours + last;
    (last_ - items_)[v] += adjoint[1] + neighbours;
    (last_ - 2 * items_)[v] += 1;
    return last;
  }

  // Credits the items of a call and of all below it, whose records start at `below`. Gives the last coefficient.
  template <int Order>
  u64 visit(int v, int given_order, const u64* adjoint, size_t below) {
    if constexpr (Order == 1) {
      return visit_last(v, adjoint[0]);
    } else if constexpr (Order == 2 && Kind == Packing::kIndependentSets) {
      return visit_last_two(v, adjoint);
    } else if constexpr (Order == 3 && Kind == Packing::kIndependentSets) {
      return visit_last_three(v, adjoint);
    } else {
      u64 sum = 0;
      for_items(
          v, [&](int item, u64 own_factor, Ints denied) __attribute__((always_inline)) {
            sum +=
                visit_item<Order>(item, own_factor, denied, Order == kAnyOrder ? given_order : Order, adjoint, below);
          });
      return sum;
    }
  }

  template <int Order>
  [[gnu::always_inline]] u64 visit_item(int item, u64 own_factor, Ints denied, int order, const u64* adjoint,
                                        size_t& below) {
    constexpr int kCapacity = Order == kAnyOrder ? kMostWordOrder : Order;
    const bool taped = order - 2 > kMostUntaped;
    u64 term[kCapacity];
    start_series(term, order, own_factor);
    u64* ratios = nullptr;  // of the denied vertices, each with 0 for its last coefficient
    if constexpr (Order != 2) {
      space_.ticker.tick(denied.size() + 1);
      if (ahead_[order].size() < denied.size() * order) [[unlikely]]
        make_room(order, denied.size());
      ratios = ahead_[order].data();
      size_t record = below;
      for (u64* p = ratios; int u : denied) {
        present_[u] = 0;
        if (taped) {
          std::copy_n(&tape_[record + 1], order - 2, p);
          record = tape_[record];
        } else if (Kind == Packing::kIndependentSets && Order == 4) {
          p[0] = 1;
          p[1] = present_neighbours(u);
        } else {
          ratio_in_words(space_, u, order - 2, p);
        }
        divide_at<Order>(term, order, p);
        p += order;
      }
      restore(denied);
    }
    u64 credit[kCapacity];
    multiply_series(credit, order, adjoint, term);
    u64 lasts = 0;
    for (int u : denied) {
      u64 onward[kCapacity];
      std::copy_n(credit, order - 1, onward);
      if constexpr (Order != 2) {
        divide_at<Order>(onward, order - 1, ratios);
        ratios += order;
      }
      present_[u] = 0;
      if constexpr (Order == kAnyOrder)
        lasts += visit_at(u, order - 1, onward, below + order - 1);
      else
        lasts += visit<Order - 1>(u, Order - 1, onward, 0);
      if (taped)
        below = tape_[below];
    }
    restore(denied);
    credit[order - 1] += credit[0] * lasts;
    for (int i = 0; i < order; ++i)
      (last_ - (order - 1 - i) * items_)[item] += credit[i];
    return term[order - 1] + own_factor * lasts;
  }

  [[gnu::noinline]] void make_room(int order, size_t ratios) { ahead_[order].resize(ratios * order); }

  [[gnu::noinline]] u64 visit_at(int v, int order, const u64* adjoint, size_t below) {
    static_assert(kMostOwnCode == kMostUntaped + 2, "the orders with code of their own read no tape");
    switch (order) {
      case 1:
        return visit<1>(v, order, adjoint, below);
      case 2:
        return visit<2>(v, order, adjoint, below);
      case 3:
        return visit<3>(v, order, adjoint, below);
      case kMostOwnCode:
        return visit<kMostOwnCode>(v, order, adjoint, below);
      default:
        return visit<kAnyOrder>(v, order, adjoint, below);
    }
  }

  Workspace& space_;
  const Packing packing_;
  uint16_t* const present_;
  const int order_;
  const size_t items_;
  u64* const last_;  // the credits of the highest power
  Vec<u64> tape_;
  Vec<u64> ahead_[kMostWordOrder + 1];  // by order
};

template <Packing::Kind Kind>
void credit_roots(Workspace& space, int begin, int end, int stride, Vec<u64>& credits) {
  Backward<Kind> backward(space, credits);
  space.for_roots(begin, end, stride, [&](int root, int) {
    space.ticker.tick();
    space.memo.forget_if_full();
    backward.add_root(root);
  });
}

}  // namespace

Vec<u64> credits_in_words(Workspace& space, int begin, int end, int stride) {
  const Packing& packing = space.rest.packing();
  if (packing.limits.size() != 1 || packing.limits[0] < 1 || packing.limits[0] > kMostWordOrder)
    throw std::invalid_argument("credits need one variable, of a low order");
  const size_t items = packing.kind == Packing::kAny         ? packing.denied.size()
                       : packing.kind == Packing::kMatchings ? packing.host.target.size()
                                                             : packing.host.size();
  Vec<u64> credits(packing.limits[0] * (items + 1));
  if (packing.kind == Packing::kAny)
    credit_roots<Packing::kAny>(space, begin, end, stride, credits);
  else if (packing.kind == Packing::kMatchings)
    credit_roots<Packing::kMatchings>(space, begin, end, stride, credits);
  else
    credit_roots<Packing::kIndependentSets>(space, begin, end, stride, credits);
  return credits;
}

}  // namespace pc::clusters
