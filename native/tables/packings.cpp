// The spec for independent sets, matchings and other packings of listed items.
#include "tables/engine.hpp"

namespace pc {
namespace {

class Packings {
 public:
  // Bits of boundary positions: those in a chosen item, and those that no further item may have.
  struct Key {
    u64 used, denied;
  };

  Packings(const Problem& problem, Types types, Rows items, Ints item_types, Rows starting)
      : problem_(problem),
        types_(types),
        items_(items),
        item_types_(item_types),
        starting_(starting),
        bit_(problem.host.size()),
        thin_(problem.rules.induced && std::ranges::all_of(types.vertices, [](int n) { return n <= 2; })) {}

  static bool marked(const Key& key, int position) { return key.denied >> position & 1; }

  void signature(int node, std::vector<int>& out) {
    prepare(node, 0, false);
    out.insert(out.end(), {int(around_), int(around_ >> 32)});
    for (const Option& option : options_)
      for (u64 word : {option.key.used, option.key.denied, option.tally})
        out.insert(out.end(), {int(word), int(word >> 32)});
  }

  void prepare(int index, size_t, bool) {
    const Node& node = problem_.schedule->nodes[index];
    options_.clear();
    if (node.vertex < 0) return;
    own_ = node.position < 0 ? 0 : u64(1) << node.position;
    Ints layout = problem_.schedule->layouts.view()[index];
    for (size_t p = 0; p < layout.size(); ++p)
      if (layout[p] >= 0) bit_[layout[p]] = u64(1) << p;
    around_ = 0;
    if (thin_)
      for (int u : problem_.host[node.vertex]) around_ |= bit_[u];
    for (int item : starting_[node.vertex]) {
      Key key{};
      for (int v : items_[item]) {
        key.used |= bit_[v];
        if (problem_.rules.induced && !thin_)
          for (int u : problem_.host[v]) key.denied |= bit_[u];
      }
      key.denied |= key.used | around_;
      options_.push_back({key, types_.tally(item_types_[item]), u32(item + 1)});
    }
    for (int v : layout)
      if (v >= 0) bit_[v] = 0;
  }

  template <class Emit>
  void step(const Key& key, Emit emit) const {
    const Key rest{key.used & ~own_, key.denied & ~own_};
    if (!(key.used & own_)) {
      emit(rest, 0, false, 0, 0);
    } else if (!(rest.used & around_)) {
      emit(Key{rest.used, rest.denied | around_}, 0, true, 0, 0);
    }
    if (key.denied & own_) return;
    for (const Option& option : options_)
      if (fit(rest, option.key)) emit(unite(rest, option.key), option.choice, true, !option.tally, option.tally);
  }

  template <class Fitting, class Emit>
  void join(const Vec<Key>& left, const Raw<State<Key>>& right, Ints moves, Fitting fitting, Emit emit) const {
    auto moved = [&](u64 bits) {
      u64 out = 0;
      for (; bits; bits &= bits - 1) out |= u64(1) << moves[std::countr_zero(bits)];
      return out;
    };
    // For each 64 left states and each position, those that use it and those that deny it.
    Ticker ticker;
    Vec<std::array<Key, 64>> blocks((left.size() + 63) / 64);
    for (size_t i = 0; i < left.size(); ++i) {
      for (u64 bits = left[i].denied; bits; bits &= bits - 1) {
        const int p = std::countr_zero(bits);
        blocks[i / 64][p].denied |= u64(1) << i % 64, blocks[i / 64][p].used |= (left[i].used >> p & 1) << i % 64;
      }
    }
    for (size_t j = 0; j < right.size(); ++j) {
      const Key other{moved(right[j].key.used), moved(right[j].key.denied)};
      for (size_t first = 0, count = fitting(j); first < count; first += 64, ticker.tick(64)) {
        const std::array<Key, 64>& block = blocks[first / 64];
        u64 fits = count - first < 64 ? (u64(1) << (count - first)) - 1 : ~u64(0);
        for (u64 bits = other.used; bits; bits &= bits - 1) fits &= ~block[std::countr_zero(bits)].denied;
        for (u64 bits = other.denied & ~other.used; bits; bits &= bits - 1) fits &= ~block[std::countr_zero(bits)].used;
        for (; fits; fits &= fits - 1) {
          const size_t i = first + std::countr_zero(fits);
          emit(i, j, unite(left[i], other));
        }
      }
    }
  }

  Sizes window(const State<Key>& state, int rest) const {
    if (!problem_.counters.exact || !problem_.counters.sized) return {0, problem_.counters.sizes.high};
    i64 room = rest - std::popcount(state.key.denied);
    for (int type = 1; type < types_.size(); ++type)
      room -= i64(types_.vertices[type]) * (types_.counts[type] - types_.in_tally(state.tally, type));
    return sizes_with_room(problem_.counters, types_.vertices[0], room);
  }

  int final(const Key&) const { return 0; }

  void describe(int, u32 choice, Vec<int>& out) const {
    if (choice) out.push_back(int(choice - 1));
  }

 private:
  struct Option {
    Key key;
    u64 tally;
    u32 choice;
  };

  static bool fit(const Key& a, const Key& b) { return !((a.used & b.denied) | (a.denied & b.used)); }
  static Key unite(const Key& a, const Key& b) { return {a.used | b.used, a.denied | b.denied}; }

  Problem problem_;
  Types types_;
  Rows items_;
  Ints item_types_;
  Rows starting_;
  Vec<u64> bit_;
  // With items of at most two vertices, each vertex can deny its own neighbours, `around_`, when it is eliminated:
  // by then, a used neighbour must be another item's. Boundaries are then no wider than the host's.
  bool thin_;
  u64 own_ = 0, around_ = 0;
  std::vector<Option> options_;
};

}  // namespace

Outcome run_packings(const Problem& problem, Types types, Rows items, Ints item_types, Rows starting) {
  if (problem.schedule->positions > 64) throw std::invalid_argument("the boundary is too wide for packings");
  return run_spec<Packings>(problem, types, items, item_types, starting);
}

}  // namespace pc
