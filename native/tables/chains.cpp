// The spec for paths and cycles of all lengths. The size is the number of the chain's vertices eliminated so far.
#include <unordered_map>

#include "tables/engine.hpp"
#include "tables/strands.hpp"

namespace pc {
namespace {

template <size_t Bytes>
class Chains {
 public:
  using Key = Strands<Bytes>;

  Chains(const Problem& problem, ChainShape shape) : problem_(problem), shape_(shape) {}

  static bool marked(const Key& key, int position) { return key.code[position] != Key::kFree; }

  void signature(int node, std::vector<int>& out) const {
    Ints moves = problem_.schedule->moves.view()[node];
    for (size_t i = 0; i < moves.size(); i += 2) out.insert(out.end(), {moves[i + 1], problem_.host.kind(moves[i])});
  }

  void prepare(int index, size_t states, bool unique) {
    const Host& host = problem_.host;
    const Node& node = problem_.schedule->nodes[index];
    width_ = problem_.schedule->layouts.view().degree(index);
    // Distances differ from one twin to the next, and pay only in large tables.
    measured_ = unique && states > 1000 && problem_.counters.sized && 2 * problem_.counters.sizes.high < host.size();
    if (measured_) measure(problem_.schedule->layouts.view()[index]);
    if (node.vertex < 0) return;
    own_ = node.position;
    auto takes = [&](int colour) { return problem_.rules.vertex(colour, host.colour(node.vertex)); };
    inner_ = takes(shape_.inner) || (shape_.closed && takes(shape_.first));
    may_end_[0] = !shape_.closed && takes(shape_.first), may_end_[1] = !shape_.closed && takes(shape_.last);
    if (!shape_.oriented) may_end_[0] = may_end_[1] = may_end_[0] || may_end_[1];
    Ints moves = problem_.schedule->moves.view()[index];
    edges_.clear();
    for (size_t i = 0; i < moves.size(); i += 2) {
      int kind = host.kind(moves[i]);
      edges_.push_back(
          {moves[i + 1], {problem_.rules.edge(shape_.backward, kind), problem_.rules.edge(shape_.forward, kind)}});
    }
  }

  // A choice holds, for each of the vertex's two sides, the number from 1 of the edge taken there.
  template <class Emit>
  void step(const Key& source, Emit emit) const {
    const bool oriented = shape_.oriented, closed = shape_.closed;
    const int count = int(edges_.size());
    const u8 code = own_ < 0 ? u8(Key::kFree) : source.code[own_];
    Key rest = source;
    if (own_ >= 0) rest.code[own_] = Key::kFree;
    auto use = [&](Key& key, int a, int b, bool ending) {
      if (ending && !key.tails_allowed(oriented)) return;
      if (problem_.rules.induced) {
        for (int e = 0; e < count; ++e) {
          if (e == a || e == b) continue;
          u8& untouched = key.code[edges_[e].position];
          if (untouched != Key::kFree && untouched != Key::kBlocked) return;
          untouched = Key::kBlocked;
        }
      }
      emit(key, u32(a + 1) | u32(b + 1) << 8, true, 1, 0);
    };
    if (code == Key::kFull) {
      if (inner_) use(rest, -1, -1, false);
    } else if (code >= Key::kEnd) {
      const bool front = !oriented || source.is_front(own_);
      const int other = source.other_end(own_);
      auto tie = [&](Key& key, int end) {
        return front ? key.tie(other, end, oriented) : key.tie(end, other, oriented);
      };
      for (int e = 0; inner_ && e < count; ++e) {
        const int p = edges_[e].position;
        if (!edges_[e].leads[front] || !rest.accepts(p, front, oriented)) continue;
        Key key = rest;
        if (p == other ? key.code[p] = Key::kFull, closed && key.complete() : tie(key, key.arrive(p)))
          front ? use(key, -1, e, false) : use(key, e, -1, false);
      }
      if (may_end_[front] && tie(rest, Key::kTail)) use(rest, -1, -1, true);
    } else {
      emit(rest, 0, false, 0, 0);
      if (code == Key::kBlocked || rest.whole) return;
      for (int a = may_end_[0] ? -1 : 0; a < count; ++a) {
        for (int b = oriented ? -1 : a + 1; b < count; ++b) {
          if (a == b || (a >= 0 && !edges_[a].leads[0]) || (b >= 0 && !edges_[b].leads[1])) continue;
          if (b < 0 ? !may_end_[1] : a >= 0 && !inner_) continue;
          Key key = rest;
          if (key.add(a < 0 ? Key::kTail : edges_[a].position, b < 0 ? Key::kTail : edges_[b].position, closed,
                      oriented))
            use(key, a, b, a < 0 || b < 0);
        }
      }
    }
  }

  template <class Fitting, class Emit>
  void join(const Vec<Key>& left, const Raw<State<Key>>& right, Ints moves, Fitting fitting, Emit emit) const {
    struct Masks {
      u64 ends = 0, full = 0, blocked = 0;
      void note(u8 code, int p) { (code >= Key::kEnd ? ends : code == Key::kFull ? full : blocked) |= u64(1) << p; }
    };
    Vec<Masks> masks(left.size());
    for (size_t i = 0; i < left.size(); ++i)
      for (int p = 0; p < width_; ++p)
        if (left[i].code[p]) masks[i].note(left[i].code[p], p);
    Ticker ticker;
    std::vector<std::pair<int, int>> strands;
    for (size_t j = 0; j < right.size(); ++j) {
      const Key& other = right[j].key;
      Masks y;
      strands.clear();
      for (int p = 0; p < int(moves.size()); ++p) {
        if (other.code[p]) y.note(other.code[p], moves[p]);
        if (!other.is_end(p)) continue;
        if (int q = other.other_end(p); q == Key::kTail) {
          other.is_front(p) ? strands.emplace_back(q, moves[p]) : strands.emplace_back(moves[p], q);
        } else if (shape_.oriented ? !other.is_front(p) : p < q) {
          strands.emplace_back(moves[p], moves[q]);
        }
      }
      for (size_t i = 0, count = fitting(j); i < count; ++i, ticker.tick()) {
        const Masks& x = masks[i];
        if ((x.full & (y.ends | y.full | y.blocked)) | (y.full & (x.ends | x.blocked)) | (x.ends & y.blocked)) continue;
        Key key = left[i];
        if (other.whole && (key.whole || !key.complete())) continue;
        auto fits = [&](auto ends) {
          return !key.whole && key.add(ends.first, ends.second, shape_.closed, shape_.oriented);
        };
        if (!std::ranges::all_of(strands, fits) || !(shape_.closed || key.tails_allowed(shape_.oriented))) continue;
        for (u64 bits = y.full; bits; bits &= bits - 1) key.code[std::countr_zero(bits)] = Key::kFull;
        for (u64 bits = y.blocked; bits; bits &= bits - 1) key.code[std::countr_zero(bits)] = Key::kBlocked;
        emit(i, j, key);
      }
    }
  }

  Sizes window(const State<Key>& state, int rest) const {
    if (!problem_.counters.sized) return {0, 0};
    const Key& key = state.key;
    int used = 0, blocked = 0;
    for (u8 code : key.code) used += code != Key::kFree, blocked += code == Key::kBlocked;
    used -= blocked;
    const Sizes sizes = problem_.counters.sizes;
    return {sizes.low - (key.whole ? used : rest - blocked), sizes.high - used - (measured_ ? to_connect(key) : 0)};
  }

  int final(const Key& key) const { return key.whole ? 0 : -1; }

  // The chain's edges at this vertex, each as its two ends in the chain's direction.
  void describe(int node, u32 choice, Vec<int>& out) const {
    const int v = problem_.schedule->nodes[node].vertex;
    auto across = [&](u32 edge) { return problem_.host.target[problem_.schedule->moves.view()[node][2 * (edge - 1)]]; };
    if (choice & 255) out.insert(out.end(), {across(choice & 255), v});
    if (choice >> 8) out.insert(out.end(), {v, across(choice >> 8)});
  }

 private:
  struct Edge {
    int position;
    bool leads[2];  // whether it may lead to the vertex before, and to the one after
  };

  // The vertices between each two positions, on a shortest way. Each vertex's distances are found once.
  void measure(Ints layout) {
    std::erase_if(distances_,
                  [&](const auto& entry) { return std::ranges::find(layout, entry.first) == layout.end(); });
    const int radius = std::min(problem_.counters.sizes.high, 100);
    for (size_t p = 0; p < layout.size(); ++p) {
      if (layout[p] < 0) continue;
      auto [entry, fresh] = distances_.try_emplace(layout[p]);
      std::unordered_map<int, int>& distance = entry->second;
      std::vector<int> queue(fresh, layout[p]);
      distance[layout[p]] = 0;
      size_t missing = layout.size();
      for (size_t i = 0; i < queue.size() && distance[queue[i]] < radius && queue.size() < 8 * missing * missing; ++i)
        for (int u : problem_.host[queue[i]])
          if (distance.try_emplace(u, distance[queue[i]] + 1).second) queue.push_back(u);
      if (fresh) distance[-1] = distance[queue.back()];  // nothing unseen is nearer
      for (size_t q = 0; q < layout.size(); ++q) {
        auto found = distance.find(layout[q]);
        between_[p][q] = u8(std::max((found == distance.end() ? distance[-1] : found->second) - 1, 0));
      }
    }
  }

  // A lower bound on the new vertices that joining up the strands takes. Each gap is seen from both its sides.
  int to_connect(const Key& key) const {
    int ends[Key::kPositions], count = 0, spare = shape_.closed ? 0 : 2, total = 0, longest[2] = {};
    for (int p = 0; p < width_; ++p)
      if (key.is_end(p)) ends[count++] = p, spare -= key.other_end(p) == Key::kTail;
    for (int i = 0; i < count; ++i) {
      int gap = 255;
      for (int j = 0; j < count; ++j)
        if (j != i && (ends[j] != key.other_end(ends[i]) || (shape_.closed && count == 2)))
          gap = std::min<int>(gap, between_[ends[i]][ends[j]]);
      total += gap = gap == 255 ? 0 : gap;
      longest[1] = std::max(longest[1], std::min(longest[0], gap)), longest[0] = std::max(longest[0], gap);
    }
    for (int i = 0; i < spare; ++i) total -= longest[i];
    return (total + 1) / 2;
  }

  Problem problem_;
  ChainShape shape_;
  int own_ = -1, width_ = 0;
  bool inner_ = false, may_end_[2] = {}, measured_ = false;
  std::vector<Edge> edges_;
  std::unordered_map<int, std::unordered_map<int, int>> distances_;
  u8 between_[Key::kPositions][Key::kPositions];
};

}  // namespace

Outcome run_chains(const Problem& problem, ChainShape shape) {
  const int positions = problem.schedule->positions;
  if (positions >= 64) throw std::invalid_argument("the boundary is too wide for chains");
  if (positions < 16) return run_spec<Chains<16>>(problem, shape);
  return positions < 24 ? run_spec<Chains<24>>(problem, shape) : run_spec<Chains<64>>(problem, shape);
}

}  // namespace pc
