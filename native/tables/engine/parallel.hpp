// A loop shared among threads, all under the caller's control.
#pragma once

#include <cstddef>

#include "tables/callback.hpp"

namespace pc {

// Calls body(i, thread) for each i below `count`, with threads numbered below `threads`.
// If a call throws, so does this, once every thread has finished.
void in_parallel(int threads, size_t count, Callback<size_t, int> body);

}  // namespace pc
