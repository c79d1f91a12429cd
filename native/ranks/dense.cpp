#include "ranks/dense.hpp"

#include <utility>

#include "ranks/vectors.hpp"

namespace pc::ranks {
namespace {

// A loop that is always unrolled, so that arrays which it indexes stay in registers.
template <int kTimes, class Body>
void each(Body body) {
  [&]<int... kTurns>(std::integer_sequence<int, kTurns...>) { (body(kTurns), ...); }
  (std::make_integer_sequence<int, kTimes>());
}

template <class Kind>
class Combiner {
 public:
  Combiner(const Field& field, const Combinations& combinations) : summands_(combinations.summands.data()) {
    repeat(field.primes, primes_);
    repeat(field.reciprocals, reciprocals_);
  }

  static constexpr int kPack = sizeof(typename Kind::Vector) / sizeof(Lanes);
  static constexpr int kStrip = Kind::kStrip * kPack;

  // A strip of so many columns of the source gives as many rows of `out`.
  template <int kVectors = Kind::kStrip>
  void run(const PackedLanes* strip, int width, std::span<const Combinations::Sum> sums, Matrix& out, int row) {
    if constexpr (kVectors > 1)
      if (width <= (kVectors - 1) * kPack)
        return run<kVectors - 1>(strip, width, sums, out, row);
    PackedLanes* first = out.data() + Matrix::row_offset(row);
    for (size_t column = 0; column < sums.size(); ++column)
      add_up<kVectors>(strip, sums[column], first + out.column_offset(column), width >= kVectors * kPack);
  }

 private:
  using Vector = typename Kind::Vector;

  static void repeat(const Lanes& lanes, Vector& out) {
    if constexpr (kPack == 1)
      out = lanes;
    else
      out = Vector{lanes[0], lanes[1], lanes[2], lanes[3], lanes[0], lanes[1], lanes[2], lanes[3]};
  }

  static void load(const PackedLanes* entries, Vector& out) {
    const float* at = reinterpret_cast<const float*>(entries);
    if constexpr (kPack == 1)
      out = Vector{at[0], at[1], at[2], at[3]};
    else
      out = Vector{at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7]};
  }

  static void store(const Vector& vector, PackedLanes* out, bool whole) {
    if constexpr (kPack == 1) {
      *out = __builtin_convertvector(vector, PackedLanes);
    } else {
      const auto packed = __builtin_convertvector(vector, typename Kind::Packed);
      *out = __builtin_shufflevector(packed, packed, 0, 1, 2, 3);
      if (whole)
        out[Matrix::kPanel] = __builtin_shufflevector(packed, packed, 4, 5, 6, 7);
    }
  }

  template <int kVectors>
  void add_up(const PackedLanes* strip, const Combinations::Sum& sum, PackedLanes* out, bool ends_whole) {
    Vector totals[kVectors];
    each<kVectors>([&](int v) { totals[v] = Vector{}; });
    for (u32 next = sum.begin; next != sum.end;) {
      for (const u32 stop = std::min(sum.end, next + kMostProducts); next != stop; ++next) {
        const PackedLanes* source = strip + Matrix::row_offset(summands_[next].row + sum.moved);
        Vector factor;
        load(summands_[next].factor, factor);
        each<kVectors>([&](int v) {
          Vector entries;
          load(source + v * kPack, entries);
          totals[v] += factor * entries;
        });
      }
      each<kVectors>(
          [&](int v) { totals[v] -= ((totals[v] * reciprocals_ + Field::kRounder) - Field::kRounder) * primes_; });
    }
    each<kVectors>(
        [&](int v) { store(totals[v], out + Matrix::row_offset(v * kPack), v + 1 < kVectors || ends_whole); });
  }

  const Combinations::Summand* summands_;
  Vector primes_, reciprocals_;
};

// Several outer pairs at once share the inner offsets, and keep as many sums in flight.
template <int kPairs>
void pair_some(const Field& field, const Matrix& first, const Matrix& second, const Offsets* outer,
               std::span<const Offsets> inner, Residues& total) {
  const PackedLanes* lefts[kPairs];
  const PackedLanes* rights[kPairs];
  each<kPairs>([&](int i) {
    lefts[i] = first.data() + outer[i].first;
    rights[i] = second.data() + outer[i].second;
  });
  for (size_t next = 0; next < inner.size();) {
    Residues sums[kPairs];
    for (const size_t stop = std::min(next + kMostProducts, inner.size()); next < stop; ++next) {
      each<kPairs>([&](int i) {
        const Residues left = Residues::unpack(lefts[i][inner[next].first]);
        const Residues right = Residues::unpack(rights[i][inner[next].second]);
        sums[i].lanes += left.lanes * right.lanes;
      });
    }
    each<kPairs>([&](int i) { total.lanes += field.reduce(sums[i].lanes).lanes; });
  }
}

}  // namespace

void Matrix::shape(int rows, int columns) {
  constexpr size_t kLineBytes = 64;
  rows_ = rows;
  columns_ = columns;
  const size_t panels = (columns + kPanel - 1) / kPanel;
  const size_t floats = panels * rows * kPanel * kLanes + kLineBytes / sizeof(float);
  // A matrix takes many sizes in turn. It has room to grow a little, but must not stay as large as the largest.
  constexpr size_t kMostSlack = 4, kTrifle = 4096;
  if (memory_.size() < floats || memory_.size() > kMostSlack * floats + kTrifle)
    memory_ = Raw<float>(floats + floats / 2);
  const size_t gap = -reinterpret_cast<uintptr_t>(memory_.data()) % kLineBytes;
  entries_ = reinterpret_cast<PackedLanes*>(memory_.data() + gap / sizeof(float));
  // Wide vectors read one column past an odd number.
  for (int row = 0; row < rows && columns % 2; ++row)
    entries_[row_offset(row) + column_offset(columns)] = PackedLanes{};
}

void Combinations::end_series(u32 first, int length) {
  u32 end = first;
  for (int moved = 0; moved < length; ++moved) {
    while (end < summands.size() && summands[end].power <= moved)
      ++end;
    sums.push_back({first, end, moved});
  }
}

void combine(const Field& field, const Matrix& source, const Combinations& combinations, Matrix& out, int first_row,
             Effort& effort) {
  size_t summands = 0;
  for (const Combinations::Sum& sum : combinations.sums)
    summands += sum.end - sum.begin + 1;
  effort.products += double(summands) * source.columns();
  effort.summands += double(summands);
  with_widest([&]<class Kind>(Kind) {
    Combiner<Kind> combiner(field, combinations);
    for (int column = 0; column < source.columns(); column += combiner.kStrip) {
      poll();
      combiner.run(source.data() + source.column_offset(column), source.columns() - column, combinations.sums, out,
                   first_row + column);
    }
  });
}

Residues pair_up(const Field& field, const Matrix& first, const Matrix& second, std::span<const Offsets> outer,
                 std::span<const Offsets> inner, Effort& effort) {
  constexpr int kAtOnce = 4;
  effort.products += double(outer.size()) * double(inner.size());
  Residues total{};
  with_lanes([&] {
    size_t done = 0;
    for (; done + kAtOnce <= outer.size(); done += kAtOnce)
      pair_some<kAtOnce>(field, first, second, &outer[done], inner, total);
    for (; done < outer.size(); ++done)
      pair_some<1>(field, first, second, &outer[done], inner, total);
  });
  return field.reduce(total.lanes);
}

}  // namespace pc::ranks
