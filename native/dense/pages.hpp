// A table's words lie in pages. A step hands each page that it has read for the last time on to the table that it
// writes, so the two together take little more room than one.
#pragma once

#include <mutex>

#include "control.hpp"

namespace pc::dense {

// Keeps the pages that are given back, as the system is slow to hand out memory anew. Any thread may call it.
class PagePool {
 public:
  static constexpr size_t kPageWords = (1 << 13) - 8;  // a slab of them leaves room for its header in a huge page

  // Other sizes than that of a page pass the pool by.
  u64* take(size_t words);
  void give(u64* page, size_t words);

 private:
  std::mutex mutex_;
  Vec<Raw<u64>> slabs_;
  Vec<u64*> free_;
};

class Pages {
 public:
  // Where the states are. A table of one state has it at every rank.
  struct Places {
    const uintptr_t* origins;  // for each page, where rank 0 would be
    u64 share;                 // of a page that a state takes, in units of 2^-32
    size_t bytes;              // of a state

    const u64* operator[](u32 rank) const {
      return reinterpret_cast<const u64*>(origins[rank * share >> 32] + rank * bytes);
    }
  };

  // No page is there until it is written.
  Pages(std::shared_ptr<PagePool> pool, u32 states, size_t stride);
  ~Pages();
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;

  u32 states() const { return states_; }
  u32 count() const { return u32(pages_.size()); }
  u32 page_of(u32 rank) const { return u32(rank * share_ >> 32); }
  u32 first_of(u32 page) const;  // or the number of states, after the last page
  Places places() const { return {origins_.data(), share_, states_ > 1 ? stride_ * sizeof(u64) : 0}; }

  // Any thread may call these.
  u64* to_write(u32 rank);
  void release(u32 page);

 private:
  std::shared_ptr<PagePool> pool_;
  u32 states_;
  size_t stride_;
  size_t page_words_;
  u64 share_ = 0;
  std::mutex mutex_;
  Vec<u64*> pages_;
  Vec<uintptr_t> origins_;
};

}  // namespace pc::dense
