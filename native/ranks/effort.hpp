// What a run has cost. It does not depend on the machine, so estimates that rest on it do not.
#pragma once

#include "control.hpp"

namespace pc::ranks {

// Ends a trial of a sweep that has turned out to be a bad one.
struct TooCostly : std::exception {
  const char* what() const noexcept override { return "the sweep has passed its allowance"; }
};

struct Effort {
  double steps = 0;
  double terms = 0;     // of sparse matrices, read
  double products = 0;  // in dense matrices
  double summands = 0;  // rows of dense matrices, read or written
  double most_terms = std::numeric_limits<double>::infinity();

  void read(size_t more_terms) {
    poll();
    terms += double(more_terms);
    if (terms > most_terms)
      throw TooCostly();
  }
};

}  // namespace pc::ranks
