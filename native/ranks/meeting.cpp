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

// A future's site in the past's letters: where that is empty the future may be too, or cast a shadow.
std::shared_ptr<const Site> against_shadows(const Site& site, int shadow) {
  auto out = std::make_shared<Site>();
  out->bond = site.bond;
  Term* at = out->terms.terms.room_for(2 * site.terms.terms.size() + 1);
  for (int state = 0; state < site.terms.rows(); ++state) {
    for (const Term& term : site.terms[state]) {
      *at++ = {term.factor, term.state, term.power, u8(term.tag == shadow ? 0 : term.tag)};
      *at = {term.factor, term.state, term.power, u8(shadow)};
      at += !term.tag;
    }
    out->terms.end_row(at);
  }
  return out;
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
      const std::shared_ptr<const Site>& site = future.sites(table.side).back();
      stretch.taken.push_back(future.tolls.any() ? future.tolls.refunded(table.side, *site) : site);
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

Meeting::Meeting(Train& past, const Train& future)
    : past_(past), field_(past.field()), shadow_(future.program().sectors().shadow) {
  if (past.time() != kForward || future.time() != kBackward || past.position() != future.position())
    throw std::invalid_argument("the past and the future must stand at the same step");
}

void Meeting::push_all(const Train& future) {
  Tolls tolls = future.tolls;
  for (Side side : {kLeft, kRight}) {
    Sites sites = future.sites(side);
    for (size_t i = sites.size() - 1; i && tolls.any(); --i) {
      sites[i] = tolls.refunded(side, *sites[i]);
      tolls.pop(side);
    }
    for (size_t i = 0; i < sites.size(); ++i)
      push_pair(side, past_.sites(side)[i], sites[i]);
  }
}

void Meeting::push_pair(Side side, std::shared_ptr<const Site> past, std::shared_ptr<const Site> future) {
  if (shadow_)
    future = against_shadows(*future, shadow_);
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
