// What random descents through a search tree tell of the whole tree, by Knuth's method.
//
// In a deep tree nearly every descent dies early, and the few others carry all the weight. So a descent that stands
// for more nodes than is usual at its depth splits into several, and one that stands for far fewer is ended or doubled
// by the toss of a coin. That is Grassberger's pruned and enriched Rosenbluth method, and it keeps the mean.
#pragma once

#include <algorithm>
#include <cmath>

#include "limbs.hpp"

namespace pc::search {

struct Estimate {
  double work = 0;
  double leaves = 0;
};

// A descent looks at no more than about this many of a node's children, evenly spaced, so a hub does not slow it.
constexpr int kMostProbedChildren = 64;

// One step, from a node to a random child.
struct Descent {
  Estimate here{};  // of the node, whichever child is drawn
  double stands_for = 0;
  Estimate child{};
  bool entered = false;  // if not, the child is a leaf, or there is none
  double promise = 1;    // a guess at the size of its subtree, against others of that depth
};

// For one tree, or for those of several roots.
class Probes {
 public:
  // Adds what lies below the current node. `enter` gives a Descent, and `leave` undoes one that has entered.
  template <class Enter, class Leave>
  Estimate tour(Estimate estimate, Enter enter, Leave leave) {
    ++tours_;
    pending_ = 1;
    forks_.assign(1, Fork{.weight = 1, .descents = 1});
    while (true) {
      Fork& fork = forks_.back();
      if (!fork.descents) {
        forks_.pop_back();
        if (forks_.empty())
          return estimate;
        leave();
        continue;
      }
      --fork.descents;
      --pending_;
      const Descent descent = enter();
      const double weight = fork.weight * descent.stands_for;
      estimate.work += fork.weight * descent.here.work + weight * descent.child.work;
      estimate.leaves += fork.weight * descent.here.leaves + weight * descent.child.leaves;
      if (descent.entered)
        arrive(weight, descent.promise);
    }
  }

  Random random{1};  // the seed is fixed, so that plans repeat

 private:
  static constexpr size_t kShallow = 6;        // up to this depth, enough descents live without help
  static constexpr double kLight = 0.1;        // of the mean
  static constexpr double kMostSplit = 4;      // about the choices in a step, beyond which descents repeat one another
  static constexpr double kMostStarts = 3;     // from one depth, for each tour; it bounds the cost
  static constexpr double kFewestTours = 16;   // the first split as if there were so many, and so get deep too
  static constexpr double kBeyondHope = 1e40;  // nodes; to find more would change no choice

  struct Fork {
    double weight;  // the nodes that each of its descents stands for
    int descents;   // that are still to start here
  };

  struct Level {
    double worth = 0;
    double starts = 0;
  };

  [[gnu::noinline]] void arrive(double weight, double promise) {
    poll();
    const size_t depth = forks_.size();
    if (levels_.size() <= depth)
      levels_.resize(depth + 1);
    Level& level = levels_[depth];
    const double worth = weight * promise;
    level.worth += worth;
    const double tours = std::max(tours_, kFewestTours);
    const double share = worth * tours / level.worth;  // against the mean for a tour
    // Together these keep the steps under (kMostStarts + 1) * tours * depth.
    const double most_starts = kMostStarts * tours;
    const bool may_split = level.starts < most_starts && starts_ < most_starts * levels_.size() && pending_ < tours;
    Fork fork{.weight = weight, .descents = weight < kBeyondHope};
    if (depth >= kShallow && fork.descents && share < kLight) {
      fork = {.weight = weight * 2, .descents = int(random.next() & 1)};
    } else if (depth >= kShallow && fork.descents && may_split) {
      // The first to arrive at a depth all look heavy. By their whole share, they would crowd out the later ones.
      fork.descents = int(std::max(1.0, std::min(std::sqrt(share) + 0.5, kMostSplit)));
      fork.weight /= fork.descents;
    }
    level.starts += fork.descents;
    starts_ += fork.descents;
    pending_ += fork.descents;
    forks_.push_back(fork);
  }

  double tours_ = 0;
  double starts_ = 0;
  int pending_ = 0;  // the descents of all the forks
  Vec<Level> levels_;
  Vec<Fork> forks_;  // by depth
};

}  // namespace pc::search
