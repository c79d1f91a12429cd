#include "tables/classes.hpp"

#include "tables/placement.hpp"

namespace pc {

Classes::Classes(std::vector<Sketch> shapes, std::vector<int> counts, std::vector<int> opposite, Rules rules)
    : counts_(std::move(counts)), opposite_(std::move(opposite)), rules_(rules), fragments_(shapes) {
  size_t most_degree = 0;
  for (size_t type = 0; type < shapes.size(); ++type) {
    const Sketch& shape = shapes[type];
    other_vertices_ += type ? i64(shape.size()) * counts_[type] : 0;
    for (int p = 0; p < shape.size(); ++p) {
      degrees_.resize(std::max<size_t>(degrees_.size(), shape.colour[p] + 1));
      std::vector<char>& degrees = degrees_[shape.colour[p]];
      degrees.resize(std::max(degrees.size(), shape.arcs[p].size() + 1));
      degrees[shape.arcs[p].size()] = true, most_degree = std::max(most_degree, shape.arcs[p].size());
    }
  }
  for (int kind = 0; kind < int(opposite_.size()); ++kind)
    if (opposite_[kind] >= 0) kinds_.push_back(kind);
  if (most_degree < 64) load_guard_ = 0x8080808080808080, load_bias_ = 0x0101010101010101 * (127 - most_degree);
  choices_.add({});
  add_class(merged_);
}

int Classes::add_class(std::vector<int>& pieces) {
  const int id = classes_.add(pieces);
  if (id == size()) {
    info_.emplace_back();
    const Info found = analyse(std::vector<int>(pieces));
    info_[id] = found;
  }
  return info_[id].need < 0 ? -1 : id;
}

Classes::Info Classes::analyse(const std::vector<int>& pieces) {
  const Info impossible{0, -1};
  Info info;
  std::vector<int> blocked, ports, real;
  for (int id : pieces) {
    Ints parts = piece(id);
    if (parts[0] == kBlocked) {
      blocked.push_back(parts[1]), info.blocked |= parts[1] < 64 ? u64(1) << parts[1] : 0;
      continue;
    }
    real.push_back(id);
    info.inner += fragments_[parts[0]].inner();
    for (size_t i = 1; i < parts.size(); ++i) {
      ports.push_back(parts[i]), info.ports |= parts[i] < 64 ? u64(1) << parts[i] : 0;
      if (parts[i] < 8 && load_guard_) info.load += fragments_[parts[0]].graph.arcs[i - 1].size() << 8 * parts[i];
    }
  }
  if (std::ranges::find_first_of(ports, blocked) != ports.end() || !may_unite(info, {})) return impossible;
  if (!blocked.empty()) {
    const int unblocked = add_class(real);
    return unblocked < 0 ? impossible : (info.need = info_[unblocked].need, info);
  }
  std::ranges::sort(ports);
  info.need = least_components(pieces, info.inner + int(std::unique(ports.begin(), ports.end()) - ports.begin()));
  return info;
}

// Pruning only: where a search gives up, the class is kept.
int Classes::least_components(const std::vector<int>& pieces, int vertices) {
  const int unit = fragments_[0].graph.size();
  const i64 fewest = (std::max<i64>(vertices - other_vertices_, 0) + unit - 1) / unit;
  if (fewest > counts_[0]) return -1;
  // Pieces that share ports lie in one component, so each such group must be possible alone.
  std::vector<int> order, rest(pieces), spare(counts_);
  int groups = 0;
  while (!rest.empty()) {
    const size_t first = order.size();
    order.push_back(rest.back()), rest.pop_back();
    for (size_t i = first; i < order.size(); ++i) {
      Ints own = piece(order[i]).subspan(1);
      std::erase_if(rest, [&](int id) {
        return std::ranges::find_first_of(own, piece(id).subspan(1)) != own.end() && (order.push_back(id), true);
      });
    }
    std::vector<int> group(order.begin() + first, order.end());
    std::ranges::sort(group);
    if (group.size() < pieces.size() && add_class(group) < 0) return -1;
    ++groups;
  }
  Placement placement(fragments_);
  for (int id : order) {
    const Fragment& part = fragments_[piece(id)[0]];
    if (part.type >= 0 && --spare[part.type] < 0) return -1;
    if (part.type < 0 && !part.wild) placement.add(id, part, piece(id).subspan(1));
  }
  for (spare[0] = int(fewest); spare[0] <= std::min<i64>(counts_[0], std::max<i64>(groups, fewest)); ++spare[0])
    if (placement.may_fit(spare)) return spare[0];
  return -1;
}

// The piece made of these pieces, with positions moved if there are moves. If there is a colour, a new vertex of that
// colour takes the place of position `centre`, and has edges to the (position, kind) pairs. -1 if the pattern lacks it.
int Classes::glue(std::span<const int> pieces, Ints moves, int centre, int colour, Ints edges) {
  auto moved_to = [&](int p) { return p == centre ? -1 : moves.empty() ? p : moves[p]; };
  std::vector<int> ports;
  for (int id : pieces)
    for (int p : piece(id).subspan(1))
      if (p != centre) ports.push_back(moved_to(p));
  for (size_t i = 0; i < edges.size(); i += 2) ports.push_back(edges[i]);
  std::ranges::sort(ports);
  ports.erase(std::unique(ports.begin(), ports.end()), ports.end());
  auto port = [&](int p) {
    return p < 0 ? int(ports.size()) : int(std::ranges::lower_bound(ports, p) - ports.begin());
  };

  std::vector<int> recipe{colour, int(edges.size())};
  for (size_t i = 0; i < edges.size(); i += 2) recipe.insert(recipe.end(), {port(edges[i]), edges[i + 1]});
  for (int id : pieces) {
    recipe.push_back(piece(id)[0]);
    for (int p : piece(id).subspan(1)) recipe.push_back(p == centre ? -1 : port(moved_to(p)));
  }
  const size_t known = gluings_.add(recipe);
  if (known == glued_.size()) {
    Sketch graph;
    while (graph.size() < int(ports.size())) graph.add(-1), ++graph.ports;
    if (colour >= 0) graph.add(colour);
    for (size_t i = 0; i < edges.size(); i += 2) {
      graph.arcs[graph.ports].push_back({port(edges[i]), edges[i + 1]});
      graph.arcs[port(edges[i])].push_back({graph.ports, opposite_[edges[i + 1]]});
    }
    for (int id : pieces) {
      const Sketch& part = fragments_[piece(id)[0]].graph;
      std::vector<int> number;
      for (int v = 0; v < part.size(); ++v)
        number.push_back(v < part.ports ? port(moved_to(piece(id)[v + 1])) : graph.add(part.colour[v]));
      for (int v = 0; v < part.size(); ++v)
        for (Sketch::Arc arc : part.arcs[v]) graph.arcs[number[v]].push_back({number[arc.to], arc.kind});
    }
    glued_.push_back(fragments_.add(graph));
  }
  if (glued_[known] < 0) return -1;
  ports.insert(ports.begin(), glued_[known]);
  return pieces_.add(ports);
}

struct Classes::Elimination {
  std::vector<int> operation, held, rest, ports, blocked;
  std::vector<int> choice, edges, newly_blocked;
  size_t degree = 0;
};

std::span<const Classes::Transition> Classes::step(int operation, int id) {
  const size_t known = steps_.add(std::array{operation, id});
  if (known + 1 == step_ends_.size()) {
    Elimination e;
    e.operation.assign(operations_[operation].begin(), operations_[operation].end());
    const int own = e.operation[0];
    bool blocked = false;
    for (int part : pieces(id)) {
      Ints positions = piece(part).subspan(1);
      const bool blocks = piece(part)[0] == kBlocked;
      for (int p : positions)
        if (p != own) (blocks ? e.blocked : e.ports).push_back(p);
      if (auto at = std::ranges::find(positions, own); at == positions.end()) {
        e.rest.push_back(part);
      } else if (blocks) {
        blocked = true;
      } else {
        e.held.push_back(part), e.degree += fragments_[piece(part)[0]].graph.arcs[at - positions.begin()].size();
      }
    }
    if (e.held.empty()) transitions_.push_back({add_class(e.rest), 0, -1});
    for (int colour = 0; !blocked && colour < int(degrees_.size()); ++colour)
      if (e.degree < degrees_[colour].size() && rules_.vertex(colour, e.operation[1]))
        e.choice = {colour}, choose_edges(e, 0);
    step_ends_.push_back(transitions_.size());
  }
  return {transitions_.data() + step_ends_[known], transitions_.data() + step_ends_[known + 1]};
}

void Classes::choose_edges(Elimination& e, size_t next) {
  const std::vector<char>& degrees = degrees_[e.choice[0]];
  if (2 + 2 * next == e.operation.size()) {
    if (degrees[e.degree]) place_vertex(e);
    return;
  }
  const int position = e.operation[2 + 2 * next], host_kind = e.operation[3 + 2 * next];
  if (std::ranges::count(e.blocked, position)) return choose_edges(e, next + 1);
  if (!rules_.induced) {
    choose_edges(e, next + 1);
  } else if (!std::ranges::count(e.ports, position)) {
    e.newly_blocked.push_back(pieces_.add(std::array{kBlocked, position}));
    choose_edges(e, next + 1);
    e.newly_blocked.pop_back();
  }
  for (int kind : kinds_) {
    if (e.degree + 1 == degrees.size() || !rules_.edge(kind, host_kind)) continue;
    e.choice.insert(e.choice.end(), {int(next), kind}), e.edges.insert(e.edges.end(), {position, kind}), ++e.degree;
    choose_edges(e, next + 1);
    e.choice.resize(e.choice.size() - 2), e.edges.resize(e.edges.size() - 2), --e.degree;
  }
}

void Classes::place_vertex(Elimination& e) {
  poll();
  const int grown = glue(e.held, {}, e.operation[0], e.choice[0], e.edges);
  if (grown < 0) return;
  const int completed = fragments_[piece(grown)[0]].type;
  std::vector<int> pieces(e.rest);
  pieces.insert(pieces.end(), e.newly_blocked.begin(), e.newly_blocked.end());
  if (completed != 0) pieces.push_back(grown);
  std::ranges::sort(pieces);
  if (int to = add_class(pieces); to >= 0) transitions_.push_back({to, choices_.add(e.choice), completed});
}

int Classes::moved(int id, Ints moves) {
  std::vector<int> parts(pieces(id).begin(), pieces(id).end());
  for (int& part : parts) {
    if (piece(part)[0] == kBlocked) {
      part = pieces_.add(std::array{kBlocked, moves[piece(part)[1]]});
    } else if (piece(part).size() > 1 && (part = glue({&part, 1}, moves, -1, -1, {})) < 0) {
      return -1;
    }
  }
  std::ranges::sort(parts);
  return add_class(parts);
}

int Classes::alone(int piece) {
  merged_.assign(1, piece);
  return add_class(merged_);
}

int Classes::without(int id, size_t place) {
  merged_.assign(pieces(id).begin(), pieces(id).end());
  merged_.erase(merged_.begin() + place);
  return add_class(merged_);
}

int Classes::united(int a, int b) {
  merged_.resize(pieces(a).size() + pieces(b).size());
  std::ranges::merge(pieces(a), pieces(b), merged_.begin());
  if (rules_.induced)
    merged_.erase(
        std::unique(merged_.begin(), merged_.end(), [&](int x, int y) { return x == y && piece(x)[0] == kBlocked; }),
        merged_.end());
  return add_class(merged_);
}

}  // namespace pc
