#include "ranks/meeting.hpp"

namespace pc::ranks {
namespace {

// Entries that keep the window as it is, in the states that have a mark.
Vec<Entry> keeping_marked(const Table& table) {
  Vec<Entry> entries;
  for (const Entry& mark : table.marks)
    if (entries.empty() || entries.back().from != mark.from)
      entries.push_back({mark.from, mark.from, 0, 1, 0, false});
  return entries;
}

}  // namespace

Stretch record(Train& future, int begin) {
  if (future.time() != kBackward || begin < 0 || begin > future.position())
    throw std::invalid_argument("the future cannot run back to this step");
  Workshop shop;
  Stretch stretch;
  stretch.begin = begin;
  stretch.end = future.position();
  while (future.position() > begin) {
    const Table& table = future.next_table();
    if (table.kind == Table::kTake) {
      stretch.taken.push_back(future.sites(table.side).back());
      stretch.bytes += stretch.taken.back()->bytes();
    } else if (!table.marks.empty()) {
      const Choices marks(table.marks, future.program().alive(future.position() - 1));
      stretch.events.push_back(future.window_after(shop, marks, kLeft));
      stretch.bytes += stretch.events.back().bytes();
    }
    future.step(shop);
  }
  return stretch;
}

Meeting::Meeting(Train& past, const Train& future) : past_(past), field_(past.field()) {
  if (past.time() != kForward || future.time() != kBackward || past.position() != future.position())
    throw std::invalid_argument("the past and the future must stand at the same step");
}

void Meeting::push_all(const Train& future) {
  for (Side side : {kLeft, kRight})
    for (size_t i = 0; i < past_.sites(side).size(); ++i)
      push_pair(side, past_.sites(side)[i], future.sites(side)[i]);
}

void Meeting::push_pair(Side side, std::shared_ptr<const Site> past, std::shared_ptr<const Site> future) {
  if (side == kRight)
    past.swap(future);
  push(side, {std::move(past), std::move(future)});
}

Vec<Residues> Meeting::advance(Stretch& stretch) {
  if (past_.position() != stretch.begin)
    throw std::invalid_argument("the past does not stand at the stretch's beginning");
  Vec<Residues> sums;
  while (past_.position() < stretch.end) {
    const Table& table = past_.next_table();
    if (!table.marks.empty()) {
      const Choices marked(keeping_marked(table), past_.program().alive(past_.position()));
      add_event(past_.window_after(shop_, marked, kRight), stretch.events.back(), sums);
      stretch.events.pop_back();
      most_bytes_ = std::max(most_bytes_, bytes() + past_.bytes());
    }
    past_.step(shop_);
    if (table.kind == Table::kTake) {
      pop(table.side);
    } else if (table.kind == Table::kGive) {
      push_pair(table.side, past_.sites(table.side).back(), std::move(stretch.taken.back()));
      stretch.taken.pop_back();
    }
  }
  return sums;
}

}  // namespace pc::ranks
