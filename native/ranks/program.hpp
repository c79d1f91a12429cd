// What a sweep does to the frontier, as steps over small tables. The engine knows no pattern.
//
// The frontier is a row of sites, each with a letter. A window stands between two of them, in some state. A step takes
// the letter beside the window into its state, gives one out, or acts on the state alone. Run backward, with each
// table transposed, the same steps make the future's table of the frontier where forward they make the past's.
#pragma once

#include <array>
#include <bitset>

#include "graph/graph.hpp"
#include "ranks/residues.hpp"

namespace pc::ranks {

enum Side { kLeft, kRight };
enum Time { kForward, kBackward };

inline Side opposite(Side side) { return Side(1 - side); }

constexpr int kMostStates = 192;
constexpr int kMostLetters = 8;
constexpr int kMostEntries = 255;  // in a table
using States = std::bitset<kMostStates>;

// The window goes from one state to another, times weight * z^power. Only acts have a power or are twisted.
struct Entry {
  int from, to, letter, weight, power;
  int twisted;  // whether the weight changes its sign where the left sector is odd
  // If 1 or 2, the step's first or second factor multiplies it. In a take or give, that goes by the letter.
  int scaled = 0;
};

struct Table {
  enum Kind { kTake, kGive, kAct };

  Kind kind;
  Side side;
  Vec<Entry> entries;
  Vec<Entry> marks;  // an act that has any is an event, at which past and future meet through them

  Table reversed() const;
};

// The entries of a table that lead to living states, by the state that they come from.
class Choices {
 public:
  // The entries must be in the order of the states that they come from.
  Choices(std::span<const Entry> entries, const States& alive);

  std::span<const Entry> all() const { return {entries_, starts_[kMostStates]}; }
  std::span<const Entry> operator[](int from) const { return {entries_ + starts_[from], entries_ + starts_[from + 1]}; }

  int sources = 0;  // every state that the table's entries come from is below this
  int states = 0;   // every state that these lead to is below this
  int most = 0;     // from any one state

 private:
  Entry entries_[kMostEntries];
  u8 starts_[kMostStates + 1];
};

// The letters on one side of a bond, read from the frontier's end, lead from sector 0 to the bond's sector.
// Matrices are kept in blocks by sector, which saves as much as the tables conserve it.
struct Sectors {
  int letters;
  Vec<int> next;  // for each sector and letter; each letter permutes the sectors
  Vec<int> odd;
  // A future's letters may differ from those of the past that it meets.
  int shadow;  // if not 0, a letter that either train may have at a site, but not both. The other is then empty
  int tolled;  // so many letters from 1 have a toll

  int size() const { return int(odd.size()); }
  int after(int sector, int letter) const { return next[sector * letters + letter]; }
};

class Program {
 public:
  // The window starts in state 0 and ends in `last_state`, with no site left. `steps` names a table for each step.
  // If any entry is scaled, `factors` has the place of each step's first factor among those that a train is given.
  Program(Sectors sectors, Vec<Table> tables, Ints steps, Ints factors, int last_state);

  int size() const { return int(steps_.size()); }
  const Sectors& sectors() const { return sectors_; }
  int last_state() const { return last_state_; }
  const Table& table(int step, Time time) const { return tables_[time][steps_[step]]; }
  bool has_factors() const { return !factors_.empty(); }
  int first_factor(int step) const { return factors_[step]; }

  // The states before this step that lie on some way through the whole program.
  const States& alive(int step) const { return alive_[step]; }

 private:
  Sectors sectors_;
  std::array<Vec<Table>, 2> tables_;
  Vec<int> steps_;
  Vec<int> factors_;
  Vec<States> alive_;
  int last_state_;
};

}  // namespace pc::ranks
