// Fragments: the components of a pattern less the vertices on the boundary, up to isomorphisms that fix those.
#pragma once

#include "interner.hpp"

namespace pc {

// A small coloured graph. In a fragment the first `ports` vertices are on the boundary, and have no colour.
struct Sketch {
  struct Arc {
    int to, kind;
    auto operator<=>(const Arc&) const = default;
  };

  int ports = 0;
  std::vector<int> colour;
  std::vector<std::vector<Arc>> arcs;

  int size() const { return int(colour.size()); }
  int add(int vertex_colour) { return colour.push_back(vertex_colour), arcs.emplace_back(), size() - 1; }
};

struct Fragment {
  Sketch graph;
  int type = -1;      // with no ports: the component type that it is, or -1
  bool wild = false;  // it has too many places to list, so it is taken to fit anywhere

  // A row for each place in the pattern: the type, then the images of the ports, then those of the rest, sorted.
  OwnedRows places;

  int inner() const { return graph.size() - graph.ports; }
  bool possible() const { return graph.ports ? wild || !places.target.empty() : type >= 0; }
};

class Fragments {
 public:
  // One component of each type. They are the first fragments.
  explicit Fragments(std::vector<Sketch> types);

  const Fragment& operator[](int id) const { return fragments_[id]; }

  // Graphs with one number are isomorphic. The converse fails only where colour refinement does, which costs states
  // but no exactness: a whole component's type is always found by a complete search.
  int add(const Sketch& graph);

 private:
  void locate(Fragment& fragment) const;

  std::vector<Sketch> types_;
  std::vector<std::vector<u64>> refined_;
  Interner codes_;
  Vec<int> of_code_;
  Vec<Fragment> fragments_;
};

}  // namespace pc
