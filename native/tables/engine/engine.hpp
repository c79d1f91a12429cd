// The table engine. It takes a spec (spec.hpp) and a kind of value (values/arithmetic.hpp), which know nothing of each
// other, and builds a table for each node of a schedule. Its parts:
//
//   store     which tables to build, in what order, and for how long they live
//   builder   one table from its children
//   linker    the links into a node, from the spec by way of `batched` and an `outbox`
//   shard     the hash table that numbers states
//   groups    the split of a large step into shards, for the cache and for threads
//   survey    a run in two passes, which prunes a series in the weight
//   outcome   the root's table, and the kept ones
#pragma once

#include "tables/engine/outcome.hpp"

namespace pc {

// If the problem keeps its tables, the outcome borrows whatever the problem and the spec do.
// If it is surveyed, so does the outcome, which has no values until `fill_rows`.
Outcome solve_tables(const Problem& problem, std::unique_ptr<Transitions> spec, std::unique_ptr<Arithmetic> arithmetic);

}  // namespace pc
