// Fragments: the components of a pattern less the vertices on the boundary, up to isomorphisms that fix those.
#pragma once

#include "interner.hpp"

namespace pc {

// A small coloured graph. In a fragment the first `ports` vertices are on the boundary, and have no colour.
struct Sketch {
  static constexpr int kPortColour = -1;

  struct Arc {
    int to;
    int kind;

    auto operator<=>(const Arc&) const = default;
  };

  int ports = 0;
  Vec<int> colour;
  Vec<Vec<Arc>> arcs;

  int size() const { return int(colour.size()); }

  // Returns the new vertex.
  int add(int vertex_colour) {
    colour.push_back(vertex_colour);
    arcs.emplace_back();
    return size() - 1;
  }
};

struct Fragment {
  Sketch graph;
  int type = -1;      // with no ports: the component type that it is, or -1
  bool wild = false;  // it has too many places to list, so it is taken to fit anywhere

  // A row for each place in the pattern: the type, then the images of the ports, then those of the rest, sorted.
  OwnedRows places;

  int inner() const { return graph.size() - graph.ports; }
};

class Fragments {
 public:
  // One component of each type. They are the first fragments.
  explicit Fragments(Vec<Sketch> types);

  const Fragment& operator[](int id) const { return fragments_[id]; }

  // Returns the graph's number, or -1 if the pattern has no such fragment.
  //
  // Graphs with one number are isomorphic. The converse fails only where colour refinement does, which costs states
  // but no exactness: a whole component's type is always found by a complete search.
  int add(const Sketch& graph);

 private:
  int type_of(const Sketch& component) const;
  int add_if_placed(Sketch graph);

  Vec<Sketch> types_;      // with their arcs sorted
  Vec<Vec<u64>> refined_;  // for each type, the refined colour of each vertex
  Interner codes_;         // of the graphs that were added
  Vec<int> of_code_;       // for each code, its fragment or -1
  Vec<Fragment> fragments_;
};

}  // namespace pc
