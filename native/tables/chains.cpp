// The spec for paths and cycles of all lengths. The size is the number of the chain's vertices eliminated so far.
#include "tables/engine/batched.hpp"
#include "tables/gaps.hpp"
#include "tables/specs.hpp"
#include "tables/strands.hpp"

namespace pc {
namespace {

// The edges that the chain takes from a vertex to later ones, by their numbers in the step.
struct Sides {
  static constexpr int kNone = -1;
  static constexpr int kBits = 8;  // for each side in a choice: a step has fewer edges than a key has positions

  int back = kNone;
  int front = kNone;

  static Sides leaving_by(int edge, bool at_front) { return at_front ? Sides{kNone, edge} : Sides{edge, kNone}; }
  static Sides of_choice(u32 choice) { return {int(choice % (1 << kBits)) - 1, int(choice >> kBits) - 1}; }
  u32 choice() const { return u32(back + 1) | u32(front + 1) << kBits; }
  bool has(int edge) const { return edge == back || edge == front; }
};

// The positions of a key, as bits, by what the chain does there.
struct Occupancy {
  u64 ends = 0;
  u64 full = 0;
  u64 blocked = 0;

  void note(u8 code, int position) {
    if (code >= StrandCode::kEnd)
      ends |= position_bit(position);
    else if (code == StrandCode::kFull)
      full |= position_bit(position);
    else if (code == StrandCode::kBlocked)
      blocked |= position_bit(position);
  }

  bool clashes_with(const Occupancy& other) const {
    const u64 at_full = full & (other.ends | other.full | other.blocked);
    const u64 at_other_full = other.full & (ends | blocked);
    return at_full | at_other_full | (ends & other.blocked);
  }
};

// A key of a join's right child, at the left one's positions.
struct MovedStrands {
  Occupancy occupancy;
  Vec<Strand> strands;
  bool whole = false;

  void load(std::span<const u8> codes, bool is_whole, Ints moves, bool oriented) {
    occupancy = {};
    strands.clear();
    whole = is_whole;
    for (int p = 0; p < int(moves.size()); ++p) {
      occupancy.note(codes[p], moves[p]);
      if (codes[p] < StrandCode::kEnd)
        continue;
      const int other = StrandCode::other_end(codes[p]);
      const bool is_front = StrandCode::is_front(codes[p]);
      const bool listed_from_here = oriented ? !is_front : p < other;
      if (other == kTail)
        strands.push_back(is_front ? Strand{kTail, moves[p]} : Strand{moves[p], kTail});
      else if (listed_from_here)
        strands.push_back({moves[p], moves[other]});
    }
  }
};

// The part of the spec that does not depend on the width of its keys.
class ChainsBase {
 public:
  ChainsBase(const Problem& problem, ChainShape shape) : problem_(problem), shape_(shape), gaps_(problem, shape) {}

  void signature(int node, Vec<int>& out) const {
    // No two tables lie alike towards the pins.
    if (gaps_.pinned())
      out.push_back(node);
    const Reached reached = problem_.schedule->reached(node);
    for (int i = 0; i < reached.size(); ++i) {
      out.push_back(reached.position(i));
      out.push_back(problem_.host.kind(reached.slot(i)));
    }
  }

  void prepare(Upcoming table) {
    positions_ = int(problem_.schedule->layout(table.node).size());
    uses_gaps_ = gaps_pay(table);
    if (uses_gaps_)
      gaps_.measure(table.node);
    if (!problem_.schedule->nodes[table.node].is_join())
      prepare_step(table.node);
  }

  // The chain's edges at this vertex, each as its two ends in the chain's direction.
  void describe(int node, u32 choice, Vec<int>& out) const {
    const int vertex = problem_.schedule->nodes[node].vertex;
    auto across = [&](int edge) { return problem_.host.target[problem_.schedule->reached(node).slot(edge)]; };
    const Sides sides = Sides::of_choice(choice);
    if (sides.back != Sides::kNone)
      out.append({across(sides.back), vertex});
    if (sides.front != Sides::kNone)
      out.append({vertex, across(sides.front)});
  }

  // A part is a slot taken backward, or after all those, a slot taken forward.
  void parts(int node, u32 choice, Vec<int>& out) const {
    const Reached reached = problem_.schedule->reached(node);
    const Sides sides = Sides::of_choice(choice);
    if (sides.back != Sides::kNone)
      out.push_back(reached.slot(sides.back));
    if (sides.front != Sides::kNone)
      out.push_back(int(problem_.host.target.size()) + reached.slot(sides.front));
  }

 protected:
  // The pairs of flags are for the back and then the front.
  struct Edge {
    int position;
    bool leads[2];  // whether it may lead to the vertex before, and to the one after
  };

  Problem problem_;
  ChainShape shape_;
  Gaps gaps_;

  // Of the table that is being built.
  int positions_ = 0;
  bool uses_gaps_ = false;

  // Of its vertex, if it is a step's.
  int own_position_ = -1;
  bool may_be_inner_ = false;
  bool may_end_[2] = {};
  Vec<Edge> edges_;

 private:
  // Measuring takes a search around each new boundary vertex, which pays only in large tables.
  static constexpr size_t kMostStatesWithoutGaps = 1000;
  static constexpr size_t kMostPinnedStatesWithoutGaps = 16;  // pins prune far more

  // Distances differ from one twin to the next.
  bool gaps_pay(Upcoming table) const {
    const size_t most_without = gaps_.pinned() ? kMostPinnedStatesWithoutGaps : kMostStatesWithoutGaps;
    return !table.shared && table.sources > most_without && gaps_.chain_is_short();
  }

  void prepare_step(int index) {
    const Host& host = problem_.host;
    const Rules& rules = problem_.rules;
    const Node& node = problem_.schedule->nodes[index];
    auto takes = [&](int colour) { return rules.vertex(colour, host.colour(node.vertex)); };
    own_position_ = node.position;
    may_be_inner_ = takes(shape_.inner) || (shape_.closed && takes(shape_.first));
    const bool may_be_first = !shape_.closed && takes(shape_.first);
    const bool may_be_last = !shape_.closed && takes(shape_.last);
    may_end_[0] = may_be_first || (!shape_.oriented && may_be_last);
    may_end_[1] = may_be_last || (!shape_.oriented && may_be_first);

    const Reached reached = problem_.schedule->reached(index);
    edges_.clear();
    for (int i = 0; i < reached.size(); ++i) {
      const int kind = host.kind(reached.slot(i));
      edges_.push_back({reached.position(i), {rules.edge(shape_.backward, kind), rules.edge(shape_.forward, kind)}});
    }
  }
};

template <size_t Bytes>
class Chains : public ChainsBase {
 public:
  using Key = Strands<Bytes>;
  using ChainsBase::ChainsBase;

  static bool marked(const Key& key, int position) { return !key.is_free(position); }

  template <class Emit>
  void step(const Key& source, Emit emit) const {
    Key rest = source;
    u8 code = StrandCode::kFree;
    if (own_position_ >= 0) {
      code = source.code[own_position_];
      rest.code[own_position_] = StrandCode::kFree;
    }
    if (code >= StrandCode::kEnd) {
      continue_strand(rest, code, emit);
    } else if (code == StrandCode::kFull) {
      if (may_be_inner_)
        emit_used(rest, Sides{}, emit);
    } else {
      emit(rest, Move{});
      if (code == StrandCode::kFree && !rest.whole)
        start_strand(rest, emit);
    }
  }

  template <class Emit>
  void join(const JoinSides<Key>& sides, Emit emit) const {
    Vec<Occupancy> occupancies(sides.left.size());
    for (size_t i = 0; i < sides.left.size(); ++i) {
      for (int p = 0; p < positions_; ++p)
        occupancies[i].note(sides.left[i].code[p], p);
    }
    Ticker ticker;
    MovedStrands right;
    for (size_t j = 0; j < sides.right.size(); ++j) {
      right.load(sides.right[j].code, sides.right[j].whole, sides.moves, shape_.oriented);
      const Occupancy occupancy = right.occupancy;
      const size_t partners = sides.partners[j];
      for (size_t i = 0; i < partners; ++i) {
        ticker.tick();
        if (occupancies[i].clashes_with(occupancy))
          continue;
        Key key = sides.left[i];
        const bool valid = merge(key, right);
        if (valid)
          emit(i, j, key);
      }
    }
  }

  // Every boundary vertex that is on the chain will add to the size, and no blocked one will.
  Sizes window(const State<Key>& state, int rest) const {
    if (!problem_.counters.sized)
      return {0, 0};
    const Key& key = state.key;
    const int blocked = key.count(StrandCode::kBlocked);
    const int on_chain = Key::kPositions - key.count(StrandCode::kFree) - blocked;
    const int to_complete = uses_gaps_ ? gaps_.to_complete(std::span(key.code.data(), positions_)) : 0;
    const int least_gain = on_chain + to_complete;
    const int most_gain = key.whole ? on_chain : rest - blocked;
    return {problem_.counters.sizes.low - most_gain, problem_.counters.sizes.high - least_gain};
  }

  int final_number(const Key& key) const { return key.whole ? 0 : -1; }

 private:
  // The vertex is the end of a strand, with this code. The strand goes on by an edge, or the path ends here.
  template <class Emit>
  void continue_strand(const Key& rest, u8 code, Emit& emit) const {
    const bool at_front = !shape_.oriented || StrandCode::is_front(code);
    const int other_end = StrandCode::other_end(code);
    const int edge_count = may_be_inner_ ? int(edges_.size()) : 0;
    for (int edge = 0; edge < edge_count; ++edge) {
      const int position = edges_[edge].position;
      if (!edges_[edge].leads[at_front] || !rest.accepts(position, at_front, shape_.oriented))
        continue;
      Key key = rest;
      const bool valid = extend(key, other_end, position, at_front);
      if (valid)
        emit_used(key, Sides::leaving_by(edge, at_front), emit);
    }
    if (!may_end_[at_front])
      return;
    Key key = rest;
    const bool valid = record_ends(key, other_end, kTail, at_front);
    if (valid && key.tails_allowed(shape_.oriented))
      emit_used(key, Sides{}, emit);
  }

  // Moves one end of a strand on to a position.
  bool extend(Key& key, int other_end, int position, bool at_front) const {
    const bool closes_cycle = position == other_end;
    if (closes_cycle)
      return key.close_at(position, shape_.closed);
    const int new_end = key.arrive(position);
    return record_ends(key, other_end, new_end, at_front);
  }

  bool record_ends(Key& key, int other_end, int new_end, bool at_front) const {
    return key.record(at_front ? Strand{other_end, new_end} : Strand{new_end, other_end}, shape_.oriented);
  }

  // The vertex is new to the chain. It takes two edges, or one and a tail.
  template <class Emit>
  void start_strand(const Key& rest, Emit& emit) const {
    const int edge_count = int(edges_.size());
    for (int back = Sides::kNone; back < edge_count; ++back) {
      if (!may_leave_by(back, false))
        continue;
      const int first_front = shape_.oriented ? Sides::kNone : back + 1;
      for (int front = first_front; front < edge_count; ++front) {
        const bool is_inner = back != Sides::kNone && front != Sides::kNone;
        if (front == back || !may_leave_by(front, true) || (is_inner && !may_be_inner_))
          continue;
        Key key = rest;
        const bool valid = key.add({end_across(back), end_across(front)}, shape_.closed, shape_.oriented);
        if (valid && (is_inner || key.tails_allowed(shape_.oriented)))
          emit_used(key, {back, front}, emit);
      }
    }
  }

  // To leave by no edge is to end the path.
  bool may_leave_by(int edge, bool at_front) const {
    return edge == Sides::kNone ? may_end_[at_front] : edges_[edge].leads[at_front];
  }
  int end_across(int edge) const { return edge == Sides::kNone ? kTail : edges_[edge].position; }

  // An induced chain must keep out of the neighbours to which it takes no edge.
  template <class Emit>
  void emit_used(Key& key, Sides sides, Emit& emit) const {
    if (problem_.rules.induced) {
      for (int edge = 0; edge < int(edges_.size()); ++edge) {
        if (sides.has(edge))
          continue;
        u8& code = key.code[edges_[edge].position];
        const bool on_chain = code != StrandCode::kFree && code != StrandCode::kBlocked;
        if (on_chain)
          return;
        code = StrandCode::kBlocked;
      }
    }
    emit(key, Move{.uses = true, .grows = true, .choice = sides.choice()});
  }

  // Adds the right key to the left one, with which it does not clash. False if they make no single chain.
  bool merge(Key& key, const MovedStrands& right) const {
    if (right.whole) {
      if (key.whole || key.has_ends())
        return false;
      key.whole = true;
    }
    for (Strand strand : right.strands) {
      if (key.whole)
        return false;
      const bool valid = key.add(strand, shape_.closed, shape_.oriented);
      if (!valid)
        return false;
    }
    if (!shape_.closed && !key.tails_allowed(shape_.oriented))
      return false;
    for (u64 bits = right.occupancy.full; bits; bits &= bits - 1)
      key.code[std::countr_zero(bits)] = StrandCode::kFull;
    for (u64 bits = right.occupancy.blocked; bits; bits &= bits - 1)
      key.code[std::countr_zero(bits)] = StrandCode::kBlocked;
    return true;
  }
};

}  // namespace

// Narrow keys are faster. Past the second width only short chains are within reach, so one more width serves.
std::unique_ptr<Transitions> chains_spec(const Problem& problem, ChainShape shape) {
  const int positions = problem.schedule->positions;
  if (positions <= Strands<16>::kPositions)
    return std::make_unique<Batched<Chains<16>>>(problem, shape);
  if (positions <= Strands<24>::kPositions)
    return std::make_unique<Batched<Chains<24>>>(problem, shape);
  if (positions <= Strands<64>::kPositions)
    return std::make_unique<Batched<Chains<64>>>(problem, shape);
  throw std::invalid_argument("the boundary is too wide for chains");
}

}  // namespace pc
