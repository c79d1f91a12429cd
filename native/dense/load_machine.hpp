// The machine for items that load their vertices. Python lays out its layers; see _methods/tables/dense/loads.py.
#pragma once

#include "dense/machine.hpp"

namespace pc::dense {

// A symbol is its vertex's load. The sets of layers are as in a PackingRule.
struct LoadRule {
  int layers;
  u64 left;
  u64 right;
  u64 closed;
  u64 offered;
  u64 met;
  Vec<u64> items;       // for each: its layers, its load, what it adds to the size, and its toll
  Vec<u32> used_tolls;  // for each layer. It is paid where its vertex is closed or offered, and in the copy
  int full;             // the load that a vertex of the copy ends up with: 1 or 2
  bool may_leave_out;   // a vertex
};

std::unique_ptr<Machine> load_machine(const LoadRule& rule);

}  // namespace pc::dense
