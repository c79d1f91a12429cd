#include "tables/pieces.hpp"

namespace pc {

// Some pieces made into one: with their positions moved if there are moves, and around a new vertex if there is one.
// The result's ports are numbered in the order of their positions, and the new vertex comes right after them.
class Pieces::Gluing {
 public:
  Gluing(const Pieces& pieces, Ints parts, Ints moves, const NewVertex& vertex)
      : pieces_(pieces), parts_(parts), moves_(moves), vertex_(vertex) {
    for (int part : parts) {
      for (int position : pieces.positions(part)) {
        if (position != vertex.position)
          positions_.push_back(moved(position));
      }
    }
    for (NewVertex::Edge edge : vertex.edges)
      positions_.push_back(edge.position);
    std::sort(positions_.begin(), positions_.end());
    positions_.erase(std::unique(positions_.begin(), positions_.end()), positions_.end());
  }

  const Vec<int>& positions() const { return positions_; }

  // All that the graph depends on. It names ports and not positions, so the same recipe comes up again and again.
  Vec<int> recipe() const {
    Vec<int> recipe{vertex_.colour, int(vertex_.edges.size())};
    for (NewVertex::Edge edge : vertex_.edges) {
      recipe.push_back(port_at(edge.position));
      recipe.push_back(edge.kind);
    }
    for (int part : parts_) {
      recipe.push_back(pieces_[part][0]);
      for (int position : pieces_.positions(part))
        recipe.push_back(position == vertex_.position ? -1 : port_at(moved(position)));
    }
    return recipe;
  }

  Sketch graph() const {
    Sketch graph;
    graph.ports = int(positions_.size());
    for (int port = 0; port < graph.ports; ++port)
      graph.add(Sketch::kPortColour);
    if (vertex_.colour >= 0)
      graph.add(vertex_.colour);
    for (NewVertex::Edge edge : vertex_.edges) {
      const int port = port_at(edge.position);
      graph.arcs[new_vertex()].push_back({port, edge.kind});
      graph.arcs[port].push_back({new_vertex(), pieces_.opposite_[edge.kind]});
    }
    for (int part : parts_)
      copy_part(part, graph);
    return graph;
  }

 private:
  int new_vertex() const { return int(positions_.size()); }
  int moved(int position) const { return moves_.empty() ? position : moves_[position]; }
  int port_at(int position) const {
    return int(std::lower_bound(positions_.begin(), positions_.end(), position) - positions_.begin());
  }

  void copy_part(int id, Sketch& graph) const {
    const Sketch& part = pieces_.fragment(id).graph;
    Vec<int> number;
    for (int position : pieces_.positions(id))
      number.push_back(position == vertex_.position ? new_vertex() : port_at(moved(position)));
    for (int v = part.ports; v < part.size(); ++v)
      number.push_back(graph.add(part.colour[v]));
    for (int v = 0; v < part.size(); ++v) {
      for (Sketch::Arc arc : part.arcs[v])
        graph.arcs[number[v]].push_back({number[arc.to], arc.kind});
    }
  }

  const Pieces& pieces_;
  Ints parts_;
  Ints moves_;
  const NewVertex& vertex_;
  Vec<int> positions_;  // of the result's ports
};

// Moves can change the order of a piece's ports, and so its fragment.
int Pieces::moved(int id, Ints moves) {
  if (is_blocked(id))
    return blocked_at(moves[positions(id)[0]]);
  if (positions(id).empty())
    return id;
  const NewVertex none;
  return add(Gluing(*this, {&id, 1}, moves, none));
}

int Pieces::grown(Ints ids, const NewVertex& vertex) { return add(Gluing(*this, ids, {}, vertex)); }

int Pieces::add(const Gluing& gluing) {
  const size_t recipe = recipes_.add(gluing.recipe());
  if (recipe == glued_.size())
    glued_.push_back(fragments_.add(gluing.graph()));
  if (glued_[recipe] < 0)
    return -1;
  piece_.assign(1, glued_[recipe]);
  piece_.append(gluing.positions().begin(), gluing.positions().end());
  return pieces_.add(piece_);
}

}  // namespace pc
