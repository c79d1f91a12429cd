#include "dense/lots.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pc::dense {

Lots::Lots(const Links& links, size_t stride, size_t most_words, Pages* spent)
    : links_(links), spent_(spent && spent->count() > 1 ? spent : nullptr) {
  size_t words = 0;
  for (u32 block = 0; block < links.blocks.size(); ++block) {
    const size_t own = links.blocks[block].states * stride;
    words += own;
    if (!block || words > most_words) {
      first_block_.push_back(block);
      words = own;
    }
  }
  order_.resize(first_block_.size());
  std::iota(order_.begin(), order_.end(), 0);
  first_block_.push_back(u32(links.blocks.size()));
  if (spent_) {
    list_reads();
    sort_by_reads();
  }
}

std::span<const Links::Block> Lots::operator[](size_t turn) const {
  const Links::Block* const blocks = links_.blocks.data();
  return {blocks + first_block_[order_[turn]], blocks + first_block_[order_[turn] + 1]};
}

void Lots::note_read(size_t turn) {
  if (!spent_)
    return;
  const std::lock_guard lock(mutex_);
  for (u32 i = first_read_[order_[turn]]; i < first_read_[order_[turn] + 1]; ++i) {
    if (!--readers_[reads_[i]])
      spent_->release(reads_[i]);
  }
}

void Lots::list_reads() {
  Vec<u32> least(links_.nodes(), ~u32(0));
  Vec<u32> most(links_.nodes(), 0);
  for (u32 node = 0; node < links_.nodes(); ++node) {
    for (const Link& tail : links_.tails({{}, node})) {
      least[node] = std::min(least[node], tail.left);
      most[node] = std::max(most[node], tail.left);
    }
  }
  readers_.assign(spent_->count(), 0);
  Vec<u32> last_reader(spent_->count(), ~u32(0));
  first_read_.push_back(0);
  for (u32 lot = 0; lot < size(); ++lot) {
    for (const Links::Block& block : (*this)[lot]) {
      for (const Links::Head& head : links_.heads(block)) {
        const u32 last = spent_->page_of(head.link.left + most[head.node]);
        for (u32 page = spent_->page_of(head.link.left + least[head.node]); page <= last; ++page) {
          if (std::exchange(last_reader[page], lot) == lot)
            continue;
          reads_.push_back(page);
          ++readers_[page];
        }
      }
    }
    first_read_.push_back(u32(reads_.size()));
  }
}

// Always finishes the page that has the fewest readers left. Lots that read nothing come last.
void Lots::sort_by_reads() {
  const u32 pages = spent_->count();
  Vec<u32> first_reader(pages + 1, 0);
  std::partial_sum(readers_.begin(), readers_.end(), first_reader.begin() + 1);
  Vec<u32> reader(reads_.size());
  Vec<u32> left(pages, 0);
  Vec<u8> done(size(), false);
  for (u32 lot = 0; lot < done.size(); ++lot) {
    for (u32 i = first_read_[lot]; i < first_read_[lot + 1]; ++i)
      reader[first_reader[reads_[i]] + left[reads_[i]]++] = lot;
  }

  Vec<u64> heap;  // the complement of the readers left, above the page
  auto offer = [&](u32 page) {
    heap.push_back(~(u64(left[page]) << 32 | page));
    std::push_heap(heap.begin(), heap.end());
  };
  for (u32 page = 0; page < pages; ++page) {
    if (left[page])
      offer(page);
    else
      spent_->release(page);
  }
  order_.clear();
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end());
    const u32 page = u32(~heap.back());
    heap.pop_back();
    for (u32 i = first_reader[page]; left[page]; ++i) {
      const u32 lot = reader[i];
      if (std::exchange(done[lot], true))
        continue;
      order_.push_back(lot);
      for (u32 j = first_read_[lot]; j < first_read_[lot + 1]; ++j) {
        if (--left[reads_[j]] && reads_[j] != page)
          offer(reads_[j]);
      }
    }
  }
  for (u32 lot = 0; lot < done.size(); ++lot) {
    if (!done[lot])
      order_.push_back(lot);
  }
}

}  // namespace pc::dense
