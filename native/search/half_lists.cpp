#include "search/half_lists.hpp"

#include <cstring>
#include <numeric>
#include <utility>

namespace pc::search {

HalfLists::HalfLists(Host host, Rules rules, Ints rank, bool closed, int inner_colour, std::array<Side, 2> sides)
    : host_(host),
      rules_(rules),
      closed_(closed),
      mirrored_(sides[0] == sides[1]),
      middle_edge_(!closed && Side{sides[0].length + 1, sides[0].kind, sides[0].end_colour} == sides[1]),
      inner_colour_(inner_colour),
      sides_(sides),
      places_(host.size()),
      trail_(sides[1].length + kChunk) {
  for (int v = 0; v < host.size(); ++v)
    places_[v] = {.rank = closed ? rank[v] : 0, .local = -1};
}

inline bool HalfLists::may_be_root(int root) const {
  if (host_.degree(root) < 2)
    return false;
  const bool has_higher_neighbour = host_[root].back() >= root;
  if (middle_edge_ && !has_higher_neighbour)
    return false;
  return rules_.vertex(inner_colour_, host_.colour(root));
}

inline bool HalfLists::has_two_ways_on(int root) const {
  int ways = 0;
  for (int u : host_[root])
    ways += places_[u].rank > floor_;
  return ways >= 2;
}

// The tests beyond rank, for the vertex in this slot after `placed` others on its half.
inline bool HalfLists::may_enter(const Side& side, int slot, int placed) const {
  const int v = host_.target[slot];
  const int colour = placed + 1 == side.length ? side.end_colour : inner_colour_;
  if (!rules_.edge(side.kind, host_.kind(slot)) || !rules_.vertex(colour, host_.colour(v)))
    return false;
  if (!rules_.induced)
    return true;
  int touching = 0;
  for (int u : host_[v])
    touching += places_[u].rank < 0;
  return touching == 1;
}

// The local number of a vertex, which gets the next one if it has none.
inline int HalfLists::number(int v) {
  if (places_[v].local < 0) {
    places_[v].local = int(seen_.size());
    seen_.push_back(v);
  }
  return places_[v].local;
}

// Stores the halves that end one step beyond v. Every candidate is written, in whole chunks, and kept by moving on;
// that spares a branch that is hard to predict.
template <bool Plain>
inline void HalfLists::finish(int side, int v, int placed, int first_slot) {
  const int length = sides_[side].length;
  const int end = host_.start[v + 1];
  const int floor = floor_;
  const int* const target = host_.target.data();
  const Place* const places = places_.data();
  Store& store = stores_[side];
  const size_t room = store.filled + size_t(end - first_slot) * length + kChunk;
  if (store.space.size() < room)
    store.space.resize(room);
  int* out = store.space.data() + store.filled;
  for (int slot = first_slot; slot < end; ++slot) {
    const int u = target[slot];
    for (int i = 0; i < placed; i += kChunk)
      std::memcpy(out + i, &trail_[i], kChunk * sizeof(int));
    out[placed] = number(u);
    const bool keep = places[u].rank > floor && (Plain || may_enter(sides_[side], slot, placed));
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
  if (placed + 1 >= sides_[side].length) {
    finish<Plain>(side, v, placed, first_slot);
    return;
  }
  const int floor = floor_;
  const int* const target = host_.target.data();
  Place* const places = places_.data();
  for (int slot = first_slot; slot < end; ++slot) {
    const int u = target[slot];
    const int rank = places[u].rank;
    const bool enters = rank > floor && (Plain || may_enter(sides_[side], slot, placed));
    if (!enters)
      continue;
    trail_[placed] = number(u);
    places[u].rank = kOnHalf;
    extend<Plain>(side, u, placed + 1, host_.start[u]);
    places[u].rank = rank;
  }
}

void HalfLists::list_side(int side, int root) {
  stores_[side].filled = 0;
  int first_slot = host_.start[root];
  const bool crosses_middle_edge = side == 1 && middle_edge_;
  if (crosses_middle_edge) {
    const Ints row = host_[root];
    first_slot += int(std::lower_bound(row.begin(), row.end(), root) - row.begin());
  }
  const bool plain = host_.colours.empty() && host_.kinds.empty() && !rules_.induced;
  if (plain)
    extend<true>(side, root, 0, first_slot);
  else
    extend<false>(side, root, 0, first_slot);
  // A root's pairs are counted in one word.
  if (all(side).count > std::numeric_limits<u32>::max())
    throw std::bad_alloc();
}

// A stable counting sort, which also sets `ends`.
void HalfLists::sort_by_end(int side) {
  const size_t length = sides_[side].length;
  const size_t filled = stores_[side].filled;
  Raw<int>& halves = stores_[side].space;
  std::vector<size_t>& ends = stores_[side].ends;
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
  if (!may_be_root(root))
    return false;
  for (int v : seen_)
    places_[v].local = -1;
  seen_.clear();
  const int rank = std::exchange(places_[root].rank, kOnHalf);
  floor_ = closed_ ? rank : -1;
  const int sides = mirrored_ ? 1 : 2;
  bool found = has_two_ways_on(root);
  for (int side = 0; found && side < sides; ++side) {
    list_side(side, root);
    found = stores_[side].filled > 0;
  }
  places_[root].rank = rank;
  if (found && closed_) {
    for (int side = 0; side < sides; ++side)
      sort_by_end(side);
  }
  return found;
}

// Draws by degree, as hubs hold most of the work.
HalfLists::Draw HalfLists::draw_neighbour(const Side& side, int v, int placed, Random& random) const {
  const int stride = host_.degree(v) / kMostProbedChildren + 1;
  const int first_slot = host_.start[v] + int(random.next() % stride);
  int drawn = v;
  double degrees = 0;
  for (int slot = first_slot; slot < host_.start[v + 1]; slot += stride) {
    const int u = host_.target[slot];
    if (places_[u].rank <= floor_ || !may_enter(side, slot, placed))
      continue;
    degrees += host_.degree(u);
    if (random.unit() * degrees <= host_.degree(u))
      drawn = u;
  }
  return {drawn, degrees > 0 ? stride * degrees / host_.degree(drawn) : 0};
}

Estimate HalfLists::probe(int root, int side, Random& random) {
  constexpr int kCallWork = 2;  // what one call of `extend` costs beside its row
  floor_ = closed_ ? places_[root].rank : -1;
  std::vector<std::pair<int, int>> ranks_before;
  double weight = rules_.vertex(inner_colour_, host_.colour(root));  // the trails that the current one stands for
  double work = 1;
  int v = root;
  for (int placed = 0; placed < sides_[side].length && weight > 0; ++placed) {
    ranks_before.emplace_back(v, places_[v].rank);
    places_[v].rank = kOnHalf;
    work += weight * (host_.degree(v) + kCallWork);
    const Draw draw = draw_neighbour(sides_[side], v, placed, random);
    v = draw.vertex;
    weight *= draw.stands_for;
  }
  for (auto [u, rank] : ranks_before)
    places_[u].rank = rank;
  return {work, weight};
}

}  // namespace pc::search
