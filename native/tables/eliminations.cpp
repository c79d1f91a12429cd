// The steps of classes: every way to leave a vertex out of the copy, or to give it a colour and edges.
#include "tables/classes.hpp"

namespace pc {

// One operation on one class.
class Classes::Elimination {
 public:
  Elimination(Classes& classes, Ints operation, int id)
      : classes_(classes), pieces_(classes.pieces_), host_colour_(operation[1]), neighbours_(operation.subspan(2)) {
    vertex_.position = operation[0];
    for (int piece : classes.pieces(id))
      sort_piece(piece);
  }

  void add_transitions() {
    if (held_.empty())
      leave_out();
    if (vertex_is_blocked_)
      return;
    for (int colour = 0; colour < int(classes_.degrees_.size()); ++colour) {
      const bool degree_allows = degree() < classes_.degrees_[colour].size();
      if (!degree_allows || !classes_.rules_.vertex(colour, host_colour_))
        continue;
      vertex_.colour = colour;
      choice_ = {colour};
      choose_edges(0);
    }
  }

 private:
  static bool contains(const Vec<int>& positions, int position) {
    return std::find(positions.begin(), positions.end(), position) != positions.end();
  }

  size_t degree() const { return held_degree_ + vertex_.edges.size(); }

  void sort_piece(int piece) {
    const Ints positions = pieces_.positions(piece);
    const bool blocks = pieces_.is_blocked(piece);
    Vec<int>& noted = blocks ? blocked_ : ports_;
    int own_port = -1;
    for (size_t port = 0; port < positions.size(); ++port) {
      if (positions[port] == vertex_.position)
        own_port = int(port);
      else
        noted.push_back(positions[port]);
    }
    if (own_port < 0) {
      apart_.push_back(piece);
    } else if (blocks) {
      vertex_is_blocked_ = true;
    } else {
      held_.push_back(piece);
      held_degree_ += pieces_.fragment(piece).graph.arcs[own_port].size();
    }
  }

  void leave_out() {
    const int to = classes_.add_class(apart_);
    if (to >= 0)
      classes_.transitions_.push_back({to, kUnused, -1});
  }

  // Decides on the edges to the neighbours from this one on.
  void choose_edges(size_t neighbour) {
    const Vec<char>& degrees = classes_.degrees_[vertex_.colour];
    if (2 * neighbour == neighbours_.size()) {
      if (degrees[degree()])
        place_vertex();
      return;
    }
    const int position = neighbours_[2 * neighbour];
    const int host_kind = neighbours_[2 * neighbour + 1];
    if (contains(blocked_, position))
      return choose_edges(neighbour + 1);
    skip_edge(neighbour, position);
    const int vertex_and_ports = 1 + int(vertex_.edges.size());
    const bool has_room = degree() + 1 < degrees.size() && vertex_and_ports < classes_.most_vertices_;
    if (!has_room)
      return;
    for (int kind : classes_.kinds_) {
      if (classes_.rules_.edge(kind, host_kind))
        take_edge(neighbour, {position, kind});
    }
  }

  // An induced copy must then keep out of the neighbour.
  void skip_edge(size_t neighbour, int position) {
    if (!classes_.rules_.induced)
      return choose_edges(neighbour + 1);
    if (contains(ports_, position))
      return;
    newly_blocked_.push_back(pieces_.blocked_at(position));
    choose_edges(neighbour + 1);
    newly_blocked_.pop_back();
  }

  void take_edge(size_t neighbour, NewVertex::Edge edge) {
    choice_.push_back(int(neighbour));
    choice_.push_back(edge.kind);
    vertex_.edges.push_back(edge);
    choose_edges(neighbour + 1);
    vertex_.edges.pop_back();
    choice_.resize(choice_.size() - 2);
  }

  void place_vertex() {
    poll();
    const int grown = pieces_.grown(held_, vertex_);
    if (grown < 0)
      return;
    const int completed = pieces_.fragment(grown).type;
    const bool counted_by_size = completed == 0;
    Vec<int> result(apart_);
    result.append(newly_blocked_.begin(), newly_blocked_.end());
    if (!counted_by_size)
      result.push_back(grown);
    std::sort(result.begin(), result.end());
    const int to = classes_.add_class(result);
    if (to < 0)
      return;
    const int choice = classes_.choices_.add(choice_);
    classes_.transitions_.push_back({to, choice, completed});
  }

  Classes& classes_;
  Pieces& pieces_;
  int host_colour_;
  Ints neighbours_;  // a position and a host kind for each

  // The class, as the vertex sees it.
  Vec<int> held_;   // the pieces with a port at the vertex
  Vec<int> apart_;  // the pieces that do not touch it
  size_t held_degree_ = 0;
  bool vertex_is_blocked_ = false;
  Vec<int> ports_;    // the other positions that are in the copy
  Vec<int> blocked_;  // and those that must stay out of it

  // What is chosen so far.
  NewVertex vertex_;
  Vec<int> choice_;
  Vec<int> newly_blocked_;  // pieces
};

std::span<const Classes::Transition> Classes::step(int operation, int id) {
  const size_t step = steps_.add(std::array{operation, id});
  const bool is_new = step + 1 == step_starts_.size();
  if (is_new) {
    Elimination(*this, operations_[operation], id).add_transitions();
    step_starts_.push_back(transitions_.size());
  }
  return {transitions_.data() + step_starts_[step], transitions_.data() + step_starts_[step + 1]};
}

}  // namespace pc
