// A state of a dense table is a word, with a symbol for each boundary vertex. A machine says which words of one or two
// tables lead to which word of the next. It reads and writes them together, a layer at a time.
#pragma once

#include <span>

#include "control.hpp"

namespace pc::dense {

// Which of the three words have a symbol in a layer.
struct Presence {
  bool left;
  bool right;
  bool out;
};

// A symbol that a word does not have is 0.
struct Reading {
  int layer;
  u64 state;
  u8 left;
  u8 right;
};

struct Transition {
  u64 state;
  u8 out;
  u8 shift;      // what it adds to the size
  u32 toll = 0;  // in a step, these add up to the number of a link's factor and of its credit
};

class Machine {
 public:
  virtual ~Machine() = default;

  // It starts in state 0. Each way through the last layer links the words read to the word written.
  virtual void read(Reading reading, Vec<Transition>& out) const = 0;

  Vec<Presence> layers;
};

// The words follow no pattern that a small automaton could hold, or a number is past the engine's range.
struct Tangled : std::exception {
  const char* what() const noexcept override { return "the states do not suit a dense table"; }
};

}  // namespace pc::dense
