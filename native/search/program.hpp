// A pattern as the backtracking kernel takes it: a step for each of its vertices, in the order of placing.
#pragma once

#include "graph/graph.hpp"

namespace pc::search {

struct Step {
  int colour;
  int degree;
  int after;            // an earlier step with no back edges whose place in the domain this one must pass, or -1
  int anchor;           // an earlier step that this one must land near, or -1
  int reach;            // how near
  int ball;             // which of the balls holds the distances from the anchor's image
  int radius;           // how far that ball must extend, to serve every step with this anchor
  Vec<int> back;        // earlier steps adjacent to it
  Vec<int> kind;        // each back edge's kind, as the earlier step sees it
  Vec<int> above;       // earlier steps whose images must rank lower
  bool simple = false;  // whether sifting is the only test that it needs; the kernel sets this
};

// The steps from `core` on are the tail: one or two classes of twins, counted by binomials.
struct Program {
  Vec<Step> steps;
  int core;
  int second;    // where the tail's second class begins; the end, if there is none
  Ints classes;  // empty, or where the last 3 to 8 classes begin, and the end: see leaves.hpp. Only for plain counts
  int limbs;     // of every count
  std::span<const u64> ways;  // one class: C(c, its size) for each c. Two: rows of C(c, j) in single words
  Rows domains;               // the host vertices that each pattern colour may take
  Ints rank;                  // by host vertex
  Rows zone_regions;          // the regions that each zone lies in
  Ints low;                   // by region, the fewest vertices that a copy may have there
  Ints high;                  // and the most

  int size() const { return int(steps.size()); }
};

}  // namespace pc::search
