// Which multisets of pieces are classes, and how classes move and unite. Their steps are in eliminations.cpp.
#include "tables/classes.hpp"

#include "tables/placement.hpp"
#include "tables/schedule.hpp"

namespace pc {
namespace {

constexpr int kLoadPositions = sizeof(u64);
constexpr int kLoadBits = 8;
constexpr u64 kEachLoad = 0x0101010101010101;
constexpr u64 kLoadGuard = 0x80;

// Two loads and the bias must add up within a byte, so patterns with higher degrees go without loads.
constexpr size_t kMostLoadedDegree = kLoadGuard / 2 - 1;

constexpr Classes::Info kNoSeparation{.need = -1};

u64 bit_if_in_word(int position) { return position < kPositionsInWord ? position_bit(position) : 0; }

bool share_any(Ints a, Ints b) { return std::find_first_of(a.begin(), a.end(), b.begin(), b.end()) != a.end(); }

int count_distinct(Vec<int> values) {
  std::sort(values.begin(), values.end());
  return int(std::unique(values.begin(), values.end()) - values.begin());
}

}  // namespace

Classes::Classes(const Vec<Sketch>& shapes, Vec<int> counts, const Vec<int>& opposite, Rules rules)
    : counts_(std::move(counts)), rules_(rules), pieces_(shapes, opposite) {
  for (size_t type = 1; type < shapes.size(); ++type)
    other_vertices_ += i64(shapes[type].size()) * counts_[type];
  for (int kind = 0; kind < int(opposite.size()); ++kind) {
    if (opposite[kind] >= 0)
      kinds_.push_back(kind);
  }
  note_degrees(shapes);
  // The empty choice is kUnused, and the empty class is 0, as the key in which nothing is placed must be.
  choices_.add({});
  add_class({});
}

void Classes::note_degrees(const Vec<Sketch>& shapes) {
  size_t most_degree = 0;
  for (const Sketch& shape : shapes) {
    for (int v = 0; v < shape.size(); ++v) {
      const size_t colour = shape.colour[v];
      const size_t degree = shape.arcs[v].size();
      degrees_.resize(std::max(degrees_.size(), colour + 1));
      degrees_[colour].resize(std::max(degrees_[colour].size(), degree + 1));
      degrees_[colour][degree] = true;
      most_degree = std::max(most_degree, degree);
    }
  }
  if (most_degree <= kMostLoadedDegree) {
    load_guard_ = kEachLoad * kLoadGuard;
    load_bias_ = kEachLoad * (kLoadGuard - 1 - most_degree);
  }
}

// The pieces must be sorted. Analysing a class can add others, so its place is taken first.
int Classes::add_class(Ints pieces) {
  const int id = classes_.add(pieces);
  if (id == size()) {
    info_.emplace_back();
    const Info found = analyse({pieces.begin(), pieces.end()});
    info_[id] = found;
  }
  return info_[id].need < 0 ? -1 : id;
}

Classes::Info Classes::analyse(const Vec<int>& pieces) {
  Info info;
  Vec<int> blocked;
  Vec<int> ports;
  Vec<int> placed_pieces;
  for (int id : pieces) {
    add_to_info(id, info);
    const Ints positions = pieces_.positions(id);
    if (pieces_.is_blocked(id)) {
      blocked.push_back(positions[0]);
    } else {
      placed_pieces.push_back(id);
      ports.append(positions.begin(), positions.end());
    }
  }
  const bool overloaded = !may_unite(info, {});
  if (overloaded || share_any(ports, blocked))
    return kNoSeparation;
  info.held = info.inner + count_distinct(std::move(ports));
  if (info.held > most_vertices_)
    return kNoSeparation;

  if (blocked.empty()) {
    info.need = least_components(pieces, info.held);
    return info;
  }
  const int unblocked = add_class(placed_pieces);
  if (unblocked < 0)
    return kNoSeparation;
  info.need = info_[unblocked].need;
  return info;
}

void Classes::add_to_info(int piece, Info& info) const {
  const Ints positions = pieces_.positions(piece);
  if (pieces_.is_blocked(piece)) {
    info.blocked |= bit_if_in_word(positions[0]);
    return;
  }
  const Fragment& fragment = pieces_.fragment(piece);
  info.inner += fragment.inner();
  for (size_t port = 0; port < positions.size(); ++port) {
    info.ports |= bit_if_in_word(positions[port]);
    const bool has_load = load_guard_ != 0 && positions[port] < kLoadPositions;
    if (has_load)
      info.load += u64(fragment.graph.arcs[port].size()) << (kLoadBits * positions[port]);
  }
}

// Of the first type, or -1 if the pieces do not fit in the pattern. Pruning only: where a search gives up, they do.
int Classes::least_components(const Vec<int>& pieces, int vertices) {
  const int unit = fragment(0).graph.size();
  const i64 fewest = (std::max<i64>(vertices - other_vertices_, 0) + unit - 1) / unit;
  if (fewest > counts_[0])
    return -1;

  // Pieces that share ports lie in one component, so each such cluster must be possible alone.
  Vec<int> by_cluster;
  Vec<int> unclustered(pieces);
  int clusters = 0;
  while (!unclustered.empty()) {
    Vec<int> cluster = take_cluster(unclustered);
    by_cluster.append(cluster.begin(), cluster.end());
    ++clusters;
    if (cluster.size() == pieces.size())
      break;
    std::sort(cluster.begin(), cluster.end());
    const int alone = add_class(cluster);
    if (alone < 0)
      return -1;
  }

  // Whole components only use up their types. The other pieces need places.
  Vec<int> spare(counts_);
  Placement placement(pieces_.fragments());
  for (int id : by_cluster) {
    const Fragment& part = pieces_.fragment(id);
    if (part.type >= 0) {
      --spare[part.type];
      if (spare[part.type] < 0)
        return -1;
    } else if (!part.wild) {
      placement.add(id, part, pieces_.positions(id));
    }
  }
  const int most = int(std::min<i64>(counts_[0], std::max<i64>(clusters, fewest)));
  for (int components = int(fewest); components <= most; ++components) {
    spare[0] = components;
    if (placement.may_fit(spare))
      return components;
  }
  return -1;
}

// Removes the last piece and all that are tied to it by ports. Returns them, each after one that it touches.
Vec<int> Classes::take_cluster(Vec<int>& pieces) const {
  Vec<int> cluster{pieces.back()};
  pieces.pop_back();
  for (size_t i = 0; i < cluster.size(); ++i) {
    const Ints positions = pieces_.positions(cluster[i]);
    size_t left_over = 0;
    for (int id : pieces) {
      if (share_any(positions, pieces_.positions(id))) {
        cluster.push_back(id);
      } else {
        pieces[left_over] = id;
        ++left_over;
      }
    }
    pieces.resize(left_over);
  }
  return cluster;
}

int Classes::moved(int id, Ints moves) {
  buffer_.assign(pieces(id).begin(), pieces(id).end());
  for (int& piece : buffer_) {
    piece = pieces_.moved(piece, moves);
    if (piece < 0)
      return -1;
  }
  std::sort(buffer_.begin(), buffer_.end());
  return add_class(buffer_);
}

int Classes::alone(int piece) { return add_class({&piece, 1}); }

int Classes::without(int id, size_t place) {
  buffer_.assign(pieces(id).begin(), pieces(id).end());
  buffer_.erase(buffer_.begin() + place);
  return add_class(buffer_);
}

int Classes::united(int a, int b) {
  const Ints first = pieces(a);
  const Ints second = pieces(b);
  buffer_.resize(first.size() + second.size());
  std::merge(first.begin(), first.end(), second.begin(), second.end(), buffer_.begin());
  if (rules_.induced) {
    auto blocked_twice = [&](int x, int y) { return x == y && pieces_.is_blocked(x); };
    buffer_.erase(std::unique(buffer_.begin(), buffer_.end(), blocked_twice), buffer_.end());
  }
  return add_class(buffer_);
}

}  // namespace pc
