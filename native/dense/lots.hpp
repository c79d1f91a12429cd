// The order in which a step fills its table. A lot is about a page of consecutive blocks. Lots that read the same
// pages are filled at about the same time, so those pages are soon free to be written.
#pragma once

#include "dense/links.hpp"
#include "dense/pages.hpp"

namespace pc::dense {

class Lots {
 public:
  // `spent` are the pages of the left table, unless it is to be kept.
  Lots(const Links& links, size_t stride, size_t most_words, Pages* spent);

  size_t size() const { return order_.size(); }
  std::span<const Links::Block> operator[](size_t turn) const;

  // Releases the pages that no other lot has yet to read. Any thread may call it.
  void note_read(size_t turn);

 private:
  void list_reads();
  void sort_by_reads();

  const Links& links_;
  Pages* spent_;
  Vec<u32> first_block_;
  Vec<u32> order_;
  Vec<u32> reads_;  // the pages of each lot
  Vec<u32> first_read_;
  Vec<u32> readers_;  // how many each page has left
  std::mutex mutex_;
};

}  // namespace pc::dense
