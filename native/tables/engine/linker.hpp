// Asks the spec for the links into a node, and applies the counters to them: sizes, zones and required vertices.
// It applies the tariff too, but for the factors, which are the arithmetic's.
#pragma once

#include "tables/engine/transitions.hpp"

namespace pc {

class Linker {
 public:
  Linker(const Problem& problem, Transitions& spec) : problem_(problem), spec_(spec) {}

  // Delivers the links from some of the child's states, but for those that give no useful size.
  void step(int node, const States& states, const Values& values, Turns turns, Deliver deliver) const;

  // Delivers the links from all pairs of states, in the same order each time.
  void join(int node, const Table& left, const Table& right, Deliver deliver);

  // Keeps the sizes from which each of a node's states can still be completed.
  void clip(int node, const States& states, std::span<Row> rows) const;

 private:
  // The sizes from which the vertices that a node leaves could still reach that of a copy.
  Sizes useful_sizes(int node) const;

  // Passes on the arrivals that their tolls allow, with those tolls added.
  void charge(const Arrivals& arrivals, Tolls& tolls, Deliver deliver) const;

  void clip_weights(int node, const States& states, std::span<Row> rows) const;
  void order_by_least_size(const Raw<Row>& rows);

  const Problem& problem_;
  Transitions& spec_;
  Raw<u32> left_order_;  // see JoinInput
  Raw<u32> partners_;
};

}  // namespace pc
