// The specs, ready for the engine. Each borrows from its arguments.
#pragma once

#include "tables/engine/transitions.hpp"

namespace pc {

// Disjoint items, each chosen at its first vertex.
struct PackingItems {
  Rows vertices;  // of each item
  Ints types;     // of each item; -1 if such are not counted
  Rows starting;  // for each host vertex, the items whose first vertex it is
};

// `thin` says that no item may have more than two vertices.
std::unique_ptr<Transitions> packings_spec(const Problem& problem, Types types, PackingItems items, bool thin);

// A path or a cycle, with the pattern's kinds of its edges and colours of its vertices.
struct ChainShape {
  bool closed;
  bool oriented;  // if not, its direction and its two ends are not told apart
  int forward;    // the kind of an edge, seen from the vertex before it
  int backward;   // and from the vertex after it
  int inner;      // the colour of every vertex but the ends
  int first;
  int last;
};
std::unique_ptr<Transitions> chains_spec(const Problem& problem, ChainShape shape);

// The connected graphs that lack some features, and have `low` to `high` vertices. See components.cpp for the features.
struct ComponentSort {
  int type;  // -1 if such are not counted
  int forbidden;
  int low;
  int high;
};

// Components that are grown edge by edge, beside items. Python works out how little a state need hold.
struct ComponentRules {
  std::span<const ComponentSort> sorts;
  PackingItems items;
  int forward;  // the kinds of an edge, as in a ChainShape
  int backward;
  bool oriented;
  bool single;            // a copy has one component, and its size is its vertices. Otherwise it is those of type 0
  bool grows_first_term;  // every sort has type 0
  int widest;             // the most vertices of a component of type 0
  int other_vertices;     // and of all the others together

  int fatal;      // the features that every sort forbids
  int noted;      // and that only some do
  int cap;        // all components with so many vertices or more are alike. If 0, it is only known which have just one
  bool connects;  // if not, every member is a block of its own, as only its degree matters
  bool adopts;    // every vertex is in the copy, so it is a member once it is reached

  // For an induced copy: a vertex is put in or left out once it is reached, and edges within the boundary count at
  // once.
  bool decides_early;
};
std::unique_ptr<Transitions> components_spec(const Problem& problem, Types types, const ComponentRules& rules);

class Classes;
std::unique_ptr<Transitions> separations_spec(const Problem& problem, Types types, Classes& classes);

}  // namespace pc
