#include "dense/pages.hpp"

namespace pc::dense {
namespace {

constexpr size_t kSlabPages = 32;
constexpr size_t kLeastPages = 4;       // a smaller table is one piece
constexpr size_t kLeastPageStates = 6;  // fewer would leave much of a page empty, so each state is then its own
constexpr u64 kWholePage = u64(1) << 32;

}  // namespace

u64* PagePool::take(size_t words) {
  if (words != kPageWords)
    return static_cast<u64*>(allocate_block(words, sizeof(u64)));
  const std::lock_guard lock(mutex_);
  if (free_.empty()) {
    free_.reserve(2 * kSlabPages * (slabs_.size() / 2 + 1));  // so that giving cannot fail
    u64* const slab = slabs_.emplace_back(kSlabPages * kPageWords).data();
    for (size_t page = kSlabPages; page-- > 0;)
      free_.push_back(slab + page * kPageWords);
  }
  u64* const page = free_.back();
  free_.pop_back();
  return page;
}

void PagePool::give(u64* page, size_t words) {
  if (words != kPageWords)
    return release_block(page, words * sizeof(u64));
  const std::lock_guard lock(mutex_);
  free_.push_back(page);
}

Pages::Pages(std::shared_ptr<PagePool> pool, u32 states, size_t stride)
    : pool_(std::move(pool)), states_(states), stride_(stride), page_words_(states * stride) {
  if (states > 1 && page_words_ > kLeastPages * PagePool::kPageWords) {
    const bool pooled = stride * kLeastPageStates <= PagePool::kPageWords;
    page_words_ = pooled ? PagePool::kPageWords : stride;
    share_ = (kWholePage - 1) / (page_words_ / stride) + 1;
  }
  pages_.resize(states ? page_of(states - 1) + 1 : 0);
  origins_.resize(pages_.size());
}

Pages::~Pages() {
  for (u32 page = 0; page < count(); ++page)
    release(page);
}

u32 Pages::first_of(u32 page) const {
  if (page >= count())
    return states_;
  return page ? u32((page * kWholePage - 1) / share_ + 1) : 0;
}

u64* Pages::to_write(u32 rank) {
  const u32 page = page_of(rank);
  const size_t first = first_of(page);
  const std::lock_guard lock(mutex_);
  if (!pages_[page]) {
    pages_[page] = pool_->take(page_words_);
    origins_[page] = reinterpret_cast<uintptr_t>(pages_[page]) - first * stride_ * sizeof(u64);
  }
  return pages_[page] + (rank - first) * stride_;
}

void Pages::release(u32 page) {
  if (pages_[page])
    pool_->give(pages_[page], page_words_);
  pages_[page] = nullptr;
}

}  // namespace pc::dense
