#include "tables/fragments.hpp"

#include <numeric>

namespace pc {
namespace {

size_t distinct(std::vector<u64> values) {
  std::ranges::sort(values);
  return std::unique(values.begin(), values.end()) - values.begin();
}

void refine(const Sketch& graph, std::vector<u64>& colours) {
  for (size_t before = 0, now; (now = distinct(colours)) > before && now < colours.size(); before = now) {
    poll();
    std::vector<u64> next(colours.size());
    for (int v = 0; v < graph.size(); ++v) {
      for (Sketch::Arc arc : graph.arcs[v]) next[v] += mix(mix(1, colours[arc.to]), arc.kind);
      next[v] = mix(mix(2, colours[v]), next[v]);
    }
    colours.swap(next);
  }
}

std::vector<u64> refined_colours(const Sketch& graph) {
  std::vector<u64> colours(graph.size());
  for (int v = 0; v < graph.size(); ++v) colours[v] = mix(3, v < graph.ports ? ~u64(v) : graph.colour[v]);
  refine(graph, colours);
  return colours;
}

// Ports first, and the rest by colour, with one vertex of a tied class set apart until no tie is left.
std::vector<int> settled_order(const Sketch& graph) {
  std::vector<u64> colours = refined_colours(graph);
  std::vector<int> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  for (int round = 0; round < graph.size(); ++round) {
    std::sort(order.begin() + graph.ports, order.end(), [&](int a, int b) { return colours[a] < colours[b]; });
    auto tie = std::adjacent_find(order.begin() + graph.ports, order.end(),
                                  [&](int a, int b) { return colours[a] == colours[b]; });
    if (tie == order.end()) break;
    colours[*tie] = mix(4 + round, colours[*tie]);
    refine(graph, colours);
  }
  return order;
}

// Calls found(image) for the maps of a connected graph into a type that keep every edge at its inner vertices, until
// that returns false. False if it stopped early, for that reason or for lack of effort.
template <class Alike, class Found>
bool for_places(const Sketch& graph, const Sketch& type, i64& effort, Alike alike, Found found) {
  std::vector<int> order{graph.ports}, parent(graph.size(), -1), image(graph.size(), -1), tried(graph.size() + 1);
  for (size_t i = 0; i < order.size(); ++i)
    for (Sketch::Arc arc : graph.arcs[order[i]])
      if (parent[arc.to] < 0 && arc.to != order[0]) parent[arc.to] = order[i], order.push_back(arc.to);
  std::vector<char> taken(type.size());
  auto fits = [&](int v, int p) {
    if (taken[p] || !alike(v, p)) return false;
    if (v >= graph.ports && (graph.colour[v] != type.colour[p] || graph.arcs[v].size() != type.arcs[p].size()))
      return false;
    return std::ranges::all_of(graph.arcs[v], [&](Sketch::Arc arc) {
      return image[arc.to] < 0 || std::ranges::binary_search(type.arcs[p], Sketch::Arc{image[arc.to], arc.kind});
    });
  };
  for (int depth = 0; depth >= 0;) {
    if (depth == graph.size()) {
      if (!found(image)) return false;
      --depth;
    }
    const int v = order[depth];
    if (image[v] >= 0) taken[image[v]] = false, image[v] = -1;
    if (tried[depth] == (depth ? int(type.arcs[image[parent[v]]].size()) : type.size())) {
      tried[depth--] = 0;
      continue;
    }
    if (--effort < 0) return false;
    if (effort % 65536 == 0) poll();
    const int next = tried[depth]++, p = depth ? type.arcs[image[parent[v]]][next].to : next;
    if (fits(v, p)) image[v] = p, taken[p] = true, ++depth;
  }
  return true;
}

}  // namespace

Fragments::Fragments(std::vector<Sketch> types) : types_(std::move(types)) {
  for (Sketch& type : types_) {
    for (auto& arcs : type.arcs) std::ranges::sort(arcs);
    refined_.push_back(refined_colours(type));
    fragments_.push_back({type, int(fragments_.size()), false, {}});
  }
}

int Fragments::add(const Sketch& graph) {
  std::vector<int> order = settled_order(graph), number(order.size()), code{graph.ports};
  for (size_t i = 0; i < order.size(); ++i) number[order[i]] = int(i);
  Fragment fragment;
  fragment.graph.ports = graph.ports;
  for (int v : order) {
    std::vector<Sketch::Arc>& arcs = fragment.graph.arcs[fragment.graph.add(graph.colour[v])];
    for (Sketch::Arc arc : graph.arcs[v]) arcs.push_back({number[arc.to], arc.kind});
    std::ranges::sort(arcs);
    code.insert(code.end(), {graph.colour[v], int(arcs.size())});
    for (Sketch::Arc arc : arcs) code.insert(code.end(), {arc.to, arc.kind});
  }
  const size_t id = codes_.add(code);
  if (id < of_code_.size()) return of_code_[id];
  locate(fragment);
  of_code_.push_back(!fragment.possible() ? -1 : fragment.type >= 0 ? fragment.type : int(fragments_.size()));
  if (fragment.possible() && fragment.type < 0) fragments_.push_back(std::move(fragment));
  return of_code_.back();
}

void Fragments::locate(Fragment& fragment) const {
  const Sketch& graph = fragment.graph;
  Interner seen;
  for (int t = 0; t < int(types_.size()); ++t) {
    const Sketch& type = types_[t];
    if (graph.ports && graph.size() <= type.size()) {
      i64 effort = 30'000 + 8 * i64(type.size()) * graph.size();
      fragment.wild |= !for_places(
          graph, type, effort, [](int, int) { return true; },
          [&](std::vector<int> place) {
            std::sort(place.begin() + graph.ports, place.end());
            place.insert(place.begin(), t);
            if (seen.add(place) == fragment.places.view().size()) {
              fragment.places.target.insert(fragment.places.target.end(), place.begin(), place.end());
              fragment.places.end_row();
            }
            return true;
          });
    } else if (!graph.ports && graph.size() == type.size()) {
      const std::vector<u64> colours = refined_colours(graph);
      i64 effort = std::numeric_limits<i64>::max();
      if (std::ranges::is_permutation(colours, refined_[t]))
        for_places(
            graph, type, effort, [&](int v, int p) { return colours[v] == refined_[t][p]; },
            [&](const std::vector<int>&) { return fragment.type = t, false; });
    }
  }
  if (fragment.wild) fragment.places = {};
}

}  // namespace pc
