// Dense tables: values in one flat array, at the ranks of their states. No state is ever stored or looked up.
#pragma once

#include "dense/values.hpp"

namespace pc::dense {

// As it is made, it is the table in which nothing is eliminated.
struct Table {
  Table() { values.words.assign(1, 1); }

  Language language;
  Values values;
};

// The sizes that are of use, with both ends.
struct Window {
  int low;
  int high;
};

class Engine {
 public:
  // Puts the next table in the place of `left`. With a right table, which it uses up, values are multiplied.
  void apply(const Machine& machine, Table& left, Table* right, Window window);

  double links = 0;  // followed so far

 private:
  void make_room(Values& values, size_t states);
  void recycle(Values& values);

  Raw<u64> spare_;  // the room of a table that was used up
};

}  // namespace pc::dense
