#include "search/half_lists.hpp"

#include <cstring>
#include <numeric>

namespace pc::search {

HalfLists::HalfLists(Host host, Rules rules, const Shape& shape)
    : Walks(host, rules, shape), trail_(shape.sides[1].length + kChunk) {
  for (int side : {0, 1})
    stores_[side].resize(shape.sides[side].length + 1);
}

// Stores the halves that end one step beyond v. Every candidate is written, in whole chunks, and kept by moving on;
// that spares a branch that is hard to predict.
template <bool Plain>
inline void HalfLists::finish(int side, int v, int placed, int first_slot) {
  const int length = placed + 1;
  const int end = host_.start[v + 1];
  const int floor = floor_;
  const int* const target = host_.target.data();
  const Place* const places = places_.data();
  Store& store = stores_[side][length];
  const size_t room = store.filled + size_t(end - first_slot) * length + kChunk;
  if (store.space.size() < room)
    store.space.resize(room);
  int* out = store.space.data() + store.filled;
  for (int slot = first_slot; slot < end; ++slot) {
    const int u = target[slot];
    for (int i = 0; i < placed; i += kChunk)
      std::memcpy(out + i, &trail_[i], kChunk * sizeof(int));
    out[placed] = number(u);
    const bool keep = places[u].rank > floor && (Plain || (may_end(side, u) && may_step(side, slot, placed)));
    out += keep ? length : 0;
  }
  store.filled = out - store.space.data();
}

// Goes on from v, which ends a trail of `placed` vertices, by its slots from `first_slot` on.
// If `Plain`, rank is the only test.
template <bool Plain>
void HalfLists::extend(int side, int v, int placed, int first_slot) {
  const int end = host_.start[v + 1];
  ticker_.tick(end - first_slot);
  if (placed + 1 >= shape_.sides[side].shortest) {
    finish<Plain>(side, v, placed, first_slot);
    if (placed + 1 == shape_.sides[side].length)
      return;
  }
  const int floor = floor_;
  const int* const target = host_.target.data();
  Place* const places = places_.data();
  for (int slot = first_slot; slot < end; ++slot) {
    const int u = target[slot];
    const int rank = places[u].rank;
    const bool enters = rank > floor && (Plain || (may_pass(u) && may_step(side, slot, placed)));
    if (!enters)
      continue;
    trail_[placed] = number(u);
    places[u].rank = kOnHalf;
    extend<Plain>(side, u, placed + 1, host_.start[u]);
    places[u].rank = rank;
  }
}

bool HalfLists::list_side(int side, int root, int first_slot) {
  const auto stores = std::span(stores_[side]).subspan(shape_.sides[side].shortest);
  for (Store& store : stores)
    store.filled = 0;
  if (plain_)
    extend<true>(side, root, 0, first_slot);
  else
    extend<false>(side, root, 0, first_slot);
  size_t halves = 0;
  for (int length = shape_.sides[side].shortest; length <= shape_.sides[side].length; ++length)
    halves += all(side, length).count;
  // A root's pairs are counted in one word.
  if (halves > std::numeric_limits<u32>::max())
    throw std::bad_alloc();
  return halves > 0;
}

// A stable counting sort, which also sets `ends`.
void HalfLists::sort_by_end(Store& store, size_t length) {
  const size_t filled = store.filled;
  Raw<int>& halves = store.space;
  Vec<size_t>& ends = store.ends;
  ends.assign(seen_.size() + 2, 0);
  for (size_t at = length - 1; at < filled; at += length)
    ++ends[halves[at] + 2];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  spare_.resize(filled);
  for (size_t at = 0; at < filled; at += length) {
    size_t& next_place = ends[halves[at + length - 1] + 1];
    int* const to = &spare_[next_place * length];
    ++next_place;
    for (size_t i = 0; i < length; ++i)
      to[i] = halves[at + i];
    ticker_.tick();
  }
  halves.swap(spare_);
}

bool HalfLists::list(int root) {
  const bool found = list_sides(root, [&](int side, int first_slot) { return list_side(side, root, first_slot); });
  for (int side = 0; found && shape_.closed && side <= stored(1); ++side) {
    for (int length = shape_.sides[side].shortest; length <= shape_.sides[side].length; ++length)
      sort_by_end(stores_[side][length], length);
  }
  return found;
}

}  // namespace pc::search
