// Finds the roots whose surroundings are equal.
#pragma once

#include "search/tries.hpp"

namespace pc::search {

// Numbers the centres, each a row of vertices, from 0. Two get one number only if the balls around them are equal, with
// their marks and centres, when each is numbered by one of the `rankings`. Each ranks the host's vertices from 0.
// Gives each centre's number times the number of rankings, plus the ranking that it is numbered by.
Vec<int> alike_balls(Host host, Rows centres, int radius, Rows rankings);

// A path's middles, in groups whose balls are equal under the first ranking.
struct Alike {
  Rows middles;
  int radius;
  Rows rankings;
  Rows groups;   // the middles of each
  Rows classes;  // the groups whose first middles' balls are equal, when each is numbered by its own ranking
  Ints ranking;  // for each group
};

// Counts at one middle of each of these classes, and carries its credits over to all the others.
Vec<u64> credit_alike(Tries& tries, const Alike& alike, int begin, int end, Elements elements);

}  // namespace pc::search
