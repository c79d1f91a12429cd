// What a random descent through a search tree tells of the whole tree, by Knuth's method.
#pragma once

namespace pc::search {

struct Estimate {
  double work;
  double leaves;
};

// A descent looks at no more than about this many of a node's children, evenly spaced, so a hub does not slow it.
constexpr int kMostProbedChildren = 64;

}  // namespace pc::search
