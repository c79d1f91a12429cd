#include "clusters/words.hpp"

#include "clusters/series.hpp"

namespace pc::clusters {
namespace {

// Each order up to kMostUnrolled, or this, has code of its own, with its loops unrolled. Nearly all calls are of a low
// order, and the more so the more a call branches, which it does most with general items.
constexpr int kMostUnrolledForItems = 7;

template <Packing::Kind Kind, int Width>
void ratio_of_order(Workspace& space, int v, int order, u64* p);

// Items have no padded rows, so in place of a width they have one of these.
constexpr int kPlainItems = 0;
constexpr int kItemsWithFactors = 1;

// One level of the recursion. Its `order` is `Order`, unless that is kAnyOrder. `Width` is that of the padded rows.
template <Packing::Kind Kind, int Width, int Order>
struct Level {
  static constexpr bool kSets = Kind == Packing::kIndependentSets;
  static constexpr int kCapacity = Order == kAnyOrder ? kMostWordOrder : Order;
  // The order at which the last coefficient just counts the neighbours that are present.
  static constexpr int kCountingOrder = kSets ? 2 : 1;

  static void ratio(Workspace& space, int v, int given_order, u64* p) {
    const int order = Order == kAnyOrder ? given_order : Order;
    u64 sum[kCapacity];
    set_constant(sum, order, kSets);
    if constexpr (Kind == Packing::kAny)
      add_items(space, v, order, sum);
    else if constexpr (Order == kCountingOrder)
      count_neighbours(space, v, sum[Order - 1]);
    else if constexpr (Kind == Packing::kMatchings)
      add_edges(space, v, order, sum);
    else if constexpr (Order != 1)
      product_over(space, push_neighbours(space, v), order, sum, 1);
    copy_series(p, order, sum);
  }

  [[gnu::always_inline]] static void count_neighbours(Workspace& space, int v, u64& count) {
    const uint16_t* const present = space.rest.present();
    space.rest.for_neighbours<Width>(v, [&](int u) { count += present[u]; });
  }

  // The lowest level that branches is too quick to count its work.
  [[gnu::always_inline]] static Sieve push_neighbours(Workspace& space, int v) {
    const Sieve neighbours = space.rest.push_present_neighbours<Width>(v);
    if constexpr (Order == kAnyOrder || Order > kCountingOrder + 1)
      space.ticker.tick(neighbours.size() + 1);
    return neighbours;
  }

  [[gnu::always_inline]] static void add_edges(Workspace& space, int v, int order, u64* sum) {
    uint16_t* const present = space.rest.present();
    const Sieve neighbours = push_neighbours(space, v);
    for (int u : neighbours) {
      u64 product[kCapacity];
      set_constant(product, order, 1);
      present[u] = 0;
      divide_by_ratio(space, u, order, product);
      present[u] = 1;
      add_series(sum, order, product);
    }
    space.rest.pop(neighbours);
  }

  [[gnu::always_inline]] static void add_items(Workspace& space, int v, int order, u64* sum) {
    const Packing& packing = space.rest.packing();
    auto factor = [&](int item) { return Width == kItemsWithFactors ? *packing.factor(item) : 1; };
    if constexpr (Order == 1) {
      for (int item : packing.holders[v])
        sum[0] += factor(item) * space.rest.is_free(item);
    } else {
      space.ticker.tick(packing.holders.degree(v) * (Order == 2 ? kWorkAtOrderTwo : 1) + 1);
      for (int item : packing.holders[v]) {
        if (!space.rest.is_free(item))
          continue;
        u64 product[kCapacity];
        product_over(space, space.rest.push_present(packing.denied_by(item)), order, product, factor(item));
        add_series(sum, order, product);
      }
    }
  }

  // A factor times the product of 1 / (1 - P_u) over the pushed vertices, each with those before it deleted. Pops them.
  [[gnu::always_inline]] static void product_over(Workspace& space, Sieve pushed, int order, u64* product, u64 factor) {
    uint16_t* const present = space.rest.present();
    set_constant(product, order, factor);
    for (int u : pushed) {
      present[u] = 0;
      divide_by_ratio(space, u, order, product);
    }
    space.rest.restore_and_pop(pushed);
  }

  // a /= 1 - P_u.
  [[gnu::always_inline]] static void divide_by_ratio(Workspace& space, int u, int order, u64* a) {
    u64 below[kCapacity];
    auto compute = [&]() __attribute__((always_inline)) {
      if constexpr (Order == kAnyOrder)
        ratio_of_order<Kind, Width>(space, u, order - 1, below);
      else
        Level<Kind, Width, Order - 1>::ratio(space, u, Order - 1, below);
    };
    // Calls seldom repeat unless items overlap in several ways.
    constexpr bool kShared = Kind == Packing::kAny && kCapacity - 1 >= Memo::kLeastOrder;
    if constexpr (kShared)
      space.memo.recall(u, order - 1, space.rest.present(), below, space.ticker, compute);
    else
      compute();
    // A vertex is in just one item of an independent set, which spares the multiplication.
    divide_series(a, order, kSets ? 1 : below[0], below);
  }
};

template <Packing::Kind Kind, int Width, int Order>
[[gnu::always_inline]] inline void ratio_of_order_from(Workspace& space, int v, int order, u64* p) {
  constexpr int kLast = Kind == Packing::kAny ? kMostUnrolledForItems : kMostUnrolled;
  if constexpr (Order > kLast)
    Level<Kind, Width, kAnyOrder>::ratio(space, v, order, p);
  else if (order == Order)
    Level<Kind, Width, Order>::ratio(space, v, order, p);
  else
    ratio_of_order_from<Kind, Width, Order + 1>(space, v, order, p);
}

template <Packing::Kind Kind, int Width>
[[gnu::noinline]] void ratio_of_order(Workspace& space, int v, int order, u64* p) {
  ratio_of_order_from<Kind, Width, 1>(space, v, order, p);
}

template <Packing::Kind Kind>
void ratio_on_padded_rows(Workspace& space, int v, int order, u64* p) {
  if (space.rest.packing().narrow())
    ratio_of_order<Kind, kNarrowRow>(space, v, order, p);
  else
    ratio_of_order<Kind, kWideRow>(space, v, order, p);
}

}  // namespace

void ratio_in_words(Workspace& space, int v, int order, u64* p) {
  switch (space.rest.packing().kind) {
    case Packing::kIndependentSets:
      return ratio_on_padded_rows<Packing::kIndependentSets>(space, v, order, p);
    case Packing::kMatchings:
      return ratio_on_padded_rows<Packing::kMatchings>(space, v, order, p);
    default:
      if (space.rest.packing().factors.empty())
        return ratio_of_order<Packing::kAny, kPlainItems>(space, v, order, p);
      return ratio_of_order<Packing::kAny, kItemsWithFactors>(space, v, order, p);
  }
}

}  // namespace pc::clusters
