#include "dense/values.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "dispatch.hpp"

namespace pc::dense {
namespace {

constexpr size_t kLeastCarriedWords = 128;  // at once, so that the loops over them pay for their start
constexpr u64 kHalfMantissa = ~u64(0) << 27;

}  // namespace

Storer::Storer(const Values& to, int drop)
    : to_(&to), drop_(drop), seen_((kLeastCarriedWords / to.stride() + 1) * to.stride(), 0), least_(HUGE_VAL) {}

u64* Storer::blank(u32 states) {
  sums_.resize(states * to_->stride() + 1);
  std::ranges::fill(sums_, 0);
  return sums_.data() + 1;
}

void Storer::store(u32 first, u32 states) {
  Pages& pages = *to_->pages;
  const size_t stride = to_->stride();
  for (u32 rank = first; rank < first + states;) {
    const u32 end = std::min(pages.first_of(pages.page_of(rank) + 1), first + states);
    const u64* const sums = sums_.data() + 1 + (rank - first) * stride;
    if (to_->rounded)
      split(sums, pages.to_write(rank), (end - rank) * stride);
    else
      carry(sums, pages.to_write(rank), (end - rank) * stride);
    rank = end;
  }
}

// A coefficient's last limb has no carry, as its bits are bounded. So the words need not be told apart.
void Storer::carry(const u64* sums, u64* words, size_t count) {
  u64* __restrict const seen = seen_.data();
  const size_t period = seen_.size();
  dispatch([=] {
    for (size_t first = 0; first < count; first += period) {
      const u64* __restrict const before = sums + first - 1;
      u64* __restrict const some = words + first;
      const size_t length = std::min(period, count - first);
      for (size_t i = 0; i < length; ++i) {
        const u64 limb = (before[i + 1] & kLimbMask) + (before[i] >> kLimbBits);
        some[i] = limb;
        seen[i] |= limb;
      }
    }
  });
}

void Storer::split(const u64* sums, u64* words, size_t count) {
  const double scale = std::ldexp(1.0, -drop_);
  double most = most_;
  double least = least_;
  for (size_t i = 0; i < count; i += 2) {
    const double sum = std::bit_cast<double>(sums[i]) * scale;
    const double rest = std::bit_cast<double>(sums[i + 1]) * scale;
    const u64 head = std::bit_cast<u64>(sum + rest) & kHalfMantissa;
    const double leading = std::bit_cast<double>(head);
    words[i] = head;
    words[i + 1] = std::bit_cast<u64>(sum - leading + rest);
    most = std::max(most, leading);
    least = std::min(least, head ? leading : HUGE_VAL);
  }
  most_ = most;
  least_ = least;
}

void Storer::merge(const Storer& other) {
  for (size_t i = 0; i < seen_.size(); ++i)
    seen_[i] |= other.seen_[i];
  most_ = std::max(most_, other.most_);
  least_ = std::min(least_, other.least_);
}

// The limbs below the highest are worth less than 2 in it, so 1 more than it has as many bits as any value needs.
void Storer::describe(Values& values) const {
  if (values.rounded) {
    values.bits = most_ > 0 ? std::ilogb(most_) : 0;
    values.least_bits = most_ > 0 ? std::ilogb(least_) : 0;
    values.exponent += drop_;
    return;
  }
  int bits = 1;
  int occupied = 0;
  const size_t stride = values.stride();
  for (size_t word = 0; word < stride; ++word) {
    u64 seen = 0;
    for (size_t i = word; i < seen_.size(); i += stride)
      seen |= seen_[i];
    if (!seen)
      continue;
    const int limb = int(word % values.limbs);
    bits = std::max(bits, limb * kLimbBits + int(std::bit_width(seen + (limb > 0))));
    occupied = int(word / values.limbs) + 1;
  }
  values.bits = std::min(values.bits, bits);
  values.occupied = occupied;
}

}  // namespace pc::dense
