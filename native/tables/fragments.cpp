#include "tables/fragments.hpp"

namespace pc {
namespace {

using Colours = Vec<u64>;  // hashes, for each vertex

// These keep apart the hashes that serve different ends.
constexpr u64 kArcSalt = 1;
constexpr u64 kVertexSalt = 2;
constexpr u64 kStartSalt = 3;
constexpr u64 kFirstTieSalt = 4;

// Listing places only prunes, so it stops at this effort: a fixed part for small symmetric patterns, and a part that
// lets a long path or cycle try each vertex as the start.
constexpr i64 kFixedPlaceEffort = 30'000;
constexpr i64 kPlaceEffortPerPair = 8;

size_t count_colours(Colours colours) {
  std::sort(colours.begin(), colours.end());
  return std::unique(colours.begin(), colours.end()) - colours.begin();
}

Colours refined_once(const Sketch& graph, const Colours& colours) {
  Colours next(colours.size());
  for (int v = 0; v < graph.size(); ++v) {
    u64 around = 0;
    for (Sketch::Arc arc : graph.arcs[v])
      around += mix(mix(kArcSalt, colours[arc.to]), arc.kind);
    next[v] = mix(mix(kVertexSalt, colours[v]), around);
  }
  return next;
}

// Until the colours are all different, or a round tells no more apart.
void refine(const Sketch& graph, Colours& colours) {
  size_t before = 0;
  size_t now = count_colours(colours);
  while (before < now && now < colours.size()) {
    poll();
    colours = refined_once(graph, colours);
    before = now;
    now = count_colours(colours);
  }
}

// Each port starts with a colour of its own.
Colours refined_colours(const Sketch& graph) {
  Colours colours(graph.size());
  for (int v = 0; v < graph.size(); ++v)
    colours[v] = mix(kStartSalt, v < graph.ports ? ~u64(v) : graph.colour[v]);
  refine(graph, colours);
  return colours;
}

// Ports first, and the rest by colour, with one vertex of a tied class set apart until no tie is left.
Vec<int> settled_order(const Sketch& graph) {
  Colours colours = refined_colours(graph);
  Vec<int> order(graph.size());
  for (int v = 0; v < graph.size(); ++v)
    order[v] = v;
  const auto inner = order.begin() + graph.ports;
  for (int round = 0; round < graph.size(); ++round) {
    std::sort(inner, order.end(), [&](int a, int b) { return colours[a] < colours[b]; });
    const auto tie = std::adjacent_find(inner, order.end(), [&](int a, int b) { return colours[a] == colours[b]; });
    if (tie == order.end())
      break;
    colours[*tie] = mix(kFirstTieSalt + round, colours[*tie]);
    refine(graph, colours);
  }
  return order;
}

void sort_arcs(Sketch& graph) {
  for (Vec<Sketch::Arc>& arcs : graph.arcs)
    std::sort(arcs.begin(), arcs.end());
}

Sketch renumbered(const Sketch& graph, const Vec<int>& order) {
  Vec<int> number(order.size());
  for (size_t i = 0; i < order.size(); ++i)
    number[order[i]] = int(i);
  Sketch result;
  result.ports = graph.ports;
  for (int v : order) {
    result.add(graph.colour[v]);
    for (Sketch::Arc arc : graph.arcs[v])
      result.arcs.back().push_back({number[arc.to], arc.kind});
  }
  sort_arcs(result);
  return result;
}

Vec<int> code_of(const Sketch& graph) {
  Vec<int> code{graph.ports};
  for (int v = 0; v < graph.size(); ++v) {
    code.push_back(graph.colour[v]);
    code.push_back(int(graph.arcs[v].size()));
    for (Sketch::Arc arc : graph.arcs[v]) {
      code.push_back(arc.to);
      code.push_back(arc.kind);
    }
  }
  return code;
}

// Goes through the maps of a connected graph into a type that keep every edge at its inner vertices.
class PlaceSearch {
 public:
  enum class Result { kFound, kExhausted, kGaveUp };

  PlaceSearch(const Sketch& graph, const Sketch& type)
      : graph_(graph),
        type_(type),
        parent_(graph.size(), -1),
        image_(graph.size(), -1),
        tried_(graph.size()),
        taken_(type.size()) {
    const int start = graph.ports;
    order_.push_back(start);
    for (size_t i = 0; i < order_.size(); ++i) {
      for (Sketch::Arc arc : graph.arcs[order_[i]]) {
        if (parent_[arc.to] >= 0 || arc.to == start)
          continue;
        parent_[arc.to] = order_[i];
        order_.push_back(arc.to);
      }
    }
  }

  void limit_effort(i64 candidates) { effort_left_ = candidates; }

  // Lets a vertex go only to one with the same refined colour.
  void match_colours(std::span<const u64> of_graph, std::span<const u64> of_type) {
    graph_colours_ = of_graph;
    type_colours_ = of_type;
  }

  // The map that `next` found.
  const Vec<int>& image() const { return image_; }

  Result next() {
    if (depth_ == graph_.size())
      --depth_;
    while (depth_ >= 0 && depth_ < graph_.size()) {
      const int v = order_[depth_];
      lift(v);
      if (tried_[depth_] == count_candidates(v)) {
        tried_[depth_] = 0;
        --depth_;
        continue;
      }
      if (effort_left_ == 0)
        return Result::kGaveUp;
      --effort_left_;
      ticker_.tick();
      const int target = candidate(v, tried_[depth_]);
      ++tried_[depth_];
      if (fits(v, target)) {
        image_[v] = target;
        taken_[target] = true;
        ++depth_;
      }
    }
    return depth_ < 0 ? Result::kExhausted : Result::kFound;
  }

 private:
  // The first vertex may go anywhere, and each other next to its parent.
  int count_candidates(int v) const {
    return parent_[v] < 0 ? type_.size() : int(type_.arcs[image_[parent_[v]]].size());
  }
  int candidate(int v, int i) const { return parent_[v] < 0 ? i : type_.arcs[image_[parent_[v]]][i].to; }

  void lift(int v) {
    if (image_[v] < 0)
      return;
    taken_[image_[v]] = false;
    image_[v] = -1;
  }

  bool fits(int v, int target) const {
    const bool colours_differ = !graph_colours_.empty() && graph_colours_[v] != type_colours_[target];
    if (taken_[target] || colours_differ)
      return false;
    const Vec<Sketch::Arc>& target_arcs = type_.arcs[target];
    const bool is_port = v < graph_.ports;
    const bool alike = graph_.colour[v] == type_.colour[target] && graph_.arcs[v].size() == target_arcs.size();
    if (!is_port && !alike)
      return false;
    for (Sketch::Arc arc : graph_.arcs[v]) {
      const Sketch::Arc mapped{image_[arc.to], arc.kind};
      if (mapped.to >= 0 && !std::binary_search(target_arcs.begin(), target_arcs.end(), mapped))
        return false;
    }
    return true;
  }

  const Sketch& graph_;
  const Sketch& type_;
  std::span<const u64> graph_colours_;
  std::span<const u64> type_colours_;
  Vec<int> order_;  // breadth first, from an inner vertex
  Vec<int> parent_;
  Vec<int> image_;
  Vec<int> tried_;  // for each depth, how many candidates
  Vec<char> taken_;
  int depth_ = 0;
  i64 effort_left_ = std::numeric_limits<i64>::max();
  Ticker ticker_;
};

// Appends the graph's places in one type, in the form of Fragment::places. False if there were too many to list.
bool list_places(const Sketch& graph, const Sketch& type, int type_number, OwnedRows& places) {
  PlaceSearch search(graph, type);
  search.limit_effort(kFixedPlaceEffort + kPlaceEffortPerPair * type.size() * graph.size());
  Interner seen;
  Vec<int> place;
  PlaceSearch::Result result = search.next();
  for (; result == PlaceSearch::Result::kFound; result = search.next()) {
    place.assign(1, type_number);
    place.append(search.image().begin(), search.image().end());
    std::sort(place.begin() + 1 + graph.ports, place.end());
    const int known = seen.size();
    seen.add(place);
    if (seen.size() > known) {
      places.target.append(place.begin(), place.end());
      places.end_row();
    }
  }
  return result == PlaceSearch::Result::kExhausted;
}

}  // namespace

Fragments::Fragments(Vec<Sketch> types) : types_(std::move(types)) {
  for (Sketch& type : types_) {
    sort_arcs(type);
    refined_.push_back(refined_colours(type));
    fragments_.push_back({.graph = type, .type = int(fragments_.size()), .places = {}});
  }
}

int Fragments::add(const Sketch& graph) {
  Sketch settled = renumbered(graph, settled_order(graph));
  const size_t code = codes_.add(code_of(settled));
  if (code < of_code_.size())
    return of_code_[code];
  const bool is_whole_component = settled.ports == 0;
  if (is_whole_component)
    of_code_.push_back(type_of(settled));
  else
    of_code_.push_back(add_if_placed(std::move(settled)));
  return of_code_.back();
}

// Or -1 if it is of none. No two types are isomorphic.
int Fragments::type_of(const Sketch& component) const {
  const Colours colours = refined_colours(component);
  for (size_t type = 0; type < types_.size(); ++type) {
    const Colours& wanted = refined_[type];
    if (colours.size() != wanted.size() || !std::is_permutation(colours.begin(), colours.end(), wanted.begin()))
      continue;
    PlaceSearch search(component, types_[type]);
    search.match_colours(colours, wanted);
    const PlaceSearch::Result result = search.next();
    if (result == PlaceSearch::Result::kFound)
      return int(type);
  }
  return -1;
}

// For a graph with ports. Returns its new number, or -1 if it has no place in the pattern.
int Fragments::add_if_placed(Sketch graph) {
  Fragment fragment{.graph = std::move(graph), .places = {}};
  for (int type = 0; type < int(types_.size()) && !fragment.wild; ++type) {
    if (fragment.graph.size() <= types_[type].size())
      fragment.wild = !list_places(fragment.graph, types_[type], type, fragment.places);
  }
  if (fragment.wild)
    fragment.places = {};
  else if (fragment.places.target.empty())
    return -1;
  fragments_.push_back(std::move(fragment));
  return int(fragments_.size()) - 1;
}

}  // namespace pc
