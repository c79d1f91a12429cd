#include "dense/engine.hpp"

#include <bit>

#include "tables/engine/parallel.hpp"

namespace pc::dense {
namespace {

constexpr double kBlockWords = 1 << 13;        // a block is zeroed, added up and carried within the second-level cache
constexpr double kLeastThreadWords = 1 << 18;  // of additions; fewer take less time than starting a thread
constexpr size_t kSharesOfThread = 16;         // blocks are dealt out in so many lots, as they differ in size
constexpr size_t kGrowthDivisor = 8;           // tables creep up in size, so each gets this share of room to spare

int bits_of_sum(u64 terms) { return terms > 1 ? int(std::bit_width(terms - 1)) : 0; }

void carry_all(Values& values) {
  if (values.load == 1)
    return;
  Carrier carrier(values);
  carrier.carry(values.words);
  carrier.describe(values);
}

// All but the words of the values that these links lead to.
Values shape_of(const Links& links, const Values& left, const Values& right, Window window, bool multiplies) {
  Values to;
  to.low = std::max(window.low, left.low + right.low);
  const int highest = left.low + left.occupied + right.low + right.occupied - 2 + int(links.most_shift);
  to.coefficients = std::max(std::min(highest, window.high) - to.low + 1, 1);
  to.occupied = to.coefficients;
  to.bits = left.bits + bits_of_sum(links.fan_in);
  if (multiplies)
    to.bits += right.bits + bits_of_sum(std::min(left.occupied, right.occupied));
  to.limbs = Values::limbs_for(to.bits);
  to.load = left.load * std::max<u64>(links.fan_in, 1);
  return to;
}

}  // namespace

void Engine::apply(const Machine& machine, Table& left, Table* given_right, Window window) {
  Table unit;
  Table& right = given_right ? *given_right : unit;
  Wiring wiring = wire(machine, left.language, right.language);
  const Links all(wiring, std::max(kBlockWords / double(left.values.stride() + right.values.stride()), 1.0));
  links += all.count;

  const bool multiplies = given_right || all.fan_in > kMostLoad;
  if (multiplies || left.values.load * all.fan_in > kMostLoad)
    carry_all(left.values);
  carry_all(right.values);
  Values to = shape_of(all, left.values, right.values, window, multiplies);
  make_room(to, wiring.language.size());

  // Carries are cheapest now, while a block is in the cache. They are due if one more such step would not fit.
  const bool carries = multiplies || to.load * all.fan_in > kMostLoad;
  const bool worth_threads = current_control && all.count * double(to.stride()) > kLeastThreadWords;
  const int threads = worth_threads ? std::max(current_control->threads.load(), 1) : 1;
  const size_t shares = threads > 1 ? threads * kSharesOfThread : 1;
  std::vector<Carrier> carriers(threads, Carrier(to));
  in_parallel(threads, shares, [&](size_t share, int thread) {
    const size_t end = all.blocks.size() * (share + 1) / shares;
    for (size_t i = all.blocks.size() * share / shares; i < end; ++i) {
      poll();
      const Links::Block& block = all.blocks[i];
      const std::span<u64> words(to.words.data() + block.first * to.stride(), block.states * to.stride());
      std::ranges::fill(words, 0);
      if (multiplies)
        add_products(all, block, left.values, right.values, to);
      else
        add_sums(all, block, left.values, to);
      if (carries)
        carriers[thread].carry(words);
    }
  });
  if (carries) {
    for (const Carrier& other : carriers)
      carriers[0].merge(other);
    carriers[0].describe(to);
  }

  recycle(left.values);
  recycle(right.values);
  left.language = std::move(wiring.language);
  left.values = std::move(to);
  right = Table();
}

// A table that may wait long for its turn must not hold on to much more room than it needs.
void Engine::make_room(Values& values, size_t states) {
  const size_t words = states * values.stride();
  if (words > spare_.capacity())
    spare_ = Raw<u64>();
  if (2 * words >= spare_.capacity())
    values.words.swap(spare_);
  values.words.clear();
  if (words > values.words.capacity())
    values.words.reserve(words + words / kGrowthDivisor);
  values.words.resize(words);
}

void Engine::recycle(Values& values) {
  if (values.words.capacity() * sizeof(u64) >= LargeBlocks::kLeastBytes)
    spare_.swap(values.words);
  values.words = Raw<u64>();
}

}  // namespace pc::dense
