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

  // Consecutive states of the next table, with all the heads that lead to them. Each state is in one.
  struct Block {
    u32 first;
    u32 states;
    size_t first_head;
    size_t end_head;
  };

  // A block is to hold no more than about `most_tail` states.
  Links(const Wiring& wiring, double most_tail);

  // Splits the nodes, so that all the tails of each have one right state and one shift.
  void split_by_right();

  // Makes neighbours of the tails that arrive at one state with one shift.
  void sort_by_out() { sort_tails(&Link::out); }

  u32 nodes() const { return u32(tail_start_.size() - 1); }
  std::span<const Head> heads(const Block& block) const {
    return {heads_.data() + block.first_head, heads_.data() + block.end_head};
  }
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
  void list_blocks(const Wiring& wiring, int cut, u32 most_states);
  void list_unreached(u32 end, u32 most_states);
  void sort_tails(u32 Link::*key);
  void sort_tails_once(u32 Link::*key);

  Vec<Head> heads_;  // by their blocks and nodes; those are numbered within the layer
  Vec<Link> tails_;
  Vec<size_t> tail_start_{0};
};

}  // namespace pc::dense
