// Meeting in the middle. The past is a series in z and the future one in y, each of about half the order. The
// coefficient of z^a y^b in (future | an event's marks | past) counts the copies that pay a before the event and b
// after it. Each copy that pays a + b + 1 in all, never more than 1 at a time, has exactly one such event that it pays
// at.
#pragma once

#include "ranks/overlaps.hpp"

namespace pc::ranks {

// What the past needs of the future over a stretch of steps. The future runs the other way, so it is kept until then.
struct Stretch {
  int begin = 0;
  int end = 0;
  Sites taken;                 // by the future where the past gives; the earliest last
  std::vector<Sparse> events;  // the future's windows after the marks, by their left states; the earliest last
  size_t bytes = 0;
};

// Runs the future back to step `begin`.
Stretch record(Train& future, int begin);

struct Powers {
  int past, future;
};

// The left overlaps have the past in their rows, and the right ones the future. At an event, the past's window leads
// the left overlap's rows to the right bond, and the future's leads the right overlap's to the left. Both then run
// between the past's right bond and the future's left one, and the coefficients of their product are the answer.
class Meeting {
 public:
  // The trains stand at the same step. The meeting moves the past on, and adds its own work to the past's effort.
  Meeting(Train& past, const Train& future, std::span<const Powers> targets);

  // Runs the past through the next stretch, which it uses up. Gives each target's coefficient, at each event or in all.
  Vec<Residues> advance(Stretch& stretch, bool by_event);

  // That the past and the overlaps have held at once.
  size_t most_bytes() const { return most_bytes_; }

 private:
  struct Half;

  void push(Side side, std::shared_ptr<const Site> past, std::shared_ptr<const Site> future);
  void add_event(const Sparse& past, const Sparse& future, std::span<Residues> sums);
  void lead_across(const Half& half, int near_sector, const Matrix& overlap, Matrix& out);
  void add_targets(const Half& first, const Half& second, std::span<Residues> sums);

  Train& past_;
  const Field field_;
  std::vector<Powers> targets_;
  Spares spares_;
  Overlaps left_, right_;
  size_t most_bytes_ = 0;
  Workshop shop_;
  Combinations combinations_;
  Matrix first_, second_;
  std::vector<Offsets> outer_, inner_;
};

}  // namespace pc::ranks
