// The frontier lists slots that leave the copy so far. Each in turn is taken, and then passed over for good.
// An induced copy has one slot for each vertex, which brings all its edges. Any other has one for each edge.
#include "growing/growing.hpp"

namespace pc::growing {
namespace {

class Growth final : public search::Weighed {
 public:
  Growth(Host host, const search::Terms& terms, const Seedbed& seedbed, search::Longs weights, Ints forced, Ints barred,
         int edge_stride)
      : Weighed(host, terms),
        host_(host),
        seedbed_(seedbed),
        weights_(weights),
        forced_(forced),
        barred_(barred),
        edge_stride_(edge_stride),
        takes_chords_(!seedbed.acyclic && !seedbed.induced),
        place_(host.size(), host.size()),
        links_(host.size()),
        inside_(host.size()),
        levels_(1) {
    ledger_.list_slots_too();
    for (size_t i = 0; i < seedbed.roots.size(); ++i)
      place_[seedbed.roots[i]] = int(i);
  }

  u64 work() const override { return ticker_.work(); }

 private:
  struct Level {
    size_t next;  // in the frontier
    size_t end;
    size_t height;  // of the ledger
    i64 weight;
    int forced;
    int vertices;
    int edges;
    int added;  // the vertex, or -1 for a chord
  };

  void enter_root(int root) override {
    root_ = place_[root];
    enter(-1, root);
  }

  bool fits(int slot) const {
    const int v = host_.target[slot];
    if (inside_[v])
      return takes_chords_;
    return levels_.back().vertices < seedbed_.most && !(seedbed_.induced && seedbed_.acyclic && links_[v] > 1);
  }

  // False if the edge is barred.
  bool push_edge(int slot, Level& level) {
    ledger_.push_edge(slot, Host::kTwoWay);
    ++level.edges;
    return barred_.empty() || !barred_[slot];
  }

  // Adds the slot's edge, and its head v if that is new. It goes down only if more may be added.
  void enter(int slot, int v) {
    const size_t height = levels_.back().height;
    Level level = levels_.back();
    level.added = inside_[v] ? -1 : v;
    level.vertices += !inside_[v];
    bool allowed = inside_[v] || ledger_.push_vertex(v);
    if (seedbed_.induced && !seedbed_.acyclic && links_[v] > 1) {
      for (int back = host_.start[v]; back < host_.start[v + 1]; ++back)
        allowed &= !inside_[host_.target[back]] || push_edge(back, level);
      ticker_.tick(host_.degree(v) / kSlotsAStep);
    } else if (slot >= 0) {
      allowed &= push_edge(slot, level);
    }
    for (int element : ledger_.above(height)) {
      level.weight += weights_.empty() ? 0 : weights_[element];
      level.forced += forced_.empty() ? 0 : forced_[element];
    }
    level.height = ledger_.height();
    ticker_.tick();
    if (allowed && level.vertices >= seedbed_.fewest && ledger_.accepts(level.weight, level.forced))
      book(level.vertices + edge_stride_ * level.edges, level.weight, 0);
    const bool may_grow = level.vertices < seedbed_.most || takes_chords_;
    if (allowed && may_grow && ledger_.in_reach(level.weight, level.vertices))
      open(level);
    else
      ledger_.pop_to(height);
  }

  void open(Level level) {
    const int v = level.added;
    if (v >= 0)
      inside_[v] = true;
    if (v >= 0 && level.vertices < seedbed_.most) {
      frontier_.resize(level.end);
      for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
        const int w = host_.target[slot];
        ++links_[w];
        if (!inside_[w] && place_[w] > root_ && (!seedbed_.induced || links_[w] == 1))
          frontier_.push_back(slot);
      }
      level.end = frontier_.size();
      ticker_.tick(host_.degree(v));
    }
    levels_.push_back(level);
    ++depth_;
  }

  void leave() override {
    const int v = levels_.back().added;
    if (v >= 0)
      inside_[v] = false;
    if (v >= 0 && levels_.back().vertices < seedbed_.most) {
      for (int w : host_[v])
        --links_[w];
    }
    levels_.pop_back();
    --depth_;
    ledger_.pop_to(levels_.back().height);
  }

  void descend(size_t most, u64 work_limit) override {
    while (depth_ && !ledger_.has_enough(most) && work() < work_limit) {
      Level& level = levels_.back();
      if (level.next == level.end) {
        leave();
        continue;
      }
      const int slot = frontier_[level.next];
      ++level.next;
      // A copy that passes over a slot lacks its edge or, if it is induced, its vertex.
      const bool is_forced = !forced_.empty() && forced_[host_.size() + slot];
      const bool is_last = is_forced || (seedbed_.induced && seedbed_.fewest == host_.size());
      const size_t depth = levels_.size() - 1;
      if (fits(slot))
        enter(slot, host_.target[slot]);
      else
        ticker_.tick();
      if (is_last)
        levels_[depth].next = levels_[depth].end;
    }
  }

  double enter_any(Random& random) override {
    Level& level = levels_.back();
    double fitting = 0;
    size_t drawn = 0;
    for (size_t i = level.next; i < level.end; ++i) {
      if (!fits(frontier_[i]))
        continue;
      fitting += 1;
      if (random.unit() * fitting <= 1)
        drawn = i;
    }
    if (fitting) {
      const size_t depth = levels_.size() - 1;
      const size_t next = std::exchange(level.next, drawn + 1);
      enter(frontier_[drawn], host_.target[frontier_[drawn]]);
      levels_[depth].next = next;
    }
    return fitting;
  }

  static constexpr int kSlotsAStep = 4;  // looking at a slot is so much quicker than taking one

  const Host host_;
  const Seedbed seedbed_;
  const search::Longs weights_;  // by element
  const Ints forced_;            // the same
  const Ints barred_;            // by slot
  const int edge_stride_;
  const bool takes_chords_;
  Vec<int> place_;  // among the roots
  Vec<int> links_;  // edges to the copy so far
  Vec<int> inside_;
  Vec<int> frontier_;
  Vec<Level> levels_;
  int root_ = 0;  // its place
  Ticker ticker_;
};

}  // namespace

search::Weighed* weighed_growth(Host host, const search::Terms& terms, const Seedbed& seedbed, search::Longs weights,
                                Ints forced, Ints barred, int edge_stride) {
  return new Growth(host, terms, seedbed, weights, forced, barred, edge_stride);
}

}  // namespace pc::growing
