#include "graph/unfolding.hpp"

#include <array>

#include "interner.hpp"

namespace pc {
namespace {

class Unfolder {
 public:
  Unfolder(Rows host, int sides)
      : host_(host),
        sides_(sides),
        steps_(sides == 4 ? std::span<const Step>(kSquareSteps) : kHexagonalSteps),
        corner_(int(steps_.size()) / sides),
        headings_(host.target.size(), -1),
        has_face_(host.target.size()) {
    found_.places.resize(2 * size_t(host.size()));
    found_.hops.assign(host.size(), -1);
    waiting_.reserve(host.target.size() / 2);
    placed_.reserve(host.size());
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
    auto starts_here = [&](const Side& side) { return side.tail == v; };
    if (host_.degree(v) > kMostDegree || std::any_of(face_, face_ + laid, starts_here))
      return false;
    ticker_.tick();
    const bool is_last = laid + 1 == sides_;
    const int heading = turned(face_[laid - 1].heading, corner_);
    for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
      if (is_last && host_.target[slot] != face_[0].tail)
        continue;
      if (has_face_[slot] || (headings_[slot] >= 0 && headings_[slot] != heading))
        continue;
      face_[laid] = {v, slot, heading};
      if (is_last || close_face(laid + 1))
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
  int corner_;                   // the turn at each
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

Spelling spell(const Host& host, Ints starts) {
  const Rows graph = host;
  const int layers = int(starts.size()) - 1;
  Spelling found;
  Interner letters;
  Vec<int> own;
  Vec<int> onward;
  for (int layer = 0; layer < layers; ++layer) {
    poll();
    const int first = starts[layer];
    const int size = starts[layer + 1] - first;
    const int next_layer = (layer + 1) % layers;
    const int next_first = starts[next_layer];
    const int next_size = starts[next_layer + 1] - next_first;
    // Each kind of mark is there for all or for none, so these lists can be read in only one way.
    own.assign(1, size);
    onward.clear();
    for (Ints marks : {host.colours, host.zones}) {
      if (!marks.empty())
        own.append(marks.begin() + first, marks.begin() + first + size);
    }
    for (int place = 0; place < size; ++place) {
      const size_t onward_before = onward.size();
      bool leads_back = false;
      for (int slot = graph.start[first + place]; slot < graph.start[first + place + 1]; ++slot) {
        const int head = graph.target[slot];
        const bool within = u32(head - first) < u32(size);
        if (!within && u32(head - next_first) >= u32(next_size)) {
          leads_back = true;
          continue;
        }
        Vec<int>& letter = within ? own : onward;
        letter.push_back(place);
        letter.push_back(head - (within ? first : next_first));
        if (!host.kinds.empty())
          letter.push_back(host.kinds[slot]);
      }
      found.straight |= leads_back && onward.size() > onward_before;
    }
    found.word.push_back(letters.add(own));
    found.word.push_back(letters.add(onward));
  }
  return found;
}

}  // namespace pc
