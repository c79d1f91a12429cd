#include "search/ledger.hpp"

#include <utility>

namespace pc::search {

Ledger::Ledger(const Host& host, const Terms& terms)
    : host_(host),
      terms_(terms),
      limbs_(terms.limbs),
      products_(limbs_),
      total_(limbs_),
      scratch_(limbs_),
      inside_(terms.fewest_inside.size()) {
  products_[0] = 1;
  const bool needs_elements =
      terms.goal == Terms::kByElement || terms.goal == Terms::kSelect || terms.goal == Terms::kList;
  reads_stack_ = needs_elements || !terms.factors.empty() || !inside_.empty();
  const bool one_key = terms.goal == Terms::kByShare || (terms.goal == Terms::kBySize && !terms.sized);
  only_counts_ = one_key && !reads_stack_ && terms.multipliers.empty();
}

bool Ledger::enter_regions(int v) {
  bool within = true;
  for (int region : terms_.zone_regions[host_.zone(v)]) {
    ++inside_[region];
    within &= inside_[region] <= terms_.most_inside[region];
  }
  return within;
}

void Ledger::settle() {
  const bool multiplies = !terms_.factors.empty();
  const bool credits = terms_.goal == Terms::kByElement;
  if (!multiplies && !credits)
    return;
  if (products_.size() <= height_ * limbs_) {
    products_.resize((height_ + 1) * limbs_);
    earlier_totals_.resize(height_ * limbs_);
  }
  for (; settled_ < height_; ++settled_) {
    if (credits)
      std::copy_n(total_.begin(), limbs_, &earlier_totals_[settled_ * limbs_]);
    if (!multiplies)
      continue;
    const u64* const factor = &terms_.factors[size_t(stack_[settled_]) * terms_.factor_limbs];
    u64* const product = &products_[(settled_ + 1) * limbs_];
    std::fill_n(product, limbs_, 0);
    add_signed_product(product, terms_.limbs, factor, terms_.factor_limbs, product - limbs_);
    ticker_.tick(limbs_);
  }
}

// An element is credited with all that was booked while it lay on the stack.
void Ledger::unsettle(size_t height) {
  for (; terms_.goal == Terms::kByElement && settled_ > height; --settled_) {
    if (sums_.empty())
      sums_.resize((host_.size() + host_.target.size()) * limbs_);
    u64* const credit = &sums_[stack_[settled_ - 1] * limbs_];
    add_to(credit, terms_.limbs, total_.data(), terms_.limbs);
    subtract_from(credit, &earlier_totals_[(settled_ - 1) * limbs_], terms_.limbs);
  }
  settled_ = std::min(settled_, height);
  if (inside_.empty())
    return;
  for (int element : above(height)) {
    for (int region : element < host_.size() ? terms_.zone_regions[host_.zone(element)] : Ints())
      --inside_[region];
  }
}

const u64* Ledger::value(int size) {
  settle();
  const u64* const product = &products_[terms_.factors.empty() ? 0 : height_ * limbs_];
  if (terms_.multipliers.empty())
    return product;
  std::ranges::fill(scratch_, 0);
  add_product(scratch_.data(), terms_.limbs, product, terms_.limbs, &terms_.multipliers[size * limbs_], terms_.limbs);
  ticker_.tick(limbs_);
  return scratch_.data();
}

u64* Ledger::sum_for_key() {
  bool as_before = !keys_.empty();
  for (size_t i = 0; as_before && i < key_.size(); ++i)
    as_before = key_[i] == keys_[last_key_ * key_.size() + i];
  if (as_before)
    return &sums_[last_key_ * limbs_];
  key_halves_.clear();
  for (i64 part : key_) {
    key_halves_.push_back(int(part));
    key_halves_.push_back(int(part >> 32));
  }
  last_key_ = known_keys_.add(key_halves_);
  if (last_key_ * limbs_ == sums_.size()) {
    keys_.append(key_.begin(), key_.end());
    sums_.resize(sums_.size() + limbs_);
  }
  return &sums_[last_key_ * limbs_];
}

void Ledger::list(int size) {
  copies_.push_back(size);
  if (lists_slots_)
    copies_.push_back(int(height_));
  for (int element : above(0)) {
    if (lists_slots_ || element < host_.size())
      copies_.push_back(element);
  }
  ++listed_;
}

void Ledger::book(int size, i64 weight, int root, int share, u64 copies) {
  for (size_t region = 0; region < inside_.size(); ++region) {
    if (inside_[region] < terms_.fewest_inside[region])
      return;
  }
  const u64* const added = value(size);
  key_.clear();
  switch (terms_.goal) {
    case Terms::kList:
      return list(size);
    case Terms::kByElement:
      return add_to(total_.data(), terms_.limbs, added, terms_.limbs);
    case Terms::kSelect:
      add_to(total_.data(), terms_.limbs, added, terms_.limbs);
      while (listed_ * limbs_ < wanted_.size() && less(&wanted_[listed_ * limbs_], total_.data(), terms_.limbs))
        list(size);
      return;
    case Terms::kBySize:
      key_.push_back(terms_.sized ? size : 0);
      for (int count : inside_)
        key_.push_back(count);
      break;
    case Terms::kByShare:
      key_.push_back(root);
      key_.push_back(share);
      break;
    case Terms::kLightest:
      terms_.high = weight;
      [[fallthrough]];
    case Terms::kByWeight:
      key_.push_back(weight);
  }
  add_to(sum_for_key(), terms_.limbs, only_counts_ ? &copies : added, only_counts_ ? 1 : terms_.limbs);
}

Vec<int> Ledger::take_copies() {
  listed_ = 0;
  return std::exchange(copies_, {});
}

}  // namespace pc::search
