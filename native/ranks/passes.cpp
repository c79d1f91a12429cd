#include "ranks/passes.hpp"

#include <queue>
#include <utility>

#include "ranks/program.hpp"
#include "ranks/sorting.hpp"

namespace pc::ranks {
namespace {

// A list of numbers below `size`, closed to a ring by the number `size`.
class Ring {
 public:
  [[gnu::noinline]] explicit Ring(int size) : end(size), links_(size + 1, {size, size}) {}

  int beside(int item, Side side) const { return links_[item][side]; }

  void insert_after(int anchor, int item) {
    const int following = links_[anchor][kRight];
    links_[item] = {anchor, following};
    links_[anchor][kRight] = links_[following][kLeft] = item;
  }

  void remove(int item) {
    const auto [left, right] = links_[item];
    links_[left][kRight] = right;
    links_[right][kLeft] = left;
  }

  const int end;

 private:
  Vec<std::array<int, 2>> links_;
};

// The slots from passed vertices to others, from left to right. A vertex is ready when its slots lie in one run.
// Passing only ready vertices keeps both the past and the future connected, and some vertex is always ready.
class Front {
 public:
  [[gnu::cold]] explicit Front(const Triangulation& map)
      : map_(map),
        slots_(int(map.twin.size())),
        runs_(map.graph.size()),
        arrival_(map.graph.size()),
        passed_(map.graph.size()) {}

  int head(int slot) const { return slot == slots_.end ? -1 : map_.graph.target[slot]; }
  int beside(int slot, Side side) const { return slots_.beside(slot, side); }
  int end() const { return slots_.end; }
  bool ready(int v) const { return !passed_[v] && runs_[v] == 1 && v != last_; }
  bool passed(int v) const { return passed_[v]; }
  int sites() const { return sites_; }

  int run_end(int v, Side side) const {
    int slot = arrival_[v];
    while (head(beside(slot, side)) == v)
      slot = beside(slot, side);
    return slot;
  }

  // Passes a component's first vertex, and gives it. The ring of its slots is cut open at the one to the last vertex,
  // which is never ready: it is passed when no other is left.
  [[gnu::noinline]] int open(int first_slot) {
    const int v = head(map_.twin[first_slot]);
    passed_[v] = true;
    given_.clear();
    for (int i = 0, slot = first_slot; i < map_.graph.degree(v); ++i, slot = clockwise(v, slot))
      given_.push_back(slot);
    insert_given(end());
    last_ = head(first_slot);
    return v;
  }

  // Replaces a ready vertex's run by its slots onward. Gives the run's first slot.
  [[gnu::noinline]] int pass(int v) {
    const int first = run_end(v, kLeft);
    const int before = beside(first, kLeft);
    passed_[v] = true;
    while (head(beside(before, kRight)) == v) {
      sites_ -= is_real(beside(before, kRight));
      slots_.remove(beside(before, kRight));
    }
    if (joins_runs(before))
      --runs_[head(before)];
    given_.clear();
    for (int slot = clockwise(v, map_.twin[first]); !passed_[head(slot)]; slot = clockwise(v, slot))
      given_.push_back(slot);
    insert_given(before);
    return first;
  }

  // The slots that the latest vertex put on the front.
  const Vec<int>& given() const { return given_; }

 private:
  int clockwise(int v, int slot) const { return slot + 1 == map_.graph.start[v + 1] ? map_.graph.start[v] : slot + 1; }
  bool is_real(int slot) const { return std::max(head(slot), head(map_.twin[slot])) < map_.real_vertices; }
  bool joins_runs(int slot) const { return slot != end() && head(slot) == head(beside(slot, kRight)); }

  [[gnu::noinline]] void insert_given(int before) {
    for (int slot : given_) {
      if (joins_runs(before))
        ++runs_[head(before)];
      slots_.insert_after(before, slot);
      runs_[head(slot)] += 1 - joins_runs(before) - joins_runs(slot);
      arrival_[head(slot)] = slot;
      sites_ += is_real(slot);
      before = slot;
    }
  }

  const Triangulation& map_;
  Ring slots_;
  Vec<int> runs_, arrival_, given_;
  Vec<u8> passed_;
  int sites_ = 0;
  int last_ = -1;
};

// A front that keeps the order of its vertices, and the places of all that was ever on it.
class Recorder {
 public:
  [[gnu::noinline]] explicit Recorder(const Triangulation& map)
      : front(map), slots_(int(map.twin.size())), places_(slots_ + map.graph.size()) {}

  void open(int first_slot) { note(front.open(first_slot), places_.end); }
  void pass(int v) { note(v, front.pass(v)); }
  int passed() const { return int(order_.size()); }

  [[gnu::noinline]] Passes finish() {
    Passes passes{std::move(order_), Vec<int>(places_.end - slots_), Vec<int>(slots_)};
    int place = 0;
    for (int item = places_.beside(places_.end, kRight); item != places_.end; item = places_.beside(item, kRight))
      (item < slots_ ? passes.edge_places[item] : passes.vertex_places[item - slots_]) = place++;
    return passes;
  }

  Front front;

 private:
  // A vertex and its slots onward take their places beside a slot that led to it.
  [[gnu::noinline]] void note(int v, int anchor) {
    order_.push_back(v);
    places_.insert_after(anchor, slots_ + v);
    anchor = slots_ + v;
    for (int slot : front.given()) {
      places_.insert_after(anchor, slot);
      anchor = slot;
    }
  }

  int slots_;
  Ring places_;  // of the slots, and then the vertices
  Vec<int> order_;
};

// Always the ready vertex of least potential. Followed as it is, this order would jump all over the frontier.
Passes strict_order(const Triangulation& map, std::span<const double> potential) {
  Recorder recorder(map);
  const Front& front = recorder.front;
  std::priority_queue<std::pair<double, int>> queue;
  for (int first_slot : map.first_slots) {
    recorder.open(first_slot);
    do {
      for (int slot : front.given())
        if (front.ready(front.head(slot)))
          queue.push({-potential[front.head(slot)], front.head(slot)});
      while (!queue.empty() && !front.ready(queue.top().second))
        queue.pop();
      recorder.pass(queue.empty() ? front.head(first_slot) : queue.top().second);
    } while (!queue.empty());
  }
  return recorder.finish();
}

// Releases the next vertices of the strict order, and passes those that it can from one end to the other.
class Sweeper {
 public:
  Sweeper(const Triangulation& map, Passes strict, double depth)
      : map_(map),
        strict_(std::move(strict)),
        depth_(depth),
        recorder_(map),
        front_(recorder_.front),
        time_(map.graph.size()),
        waiting_(map.graph.size()) {
    for (size_t i = 0; i < strict_.order.size(); ++i)
      time_[strict_.order[i]] = int(i);
    for (int v : strict_.order)
      for (int w : map.graph[v])
        waiting_[v] += time_[w] < time_[v];
  }

  Passes run() {
    for (int first_slot : map_.first_slots)
      sweep_component(first_slot);
    return recorder_.finish();
  }

 private:
  void sweep_component(int first_slot) {
    const int last = front_.head(first_slot);
    horizon_ = recorder_.passed() + 1;
    recorder_.open(first_slot);
    for (int slot : front_.given())
      --waiting_[front_.head(slot)];
    Side heading = kRight;
    while (recorder_.passed() < time_[last]) {
      poll();
      const bool all_released = horizon_ == time_[last];
      release(time_[last]);
      if (run_pass(heading))
        heading = opposite(heading);
      else if (all_released)
        pass(earliest_ready());
    }
    recorder_.pass(last);
  }

  void release(int end) {
    released_.erase_if([&](int v) { return front_.passed(v); });
    for (int more = std::max(1, int(depth_ * front_.sites())); more > 0 && horizon_ < end; ++horizon_) {
      released_.push_back(strict_.order[horizon_]);
      more -= released_.back() < map_.real_vertices;
    }
    sort_by(released_, keyed_, [&](int v) { return strict_.vertex_places[v]; });
  }

  // Whether it passed any vertex. After each, it turns to the neighbours that may have waited, the hindmost first.
  bool run_pass(Side heading) {
    const int before = recorder_.passed();
    agenda_.clear();
    add_to_agenda(released_, heading, [](int v) { return v; });
    while (!agenda_.empty()) {
      const int v = agenda_.back();
      agenda_.pop_back();
      if (!is_due(v, heading))
        continue;
      pass(v);
      add_to_agenda(front_.given(), heading, [&](int slot) { return front_.head(slot); });
    }
    return recorder_.passed() > before;
  }

  template <class Vertex>
  void add_to_agenda(const Vec<int>& from_left, Side heading, Vertex vertex_of) {
    const size_t first = agenda_.size();
    for (int item : from_left)
      agenda_.push_back(vertex_of(item));
    if (heading == kRight)
      std::reverse(agenda_.begin() + first, agenda_.end());
  }

  // A vertex may overtake the next one along the frontier, which saves walking back for it. Any more freedom grows
  // peninsulas, and they multiply the ranks.
  bool is_due(int v, Side heading) const {
    if (time_[v] >= horizon_ || !front_.ready(v))
      return false;
    if (waiting_[v] != 1)
      return !waiting_[v];
    const int next = front_.head(front_.beside(front_.run_end(v, heading), heading));
    return next >= 0 && time_[next] < time_[v];
  }

  // For when overtaking has left vertices that wait for one another.
  int earliest_ready() const {
    int best = -1;
    for (int v : released_)
      if (front_.ready(v) && (best < 0 || time_[v] < time_[best]))
        best = v;
    if (best < 0)
      throw std::logic_error("the map is no triangulation of the sphere");
    return best;
  }

  void pass(int v) {
    recorder_.pass(v);
    for (int slot : front_.given())
      waiting_[front_.head(slot)] -= time_[v] < time_[front_.head(slot)];
  }

  const Triangulation& map_;
  const Passes strict_;
  const double depth_;
  Recorder recorder_;
  const Front& front_;
  Vec<int> time_;     // in the strict order
  Vec<int> waiting_;  // how many edges a vertex has to earlier ones that are not yet passed
  Vec<int> released_, agenda_;
  Vec<i64> keyed_;
  int horizon_ = 0;  // no vertex of this time or later is released
};

}  // namespace

Passes passes_over(const Triangulation& map, std::span<const double> potential, double depth) {
  return Sweeper(map, strict_order(map, potential), depth).run();
}

}  // namespace pc::ranks
