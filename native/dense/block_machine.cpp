// A word writes a partition of the boundary. A member that follows its block's first says how many blocks have opened
// since and are still open, so any partition has a word; the automata are small if blocks seldom cross.
//
// A step merges some blocks into one, from which a vertex may go. Where a block opens, the machine guesses whether it
// is merged, and where the merged block has a member, whether that is its last.
#include "dense/block_machine.hpp"

#include <bit>

namespace pc::dense {
namespace {

enum Member : u8 { kOutside, kAlone, kFirst, kLater };  // kLater + 2 j passes j blocks, and one more is the last

// The blocks that are open, as a stack of two bits each. Beneath the entries, it has as many kept ones as needed.
class OpenBlocks {
 public:
  enum Kind : u64 {
    kKept,      // in both words
    kGuessed,   // only read: it is merged, but no edge has shown that yet
    kAttached,  // now one has
    kMerged,    // only written
  };

  explicit OpenBlocks(u64 bits) : bits_(bits) {}
  u64 bits() const { return bits_; }
  Kind at(int depth) const { return depth < kMostEntries ? Kind(bits_ >> 2 * depth & 3) : kKept; }
  int guesses() const { return std::popcount(bits_ & ~(bits_ >> 1) & kLowBits); }
  void attach(int depth) { bits_ += u64(1) << 2 * depth; }

  void push(Kind kind) {
    bits_ = bits_ << 2 | kind;
    if (bits_ >> 2 * kMostEntries)
      throw Tangled();
  }

  void remove(int depth) {
    const u64 above = (u64(1) << 2 * std::min(depth, kMostEntries)) - 1;
    bits_ = (bits_ & above) | (bits_ >> 2 & ~above);
  }

  int depth_of_read(int passed) const {
    int depth = 0;
    for (; at(depth) == kMerged || passed > 0; ++depth)
      passed -= at(depth) != kMerged;
    return depth;
  }

  int depth_of_merged() const { return std::countr_zero(bits_ & (bits_ >> 1) & kLowBits) / 2; }

  u8 written_symbol(int depth, bool is_last) const {
    int passed = 0;
    for (int above = 0; above < depth; ++above)
      passed += at(above) == kKept || at(above) == kMerged;
    return u8(kLater + 2 * passed + is_last);
  }

 private:
  static constexpr int kMostEntries = 28;
  static constexpr u64 kLowBits = 0x5555555555555555;

  u64 bits_;
};

struct Merging {
  enum Stage : u64 { kUnwritten, kOpen, kWritten };

  OpenBlocks blocks;
  Stage stage;  // of the merged block
  bool has_hub;
  bool is_whole;  // the written word says so, and so has no members
  bool has_gone;  // the eliminated vertex is in the copy, or the copy was whole before

  static Merging of(u64 word) {
    return {OpenBlocks(word >> 8), Stage(word & 3), bool(word & 4), bool(word & 8), bool(word & 16)};
  }
  u64 word() const { return blocks.bits() << 8 | u64(has_gone) << 4 | u64(is_whole) << 3 | u64(has_hub) << 2 | stage; }
};

class BlockMachine : public Machine {
 public:
  explicit BlockMachine(const BlockRule& rule) : rule_(rule) {
    for (int layer = 0; layer < rule.layers; ++layer)
      layers.push_back({has(rule.left, layer), false, layer ? layer != rule.gone : !rule.last});
    layers.push_back({false, false, false});
  }

  void read(Reading reading, Vec<Transition>& out) const override {
    const int layer = reading.layer;
    const Merging state = Merging::of(reading.state);
    const u8 symbol = rule_.adopts && !has(rule_.left, layer) ? u8(kAlone) : reading.left;
    if (layer == 0)
      start(state, reading.left, out);
    else if (layer == rule_.layers)
      finish(state, out);
    else if (symbol == kOutside)
      read_outsider(state, layer, out);
    else
      read_member(state, layer, symbol, out);
  }

 private:
  using Out = Vec<Transition>;

  static bool has(u64 set, int layer) { return set >> layer & 1; }

  static void write(const Merging& state, u8 symbol, Out& out, u32 toll = 0) {
    if (symbol == kOutside || !state.is_whole)
      out.push_back({state.word(), symbol, 0, toll});
  }

  void start(Merging state, bool was_whole, Out& out) const {
    if (was_whole) {
      state.is_whole = true;
      state.has_gone = true;
      if (!rule_.adopts)
        out.push_back({state.word(), true, 0});
      return;
    }
    for (int choice = 0; choice < (rule_.single ? 4 : 2); ++choice) {
      state.has_hub = choice & 1;
      state.is_whole = choice & 2;
      if (!rule_.last || state.is_whole == rule_.single)
        out.push_back({state.word(), state.is_whole, 0});
    }
  }

  void finish(const Merging& state, Out& out) const {
    const bool ends_component = state.has_gone && state.stage == Merging::kUnwritten;
    if (state.stage != Merging::kOpen && (!rule_.single || ends_component == state.is_whole))
      out.push_back({0, 0, ends_component && !rule_.single ? rule_.shift : u8(0)});
  }

  void read_outsider(const Merging& state, int layer, Out& out) const {
    const bool is_hub = state.has_hub && layer == rule_.hub;
    const bool may_enter = rule_.induced ? !has(rule_.left, layer) : is_hub || has(rule_.linked, layer);
    if (state.has_hub && may_enter)
      write_merged(state, layer, rule_.edge_tolls[layer], out);
    if (!is_hub)
      write(state, kOutside, out);
  }

  void read_member(const Merging& state, int layer, u8 symbol, Out& out) const {
    if (state.has_hub ? rule_.induced && has(rule_.barred, layer) : layer == rule_.hub)
      return;
    const u64 attaching = state.has_hub ? rule_.linked | u64(1) << rule_.hub : u64(1) << rule_.gone;
    const bool may_attach = has(attaching, layer);
    const bool must_attach = may_attach && (rule_.induced || layer == rule_.hub);
    const bool opens = symbol < kLater;
    const bool is_last = opens ? symbol == kAlone : (symbol - kLater) % 2;
    const int depth = opens ? 0 : state.blocks.depth_of_read((symbol - kLater) / 2);
    const bool may_guess = opens && state.blocks.guesses() < std::popcount(attaching >> layer);
    for (int guess = 0; guess <= may_guess; ++guess) {
      for (int attaches = must_attach; attaches <= may_attach; ++attaches) {
        Merging next = state;
        if (opens)
          next.blocks.push(OpenBlocks::Kind(guess));
        const OpenBlocks::Kind kind = next.blocks.at(depth);
        const bool closes_cycle = kind == OpenBlocks::kAttached && rule_.acyclic;
        if (attaches ? kind == OpenBlocks::kKept || closes_cycle : kind == OpenBlocks::kGuessed && is_last)
          continue;
        if (attaches && kind == OpenBlocks::kGuessed)
          next.blocks.attach(depth);
        const u8 kept_symbol = opens ? symbol : next.blocks.written_symbol(depth, is_last);
        if (is_last)
          next.blocks.remove(depth);
        if (kind == OpenBlocks::kKept)
          write(next, kept_symbol, out);
        else
          write_merged(next, layer, attaches && state.has_hub ? rule_.edge_tolls[layer] : 0, out);
      }
    }
  }

  void write_merged(Merging state, int layer, u32 toll, Out& out) const {
    if (layer == rule_.gone) {
      state.has_gone = true;
      return out.push_back({state.word(), 0, rule_.single ? rule_.shift : u8(0), toll + rule_.used_toll});
    }
    if (state.stage == Merging::kUnwritten) {
      state.stage = Merging::kWritten;
      write(state, kAlone, out, toll);
      state.stage = Merging::kOpen;
      state.blocks.push(OpenBlocks::kMerged);
      write(state, kFirst, out, toll);
    } else if (state.stage == Merging::kOpen) {
      const int depth = state.blocks.depth_of_merged();
      const u8 symbol = state.blocks.written_symbol(depth, false);
      write(state, symbol, out, toll);
      state.stage = Merging::kWritten;
      state.blocks.remove(depth);
      write(state, symbol + 1, out, toll);
    }
  }

  BlockRule rule_;
};

}  // namespace

std::unique_ptr<Machine> block_machine(const BlockRule& rule) { return std::make_unique<BlockMachine>(rule); }

}  // namespace pc::dense
