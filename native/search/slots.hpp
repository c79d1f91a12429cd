// Finds the slot of an edge, where that is done for every copy.
#pragma once

#include "host.hpp"

namespace pc::search {

// Of an edge that is there. This search has no branch to mispredict, but for its length.
inline size_t slot_between(const Host& host, int u, int v) {
  size_t slot = host.start[u];
  for (size_t length = host.degree(u); length > 1; length -= length / 2)
    slot += host.target[slot + length / 2] <= v ? length / 2 : 0;
  return slot;
}

}  // namespace pc::search
