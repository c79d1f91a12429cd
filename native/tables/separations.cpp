// The spec for any pattern: a state is a class of its separations. The size counts components of the first type.
#include <unordered_map>

#include "tables/classes.hpp"
#include "tables/engine/batched.hpp"
#include "tables/specs.hpp"

namespace pc {
namespace {

// The classes of a join's right child, lined up so that those which fit a left one are quick to find.
//
// If two classes fit together, so do their parts. So a pair is tried only if each piece on the left fits the whole
// right class, and the whole left class fits the right one less its first or its last piece.
class LineUp {
 public:
  using OnUnion = Callback<u32, int>;  // the right child's state, and the class of the union

  LineUp(Classes& classes, i64 most_vertices) : classes_(classes), most_vertices_(most_vertices) {}

  void load(std::span<const u64> keys, Ints moves) {
    entries_.clear();
    for (size_t state = 0; state < keys.size(); ++state) {
      ticker_.tick(kMoveWork);
      const int id = classes_.moved(int(keys[state]), moves);
      if (id >= 0)
        entries_.push_back({classes_.info(id), id, u32(state), {kNoPart, kNoPart}});
    }
    std::sort(entries_.begin(), entries_.end(), [this](const Entry& a, const Entry& b) { return precedes(a, b); });
    words_ = (entries_.size() + kWordBits - 1) / kWordBits;
    fitting_.resize(words_);
    partners_.clear();
    partners_at_ = Starts();  // `clear` would wipe the buckets of the largest join so far
    if (filters_pay())
      find_parts();
  }

  // Reports each entry that fits this class of the left child.
  void unite_with(int id, OnUnion report) {
    candidates_.assign(words_, kAll);
    const size_t pieces = filters_pay() ? classes_.pieces(id).size() : 0;
    for (size_t i = 0; i < pieces; ++i) {
      const u64* partners = partners_of(classes_.pieces(id)[i]);
      for (size_t w = 0; w < words_; ++w)
        candidates_[w] &= partners[w];
    }
    try_candidates(id, candidates_.data(), fitting_.data(), report);
  }

 private:
  using Starts = std::unordered_map<int, size_t>;

  // Sets of entries are runs of bits.
  static constexpr size_t kWordBits = 64;
  static constexpr u64 kAll = ~u64(0);
  static constexpr int kNoPart = -1;

  // So few entries are tried faster than they are filtered.
  static constexpr size_t kMostUnfiltered = 16;

  // What it costs to move a class and to try a pair, in a Ticker's units.
  static constexpr u64 kMoveWork = 64;
  static constexpr u64 kPairWork = 8;

  // A class of the right child, at the left one's positions.
  struct Entry {
    Classes::Info info;
    int id;
    u32 state;
    int parts[2];  // where in the line it stands without its first piece, and without its last
  };

  bool filters_pay() const { return entries_.size() > kMostUnfiltered; }

  // A class comes after its parts.
  bool precedes(const Entry& a, const Entry& b) const {
    if (a.info.inner != b.info.inner)
      return a.info.inner < b.info.inner;
    const size_t a_pieces = classes_.pieces(a.id).size();
    const size_t b_pieces = classes_.pieces(b.id).size();
    return a_pieces != b_pieces ? a_pieces < b_pieces : a.state < b.state;
  }

  void find_parts() {
    std::unordered_map<int, size_t> place_of;
    auto place_without = [&](int id, size_t piece) {
      const int part = classes_.without(id, piece);
      const auto found = place_of.find(part);
      return found == place_of.end() ? kNoPart : int(found->second);
    };
    for (size_t place = 0; place < entries_.size(); ++place) {
      Entry& entry = entries_[place];
      const size_t pieces = classes_.pieces(entry.id).size();
      if (pieces > 1) {
        entry.parts[0] = place_without(entry.id, 0);
        entry.parts[1] = place_without(entry.id, pieces - 1);
      }
      place_of.try_emplace(entry.id, place);
    }
  }

  // The entries that fit this piece alone. Valid until the next call.
  const u64* partners_of(int piece) {
    const auto [found, is_new] = partners_at_.try_emplace(piece, partners_.size());
    const size_t start = found->second;
    if (is_new) {
      partners_.resize(start + words_);
      const Vec<u64> everyone(words_, kAll);
      const int alone = classes_.alone(piece);
      if (alone >= 0)
        try_candidates(alone, everyone.data(), &partners_[start], [](u32, int) {});
    }
    return &partners_[start];
  }

  // Reports the candidates that fit this class, and leaves just those in `fitting`.
  void try_candidates(int id, const u64* candidates, u64* fitting, OnUnion report) {
    std::fill_n(fitting, words_, 0);
    const Classes::Info left = classes_.info(id);
    const i64 room = most_vertices_ - left.inner;
    const i64 most_inner = room - std::popcount(left.ports);
    auto may_fit = [&](int part) { return part == kNoPart || ((fitting[part / kWordBits] >> (part % kWordBits)) & 1); };
    for (size_t w = 0; w < words_; ++w) {
      for (u64 bits = candidates[w]; bits; bits &= bits - 1) {
        const size_t place = kWordBits * w + std::countr_zero(bits);
        const bool none_further_fits = place >= entries_.size() || entries_[place].info.inner > most_inner;
        if (none_further_fits)
          return;
        const Entry& right = entries_[place];
        ticker_.tick(kPairWork);
        if (!may_fit(right.parts[0]) || !may_fit(right.parts[1]) || !classes_.may_unite(left, right.info))
          continue;
        if (right.info.inner + std::popcount(left.ports | right.info.ports) > room)
          continue;
        const int both = classes_.united(id, right.id);
        if (both < 0)
          continue;
        fitting[w] |= u64(1) << (place % kWordBits);
        report(right.state, both);
      }
    }
  }

  Classes& classes_;
  i64 most_vertices_;  // of the pattern
  Vec<Entry> entries_;
  size_t words_ = 0;  // in a set of entries
  Vec<u64> candidates_;
  Vec<u64> fitting_;
  Vec<u64> partners_;   // a set for each piece that was asked about
  Starts partners_at_;  // where each piece's begins
  Ticker ticker_;
};

i64 vertices_of_other_types(Types types) {
  i64 vertices = 0;
  for (int type = 1; type < types.size(); ++type)
    vertices += i64(types.vertices[type]) * types.counts[type];
  return vertices;
}

class Separations {
 public:
  using Key = u64;  // the number of a class

  Separations(const Problem& problem, Types types, Classes& classes)
      : problem_(problem),
        types_(types),
        classes_(classes),
        other_vertices_(vertices_of_other_types(types)),
        line_up_(classes, other_vertices_ + i64(types.vertices[0]) * types.counts[0]) {
    classes.limit_vertices(problem.counters.most_vertices);
  }

  // In the form of an operation of Classes.
  void signature(int index, Vec<int>& out) const {
    const Node& node = problem_.schedule->nodes[index];
    out.push_back(node.position);
    out.push_back(problem_.host.colour(node.vertex));
    const Reached reached = problem_.schedule->reached(index);
    for (int i = 0; i < reached.size(); ++i) {
      out.push_back(reached.position(i));
      out.push_back(problem_.host.kind(reached.slot(i)));
    }
  }

  void prepare(Upcoming table) {
    open_positions_ = table.shared ? 0 : open_positions(table.node);  // a twin may have others
    if (problem_.schedule->nodes[table.node].is_join())
      return;
    description_.clear();
    signature(table.node, description_);
    operation_ = classes_.operation(description_);
  }

  template <class Emit>
  void step(Key key, Emit emit) {
    for (const Classes::Transition& transition : classes_.step(operation_, int(key))) {
      const Move move{.uses = transition.choice != Classes::kUnused,
                      .grows = transition.completed == 0,
                      .choice = u32(transition.choice),
                      .tally = types_.tally(transition.completed)};
      emit(Key(transition.to), move);
    }
  }

  template <class Emit>
  void join(const JoinSides<Key>& sides, Emit emit) {
    line_up_.load(sides.right, sides.moves);
    for (size_t i = 0; i < sides.left.size(); ++i)
      line_up_.unite_with(int(sides.left[i]), [&](u32 j, int both) { emit(i, j, Key(both)); });
  }

  Sizes window(const State<Key>& state, int rest) const {
    if (!problem_.counters.sized)
      return {0, 0};
    const Classes::Info& info = classes_.info(int(state.key));
    if (std::popcount(info.ports & open_positions_) > problem_.counters.most_open_ports)
      return {0, -1};
    const int fitting = (problem_.counters.most_vertices - info.held) / types_.vertices[0];
    const Sizes sizes = sizes_with_room(problem_.counters, types_.vertices[0], rest + info.inner - other_vertices_);
    return {sizes.low, std::min(sizes.high - info.need, fitting)};
  }

  int final_number(Key key) const { return int(key); }

  // Triples: the vertex, -1 and its colour; then for each edge the vertex, a neighbour and the edge's kind.
  void describe(int node, u32 id, Vec<int>& out) const {
    const int vertex = problem_.schedule->nodes[node].vertex;
    const Reached reached = problem_.schedule->reached(node);
    const Ints choice = classes_.choice(int(id));
    out.append({vertex, -1, choice[0]});
    for (size_t i = 1; i < choice.size(); i += 2) {
      const int neighbour = problem_.host.target[reached.slot(choice[i])];
      out.append({vertex, neighbour, choice[i + 1]});
    }
  }

  // A part is a slot, once for each set of arcs that an edge of the pattern can have: out, in, and both.
  void parts(int node, u32 id, Vec<int>& out) const {
    const Reached reached = problem_.schedule->reached(node);
    const Ints choice = classes_.choice(int(id));
    for (size_t i = 1; i < choice.size(); i += 2) {
      const int arcs = choice[i + 1] & Host::kTwoWay;
      out.push_back((arcs - 1) * int(problem_.host.target.size()) + reached.slot(choice[i]));
    }
  }

 private:
  u64 open_positions(int node) const {
    const Ints layout = problem_.schedule->layout(node);
    u64 open = 0;
    for (int position = 0; position < std::min(int(layout.size()), kPositionsInWord); ++position) {
      if (layout[position] >= problem_.counters.first_open)
        open |= position_bit(position);
    }
    return open;
  }

  Problem problem_;
  Types types_;
  Classes& classes_;
  i64 other_vertices_;
  LineUp line_up_;
  int operation_ = 0;       // of the step that is being built
  u64 open_positions_ = 0;  // in the table that is being built
  Vec<int> description_;
};

}  // namespace

std::unique_ptr<Transitions> separations_spec(const Problem& problem, Types types, Classes& classes) {
  return std::make_unique<Batched<Separations>>(problem, types, classes);
}

}  // namespace pc
