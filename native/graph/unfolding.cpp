#include "graph/unfolding.hpp"

#include <array>

namespace pc {
namespace {

class Unfolder {
 public:
  Unfolder(Rows host, int sides)
      : host_(host),
        sides_(sides),
        steps_(sides == 4 ? std::span<const Step>(kSquareSteps) : kHexagonalSteps),
        headings_(host.target.size(), -1),
        has_face_(host.target.size()) {
    found_.places.resize(2 * size_t(host.size()));
    found_.hops.assign(host.size(), -1);
  }

  Unfolding run(int seed) && {
    found_.hops[seed] = 0;
    placed_.push_back(seed);
    for (int slot = host_.start[seed]; slot < host_.start[seed + 1] && placed_.size() == 1; ++slot)
      find_face(seed, slot, 0);
    for (size_t i = 0; i < waiting_.size(); ++i) {
      const auto [tail, slot] = waiting_[i];
      if (!has_face_[slot])
        find_face(tail, slot, headings_[slot]);
    }
    lend_places();
    return std::move(found_);
  }

 private:
  using Step = std::array<int, 2>;
  static constexpr Step kSquareSteps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  static constexpr Step kHexagonalSteps[] = {{1, 0}, {1, 1}, {0, 1}, {-1, 0}, {-1, -1}, {0, -1}};
  static constexpr int kMostSides = 6;
  static constexpr int kMostDegree = 8;  // no face is sought through a hub

  int turned(int heading, int by) const {
    const int full_turn = int(steps_.size());
    return heading + by - (heading + by >= full_turn ? full_turn : 0);
  }

  // The face to the left of a slot.
  void find_face(int tail, int slot, int heading) {
    face_[0] = {tail, slot, heading};
    if (close_face(1))
      lay_face();
  }

  // Turns left at each corner, along edges whose headings allow that.
  bool close_face(int laid) {
    const int v = host_.target[face_[laid - 1].slot];
    if (laid == sides_)
      return v == face_[0].tail;
    auto starts_here = [&](const Side& side) { return side.tail == v; };
    if (host_.degree(v) > kMostDegree || std::any_of(face_, face_ + laid, starts_here))
      return false;
    ticker_.tick();
    const int heading = turned(face_[laid - 1].heading, int(steps_.size()) / sides_);
    for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
      if (has_face_[slot] || (headings_[slot] >= 0 && headings_[slot] != heading))
        continue;
      face_[laid] = {v, slot, heading};
      if (close_face(laid + 1))
        return true;
    }
    return false;
  }

  void lay_face() {
    for (const auto [tail, slot, heading] : std::span(face_, sides_)) {
      const int head = host_.target[slot];
      has_face_[slot] = true;
      if (headings_[slot] >= 0)
        continue;
      const int back = host_.slot(head, tail);
      headings_[slot] = int8_t(heading);
      headings_[back] = int8_t(turned(heading, int(steps_.size()) / 2));
      waiting_.push_back({head, back});
      const Step step = steps_[heading];
      const Step at = {place(tail)[0] + step[0], place(tail)[1] + step[1]};
      if (found_.hops[head] < 0)
        put(head, at.data(), 0);
      else if (!std::equal(at.begin(), at.end(), place(head)))
        found_.periods.append({at[0] - place(head)[0], at[1] - place(head)[1]});
    }
  }

  void lend_places() {
    for (size_t i = 0; i < placed_.size(); ++i) {
      const int v = placed_[i];
      for (int u : host_[v]) {
        if (found_.hops[u] < 0)
          put(u, place(v), found_.hops[v] + 1);
      }
    }
  }

  int* place(int v) { return &found_.places[2 * size_t(v)]; }

  void put(int v, const int* at, int hops) {
    std::copy_n(at, 2, place(v));
    found_.hops[v] = hops;
    placed_.push_back(v);
  }

  struct Side {
    int tail;
    int slot;
    int heading;
  };

  Rows host_;
  int sides_;
  std::span<const Step> steps_;  // by heading
  Vec<int8_t> headings_;         // by slot, or -1
  Vec<u8> has_face_;             // by slot
  Vec<Step> waiting_;            // tails and slots that have a heading
  Vec<int> placed_;
  Side face_[kMostSides];
  Unfolding found_;
  Ticker ticker_;
};

}  // namespace

Unfolding unfold(Rows host, int sides, int seed) { return Unfolder(host, sides).run(seed); }

}  // namespace pc
