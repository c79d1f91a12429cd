// Backtracking along a program of steps, one for each pattern vertex.
#pragma once

#include <array>
#include <map>

#include "host.hpp"
#include "limbs.hpp"

namespace pc {

struct Step {
  int colour, degree;
  int after;          // an earlier step with no back edges whose place in the domain this one must pass, or -1
  int anchor, reach;  // the image lies within `reach` of step `anchor`'s
  int ball, radius;   // which of the balls holds the distances from that image, and how far
  std::vector<int> back, kind;  // earlier steps adjacent to it, and each edge's kind as they see it
  std::vector<int> above;       // earlier steps whose images must rank lower
  bool simple = false;          // whether sifting is the only test that it needs
};

// The steps from `core` on are the tail: one or two classes of twins, counted by binomials.
struct Program {
  std::vector<Step> steps;
  int core, second;           // where the tail and its second class begin
  int limbs;                  // of every count
  std::span<const u64> ways;  // one class: C(c, its size) for each c. Two: rows of C(c, j) in single words
  Rows domains;               // the host vertices that each pattern colour may take
  Ints rank;
  Rows zone_regions;
  Ints low, high;
};

class Backtrack {
 public:
  Backtrack(Host host, Rules rules, Program program);

  // Each takes the copies whose first step is at places begin..end-1 of its domain.
  std::map<std::vector<int>, std::vector<u64>> count(int begin, int end);  // by vertices in each region
  Vec<u64> count_by_root(int begin, int end);
  Vec<u64> count_by_vertex(int begin, int end);

  // For each of the ascending `indices` into one root's copies, three rows: the placed vertices, and the
  // candidates of each tail class.
  void select(int root, std::span<const u64> indices, OwnedRows& out);

  // Goes on listing copies, of which it appends at most `most`. It stops early after `effort` work.
  void list(size_t most, u64 effort, Vec<int>& out);
  bool finished() const { return depth_ < 0; }
  u64 work() const { return ticker_.work(); }

  // Knuth's estimates of work and copies below a root, with a seeded random descent.
  std::array<double, 2> probe(int root, Random& random);

 private:
  struct Frame {
    const int *at, *end;  // the candidates left
    int source, floor;    // the back edge that gave them, or -1; and the rank that they must pass
    Raw<int> sifted;
  };
  struct Ball {
    int centre = -1, radius = 0;
    Vec<uint16_t> distance;  // plus one, or 0 outside
    Raw<int> members;
    size_t size = 0;
  };

  void start(int begin, int end);
  const uint16_t* distances(const Step& step);
  void open(int step);
  bool fits(int step, const Frame& frame, int v) const;
  Ints candidates(int step);
  bool place(int step, int v);
  void lift(int step);
  bool accepted() const;
  const u64* tail_value();
  u64 split_ways(int first, int shared, int second) const;
  template <class Visit>
  void run(u64 effort, Visit visit);

  Host host_;
  Rules rules_;
  Program program_;
  int size_, depth_ = -1;
  bool marked_;
  std::vector<Frame> frames_;
  std::vector<int> image_, inside_;
  Vec<u8> used_;
  std::array<Ball, 4> balls_;
  std::array<Ints, 2> candidates_;
  int shared_ = 0;
  std::vector<u64> zero_, one_, value_;
  Ticker ticker_;
};

}  // namespace pc
