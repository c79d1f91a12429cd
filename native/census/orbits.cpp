#include "census/orbits.hpp"

#include <bit>

namespace pc {
namespace {

class OrbitSolver {
 public:
  OrbitSolver(Ranked host, Rows rows, const OrbitSystem& system) : host_(host), rows_(rows), system_(system) {
    for (size_t i = 0; i < system.diagonal.size(); ++i) {
      twos_[i] = std::countr_zero(u32(system.diagonal[i]));
      const u128 odd = system.diagonal[i] >> twos_[i];
      inverse_[i] = odd;
      while (odd * inverse_[i] != 1)  // Newton's iteration
        inverse_[i] *= 2 - odd * inverse_[i];
    }
  }

  // Takes the rows in turn. No term is negative, so nothing on the way exceeds the statistics.
  template <class Word>
  void solve(int row, OrbitTable& table, i64 first_cell) {
    const int orbits = int(system_.orbit.size());
    Word sums[OrbitSystem::kMostOrbits];
    std::fill_n(sums, orbits, 0);
    for (int place = rows_.start[row]; place < rows_.start[row + 1]; ++place) {
      if (place % kBatch == 0)
        gather(place);
      const u64* values = values_[place % kBatch];
      const int* factor = system_.products.data();
      for (int i = 0; i < orbits; ++i, factor += 3)
        sums[i] += Word(values[factor[0]] * values[factor[1]]) * values[factor[2]];
    }
    const int* later = system_.later.target.data();
    const int* multiple = system_.multiple.data();
    for (int i = 0; i < orbits; ++i) {
      if (!sums[i])
        continue;
      const Word count = (sums[i] >> twos_[i]) * Word(inverse_[i]);  // the division leaves no remainder
      for (int j = system_.later.start[i], last = system_.later.start[i + 1]; j < last; ++j)
        sums[later[j]] -= count * u32(multiple[j]);
      if (system_.orbit[i] >= 0)
        table.set(first_cell + system_.orbit[i], count);
    }
  }

 private:
  // The factors' columns are too many for the cache to follow at once, so each is read for so many slots in turn.
  static constexpr int kBatch = 32;

  [[gnu::noinline]] void gather(int first) {
    const int slots = std::min(kBatch, int(rows_.target.size()) - first);
    int places[kVias][kBatch];
    for (int j = 0; j < slots; ++j) {
      const int slot = places[kSlot][j] = rows_.target[first + j];
      places[kOpposite][j] = host_.opposite[slot];
      places[kTail][j] = host_.target[host_.opposite[slot]];
      places[kHead][j] = host_.target[slot];
    }
    for (int i = 0; i < system_.factors; ++i) {
      const i64* column = system_.values[i];
      const int* place = places[system_.via[i]];
      for (int j = 0; j < slots; ++j)
        values_[j][i] = column[place[j]];
    }
  }

  Ranked host_;
  Rows rows_;
  const OrbitSystem& system_;
  int twos_[OrbitSystem::kMostOrbits];      // in each entry of the diagonal
  u128 inverse_[OrbitSystem::kMostOrbits];  // of its odd part, modulo 2^128
  u64 values_[kBatch][OrbitSystem::kMostFactors];
};

}  // namespace

OrbitTable solve_orbits(Ranked host, Rows rows, Ints places, const OrbitSystem& system) {
  OrbitTable table{Vec<i64>(size_t(rows.size()) * system.columns), {}};
  OrbitSolver solver(host, rows, system);
  const auto solve = system.wide ? &OrbitSolver::solve<u128> : &OrbitSolver::solve<u64>;
  Ticker ticker;
  for (int row = 0; row < rows.size(); ++row) {
    (solver.*solve)(row, table, i64(places[row]) * system.columns);
    ticker.tick(u64(rows.degree(row) + 1) * system.columns);
  }
  return table;
}

}  // namespace pc
