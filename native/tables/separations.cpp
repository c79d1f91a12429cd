// The spec for any pattern: a state is a class of its separations. The size counts components of the first type.
#include <unordered_map>

#include "tables/classes.hpp"
#include "tables/engine.hpp"

namespace pc {
namespace {

class Separations {
 public:
  using Key = u64;

  Separations(const Problem& problem, Types types, Classes& classes)
      : problem_(problem), types_(types), classes_(classes) {
    for (int type = 1; type < types.size(); ++type) other_vertices_ += i64(types.vertices[type]) * types.counts[type];
    most_ = other_vertices_ + i64(types.vertices[0]) * types.counts[0];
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
      if (t.to >= 0)
        emit(Key(t.to), t.choice, t.choice != 0, t.completed == 0, t.completed > 0 ? types_.tally(t.completed) : 0);
  }

  // If two classes fit together, so do their parts. So a pair is tried only if each piece on the left fits the whole
  // right class, and the whole left class fits the right one less any piece.
  template <class Fitting, class Emit>
  void join(const Vec<Key>& left, const Raw<State<Key>>& right, Ints moves, Fitting, Emit emit) {
    line_up(right, moves);
    const size_t words = (others_.size() + 63) / 64;
    std::unordered_map<int, size_t> partners_at;
    Vec<u64> partners;
    std::vector<u64> candidates, fitting(words);
    for (size_t i = 0; i < left.size(); ++i) {
      const int id = int(left[i]);
      candidates.assign(words, ~u64(0));
      for (size_t p = 0; others_.size() > 16 && p < classes_.pieces(id).size(); ++p) {
        const int piece = classes_.pieces(id)[p];
        auto [at, fresh] = partners_at.try_emplace(piece, partners.size());
        if (fresh) {
          const std::vector<u64> all(words, ~u64(0));
          partners.resize(partners.size() + words);
          unite(classes_.alone(piece), all.data(), &partners[at->second], [](size_t, int) {});
        }
        for (size_t w = 0; w < words; ++w) candidates[w] &= partners[at->second + w];
      }
      unite(id, candidates.data(), fitting.data(), [&](size_t j, int both) { emit(i, j, Key(both)); });
    }
  }

  Sizes window(const State<Key>& state, int rest) const {
    const Classes::Info& info = classes_.info(int(state.key));
    if (!problem_.counters.sized) return {0, 0};
    Sizes sizes = sizes_with_room(problem_.counters, types_.vertices[0], rest + info.inner - other_vertices_);
    return {sizes.low, sizes.high - info.need};
  }

  int final(Key key) const { return int(key); }

  // Triples: the vertex, -1 and its colour; then the vertex, a neighbour and the edge's kind.
  void describe(int node, u32 id, Vec<int>& out) const {
    const int v = problem_.schedule->nodes[node].vertex;
    Ints choice = classes_.choice(int(id)), moves = problem_.schedule->moves.view()[node];
    out.insert(out.end(), {v, -1, choice[0]});
    for (size_t i = 1; i < choice.size(); i += 2)
      out.insert(out.end(), {v, problem_.host.target[moves[2 * choice[i]]], choice[i + 1]});
  }

 private:
  // A class of the right child, at the left one's positions.
  struct Other {
    Classes::Info info;
    int id;
    u32 state;
    int parts[2];  // where in the line it stands without its first piece, and without its last; or -1
  };

  void line_up(const Raw<State<Key>>& right, Ints moves) {
    others_.clear();
    for (size_t j = 0; j < right.size(); ++j, ticker_.tick(64))
      if (int id = classes_.moved(int(right[j].key), moves); id >= 0)
        others_.push_back({classes_.info(id), id, u32(j), {-1, -1}});
    std::ranges::stable_sort(others_, {},
                             [&](const Other& o) { return std::pair(o.info.inner, classes_.pieces(o.id).size()); });
    std::unordered_map<int, int> place;
    for (size_t j = 0; others_.size() > 16 && j < others_.size(); ++j) {
      const size_t pieces = classes_.pieces(others_[j].id).size();
      for (size_t side = 0; pieces > 1 && side < 2; ++side)
        if (auto found = place.find(classes_.without(others_[j].id, side * (pieces - 1))); found != place.end())
          others_[j].parts[side] = found->second;
      place.emplace(others_[j].id, int(j));
    }
  }

  // Sets the bits of the candidates that fit this class, and calls found(state, union) for each.
  template <class Found>
  void unite(int id, const u64* candidates, u64* fitting, Found found) {
    const size_t words = (others_.size() + 63) / 64;
    std::fill_n(fitting, words, 0);
    if (id < 0) return;
    const Classes::Info x = classes_.info(id);
    auto fits = [&](int j) { return j < 0 || fitting[j / 64] >> j % 64 & 1; };
    for (size_t w = 0; w < words; ++w) {
      for (u64 bits = candidates[w]; bits; bits &= bits - 1) {
        const size_t j = 64 * w + std::countr_zero(bits);
        if (j >= others_.size() || x.inner + others_[j].info.inner + std::popcount(x.ports) > most_) return;
        const Other& y = others_[j];
        ticker_.tick(8);
        if (!fits(y.parts[0]) || !fits(y.parts[1]) || !classes_.may_unite(x, y.info)) continue;
        if (x.inner + y.info.inner + std::popcount(x.ports | y.info.ports) > most_) continue;
        if (int both = classes_.united(id, y.id); both >= 0) fitting[w] |= bits & -bits, found(y.state, both);
      }
    }
  }

  Problem problem_;
  Types types_;
  Classes& classes_;
  i64 other_vertices_ = 0, most_;
  Vec<Other> others_;
  Ticker ticker_;
  int operation_ = 0;
  std::vector<int> description_;
};

}  // namespace

Outcome run_separations(const Problem& problem, Types types, Classes& classes) {
  return run_spec<Separations>(problem, types, classes);
}

}  // namespace pc
