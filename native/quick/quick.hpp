// Answers for small hosts, one or many at a time, with no planning. A host that takes more than its budget is given up.
#pragma once

#include "graph/graph.hpp"

namespace pc::quick {

constexpr int kMostVertices = 512;  // of a host
constexpr int kMostEdges = 4096;
constexpr int kMostColours = 31;

// Python has the same lists.
enum Goal { kTotal, kBySize, kByVertex, kByEdge, kFind, kList };
enum Shape { kOther, kPaths, kCycles, kPackings, kTrees, kConnected };
enum Route { kGivenUp, kSearched, kSwept };
enum Table { kAdjacent, kApart, kAbove, kFirstKind };

// Graphs end to end: graph g has the rows from first[g] to first[g + 1], whose targets count from its own first vertex.
struct Hosts {
  Ints first;
  Rows rows;
  Ints colours;  // for each vertex, the pattern's colours that it suits, as bits; empty if it suits all
  Ints kinds;    // the same for each slot
  // For a sweep of packings in one host: those of its vertices and then of its slots, none negative. Or empty.
  std::span<const i64> factors;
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

  std::span<const Credit> credits_of(const Member& member) const {
    if (!member.vertices)
      return {};
    const int first = steps[member.first_step].first_credit;
    return credits.subspan(first, steps[member.first_step + member.vertices - 1].end_credit - first);
  }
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

// For kList, a row for each copy in the one host, unless that is given up. A row has *items*: the images of the
// pattern's vertices; its edges, as n plus a slot; and last its size, plus n and the number of slots.
bool list(const Plan& plan, const Hosts& host, i64 budget, OwnedRows& copies);

}  // namespace pc::quick
