#include "tables/schedule.hpp"

#include <bit>

namespace pc {

Schedule::Schedule(Rows reach, Ints order, int most_width) : vertices(reach.size()) {
  const int end = int(order.size());
  Vec<int> time(vertices), place(vertices, -1), first_waiting(end + 1, -1), next_waiting;
  for (int v = 0; v < vertices; ++v) time[v] = end + v;
  for (int t = 0; t < end; ++t) time[order[t]] = t;
  Vec<u8> repeated;  // beside `layouts`
  std::vector<int> layout, children;
  std::vector<u8> twice;
  std::vector<std::pair<int, int>> later;
  Ticker ticker;

  auto load = [&](int node) {
    for (int v : layout)
      if (v >= 0) place[v] = -1;
    layout.clear(), twice.clear();
    if (node < 0) return;
    for (int at = layouts.start[node]; at < layouts.start[node + 1]; ++at) {
      if (layouts.target[at] >= 0) place[layouts.target[at]] = int(layout.size());
      layout.push_back(layouts.target[at]), twice.push_back(repeated[at]);
    }
  };
  auto touch = [&](int v, bool again) {
    if (place[v] >= 0) return twice[place[v]] = true, place[v];
    size_t free = std::ranges::find(layout, -1) - layout.begin();
    if (free == layout.size()) layout.push_back(-1), twice.push_back(false);
    layout[free] = v, twice[free] = again;
    return place[v] = int(free);
  };
  auto finish = [&](Node node) {
    for (size_t p = 0; p < layout.size(); ++p) node.width += layout[p] >= 0, node.doubles += twice[p];
    layouts.target.insert(layouts.target.end(), layout.begin(), layout.end());
    repeated.insert(repeated.end(), twice.begin(), twice.end());
    layouts.end_row(), moves.end_row(), nodes.push_back(node), next_waiting.push_back(-1);
    positions = std::max(positions, int(layout.size()));
    ticker.tick(layout.size() + 8);
    return int(nodes.size()) - 1;
  };
  // Ties go by the boundaries' times, so that parts of the host that look alike get the same nodes.
  auto smaller = [&](int a, int b) {
    if (nodes[a].width != nodes[b].width) return nodes[a].width < nodes[b].width;
    if (nodes[a].size != nodes[b].size) return nodes[a].size < nodes[b].size;
    auto when = [&](int v) { return v < 0 ? -1 : time[v]; };
    return std::ranges::lexicographical_compare(layouts.view()[a], layouts.view()[b], {}, when, when);
  };
  auto join_waiting = [&](int t) {
    children.clear();
    for (int node = first_waiting[t]; node >= 0; node = next_waiting[node]) children.push_back(node);
    std::ranges::sort(children, smaller);
    int joined = children.empty() ? -1 : children[0];
    for (size_t i = 1; i < children.size() && positions <= most_width; ++i) {
      auto [right, left] = std::minmax({joined, children[i]}, smaller);
      load(left);
      for (int at = layouts.start[right]; at < layouts.start[right + 1]; ++at)
        moves.target.push_back(layouts.target[at] < 0 ? -1 : touch(layouts.target[at], repeated[at]));
      joined = finish({left, right, -1, -1, nodes[left].size + nodes[right].size, 0, 0});
    }
    return joined;
  };

  for (int t = 0; t < end && positions <= most_width; ++t) {
    int v = order[t], child = join_waiting(t);
    load(child);
    int position = place[v];
    if (position >= 0) layout[position] = place[v] = -1, twice[position] = false;
    later.clear();
    for (int slot = reach.start[v]; slot < reach.start[v + 1]; ++slot)
      if (time[reach.target[slot]] > t) later.emplace_back(time[reach.target[slot]], slot);
    std::ranges::sort(later);
    for (auto [when, slot] : later)
      if (int(layout.size()) <= most_width)
        moves.target.push_back(slot), moves.target.push_back(touch(reach.target[slot], false));
    int node = finish({child, -1, v, position, child < 0 ? 1 : nodes[child].size + 1, 0, 0}), parent = end;
    for (int u : layout)
      if (u >= 0) parent = std::min(parent, time[u]);
    next_waiting[node] = first_waiting[parent], first_waiting[parent] = node;
  }
  join_waiting(end);
  if (positions > most_width) nodes.clear();
}

u64 Schedule::touched(int step) const {
  u64 bits = nodes[step].position < 0 ? 0 : u64(1) << nodes[step].position;
  const Ints reached = moves.view()[step];
  for (size_t i = 1; i < reached.size(); i += 2) bits |= u64(1) << reached[i];
  return bits;
}

u64 Schedule::quiet_positions(int step, Ints parents, int count) const {
  const Ints layout = layouts.view()[step];
  u64 quiet = 0;
  for (size_t p = 0; p < layout.size(); ++p) quiet |= u64(layout[p] >= 0) << p;
  quiet &= ~touched(step);
  for (int next = parents[step]; std::popcount(quiet) > count; next = parents[next]) {
    if (next < 0 || nodes[next].vertex < 0) break;
    for (u64 busy = quiet & touched(next); busy && std::popcount(quiet) > count; busy &= busy - 1)
      quiet &= ~(busy & -busy);
  }
  while (std::popcount(quiet) > count) quiet &= quiet - 1;
  return quiet;
}

}  // namespace pc
