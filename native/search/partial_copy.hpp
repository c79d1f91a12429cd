// The images of a program's first steps, and the candidates for the next.
//
// Most candidates fail one of the cheap tests, unpredictably, so opening a step sifts them by those without branches.
// The other tests wait until a candidate's turn comes.
#pragma once

#include <array>

#include "host.hpp"
#include "search/ball.hpp"
#include "search/program.hpp"

namespace pc::search {

class PartialCopy {
 public:
  PartialCopy(Host host, Rules rules, Program program)
      : host_(host),
        rules_(rules),
        program_(std::move(program)),
        marked_(!host.colours.empty() || !host.kinds.empty()),
        frames_(program_.size()),
        image_(program_.size()),
        inside_(program_.low.size()),
        used_(host.size()) {
    for (Step& step : program_.steps)
      step.simple = step.back.size() == 1 && !rules.induced;
  }

  const Host& host() const { return host_; }
  const Program& program() const { return program_; }
  u64 work() const { return ticker_.work(); }
  void charge(u64 work) { ticker_.tick(work); }

  Ints roots() const { return program_.domains[program_.steps[0].colour]; }
  Ints images(int placed) const { return {image_.data(), size_t(placed)}; }
  const Vec<int>& region_counts() const { return inside_; }

  // The candidates that an open step has left, some of which may not fit.
  Ints untried(int index) const { return {frames_[index].at, frames_[index].end}; }
  void skip_past(int index, const int* candidate) { frames_[index].at = candidate + 1; }
  void rewind(int index) { frames_[index].at = frames_[index].first; }

  // Opens the first step, on places begin..end-1 of its domain.
  void open_roots(int begin, int end) {
    Frame& frame = frames_[0];
    frame.at = frame.first = roots().data() + begin;
    frame.end = roots().data() + end;
    frame.source = -1;
    frame.floor = -1;
  }

  // Finds a later step's candidates. All the steps that it refers to are placed.
  [[gnu::noinline]] void open(int index) {
    const Step& step = program_.steps[index];
    Frame& frame = frames_[index];
    const int floor = rank_floor(step);
    frame.floor = floor;
    if (step.back.empty()) {
      const Ints domain = program_.domains[step.colour];
      frame.at = frame.first = step.after < 0 ? domain.data() : frames_[step.after].at;
      frame.end = domain.data() + domain.size();
      frame.source = -1;
      return;
    }
    frame.source = source_for(step);
    Sieve found = sift_neighbours(step, frame);
    if (floor >= 0)
      found.keep_if([&](int v) { return program_.rank[v] > floor; });
    frame.at = frame.first = found.begin();
    frame.end = found.end();
  }

  // The tests that sifting leaves.
  bool fits(int index, int v) const {
    const Step& step = program_.steps[index];
    if (step.simple)
      return true;
    const Frame& frame = frames_[index];
    const bool sifted = frame.source >= 0;
    if (!sifted && !passes_cheap_tests(step, frame.floor, v))
      return false;
    if (!has_back_edges(step, frame.source, v))
      return false;
    return !rules_.induced || placed_neighbours(index, v) == step.back.size();
  }

  // Takes an open step's next candidate that fits. Null if there is none.
  [[gnu::always_inline]] const int* take_next(int index) {
    Frame& frame = frames_[index];
    const bool needs_tests = frame.at != frame.end && !program_.steps[index].simple;
    const int* const at = needs_tests ? first_fitting(index) : frame.at;
    ticker_.tick(at - frame.at + 1);
    if (at == frame.end)
      return nullptr;
    frame.at = at + 1;
    return at;
  }

  // Opens a step that has a back edge, and gives all the candidates that fit, ascending.
  Ints all_candidates(int index) {
    open(index);
    return program_.steps[index].simple ? untried(index) : all_fitting(index);
  }

  // False if a region overflows; the vertex is placed either way.
  bool place(int index, int v) {
    image_[index] = v;
    used_[v] = 1;
    if (inside_.empty())
      return true;
    bool within = true;
    for (int region : program_.zone_regions[host_.zone(v)]) {
      ++inside_[region];
      within &= inside_[region] <= program_.high[region];
    }
    return within;
  }

  void lift(int index) {
    const int v = image_[index];
    used_[v] = 0;
    if (inside_.empty())
      return;
    for (int region : program_.zone_regions[host_.zone(v)])
      --inside_[region];
  }

  bool fills_regions() const {
    for (size_t region = 0; region < inside_.size(); ++region) {
      if (inside_[region] < program_.low[region])
        return false;
    }
    return true;
  }

 private:
  // Rows are read in groups of this many, which is about the degree of a planar host.
  static constexpr int kGroup = 4;
  // What opening a step costs beside its row, in units of work.
  static constexpr int kOpeningWork = 2;
  // Looking for one edge costs about as much as reading this many neighbours.
  static constexpr int kLookupCost = 8;
  // Few anchors are in use at once. More would share the balls, which costs only time.
  static constexpr size_t kBalls = 4;

  struct Frame {
    const int* first;  // of the candidates
    const int* at;     // and of those left
    const int* end;
    int source;  // the back edge that gave them, or -1 if they are a domain, unsifted
    int floor;   // the rank that they must pass, or -1
    Raw<int> space;
  };

  int rank_floor(const Step& step) const {
    int floor = -1;
    for (int earlier : step.above)
      floor = std::max(floor, program_.rank[image_[earlier]]);
    return floor;
  }

  // The back edge whose row gives the candidates: the first, which is the latest, unless one is under half as long.
  int source_for(const Step& step) const {
    auto degree = [&](size_t edge) { return host_.degree(image_[step.back[edge]]); };
    size_t source = 0;
    for (size_t edge = 1; edge < step.back.size(); ++edge) {
      if (2 * degree(edge) < degree(source))
        source = edge;
    }
    return int(source);
  }

  [[gnu::always_inline]] const Ball& ball_for(const Step& step) {
    Ball& ball = balls_[step.ball % kBalls];
    const int centre = image_[step.anchor];
    if (!ball.covers(centre, step.reach)) {
      ball.move(host_, centre, step.radius);
      ticker_.tick(ball.size());
    }
    return ball;
  }

  // The unused neighbours of the source's image, less some that cannot fit.
  [[gnu::always_inline]] Sieve sift_neighbours(const Step& step, Frame& frame) {
    const int parent = image_[step.back[frame.source]];
    const size_t degree = host_.degree(parent);
    if (frame.space.size() < degree + kGroup)
      frame.space.resize(2 * degree + kGroup);
    ticker_.tick(degree + kOpeningWork);
    int* const space = frame.space.data();
    const u8* const used = used_.data();

    if (marked_) {
      Sieve found = gather_by_marks(parent, space, step.kind[frame.source], step.colour);
      if (step.anchor >= 0)
        found.keep_if(ball_for(step).within(step.reach));
      return found;
    }
    if (step.anchor >= 0) {
      const auto is_near = ball_for(step).within(step.reach);
      return gather(parent, space, [&](int v) { return !used[v] & is_near(v); });
    }
    // Few vertices have under two neighbours, so a test for so low a degree would not pay.
    const int least = step.degree;
    if (least <= 2)
      return gather(parent, space, [&](int v) { return !used[v]; });
    const int* const start = host_.start.data();
    return gather(parent, space, [&](int v) { return !used[v] & (start[v + 1] - start[v] >= least); });
  }

  // A row's length is hard to predict too, so it is read in whole groups, and what lies past its end is left out.
  template <class Test>
  [[gnu::always_inline]] Sieve gather(int parent, int* space, Test passes) const {
    Sieve found(space);
    const Ints row = host_[parent];
    const bool would_overrun = size_t(host_.start[parent + 1]) + kGroup > host_.target.size();
    if (would_overrun) [[unlikely]] {
      for (int v : row)
        found.offer(v, passes(v));
      return found;
    }
    const int* at = row.data();
    const int* const end = at + row.size();
    do {
#pragma GCC unroll kGroup
      for (int i = 0; i < kGroup; ++i)
        found.offer(at[i], passes(at[i]) & (at + i < end));
      at += kGroup;
    } while (at < end);
    return found;
  }

  Sieve gather_by_marks(int parent, int* space, int kind, int colour) const {
    Sieve found(space);
    const int end = host_.start[parent + 1];
    for (int slot = host_.start[parent]; slot < end; ++slot) {
      const int v = host_.target[slot];
      found.offer(v, !used_[v] & rules_.edge(kind, host_.kind(slot)) & rules_.vertex(colour, host_.colour(v)));
    }
    return found;
  }

  bool passes_cheap_tests(const Step& step, int floor, int v) const {
    return !used_[v] && host_.degree(v) >= step.degree && (floor < 0 || program_.rank[v] > floor);
  }

  // Kept apart from the search's loop, which stays small for the simple steps.
  [[gnu::noinline, gnu::flatten]] const int* first_fitting(int index) const {
    const Frame& frame = frames_[index];
    const int* at = frame.at;
    while (at != frame.end && !fits(index, *at))
      ++at;
    return at;
  }

  [[gnu::noinline, gnu::flatten]] Ints all_fitting(int index) {
    Sieve found(frames_[index].space.data());
    for (int v : untried(index))
      found.offer(v, fits(index, v));
    return {found.begin(), found.size()};
  }

  bool has_back_edges(const Step& step, int source, int v) const {
    for (int edge = 0; edge < int(step.back.size()); ++edge) {
      const int earlier = step.back[edge];
      const bool known_from_ball = earlier == step.anchor && step.reach == 1 && !marked_;
      if (edge == source || known_from_ball)
        continue;
      const int slot = host_.slot(image_[earlier], v);
      if (slot < 0 || (marked_ && !rules_.edge(step.kind[edge], host_.kind(slot))))
        return false;
    }
    return true;
  }

  size_t placed_neighbours(int placed, int v) const {
    size_t count = 0;
    if (host_.degree(v) <= kLookupCost * placed) {
      for (int u : host_[v])
        count += used_[u];
    } else {
      for (int u : images(placed))
        count += host_.slot(v, u) >= 0;
    }
    return count;
  }

  Host host_;
  Rules rules_;
  Program program_;
  bool marked_;
  Vec<Frame> frames_;  // by step
  Vec<int> image_;     // by step
  Vec<int> inside_;    // by region, the images in it
  Vec<u8> used_;       // by host vertex
  std::array<Ball, kBalls> balls_;
  Ticker ticker_;
};

}  // namespace pc::search
