// Builds one table from its children. It links the states first, in shards, and then adds up the values, as only the
// links tell how much room those need.
#pragma once

#include "tables/engine/groups.hpp"
#include "tables/engine/linker.hpp"
#include "tables/engine/shard.hpp"
#include "tables/values/arithmetic.hpp"

namespace pc {

class Builder {
 public:
  Builder(const Problem& problem, Transitions& spec, Arithmetic& arithmetic, TableStatistics& statistics);

  // The spec must be prepared for the node.
  void step(int node, Table& child, Table& built);
  void join(int node, Table& left, Table& right, Table& built);

  // The links into the latest table, if the problem keeps its tables.
  Raw<Link> kept_links();

 private:
  void open_shards(size_t count, int threads);
  void link_step(int node, const Table& child, Turns turns, Shard& shard, Vec<u32>& slots) const;
  void trim(int node, Shard& shard) const;
  Extent lay_out(Table& built, u64 grouped_by);
  void settle(size_t shard, Table& built, bool may_swap);

  const Problem& problem_;
  const TakesParts& spec_;
  Arithmetic& arithmetic_;
  TableStatistics& statistics_;
  size_t state_words_;
  Linker linker_;
  Grouper grouper_;

  // These keep their buffers from one table to the next.
  Vec<Shard> shards_;
  size_t open_shards_ = 0;
  Vec<Offset> offsets_;  // for each open shard
  Vec<Vec<u32>> slots_;  // a hash table for each thread
};

}  // namespace pc
