// The spec for subgraphs whose components may have any shape: trees, connected graphs, paths and cycles, beside items.
// A state is a partition of the boundary, with degrees and notes on its blocks only where the sorts need them.
#include <utility>

#include "tables/components_base.hpp"
#include "tables/engine/batched.hpp"
#include "tables/specs.hpp"

namespace pc {
namespace {

// The changes that return a bool say whether the key can still become a copy. If not, it is to be thrown away.
template <class KeyType>
class Components : public ComponentsBase {
 public:
  using Key = KeyType;

  Components(const Problem& problem, Types types, const ComponentRules& rules)
      : ComponentsBase(problem, types, rules, kHand) {}

  static bool marked(const Key& key, int position) { return key.code[position] > BlockCode::kBlocked; }

  template <class Emit>
  void step(const Key& source, Emit emit) const {
    auto send = [&](const Key& key, Move move) __attribute__((noinline)) { emit(key, move); };
    if (is_whole(source))
      return send(source, Move{});
    Key key = source;
    const u8 own = take_up(key);
    const bool is_limited = rules_.single && problem_.counters.sized;
    const int room = is_limited ? problem_.counters.sizes.high - source.members() : Sizes::kBeyond;
    if (rules_.decides_early)
      return decide(key, 0, 0, room, send);
    if (own >= BlockCode::kMember)
      return choose_edges(key, 0, 0, room, false, send);
    if (own == BlockCode::kInItem)
      return send(key, Move{.uses = true, .choice = kInEarlierItem});
    if (own == BlockCode::kFull) {
      bool valid = true;
      for (const Edge& edge : edges_)
        valid &= pass(key, edge.position);
      if (valid && may_be_member_)
        send(key, Move{.uses = true});
      return;
    }
    send(key, Move{});
    if (own == BlockCode::kBlocked)
      return;
    for (const Item& item : items_) {
      Key with_item = key;
      if (place(with_item, item))
        send(with_item, item.move);
    }
    key.open(kHand);
    choose_edges(key, 0, 0, room - 1, true, send);
  }

  template <class Emit>
  void join(const JoinSides<Key>& sides, Emit emit) const {
    struct Masks {
      u32 members;
      u32 taken;
      u32 blocked;
    };
    Raw<Masks> left(sides.left.size());
    for (size_t i = 0; i < left.size(); ++i) {
      const BlockClaims claims = claims_of(sides.left[i], {}, in_left_);
      left[i] = {claims.members, claims.taken(), claims.blocked};
    }
    Ticker ticker;
    for (size_t j = 0; j < sides.right.size(); ++j) {
      const BlockClaims right = claims_of(sides.right[j], sides.moves, in_right_);
      const Masks clashing{right.shuts_out_members(), right.shuts_out_taken(), right.members | right.taken()};
      const size_t partners = sides.partners[j];
      ticker.tick(partners);
      for (size_t i = 0; i < partners; ++i) {
        const Masks& own = left[i];
        if ((own.members & clashing.members) | (own.taken & clashing.taken) | (own.blocked & clashing.blocked))
          continue;
        Key key = sides.left[i];
        if (merge(key, sides.right[j], right, sides.moves))
          emit(i, j, key);
      }
    }
  }

  // Each member will add to the size of a single component, and may be the last of one among many.
  Sizes window(const State<Key>& state, int rest) const {
    const Counters& counters = problem_.counters;
    if (!counters.sized)
      return {0, 0};
    const int members = state.key.members();
    if (rules_.single)
      return {counters.sizes.low - (is_whole(state.key) ? 0 : rest), counters.sizes.high - members};
    const int unit = types_.vertices[0];
    Sizes sizes = sizes_with_room(counters, unit, rest + i64(members) * (unit - 1));
    int unfinished = members - rules_.other_vertices;
    if constexpr (Key::kHasNotes) {
      for (BlockNote note : state.key.note)
        unfinished += note & kLetGo;
    }
    const int filled = (unfinished + rules_.widest - 1) / rules_.widest;
    sizes.high -= std::max<int>(filled, rules_.grows_first_term && members > 0);
    return sizes;
  }

  int final_number(const Key& key) const { return !rules_.single || is_whole(key) ? 0 : -1; }

 private:
  static constexpr int kHand = Key::kHand;

  static bool is_whole(const Key& key) { return key.code[kHand] == BlockCode::kFull; }

  static Key whole_key() {
    Key key{};
    key.code[kHand] = BlockCode::kFull;
    return key;
  }

  // Frees the vertex's position, and returns its code. A member goes to the hand.
  u8 take_up(Key& key) const {
    if (own_position_ < 0)
      return BlockCode::kFree;
    const u8 own = key.code[own_position_];
    if (own >= BlockCode::kMember) {
      key.code[kHand] = own;
      withdraw(key, own_position_);
    }
    key.code[own_position_] = BlockCode::kFree;
    return own;
  }

  // Takes a member out of its block, unless it is the only one. Returns the block's new head, or kNone.
  static int withdraw(Key& key, int position) {
    const int head = key.head(position);
    const u8 code = std::exchange(key.code[position], BlockCode::kFree);
    if (head != position)
      return head;
    const int next = key.first_member_of(head);
    if (next == Key::kNone) {
      key.code[position] = code;
      return next;
    }
    key.rename(head, next);
    if constexpr (Key::kHasNotes)
      key.note[next] = std::exchange(key.note[head], 0);
    return next;
  }

  // Whether the vertex was let go, as its block has other members.
  bool let_go(Key& key, int position) const {
    const int head = withdraw(key, position);
    if constexpr (Key::kHasNotes) {
      if (head != Key::kNone && rules_.cap && !(key.note[head] & kIsLarge))
        ++key.note[head];
    }
    return head != Key::kNone;
  }

  void let_go_if_full(Key& key, int position) const {
    if ((rules_.fatal & kHasBranch) && key.sides(position) == BlockCode::kSides && let_go(key, position))
      key.code[position] = BlockCode::kFull;
  }

  // Adds features and vertices to a block.
  bool add_note(Key& key, [[maybe_unused]] int position, BlockNote added) const {
    if (added & rules_.fatal)
      return false;
    if constexpr (Key::kHasNotes)
      return keep_note(key, key.head(position), added);
    return true;
  }

  [[gnu::noinline]] bool keep_note(Key& key, int head, BlockNote added) const {
    BlockNote& note = key.note[head];
    note = (note | (added & (rules_.noted | kIsLarge))) + (added & kLetGo);
    int vertices = rules_.cap ? (note & kLetGo) + key.members_of(head) : 1;
    if (rules_.cap && (vertices >= rules_.cap || (note & kIsLarge))) {
      note = (note & ~kLetGo) | kIsLarge;
      vertices = rules_.cap;
    }
    return sort_for(note, vertices, true);
  }

  bool add_sides(Key& key, int position, u8 sides) const {
    const u8 had = key.sides(position);
    if (!rules_.oriented && had == BlockCode::kBack && sides == BlockCode::kBack)
      sides = BlockCode::kFront;
    key.code[position] |= sides;
    return !(had & sides) || add_note(key, position, kHasBranch);
  }

  bool connect(Key& key, int first, int second) const {
    if (!rules_.connects)
      return true;
    const int head = std::min(key.head(first), key.head(second));
    const int other = std::max(key.head(first), key.head(second));
    if (head == other)
      return add_note(key, head, kHasCycle);
    key.rename(other, head);
    if constexpr (Key::kHasNotes)
      return keep_note(key, head, std::exchange(key.note[other], 0));
    return true;
  }

  // Each way to take or pass the edges from this one on. `room` more vertices may become members.
  template <class Send>
  void choose_edges(Key key, size_t from, u32 choice, int room, bool is_alone, Send& send) const {
    for (size_t i = from; i < edges_.size(); ++i) {
      const int position = edges_[i].position;
      const bool is_new = key.code[position] == BlockCode::kFree;
      const bool is_open = is_new ? room > 0 : key.is_member(position);
      for (int forward = 0; is_open && forward <= rules_.oriented; ++forward) {
        Key taken = key;
        if (is_new)
          taken.open(position);
        const u32 added = u32(1) << position | (forward && !choice ? kStartsForward : 0);
        if (edges_[i].leads[forward] && take(taken, position, forward))
          choose_edges(taken, i + 1, choice | added, room - is_new, false, send);
      }
      if (!pass(key, position))
        return;
    }
    const bool is_leaf = back_ && key.sides(kHand) != BlockCode::kSides;
    if (!is_leaf || add_note(key, kHand, kHasLeaf))
      put_down(key, choice, is_alone, send);
  }

  bool take(Key& key, int position, bool forward) const {
    if (back_ &&
        !(add_sides(key, kHand, forward ? front_ : back_) && add_sides(key, position, forward ? back_ : front_)))
      return false;
    return connect(key, kHand, position);
  }

  // The vertex is in the copy, and takes no edge to this neighbour.
  bool pass(Key& key, int position) const {
    if (problem_.rules.induced)
      return std::exchange(key.code[position], BlockCode::kBlocked) <= BlockCode::kBlocked;
    if (rules_.adopts && key.code[position] == BlockCode::kFree)
      key.open(position);
    return true;
  }

  // Each way to put the new positions from this one on into an induced copy, or to leave them out of it.
  template <class Send>
  void decide(Key key, size_t from, size_t edge, int room, Send& send) const {
    for (size_t i = from; i < new_positions_.size(); ++i) {
      Key inside = key;
      inside.open(new_positions_[i]);
      bool valid = room > 0;
      for (; edge < inner_edges_.size() && inner_edges_[edge].first == new_positions_[i]; ++edge)
        valid = valid && induce(inside, inner_edges_[edge]);
      if (valid)
        decide(inside, i + 1, edge, room - 1, send);
      if (rules_.adopts)
        return;
    }
    if (!key.is_member(kHand))
      return send(key, Move{});
    u32 choice = 0;
    for (const Edge& each : edges_)
      choice |= u32(key.is_member(each.position)) << each.position;
    put_down(key, choice, false, send);
  }

  bool induce(Key& key, const InnerEdge& edge) const {
    const bool is_inside = key.is_member(edge.first) && key.is_member(edge.second);
    return !is_inside || (edge.usable && connect(key, edge.first, edge.second));
  }

  // Eliminates the member in the hand. If it is the last of its block, the component is finished.
  template <class Send>
  void put_down(Key& key, u32 choice, bool is_alone, Send& send) const {
    if (!may_be_member_)
      return;
    const Move move{.uses = true, .grows = rules_.single, .choice = choice};
    if (key.head(kHand) != kHand) {
      let_go(key, kHand);
      for (u32 bits = back_ ? choice & ~kStartsForward : 0; bits; bits &= bits - 1)
        let_go_if_full(key, std::countr_zero(bits));
      return send(key, move);
    }
    key.code[kHand] = BlockCode::kFree;
    if (rules_.single) {
      if (key.members() == 0)
        send(whole_key(), move);
      return;
    }
    BlockNote note = 0;
    if constexpr (Key::kHasNotes)
      note = std::exchange(key.note[kHand], 0);
    const int counted = note & kIsLarge ? rules_.cap : (note & kLetGo) + 1;
    if (const ComponentSort* sort = sort_for(note, rules_.cap ? counted : 2 - is_alone, false))
      send(key, finishing(sort->type, choice));
  }

  static bool place(Key& key, const Item& item) {
    for (u32 bits = item.used | item.denied; bits; bits &= bits - 1) {
      const int position = std::countr_zero(bits);
      const bool is_used = item.used >> position & 1;
      const u8 had = std::exchange(key.code[position], is_used ? BlockCode::kInItem : BlockCode::kBlocked);
      if (had > (is_used ? BlockCode::kFree : BlockCode::kBlocked))
        return false;
    }
    return true;
  }

  // At the join's positions. Where it decides early, all the other positions that a side has are out of the copy.
  [[gnu::noinline]] BlockClaims claims_of(const Key& key, Ints moves, u32 positions) const {
    BlockClaims claims;
    for (int p = 0; p < kHand; ++p) {
      if (key.code[p] != BlockCode::kFree)
        claims.note(key.code[p], moves.empty() ? p : moves[p]);
    }
    if (rules_.decides_early)
      claims.blocked = positions & ~claims.members;
    return claims;
  }

  // Adds the right key to the left one, with which it does not clash.
  [[gnu::noinline]] bool merge(Key& key, const Key& right, const BlockClaims& claims, Ints moves) const {
    if (is_whole(key) || is_whole(right)) {
      const bool is_alone = is_whole(key) != is_whole(right) && !key.members() && !claims.members;
      key = whole_key();
      return is_alone;
    }
    // An edge that both sides have seen connects its ends twice, and yet closes no cycle.
    int repeats = 0;
    for (const InnerEdge& edge : inner_edges_)
      repeats += edge.seen_twice && key.is_member(edge.first) && key.is_member(edge.second);
    for (int p = 0; p < int(moves.size()); ++p) {
      if (right.is_member(p)) {
        if (!add_member(key, right, p, moves, repeats))
          return false;
      } else if (right.code[p] != BlockCode::kFree) {
        key.code[moves[p]] = right.code[p];
      }
    }
    for (u32 bits = back_ ? claims.members : 0; bits; bits &= bits - 1)
      let_go_if_full(key, std::countr_zero(bits));
    for (const InnerEdge& edge : inner_edges_) {
      if (!edge.seen_twice && !induce(key, edge))
        return false;
    }
    return true;
  }

  bool add_member(Key& key, const Key& right, int p, Ints moves, int& repeats) const {
    const int position = moves[p];
    const int head = moves[right.head(p)];
    if (!key.is_member(position))
      key.open(position);
    if (!add_sides(key, position, right.sides(p)))
      return false;
    if (position == head) {
      if constexpr (Key::kHasNotes)
        return keep_note(key, key.head(position), right.note[p]);
      return true;
    }
    const bool is_repeat = repeats > 0 && key.head(position) == key.head(head);
    repeats -= is_repeat;
    return is_repeat || connect(key, position, head);
  }
};

}  // namespace

// Notes multiply the states, so with them no wide boundary is within reach.
std::unique_ptr<Transitions> components_spec(const Problem& problem, Types types, const ComponentRules& rules) {
  const int positions = problem.schedule->positions;
  const bool has_notes = rules.cap || rules.noted;
  if (has_notes && positions <= NotedBlocks<16>::kHand && 2 * rules.cap <= kLetGo)
    return std::make_unique<Batched<Components<NotedBlocks<16>>>>(problem, types, rules);
  if (!has_notes && positions <= Blocks<16>::kHand)
    return std::make_unique<Batched<Components<Blocks<16>>>>(problem, types, rules);
  if (!has_notes && positions <= kMostBlockPositions)
    return std::make_unique<Batched<Components<Blocks<32>>>>(problem, types, rules);
  throw std::invalid_argument("the boundary is too wide for components");
}

}  // namespace pc
