// Which tables to build, in what order, and for how long each must live. Twins share one table, which the first owns.
#pragma once

#include "tables/engine/table.hpp"

namespace pc {

class Store {
 public:
  // `unit` is the table of a missing child, and has the width and the sizing of all the others.
  Store(const Schedule& schedule, StepSignature signature, Table unit);

  // The owners, depth first, so that few tables are alive at once.
  Vec<int> build_order() const;

  bool is_shared(int owner) const { return shared_[owner]; }
  Table& table(int node) { return node < 0 ? unit_ : *tables_[owners_[node]]; }

  // A table to build into. It may have the buffers and contents of an old one.
  Table& open(int owner);

  // Notes that a parent is done with this child. If no other will read its table, calls `on_last` and gives it up.
  void release(int child, Callback<const Table&> on_last);

 private:
  const Schedule& schedule_;
  Vec<int> owners_;   // for each node
  Vec<int> readers_;  // for each owner, the parents that have yet to read its table
  Vec<u8> shared_;
  Vec<std::unique_ptr<Table>> tables_;
  std::unique_ptr<Table> spare_;  // the latest to be given up: along a run of steps, two tables take turns
  Table unit_;
};

}  // namespace pc
