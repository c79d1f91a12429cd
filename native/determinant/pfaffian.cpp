#include <utility>

#include "determinant/determinant.hpp"
#include "determinant/products.hpp"
#include "graph/embedding.hpp"

namespace pc::determinant {
namespace {

enum Side { kRows, kColumns };

// A dense part of the matrix. Its first lines are complete: no entry outside it or its descendants lies in them.
// Elimination puts the pivots first, and leaves their inverses on the diagonal, their rows divided by them, and the
// Schur complement in the rest. That includes the complete lines that found no pivot, and so wait for the parent.
struct Front {
  Vec<int> lines[2];
  int complete[2] = {};
  int pivots = 0;
  bool wanted = false;  // whether it or a descendant has an entry that gets a derivative
  Raw<double> storage;
  Cells cells{};

  int size(Side side) const { return int(lines[side].size()); }

  // The cells are aligned, so that none straddles two cache lines.
  void allocate() {
    storage.resize((size_t(size(kRows)) * size(kColumns) + 1) * kLanes);
    std::ranges::fill(storage, 0.0);
    const uintptr_t address = reinterpret_cast<uintptr_t>(storage.data()) + sizeof(Residues) - 1;
    cells = {reinterpret_cast<Residues*>(address - address % sizeof(Residues)), size_t(size(kColumns))};
  }

  void swap_lines(Side side, int a, int b) {
    if (a == b)
      return;
    std::swap(lines[side][a], lines[side][b]);
    if (side == kRows) {
      std::swap_ranges(&cells(a, 0), &cells(a + 1, 0), &cells(b, 0));
      return;
    }
    for (int i = 0; i < size(kRows); ++i)
      std::swap(cells(i, a), cells(i, b));
  }

  int find(Side side, int line) const { return int(std::ranges::find(lines[side], line) - lines[side].begin()); }
};

class Elimination {
 public:
  Elimination(const Matrix& matrix, Ints values, Ints primes)
      : matrix_(matrix),
        values_(values),
        field_(primes),
        product_(field_.one()),
        block_(matrix.halved ? 1 : 2),
        root_(int(matrix.parent.size()) - 1),
        fronts_(root_ + 1),
        place_{Vec<int>(matrix.front.size(), -1), Vec<int>(matrix.front.size(), -1)},
        results_(kFirstDerivative + values.size() / kLanes - matrix.first_wanted) {}

  Vec<int> run() {
    if (factorise()) {
      const size_t swaps = sequence_.size() - cycles_of(sequence_).view().size();
      product_ = swaps % 2 ? -product_.lanes : product_.lanes;
      results_[kPfaffian] = singular_ ? Residues() : field_.one();
      for (int f = root_; f >= 0; --f) {
        if (fronts_[f].wanted)
          differentiate(f);
      }
    }
    for (Residues& result : results_)
      result = field_.reduce(field_.reduce(result.lanes).lanes * product_.lanes);
    results_[kPrimes] = field_.primes;
    Vec<int> whole(results_.size() * kLanes);
    for (size_t at = 0; at < whole.size(); ++at)
      whole[at] = int(results_[at / kLanes].lanes[at % kLanes]);
    return whole;
  }

 private:
  enum Result { kPrimes, kPfaffian, kFirstDerivative };

  // False if the rank is so low that the derivatives are 0 too.
  bool factorise() {
    Vec<int> waiting;
    for (int f = 0; f <= root_; ++f) {
      size_t others = waiting.size();
      while (others && matrix_.parent[waiting[others - 1]] == f)
        --others;
      const Ints children = Ints(waiting).subspan(others);
      list_lines(f, children);
      assemble(f, children);
      waiting.resize(others);
      waiting.push_back(f);
      Front& front = fronts_[f];
      if (f == root_ && front.size(kRows) == block_)
        stand_in_for_last_pivot(front);
      eliminate(front);
      const int unpaired_rows = front.complete[kRows] - front.pivots;
      if (unpaired_rows > front.size(kColumns) - front.complete[kColumns] + block_)
        return false;
    }
    return true;
  }

  // Calls `visit` for each line that the front has, some of them several times.
  template <class Visit>
  void for_lines(int f, Ints children, Side side, Visit visit) const {
    for (int child : children) {
      for (int line : Ints(fronts_[child].lines[side]).subspan(fronts_[child].pivots))
        visit(line);
    }
    const Ints ends = side == kRows ? matrix_.row : matrix_.column;
    for (int entry = matrix_.start[f]; entry < matrix_.start[f + 1]; ++entry)
      visit(ends[entry]);
  }

  void list_lines(int f, Ints children) {
    Front& front = fronts_[f];
    for (Side side : {kRows, kColumns}) {
      listed_.clear();
      for_lines(f, children, side, [&](int line) {
        if (place_[side][line] != kListed)
          listed_.push_back(line);
        place_[side][line] = kListed;
      });
      const auto rest = std::ranges::partition(listed_, [&](int line) { return matrix_.front[line] <= f; });
      front.complete[side] = int(listed_.size() - rest.size());
      front.lines[side] = listed_;
    }
    note_places(front);
  }

  void note_places(const Front& front) {
    for (Side side : {kRows, kColumns}) {
      for (int at = 0; at < front.size(side); ++at)
        place_[side][front.lines[side][at]] = at;
    }
  }

  // Adds the Schur complement of a child into its parent, whose places are noted, or else copies that part back.
  [[gnu::noinline]] void transfer(Front& child, Front& parent, bool upward) {
    const int width = child.size(kColumns) - child.pivots;
    listed_.resize(width);
    for (int j = 0; j < width; ++j)
      listed_[j] = place_[kColumns][child.lines[kColumns][child.pivots + j]];
    ranks::with_lanes([&, columns = listed_.data()] {
      for (int i = child.pivots; i < child.size(kRows); ++i) {
        Residues* const own = &child.cells(i, child.pivots);
        Residues* const above = &parent.cells(place_[kRows][child.lines[kRows][i]], 0);
        for (int j = 0; upward && j < width; ++j)
          above[columns[j]].lanes += own[j].lanes;
        for (int j = 0; !upward && j < width; ++j)
          own[j] = above[columns[j]];
      }
    });
  }

  Residues& cell_of(Front& front, int entry) const {
    return front.cells(place_[kRows][matrix_.row[entry]], place_[kColumns][matrix_.column[entry]]);
  }

  void assemble(int f, Ints children) {
    Front& front = fronts_[f];
    front.allocate();
    for (int entry = matrix_.start[f]; entry < matrix_.start[f + 1]; ++entry) {
      const int* value = &values_[size_t(matrix_.variable[entry]) * kLanes];
      const Lanes lanes{double(value[0]), double(value[1]), double(value[2]), double(value[3])};
      cell_of(front, entry).lanes += lanes * matrix_.sign[entry];
      front.wanted |= matrix_.variable[entry] >= matrix_.first_wanted;
    }
    for (int child : children) {
      transfer(fronts_[child], front, true);
      front.wanted |= fronts_[child].wanted;
      if (!fronts_[child].wanted)
        fronts_[child] = Front();
    }
  }

  // Only zeros reach the root. With one block of them, the Pfaffian is 0 and its derivatives need not be. They are
  // the limit for a last pivot that tends to 0, in which the inverses of all the other pivots count for nothing.
  void stand_in_for_last_pivot(Front& root) {
    singular_ = true;
    if (matrix_.halved) {
      root.cells(0, 0) = field_.one();
      return;
    }
    root.swap_lines(kColumns, 0, root.find(kColumns, root.lines[kRows][1]));
    root.cells(0, 0) = field_.one();
    root.cells(1, 1).lanes -= 1;
  }

  // Each pivot's row and column are brought up to date when it is taken, and the rest after a panel of pivots.
  // In a skew matrix the pivot (i, j) is followed by (j, i). They form a block, which counts once in the Pfaffian.
  void eliminate(Front& front) {
    const int height = front.size(kRows), width = front.size(kColumns);
    const Cells cells = front.cells;
    scratch_.resize(width);
    int& k = front.pivots;
    int settled = 0;
    auto update = [&](Cells sum, int i, int rows, int columns) {
      subtract_product(field_, sum, cells.from(i, settled), cells.from(settled, k), rows, columns, k - settled);
    };
    for (int candidates = front.complete[kRows]; k < std::min(candidates, front.complete[kColumns]);) {
      const bool ends_block = k % block_;
      if (ends_block)
        front.swap_lines(kRows, k, front.find(kRows, front.lines[kColumns][k - 1]));
      std::copy(&cells(k, k), &cells(k, width), &scratch_[k]);
      update({&scratch_[k], 0}, k, 1, width - k);
      int column = ends_block ? front.find(kColumns, front.lines[kRows][k - 1]) : k;
      while (column < front.complete[kColumns] && !scratch_[column].any())
        ++column;
      if (column == front.complete[kColumns]) {
        front.swap_lines(kRows, k, --candidates);
        continue;
      }
      std::copy(scratch_.begin() + k, scratch_.end(), &cells(k, k));
      front.swap_lines(kColumns, k, column);
      update(cells.from(k + 1, k), k + 1, height - k - 1, 1);
      if (ends_block) {
        cells(k, k) = -cells(k - 1, k - 1).lanes;
      } else {
        sequence_.push_back(front.lines[kRows][k]);
        sequence_.push_back(front.lines[kColumns][k]);
        take_pivot(cells(k, k));
      }
      scale(field_, &cells(k, k + 1), width - k - 1, cells(k, k));
      if (++k - settled == kPanel) {
        update(cells.from(k, k), k, height - k, width - k);
        settled = k;
      }
      poll();
    }
    if (settled < k)
      update(cells.from(k, k), k, height - k, width - k);
  }

  // The lanes share their pivots, so a prime under which only some of them vanish is given up.
  [[gnu::noinline]] void take_pivot(Residues& pivot) {
    ranks::with_lanes([&] {
      product_ = field_.reduce(product_.lanes * pivot.lanes);
      pivot = field_.invert_or_give_up(pivot);
    });
  }

  // Selected inversion: each cell becomes the derivative by it of the logarithm of the determinant, from the last
  // pivot back to the first.
  void differentiate(int f) {
    Front& front = fronts_[f];
    if (f != root_) {
      Front& parent = fronts_[matrix_.parent[f]];
      note_places(parent);
      transfer(front, parent, false);
    }
    note_places(front);
    bool mirrored = list_mirror_images(front) && are_own_mirror_image(front.pivots, front.size(kRows));
    for (int end = front.pivots; end > 0; end -= kInvertedPanel) {
      const int first = std::max(end - kInvertedPanel, 0);
      mirrored = mirrored && are_own_mirror_image(first, end);
      invert_panel(front, first, end, mirrored, singular_ && f != root_);
    }
    for (int entry = matrix_.start[f]; entry < matrix_.start[f + 1]; ++entry) {
      const int wanted = matrix_.variable[entry] - matrix_.first_wanted;
      const bool is_mirror_image = !matrix_.halved && matrix_.row[entry] >= matrix_.column[entry];
      if (wanted >= 0 && !is_mirror_image)
        results_[kFirstDerivative + wanted].lanes += cell_of(front, entry).lanes * matrix_.sign[entry];
    }
  }

  // The inverse of a symmetric or skew matrix is so too. Lists the column that mirrors each row, if all have one here.
  bool list_mirror_images(const Front& front) {
    if ((matrix_.halved && !matrix_.symmetric) || singular_ || front.size(kRows) != front.size(kColumns))
      return false;
    listed_.clear();
    for (int row : front.lines[kRows]) {
      const int column = row + matrix_.halved, place = place_[kColumns][column];
      if (place < 0 || place >= front.size(kColumns) || front.lines[kColumns][place] != column)
        return false;
      listed_.push_back(place);
    }
    return true;
  }

  // Whether the rows in these places are mirrored by the columns in them.
  bool are_own_mirror_image(int first, int end) const {
    return std::all_of(listed_.data() + first, listed_.data() + end, [=](int at) { return first <= at && at < end; });
  }

  // For the pivots from `first` to before `end`: the cells below them, those beyond them, and then their own square.
  // With `stood_in`, their own inverses count for nothing.
  void invert_panel(Front& front, int first, int end, bool mirrored, bool stood_in) {
    const int height = front.size(kRows) - first, width = front.size(kColumns) - first, size = end - first;
    const int below = height - size, beyond = width - size;
    const Cells cells = front.cells.from(first, first), rest = cells.from(size, size);
    scratch_.resize(size_t(size) * (width + height));
    const Cells rows{scratch_.data(), size_t(size)}, columns{scratch_.data() + size * width, size_t(height)};
    move_out_transposed(cells, size, height, width, rows, columns);
    for (int k = 0; k < size; ++k)
      scale(field_, &columns(k, k + 1), height - k - 1, cells(k, k));

    subtract_product(field_, cells.from(size, 0), rest, rows.from(size, 0), below, size, beyond);
    for (int k = size - 2; k >= 0; --k)
      subtract_product(field_, cells.from(size, k), cells.from(size, k + 1), rows.from(k + 1, k), below, 1,
                       size - k - 1);
    if (mirrored) {
      mirror_panel(front, first, end);
    } else {
      subtract_product(field_, cells.from(0, size), columns.from(0, size), rest, size, beyond, below);
      for (int k = size - 2; k >= 0; --k)
        subtract_product(field_, cells.from(k, size), columns.from(k, k + 1), cells.from(k + 1, size), 1, beyond,
                         size - k - 1);
    }
    for (int k = size - 1; k >= 0; --k) {
      const int next = k + 1;
      subtract_product(field_, cells.from(k, next), columns.from(k, next), cells.from(next, next), 1, size - next,
                       height - next);
      if (stood_in)
        cells(k, k) = Residues();
      subtract_product(field_, cells.from(k, k), cells.from(k, next), rows.from(next, k), size - k, 1, width - next);
    }
    poll();
  }

  [[gnu::noinline]] void mirror_panel(Front& front, int first, int end) const {
    ranks::with_lanes([&, cells = front.cells, image = listed_.data(), sign = matrix_.halved ? 1.0 : -1.0] {
      for (int i = end; i < front.size(kRows); ++i) {
        for (int k = first; k < end; ++k)
          cells(k, image[i]) = cells(i, image[k]).lanes * sign;
      }
    });
  }

  // Takes the rows and the columns of so many pivots, from past the diagonal on, and leaves zeros.
  [[gnu::noinline]] static void move_out_transposed(Cells cells, int pivots, int height, int width, Cells rows,
                                                    Cells columns) {
    ranks::with_lanes([=] {
      for (int k = 0; k < pivots; ++k) {
        for (int j = k + 1; j < width; ++j)
          rows(j, k) = std::exchange(cells(k, j), Residues());
        for (int i = k + 1; i < height; ++i)
          columns(k, i) = std::exchange(cells(i, k), Residues());
      }
    });
  }

  static constexpr int kListed = -2;         // as a place
  static constexpr int kInvertedPanel = 12;  // pivots; whole tiles of a product, both as rows and as columns

  const Matrix& matrix_;
  Ints values_;
  Field field_;
  Residues product_;  // of the pivots
  int block_;         // the rows in a block of pivots
  int root_;
  bool singular_ = false;
  Vec<Front> fronts_;
  Vec<int> place_[2];  // for each line, in the front at hand
  Vec<int> sequence_;  // each pivot's row and column. The Pfaffian has the sign of this permutation
  Vec<int> listed_;
  Vec<Residues> scratch_;
  Vec<Residues> results_;
};

}  // namespace

Vec<int> pfaffian(const Matrix& matrix, Ints values, Ints primes) { return Elimination(matrix, values, primes).run(); }

}  // namespace pc::determinant
