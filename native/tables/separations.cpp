// The spec for any pattern: a state is a class of its separations. The size counts components of the first type.
#include "tables/classes.hpp"
#include "tables/engine.hpp"

namespace pc {
namespace {

class Separations {
 public:
  static constexpr bool kParallel = false;
  using Key = u64;

  Separations(const Problem& problem, Types types, Classes& classes) : problem_(problem), types_(types), classes_(classes) {
    for (int type = 1; type < types.size(); ++type) others_ += i64(types.vertices[type]) * types.counts[type];
    most_ = others_ + i64(types.vertices[0]) * types.counts[0];
  }

  void signature(int index, std::vector<int>& out) const {
    const Node& node = problem_.schedule->nodes[index];
    Ints moves = problem_.schedule->moves.view()[index];
    out.insert(out.end(), {node.position, problem_.host.colour(node.vertex)});
    for (size_t i = 0; i < moves.size(); i += 2) out.insert(out.end(), {moves[i + 1], problem_.host.kind(moves[i])});
  }

  void prepare(int index, size_t, bool) {
    if (problem_.schedule->nodes[index].vertex < 0) return;
    description_.clear();
    signature(index, description_);
    operation_ = classes_.operation(description_);
  }

  template <class Emit>
  void step(Key key, Emit emit) {
    for (const Classes::Transition& t : classes_.step(operation_, int(key)))
      if (t.to >= 0) emit(Key(t.to), t.choice, t.choice != 0, t.completed == 0, t.completed > 0 ? types_.tally(t.completed) : 0);
  }

  template <class Emit>
  void join(const Raw<State<Key>>& left, const Raw<State<Key>>& right, Ints moves, Emit emit) {
    // By size, so that the inner loop stops at the first class that leaves no room.
    Vec<std::pair<Classes::Info, u32>> sorted;
    for (size_t i = 0; i < left.size(); ++i) sorted.emplace_back(classes_.info(int(left[i].key)), u32(i));
    std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return entry.first.inner; });
    Ticker ticker;
    for (size_t j = 0; j < right.size(); ++j) {
      const int other = classes_.moved(int(right[j].key), moves);
      if (other < 0) continue;
      const Classes::Info y = classes_.info(other);
      for (const auto& [x, i] : sorted) {
        if (x.inner + y.inner + std::popcount(y.ports) > most_) break;
        ticker.tick(8);
        if (!classes_.may_unite(x, y) || x.inner + y.inner + std::popcount(x.ports | y.ports) > most_) continue;
        if (int both = classes_.united(int(left[i].key), other); both >= 0) emit(i, j, Key(both));
      }
    }
  }

  Sizes window(const State<Key>& state, int rest) const {
    const Classes::Info& info = classes_.info(int(state.key));
    if (!problem_.counters.sized) return {0, 0};
    Sizes sizes = sizes_with_room(problem_.counters, types_.vertices[0], rest + info.inner - others_);
    return {sizes.low, sizes.high - info.need};
  }

  int final(Key key) const { return int(key); }

  // Triples: the vertex, -1 and its colour; then the vertex, a neighbour and the edge's kind.
  void describe(int node, u32 id, Vec<int>& out) const {
    const int v = problem_.schedule->nodes[node].vertex;
    Ints choice = classes_.choice(int(id)), moves = problem_.schedule->moves.view()[node];
    out.insert(out.end(), {v, -1, choice[0]});
    for (size_t i = 1; i < choice.size(); i += 2) out.insert(out.end(), {v, problem_.host.target[moves[2 * choice[i]]], choice[i + 1]});
  }

 private:
  Problem problem_;
  Types types_;
  Classes& classes_;
  i64 others_ = 0, most_;
  int operation_ = 0;
  std::vector<int> description_;
};

}  // namespace

Outcome run_separations(const Problem& problem, Types types, Classes& classes) {
  return run_spec<Separations>(problem, types, classes);
}

}  // namespace pc
