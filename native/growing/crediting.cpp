// The backward pass of counting.cpp: how many copies have each edge. All credits are modulo 2^64.
//
// No copy is met. Each vertex has running sums, and an edge gets what they gain between two readings: as it is opened,
// and as that is undone. `before` is always the number of cores that the current one stands for.
#include "growing/core.hpp"
#include "growing/patch_credits.hpp"

namespace pc::growing {
namespace {

class Crediter : Core {
 public:
  Crediter(Rows host, const Seedbed& seedbed, int first_place)
      : Core(host, seedbed, first_place),
        joint_(overlap_ + seedbed.induced),
        takes_chords_(!seedbed.acyclic && !seedbed.induced),
        has_formula_(is_tree_ && seedbed.most >= 3),
        accounts_(host.size()),
        credits_(host.target.size()),
        patch_credits_(is_set_) {}

  void run(int place) {
    while (closed_ < place) {
      pay_spread(seedbed_.roots[closed_]);
      close_root();
    }
    const int root = seedbed_.roots[place];
    Node node{.end = 1};
    make_room(node, 1);
    frontier_[0] = root;
    if (has_formula_) {
      node.ways = 1;
      marks_[root] = kAlive + 1;
      total_ = plus(total_, count_trees(node, seedbed_.most, 1));
      marks_[root] = kAlive;
    } else if (seedbed_.most > 1) {
      epochs_.resize(changes_.size());
      change(node, root, kAlive + 1, row_sum(root));
      total_ = plus(total_, count(node, seedbed_.most, 1));
      revert_to(0, 1);
    }
    if (total_ >> 64)
      throw std::overflow_error("the counts by edge may have more than 64 bits");
  }

  Vec<u64> take() {
    const int padding = host_.size() - 1;
    for (int v = 0; v < padding; ++v) {
      if (marks_[v])
        pay_spread(v);
    }
    // Rows ascend, so the lower ends of a vertex's edges come to it in the order of its row.
    Vec<int> next(host_.start.begin(), host_.start.end());
    size_t kept = 0;
    for (int v = 0; v < padding; ++v) {
      for (int slot = host_.start[v]; slot < host_.start[v + 1] && host_.target[slot] != padding; ++slot) {
        const int w = host_.target[slot];
        credits_[kept] = w > v ? credits_[slot] + credits_[next[w]++] : 0;
        ++kept;
      }
    }
    credits_.resize(kept);
    return std::move(credits_);
  }

 private:
  struct Account {
    u64 attached = 0;  // the copies that have any one of its open edges
    // With the formula for trees, the copies that have any one of its edges to vertices that can be added.
    // Otherwise, what changes of marks have added to its partners: see `revert`.
    u64 spread = 0;
  };

  // Sums over the nodes that lack just two vertices.
  struct Clock {
    u64 cores = 0;
    u64 ways = 0;
  };

  // The time for which a vertex has another mark, and how things stood before.
  struct Epoch {
    int vertex;
    int slot;  // of the edge that it has gained, if so
    i64 mark;
    i64 row;
    Account account;
    Clock clock;
  };

  // Of so many ways to attach a vertex, those that take a given open edge.
  u64 with_one_edge(i64 ways) const { return takes_chords_ ? (ways + 1) / 2 : ways > 0; }

  [[gnu::always_inline]] Epoch& change(Node& node, int v, i64 after, i64 row) {
    const i64 mark = std::exchange(marks_[v], after);
    const i64 gain = ways_of(after) - ways_of(mark);
    node.ways += gain;
    node.pairs += gain * (2 * for_each_way(row) - ways_of(after) - ways_of(mark)) - (after ? 0 : 2 * ways_of(row));
    Epoch& epoch = epochs_[node.changes];
    ++node.changes;
    epoch = {.vertex = v, .slot = -1, .mark = mark, .row = row, .account = accounts_[v], .clock = clock_};
    return epoch;
  }

  // Ends the latest epoch, and credits the difference that it made to the last two vertices of the copies.
  // A vertex's partners are the ways to add one more once it is attached; they do not depend on its own mark.
  // Gives the copies of that time with one of the edges that were then open.
  [[gnu::always_inline]] u64 revert(const Epoch& epoch) {
    const int v = epoch.vertex;
    const i64 after = std::exchange(marks_[v], epoch.mark);
    const u64 cores = clock_.cores - epoch.clock.cores;
    const u64 gain = cores * (ways_of(after) - ways_of(epoch.mark));
    const u64 to_partners = joint_ * gain - (after ? 0 : cores);
    each_slot(v,
              [&, marks = marks_.data(), accounts = accounts_.data(), credits = credits_.data()](size_t slot, int w) {
                const i64 mark = marks[w];
                accounts[w].spread += to_partners;
                credits[slot] += gain * (mark >> 32) + to_partners * ways_of(mark);
              });
    Account& account = accounts_[v];
    account.spread -= gain;
    const i64 at_first = (epoch.row >> 32) + joint_ * ways_of(epoch.row) - ways_of(epoch.mark);
    const u64 partners = clock_.ways - epoch.clock.ways + cores * at_first + account.spread - epoch.account.spread;
    const u64 copies =
        ways_of(after) ? account.attached - epoch.account.attached + with_one_edge(ways_of(after)) * partners : 0;
    account.attached = epoch.account.attached + copies - with_one_edge(ways_of(epoch.mark)) * partners;
    return copies;
  }

  [[gnu::noinline]] void revert_to(int kept, int changes) {
    while (changes > kept) {
      --changes;
      const Epoch& epoch = epochs_[changes];
      const u64 copies = revert(epoch);
      if (epoch.slot >= 0)
        credits_[epoch.slot] += copies;
    }
  }

  u64 count_two(const Node& node, u64 before) {
    clock_.cores += before;
    clock_.ways += before * node.ways;
    return ways_to_add_two(node);
  }

  // The ways to add `rest` vertices, 2 or more. The inert vertices of a set may have edges, so they are not put by.
  u128 count(Node node, int rest, u64 before) {
    if (rest == 2)
      return count_two(node, before);
    if (const int vertices = rest >= kWorthAPatch && is_set_ ? lay_patch(node, rest) : 0)
      return count_patch(node.end - node.begin, vertices, rest);
    const int changes_before = node.changes;
    u128 total = 0;
    while (node.begin < node.end) {
      const int v = frontier_[node.begin];
      const i64 ways = ways_of(marks_[v]);
      ++node.begin;
      if (!ways)
        continue;
      make_room(node, host_.degree(v) + 1);
      if (epochs_.size() < changes_.size()) [[unlikely]]
        epochs_.resize(changes_.size());
      i64 row = 0;
      Change* const first = &changes_[0];  // its slots to the neighbours that can be added
      Change* last = first;
      each_slot(v, [&](size_t slot, int w) {
        row += marks_[w];
        last->vertex = int(slot);
        last += marks_[w] >> 32;
      });
      ticker_.tick(host_.degree(v));
      if (!row && ways == 1 && !is_set_) {
        inert_[node.inert] = v;
        ++node.inert;
        continue;
      }
      change(node, v, seedbed_.induced ? 0 : kAlive, row);
      Node child = node;
      if (!seedbed_.induced)
        change(child, v, 0, row);
      for (const Change* link = first; link != last; ++link) {
        const int w = host_.target[link->vertex];
        frontier_[child.end] = w;
        child.end += marks_[w] == kAlive;
        change(child, w, is_set_ ? kAlive + 1 : linked(marks_[w]), row_sum(w)).slot = link->vertex;
      }
      const u128 copies = rest == 3 ? count_two(child, before * ways) : count(child, rest - 1, before * ways);
      revert_to(node.changes, child.changes);
      // It is paid as the epoch ends, which drops what edges that are opened meanwhile have earned.
      epochs_[node.changes - 1].account.attached += before * with_one_edge(ways) * u64(copies);
      total = plus(total, times(copies, ways));
    }
    revert_to(changes_before, node.changes);
    if (node.inert < rest)
      return total;
    const u64 with_one = before * u64(binomial(node.inert - 1, rest - 1));
    for (int i = 0; i < node.inert; ++i)
      accounts_[inert_[i]].attached += with_one;
    return plus(total, binomial(node.inert, rest));
  }

  [[gnu::noinline]] u128 count_patch(int in_frontier, int vertices, int rest) {
    PatchCredits& own = patch_credits_[0];
    const u128 frontier = below(in_frontier);
    const u128 total = vertices <= 64
                           ? PatchCrediter<u64>(patch_, own, patch_ticker_).count(frontier, ~frontier, 0, rest)
                           : PatchCrediter<u128>(patch_, own, patch_ticker_).count(frontier, ~frontier, 0, rest);
    for (int i = 0; i < vertices; ++i) {
      const u64 attached = std::exchange(own.attached[i], 0);
      accounts_[listed_[i]].attached += i < in_frontier ? attached : 0;
      const u64 to_all = std::exchange(own.to_all_edges[i], 0);
      each_slot(listed_[i], [&](size_t slot, int w) {
        const int column = numbers_[w] ? numbers_[w] - 1 : Patch::kRoom;
        credits_[slot] += std::exchange(own.edges[i][column], 0) + to_all * (marks_[w] >> 32);
      });
    }
    lift_patch(vertices);
    return total;
  }

  // For a vertex that no later copy can add.
  void pay_spread(int v) {
    for (int slot = host_.start[v]; has_formula_ && slot < host_.start[v + 1]; ++slot)
      credits_[slot] += accounts_[host_.target[slot]].spread;
  }

  u128 count_trees(Node node, int rest, u64 before) {
    if (rest == 3)
      return trees_of_three(node, before);
    const int changes_before = node.changes;
    const int inert_before = node.inert;
    u128 total = 0;
    while (node.begin < node.end) {
      const int v = frontier_[node.begin];
      const i64 ways = ways_of(marks_[v]);
      ++node.begin;
      make_room(node, host_.degree(v));
      if (ways == 1 && !degrees_[v]) {
        inert_[node.inert] = v;
        ++node.inert;
        accounts_[v].attached -= with_inert_;
        continue;
      }
      changes_[node.changes] = {v, marks_[v]};
      ++node.changes;
      marks_[v] = 0;
      node.ways -= ways;
      Node child = node;
      child.ways += degrees_[v];
      each_slot(v, [&](size_t slot, int w) {
        frontier_[child.end] = w;
        child.end += marks_[w] == kAlive;
        marks_[w] += marks_[w] >> 32;
        --degrees_[w];
        credits_[slot] -= accounts_[w].attached - accounts_[w].spread;
      });
      const u128 copies =
          rest == 4 ? trees_of_three(child, before * ways) : count_trees(child, rest - 1, before * ways);
      each_slot(v, [&](size_t slot, int w) {
        marks_[w] -= marks_[w] >> 32;
        ++degrees_[w];
        credits_[slot] += accounts_[w].attached - accounts_[w].spread;
      });
      marks_[v] = kAlive;
      settled_.push_back(accounts_[v].attached + before * u64(copies));
      total = plus(total, times(copies, ways));
      ticker_.tick(host_.degree(v) + child.end - child.begin);
    }
    for (int i = node.changes - 1; i >= changes_before; --i) {
      accounts_[changes_[i].vertex].attached = settled_.back();
      settled_.pop_back();
    }
    undo(changes_before, node.changes);
    if (node.inert >= rest) {
      with_inert_ += before * u64(binomial(node.inert - 1, rest - 1));
      total = plus(total, binomial(node.inert, rest));
    }
    for (int i = inert_before; i < node.inert; ++i)
      accounts_[inert_[i]].attached += with_inert_;
    return total;
  }

  // The formula of counting.cpp, and its derivatives by the ways of each vertex and by each edge.
  [[gnu::noinline]] u128 trees_of_three(const Node& node, u64 before) {
    const i64* const marks = marks_.data();
    const int* const degrees = degrees_.data();
    Account* const accounts = accounts_.data();
    u64* const credits = credits_.data();
    const Ints frontier(frontier_.data() + node.begin, node.end - node.begin);
    const i64 all_ways = node.ways;
    u64 singles = node.inert;
    u64 pairs = singles * (singles - 1) / 2;
    u128 total = singles < 3 ? 0 : binomial(node.inert, 3);
    u64 edges = 0;
    for (int v : frontier) {
      const i64 ways = ways_of(marks[v]);
      total += u128(pairs) * u64(ways);
      pairs += singles * ways;
      singles += ways;
      edges += ways * degrees[v];
    }
    const u64 twos = pairs + edges;
    with_inert_ += before * (twos - (all_ways - 1));
    for (int v : frontier) {
      const i64 ways = ways_of(marks[v]);
      const u64 each = before * ways;
      i64 row = 0;
      i64 two_steps = 0;
      each_slot(v, [&](size_t slot, int w) {
        const i64 mark = marks[w];
        const i64 alive = -(mark >> 32);
        const i64 onward = degrees[w] & alive;
        row += mark;
        two_steps += onward;
        accounts[w].spread += each & alive;
        credits[slot] += each * (onward - ways_of(mark));
      });
      const i64 degree = row >> 32;
      const i64 with_edge = degree * (all_ways - ways) - ways_of(row);
      const i64 own = with_edge + degree * (degree - 1) / 2 + two_steps - degree;
      const u64 twos_without = twos - ways * (all_ways - ways + degree) - ways_of(row);
      accounts[v].attached += before * (own + twos_without);
      accounts[v].spread += each * (all_ways - ways + degree - 3);
      total += u128(u64(own)) * u64(ways);
    }
    return total;
  }

  // An edge between vertices with a and b ways is in a + b + joint_ * a * b of the ways to add both.
  const i64 joint_;
  const bool takes_chords_;
  const bool has_formula_;
  Vec<Account> accounts_;
  Vec<u64> credits_;                 // by slot
  Vec<PatchCredits> patch_credits_;  // one, for sets
  Vec<Epoch> epochs_;
  Clock clock_;
  Vec<u64> settled_;    // for trees: what each vertex whose edges are closed had earned with them
  u64 with_inert_ = 0;  // for trees: the copies that have any one inert vertex
  u128 total_ = 0;
};

}  // namespace

Vec<u64> credit_edges(Rows host, const Seedbed& seedbed, Ints places) {
  Crediter crediter(host, seedbed, places.empty() ? 0 : places[0]);
  for (int place : places)
    crediter.run(place);
  return crediter.take();
}

}  // namespace pc::growing
