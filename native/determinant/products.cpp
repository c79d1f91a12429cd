#include "determinant/products.hpp"

namespace pc::determinant {
namespace {

// A tile of sums and the factors of one step just fill 16 vector registers.
constexpr int kTileHeight = 3, kTileWidth = 4;

template <int kHeight, int kWidth>
void subtract_tile(const Field& field, Cells sum, Cells left, Cells right, int depth) {
  Lanes tile[kHeight * kWidth];
#pragma GCC unroll 12
  for (int at = 0; at < kHeight * kWidth; ++at)
    tile[at] = sum(at / kWidth, at % kWidth).lanes;
  for (int k = 0; k < depth; ++k) {
#pragma GCC unroll 12
    for (int at = 0; at < kHeight * kWidth; ++at) {
      const int i = at % kHeight, j = at / kHeight;
      tile[i * kWidth + j] -= left(i, k).lanes * right(k, j).lanes;
    }
  }
#pragma GCC unroll 12
  for (int at = 0; at < kHeight * kWidth; ++at)
    sum(at / kWidth, at % kWidth) = field.reduce(tile[at]);
}

template <int kHeight>
void subtract_strip(const Field& field, Cells sum, Cells left, Cells right, int width, int depth) {
  int j = 0;
  for (; j + kTileWidth <= width; j += kTileWidth)
    subtract_tile<kHeight, kTileWidth>(field, sum.from(0, j), left, right.from(0, j), depth);
  for (; j < width; ++j)
    subtract_tile<kHeight, 1>(field, sum.from(0, j), left, right.from(0, j), depth);
}

}  // namespace

[[gnu::noinline]] void subtract_product(const Field& field, Cells sum, Cells left, Cells right, int height, int width,
                                        int depth) {
  for (int done = 0; done < std::max(depth, 1); done += kPanel) {
    const int panel = std::min(depth - done, kPanel);
    ranks::with_lanes([&] {
      int i = 0;
      for (; i + kTileHeight <= height; i += kTileHeight)
        subtract_strip<kTileHeight>(field, sum.from(i, 0), left.from(i, done), right.from(done, 0), width, panel);
      for (; i < height; ++i)
        subtract_strip<1>(field, sum.from(i, 0), left.from(i, done), right.from(done, 0), width, panel);
    });
  }
}

[[gnu::noinline]] void scale(const Field& field, Residues* row, int width, const Residues& factor) {
  ranks::with_lanes([&] {
    for (int j = 0; j < width; ++j)
      row[j] = field.reduce(row[j].lanes * factor.lanes);
  });
}

}  // namespace pc::determinant
