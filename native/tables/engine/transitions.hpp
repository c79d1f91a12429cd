// A spec as the engine sees it: without its type of key, and called once for many states.
// No spec implements this by hand. See batched.hpp, and spec.hpp for what each call means.
#pragma once

#include "tables/engine/outbox.hpp"
#include "tables/tolls.hpp"

namespace pc {

// Some states of a table, in some order: order[begin..end), or without an order, those numbers themselves.
struct Turns {
  size_t begin;
  size_t end;
  const u32* order = nullptr;

  u32 state(size_t turn) const { return order ? order[turn] : u32(turn); }
};

struct StepInput {
  const States& states;  // they may grow, and so move, whenever the outbox delivers
  const Values& values;
  Turns turns;
  u64 zone_tally;  // what the vertex adds to the tally if it is used
  bool required;   // whether it must be used
};

struct JoinInput {
  const Table& left;
  const Table& right;
  Ints moves;
  std::span<const u32> left_order;  // the left states, by their least sizes
  std::span<const u32> partners;    // for each right state, how many of those leave room for it
};

using GroupNumber = uint16_t;

class Transitions : public TakesParts {
 public:
  virtual size_t state_words() const = 0;
  virtual void signature(int node, Vec<int>& out) = 0;
  virtual void prepare(Upcoming table) = 0;
  virtual void step(const StepInput& input, Outbox& outbox) = 0;
  virtual void join(const JoinInput& input, Outbox& outbox) = 0;

  // Clips each state's row to its window.
  virtual void clip(const States& states, int rest, std::span<Row> rows) const = 0;

  // A state's group is its marks at these positions, with the lowest position as the highest bit.
  virtual bool has_marks() const = 0;
  virtual void find_groups(const States& states, u64 positions, std::span<GroupNumber> groups) const = 0;

  virtual int final_number(const States& states, size_t state) const = 0;
  virtual void describe(int node, u32 choice, Vec<int>& out) const = 0;
};

}  // namespace pc
