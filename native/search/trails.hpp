// Paths and cycles of all their sizes in one search from an end, pruned by the weight still to go.
//
// That is a shortest way to the target: the root of a cycle, or the pinned last vertex of a path. Below a node that has
// taken long, the ways are found anew around the trail so far, which also ends a search that has walled itself in.
// The last stretch is not searched, but looked up among the endings. None of this changes a copy's share.
#pragma once

#include "search/endings.hpp"
#include "search/weighed.hpp"

namespace pc::search {

class Trails final : public Weighed {
 public:
  Trails(Host host, const Terms& terms, const Course& course);
  u64 work() const override { return ticker_.work(); }

 private:
  static constexpr i64 kFar = i64(1) << 62;
  static constexpr int kOnTrail = -1;  // as a rank

  struct Node {
    int vertex;
    int rank;
    int forced;  // met so far
    int owed;    // the forced at this vertex that the next step must meet
    int share;   // from the trail up to here, or up to where it was fixed
    int spread;  // the product of its numbers of ways on, up to that point
    int at;      // its untried slots, in `options_`
    int end;
    bool surveyed;  // whether the last survey is its own
    i64 weight;
    size_t height;  // of the ledger, before it
    u64 entered;    // the work before it
  };

  struct Distance {
    i64 weight;  // each step less the shift
    int vertex;

    bool operator<(const Distance& other) const { return weight > other.weight; }  // for a heap of the nearest
  };

  void enter_root(int root) override;
  void descend(size_t most, u64 work_limit) override;
  double enter_any(Random& random) override;
  void leave() override;

  void enter(int slot);
  void open(Node& node);
  void finish(const Node& node, int slot);
  void finish_by_endings(const Node& node);
  bool promising(const Node& node, int slot) const;
  int touching(int v) const;
  bool is_ours(const Node& node) const { return shares_ == 1 || node.share % shares_ == share_; }
  i64 allowance(i64 weight, int placed) const;
  void survey(i64 budget);
  void drop_survey();
  void show_survey(bool shown);

  Host host_;
  Course course_;
  int target_;
  int floor_ = -1;  // the rank that every vertex must pass
  Vec<int> ranks_;
  Vec<Node> nodes_;  // by depth
  Vec<int> options_;
  Ball ball_;
  Endings endings_;
  Endings::Mask on_trail_{};
  Vec<i64> to_go_;         // by vertex, as the last survey has it
  Vec<Distance> surveys_;  // end to end
  Vec<size_t> survey_starts_;
  Vec<Distance> heap_;
  u64 survey_work_;
  Ticker ticker_;
};

}  // namespace pc::search
