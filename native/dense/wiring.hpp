// Runs a machine on whole languages at once. That gives the language of the next table, and a small layered graph whose
// paths are the links into it.
#pragma once

#include "dense/language.hpp"

namespace pc::dense {

// The ranks of three states, and a gain in size. In a step, `right` is the toll. The parts of a path add up to its
// link.
struct Link {
  u32 left = 0;
  u32 right = 0;
  u32 out = 0;
  u32 shift = 0;

  Link operator+(Link other) const {
    return {left + other.left, right + other.right, out + other.out, shift + other.shift};
  }
};

// Nodes are numbered layer by layer, from the root. Every node lies on a path to the last layer.
struct Wiring {
  struct Arc {
    u32 to;
    Link part;
  };

  Vec<u32> layer_start;  // in nodes, and then the end of the last
  Vec<u32> start{0};     // in arcs
  Vec<Arc> arcs;
  Vec<Link> block;  // for each node, the states of each table that share a way to it
  Link states;      // of each table
  Language language;

  // The same links then lead into that side's table.
  void exchange_with_out(u32 Link::*side);

  int layers() const { return int(layer_start.size()) - 1; }
  u32 nodes() const { return u32(block.size()); }
  std::span<const Arc> from(u32 node) const { return {arcs.data() + start[node], arcs.data() + start[node + 1]}; }
};

// It has no nodes if there is no link.
Wiring wire(const Machine& machine, const Language& left, const Language& right);

}  // namespace pc::dense
