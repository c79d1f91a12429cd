// The derivative of the recursion of ratios.hpp by each item's factor, for all the items at once.
//
// An item's *credit* is its factor times that derivative of -log Z. It is the series of the packings that have the
// item, over Z. The credits add up to the power sums, and none has a larger bound.
#pragma once

#include "clusters/words.hpp"

namespace pc::clusters {

// The part of each credit that comes from the roots among begin..end-1, or from every stride-th of them. There must be
// one variable, of an order from 1 to kMostWordOrder. For each power from 1 on, it gives a word for each item and a
// spare one, modulo 2^64. The items of independent sets are the vertices, and an edge of a matching is split between
// its slots.
Vec<u64> credits_in_words(Workspace& space, int begin, int end, int stride);

}  // namespace pc::clusters
