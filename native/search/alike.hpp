// Finds the roots whose surroundings are equal.
#pragma once

#include "host.hpp"

namespace pc::search {

// Numbers the centres, each a row of vertices, from 0. Two get one number only if the balls around them are equal, with
// their marks and centres, when each is numbered by one of the `rankings`. Each ranks the host's vertices from 0.
Vec<int> alike_balls(Host host, Rows centres, int radius, Rows rankings);

}  // namespace pc::search
