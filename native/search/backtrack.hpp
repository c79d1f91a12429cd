// Backtracking along a program of steps, one for each pattern vertex.
#pragma once

#include <map>

#include "search/leaves.hpp"
#include "search/partial_copy.hpp"
#include "search/probe.hpp"
#include "search/tail.hpp"

namespace pc::search {

class Backtrack {
 public:
  // From the numbers of vertices in each region, to the limbs of a count.
  using Tally = std::map<Vec<int>, Vec<u64>>;

  Backtrack(Host host, Rules rules, Program program);
  // It points into itself.
  Backtrack(const Backtrack&) = delete;
  Backtrack& operator=(const Backtrack&) = delete;

  // Each takes the copies whose first step is at places begin..end-1 of its domain.
  Tally count(int begin, int end);
  Vec<u64> count_by_root(int begin, int end);
  Vec<u64> count_by_vertex(int begin, int end);
  // For each slot, the copies with its arc. Unless `directed`, an edge's copies are split between its two slots.
  Vec<u64> count_by_edge(int begin, int end, bool directed);

  // For each of the ascending `indices` into one root's copies, three rows: the placed vertices, and the
  // candidates of each tail class.
  OwnedRows select(int root, std::span<const u64> indices);

  // Goes on listing copies, and gives at most `most`. It stops early after `effort` work.
  Vec<int> list(size_t most, u64 effort);
  bool finished() const { return depth_ < 0; }
  u64 work() const { return copy_.work(); }

  // The work and the copies below a root.
  Estimate probe(int root, Probes& probes);

 private:
  enum class Credited { kVertices, kEdges, kArcs };

  Vec<u64> credit(int begin, int end, Credited credited);
  struct Draw {
    const int* candidate;  // or null, if none fits
    double stands_for;     // the inverse of its chance
  };

  void start(int begin, int end);
  void require_one_tail() const;
  const u64* completions(int placed);
  template <class Visit>
  void run(u64 effort, Visit visit);
  Draw draw_candidate(Random& random) const;
  Descent enter_any(Random& random);

  PartialCopy copy_;
  Tail tail_;
  Leaves leaves_;
  int before_leaves_;
  int size_;
  int core_;
  int limbs_;
  int depth_ = -1;  // the open step; those before it are placed
  Vec<u64> one_;
  Vec<int> followers_;    // by step: the equal components whose first steps must come later in its domain
  Vec<double> promises_;  // by the steps that a probe has placed
};

}  // namespace pc::search
