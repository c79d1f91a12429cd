// The loops over a spec's states, into which its transitions are inlined. This is the only part of the engine that is
// compiled once for each spec, so it holds nothing that could go elsewhere.
#pragma once

#include "tables/engine/transitions.hpp"

namespace pc {

template <class S>
requires Spec<S>
class Batched final : public Transitions {
 public:
  template <class... Args>
  explicit Batched(Args&&... args) : spec_(std::forward<Args>(args)...) {}

  size_t state_words() const override { return kStateWords<Key>; }
  void signature(int node, Vec<int>& out) override { spec_.signature(node, out); }
  void prepare(Upcoming table) override { spec_.prepare(table); }

  void step(const StepInput& input, Outbox& outbox) override {
    const Turns turns = input.turns;
    const bool sized = input.values.sized;
    const bool required = input.required;
    const u64 zone_tally = input.zone_tally;
    for (size_t turn = turns.begin; turn < turns.end; ++turn) {
      if (turn % kStatesPerPoll == 0)
        poll();
      const u32 from = turns.state(turn);
      const Row row = sized ? input.values.rows[from] : Row{};
      const State<Key> source = input.states.read<Key>(from);
      spec_.step(source.key, [&](const Key& key, Move move) {
        if (required && !move.uses)
          return;
        const u8 shift = sized & move.grows;
        const u64 tally = source.tally + move.tally + (move.uses ? zone_tally : 0);
        const Link link{.from = from, .to = 0, .other = move.choice, .uses = move.uses, .shift = shift};
        outbox.send(key, tally, link, {row.low + shift, row.high + shift});
      });
    }
  }

  void join(const JoinInput& input, Outbox& outbox) override {
    const Table& left = input.left;
    const Table& right = input.right;
    const Raw<Key> left_keys = keys_of(left.states, {0, left.states.size(), input.left_order.data()});
    const Raw<Key> right_keys = keys_of(right.states, {0, right.states.size()});
    const JoinSides<Key> sides{left_keys, right_keys, input.moves, input.partners};
    spec_.join(sides, [&](size_t turn, size_t other, const Key& key) {
      const u32 from = input.left_order[turn];
      const Row& x = left.values.rows[from];
      const Row& y = right.values.rows[other];
      const u64 tally = left.states.read<Key>(from).tally + right.states.read<Key>(other).tally;
      const Link link{.from = from, .to = 0, .other = u32(other), .uses = false, .shift = 0};
      outbox.send(key, tally, link, {x.low + y.low, x.high + y.high});
    });
  }

  void clip(const States& states, int rest, std::span<Row> rows) const override {
    for (size_t i = 0; i < rows.size(); ++i) {
      if (i % kStatesPerPoll == 0)
        poll();
      if (!rows[i].empty())
        rows[i].clip(spec_.window(states.read<Key>(i), rest));
    }
  }

  bool has_marks() const override { return MarkedSpec<S>; }

  void find_groups(const States& states, u64 positions, std::span<GroupNumber> groups) const override {
    for (size_t i = 0; i < groups.size(); ++i)
      groups[i] = group_of(states.read<Key>(i).key, positions);
  }

  int final_number(const States& states, size_t state) const override {
    return spec_.final_number(states.read<Key>(state).key);
  }

  void describe(int node, u32 choice, Vec<int>& out) const override { spec_.describe(node, choice, out); }
  void parts(int node, u32 choice, Vec<int>& out) const override { spec_.parts(node, choice, out); }

 private:
  using Key = typename S::Key;

  static constexpr size_t kStatesPerPoll = 1024;  // well under a millisecond of work

  static Raw<Key> keys_of(const States& states, Turns turns) {
    Raw<Key> keys(turns.end - turns.begin);
    for (size_t i = 0; i < keys.size(); ++i)
      keys[i] = states.read<Key>(turns.state(turns.begin + i)).key;
    return keys;
  }

  static GroupNumber group_of([[maybe_unused]] const Key& key, [[maybe_unused]] u64 positions) {
    u32 group = 0;
    if constexpr (MarkedSpec<S>) {
      for (u64 bits = positions; bits; bits &= bits - 1)
        group = 2 * group + S::marked(key, std::countr_zero(bits));
    }
    return GroupNumber(group);
  }

  S spec_;
};

}  // namespace pc
