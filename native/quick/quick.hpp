// Answers for small hosts, one or many at a time, with no planning. A host that takes more than its budget is given up.
#pragma once

#include "graph/graph.hpp"

namespace pc::quick {

constexpr int kMostVertices = 512;  // of a host
constexpr int kMostEdges = 4096;
constexpr int kMostColours = 31;

// Python has the same lists.
enum Goal { kTotal, kBySize, kByVertex, kByEdge, kFind };
enum Shape { kOther, kPaths, kCycles, kPackings, kTrees, kConnected };
enum Route { kGivenUp, kSearched, kSwept };
enum Table { kAdjacent, kApart, kAbove, kFirstKind };

// Graphs end to end: graph g has the rows from first[g] to first[g + 1], whose targets count from its own first vertex.
struct Hosts {
  Ints first;
  Rows rows;
  Ints colours;  // for each vertex, the pattern's colours that it suits, as bits; empty if it suits all
  Ints kinds;    // the same for each slot
};

// A pattern is placed vertex by vertex. A step's image must be in a table's row for each of some earlier images.
struct Test {
  int table, vertex;
};
// The copy counts in this column, for the image of a pattern vertex (given twice), edge or arc.
struct Credit {
  int tail, head, column;
};
struct Step {
  int vertex, colour, degree, first_test, end_test, first_credit, end_credit;
};
struct Member {
  int size, first_step, vertices;
};

// A pattern with its sizes, and what is asked about it.
struct Plan {
  Goal goal;
  Shape shape;
  int low, high;
  bool induced, spanning, directed;
  bool searching;  // false only to test the sweep on hosts where a search would come first
  int only;        // 1 for the largest size that occurs, -1 for the smallest
  int kinds;
  std::span<const Member> members;  // one for each size, or none; for packings, the component comes before them
  std::span<const Step> steps;
  std::span<const Test> tests;
  std::span<const Credit> credits;
  std::span<const i64> weights;  // what a copy of each size counts as, or -1 if too much; empty if always 1
};

// `cells` has a row of `columns` for each graph, vertex or slot, as the goal says, and starts as zeros.
// A row for kFind gets the copy's size plus 1, and its images.
struct Answers {
  i64* cells;
  int columns;
  u8* routes;
};

// Answers the graphs from `begin` on, for a fraction of a second, and says where it ended.
int answer(const Plan& plan, const Hosts& hosts, int begin, Answers answers, i64 budget, int threads);

}  // namespace pc::quick
