// One sort for all the keys of the sweeps, as each instance of std::sort is slow to compile.
#pragma once

#include <algorithm>

#include "control.hpp"

namespace pc::ranks {

[[gnu::noinline]] inline void sort_words(Vec<i64>& words) { std::sort(words.begin(), words.end()); }

// Numbers that are not negative, by their keys and then by themselves. `keyed` is room to work in.
template <class Key>
void sort_by(Vec<int>& numbers, Vec<i64>& keyed, Key key) {
  keyed.resize(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i)
    keyed[i] = i64(key(numbers[i])) << 32 | numbers[i];
  sort_words(keyed);
  for (size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = int(keyed[i]);
}

}  // namespace pc::ranks
