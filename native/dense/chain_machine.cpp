// A word writes the strands of a chain as brackets. A closing one also says how many open strands it crosses, so any
// pairing has a word; but the automata are small only if the layers follow the boundary round a planar host.
//
// A step that uses its vertex makes one new strand, from two sides. A side is a new end, or an old strand that the
// step takes by one end, or the path's own end. Where an old strand opens, the machine guesses whether it is taken.
#include "dense/machines.hpp"

namespace pc::dense {
namespace {

enum Symbol : u8 { kFree, kFull, kBlocked, kToTail, kOpen, kClose };  // kClose + j crosses j strands
constexpr u8 kWhole = 3;                                              // in the last layer, past 0 to 2 finished ends

// The strands that are open, as a stack of two bits each. Beneath the entries, it has as many ordinary ones as needed.
class OpenStrands {
 public:
  static constexpr int kMostEntries = 28;

  enum Kind : u64 {
    kOrdinary,     // in both words
    kTakenAtOpen,  // only read; where it closes is an end of the new strand
    kTakenAtClose,
    kNew,  // only written
  };

  struct Removed {
    Kind kind;
    int crossings;  // in the written word
  };

  explicit OpenStrands(u64 bits) : bits_(bits) {}
  u64 bits() const { return bits_; }

  void push(Kind kind) {
    bits_ = bits_ << 2 | kind;
    if (bits_ >> 2 * kMostEntries)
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
  Kind at(int depth) const { return depth < kMostEntries ? Kind(bits_ >> 2 * depth & 3) : kOrdinary; }

  Removed remove(int depth) {
    Removed removed{at(depth), 0};
    for (int above = 0; above < depth; ++above)
      removed.crossings += at(above) == kOrdinary || at(above) == kNew;
    if (depth < kMostEntries) {
      const u64 kept = (u64(1) << 2 * depth) - 1;
      bits_ = (bits_ & kept) | (bits_ >> 2 & ~kept);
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
  bool ends_path;

  static State of(u64 word) { return {OpenStrands(word >> 8), Move(word & 7), Stage(word >> 3 & 7), bool(word & 64)}; }
  u64 word() const { return strands.bits() << 8 | u64(ends_path) << 6 | u64(stage) << 3 | u64(move); }
};

class ChainMachine : public Machine {
 public:
  explicit ChainMachine(ChainRule rule) : rule_(rule) {
    for (int layer = 0; layer < rule.layers; ++layer)
      layers.push_back({bool(rule.left >> layer & 1), false, layer != rule.own});
    layers.push_back({!rule.first, false, !rule.last});
  }

  void read(Reading reading, std::vector<Transition>& out) const override {
    State state = State::of(reading.state);
    if (state.move != Move::kUndecided)
      return read_with_move(state, reading.layer, reading.left, out);
    for (Move move : {Move::kLeaveOut, Move::kPassThrough, Move::kLink, Move::kComplete}) {
      state.move = move;
      read_with_move(state, reading.layer, reading.left, out);
    }
  }

 private:
  using Out = std::vector<Transition>;

  static void write(const State& state, int symbol, Out& out) { out.push_back({state.word(), u8(symbol), 0}); }

  void read_with_move(const State& state, int layer, u8 symbol, Out& out) const {
    if (layer == rule_.layers)
      return read_finished_ends(state, symbol, out);
    if (layer == rule_.own)
      return read_own(state, symbol, out);
    const bool makes_strand = state.move == Move::kLink || state.move == Move::kComplete;
    if (makes_strand && (rule_.usable >> layer & 1))
      take(state, symbol, out);
    const bool must_keep_out = rule_.induced && state.move != Move::kLeaveOut && (rule_.neighbours >> layer & 1);
    if (must_keep_out) {
      if (symbol == kFree || symbol == kBlocked)
        write(state, kBlocked, out);
    } else if (makes_strand) {
      pass_by(state, symbol, rule_.usable >> layer >> 1 || rule_.own > layer, out);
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
    auto go_on = [&](const State& given) { symbol == kFree ? write(given, 0, out) : take(given, symbol, out); };
    if (rule_.may_be_inner)
      go_on(state);
    State ending = state;
    ending.ends_path = true;
    if (rule_.may_end && add_tail(ending))
      go_on(ending);
  }

  void read_finished_ends(const State& state, u8 ends, Out& out) const {
    u8 written = ends;
    if (state.move == Move::kLink || state.move == Move::kComplete) {
      const bool too_many_ends = ends + state.ends_path > 2;
      if (state.stage != Stage::kFinished || too_many_ends)
        return;
      written = state.move == Move::kComplete ? kWhole : u8(ends + state.ends_path);
    }
    if (!rule_.last || written == kWhole)
      out.push_back({0, written, state.move == Move::kLeaveOut ? u8(0) : rule_.used_shift});
  }

  // The vertex in this layer gets one more edge of the chain.
  void take(State state, u8 symbol, Out& out) const {
    if (symbol == kFree)
      return write_new_end(state, out);
    bool valid = false;
    if (symbol == kToTail) {
      valid = add_tail(state);
    } else if (symbol == kOpen) {
      state.strands.push(OpenStrands::kTakenAtOpen);
      valid = state.stage != Stage::kFinished;
    } else if (symbol >= kClose) {
      const OpenStrands::Kind kind = state.strands.close_old(symbol - kClose).kind;
      valid = kind == OpenStrands::kTakenAtClose || (kind == OpenStrands::kTakenAtOpen && close_cycle(state));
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
    if (symbol == kToTail)
      return write(state, symbol, out);
    if (symbol == kOpen) {
      State guess = state;
      guess.strands.push(OpenStrands::kTakenAtClose);
      if (may_take_later)
        write_new_end(guess, out);
      state.strands.push(OpenStrands::kOrdinary);
      return write(state, kOpen, out);
    }
    const OpenStrands::Removed removed = state.strands.close_old(symbol - kClose);
    if (removed.kind == OpenStrands::kOrdinary)
      write(state, kClose + removed.crossings, out);
    else if (removed.kind == OpenStrands::kTakenAtOpen)
      write_new_end(state, out);
  }

  void write_new_end(State state, Out& out) const {
    const Stage before = state.stage;
    if (state.move == Move::kComplete)
      return;
    if (before == Stage::kOpened || before == Stage::kHasTail) {
      const int symbol = before == Stage::kOpened ? kClose + state.strands.close_new().crossings : kToTail;
      state.stage = Stage::kFinished;
      write(state, symbol, out);
    } else if (before == Stage::kNoSide) {
      state.stage = Stage::kNeedsTail;
      if (!rule_.closed)
        write(state, kToTail, out);
      state.stage = Stage::kOpened;
      state.strands.push(OpenStrands::kNew);
      write(state, kOpen, out);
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

std::unique_ptr<Machine> chain_machine(ChainRule rule) { return std::make_unique<ChainMachine>(rule); }

}  // namespace pc::dense
