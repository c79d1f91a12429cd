// The future runs backward and is kept. The past then runs forward, and meets it at each event, through that event's
// marks. What is made of (future | marks | past) is up to totals.hpp and marginals.hpp.
#pragma once

#include "ranks/train.hpp"

namespace pc::ranks {

// What the past needs of the future over a stretch of steps. The future runs the other way, so it is kept until then.
struct Stretch {
  int begin = 0;
  int end = 0;
  Sites taken;         // by the future where the past gives; the earliest last
  Vec<Sparse> events;  // the future's windows after the marks, by their left states; the earliest last
  size_t bytes = 0;
};

// Runs the future back to step `begin`.
Stretch record(Train& future, int begin);

// The left overlaps have the past in their rows, and the right ones the future. At an event, the past's window leads
// the left overlap's rows to the right bond, and the future's leads the right overlap's to the left. Both then run
// between the past's right bond and the future's left one, and the coefficients of their product are the answer.
class Meeting {
 public:
  Meeting(const Meeting&) = delete;
  virtual ~Meeting() = default;

  // Runs the past through the next stretch, which it uses up. Gives nothing if that has no event.
  Vec<Residues> advance(Stretch& stretch);

  // That the past and the overlaps have held at once.
  size_t most_bytes() const { return most_bytes_; }

 protected:
  // The trains stand at the same step. The meeting moves the past on, and adds its own work to the past's effort.
  Meeting(Train& past, const Train& future);

  void push_all(const Train& future);

  Train& past_;
  const Field field_;

 private:
  virtual void push(Side side, SitePair sites) = 0;
  virtual void pop(Side side) = 0;
  virtual size_t bytes() const = 0;
  // Both windows have a row for each of their states and each state of a bond: the past's right, the future's left.
  virtual void add_event(const Sparse& past, const Sparse& future, Vec<Residues>& sums) = 0;

  void push_pair(Side side, std::shared_ptr<const Site> past, std::shared_ptr<const Site> future);

  const int shadow_;
  size_t most_bytes_ = 0;
  Workshop shop_;
};

}  // namespace pc::ranks
