// The spec for independent sets, matchings and other packings of listed items.
#include <array>

#include "tables/engine/batched.hpp"
#include "tables/specs.hpp"

namespace pc {
namespace {

// What some items claim of the boundary, as bits of positions.
struct Claims {
  u64 used;    // in an item
  u64 denied;  // to any further item; these include the used ones

  bool fits(const Claims& other) const { return ((used & other.denied) | (denied & other.used)) == 0; }
  Claims with(const Claims& other) const { return {used | other.used, denied | other.denied}; }
  Claims without(u64 positions) const { return {used & ~positions, denied & ~positions}; }
};

u64 moved_positions(u64 positions, Ints moves) {
  u64 moved = 0;
  for (u64 bits = positions; bits; bits &= bits - 1)
    moved |= position_bit(moves[std::countr_zero(bits)]);
  return moved;
}

// Up to 64 keys, transposed, so that one operation tests a position against them all.
class ClaimsBlock {
 public:
  static constexpr size_t kKeys = 64;

  void put(size_t place, const Claims& key) {
    for (u64 bits = key.denied; bits; bits &= bits - 1) {
      const int p = std::countr_zero(bits);
      at_[p].denying |= u64(1) << place;
      at_[p].using_it |= ((key.used >> p) & 1) << place;
    }
  }

  // The places, as bits, of those among the first `count` keys that fit this one.
  u64 fitting(const Claims& key, size_t count) const {
    u64 places = count < kKeys ? (u64(1) << count) - 1 : ~u64(0);
    for (u64 bits = key.used; bits; bits &= bits - 1)
      places &= ~at_[std::countr_zero(bits)].denying;
    for (u64 bits = key.denied & ~key.used; bits; bits &= bits - 1)
      places &= ~at_[std::countr_zero(bits)].using_it;
    return places;
  }

 private:
  struct Places {
    u64 using_it = 0;
    u64 denying = 0;
  };

  std::array<Places, kPositionsInWord> at_;
};

class Packings {
 public:
  using Key = Claims;

  Packings(const Problem& problem, Types types, PackingItems items, bool thin)
      : problem_(problem),
        types_(types),
        items_(items),
        denies_late_(problem.rules.induced && thin),
        bit_of_(problem.host.size()) {}

  static bool marked(const Key& key, int position) { return (key.denied >> position) & 1; }

  void signature(int node, Vec<int>& out) {
    auto append = [&](u64 word) {
      out.push_back(int(word));
      out.push_back(int(word >> 32));
    };
    prepare_step(node);
    append(denied_late_);
    for (const Option& option : options_) {
      append(option.claims.used);
      append(option.claims.denied);
      append(option.move.tally);
      out.push_back(option.move.grows);
    }
  }

  void prepare(Upcoming table) {
    if (!problem_.schedule->nodes[table.node].is_join())
      prepare_step(table.node);
  }

  template <class Emit>
  void step(const Key& key, Emit emit) const {
    const Key rest = key.without(own_bit_);
    const bool in_earlier_item = key.used & own_bit_;
    const bool next_to_other_item = rest.used & denied_late_;
    if (!in_earlier_item)
      emit(rest, Move{});
    else if (!next_to_other_item)
      emit(Key{rest.used, rest.denied | denied_late_}, Move{.uses = true, .choice = kNoItem});

    const bool may_start_item = (key.denied & own_bit_) == 0;
    if (!may_start_item)
      return;
    for (const Option& option : options_) {
      if (rest.fits(option.claims))
        emit(rest.with(option.claims), option.move);
    }
  }

  template <class Emit>
  void join(const JoinSides<Key>& sides, Emit emit) const {
    constexpr size_t kBlock = ClaimsBlock::kKeys;
    Vec<ClaimsBlock> blocks((sides.left.size() + kBlock - 1) / kBlock);
    for (size_t i = 0; i < sides.left.size(); ++i)
      blocks[i / kBlock].put(i % kBlock, sides.left[i]);
    Ticker ticker;
    for (size_t j = 0; j < sides.right.size(); ++j) {
      const Key& unmoved = sides.right[j];
      const Key right{moved_positions(unmoved.used, sides.moves), moved_positions(unmoved.denied, sides.moves)};
      const size_t partners = sides.partners[j];
      for (size_t first = 0; first < partners; first += kBlock) {
        ticker.tick(kBlock);
        for (u64 places = blocks[first / kBlock].fitting(right, partners - first); places; places &= places - 1) {
          const size_t i = first + std::countr_zero(places);
          emit(i, j, sides.left[i].with(right));
        }
      }
    }
  }

  // The missing items of the other types take their vertices first, and what is left is the room for the first type.
  Sizes window(const State<Key>& state, int rest) const {
    if (!problem_.counters.exact || !problem_.counters.sized)
      return {0, problem_.counters.sizes.high};
    i64 room = rest - std::popcount(state.key.denied);
    for (int type = 1; type < types_.size(); ++type) {
      const int missing = types_.counts[type] - types_.in_tally(state.tally, type);
      room -= i64(types_.vertices[type]) * missing;
    }
    return sizes_with_room(problem_.counters, types_.vertices[0], room);
  }

  int final_number(const Key&) const { return 0; }

  // The item that starts at the vertex, if any.
  void describe(int, u32 choice, Vec<int>& out) const {
    if (choice != kNoItem)
      out.push_back(int(choice - 1));
  }

  // A part is an item.
  void parts(int, u32 choice, Vec<int>& out) const {
    if (choice != kNoItem)
      out.push_back(int(choice - 1));
  }

 private:
  static constexpr u32 kNoItem = 0;  // any other choice is an item's number plus one

  // An item that starts at the step's vertex.
  struct Option {
    Claims claims;
    Move move;
  };

  void prepare_step(int index) {
    const Node& node = problem_.schedule->nodes[index];
    const Ints layout = problem_.schedule->layout(index);
    for (size_t p = 0; p < layout.size(); ++p) {
      if (layout[p] >= 0)
        bit_of_[layout[p]] = position_bit(int(p));
    }
    own_bit_ = node.position < 0 ? 0 : position_bit(node.position);
    denied_late_ = denies_late_ ? positions_of(problem_.host[node.vertex]) : 0;
    options_.clear();
    for (int item : items_.starting[node.vertex]) {
      const int type = items_.types[item];
      const Move move{.uses = true, .grows = type == 0, .choice = u32(item + 1), .tally = types_.tally(type)};
      options_.push_back({claims_of(item), move});
    }
    for (int v : layout) {
      if (v >= 0)
        bit_of_[v] = 0;
    }
  }

  Claims claims_of(int item) const {
    const u64 used = positions_of(items_.vertices[item]);
    u64 denied = used | denied_late_;
    if (problem_.rules.induced && !denies_late_) {
      for (int v : items_.vertices[item])
        denied |= positions_of(problem_.host[v]);
    }
    return {used, denied};
  }

  u64 positions_of(Ints vertices) const {
    u64 positions = 0;
    for (int v : vertices)
      positions |= bit_of_[v];
    return positions;
  }

  Problem problem_;
  Types types_;
  PackingItems items_;

  // With induced items of at most two vertices, each vertex can deny its own neighbours when it is eliminated: by
  // then, a used neighbour must be another item's. Boundaries are then no wider than the host's.
  bool denies_late_;
  Vec<u64> bit_of_;  // while a step is prepared, each vertex's position; otherwise all 0

  // Of the step that is being built.
  u64 own_bit_ = 0;
  u64 denied_late_ = 0;
  Vec<Option> options_;
};

}  // namespace

std::unique_ptr<Transitions> packings_spec(const Problem& problem, Types types, PackingItems items, bool thin) {
  if (problem.schedule->positions > kPositionsInWord)
    throw std::invalid_argument("the boundary is too wide for packings");
  return std::make_unique<Batched<Packings>>(problem, types, items, thin);
}

}  // namespace pc
