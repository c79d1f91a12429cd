// Sparse Pfaffians and determinants modulo primes, by multifrontal elimination.
#pragma once

#include "graph/graph.hpp"

namespace pc::determinant {

// 1 or -1 for each slot, and the opposite for its twin, so that all perfect matchings have one sign in the Pfaffian.
// Empty if the graph is not planar.
Vec<int> kasteleyn_signs(Rows graph);

// A front eliminates some vertices together. Each comes just after its descendants, and the last is an empty root.
struct Fronts {
  Vec<int> of_vertex;
  Vec<int> parent;
  Vec<int> boundary;  // how many later vertices it reaches
};

// For the elimination of the vertices in the order of their numbers.
Fronts plan_fronts(Rows graph);

// A skew matrix, whose rows and columns are called lines. Each entry is a variable or its negative, and entries in one
// place add up. If it is halved, only even rows and odd columns are given, and its Pfaffian is their determinant.
struct Matrix {
  bool halved;
  bool symmetric;  // that half, if each row is taken with the column after it
  Ints front;      // for each line
  Ints parent;     // for each front
  Ints start;      // where each front's entries begin. An entry belongs to the earlier front of its two lines
  Ints row, column, variable, sign;
  int first_wanted;  // the variables from here on get a derivative
};

// `values` has a row for each variable, and a column for each of four primes. So has the result. Its rows are the
// primes, with 1 for any that had to be given up; the Pfaffian; and its derivatives.
Vec<int> pfaffian(const Matrix& matrix, Ints values, Ints primes);

// Chinese remaindering. Both tables have a column for each of so many moduli, which are below 2^50. `residues` has a
// row for each number, and `units` for each word. Returns for each number the sum of its residues
// times the units, in as many words, from the lowest up. They must have room for it.
Vec<u64> sums_of_units(std::span<const u64> residues, std::span<const u64> units, size_t moduli);

}  // namespace pc::determinant
