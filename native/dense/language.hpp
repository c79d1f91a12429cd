// The words of a table, as their minimal automaton. A word's rank is the sum of the offsets along its path.
#pragma once

#include "dense/machine.hpp"

namespace pc::dense {

struct Language {
  static constexpr u32 kEnd = 0;  // the node at which every word ends

  struct Arc {
    u32 to;
    u32 offset;  // the words that start with a smaller symbol
    u8 symbol;
  };

  // It begins with the empty word alone.
  Vec<u32> start{0, 0};
  Vec<Arc> arcs;
  Vec<u32> words{1};  // that start at each node
  u32 root = kEnd;

  u32 size() const { return words[root]; }
  std::span<const Arc> from(u32 node) const { return {arcs.data() + start[node], arcs.data() + start[node + 1]}; }

  // Takes pairs of a symbol and a node, by rising symbol.
  u32 add_node(std::span<const int> pairs) {
    u64 count = 0;
    for (size_t i = 0; i < pairs.size(); i += 2) {
      arcs.push_back({u32(pairs[i + 1]), u32(count), u8(pairs[i])});
      count += words[pairs[i + 1]];
    }
    const bool too_many_to_rank = count >> 32;
    if (too_many_to_rank)
      throw std::bad_alloc();
    start.push_back(u32(arcs.size()));
    words.push_back(u32(count));
    return u32(words.size() - 1);
  }
};

}  // namespace pc::dense
