#include "clusters/twigs.hpp"

#include "clusters/series.hpp"
#include "limbs.hpp"

namespace pc::clusters {

constexpr u64 kMostTwigRecords = 1 << 24;  // by a bound that is seldom within a hundred times of the truth
constexpr int kLeastListedOnHost = 3;      // the order
constexpr int kAnyLimbs = 0;
constexpr int kAnyWidth = 0;
constexpr int kLaneBits = 8;
constexpr u64 kFullLane = (1 << kLaneBits) - 1;

[[gnu::cold]] Twigs::Twigs(Workspace& space, Credits& credits, bool used)
    : space_(space),
      packing_(space.rest.packing()),
      credits_(credits),
      narrow_(packing_.narrow()),
      scratch_(kMostOrder * packing_.limbs) {
  const Rows lists = packing_.kind == Packing::kAny ? packing_.holders : packing_.host;
  for (int v = 0; used && v < lists.size(); ++v)
    most_branches_ = std::max(most_branches_, lists.degree(v));
  if (used && packing_.kind != Packing::kAny) {
    neighbours_.resize(packing_.host.size());
    tallies_.resize(packing_.items());
  }
}

// The work leaves out the lowest level that branches, and the lists of items reach one level further down.
bool Twigs::has_room(int v, u64 work) const {
  const double more = packing_.kind == Packing::kAny ? packing_.holders.degree(v) : 1;
  return double(work + 1) * most_branches_ * more <= kMostTwigRecords;
}

[[gnu::cold, gnu::noinline]] void Twigs::List::grow(size_t record) {
  const u64 used = place();
  if (used >> 31)
    throw std::bad_alloc();
  words.resize(2 * (used + record));
  end = words.data() + used;
}

template <int Order>
[[gnu::always_inline]] inline void Twigs::note(List& list, u64 item, u64 above, const u64* series) {
  const ptrdiff_t length = 1 + Order * packing_.limbs;
  if (list.words.end() - list.end < length) [[unlikely]]
    list.grow(length);
  u64* const record = list.end;
  list.end += length;
  record[0] = item << 32 | above;
  copy_series(record + 1, Order, series);
}

// Gives the number of neighbours that are present, and tallies an item of order 1 for each.
template <int Width>
[[gnu::always_inline]] inline u64 Twigs::tally_neighbours(int v) {
  const int* const row = packing_.padded.data() + size_t(v) * Width;
  if (Width == kAnyWidth || row[0] < 0) [[unlikely]]
    return tally_long_row(v);
  const uint16_t* const present = space_.rest.present();
  u64 lanes = 0;
#pragma GCC unroll kWideRow
  for (int i = 0; i < Width; ++i)
    lanes |= u64(present[row[i]]) << kLaneBits * i;
  Neighbours& own = neighbours_[v];
  own.lanes += lanes;
  if (++own.visits == kFullLane) [[unlikely]]
    empty_lanes(v);
  constexpr u64 kOneInEachLane = ~u64(0) / kFullLane;
  return lanes * kOneInEachLane >> (64 - kLaneBits);
}

[[gnu::noinline]] u64 Twigs::tally_long_row(int v) {
  const uint16_t* const present = space_.rest.present();
  const bool by_slot = packing_.kind == Packing::kMatchings;
  u64 count = 0;
  for (int slot = packing_.host.start[v]; int u : packing_.host[v]) {
    tallies_[by_slot ? slot++ : u].ones += present[u];
    count += present[u];
  }
  return count;
}

[[gnu::noinline]] void Twigs::empty_lanes(int v) {
  const bool by_slot = packing_.kind == Packing::kMatchings;
  u64 lanes = neighbours_[v].lanes;
  for (int slot = packing_.host.start[v]; lanes; ++slot, lanes >>= kLaneBits)
    tallies_[by_slot ? slot : packing_.host.target[slot]].ones += lanes & kFullLane;
  neighbours_[v] = {};
}

// As `Level` in words.cpp. On a bare host, `slope` gives the second coefficients: for independent sets it is that of
// the credit above, and for matchings that less the number of this call's items.
template <Packing::Kind Kind, int Order>
struct Twigs::Call {
  static constexpr bool kSets = Kind == Packing::kIndependentSets;
  // The order at which the last coefficient just counts the neighbours that are present. The one above has most of the
  // work, and so has code for each width.
  static constexpr int kCountingOrder = kSets ? 2 : 1;
  static constexpr bool kByWidth = Kind != Packing::kAny && Order == kCountingOrder + 1;

  [[gnu::noinline]] static void record(Twigs& twigs, int v, u64 slope, u64* p) {
    u64 sum[Order];
    if constexpr (!kByWidth)
      add_terms<kAnyWidth>(twigs, v, slope, sum);
    else if (twigs.narrow_)
      add_terms<kNarrowRow>(twigs, v, slope, sum);
    else
      add_terms<kWideRow>(twigs, v, slope, sum);
    if constexpr (Kind == Packing::kAny || Order >= kLeastListedOnHost) {
      // A call of independent sets has one term, so that stands for both.
      List& list = kSets ? twigs.terms_[Order] : twigs.calls_[Order];
      twigs.note<Order>(list, v, twigs.terms_[Order + 1].place(), sum);
    }
    copy_series(p, Order, sum);
  }

  template <int Width>
  [[gnu::always_inline]] static void add_terms(Twigs& twigs, int v, u64 slope, u64* p) {
    set_constant(p, Order, kSets);
    if constexpr (Kind == Packing::kAny) {
      add_items(twigs, v, p);
    } else if constexpr (Order < kCountingOrder) {
      ++twigs.tallies_[v].ones;
    } else if constexpr (Order == kCountingOrder) {
      p[Order - 1] = twigs.tally_neighbours<Width>(v);
      if constexpr (kSets)
        tally(twigs, v, slope + 1 + p[1]);
    } else if constexpr (kSets) {
      const Sieve pushed = push<Width>(twigs, v);
      divide_by_all<Width>(twigs, pushed, slope + 1 + pushed.size(), p);
    } else {
      add_edges<Width>(twigs, v, slope, p);
    }
  }

  // The neighbours that are present, or for matchings their slots. The work is counted as in a count.
  template <int Width>
  [[gnu::always_inline]] static Sieve push(Twigs& twigs, int v) {
    Remainder& rest = twigs.space_.rest;
    if constexpr (kByWidth) {
      return kSets ? rest.push_present_neighbours<Width>(v) : rest.push_present_slots<Width>(v);
    } else {
      const Sieve pushed = kSets ? rest.push_present_neighbours(v) : rest.push_present_slots(v);
      twigs.space_.ticker.tick(pushed.size() + 1);
      return pushed;
    }
  }

  template <int Width>
  [[gnu::always_inline]] static void add_edges(Twigs& twigs, int v, u64 slope, u64* p) {
    uint16_t* const present = twigs.space_.rest.present();
    const Sieve slots = push<Width>(twigs, v);
    const u64 onward = slope + 2 * slots.size();
    for (int slot : slots) {
      const int u = twigs.packing_.host.target[slot];
      u64 term[Order];
      set_constant(term, Order, 1);
      present[u] = 0;
      divide_by_ratio<Width>(twigs, u, onward, term);
      present[u] = 1;
      add_series(p, Order, term);
      if constexpr (Order == 2)
        tally(twigs, slot, onward + term[1]);
      else
        twigs.note<Order>(twigs.terms_[Order], slot, twigs.calls_[Order].place(), term);
    }
    twigs.space_.rest.pop(slots);
  }

  [[gnu::always_inline]] static void add_items(Twigs& twigs, int v, u64* p) {
    const Packing& packing = twigs.packing_;
    Remainder& rest = twigs.space_.rest;
    if constexpr (Order > 1)
      twigs.space_.ticker.tick(packing.holders.degree(v) * (Order == 2 ? kWorkAtOrderTwo : 1) + 1);
    const Sieve items = rest.push_free_items(v);
    for (int item : items) {
      u64 term[Order];
      set_constant(term, Order, packing.factors.empty() ? 1 : *packing.factor(item));
      if constexpr (Order > 1)
        divide_by_all<kAnyWidth>(twigs, rest.push_present(packing.denied_by(item)), 0, term);
      add_series(p, Order, term);
      twigs.note<Order>(twigs.terms_[Order], item, twigs.calls_[Order].place(), term);
    }
    rest.pop(items);
  }

  [[gnu::always_inline]] static void tally(Twigs& twigs, int item, u64 last) {
    Tally& own = twigs.tallies_[item];
    own.last += last;
    ++own.next_to_last;
  }

  template <int Width>
  [[gnu::always_inline]] static void divide_by_all(Twigs& twigs, Sieve pushed, u64 slope, u64* term) {
    uint16_t* const present = twigs.space_.rest.present();
    for (int u : pushed) {
      present[u] = 0;
      divide_by_ratio<Width>(twigs, u, slope, term);
    }
    twigs.space_.rest.restore_and_pop(pushed);
  }

  template <int Width>
  [[gnu::always_inline]] static void divide_by_ratio(Twigs& twigs, int u, u64 slope, u64* term) {
    u64 below[Order - 1];
    if constexpr (kByWidth)
      Call<Kind, Order - 1>::template add_terms<Width>(twigs, u, slope, below);
    else
      Call<Kind, Order - 1>::record(twigs, u, slope, below);
    divide_series(term, Order, kSets ? 1 : below[0], below);
  }
};

template <Packing::Kind Kind, int Order>
inline void Twigs::record(int v, int order, u64 slope, u64* p) {
  if constexpr (Order < (Kind == Packing::kAny ? kMostOrderOfItems : kMostOrder)) {
    if (order > Order)
      return record<Kind, Order + 1>(v, order, slope, p);
  }
  Call<Kind, Order>::record(*this, v, slope, p);
}

// Without signs, no term's credit exceeds the call's, which is the one above times P / (1 - P). That is far shorter
// than the sum of them all, unless there are factors.
bool Twigs::credits_fit_words(int order, const u64* above, const u64* p) const {
  constexpr double kSurelyAWord = 0x1p63;  // leaves room for rounding
  const int limbs = packing_.limbs;
  if (limbs == 1 || packing_.signs)
    return limbs == 1;
  double adjoint[kMostOrder];
  double credit = 0;
  for (int i = 0; i < order; ++i) {
    adjoint[i] = double(above[i * limbs]) + credit;
    credit = 0;
    for (int j = 0; j <= i; ++j)
      credit += adjoint[j] * double(p[i - j]);
    if (credit >= kSurelyAWord || !is_zero(above + i * limbs + 1, limbs - 1))
      return false;
  }
  return true;
}

[[gnu::cold, gnu::noinline]] static void carry_on(u64* sum, int limbs) {
  const u64 one = 1;
  add_to(sum + 1, limbs - 1, &one, 1);
}

[[gnu::always_inline]] inline void add_word(u64* sum, int limbs, u64 word) {
  sum[0] += word;
  if (sum[0] < word) [[unlikely]]
    carry_on(sum, limbs);
}

// sum += number * word. Only kAnyLimbs takes a word with a sign into more limbs.
template <int Limbs>
[[gnu::always_inline]] inline void add_multiple(u64* sum, const u64* number, u64 word, const Packing& packing) {
  if constexpr (Limbs == 1) {
    sum[0] += number[0] * word;
  } else if constexpr (Limbs == 2) {
    const u128 total = (u128(sum[1]) << 64 | sum[0]) + (u128(number[1]) << 64 | number[0]) * word;
    sum[0] = u64(total);
    sum[1] = u64(total >> 64);
  } else {
    const int limbs = packing.limbs;
    u64 carry = 0;
    for (int i = 0; i < limbs; ++i) {
      const u128 total = u128(number[i]) * word + sum[i] + carry;
      sum[i] = u64(total);
      carry = u64(total >> 64);
    }
    if (packing.signs && is_negative(&word, 1))
      subtract_from(sum + 1, number, limbs - 1);
  }
}

// Calls body(0) to body(count - 1). For a count that is not known, an unrolled loop is slow to compile and no faster.
template <int Order, class Body>
[[gnu::always_inline]] inline void repeat(int count, Body body) {
  if constexpr (Order == kAnyOrder) {
    for (int i = 0; i < count; ++i)
      body(i);
  } else {
#pragma GCC unroll kMostUnrolled
    for (int i = 0; i < count; ++i)
      body(i);
  }
}

// Credits the records of one order, and empties their lists. `above` is the first series of the order above.
template <int Limbs, int Order>
[[gnu::noinline, gnu::flatten]] void Twigs::credit_lists(int given_order, const u64* above) {
  const int order = Order == kAnyOrder ? given_order : Order;
  const int limbs = Limbs == kAnyLimbs ? packing_.limbs : Limbs;
  const int length = order * limbs;
  const int long_limbs = packing_.limbs;  // of the records' room, and of the items' credits
  const int stride = 1 + order * long_limbs;
  const bool one_term = packing_.kind == Packing::kIndependentSets;
  List& calls = one_term ? terms_[order] : calls_[order];
  u64 room[Limbs == kAnyLimbs ? 1 : kMostOrder * Limbs];
  u64* const result = Limbs == kAnyLimbs ? scratch_.data() : room;
  u64* const first_call = calls.words.data();
  u64* const first_term = terms_[order].words.data();
  const u64* const calls_end = calls.end;
  const u64* const terms_end = terms_[order].end;

  // The adjoint is the credit above over 1 - P.
  auto find_adjoint = [&](const u64* call) {
    const u64* const credit = above + u32(call[0]);
    repeat<Order>(order, [&](int i) {
      for (int limb = i * limbs; limb < (i + 1) * limbs; ++limb)
        result[limb] = credit[limb];
      repeat<Order>(i,
                    [&](int j) { add_multiple<Limbs>(result + i * limbs, result + j * limbs, call[i - j], packing_); });
    });
  };
  for (u64* call = first_call; !one_term && call != calls_end; call += stride) {
    find_adjoint(call);
    repeat<Order>(length, [&](int i) { call[1 + i] = result[i]; });
  }
  for (u64* term = first_term; term != terms_end; term += stride) {
    if (one_term)
      find_adjoint(term);
    else
      repeat<Order>(length, [&](int i) { result[i] = first_call[1 + u32(term[0]) + i]; });
    u64* const total = credits_.end_of(int(term[0] >> 32)) - order * long_limbs;
    u64 words[kMostOrder];
    repeat<Order>(order, [&](int i) { words[i] = term[1 + i]; });
    repeat<Order>(order, [&](int i) {
      u64* const credit = term + 1 + i * limbs;
      for (int limb = 0; limb < limbs; ++limb)
        credit[limb] = 0;
      repeat<Order>(i + 1, [&](int j) { add_multiple<Limbs>(credit, result + j * limbs, words[i - j], packing_); });
      if constexpr (Limbs == 1)
        add_word(total + i * long_limbs, long_limbs, credit[0]);
      else
        add_multiple<Limbs>(total + i * limbs, credit, 1, packing_);
    });
  }
  calls.end = first_call;
  terms_[order].end = first_term;
}

u64 Twigs::credit(int v, int order, const u64* above) {
  const int limbs = packing_.limbs;
  u64 slope = above[limbs];
  u64 p[kMostOrder];
  if (packing_.kind == Packing::kAny) {
    record<Packing::kAny>(v, order, 0, p);
  } else if (packing_.kind == Packing::kMatchings) {
    for (int u : packing_.host[v])
      slope -= space_.rest.present()[u];
    record<Packing::kMatchings>(v, order, slope, p);
  } else {
    record<Packing::kIndependentSets>(v, order, slope, p);
  }
  const bool in_words = credits_fit_words(order, above, p);
  u64 words_above[kMostOrder];
  if (in_words) {
    for (int i = 0; i < order; ++i)
      words_above[i] = above[i * limbs];
    above = words_above;
  }
  using Pass = void (Twigs::*)(int, const u64*);
  static constexpr Pass kInOneLimb[] = {&Twigs::credit_lists<1, 1>, &Twigs::credit_lists<1, 2>,
                                        &Twigs::credit_lists<1, 3>, &Twigs::credit_lists<1, 4>,
                                        &Twigs::credit_lists<1, 5>};
  // The lists above the twig are empty, so its own call has the place 0. Below an empty order, all are empty.
  for (int each = order; terms_[each].place() + calls_[each].place() > 0; --each) {
    Pass pass = &Twigs::credit_lists<kAnyLimbs, kAnyOrder>;
    if (in_words)
      pass = each <= std::ssize(kInOneLimb) ? kInOneLimb[each - 1] : &Twigs::credit_lists<1, kAnyOrder>;
    else if (limbs == 2 && !packing_.signs)
      pass = each == 1 ? &Twigs::credit_lists<2, 1> : &Twigs::credit_lists<2, kAnyOrder>;
    (this->*pass)(each, above);
    above = terms_[each].words.data() + !terms_[each].words.empty();
  }
  return p[order - 1];
}

void Twigs::finish() {
  const int limbs = packing_.limbs;
  for (int v = 0; v < int(neighbours_.size()); ++v)
    empty_lanes(v);
  for (int item = 0; item < int(tallies_.size()); ++item) {
    const Tally& tally = tallies_[item];
    if (!tally.ones && !tally.next_to_last)
      continue;
    const u128 sum = tally.last + tally.ones;
    const u64 last[] = {u64(sum), u64(sum >> 64)};
    u64* const end = credits_.end_of(item);
    add_to(end - limbs, limbs, last, 2);
    if (tally.next_to_last)
      add_to(end - 2 * limbs, limbs, &tally.next_to_last, 1);
  }
}

}  // namespace pc::clusters
