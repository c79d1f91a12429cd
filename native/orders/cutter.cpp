#include "orders/cutter.hpp"

namespace pc {

Cutter::Cutter(Rows graph, Ints weights, Ints lean, std::array<int, 2> poles, Ticker& ticker)
    : graph_(graph),
      weights_(weights),
      lean_(lean),
      ticker_(ticker),
      owner_(graph.size(), -1),
      entered_by_(graph.size()),
      passed_by_(graph.size()) {
  for (int side : {0, 1}) {
    sides_[side].reach.assign(graph.size(), kUnseen);
    sides_[side].towards.assign(graph.size(), -1);
    take(side, poles[side]);
  }
  settle(0);
  restart(1);
  search(1);
}

bool Cutter::advance() {
  const int side = lighter();
  own_passed(side);
  const int v = best_to_take(side);
  if (v < 0)
    return false;
  take(side, v);
  if (settle(side)) {
    restart(1 - side);
    search(1 - side);
  }
  return true;
}

// One that keeps the cut as small as it is, if there is any; and of those, the nearest to the side's own pole.
int Cutter::best_to_take(int side) const {
  int best = -1;
  std::pair<bool, int> least;
  for (int v : sides_[side].cut) {
    const bool widens = sides_[1 - side].reach[v] != kUnseen;
    const std::pair<bool, int> rank{widens, side == 0 ? lean_[v] : -lean_[v]};
    if (best >= 0 && rank >= least)
      continue;
    const bool touches_other_side = std::ranges::any_of(graph_[v], [&](int u) { return owner_[u] == 1 - side; });
    if (touches_other_side)
      continue;
    best = v;
    least = rank;
  }
  ticker_.tick(sides_[side].cut.size());
  return best;
}

void Cutter::own_passed(int side) {
  Side& own = sides_[side];
  for (; own.owned < own.passed.size(); ++own.owned) {
    owner_[own.passed[own.owned]] = side;
  }
}

void Cutter::take(int side, int v) {
  pass(sides_[side], v, v);
  own_passed(side);
}

void Cutter::pass(Side& side, int v, int entered) {
  side.reach[v] = kPassed;
  side.passed.push_back(v);
  side.weight += weights_[v];
  passed_by_[v] = entered;
}

// Makes the flow a maximum again. Returns whether it grew.
bool Cutter::settle(int side) {
  bool grew = false;
  while (search(side)) {
    restart(side);
    grew = true;
  }
  return grew;
}

// Goes on with a side's search. If that gets to the other side, it adds the path to the flow and returns true.
bool Cutter::search(int side) {
  Side& own = sides_[side];
  auto enter = [&](int u, int from) {
    entered_by_[u] = from;
    const int next = own.towards[u] < 0 ? u : own.towards[u];
    if (own.reach[u] == kUnseen && next != u) {
      own.reach[u] = kEntered;
      own.cut.push_back(u);
    }
    if (own.reach[next] != kPassed)
      pass(own, next, u);
  };
  while (own.searched < own.passed.size()) {
    const int v = own.passed[own.searched++];
    ticker_.tick(graph_.degree(v) + 1);
    for (int u : graph_[v]) {
      if (owner_[u] == 1 - side) {
        augment(side, v, u);
        return true;
      }
      if (own.reach[u] == kUnseen)
        enter(u, v);
    }
    const bool can_go_back = owner_[v] < 0 && own.towards[v] >= 0 && own.reach[own.towards[v]] != kPassed;
    if (can_go_back)
      enter(v, v);
  }
  own.cut.erase_if([&](int v) { return own.reach[v] == kPassed; });
  return false;
}

// Forgets all that a side has reached and does not own.
void Cutter::restart(int side) {
  Side& own = sides_[side];
  for (int v : own.cut) {
    if (owner_[v] != side)
      own.reach[v] = kUnseen;
  }
  own.cut.clear();
  for (; own.passed.size() > own.owned; own.passed.pop_back()) {
    own.reach[own.passed.back()] = kUnseen;
    own.weight -= weights_[own.passed.back()];
  }
  // Vertices deep inside the side lead nowhere, now or later.
  auto is_inside = [&](int v) { return std::ranges::all_of(graph_[v], [&](int u) { return owner_[u] == side; }); };
  const auto owned = own.passed.begin();
  own.inside = std::partition(owned + own.inside, own.passed.end(), is_inside) - owned;
  own.searched = own.inside;
}

// Follows the search back from the edge between `last` and the other side's `end`.
void Cutter::augment(int side, int last, int end) {
  Vec<int>& back = sides_[side].towards;
  Vec<int>& onward = sides_[1 - side].towards;
  while (true) {
    const bool leaves_flow = last == end;
    back[end] = leaves_flow ? -1 : last;
    onward[last] = leaves_flow ? -1 : end;
    if (owner_[last] == side)
      return;
    end = passed_by_[last];
    last = entered_by_[end];
  }
}

}  // namespace pc
