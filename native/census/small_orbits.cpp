#include "census/orbits.hpp"

namespace pc {
namespace {

constexpr int kVertexOrbits = 15, kEdgeOrbits = 12;

// The induced graphlets that have an arc from u to v, by their shape and by the arc's place in it.
struct AtArc {
  i64 wedges = 0;       // paths u, v, x
  i64 back_wedges = 0;  // paths x, u, v
  i64 triangles = 0;
  i64 path_ends = 0;     // paths u, v, x, y
  i64 path_middles = 0;  // paths x, u, v, y
  i64 stars = 0;         // with the centre v
  u128 back_stars = 0;   // with the centre u; no other sum over a vertex's arcs can pass the square of the slots
  i64 squares = 0;
  i64 paw_tails = 0;       // u is the leaf
  i64 back_paw_tails = 0;  // v is
  i64 paw_sides = 0;       // u is a corner, and the leaf is at v
  i64 paw_bases = 0;       // both are corners
  i64 diamond_rims = 0;    // u is a tip
  i64 diamond_spines = 0;
  i64 cliques = 0;
};

class SmallOrbits {
 public:
  explicit SmallOrbits(Ranked host) : host_(host), squares_(count_squares(host)), around_(host.size()) {
    sum_over_triangles();
    for (int v = 0; v < host.size(); ++v) {
      for (int w : host[v])
        around_[v].degrees += host.degree(w);
    }
  }

  AtArc sum_over(Ints slots) const {
    AtArc sums;
    for (int slot : slots) {
      if (on_arc_.empty() || !on_arc_[slot].triangles) {
        add(slot, OverApexes(), 0, 0, sums);
      } else {
        add(slot, on_arc_[slot], on_arc_[host_.opposite[slot]].near_triangles, cliques_[slot], sums);
      }
    }
    return sums;
  }

 private:
  // Sums over the triangles u, v, w on an arc. Like those of `Around`, each counts distinct slots, so it fits.
  struct OverApexes {
    int triangles = 0;
    int degrees = 0;         // of w
    int near_triangles = 0;  // on u-w
  };

  struct Around {
    int triangles = 0;
    int degrees = 0;  // of the neighbours
  };

  static i64 pairs(i64 items) { return i64(u64(items * (items - 1)) / 2); }

  // A neighbour of one end is its `own` if it is neither the other end nor a common neighbour.
  // Inlined, most terms vanish for an arc with no triangle.
  [[gnu::always_inline]] void add(int slot, OverApexes here, i64 far_triangles, i64 cliques, AtArc& sums) const {
    const int twin = host_.opposite[slot];
    const int u = host_.target[twin], v = host_.target[slot];
    const i64 common = here.triangles;
    const i64 own_u = host_.degree(u) - 1 - common;
    const i64 own_v = host_.degree(v) - 1 - common;
    // The edges beside the arc, by where their ends are. Those between two common neighbours are the cliques.
    const i64 common_to_u = here.near_triangles - common - 2 * cliques;
    const i64 common_to_v = far_triangles - common - 2 * cliques;
    const i64 within_u = around_[u].triangles - common - cliques - common_to_u;
    const i64 within_v = around_[v].triangles - common - cliques - common_to_v;
    const i64 across = i64(squares_[slot]) + squares_[twin] - 2 * cliques - common_to_u - common_to_v;
    const i64 onward_from_v = around_[v].degrees - host_.degree(u) - here.degrees - own_v;
    sums.wedges += own_v;
    sums.back_wedges += own_u;
    sums.triangles += common;
    sums.path_ends += onward_from_v - common_to_v - across - 2 * within_v;
    sums.path_middles += own_u * own_v - across;
    sums.stars += pairs(own_v) - within_v;
    sums.back_stars += u64(pairs(own_u) - within_u);
    sums.squares += across;
    sums.paw_tails += within_v;
    sums.back_paw_tails += within_u;
    sums.paw_sides += common * own_v - common_to_v;
    sums.paw_bases += here.degrees - 2 * common - 2 * cliques - common_to_u - common_to_v;
    sums.diamond_rims += common_to_v;
    sums.diamond_spines += pairs(common) - cliques;
    sums.cliques += cliques;
  }

  void sum_over_triangles() {
    const Vec<int> sides = list_triangles(host_);
    if (sides.empty())
      return;
    on_arc_.resize(host_.target.size());
    for (int slot : sides)
      on_arc_[host_.opposite[slot]].triangles = ++on_arc_[slot].triangles;
    Ticker ticker;
    for (size_t i = 0; i < sides.size(); i += 3) {
      const int ab = sides[i], ac = sides[i + 1], bc = sides[i + 2];
      add_apex(ab, ac, bc, host_.target[ac]);
      add_apex(ac, ab, bc, host_.target[ab]);
      add_apex(bc, ab, ac, host_.target[host_.opposite[ab]]);
      ticker.tick();
    }
    cliques_ = count_cliques(host_, 4);
  }

  // The triangle's other sides are at the tail and at the head of `slot`.
  void add_apex(int slot, int at_tail, int at_head, int apex) {
    OverApexes &forth = on_arc_[slot], &back = on_arc_[host_.opposite[slot]];
    back.degrees = forth.degrees += host_.degree(apex);
    forth.near_triangles += on_arc_[at_tail].triangles;
    back.near_triangles += on_arc_[at_head].triangles;
    ++around_[apex].triangles;
  }

  Ranked host_;
  Vec<int> squares_;
  Vec<Around> around_;
  Vec<OverApexes> on_arc_;  // empty if the host has no triangle, as are the cliques
  Vec<i64> cliques_;
};

// A copy is met once for each of the row's arcs that has such a place in it.
void write_vertex(const AtArc& sums, int degree, OrbitTable& table, i64 first_cell) {
  constexpr int kStarCentre = 7;
  const i64 counts[kVertexOrbits] = {degree,
                                     sums.wedges,
                                     sums.back_wedges / 2,
                                     sums.triangles / 2,
                                     sums.path_ends,
                                     sums.path_middles,
                                     sums.stars,
                                     0,
                                     sums.squares / 2,
                                     sums.paw_tails,
                                     sums.paw_bases,
                                     sums.back_paw_tails,
                                     sums.diamond_rims / 2,
                                     sums.diamond_spines,
                                     sums.cliques / 3};
  std::copy_n(counts, kVertexOrbits, &table.low[first_cell]);
  const bool is_long = sums.back_stars >> 64;  // a long division is slow
  table.set(first_cell + kStarCentre, is_long ? sums.back_stars / 3 : u64(sums.back_stars) / 3);
}

void write_edge(const AtArc& sums, OrbitTable& table, i64 first_cell) {
  const i64 counts[kEdgeOrbits] = {sums.wedges,    sums.triangles / 2, sums.path_ends,          sums.path_middles / 2,
                                   sums.stars,     sums.squares / 2,   sums.paw_tails,          sums.paw_bases / 2,
                                   sums.paw_sides, sums.diamond_rims,  sums.diamond_spines / 2, sums.cliques / 2};
  std::copy_n(counts, kEdgeOrbits, &table.low[first_cell]);
}

}  // namespace

OrbitTable small_orbits(Ranked host, Rows rows, Ints places, bool by_edge) {
  const int columns = by_edge ? kEdgeOrbits : kVertexOrbits;
  const SmallOrbits orbits(host);
  OrbitTable table{Vec<i64>(size_t(rows.size()) * columns), {}};
  Ticker ticker;
  for (int row = 0; row < rows.size(); ++row) {
    const AtArc sums = orbits.sum_over(rows[row]);
    const i64 first_cell = i64(places[row]) * columns;
    if (by_edge) {
      write_edge(sums, table, first_cell);
    } else {
      write_vertex(sums, rows.degree(row), table, first_cell);
    }
    ticker.tick(rows.degree(row) + 1);
  }
  return table;
}

}  // namespace pc
