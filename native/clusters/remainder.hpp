// What is left of the host, as the recursion deletes vertices and puts them back.
#pragma once

#include "clusters/packing.hpp"
#include "sieve.hpp"

namespace pc::clusters {

class Remainder {
 public:
  // Nothing is present at first. The recursion is at most `depth` deep.
  Remainder(Packing packing, size_t depth) : packing_(packing), present_(packing.host.size() + 1) {
    const Rows lists = packing.kind == Packing::kAny ? packing.denied : packing.host;
    size_t longest = 0;
    for (int i = 0; i < lists.size(); ++i)
      longest = std::max<size_t>(longest, lists.degree(i));
    size_t most_items = 0;
    for (int v = 0; v < packing.holders.size(); ++v)
      most_items = std::max<size_t>(most_items, packing.holders.degree(v));
    stack_.resize(depth * (longest + most_items + kWideRow));
    top_ = stack_.data();
  }
  Remainder(const Remainder&) = delete;
  Remainder& operator=(const Remainder&) = delete;

  const Packing& packing() const { return packing_; }

  // 1 or 0 for each vertex. The vertex n, which pads rows, is never present.
  uint16_t* present() { return present_.data(); }

  void restore_all() {
    for (int v : packing_.order)
      present_[v] = 1;
  }

  // Whether an item lacks just one vertex: the one that is being expanded.
  bool is_free(int item) const {
    const int* const row = packing_.denied[item].data();
    const int size = row[0];
    // The commonest size, as single vertices and edges have kernels of their own.
    if (size == 3)
      return present_[row[1]] + present_[row[2]] + present_[row[3]] == 2;
    int missing = size;
    for (int i = 1; i <= size; ++i)
      missing -= present_[row[i]];
    return missing == 1;
  }

  // The same for an item of any kind.
  bool may_take(int item) const {
    if (packing_.kind == Packing::kAny)
      return is_free(item);
    return packing_.kind == Packing::kIndependentSets || present_[packing_.host.target[item]];
  }

  // A row's length is hard to predict, and a fixed one is not. So this may visit the vertex n too.
  template <int Width, class Visit>
  [[gnu::always_inline]] void for_neighbours(int v, Visit visit) const {
    const int* const row = packing_.padded.data() + size_t(v) * Width;
    const bool too_long = row[0] < 0;
    if (too_long) [[unlikely]] {
      for (int u : packing_.host[v])
        visit(u);
    } else {
#pragma GCC unroll kWideRow
      for (int i = 0; i < Width; ++i)
        visit(row[i]);
    }
  }

  // Those of the vertices that are present now, held on a stack until they are popped.
  Sieve push_present(Ints vertices) {
    Sieve found(top_);
    for (int u : vertices)
      found.offer(u, present_[u]);
    top_ = found.end();
    return found;
  }

  template <int Width>
  [[gnu::always_inline]] Sieve push_present_neighbours(int v) {
    Sieve found(top_);
    for_neighbours<Width>(v, [&](int u) { found.offer(u, present_[u]); });
    top_ = found.end();
    return found;
  }

  template <int Width>
  [[gnu::always_inline]] Sieve push_present_slots(int v) {
    Sieve found(top_);
    int slot = packing_.host.start[v];
    for_neighbours<Width>(v, [&](int u) { found.offer(slot++, present_[u]); });
    top_ = found.end();
    return found;
  }

  // The same for a row of either width, where a call costs little beside the work below it.
  [[gnu::noinline]] Sieve push_present_slots(int v) {
    return packing_.narrow() ? push_present_slots<kNarrowRow>(v) : push_present_slots<kWideRow>(v);
  }

  [[gnu::noinline]] Sieve push_present_neighbours(int v) {
    return packing_.narrow() ? push_present_neighbours<kNarrowRow>(v) : push_present_neighbours<kWideRow>(v);
  }

  [[gnu::noinline]] Sieve push_free_items(int v) {
    Sieve found(top_);
    for (int item : packing_.holders[v])
      found.offer(item, is_free(item));
    top_ = found.end();
    return found;
  }

  void pop(Sieve pushed) { top_ = pushed.begin(); }

  [[gnu::always_inline]] void restore_and_pop(Sieve pushed) {
    for (int u : pushed)
      present_[u] = 1;
    pop(pushed);
  }

 private:
  Packing packing_;
  // Not bytes, as a store to a byte could be to any member, and would make the loops load those again.
  Vec<uint16_t> present_;
  Vec<int> stack_;
  int* top_;
};

}  // namespace pc::clusters
