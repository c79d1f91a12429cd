// The ways to add two more vertices follow from two sums, which are kept up to date: that of the ways, and one over
// the edges outside the core. Trees and connected sets have formulas for three.
#include "growing/core.hpp"

namespace pc::growing {
namespace {

class Counter : Core {
 public:
  Counter(Rows host, const Seedbed& seedbed, bool crediting, int first_place)
      : Core(host, seedbed, first_place),
        skips_inert_(!crediting),
        changing_(is_set_ ? 0 : kAlive),
        credits_(crediting ? host.size() : 0) {}

  void run(Yield yield, int place, const u64* index) {
    while (closed_ < place)
      close_root();
    const int root = seedbed_.roots[place];
    Node node{.end = 1, .ways = 1, .pairs = -1 + 2 * with_row(row_sum(root), 1)};
    make_room(node, 1);
    frontier_[0] = root;
    marks_[root] = kAlive + 1;
    if (yield == Yield::kByRoot) {
      put(count(node, seedbed_.most));
    } else if (yield == Yield::kByVertex) {
      total_ = plus(total_, credit(node, seedbed_.most, 1));
    } else if (yield == Yield::kSelect) {
      const size_t header = found_.size();
      found_.resize(header + 2);
      select(node, seedbed_.most, u128(index[1]) << 64 | index[0], header);
    } else {
      const search::Estimate estimate = probe(node, seedbed_.most);
      found_.push_back(std::bit_cast<u64>(estimate.work));
      found_.push_back(std::bit_cast<u64>(estimate.leaves));
    }
    marks_[root] = kAlive;
  }

  Vec<u64> take() {
    for (u128 number : credits_)
      put(number);
    return std::move(found_);
  }

 private:
  void put(u128 number) {
    found_.push_back(u64(number));
    found_.push_back(u64(number >> 64));
  }

  // Gives w, which has this mark, an edge to the core. It updates the sums, and not the frontier.
  void link(Node& node, int w, i64 mark) {
    const i64 row = is_tree_ ? degrees_[w] * kAlive : row_sum(w);
    const i64 after = linked(mark);
    const i64 gain = ways_of(after) - ways_of(mark);
    node.ways += gain;
    node.pairs += gain * (2 * for_each_way(row) - ways_of(after) - ways_of(mark)) - (after ? 0 : 2 * ways_of(row));
    marks_[w] = after;
  }

  // Calls `visit(vertex, its ways, child)` for the frontier's vertices that are not inert, until it gives true.
  // Returns the number of inert ones.
  template <class Visit>
  int each_child(Node node, Visit visit) {
    const int changes_before = node.changes;
    for (bool stopped = false; node.begin < node.end && !stopped;) {
      const int v = frontier_[node.begin];
      const i64 mark = marks_[v];
      const i64 ways = ways_of(mark);
      ++node.begin;
      if (!ways)
        continue;
      make_room(node, host_.degree(v));
      i64 row = 0;
      Change* const first = &changes_[node.changes + 1];
      Change* last = first;
      each_neighbour(v, [&](int w) {
        const i64 seen = marks_[w];
        row += seen;
        *last = {w, seen};
        last += u64(seen - kAlive) <= changing_;
      });
      work_ += host_.degree(v) + (last - first) * kBlock;
      if (last == first && ways == 1 && skips_inert_) {
        inert_[node.inert] = v;
        ++node.inert;
        continue;
      }
      changes_[node.changes] = {v, mark};
      ++node.changes;
      marks_[v] = 0;
      change_degrees(v, -1);
      node.ways -= ways;
      node.pairs += ways * ways - 2 * with_row(row, ways);
      Node child = node;
      child.changes += int(last - first);
      for (const Change* change = first; change != last; ++change) {
        link(child, change->vertex, change->mark);
        frontier_[child.end] = change->vertex;
        child.end += change->mark == kAlive;
      }
      stopped = visit(v, u64(ways), child);
      undo(node.changes, child.changes);
      if (!seedbed_.induced) {  // it may yet be attached by a later edge
        marks_[v] = kAlive;
        change_degrees(v, 1);
        node.pairs += 2 * with_row(row, 0);
      }
    }
    undo(changes_before, node.changes);
    ticker_.tick(work_ - ticker_.work());
    return node.inert;
  }

  // The ways to add `rest` vertices.
  u128 count(const Node& node, int rest) {
    if (rest <= 2)
      return rest == 2 ? ways_to_add_two(node) : rest == 1 ? node.ways : 1;
    if (is_tree_)
      return count_trees(node, rest);
    if (rest == 3)
      return count_three(node);
    if (const int vertices = rest >= kWorthAPatch && is_set_ ? lay_patch(node, rest) : 0) {
      lift_patch(vertices);
      const u128 frontier = below(node.end - node.begin);
      if (vertices <= 64)
        return PatchCounter<u64>(patch_, patch_ticker_).count(u64(frontier), ~u64(frontier), node.inert, rest);
      return PatchCounter<u128>(patch_, patch_ticker_).count(frontier, ~frontier, node.inert, rest);
    }
    u128 total = 0;
    const int inert = each_child(node, [&](int, u64 ways, const Node& child) {
      total = plus(total, times(count(child, rest - 1), ways));
      return false;
    });
    return plus(total, binomial(inert, rest));
  }

  // As `count` with `each_child`, in half the time: every neighbour gains one way, and `pairs` is not needed.
  u128 count_trees(Node node, int rest) {
    if (rest == 3)
      return trees_of_three(node);
    const int changes_before = node.changes;
    u128 total = 0;
    while (node.begin < node.end) {
      const int v = frontier_[node.begin];
      const i64 ways = ways_of(marks_[v]);
      ++node.begin;
      if (ways == 1 && !degrees_[v]) {
        ++node.inert;
        continue;
      }
      make_room(node, host_.degree(v));
      changes_[node.changes] = {v, marks_[v]};
      ++node.changes;
      marks_[v] = 0;
      node.ways -= ways;
      Node child = node;
      child.ways += degrees_[v];
      each_neighbour(v, [&](int w) {
        frontier_[child.end] = w;
        child.end += marks_[w] == kAlive;
        marks_[w] += marks_[w] >> 32;
        --degrees_[w];
      });
      total = plus(total, times(rest == 4 ? trees_of_three(child) : count_trees(child, rest - 1), ways));
      each_neighbour(v, [&](int w) {
        marks_[w] -= marks_[w] >> 32;
        ++degrees_[w];
      });
      marks_[v] = kAlive;
      work_ += host_.degree(v);
    }
    undo(changes_before, node.changes);
    ticker_.tick(work_ - ticker_.work());
    return node.inert < rest ? total : plus(total, binomial(node.inert, rest));
  }

  // The three are apart, or an edge and a vertex, or a path. Each of those parts is attached at one vertex.
  u128 trees_of_three(const Node& node) {
    u64 singles = node.inert;
    u64 pairs = singles * (singles - 1) / 2;
    u128 total = singles < 3 ? 0 : binomial(node.inert, 3);
    for (int i = node.begin; i < node.end; ++i) {
      const int v = frontier_[i];
      const i64 ways = ways_of(marks_[v]);
      i64 row = 0;
      i64 two_steps = 0;
      each_neighbour(v, [&](int w) {
        row += marks_[w];
        two_steps += degrees_[w] * (marks_[w] >> 32);
      });
      const i64 degree = row >> 32;
      const i64 with_edge = degree * (node.ways - ways) - ways_of(row);
      const i64 paths = degree * (degree - 1) / 2 + two_steps - degree;
      total += u128(pairs + with_edge + paths) * u64(ways);
      pairs += singles * ways;
      singles += ways;
    }
    work_ += node.end - node.begin;
    return total;
  }

  // Fewer than 2^31 ways cannot overflow it.
  [[gnu::noinline]] u128 count_three(const Node& node) {
    u128 total = 0;
    const int inert = each_child(node, [&](int, u64 ways, const Node& child) {
      total += u128(ways_to_add_two(child)) * ways;
      return false;
    });
    return inert < 3 ? total : total + binomial(inert, 3);
  }

  // As `count`. Each vertex that is added is credited with its copies, of which each stands for `before`.
  u128 credit(const Node& node, int rest, u128 before) {
    u128 total = 0;
    if (rest > 2) {
      each_child(node, [&](int v, u64 ways, const Node& child) {
        const u128 each = before * ways;
        const u128 copies = credit(child, rest - 1, each);
        credits_[v] += each * copies;
        total = plus(total, times(copies, ways));
        return false;
      });
      return total;
    }
    for (int i = node.begin; i < node.end; ++i) {
      const int v = frontier_[i];
      const i64 ways = ways_of(marks_[v]);
      if (rest == 1 || !ways) {
        credits_[v] += before * ways;
        continue;
      }
      i64 row = 0;
      for (int w : host_[v]) {
        row += marks_[w];
        credits_[w] += before * u64(marks_[w] == kAlive ? ways : 0);
      }
      credits_[v] += before * u64(ways * (node.ways - ways) + with_row(row, ways));
      work_ += host_.degree(v);
    }
    return count(node, rest);
  }

  void select(const Node& node, int rest, u128 index, size_t header) {
    if (!rest)
      return;
    bool is_below = false;
    const int inert = each_child(node, [&](int v, u64 ways, const Node& child) {
      const u128 copies = count(child, rest - 1);
      is_below = index < copies * ways;
      if (is_below) {
        ++found_[header];
        put(u128(ways) << 64 | u64(v));
        select(child, rest - 1, index % copies, header);
      }
      index -= copies * ways;
      return is_below;
    });
    if (!is_below) {
      found_[header + 1] = inert;
      found_.append(inert_.begin(), inert_.begin() + inert);
    }
  }

  search::Estimate probe(const Node& node, int rest) {
    const u64 work_before = work_;
    if (rest <= 3) {
      const double copies = double(count(node, rest));
      return {.work = double(work_ - work_before), .leaves = copies};
    }
    int children = 0;
    const int inert = each_child(node, [&](int, u64, const Node&) { return !++children; });
    search::Estimate estimate{.work = double(work_ - work_before), .leaves = 1};
    for (int i = 0; i < rest; ++i)
      estimate.leaves *= std::max(inert - i, 0) / (i + 1.0);
    // An early child has far more below it than a late one, so the chances fall with the place.
    const double draw = std::min(random_.unit(), random_.unit());
    int place = int(draw * children);
    const double stands_for = double(children) * children / (2.0 * (children - place) - 1);
    each_child(node, [&](int, u64 ways, const Node& child) {
      if (place--)
        return false;
      const search::Estimate below = probe(child, rest - 1);
      estimate.work += stands_for * below.work;
      estimate.leaves += stands_for * double(ways) * below.leaves;
      return true;
    });
    return estimate;
  }

  const bool skips_inert_;
  const u64 changing_;  // a vertex with at most so many ways is changed by a new edge to the core
  Vec<u128> credits_;
  Vec<u64> found_;
  u128 total_ = 0;  // kept only to see an overflow, as no credit is larger
  Random random_{1};
};

}  // namespace

Vec<u64> count_grown(Rows host, const Seedbed& seedbed, Yield yield, Ints places, std::span<const u64> indices) {
  if (yield == Yield::kByEdge)
    return credit_edges(host, seedbed, places);
  Counter counter(host, seedbed, yield == Yield::kByVertex, places.empty() ? 0 : places[0]);
  for (size_t i = 0; i < places.size(); ++i)
    counter.run(yield, places[i], indices.empty() ? nullptr : &indices[2 * i]);
  return counter.take();
}

}  // namespace pc::growing
