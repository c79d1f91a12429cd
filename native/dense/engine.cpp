#include "dense/engine.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "dense/lots.hpp"
#include "dense/sums.hpp"
#include "tables/engine/parallel.hpp"

namespace pc::dense {
namespace {

constexpr size_t kBlockWords = 1 << 13;        // a block is zeroed, added up and stored within the second-level cache
constexpr double kLeastThreadWords = 1 << 18;  // of additions; fewer take less time than starting a thread
constexpr u32 kMostFactors = 64;               // a right table with no more states is taken one state at a time
constexpr int kLeastDoubleBits = -850;         // of a product; what is left over from a smaller one may underflow

// In products of two limbs:
constexpr double kResidueProduct = 1.2;  // one of two residues, which are further from the cache
constexpr double kReduction = 6;         // a residue, from a sum
constexpr double kModuliPair = 100;      // setting up the moduli, for each two of them

int bits_of_sum(u64 terms) { return terms > 1 ? int(std::bit_width(terms - 1)) : 0; }

const Values& unit(bool rounded) {
  static constexpr u64 kOne[] = {1};
  static constexpr u64 kRoundedOne[] = {std::bit_cast<u64>(1.0), 0};
  static const Values exact = values_of(kOne, {});
  static const Values doubles = values_of(kRoundedOne, {.pages = nullptr, .limbs = 2, .rounded = true});
  return rounded ? doubles : exact;
}

// All but the pages of sums of so many products, whose sizes grow by at most `shift`.
Values shape_of(const Values& left, const Values& right, u64 terms, u32 shift, Window window) {
  Values to;
  to.low = std::max(window.low, left.low + right.low);
  const int highest = left.low + left.occupied + right.low + right.occupied - 2 + int(shift);
  to.coefficients = std::max(std::min(highest, window.high) - to.low + 1, 1);
  to.occupied = to.coefficients;
  to.rounded = left.rounded;
  if (to.rounded) {
    if (left.least_bits + right.least_bits < kLeastDoubleBits)
      throw Tangled();
    to.limbs = 2;
    to.exponent = left.exponent + right.exponent;
    return to;
  }
  const int factor_bits = right.bits > 1 ? right.bits : 0;
  to.bits = left.bits + factor_bits + bits_of_sum(terms) + bits_of_sum(std::min(left.occupied, right.occupied));
  to.limbs = Values::limbs_for(to.bits);
  return to;
}

// The completions that can meet these values.
Window mirrored(const Values& values) { return {1 - values.low - values.occupied, -values.low}; }

using AddBlock = void (*)(const Operands&, const Links::Block&, u64*);

AddBlock fastest_loop(u64 fan_in, const Values& right, bool multiplies) {
  if (!multiplies && !right.rounded && fan_in <= kMostLoad)
    return add_sums;
  const u64 load = fan_in * right.occupied * (right.rounded ? 1 : 2 * right.limbs_in_use());
  return load <= kMostLoad && right.pages->states() <= kMostFactors ? add_multiples : add_products;
}

// How many moduli a join is to be taken under, or 0 if its limbs are faster or the residues may not fit.
int moduli_for(const Values& left, const Values& right, const Values& to, u32 states, double links) {
  const int count = Values::limbs_for(to.bits + 1);
  if (to.rounded || count > Moduli::kMost)
    return 0;
  const double pairs = std::min(left.occupied, right.occupied);
  const double products = links * pairs * std::min(std::max(left.occupied, right.occupied), to.coefficients);
  const double sums = double(states) * to.coefficients;
  double numbers = sums;
  double each = kResidueProduct * products + sums * (count + 2 * kReduction) + kModuliPair * count;
  for (const Values* side : {&left, &right}) {
    const double own = double(side->pages->states()) * side->occupied;
    numbers += own;
    each += own * (side->limbs_in_use() + kReduction);
  }
  const double room =
      current_control ? double(current_control->memory_limit - *current_control->memory_used) : HUGE_VAL;
  const bool fits = numbers * count * sizeof(u64) < room / 2;
  return fits && count * each < products * left.limbs_in_use() * right.limbs_in_use() ? count : 0;
}

}  // namespace

Values values_of(std::span<const u64> words, Values shape) {
  const u32 states = u32(words.size() / shape.stride());
  shape.pages = std::make_shared<Pages>(std::make_shared<PagePool>(), states, shape.stride());
  shape.occupied = shape.coefficients;
  shape.bits = shape.limbs * kLimbBits;
  Storer storer(shape, 0);
  std::ranges::copy(words, storer.blank(states));
  storer.store(0, states);
  storer.describe(shape);
  return shape;
}

Table::Table() : values(unit(false)) {}

struct Engine::Credits {
  const Values& before;
  u32 tolls;
  u32 spared;
  Values shape;
  Vec<u64> sums;
};

void Engine::apply(const Machine& machine, Table& left, Table* right, Window window) {
  Wiring wiring = wire(machine, left.language, right ? right->language : Language());
  left.language = std::move(wiring.language);
  advance(wiring, left.values, right ? &right->values : nullptr, window);
  if (right)
    *right = Table();
}

void Engine::advance(const Wiring& wiring, Values& left, const Values* right, Window window) {
  follow(wiring, left, right, window, nullptr);
}

Values Engine::retreat(Wiring& wiring, Values& completions, const Values* right, const Values& before, u32 tolls,
                       u32 spared) {
  Credits credits{before, tolls, spared, {}, {}};
  wiring.exchange_with_out(&Link::left);
  follow(wiring, completions, right, mirrored(before), tolls ? &credits : nullptr);
  wiring.exchange_with_out(&Link::left);
  return values_of(credits.sums, credits.shape);
}

void Engine::branch(Wiring& wiring, Values& left, const Values& completions, const Values& before) {
  wiring.exchange_with_out(&Link::right);
  follow(wiring, left, &completions, mirrored(before), nullptr);
  wiring.exchange_with_out(&Link::right);
}

void Engine::follow(const Wiring& wiring, Values& left, const Values* given_right, Window window, Credits* credits) {
  Values right = given_right ? *given_right : unit(left.rounded);
  const size_t factor_words = right.pages->states() > kMostFactors ? right.stride() : 1;
  Links links(wiring, std::max(double(kBlockWords) / double(left.stride() + factor_words), 1.0));
  const AddBlock add = fastest_loop(links.fan_in, right, given_right);
  if (add == add_multiples || credits)
    links.split_by_right();
  else if (add == add_products)
    links.sort_by_out();

  Values to = shape_of(left, right, links.fan_in, links.most_shift, window);
  const double work = links.count * double(to.stride());
  const int threads = current_control && work > kLeastThreadWords ? std::max(current_control->threads.load(), 1) : 1;
  std::optional<Moduli> moduli;
  if (const int count =
          add == add_products && !credits ? moduli_for(left, right, to, wiring.states.out, links.count) : 0) {
    moduli.emplace(count);
    to.limbs = count;
    left = moduli->residues_of(left, pool_, threads);
    right = moduli->residues_of(right, pool_, threads);
  }
  const size_t stride = to.stride();
  to.pages = std::make_shared<Pages>(pool_, wiring.states.out, stride);
  if (credits) {
    credits->shape = shape_of(left, credits->before, u64(links.count), links.most_shift, {0, 0});
    credits->shape.low = 0;
    credits->sums.assign(threads * credits->tolls * credits->shape.stride(), 0);
  }

  // A lot of a join may take long for its size, so there each block is one.
  const size_t lot_words = add == add_products ? 0 : kBlockWords;
  Lots lots(links, stride, lot_words, left.pages.use_count() == 1 ? left.pages.get() : nullptr);
  Vec<Storer> storers(threads, Storer(to, to.rounded ? left.bits + right.bits : 0));
  in_parallel(threads, lots.size(), [&](size_t turn, int thread) {
    poll();
    const std::span<const Links::Block> blocks = lots[turn];
    const u32 first = blocks.front().first;
    const u32 states = blocks.back().first + blocks.back().states - first;
    u64* const sums = storers[thread].blank(states);
    for (const Links::Block& block : blocks) {
      add({links, left, right, to, moduli ? &*moduli : nullptr}, block, sums + (block.first - first) * stride);
      if (credits)
        add_credits({links, left, credits->before, credits->shape}, block, credits->spared,
                    credits->sums.data() + credits->sums.size() / threads * thread);
    }
    lots.note_read(turn);
    if (moduli)
      moduli->recover(sums, size_t(states) * to.coefficients);
    storers[thread].store(first, states);
  });
  for (const Storer& other : storers)
    storers[0].merge(other);
  storers[0].describe(to);
  left = std::move(to);
}

}  // namespace pc::dense
