// Dense tables: values at the ranks of their states. No state is ever stored or looked up.
#pragma once

#include "dense/values.hpp"
#include "dense/wiring.hpp"

namespace pc::dense {

// A table's values, from so many words for each state. `shape` is right but for the pages and what they hold.
Values values_of(std::span<const u64> words, Values shape);

// As it is made, it is the table in which nothing is eliminated.
struct Table {
  Table();

  Language language;
  Values values;
};

// The sizes that are of use, with both ends.
struct Window {
  int low;
  int high;
};

// Values are replaced in place, unless a copy shares their pages. Without `right` values, each is 1.
class Engine {
 public:
  // Puts the next table in the place of `left`. With a right table, which it uses up, values are multiplied.
  void apply(const Machine& machine, Table& left, Table* right, Window window);

  // The same for the values alone. Those on the right of a step are the factors of its tolls.
  void advance(const Wiring& wiring, Values& left, const Values* right, Window window);

  // A state's *completions* are a series in minus the size that it must have. Those of a step's result become those of
  // its left table, which has the values `before`. Returns, for each thread and then each toll below `tolls`, the
  // copies that pay it, without its factor. The toll `spared` gets 0, and takes no product.
  Values retreat(Wiring& wiring, Values& completions, const Values* right, const Values& before, u32 tolls, u32 spared);

  // Replaces the left values of a join by the completions of its right table, which has the values `before`.
  void branch(Wiring& wiring, Values& left, const Values& completions, const Values& before);

 private:
  struct Credits;

  void follow(const Wiring& wiring, Values& left, const Values* right, Window window, Credits* credits);

  std::shared_ptr<PagePool> pool_ = std::make_shared<PagePool>();
};

}  // namespace pc::dense
