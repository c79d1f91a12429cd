// Counts packings, paths or cycles without meeting them: vertex by vertex, with a table of the frontier's states.
#pragma once

#include "quick/job.hpp"

namespace pc::quick {

// It keeps its memory from one host to the next.
class Sweep {
 public:
  // Chooses an order of the vertices, and gives a rough guess at the steps of a run.
  double prepare(const Job& job);

  // Answers the job, if its steps last and its counts fit. For packings, `items` must have the component's images.
  void run(Job& job);

  Vec<int> items;

 private:
  // Its `ways` are a series in the size, which is 0 outside least..most.
  struct State {
    u64 code;
    int least, most;
  };
  struct Link {
    int from, to, item, growth;
  };

  double order_from(const Rows& graph, int start, bool newest, double base);
  int slot(int v);
  void release(int v);

  template <class Moves>
  void layer(Moves moves);
  void move(int from, u64 code, int growth, int item, u64 factor = 1);
  int state_of(u64 code);
  i64& entry_of(u64 code);

  u64 factor_of(const int* image);
  void pack(int v);
  void chain(int v);
  void take_edge(int from, u64 code, int a, int b, int item);
  void complete(int from, u64 code, int growth, int item);

  void report(int last);
  void trace(int state);
  void credit();

  Job* job_;
  Vec<int> order_, trial_, place_, slots_;
  Vec<int> first_item_, next_item_;  // the items that each vertex is the first of, as linked lists
  u64 used_slots_;
  bool covering_;  // whether no vertex may be left out
  int terms_;      // of each series; with 1, the size is not followed
  bool sized_, tracing_;

  Vec<State> states_;
  Vec<u64> ways_, onward_;
  Vec<Link> links_;
  size_t layer_end_;
  u64 bits_seen_;
  // States are numbered on through all layers and hosts, so the hash table need not be cleared.
  Vec<i64> table_;
  i64 dropped_ = 1;
};

}  // namespace pc::quick
