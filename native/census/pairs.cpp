#include <utility>

#include "census/passes.hpp"

namespace pc {
namespace {

// Meets each copy at its highest vertex, the top, through the wedges top - middle - end that stay below it. A middle
// has few neighbours above it, so each edge is the second of few wedges.
class PairCounter {
 public:
  PairCounter(Ranked host, Column triangles, Column cliques)
      : host_(host),
        triangles_(triangles),
        cliques_(cliques),
        counts_(host.target.size() * kPairCounts),
        seen_(host.size()) {}

  Vec<i64> count() {
    for (top_ = 0; top_ < host_.size(); ++top_) {
      list_wedges();
      count_closed_walks();
      for (int end : ends_) {
        if (seen_[end].wedges > 1)
          credit_squares(end);
        count_with_poles(end);
        if (seen_[end].wedges > 1)
          count_with_low_poles(end);
      }
      for (int end : ends_)
        seen_[end] = Seen();
      for (int v : host_[top_])
        seen_[v].from_top = -1;
    }
    for (int kind = 0; kind <= kLastOfEdge; ++kind)
      add_opposites(host_, &at(kind, 0));
    return std::move(counts_);
  }

 private:
  struct Seen {
    int from_top = -1;  // the slot, if it is a neighbour
    int wedges = 0;     // that end here
    int last_wedge = -1;
    int last_pole = -1;
    int member = -1;
  };

  struct Wedge {
    int from_top;  // the slot from the top to the middle
    int to_end;    // and on from there
    int previous;  // with the same end
  };

  // The middle of a wedge, with an edge up to a third vertex.
  struct Pole {
    int wedge;
    int to_third;
    int previous;  // with the same third
  };

  // A common neighbour of some poles.
  struct Member {
    int vertex;
    int from_top = -1;
    int from_end = -1;
    i64 degree = 0;  // among the members
    i64 walks = 0;   // of two steps among them
  };

  struct MemberEdge {
    int low;
    int high;
    int slot;
  };

  i64& at(int kind, int slot) { return counts_.data()[kind * host_.target.size() + slot]; }

  // The ends include all the top's lower neighbours, wedges or not.
  void list_wedges() {
    ends_.clear();
    wedges_.clear();
    for (int slot = host_.start[top_]; slot < host_.start[top_ + 1]; ++slot)
      seen_[host_.target[slot]].from_top = slot;
    for (int slot = host_.start[top_]; slot < host_.above[top_]; ++slot) {
      const int middle = host_.target[slot];
      ends_.push_back(middle);
      for (int onward = host_.start[middle]; onward < host_.opposite[slot]; ++onward) {
        Seen& end = seen_[host_.target[onward]];
        if (!end.wedges++ && end.from_top < 0)
          ends_.push_back(host_.target[onward]);
        wedges_.push_back({slot, onward, end.last_wedge});
        end.last_wedge = int(wedges_.size()) - 1;
      }
    }
    ticker_.tick(wedges_.size() + 1);
  }

  void credit_squares(int end) {
    const i64 others = seen_[end].wedges - 1;
    i64 degrees = 0, on_top = 0, on_end = 0;
    for (int i = seen_[end].last_wedge; i >= 0; i = wedges_[i].previous) {
      const Wedge wedge = wedges_[i];
      at(kSquares, wedge.from_top) += others;
      at(kSquares, wedge.to_end) += others;
      degrees += host_.degree(host_.target[wedge.from_top]);
      on_top += triangles_[wedge.from_top];
      on_end += triangles_[wedge.to_end];
    }
    for (int i = seen_[end].last_wedge; i >= 0; i = wedges_[i].previous) {
      const int from_top = wedges_[i].from_top, to_end = wedges_[i].to_end;
      const int to_top = host_.opposite[from_top], from_end = host_.opposite[to_end];
      const i64 other_degrees = degrees - host_.degree(host_.target[from_top]);
      const i64 others_on_top = on_top - triangles_[from_top];
      const i64 others_on_end = on_end - triangles_[to_end];
      at(kSquaresFarSide, from_top) += others_on_end;
      at(kSquaresFarSide, to_end) += others_on_top;
      at(kSquaresDegree, from_top) += other_degrees;
      at(kSquaresDegree, from_end) += other_degrees;
      at(kSquaresDegree, to_top) += others * host_.degree(end);
      at(kSquaresDegree, to_end) += others * host_.degree(top_);
      at(kSquaresNearSide, from_top) += others_on_top;
      at(kSquaresNearSide, from_end) += others_on_end;
      at(kSquaresNearSide, to_top) += others * triangles_[to_end];
      at(kSquaresNearSide, to_end) += others * triangles_[from_top];
    }
  }

  // A closed walk of five steps is two wedges with an edge between their ends. Or else it meets the top twice, and is
  // a triangle and a step there and back.
  void count_closed_walks() {
    const i64 lower = host_.above[top_] - host_.start[top_];
    i64 around = 0;  // the ways round a triangle
    // Until the walks are credited, `member` is an end's place in `onward_`.
    onward_.assign(ends_.size(), 0);
    for (int i = 0; i < int(ends_.size()); ++i)
      seen_[ends_[i]].member = i;
    for (int end : ends_) {
      const Seen& one = seen_[end];
      if (one.from_top >= 0)
        around += one.wedges;
      for (int slot = host_.above[end]; slot < host_.start[end + 1]; ++slot) {
        const Seen& other = seen_[host_.target[slot]];
        if (!other.wedges)
          continue;
        const bool closes_triangle = one.from_top >= 0 && other.from_top >= 0;
        at(kClosedWalks, slot) += i64(one.wedges) * other.wedges + closes_triangle * lower;
        onward_[one.member] += other.wedges;
        onward_[other.member] += one.wedges;
      }
      ticker_.tick(host_.start[end + 1] - host_.above[end]);
    }
    for (const Wedge& wedge : wedges_) {
      const i64 walks = onward_[seen_[host_.target[wedge.to_end]].member];
      at(kClosedWalks, wedge.from_top) += walks;
      at(kClosedWalks, wedge.to_end) += walks;
    }
    for (int slot = host_.start[top_]; slot < host_.above[top_]; ++slot)
      at(kClosedWalks, slot) += around + lower * seen_[host_.target[slot]].wedges;
    for (int end : ends_)
      seen_[end].member = -1;
  }

  // The cliques on the edge from the top to `end`, and the bicliques with these poles and a member below the top.
  void count_with_poles(int end) {
    const Seen& pole = seen_[end];
    const bool has_cliques = pole.from_top >= 0 && cliques_[pole.from_top];
    if (!pole.wedges && !has_cliques)
      return;
    members_.clear();
    for (int slot = host_.start[end + 1] - 1; slot >= host_.above[end] && host_.target[slot] > top_; --slot) {
      const int v = host_.target[slot];
      if (seen_[v].from_top >= 0)
        members_.push_back({v, seen_[v].from_top, slot});
    }
    if (members_.size() + pole.wedges < 3 && !has_cliques)
      return;
    if (members_.size() >= 3) {
      join_members();
      credit_top_and_end(-1);  // those with three members above the top are left to `count_with_low_poles`
    }
    for (int i = pole.last_wedge; i >= 0; i = wedges_[i].previous) {
      const Wedge wedge = wedges_[i];
      members_.push_back({host_.target[wedge.from_top], wedge.from_top, host_.opposite[wedge.to_end]});
    }
    join_members();
    credit_top_and_end(1);
    if (has_cliques)
      credit_cliques(pole.from_top);
  }

  // The bicliques whose members are the top, `end` and a third below that, with both poles below all three.
  void count_with_low_poles(int end) {
    poles_.clear();
    for (int i = seen_[end].last_wedge; i >= 0; i = wedges_[i].previous) {
      const int middle = host_.target[wedges_[i].from_top];
      for (int slot = host_.above[middle]; slot < wedges_[i].to_end; ++slot) {
        int& last = seen_[host_.target[slot]].last_pole;
        poles_.push_back({i, slot, last});
        last = int(poles_.size()) - 1;
      }
    }
    ticker_.tick(poles_.size());
    for (const Pole& first : poles_) {
      const int third = host_.target[first.to_third];
      const int last = std::exchange(seen_[third].last_pole, -1);
      if (last < 0 || poles_[last].previous < 0)
        continue;
      members_.assign({{top_}, {end}, {third}});
      join_members();
      i64 others = -1;
      for (int i = last; i >= 0; i = poles_[i].previous)
        ++others;
      for (int i = last; i >= 0; i = poles_[i].previous) {
        const Wedge wedge = wedges_[poles_[i].wedge];
        credit_pole(host_.opposite[wedge.from_top], members_[0], others);
        credit_pole(wedge.to_end, members_[1], others);
        credit_pole(poles_[i].to_third, members_[2], others);
      }
      credit_member_edges(others * (others + 1) / 2);
    }
  }

  // Finds the edges among the members, which are in descending order.
  void join_members() {
    member_edges_.clear();
    const int highest = members_[0].vertex;
    for (int i = 0; i < int(members_.size()); ++i) {
      Member& member = members_[i];
      member.degree = member.walks = 0;
      seen_[member.vertex].member = i;
      const int first = host_.above[member.vertex], last = host_.start[member.vertex + 1];
      for (int slot = first; slot < last && host_.target[slot] <= highest; ++slot) {
        const int other = seen_[host_.target[slot]].member;
        if (other >= 0) {
          member_edges_.push_back({i, other, slot});
          ++member.degree;
          ++members_[other].degree;
        }
      }
      ticker_.tick(last - first);
    }
    for (const MemberEdge& edge : member_edges_) {
      members_[edge.low].walks += members_[edge.high].degree;
      members_[edge.high].walks += members_[edge.low].degree;
    }
    for (const Member& member : members_)
      seen_[member.vertex].member = -1;
  }

  void credit_top_and_end(i64 times) {
    for (const Member& member : members_) {
      credit_pole(member.from_top, member, times);
      credit_pole(member.from_end, member, times);
    }
    credit_member_edges(times);
  }

  // `slot` leads from a pole to the member, and `times` is the number of other poles.
  [[gnu::noinline]] void credit_pole(int slot, const Member& member, i64 times) {
    const i64 others = i64(members_.size()) - 1;
    at(kBicliques, slot) += times * (others * (others - 1) / 2);
    if (member_edges_.empty())
      return;
    at(kBesideEdge, slot) += times * (i64(member_edges_.size()) - member.degree);
    at(kEndOfEdge, slot) += times * member.degree * (others - 1);
    at(kEndOfPath, slot) += times * (member.walks - member.degree);
    at(kMiddleOfPath, slot) += times * (member.degree * (member.degree - 1) / 2);
  }

  void credit_member_edges(i64 pairs_of_poles) {
    for (const MemberEdge& edge : member_edges_)
      at(kMemberEdges, edge.slot) += pairs_of_poles * (i64(members_.size()) - 2);
  }

  // Each edge among the members makes a clique with the edge of `slot`.
  void credit_cliques(int slot) {
    for (const Member& member : members_) {
      at(kCliquesDegree, slot) += member.degree * host_.degree(member.vertex);
      at(kCliquesPaired, slot) += member.degree * member.degree;
      at(kCliquesNearSide, slot) += member.degree * triangles_[member.from_top];
      at(kCliquesNearSide, host_.opposite[slot]) += member.degree * triangles_[member.from_end];
      at(kCliquesBackToBack, member.from_top) += member.walks;
      at(kCliquesBackToBack, member.from_end) += member.walks;
    }
    for (const MemberEdge& edge : member_edges_)
      at(kCliquesFarSide, slot) += triangles_[edge.slot];
  }

  Ranked host_;
  Column triangles_;
  Column cliques_;
  Vec<i64> counts_;
  Vec<Seen> seen_;
  int top_ = 0;
  Vec<int> ends_;
  Vec<i64> onward_;  // for each end, the wedges that end next to it
  Vec<Wedge> wedges_;
  Vec<Pole> poles_;
  Vec<Member> members_;
  Vec<MemberEdge> member_edges_;
  Ticker ticker_;
};

}  // namespace

Vec<i64> over_pairs(Ranked host, Column triangles, Column cliques) {
  return PairCounter(host, triangles, cliques).count();
}

}  // namespace pc
