// Steps that recur, as they do row after row of a lattice, meet mostly the same states each time.
// So their states are numbered once and for all, and their links are kept; a later turn only adds up values.
//
// This is a shortcut around the Builder, and only engine.cpp knows of it. A replayed table has no states of its own:
// it borrows a numbering's, with an empty row (or if it is not sized, a zero) for each that it lacks.
#pragma once

#include <map>

#include "tables/engine/linker.hpp"
#include "tables/engine/shard.hpp"
#include "tables/values/arithmetic.hpp"

namespace pc {

class Replay {
 public:
  Replay(const Problem& problem, Transitions& spec, Arithmetic& arithmetic, TableStatistics& statistics,
         StepSignature signature);

  // How many states a table has, whether its own or borrowed.
  size_t count_states(const Table& table) const;

  // Whether to replay this node, rather than build it afresh.
  bool serves(int node, const Table& child) const;

  // The spec must be prepared for the node.
  void step(int node, Table& child, Table& built);

  // Gives a table states of its own, which it needs before any other part reads it.
  void detach(Table& table);

  // The table will not be read again.
  void forget(const Table& table);

 private:
  // All the states that steps of one kind have led to.
  struct Numbering {
    Numbering(size_t state_words, size_t expected_states);

    Shard shard;
    Vec<u32> slots;
    u64 most_links = 1;  // that arrive at any one state
  };

  // The links from the states of one numbering, by a step of one kind.
  struct Script {
    Raw<Link> links;
    Vec<u8> expanded;  // for each source, whether its links are there
  };

  // What a replayed table borrows.
  struct Loan {
    const Numbering* numbering;
    size_t rows;  // the numbering's states when the table was made
    size_t live;  // those of them that the table has
  };

  const Loan* loan_of(const Table& table) const;
  void extend(Script& script, int node, const States& states, const Values& values, size_t sources, Numbering& to);
  void find_sizes(int node, Links links, const Values& from, const States& states, Values& to) const;
  void charge(size_t states, size_t links);

  const Linker linker_;
  Arithmetic& arithmetic_;
  TableStatistics& statistics_;
  size_t state_words_;
  Vec<int> kinds_;                       // for each node: steps of one kind are alike. -1 if it does not recur
  std::map<int, Numbering> numberings_;  // by kind
  std::map<std::pair<const Numbering*, int>, Script> scripts_;  // by source and kind
  std::map<const Table*, Loan> loans_;
  Raw<u32> unexpanded_;
  size_t bytes_ = 0;
  bool full_ = false;  // past its share of memory, it takes no more steps
};

}  // namespace pc
