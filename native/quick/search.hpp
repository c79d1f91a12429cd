// Meets each copy in a small host once, with sets of vertices as a few words of bits.
#pragma once

#include <bit>

#include "quick/job.hpp"

namespace pc::quick {

template <int Words>
struct Set {
  u64 word[Words];

  void flip(int v) { word[Words > 1 ? v >> 6 : 0] ^= u64(1) << (v & 63); }
  bool has(int v) const { return word[Words > 1 ? v >> 6 : 0] >> (v & 63) & 1; }
  Set operator&(Set other) const {
    for (int i = 0; i < Words; ++i)
      other.word[i] &= word[i];
    return other;
  }
  Set operator-(Set other) const {
    for (int i = 0; i < Words; ++i)
      other.word[i] = word[i] & ~other.word[i];
    return other;
  }
  Set operator-(int v) const {
    Set rest = *this;
    rest.word[Words > 1 ? v >> 6 : 0] &= ~(u64(1) << (v & 63));
    return rest;
  }
  void operator|=(const Set& other) {
    for (int i = 0; i < Words; ++i)
      word[i] |= other.word[i];
  }
  bool any() const {
    u64 all = 0;
    for (u64 bits : word)
      all |= bits;
    return all;
  }
  // Without the instruction for it, which the processor may lack.
  int count() const {
    int members = 0;
    for (u64 bits : word) {
      if (Words > 1 && !bits)
        continue;
      bits -= bits >> 1 & 0x5555'5555'5555'5555;
      bits = (bits & 0x3333'3333'3333'3333) + (bits >> 2 & 0x3333'3333'3333'3333);
      members += int(((bits + (bits >> 4)) & 0x0f0f'0f0f'0f0f'0f0f) * 0x0101'0101'0101'0101 >> 56);
    }
    return members;
  }
  int pop() {
    int i = 0;
    while (i + 1 < Words && !word[i])
      ++i;
    const int v = 64 * i + std::countr_zero(word[i]);
    word[i] &= word[i] - 1;
    return v;
  }
};

template <int Words>
class Search {
  using Vertices = Set<Words>;

 public:
  explicit Search(Job& job) : job_(job), plan_(job.plan), n_(job.graph.size()) {
    // After the tables come the vertices of each colour, those of at least each degree, and a root's balls.
    const int tables = (kFirstKind + plan_.kinds) * n_;
    sets_.resize(tables + kMostColours + kDegrees + n_ + 1);
    coloured_ = sets_.data() + tables;
    of_degree_ = coloured_ + kMostColours;
    balls_ = of_degree_ + kDegrees;
    Vertices above{};
    for (int v = n_ - 1; v >= 0; --v) {
      Vertices near{};
      for (int u : job.graph[v])
        near.flip(u);
      row(kAdjacent, v) = near;
      row(kAbove, v) = above;
      above.flip(v);
    }
    all_ = above;
    if (!plan_.members.empty())
      fill_tables_of_steps();
  }

  // Answers the job, if its steps last. If there are `items`, it lists the images of a packing's component instead.
  void run(Vec<int>* items) {
    items_ = items;
    if (items) {
      place_all(plan_.members[0]);
    } else if (plan_.shape == kCycles) {
      cycles();
    } else if (plan_.shape == kPaths) {
      paths();
    } else if (plan_.shape == kTrees || plan_.shape == kConnected) {
      subgraphs();
    } else {
      for (const Member& member : plan_.members.subspan(plan_.shape == kPackings)) {
        const bool fits = plan_.spanning ? member.vertices == n_ : member.vertices <= n_;
        if (fits && job_.low <= member.size && member.size <= job_.high && job_.left >= 0)
          job_.count(member.size, place_all(member));
      }
    }
  }

 private:
  static constexpr int kDegrees = 8;               // higher ones are not told apart
  static constexpr int kCost = Words > 2 ? 4 : 1;  // in steps, of trying a vertex

  Vertices& row(int table, int v) { return sets_[table * n_ + v]; }

  void fill_tables_of_steps() {
    const Rows& graph = job_.graph;
    for (int v = 0; v < n_; ++v) {
      row(kApart, v) = all_ - row(kAdjacent, v);
      of_degree_[std::min(graph.degree(v), kDegrees - 1)].flip(v);
      for (u32 bits = job_.colours ? job_.colours[v] : 1; bits; bits &= bits - 1)
        coloured_[std::countr_zero(bits)].flip(v);
      for (int slot = graph.start[v]; job_.kinds && slot < graph.start[v + 1]; ++slot) {
        for (u32 bits = job_.kinds[slot]; bits; bits &= bits - 1)
          row(kFirstKind + std::countr_zero(bits), v).flip(graph.target[slot]);
      }
    }
    for (int degree = kDegrees - 1; degree > 0; --degree)
      of_degree_[degree - 1] |= of_degree_[degree];
  }

  i64 place_all(const Member& member) {
    member_ = &member;
    end_ = plan_.steps.data() + member.first_step + member.vertices;
    weight_ = items_ ? 1 : job_.weight(member.size);
    return member.vertices ? place(plan_.steps[member.first_step], all_) : placed();
  }

  // The copies that agree with the images so far.
  i64 place(const Step& step, Vertices free) {
    Vertices fitting = free & coloured_[step.colour] & of_degree_[std::min(step.degree, kDegrees - 1)];
    for (int i = step.first_test; i < step.end_test; ++i)
      fitting = fitting & row(plan_.tests[i].table, image_[plan_.tests[i].vertex]);
    const bool is_last = &step + 1 == end_;
    if (is_last && job_.goal <= kBySize && !items_) {
      const int copies = fitting.count();
      job_.spend((step.end_test - step.first_test) / 4);
      return weight_ * copies;
    }
    i64 copies = 0;
    while (fitting.any() && job_.spend(2 * kCost)) {
      if (&step + member_->vertices == end_)
        job_.earn(int(plan_.members.size()));
      const int v = image_[step.vertex] = fitting.pop();
      const i64 here = is_last ? placed() : place((&step)[1], free - v);
      if (here && job_.crediting())
        job_.credit(step, image_, here);
      copies += here;
    }
    return copies;
  }

  // What a whole copy counts as.
  i64 placed() {
    if (items_) {
      job_.spend(member_->vertices);
      for (int p = 0; p < member_->vertices; ++p)
        items_->push_back(image_[p]);
      return 0;
    }
    if (job_.goal == kFind)
      job_.keep(member_->size, image_, member_->vertices);
    if (job_.goal == kList)
      job_.list(member_->size, image_, member_);
    return weight_;
  }

  // A path runs from its lower end.
  void paths() {
    std::fill(balls_, balls_ + job_.high, all_);
    for (int root = 0; root < n_; ++root) {
      job_.earn();
      image_[0] = root;
      const i64 copies = extend(1, all_ - root, row(kAbove, root));
      if (job_.goal == kByVertex)
        job_.credit(root, root, 0, copies);
    }
  }

  // A cycle runs from its lowest vertex to the lower of that one's two neighbours. Each root then leaves the host.
  void cycles() {
    Vertices leaves{};
    for (int v = 0; v < n_; ++v) {
      if (job_.graph.degree(v) < 2)
        leaves.flip(v);
    }
    Vertices alive = peeled(all_, leaves);
    while (alive.count() >= job_.low && job_.spend(n_ / 4)) {
      job_.earn();
      const int root = image_[0] = alive.pop();
      const Vertices near = row(kAdjacent, root) & alive;
      grow_balls(near, alive);
      for (Vertices ends = near; ends.count() > 1;) {
        const int second = image_[1] = ends.pop();
        const i64 copies = extend(2, plan_.induced ? alive - near : alive - second, ends);
        credit_step(root, second, copies);
      }
      alive = peeled(alive, near);
    }
  }

  // Without what is on no cycle for lack of neighbours, which only the `doubtful` can start.
  Vertices peeled(Vertices alive, Vertices doubtful) {
    while (doubtful.any()) {
      const int v = doubtful.pop();
      const Vertices near = row(kAdjacent, v) & alive;
      if (near.count() < 2) {
        alive = alive - v;
        doubtful |= near;
      }
    }
    return alive;
  }

  // Ball d has the vertices within d steps of the root. No vertex of a cycle is more than half its length away.
  void grow_balls(Vertices rim, const Vertices& alive) {
    balls_[1] = rim;
    for (int d = 2; d < job_.high; ++d) {
      Vertices ball = balls_[d - 1];
      while (2 * d <= job_.high && rim.any() && job_.spend(1))
        ball |= row(kAdjacent, rim.pop()) & alive;
      rim = ball - balls_[d - 1];
      balls_[d] = ball;
    }
  }

  // The paths or cycles that start with the `length` images so far, go on through `free` and stop at one of `ends`.
  i64 extend(int length, Vertices free, Vertices ends) {
    const int v = image_[length - 1];
    const Vertices& near = row(kAdjacent, v);
    i64 copies = length + 1 >= job_.low && (near & ends).any() ? finish(length, near & ends) : 0;
    if (length + 1 >= job_.high)
      return copies;
    Vertices onward = near & free & balls_[job_.high - length];
    if (plan_.induced) {
      free = free - near;
      ends = ends - near;
    }
    while (onward.any() && job_.spend(2 * kCost)) {
      const int u = image_[length] = onward.pop();
      const Vertices other_ends = ends - u;
      const i64 here = other_ends.any() ? extend(length + 1, free - u, other_ends) : 0;
      credit_step(v, u, here);
      copies += here;
    }
    return copies;
  }

  i64 finish(int length, Vertices ends) {
    const i64 each = job_.weight(length + 1);
    const i64 copies = each * ends.count();
    job_.count(length + 1, copies);
    while (job_.goal > kBySize && ends.any() && job_.spend(1)) {
      const int end = image_[length] = ends.pop();
      if (job_.goal == kFind)
        job_.keep(length + 1, image_, length + 1);
      if (job_.goal == kList)
        job_.list(length + 1, image_, nullptr);
      credit_step(image_[length - 1], end, each);
      if (plan_.shape == kCycles)
        credit_step(end, image_[0], each);
    }
    return copies;
  }

  // A tree or connected graph grows from its lowest vertex.
  void subgraphs() {
    for (int root = 0; root + job_.low <= n_; ++root) {
      job_.earn();
      const i64 copies = grow(root, 0, 1, Vertices{}, row(kAbove, root));
      if (job_.goal == kByVertex)
        job_.credit(root, root, 0, copies);
    }
  }

  // The copies that have what is `inside` and the vertex v, and of the edges offered so far only those from `next` on.
  // A new vertex offers its edges to the `open` ones. If induced, its edges come with it, so each is offered once.
  i64 grow(int v, size_t next, int size, Vertices inside, Vertices open) {
    const size_t known = offered_.size();
    if (v >= 0) {
      inside.flip(v);
      for (Vertices near = row(kAdjacent, v) & open; near.any() && size < job_.high;)
        offered_.push_back(v * kMostVertices + near.pop());
      open = plan_.induced ? open - row(kAdjacent, v) : open;
    }
    i64 copies = size >= job_.low;
    job_.count(size, copies);
    const bool closes_cycles = plan_.shape == kConnected && !plan_.induced;
    if (closes_cycles && next > kMostVertices)  // the stack would grow too deep
      job_.left = -1;
    for (size_t i = next; i < offered_.size() && (size < job_.high || closes_cycles) && job_.spend(4 * kCost); ++i) {
      const int tail = offered_[i] / kMostVertices, head = offered_[i] % kMostVertices;
      Vertices joined = row(kAdjacent, head) & inside;
      const bool is_new = !inside.has(head);
      const bool makes_cycle = !is_new || (plan_.induced && joined.count() > 1);
      if ((makes_cycle && plan_.shape == kTrees) || size + is_new > job_.high)
        continue;
      const i64 here = grow(is_new ? head : -1, i + 1, size + is_new, inside, open - head);
      copies += here;
      if (job_.goal == kByEdge && plan_.induced) {
        while (joined.any())
          credit_step(joined.pop(), head, here);
      } else if (job_.goal == kByEdge || is_new) {
        credit_step(tail, head, here);
      }
    }
    offered_.resize(known);
    return copies;
  }

  void credit_step(int tail, int head, i64 copies) {
    if (copies && job_.crediting())
      job_.credit(tail, head, 0, copies);
  }

  Job& job_;
  const Plan& plan_;
  const int n_;
  Vec<Vertices> sets_;
  Vertices all_{};
  Vertices *coloured_, *of_degree_, *balls_;
  Vec<int>* items_;
  Vec<int> offered_;  // edges, as pairs of vertices
  const Member* member_;
  const Step* end_;
  i64 weight_;
  int image_[64 * Words];  // by pattern vertex
};

}  // namespace pc::quick
