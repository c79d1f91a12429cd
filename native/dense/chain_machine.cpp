// A word writes the strands of a chain as brackets. A closing one also says how many open strands it crosses, so any
// pairing has a word; but the automata are small only if the layers follow the boundary round a planar host.
//
// A step that uses its vertex makes one new strand, from two sides. A side is a new end, or an old strand that the
// step takes by one end, or the path's own end. Where an old strand opens, the machine guesses whether it is taken.
//
// With direction, one side leads into the vertex and one out of it. A loose end's *way* says which it could be. An
// opening bracket and the end of a tail have it in their symbols, and a closing bracket has the other.
#include "dense/machines.hpp"

namespace pc::dense {
namespace {

// The way is added to kToTail and kOpen, and to kClose the strands that it crosses.
enum Symbol : u8 { kFree, kFull, kBlocked, kToTail, kOpen = kToTail + 2, kClose = kOpen + 2 };
constexpr u8 kWhole = 4;  // in the last layer, past the sum of the finished ends, which count 1 more than their ways

// The strands that are open, as a stack of three bits each. Beneath the entries, it has as many ordinary ones as
// needed.
class OpenStrands {
 public:
  static constexpr int kMostEntries = 18;

  enum Kind : u64 {
    kOrdinary,     // in both words
    kTakenAtOpen,  // only read; where it closes is an end of the new strand
    kTakenAtClose,
    kNew,  // only written
  };

  struct Removed {
    Kind kind;
    int way;        // of the closing end, if the strand is taken
    int crossings;  // in the written word
  };

  explicit OpenStrands(u64 bits) : bits_(bits) {}
  u64 bits() const { return bits_; }

  void push(Kind kind, int way = 0) {
    bits_ = bits_ << 3 | u64(way) << 2 | kind;
    if (bits_ >> 3 * kMostEntries)
      throw Tangled();
  }

  Removed close_old(int crossings) {
    int depth = 0;
    for (; at(depth) == kNew || crossings > 0; ++depth)
      crossings -= at(depth) != kNew;
    return remove(depth);
  }

  Removed close_new() {
    int depth = 0;
    while (at(depth) != kNew)
      ++depth;
    return remove(depth);
  }

 private:
  u64 entry(int depth) const { return depth < kMostEntries ? bits_ >> 3 * depth & 7 : 0; }
  Kind at(int depth) const { return Kind(entry(depth) & 3); }

  Removed remove(int depth) {
    Removed removed{at(depth), int(entry(depth) >> 2), 0};
    for (int above = 0; above < depth; ++above)
      removed.crossings += at(above) == kOrdinary || at(above) == kNew;
    if (depth < kMostEntries) {
      const u64 kept = (u64(1) << 3 * depth) - 1;
      bits_ = (bits_ & kept) | (bits_ >> 3 & ~kept);
    }
    return removed;
  }

  u64 bits_;
};

// What the step does with its vertex. It is chosen in the first layer.
enum class Move : u8 { kUndecided, kLeaveOut, kPassThrough, kLink, kComplete };

// How far the new strand has got.
enum class Stage : u8 { kNoSide, kOpened, kHasTail, kNeedsTail, kFinished };

struct State {
  OpenStrands strands;
  Move move;
  Stage stage;
  u8 end;    // 1 more than the way of the path's own end, if that is a side
  u8 sides;  // with direction, a bit for each way that has its side

  static State of(u64 word) {
    return {OpenStrands(word >> 10), Move(word & 7), Stage(word >> 3 & 7), u8(word >> 6 & 3), u8(word >> 8 & 3)};
  }
  u64 word() const { return strands.bits() << 10 | u64(sides) << 8 | u64(end) << 6 | u64(stage) << 3 | u64(move); }
};

class ChainMachine : public Machine {
 public:
  explicit ChainMachine(ChainRule given) : rule_(std::move(given)) {
    for (int layer = 0; layer < rule_.layers; ++layer)
      layers.push_back({bool(rule_.left >> layer & 1), false, layer != rule_.own});
    layers.push_back({!rule_.first, false, !rule_.last});
  }

  void read(Reading reading, Vec<Transition>& out) const override {
    State state = State::of(reading.state);
    if (state.move != Move::kUndecided)
      return read_with_move(state, reading.layer, reading.left, out);
    for (Move move : {Move::kLeaveOut, Move::kPassThrough, Move::kLink, Move::kComplete}) {
      state.move = move;
      read_with_move(state, reading.layer, reading.left, out);
    }
  }

 private:
  using Out = Vec<Transition>;

  static void write(const State& state, int symbol, Out& out) { out.push_back({state.word(), u8(symbol), 0}); }

  int other(int way) const { return rule_.directed ? 1 - way : 0; }

  // False if the vertex has a side of this way already.
  bool add_side(State& state, int way) const {
    const bool is_new = !(state.sides >> way & 1);
    state.sides |= u8(rule_.directed << way);
    return is_new;
  }

  void read_with_move(const State& state, int layer, u8 symbol, Out& out) const {
    if (layer == rule_.layers)
      return read_finished_ends(state, symbol, out);
    if (layer == rule_.own)
      return read_own(state, symbol, out);
    const bool makes_strand = state.move == Move::kLink || state.move == Move::kComplete;
    for (int way = 0; makes_strand && way <= int(rule_.directed); ++way) {
      const size_t before = out.size();
      if (rule_.usable[way] >> layer & 1)
        take(state, symbol, way, out);
      for (size_t i = before; i < out.size() && !rule_.edge_tolls.empty(); ++i)
        out[i].toll = rule_.edge_tolls[2 * layer + way];
    }
    if (rule_.forced >> layer & 1)
      return;
    const bool must_keep_out = rule_.induced && state.move != Move::kLeaveOut && (rule_.neighbours >> layer & 1);
    if (must_keep_out) {
      if (symbol == kFree || symbol == kBlocked)
        write(state, kBlocked, out);
    } else if (makes_strand) {
      pass_by(state, symbol, (rule_.usable[0] | rule_.usable[1]) >> layer >> 1 || rule_.own > layer, out);
    } else {
      write(state, symbol, out);
    }
  }

  void read_own(const State& state, u8 symbol, Out& out) const {
    if (state.move == Move::kLeaveOut) {
      if (rule_.may_leave_out && (symbol == kFree || symbol == kBlocked))
        write(state, 0, out);
      return;
    }
    if (state.move == Move::kPassThrough) {
      if (rule_.may_be_inner && symbol == kFull)
        write(state, 0, out);
      return;
    }
    auto go_on = [&](const State& given) {
      if (symbol == kFree)
        return write(given, 0, out);
      for (int way = 0; way <= int(rule_.directed); ++way)
        take(given, symbol, way, out);
    };
    if (rule_.may_be_inner)
      go_on(state);
    for (int way = 0; way <= int(rule_.directed); ++way) {
      State ending = state;
      ending.end = u8(way + 1);
      if (rule_.may_end[way] && add_side(ending, way) && add_tail(ending))
        go_on(ending);
    }
  }

  void read_finished_ends(const State& state, u8 ends, Out& out) const {
    u8 written = ends;
    if (state.move == Move::kLink || state.move == Move::kComplete) {
      const bool too_many_ends = rule_.directed ? ends == kWhole || ends & state.end : ends + state.end > 2;
      if (state.stage != Stage::kFinished || too_many_ends)
        return;
      written = state.move == Move::kComplete ? kWhole : u8(ends + state.end);
    }
    const bool used = state.move != Move::kLeaveOut;
    if (!rule_.last || written == kWhole)
      out.push_back({0, written, used ? rule_.used_shift : u8(0), used ? rule_.used_toll : 0});
  }

  // The vertex in this layer gets one more edge of the chain, as the side of this way.
  void take(State state, u8 symbol, int way, Out& out) const {
    if (!add_side(state, way))
      return;
    if (symbol == kFree)
      return write_new_end(state, other(way), out);
    bool valid = false;
    if (symbol == kToTail + way) {
      valid = add_tail(state);
    } else if (symbol == kOpen + way) {
      state.strands.push(OpenStrands::kTakenAtOpen, other(way));
      valid = state.stage != Stage::kFinished;
    } else if (symbol >= kClose) {
      const OpenStrands::Removed removed = state.strands.close_old(symbol - kClose);
      valid = removed.kind == OpenStrands::kTakenAtClose ||
              (removed.kind == OpenStrands::kTakenAtOpen && close_cycle(state));
      valid = valid && removed.way == way;
    }
    if (valid)
      write(state, kFull, out);
  }

  // It gets none.
  void pass_by(State state, u8 symbol, bool may_take_later, Out& out) const {
    if (symbol < kToTail)
      return write(state, symbol, out);
    if (state.move == Move::kComplete)
      return;
    if (symbol < kOpen)
      return write(state, symbol, out);
    if (symbol < kClose) {
      const int way = symbol - kOpen;
      State guess = state;
      guess.strands.push(OpenStrands::kTakenAtClose, other(way));
      if (may_take_later)
        write_new_end(guess, way, out);
      state.strands.push(OpenStrands::kOrdinary);
      return write(state, symbol, out);
    }
    const OpenStrands::Removed removed = state.strands.close_old(symbol - kClose);
    if (removed.kind == OpenStrands::kOrdinary)
      write(state, kClose + removed.crossings, out);
    else if (removed.kind == OpenStrands::kTakenAtOpen)
      write_new_end(state, removed.way, out);
  }

  void write_new_end(State state, int way, Out& out) const {
    const Stage before = state.stage;
    if (state.move == Move::kComplete)
      return;
    if (before == Stage::kOpened || before == Stage::kHasTail) {
      const int symbol = before == Stage::kOpened ? kClose + state.strands.close_new().crossings : kToTail + way;
      state.stage = Stage::kFinished;
      write(state, symbol, out);
    } else if (before == Stage::kNoSide) {
      state.stage = Stage::kNeedsTail;
      if (!rule_.closed)
        write(state, kToTail + way, out);
      state.stage = Stage::kOpened;
      state.strands.push(OpenStrands::kNew);
      write(state, kOpen + way, out);
    }
  }

  static bool add_tail(State& state) {
    if (state.stage == Stage::kNoSide) {
      state.stage = Stage::kHasTail;
      return true;
    }
    const bool valid = state.stage == (state.move == Move::kComplete ? Stage::kHasTail : Stage::kNeedsTail);
    state.stage = Stage::kFinished;
    return valid;
  }

  bool close_cycle(State& state) const {
    const bool valid = rule_.closed && state.move == Move::kComplete && state.stage == Stage::kNoSide;
    state.stage = Stage::kFinished;
    return valid;
  }

  ChainRule rule_;
};

}  // namespace

std::unique_ptr<Machine> chain_machine(ChainRule rule) { return std::make_unique<ChainMachine>(std::move(rule)); }

}  // namespace pc::dense
