#include "search/walks.hpp"

namespace pc::search {
namespace {

Side one_longer(Side side) {
  ++side.shortest;
  ++side.length;
  return side;
}

}  // namespace

Walks::Walks(Host host, Rules rules, const Shape& shape)
    : host_(host),
      rules_(rules),
      shape_(shape),
      plain_(host.colours.empty() && host.kinds.empty() && !rules.induced),
      mirrored_(shape.sides[0] == shape.sides[1]),
      middle_edge_(!shape.closed && one_longer(shape.sides[0]) == shape.sides[1]),
      places_(host.size()) {
  for (int v = 0; v < host.size(); ++v)
    places_[v] = {.rank = shape.rank.empty() ? 0 : shape.rank[v], .local = -1};
}

bool Walks::may_be_root(int root) const {
  if (host_.degree(root) < 2 || !within_reach(0, root, 0) || !within_reach(1, root, 0))
    return false;
  const bool has_higher_neighbour = host_[root].back() >= root;
  if (middle_edge_ && !has_higher_neighbour)
    return false;
  return rules_.vertex(shape_.root_colour, host_.colour(root));
}

bool Walks::has_two_ways_on(int root) const {
  int ways = 0;
  for (int u : host_[root])
    ways += places_[u].rank > floor_;
  return ways >= 2;
}

int Walks::first_slot(int side, int root) const {
  const Ints row = host_[root];
  const bool crosses_middle_edge = side == 1 && middle_edge_;
  return host_.start[root] + (crosses_middle_edge ? int(std::ranges::lower_bound(row, root) - row.begin()) : 0);
}

// Draws by degree, as hubs hold most of the work.
Walks::Draw Walks::draw_neighbour(int side, int v, int placed, Random& random) const {
  const int stride = host_.degree(v) / kMostProbedChildren + 1;
  const int first = host_.start[v] + int(random.next() % stride);
  int drawn = v;
  double degrees = 0;
  double ends = 0;
  for (int slot = first; slot < host_.start[v + 1]; slot += stride) {
    const int u = host_.target[slot];
    if (places_[u].rank <= floor_ || !may_step(side, slot, placed))
      continue;
    ends += stride * may_end(side, u);
    if (!may_pass(u))
      continue;
    degrees += host_.degree(u);
    if (random.unit() * degrees <= host_.degree(u))
      drawn = u;
  }
  return {drawn, degrees > 0 ? stride * degrees / host_.degree(drawn) : 0, ends};
}

Estimate Walks::probe(int root, int side, Probes& probes) {
  constexpr int kCallWork = 2;  // what going on from a vertex costs beside its row
  if (!rules_.vertex(shape_.root_colour, host_.colour(root)) || !shape_.sides[side].length)
    return {.work = 1, .leaves = 0};
  floor_ = shape_.rank.empty() ? -1 : places_[root].rank;
  Vec<std::pair<int, int>> trail;  // each vertex, and its rank
  auto step_to = [&](int v) { trail.emplace_back(v, std::exchange(places_[v].rank, kOnHalf)); };
  auto leave = [&] {
    places_[trail.back().first].rank = trail.back().second;
    trail.pop_back();
  };
  auto enter = [&] {
    const int v = trail.back().first;
    const int edges = int(trail.size());  // with the next
    const Draw draw = draw_neighbour(side, v, edges - 1, probes.random);
    const bool entered = draw.stands_for > 0 && edges < shape_.sides[side].length;
    if (entered)
      step_to(draw.vertex);
    const Estimate here{double(host_.degree(v) + kCallWork), edges >= shape_.sides[side].shortest ? draw.ends : 0};
    return Descent{.here = here, .stands_for = draw.stands_for, .entered = entered};
  };
  step_to(root);
  const Estimate estimate = probes.tour({.work = 1, .leaves = 0}, enter, leave);
  leave();
  return estimate;
}

}  // namespace pc::search
