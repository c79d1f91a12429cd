// What a run of the engine leaves: the root's table and, if they were kept, all the others.
#pragma once

#include "tables/engine/transitions.hpp"
#include "tables/values/arithmetic.hpp"

namespace pc {

// The work that a survey leaves for the second pass.
struct Survey {
  double terms = 0;         // read along links
  double products = 0;      // in joins, if no coefficient were 0
  double coefficients = 0;  // in all tables
  double most_coefficients = 0;
};

class Outcome {
 public:
  Values root;
  Vec<u64> tallies;       // for each state of the root
  Vec<int> finals;        // for each: -1 if it is no whole copy, or else the spec's number for it
  Vec<u64> long_weights;  // for each, if the tariff has such
  TableStatistics statistics;
  Survey survey;

  Problem problem = {};
  KeptTables kept;
  std::unique_ptr<Arithmetic> arithmetic;
  std::unique_ptr<Transitions> spec;  // only if the tables were kept

  // The spec's description of the copy with this index, among those of one of the root's coefficients.
  Vec<int> select(Coefficient coefficient, std::span<const u64> index);

  // See Arithmetic::by_vertex.
  Vec<u64> by_vertex(std::span<const u64> seeds, int limbs, int parts) const {
    return arithmetic->by_vertex(kept, seeds, limbs, parts);
  }

 private:
  void sort_links();

  bool links_sorted_ = false;  // counts by vertex need no order, so sorting waits for the first selection
};

}  // namespace pc
