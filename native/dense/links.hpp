// All the links into a table, in about the square root of their room. The wiring is cut at one layer, and each link is
// a head, which leads from the root to a node there, and one of that node's tails.
#pragma once

#include "dense/wiring.hpp"

namespace pc::dense {

class Links {
 public:
  struct Head {
    Link link;
    u32 node;
  };

  // Consecutive states of the next table, with all the heads that lead to them.
  struct Block {
    u32 first;
    u32 states;
    std::span<const Head> heads;
  };

  // A block is to hold no more than about `most_tail` states.
  Links(const Wiring& wiring, double most_tail);

  std::span<const Link> tails(const Head& head) const {
    return {tails_.data() + tail_start_[head.node], tails_.data() + tail_start_[head.node + 1]};
  }

  Vec<Block> blocks;
  double count = 0;
  u64 fan_in = 0;  // a bound on the links that arrive at one state
  u32 most_shift = 0;

 private:
  int choose_cut(const Wiring& wiring, double most_tail);
  void list_heads(const Wiring& wiring, int cut);
  void list_tails(const Wiring& wiring, int cut);
  void list_blocks(const Wiring& wiring, int cut);

  Vec<Head> heads_;  // by their blocks; their nodes are numbered within the layer
  Vec<Link> tails_;
  Vec<size_t> tail_start_;
};

}  // namespace pc::dense
